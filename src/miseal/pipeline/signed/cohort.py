"""Several prints' answers, pooled by the hierarchical signed model."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from miseal.base.defaults import DEFAULT_SEED
from miseal.base.seeds import stream
from miseal.process.diagnostics import describe_draws
from miseal.process.posterior import Separation
from miseal.process.signed.cohort import CohortDraws, Member, member, sample_cohort
from miseal.process.signed.model import SignedPriors


def member_of(separation: Separation) -> Member | None:
    """All that pooling needs of a print, in a few kilobytes; None without directions."""
    if (signed := separation.signed) is None:
        return None
    summary = separation.summary["signed"]
    area = summary["area"] / summary["ridge_spacing"] ** 2
    return member(signed.forced, area, signed.exposure, SignedPriors(**summary["priors"]))


def pooled_share(members: list[Member], draws: CohortDraws) -> dict[str, Any]:
    """The share of all the prints' minutiae that is random, as a summary gives it."""
    return describe_draws(draws.random.sum(axis=-1) / np.sum([one.size for one in members]))


def cohort_summary(members: Iterable[Member | None], seed: int = DEFAULT_SEED) -> dict[str, Any]:
    """How many `prints` were pooled, and their `share_random`, which is None for fewer than two."""
    present = [one for one in members if one is not None]
    draws = sample_cohort(present, stream(seed, "cohort")) if present[1:] else None
    share = None if draws is None else pooled_share(present, draws)
    return {"share_random": share, "prints": len(present), "seed": seed}


def pooled_line(summary: dict[str, Any]) -> str:
    if not (share := summary["share_random"]):
        return ""
    return (
        f"Pooled over {summary['prints']} prints, treating each as a different finger, "
        f"{share['mean']:.0%} of the minutiae are random "
        f"(90% interval {share['q05']:.0%} to {share['q95']:.0%})."
    )


def cohort_line(members: Iterable[Member | None], seed: int = DEFAULT_SEED) -> str:
    """The pooled share in a sentence; empty for fewer than two prints."""
    return pooled_line(cohort_summary(members, seed))
