"""The paper's model, a Strauss process among Poisson noise, and its samplers."""

from miseal.base.moves import formerly

__getattr__ = formerly(__name__, "simulation")
