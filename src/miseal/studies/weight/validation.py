"""The calibrated ratio's measures and curves: by size, by quality, and on the hardest strangers."""

import re
from collections.abc import Iterator

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.studies.evaluation import measures
from miseal.studies.intervals import percentiles
from miseal.studies.pairs.pairings import LOOK_ALIKES_A_PRINT
from miseal.studies.tables import Tables, stated
from miseal.studies.weight.comparisons import NO_TRIAL, Comparisons, of_cohort, resampled
from miseal.studies.weight.entrants import grades, references_of
from miseal.studies.weight.probes import IMAGES, TEMPLATES

PROBES, MINUTIAE, QUALITY, STRANGERS = "probes", "minutiae", "quality", "strangers"
BANDS = {"5 to 6": (5, 6), "7 to 9": (7, 9), "10 to 12": (10, 12)}
CLLR, LEAST = "Cllr", "least Cllr"
MISLEADING = ("mates below 1", "strangers above 1", "mates below 1/100", "strangers above 100")
STEP = 0.02
"""Ratios are pooled in classes this wide, in log10, for the intervals and the curves."""
LOG10_ODDS = np.linspace(-4, 4, 41)
TIPPETT, DET, PAV, ENTROPY = "Tippett", "DET", "PAV", "cross-entropy"


def hardest_strangers(references: pd.DataFrame, ranking: pd.DataFrame) -> dict[str, Mask]:
    """For each kind, which reference (a column) is such a stranger to which (a row)."""
    people = references["person"].to_numpy()
    kin = (people[:, None] == people) & ~np.eye(len(people), dtype=bool)
    places = references["position"].fillna("").astype(str).str.lower()
    left, right = (places.str.contains(hand).to_numpy(bool) for hand in ("left", "right"))
    finger = np.array([re.sub("left|right", "", place) for place in places])
    mirrored = kin & (finger[:, None] == finger) & (left[:, None] & right | right[:, None] & left)
    number, alike = pd.Index(references["key"]), np.zeros_like(kin)
    for pair in zip(*(number.get_indexer(ranking[side]) for side in "ab"), strict=True):
        for a, b in (pair, pair[::-1]):
            alike[a, b] = not kin[a, b] and alike[a].sum() < LOOK_ALIKES_A_PRINT
    return {"the person's other fingers": kin, "mirrored finger": mirrored, "look-alikes": alike}


def _groups(
    cohort: Comparisons, prints: pd.DataFrame, ranking: pd.DataFrame
) -> Iterator[tuple[str, str, Comparisons, Mask]]:
    """Each group's probes, and the references that count as other fingers."""
    trial, images = (cohort.where(cohort.probes["kind"] == kind) for kind in (TEMPLATES, IMAGES))
    parts = {(PROBES, TEMPLATES): trial, (PROBES, IMAGES): images}
    for band, ends in BANDS.items():
        parts[MINUTIAE, band] = trial.where(trial.probes["size"].between(*ends))
    grade = grades(prints)
    for name in grade.cat.categories:
        parts[QUALITY, name] = trial.where(trial.probes["key"].isin(grade.index[grade == name]))
    yield from ((*name, part, part.strangers) for name, part in parts.items())
    for name, kind in hardest_strangers(references_of(prints), ranking).items():
        yield STRANGERS, name, trial, kind[trial.probes["mate"]]


def _measured(values: Array, same: Mask, counts: Array | float = 1.0) -> list[float]:
    found = [measure(values, same, counts) for measure in (measures.cllr, measures.min_cllr)]
    return found + [rate for k in (0, 2) for rate in measures.misleading(values, same, counts, k)]


def _curves(values: Array, same: Mask, counts: Array) -> Iterator[tuple[str, str, Array, Array]]:
    values, same, counts = values[counts > 0], same[counts > 0], counts[counts > 0]
    edges = np.arange(values.min() - STEP, values.max() + 3 * STEP, 3 * STEP)
    for line, above in zip(
        ("mates", "others"), measures.tippett(values, same, edges, counts), strict=True
    ):
        yield TIPPETT, line, edges, above
    yield DET, "", *measures.det(values, same, counts)
    best = measures.pav(values, same, counts)
    yield PAV, "", values, best
    for line, ratios in (("ratio", values), ("least", best), ("saying nothing", 0 * values)):
        yield ENTROPY, line, LOG10_ODDS, measures.cross_entropy(ratios, same, LOG10_ODDS, counts)


def validation_tables(
    prints: pd.DataFrame, ranking: pd.DataFrame, scored: pd.DataFrame, scores: Array, seed: int
) -> Tables | str:
    if (cohort := of_cohort(prints, scored, scores, seed)) is None:
        return NO_TRIAL
    rows, curves = [], []
    for by, group, trial, others in _groups(cohort, prints, ranking):
        if not others.any():
            continue
        ratios, mates, which = (
            trial.scores["log10_lr"].astype(float),
            trial.mates,
            {"by": by, "group": group},
        )
        # A ratio of exactly 1 says nothing, and so has a class of its own.
        classes = np.sign(ratios) * (np.ceil(abs(ratios) / STEP) - 0.5) * STEP
        values, same, counts = trial.tallied(classes, others)
        found = resampled(_measured, values, same, counts)
        found[0] = _measured(ratios[mates | others], mates[mates | others])
        sizes = {"mates": mates.sum(), "others": others.sum()}
        for measure, column in zip((CLLR, LEAST, *MISLEADING), found.T, strict=True):
            rows.append(which | {"measure": measure} | percentiles(column)._asdict() | sizes)
        for plot, line, x, y in _curves(values, same, counts[:, 0]):
            curves.append(pd.DataFrame(which | {"plot": plot, "line": line, "x": x, "y": y}))
    headline = pd.DataFrame(rows)
    headline.loc[0, "finding"] = finding(headline)
    return {"headline": headline, "curves": pd.concat(curves).drop_duplicates()}


def finding(headline: pd.DataFrame) -> str:
    rows = headline.set_index(["group", "measure"])
    said = {name: stated(rows.loc[TEMPLATES, name], ".2f") for name in (CLLR, LEAST)}
    mates, strangers = (stated(rows.loc[TEMPLATES, name], ".1%") for name in MISLEADING[:2])
    hard = headline[(headline["by"] == STRANGERS) & (headline["measure"] == CLLR)]
    hardest = ", ".join(f"{row.group} {row.value:.2f}" for row in hard.itertuples())
    return (
        f"On probes of 5 to 12 minutiae its Cllr is {said[CLLR]}, where 1 is saying nothing, and "
        f"the best recalibration would leave {said[LEAST]}. It points the wrong way for {mates} of "
        f"mates and {strangers} of strangers."
    ) + (hardest and f" Cllr against the hardest strangers alone: {hardest}.")
