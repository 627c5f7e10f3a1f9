"""The calibrated ratio's measures and curves, for each kind of probe, reference and non-mate."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import pandas as pd

from miseal.base.records import Array, Mask
from miseal.studies.evaluation.curves import curve_table
from miseal.studies.evaluation.estimates import MEASURES, estimate_measures
from miseal.studies.intervals import Estimate, percentiles
from miseal.studies.pairs.pairings import LOOK_ALIKES_A_PRINT
from miseal.studies.tables import Tables, stated
from miseal.studies.weight import trial as trials
from miseal.studies.weight.entrants import grades, references_of
from miseal.studies.weight.probes import ANYWHERE, WHOLE, WITH_MATE
from miseal.studies.weight.systems import BARE, HALVES, NARROW, RATIO
from miseal.studies.weight.trial import NO_TRIAL, ScoredProbes, of_cohort

PROBES, REFERENCES, MINUTIAE = "probes", "references", "minutiae"
QUALITY, WHOLE_QUALITY, NON_MATES = "quality", "quality of whole prints", "non-mates"
VARIANTS = {"upper halves": HALVES, "templates": BARE, "turns within 30 degrees": NARROW}
BANDS = {"5 to 6": (5, 6), "7 to 9": (7, 9), "10 to 12": (10, 12)}
CLLR, CLLR_MIN = MEASURES["cllr"], MEASURES["cllr_min"]
MATES_EXCLUDED, OTHERS_EXCLUDED = "mates at -1 or less", "non-mates at -1 or less"
OTHERS_INCLUDED = "non-mates at 2 or more"


class Group(NamedTuple):
    by: str
    name: str
    scored: ScoredProbes
    among: Mask
    """The pairs that count, as `[probe, reference]`."""
    system: str = RATIO


def hardest_non_mates(references: pd.DataFrame, ranking: pd.DataFrame) -> dict[str, Mask]:
    """For each kind, which reference (a column) is such a non-mate to which (a row)."""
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


def _groups(cohort: ScoredProbes, prints: pd.DataFrame, ranking: pd.DataFrame) -> Iterator[Group]:
    """But for the first three and the whole prints' quality, all are of pieces from anywhere."""

    def group(by: str, name: str, scored: ScoredProbes, system: str = RATIO) -> Group:
        return Group(by, name, scored, scored.mates | scored.non_mates, system)

    pieces, wholes = cohort.of_kind(ANYWHERE), cohort.of_kind(WHOLE)
    yield from (group(PROBES, kind, cohort.of_kind(kind)) for kind in (ANYWHERE, WITH_MATE, WHOLE))
    for name, system in VARIANTS.items():
        yield group(REFERENCES, name, pieces.scored_by(system), system)
    for band, ends in BANDS.items():
        yield group(MINUTIAE, band, pieces.where(pieces.probes["size"].between(*ends)))
    grade, references = grades(prints), references_of(prints)
    for name in grade.cat.categories:
        yield group(QUALITY, name, pieces.where(pieces.probes["key"].map(grade) == name))
    ours, theirs = (grade.cat.codes[keys["key"]].to_numpy() for keys in (wholes.probes, references))
    for code, name in enumerate(grade.cat.categories):
        is_worse = np.minimum(ours[:, None], theirs) == code
        yield Group(WHOLE_QUALITY, name, wholes, (wholes.mates | wholes.non_mates) & is_worse)
    for name, kind in hardest_non_mates(references, ranking).items():
        yield Group(NON_MATES, name, pieces, pieces.mates | kind[pieces.probes["mate"]])


def _measures(group: Group, comparisons: pd.DataFrame) -> dict[str, Estimate]:
    same, log10_lr = (comparisons[name].to_numpy() for name in ("same_finger", "log10_lr"))
    shares = {
        MATES_EXCLUDED: (log10_lr <= -1, same),
        OTHERS_EXCLUDED: (log10_lr <= -1, ~same),
        OTHERS_INCLUDED: (log10_lr >= 2, ~same),
    }
    estimates = estimate_measures(comparisons, group.scored.seed, trials.RESAMPLES)
    bootstrap = group.scored.bootstrap(group.among)
    return {MEASURES[name]: estimate for name, estimate in estimates.items()} | {
        name: percentiles(bootstrap.mean(*share)) for name, share in shares.items()
    }


def validation_tables(
    prints: pd.DataFrame, ranking: pd.DataFrame, probes: pd.DataFrame, scores: Array, seed: int
) -> Tables | str:
    if (cohort := of_cohort(prints, probes, scores, seed)) is None:
        return NO_TRIAL
    rows, curves = [], []
    for group in _groups(cohort, prints, ranking):
        comparisons = group.scored.comparisons(group.system, group.among)
        same, which = comparisons["same_finger"], {"by": group.by, "group": group.name}
        if same.all() or not same.any():
            continue
        sizes = {"mates": same.sum(), "others": (~same).sum()}
        for measure, estimate in _measures(group, comparisons).items():
            rows.append(which | {"measure": measure} | estimate._asdict() | sizes)
        curves.append(curve_table(comparisons).assign(**which))
    headline = pd.DataFrame(rows)
    headline.loc[0, "finding"] = finding(headline)
    return {"headline": headline, "curves": pd.concat(curves)}


def finding(headline: pd.DataFrame) -> str:
    rows = headline[headline["by"] == PROBES].set_index(["group", "measure"])
    cllr, cllr_min = (stated(rows.loc[ANYWHERE, name], ".2f") for name in (CLLR, CLLR_MIN))
    pieces, wholes = (stated(rows.loc[kind, MATES_EXCLUDED], ".1%") for kind in (ANYWHERE, WHOLE))
    hard = headline[(headline["by"] == NON_MATES) & (headline["measure"] == CLLR)]
    hardest = ", ".join(f"{row.group} {row.value:.2f}" for row in hard.itertuples())
    return (
        f"On pieces of 5 to 12 minutiae from anywhere on a print, its Cllr is {cllr}, where 0 is "
        f"perfect and 1 is saying nothing. The best recalibration would leave {cllr_min}. A true "
        f"mate gets a ratio of 1/10 or less for {pieces} of pieces and {wholes} of whole prints."
    ) + (hardest and f" Cllr against the hardest non-mates alone: {hardest}.")
