"""How long and in what manner the samplers run."""

from dataclasses import dataclass
from numbers import Integral
from typing import Any

from miseal.base.errors import InputError, shown
from miseal.process.strauss.model import require_number

STORED_DRAWS = 10_000
"""Runs are thinned to about this many draws, over all chains."""


def require_count(name: str, value: Any, least: int) -> None:
    """Refuse all but a whole number of at least `least`."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{name} must be a whole number, {least} or more, not {shown(value)}.")


@dataclass(frozen=True)
class AuxiliaryControl:
    """Settings of the paper's sampler. An iteration updates one label, lambda or (beta, gamma)."""

    iterations: int = 1_000_000
    burn_in: int = 10_000
    proposal: str = "tuned"
    """"tuned" adapts the (beta, gamma) proposal in the burn-in; "paper" keeps section 5.2's."""
    refresh: bool = True
    """Redraw the auxiliary pattern before each proposal. The paper does not, and sticks more."""

    def __post_init__(self) -> None:
        require_count("iterations", self.iterations, 1)
        require_count("burn_in", self.burn_in, 1)
        if self.proposal not in ("tuned", "paper"):
            raise InputError(f"proposal must be 'tuned' or 'paper', not {shown(self.proposal)}.")
        if not isinstance(self.refresh, bool):
            raise InputError(f"refresh must be true or false, not {shown(self.refresh)}.")

    @property
    def thinning(self) -> int:
        return max(1, round(self.iterations / STORED_DRAWS))


@dataclass(frozen=True)
class CollapsedControl:
    """Settings of the collapsed sampler. An iteration is one sweep over all labels of a chain."""

    iterations: int = 20_000
    burn_in: int = 500
    chains: int = 4
    table_effort: float = 1.0
    """Scales the simulation behind the table: four times the effort halves its error."""

    def __post_init__(self) -> None:
        require_count("iterations", self.iterations, 1)
        require_count("burn_in", self.burn_in, 0)
        require_count("chains", self.chains, 1)
        require_number("table_effort", self.table_effort)

    @property
    def thinning(self) -> int:
        return min(self.iterations, max(1, round(self.iterations * self.chains / STORED_DRAWS)))
