"""The share of random minutiae in a cohort, and in each print given the others."""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from miseal.base.records import Array
from miseal.pipeline.signed.cohort import member_of, pooled_share
from miseal.process.posterior import Separation
from miseal.process.signed.cohort import Member, sample_cohort
from miseal.studies.intervals import LEVEL, Estimate, ratio_estimate

POOLED, ALONE = "signed model, pooled", "signed model, each print alone"
NO_DIRECTIONS = "no print has minutiae with directions."


def credible(draws: Array) -> Estimate:
    """The posterior mean and central interval."""
    return Estimate(draws.mean(), *np.quantile(draws, [(1 - LEVEL) / 2, (1 + LEVEL) / 2]))


def fit_cohort(
    members: Mapping[str, Member], people: Mapping[str, str], rng: np.random.Generator
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The cohort's estimates, and one row per print. `people` gives each print's person.

    The pooled interval is the posterior's, for these fingers. That of the prints' own answers is
    over people, and so speaks of the population.
    """
    listed = list(members.values())
    draws, sizes = sample_cohort(listed, rng), np.array([one.size for one in listed])
    by_print = pd.DataFrame(
        {
            "print": name,
            "minutiae": one.size,
            **{f"alone_{k}": v for k, v in credible(one.counts[:, 0] / one.size)._asdict().items()},
            **credible(draws.random[..., number] / one.size)._asdict(),
        }
        for number, (name, one) in enumerate(members.items())
    )
    totals = by_print.assign(random=by_print["alone_value"] * sizes)
    totals = totals.groupby(by_print["print"].map(people))[["random", "minutiae"]].sum()
    mixing = pooled_share(listed, draws)
    alone = np.clip(ratio_estimate(totals["random"], totals["minutiae"]), 0, 1)
    rows = [
        (POOLED, *credible(draws.random.sum(axis=-1) / sizes.sum()), mixing["ess"], mixing["rhat"]),
        (ALONE, *alone, None, None),
    ]
    table = pd.DataFrame(rows, columns=["quantity", *Estimate._fields, "ess", "rhat"])
    return table.assign(prints=len(listed)), by_print


def members_by_name(separations: Iterable[tuple[str, Separation]]) -> dict[str, Member]:
    """Those of the named prints that have directions."""
    return {name: one for name, found in separations if (one := member_of(found)) is not None}


def papers_share(summaries: Mapping[str, dict], people: Mapping[str, str]) -> Estimate:
    """The same share by the paper's model, within its window, over people."""
    counts = pd.DataFrame(
        [(people[name], one["n_random"]["mean"], one["n_used"]) for name, one in summaries.items()]
    )
    totals = counts.groupby(0).sum()
    return ratio_estimate(totals[1], totals[2])
