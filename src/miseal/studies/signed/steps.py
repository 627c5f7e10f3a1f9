"""The studies of the signed model, from stored prints to their tables."""

from collections.abc import Mapping
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.provenance import describe, minutiae_source
from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.pipeline.reading.analysing import Intake
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.signed.labelling import sign_minutiae
from miseal.studies.roster import fingers_by_key
from miseal.studies.signed.chance_summary import SCORES, summarise_trials
from miseal.studies.signed.chance_trials import chance_trials, of_trials, subject
from miseal.studies.signed.cohort import papers_share
from miseal.studies.signed.findings import PAPERS
from miseal.studies.signed.people import first_impressions, people_of
from miseal.studies.signed.recovery import cell_named, recover
from miseal.studies.signed.signs import COHORT, FORCED, RANDOM, sign_table
from miseal.studies.tables import Prints, Tables, basis_of, resting_on

MOST_FINGERS = 300
NO_TRIALS = "it needs prints of two fingers with directions, one of them unseen by the priors."


def cell_table(cell: str, prints: int, intake: dict[str, Any], seed: int) -> pd.DataFrame:
    return pd.DataFrame([recover(cell_named(cell), prints, seed, Intake(dpi=500, **intake))])


def recovery_table(cells: pd.DataFrame, intake: dict[str, Any]) -> pd.DataFrame:
    source = minutiae_source(SimpleNamespace(marked=False, **intake))
    count = f"{cells['prints'].sum()} synthetic prints, up to {cells['prints'].max()} of each kind"
    return cells.assign(basis=f"{count}; minutiae {source}.")


def signs_table(
    prints: pd.DataFrame, analysed: Prints, random: list[str], forced: list[str], seed: int
) -> pd.DataFrame:
    groups = {
        COHORT: (fingers_by_key(prints), f"The first print of each finger, of: {basis_of(prints)}")
    }
    for group, keys in ((RANDOM, random), (FORCED, forced)):
        basis = f"{group.capitalize()}: {describe(analysed[key] for key in keys)}"
        groups[group] = {key: key for key in keys}, basis
    tables = []
    for group, (fingers, basis) in groups.items():
        rows = {key: analysed[key].template for key in first_impressions(fingers)}
        table = sign_table(rows, people_of(fingers), stream(seed, "signs", group))
        tables.append(table.assign(group=group, basis=basis))
    return pd.concat(tables)


def chance_tables(
    prints: pd.DataFrame, analysed: Prints, signed: Tables, paper: Tables, none: Tables, seed: int
) -> Tables:
    def scores_of(key: str) -> Array:
        """Each score of the print's minutiae that have a direction."""
        ours, *papers = (labels[key].dropna(subset="angle") for labels in (signed, paper, none))
        alone = sign_minutiae(ours[["x", "y", "angle"]], 500 * subjects[key].scale, seed).table
        shuffled = stream(seed, "shuffled chance", key).permutation(ours["p_chance"].to_numpy())
        columns = [ours["p_chance"], alone["p_chance"], ours["p_forced"]]
        return np.column_stack([*columns, *(one["p_necessary"] for one in papers), shuffled])

    fingers = fingers_by_key(prints)
    firsts = first_impressions(fingers)[:MOST_FINGERS]
    subjects = {key: found for key in firsts if (found := subject(analysed[key]))}
    unseen = [key for key, one in subjects.items() if one.digest not in fitted().prints]
    trials = chance_trials(subjects)
    trials = trials[trials["a"].isin(unseen)].reset_index(drop=True)
    headline = pd.DataFrame({"skipped": [NO_TRIALS]})
    if trials["shared"].nunique() == 2:
        trials[list(SCORES)] = of_trials(trials, {key: scores_of(key) for key in unseen})
        headline = summarise_trials(trials, people_of(fingers), stream(seed, "chance"))
    basis = (
        f"The first prints of {len(unseen)} fingers that the priors were not fitted to, each "
        f"against its look-alikes among {len(subjects)}, of: {basis_of(prints)}"
    )
    return resting_on(basis, headline=headline, trials=trials)


def share_table(
    prints: pd.DataFrame,
    pooled: pd.DataFrame,
    null_prints: pd.DataFrame,
    null_pooled: pd.DataFrame,
    none: Mapping[str, dict],
    paper: Mapping[str, dict],
) -> pd.DataFrame:
    """`none` and `paper` hold the summaries under those label priors."""
    if "skipped" in pooled:
        return pooled
    tables = []
    for group, roster, signed in ((COHORT, prints, pooled), (RANDOM, null_prints, null_pooled)):
        fingers, rows = fingers_by_key(roster), []
        firsts = first_impressions(fingers)
        for prior, summaries in (("none", none), ("paper", paper)):
            share = papers_share({key: summaries[key] for key in firsts}, people_of(fingers))
            rows.append(
                {"quantity": PAPERS.format(prior), **share._asdict(), "prints": len(firsts)}
            )
        both = pd.concat([signed, pd.DataFrame(rows)])
        tables.append(both.assign(group=group, basis=basis_of(signed)))
    return pd.concat(tables)
