"""The signed model on a print, a template or a cohort."""

from miseal.base.moves import formerly

__getattr__ = formerly(__name__, "labelling")
