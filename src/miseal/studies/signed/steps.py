"""The studies of the signed model, from stored prints to their tables."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from types import SimpleNamespace
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.provenance import describe, minutiae_source
from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.fitted_people import left_out
from miseal.pipeline.signed.fitted import fitted
from miseal.pipeline.signed.labelling import sign_minutiae
from miseal.prints.synthetic.mixtures import mixture
from miseal.reading.intake import Intake
from miseal.studies.roster import COLUMNS, fingers_by_key, people_by_key, studied
from miseal.studies.signed import evenness
from miseal.studies.signed.chance_summary import SCORES, summarise_trials
from miseal.studies.signed.chance_trials import chance_trials, of_trials, subject
from miseal.studies.signed.cohort import papers_share
from miseal.studies.signed.findings import PAPERS
from miseal.studies.signed.people import first_impressions
from miseal.studies.signed.recovery import cell_named, recover
from miseal.studies.signed.signs import COHORT, FORCED, RANDOM, sign_table
from miseal.studies.tables import Prints, Tables, basis_of, resting_on

MOST_FINGERS = 300
UNSEEN = "of people whom the priors were not fitted to"
NO_TRIALS = f"it needs prints of two fingers with directions, {UNSEEN}."
NO_PRINTS = f"it needs a print with directions, {UNSEEN}."


def held_out(prints: pd.DataFrame, analysed: Prints) -> list[str]:
    """The first print of each finger, of the people whom the priors were not fitted to."""
    seen = left_out(fitted().people, people_by_key(prints), analysed.__getitem__)
    return [key for key in first_impressions(fingers_by_key(prints)) if key not in seen]


def cell_table(cell: str, prints: int, intake: dict[str, Any], seed: int) -> pd.DataFrame:
    return pd.DataFrame([recover(cell_named(cell), prints, seed, Intake(dpi=500, **intake))])


def recovery_table(cells: pd.DataFrame, intake: dict[str, Any]) -> pd.DataFrame:
    source = minutiae_source(SimpleNamespace(marked=False, **intake))
    count = f"{cells['prints'].sum()} synthetic prints, up to {cells['prints'].max()} of each kind"
    return cells.assign(basis=f"{count}; minutiae {source}.")


def signs_table(
    prints: pd.DataFrame, analysed: Prints, random: list[str], forced: list[str], seed: int
) -> pd.DataFrame:
    people = people_by_key(prints)
    firsts = {key: people[key] for key in first_impressions(fingers_by_key(prints))}
    groups = {COHORT: (firsts, f"The first print of each finger, taken from {basis_of(prints)}")}
    for group, keys in ((RANDOM, random), (FORCED, forced)):
        basis = f"{group.capitalize()}: {describe(analysed[key] for key in keys)}"
        groups[group] = {key: key for key in keys}, basis
    tables = []
    for group, (people, basis) in groups.items():
        rows = {key: analysed[key].template for key in people}
        table = sign_table(rows, people, stream(seed, "signs", group))
        tables.append(table.assign(group=group, basis=basis))
    return pd.concat(tables)


def chance_tables(
    prints: pd.DataFrame, analysed: Prints, signed: Tables, paper: Tables, none: Tables, seed: int
) -> Tables:
    def scores_of(key: str) -> Array:
        """Each score of the print's minutiae that the signed model judges."""
        judged = signed[key]["p_chance"].notna()
        ours, *papers = (labels[key][judged] for labels in (signed, paper, none))
        alone = sign_minutiae(ours[["x", "y", "angle"]], 500 * subjects[key].scale, seed).table
        shuffled = stream(seed, "shuffled chance", key).permutation(ours["p_chance"].to_numpy())
        columns = [ours["p_chance"], alone["p_chance"], ours["p_forced"]]
        return np.column_stack([*columns, *(one["p_necessary"] for one in papers), shuffled])

    firsts = held_out(prints, analysed)[:MOST_FINGERS]
    subjects = {key: found for key in firsts if (found := subject(analysed[key]))}
    trials = chance_trials(subjects)
    headline = pd.DataFrame({"skipped": [NO_TRIALS]})
    if trials["shared"].nunique() == 2:
        trials[list(SCORES)] = of_trials(trials, {key: scores_of(key) for key in subjects})
        headline = summarise_trials(trials, people_by_key(prints), stream(seed, "chance"))
    basis = (
        f"The first prints of {len(subjects)} fingers {UNSEEN}, each against its look-alikes "
        f"among them. They are taken from {basis_of(prints)}"
    )
    return resting_on(basis, headline=headline, trials=trials)


def evenness_tables(
    prints: pd.DataFrame,
    analysed: Prints,
    signed: Tables,
    controls: int,
    intake: dict[str, Any],
    seed: int,
) -> dict[str, pd.DataFrame | str]:
    """`controls` is the number of synthetic loops, and of whorls."""
    people, sheet = people_by_key(prints), studied(prints).set_index("key")
    columns = ["position", *sheet.columns.difference([*COLUMNS, "basis"], sort=False), "person"]
    p_forced = {key: signed[key]["p_forced"] for key in sheet.index}
    groups = evenness.shares_by(sheet.reindex(columns=columns), p_forced, people)

    measured: dict[str, dict[str, evenness.Measured]] = {COHORT: {}}
    for key in held_out(prints, analysed):
        for group, one in evenness.measure(analysed[key], stream(seed, "evenness", key)).items():
            measured.setdefault(group, {})[key] = one
    if evenness.SIMULATED not in measured:
        return {"headline": NO_PRINTS, "cells": NO_PRINTS, "groups": groups}
    for made in _even_prints(controls, Intake(dpi=500, **intake), seed):
        if found := evenness.measure(made, stream(seed, "evenness", made.name)):
            measured.setdefault(evenness.MIXTURES, {})[made.name] = found[COHORT]

    zones, cells = [], []
    for group, each in measured.items():
        units = {name: name for name in each} if group == evenness.MIXTURES else people
        zones.append(evenness.zone_table(each, units).assign(group=group))
        cells.append(evenness.map_table(each).assign(group=group))
    cored = sum(len(one.sites) > 0 for one in measured[COHORT].values())
    basis = (
        f"The first prints of {len(measured[COHORT])} fingers {UNSEEN}, {cored} with a core, and "
        f"{len(measured.get(evenness.MIXTURES, ()))} synthetic controls. Shares by column rest on "
        f"all {basis_of(prints)}"
    )
    tables = resting_on(basis, headline=pd.concat(zones), cells=pd.concat(cells))
    return {**tables, "groups": groups}


def _even_prints(count: int, intake: Intake, seed: int) -> Iterator[AnalysedPrint]:
    """Loops and whorls of a real print's density, with half their minutiae random and even."""
    for flow in ("loop", "whorl"):
        for index in range(1, count + 1):
            pixels = mixture(seed, index, flow, 0.5, 5e-4).scan.pixels
            with suppress(InputError):
                yield analyse_files(f"{flow} {index}", pixels, None, None, intake, intensity=False)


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
        firsts, rows = first_impressions(fingers_by_key(roster)), []
        for prior, summaries in (("none", none), ("paper", paper)):
            share = papers_share({key: summaries[key] for key in firsts}, people_by_key(roster))
            rows.append(
                {"quantity": PAPERS.format(prior), **share._asdict(), "prints": len(firsts)}
            )
        both = pd.concat([signed, pd.DataFrame(rows)])
        tables.append(both.assign(group=group, basis=basis_of(signed)))
    return pd.concat(tables)
