"""From a user's files to an analysed print, or to minutiae."""

from miseal.base.moves import formerly

__getattr__ = formerly(__name__, "analysing")
