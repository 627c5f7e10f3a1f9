"""Which prints the study of weights judges, and why it leaves the others out."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import UnusablePrintError
from miseal.base.provenance import describe
from miseal.matching.alignment import descriptor
from miseal.pipeline.fitted_people import FittedPeople, fitted_person
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.weighing.scoring import load_calibration
from miseal.studies.pairs.pairings import look_alike_ranking
from miseal.studies.roster import fingers_by_key, people_by_key
from miseal.studies.tables import Prints, Tables

FITTED, UNUSABLE = "fitted to", "unusable"
MOST_GRADES = 6
"""A sheet's `quality` with more values is a measurement, and not a grade."""
THIRDS = ["least legible third", "middle third", "most legible third"]


def fitted_people() -> FittedPeople:
    """Everyone behind the priors or the calibration."""
    return fitted().people | load_calibration().people


def entrant_tables(analysed: Prints, members: Sequence[Mapping[str, Any]], cohort: str) -> Tables:
    """A row for each of the `members`, and the look-alikes among those that are judged.

    `left_out` says why a print's minutiae are not used. An unusable print is judged all the same,
    as no evidence. The `reference` of a finger is its first print that is judged.
    """
    prints, known = pd.DataFrame(members).assign(usable=True), fitted_people()
    prints["finger"], prints["person"] = (
        prints["key"].map(by_key(prints)) for by_key in (fingers_by_key, people_by_key)
    )
    seen, flows, rows = set(), {}, []
    for key, person in zip(prints["key"], prints["person"], strict=True):
        try:
            one = analysed[key]
        except UnusablePrintError:
            one = None
        if one is None or not one.fields.window.any():
            rows.append({"usable": False})
            continue
        if person not in seen and fitted_person(known, one) is not None:
            seen.add(person)
        flows[key] = descriptor(one.fields)
        told = ("synthetic", "marked", "extractor", "corrected", "revised")
        legibility = one.fields.quality[one.fields.roi].mean()
        rows.append({"usable": True, "legibility": legibility} | {n: getattr(one, n) for n in told})
    prints = prints.drop(columns="usable").join(pd.DataFrame(rows))
    reasons = [prints["person"].isin(seen), ~prints["usable"]]
    prints["left_out"] = np.select(reasons, [FITTED, UNUSABLE], "")
    prints["usable"] = prints["left_out"] == ""
    judged = judged_prints(prints)
    prints["reference"] = prints["key"].isin(judged.drop_duplicates("finger")["key"])
    firsts = {key: flows[key] for key in prints.loc[prints["reference"] & prints["usable"], "key"]}
    people, fingers = judged[["person", "finger"]].nunique()
    units = f"{fingers} held-out fingers" + (f" of {people} people" if people < fingers else "")
    basis = f"{units}: {describe(judged[judged['usable']].itertuples(), cohort)}"
    ranking = look_alike_ranking(firsts, fingers_by_key(prints))
    return {"entrants": prints.assign(basis=basis), "ranking": ranking.assign(basis=basis)}


def judged_prints(prints: pd.DataFrame) -> pd.DataFrame:
    """Those of people to whom nothing was fitted, usable or not."""
    return prints[prints["left_out"] != FITTED]


def references_of(prints: pd.DataFrame) -> pd.DataFrame:
    """In the order of the scores' columns."""
    return prints[prints["reference"]].reset_index(drop=True)


def grades(prints: pd.DataFrame) -> pd.Series:
    """Each judged print's quality by key: the sheet's, or else a third. The least legible first."""
    judged = (
        judged_prints(prints).set_index("key").fillna({"legibility": 0}).sort_values("legibility")
    )
    grade = judged["quality"].fillna("ungraded").astype(str)
    if not 1 < grade.nunique() <= MOST_GRADES:
        grade[:] = np.take(THIRDS, len(THIRDS) * np.arange(len(grade)) // len(grade))
    order = judged["legibility"].groupby(grade).mean().sort_values().index
    return grade.astype(pd.CategoricalDtype(order))
