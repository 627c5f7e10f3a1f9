"""MiSeal on any point pattern: choose the sampler, run it, and summarise what it drew."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.defaults import given
from miseal.base.records import Array
from miseal.base.settings import check_fields, checked, default
from miseal.base.versions import versions
from miseal.process.diagnostics import convergence_warnings, summarise
from miseal.process.posterior import Posterior, Progress, Separation
from miseal.process.strauss.control import AuxiliaryControl, CollapsedControl
from miseal.process.strauss.model import Model, Priors

PUBLISHED_MIXES_SLOWLY = (
    "The sampler 'published' often mixes slowly, however long it runs. The samplers 'auxiliary' "
    "and 'collapsed' draw from the same posterior."
)


@dataclass(frozen=True)
class Sampling:
    """Which sampler runs, and for how long. None leaves a choice to the sampler's own default."""

    sampler: str = default("sampler")
    iterations: int | None = None
    burn_in: int | None = None
    """For `auxiliary` and `published`."""
    proposal: str | None = None
    """For `auxiliary` only: "tuned" or "paper"."""

    def __post_init__(self) -> None:
        check_fields(self)


def separate_pattern(
    points: pd.DataFrame,
    model: Model,
    priors: Priors,
    sampling: Sampling,
    seed: int,
    progress: Progress | None = None,
) -> Separation:
    """The posterior of the labels of `points`, a table with `x` and `y`, and of the parameters."""
    seed = checked_seed(seed)
    positions = points[["x", "y"]].to_numpy(dtype=float)
    posterior, software = _sample(positions, model, priors, sampling, seed, progress)
    estimates = summarise(posterior)
    doubts = convergence_warnings(estimates)
    if doubts and sampling.sampler == "published":
        doubts += (PUBLISHED_MIXES_SLOWLY,)
    summary = {
        **estimates,
        "n_points": len(points),
        "n_used": int(posterior.used.sum()),
        "area": float(model.area),
        "radii": {
            "hard_core": float(model.hard_core),
            "interaction_distance": float(model.interaction_distance),
        },
        "sampler": sampling.sampler,
        "label_prior": priors.label_prior,
        "priors": asdict(priors),
        "acceptance": posterior.acceptance,
        "details": posterior.details,
        "seed": int(seed),
        "versions": {**versions(), **software},
        "warnings": [*posterior.warnings, *doubts],
    }
    table = with_columns(points, p_necessary=posterior.p_necessary, note=list(posterior.notes))
    return Separation(table, summary, posterior)


def _sample(
    positions: Array,
    model: Model,
    priors: Priors,
    sampling: Sampling,
    seed: int,
    progress: Progress | None,
) -> tuple[Posterior, dict[str, str]]:
    """The draws, and the versions of any software beyond Python that made them."""
    rng = np.random.default_rng(seed)
    if sampling.sampler == "collapsed":
        from miseal.process.strauss.collapsed import sample_collapsed

        sweeps = CollapsedControl(**given(iterations=sampling.iterations))
        return sample_collapsed(positions, model, priors, rng, sweeps, progress), {}

    from miseal.process import spatstat
    from miseal.process.strauss.auxiliary import sample_auxiliary
    from miseal.process.strauss.published import sample_published

    control = AuxiliaryControl(
        **given(
            iterations=sampling.iterations, burn_in=sampling.burn_in, proposal=sampling.proposal
        )
    )
    spatstat.require_spatstat()
    sample = sample_published if sampling.sampler == "published" else sample_auxiliary
    return sample(positions, model, priors, rng, control, progress), spatstat.versions()


def checked_seed(seed: int) -> int:
    return checked("seed", seed)


def with_columns(points: pd.DataFrame, **columns: Any) -> pd.DataFrame:
    """The input table with the outcome appended; an input column of the same name is kept."""
    table = points.reset_index(drop=True)
    for name, values in columns.items():
        free_name = name
        while free_name in table.columns:
            free_name = f"input_{free_name}"
        table = table.rename(columns={name: free_name}).assign(**{name: values})
    return table
