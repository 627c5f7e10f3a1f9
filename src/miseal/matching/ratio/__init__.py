"""The likelihood ratio of two prints: one finger against two."""

from miseal.base.moves import formerly

__getattr__ = formerly(__name__, "comparison")
