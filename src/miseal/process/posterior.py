"""What a sampler returns, and the outcome for one pattern that is made of it."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from miseal.base.records import Array, Mask

if TYPE_CHECKING:
    from pandas import DataFrame

Progress = Callable[[int, int], None]
"""Called now and then with the work done and the work in all."""
LEFT_OUT_ROWS = "left_out_rows"
"""The entry of a summary that lists `Separation.left_out`, counting rows from 0."""


@dataclass(frozen=True, eq=False)
class Posterior:
    """Joint draws of the parameters, each of shape (chain, draw), and of the labels."""

    beta: Array
    gamma: Array
    lambda_: Array
    labels: Mask
    """(chain, draw, point), in input order: True if necessary, False if random or not used."""
    used: Mask
    """Whether each input point took part."""
    notes: tuple[str, ...]
    """For each input point: empty, or why it was left out or is special."""
    p_necessary: Array
    """The posterior probability that each input point is necessary; NaN where not used."""
    acceptance: dict[str, float]
    details: dict[str, Any]
    """Facts of the run that are particular to the sampler, fit for JSON."""
    warnings: tuple[str, ...] = ()

    @classmethod
    def absent(cls, notes: tuple[str, ...]) -> "Posterior":
        """No draws, for points to which the paper's model was not fitted."""
        none, count = np.zeros((0, 0)), len(notes)
        labels, used = np.zeros((0, 0, count), bool), np.zeros(count, bool)
        return cls(none, none, none, labels, used, notes, np.full(count, np.nan), {}, {})

    @property
    def n_random(self) -> Array:
        """The number of random points in each draw."""
        return self.used.sum() - self.labels.sum(axis=-1)


@dataclass(frozen=True, eq=False)
class Signed:
    """The signed model's joint draws, each of shape (chain, draw), in the points' own unit."""

    used: Mask
    """Whether each input point has a direction."""
    lambda_: Array
    amplitude: Array
    exposure: Array
    """The expected number of forced points at an amplitude of 1."""
    forced: Mask
    """(chain, draw, point), for the points used."""
    flow: Array
    """The forced flow's posterior mean, as rows (x, y, vx, vy) with y down."""

    @property
    def n_random(self) -> Array:
        return (~self.forced).sum(axis=-1)


@dataclass(frozen=True)
class Separation:
    """The outcome for one pattern, as `labels.csv`, `summary.json` and `posterior.nc` hold it."""

    table: "DataFrame"
    summary: dict[str, Any]
    posterior: Posterior
    signed: Signed | None = None
    left_out: "DataFrame | None" = None
    """Input rows that no model saw, such as repeats: by their place in the input, as in `table`."""

    def annotated(self, **entries: Any) -> "Separation":
        """The same outcome with more entries in its summary."""
        return replace(self, summary={**self.summary, **entries})

    def with_every_row(self) -> "Separation":
        """The outcome as users get it, with the rows that were left out back in their places."""
        if self.left_out is None:
            return self
        import pandas as pd

        rows = np.arange(len(self.table) + len(self.left_out))
        counted = ~np.isin(rows, self.left_out.index)
        table = pd.concat([self.table.set_axis(rows[counted]), self.left_out]).sort_index()

        def spread(values: Array, fill: Any) -> Array:
            every = np.full((*values.shape[:-1], len(rows)), fill, values.dtype)
            every[..., counted] = values
            return every

        posterior = replace(
            self.posterior,
            labels=spread(self.posterior.labels, False),
            used=spread(self.posterior.used, False),
            notes=tuple(table["note"].fillna("")),
            p_necessary=spread(self.posterior.p_necessary, np.nan),
        )
        signed = self.signed and replace(self.signed, used=spread(self.signed.used, False))
        return Separation(table.reset_index(drop=True), self.summary, posterior, signed)
