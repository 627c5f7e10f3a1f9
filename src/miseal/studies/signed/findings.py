"""Each study of the signed model in a sentence, for the report."""

from collections.abc import Mapping

import pandas as pd

from miseal.studies.signed import chance_summary as chance
from miseal.studies.signed import evenness, signs
from miseal.studies.signed.cohort import POOLED

TITLES = {
    "study_recovery": "Does the signed model find a known share of random minutiae?",
    "study_cohort": "How many of the cohort's minutiae are random?",
    "study_chance": "Does p_chance predict what a look-alike shares?",
    "study_signs": "Do neighbouring minutiae point the same way?",
    "study_evenness": "Are random minutiae spread evenly?",
}
PAPERS = "paper's model, label prior {}"


def findings(tables: Mapping[str, pd.DataFrame]) -> list[tuple[str, str]]:
    """A title and a sentence for each of the studies' tables, in their order."""
    writers = dict(zip(TITLES, (_recovery, _cohort, _chance, _signs, _evenness), strict=True))
    return [
        (
            TITLES[name],
            f"Skipped: {table['skipped'].iloc[0]}" if "skipped" in table else writers[name](table),
        )
        for name, table in tables.items()
        if name in TITLES
    ]


def _interval(row: pd.Series, form: str = ".0%") -> str:
    value = "no figure" if pd.isna(row["value"]) else f"{row['value']:{form}}"
    return (
        value
        if pd.isna(row["lower"])
        else f"{value} ({row['lower']:{form}} to {row['upper']:{form}})"
    )


def _recovery(table: pd.DataFrame) -> str:
    means = table.groupby("share")[["value", "paper_value"]].mean()
    truth, ours, papers = (
        ", ".join(f"{v:.0%}" for v in column) for column in (means.index, *means.to_numpy().T)
    )
    return (
        f"On synthetic prints whose minutiae are {truth} random, it says {ours}; the paper's model "
        f"says {papers}. The largest error among {len(table)} kinds of print is "
        f"{table['error'].abs().max():.2f}."
    )


def _cohort(table: pd.DataFrame) -> str:
    rows = table.set_index(["group", "quantity"])
    ours, papers = (
        [_interval(rows.loc[group, quantity]) for group in (signs.COHORT, signs.RANDOM)]
        for quantity in (POOLED, PAPERS.format("none"))
    )
    return (
        f"{ours[0]} by the signed model, which gives {ours[1]} for all-random prints. The paper's "
        f"model, with its calibrated label prior, gives {papers[0]} and {papers[1]}."
    )


def _chance(table: pd.DataFrame) -> str:
    rows = table.set_index(["measure", "quantity"])
    ours, papers, best = (
        _interval(rows.loc[chance.AUC, name], ".2f")
        for name in (chance.CHANCE, chance.NECESSARY["paper"], chance.CEILING)
    )
    known = pd.notna(rows.loc[(chance.AUC, chance.CEILING), "value"])
    best = f"roughly {best}" if known else "not known from so few fingers"
    worst = rows.loc[chance.ERROR, "value"].drop(chance.OTHER_FLOW).abs().max()
    return (
        f"Its AUC is {ours}, where p_necessary has {papers}, guessing 0.5, and the best possible "
        f"is {best}. Where the look-alike has the same flow, each fifth is within "
        f"{worst:.2f} of what is seen."
    )


def _evenness(table: pd.DataFrame) -> str:
    def each(measure: str, group: str) -> str:
        rows = table[(table["measure"] == measure) & (table["group"] == group)]
        return ", ".join(f"{_interval(row, '.2f')} {row['zone']}" for _, row in rows.iterrows())

    ours = (table["group"] == signs.COHORT) & (table["measure"] == evenness.RATE)
    if table.loc[ours, "lower"].isna().all():
        return "It cannot be told: that needs two people's prints with a core."
    zones = " and ".join(evenness.uneven_zones(table))
    verdict = (
        f"No: they differ from even controls {zones}"
        if zones
        else "No zone differs from both even controls"
    )
    controls = [group for group in table["group"].unique() if group != signs.COHORT]
    return (
        f"{verdict}. Their rate over an even one is {each(evenness.RATE, signs.COHORT)}. "
        + "".join(f"{group.capitalize()}: {each(evenness.RATE, group)}. " for group in controls)
        + f"An uneven rate would change a print's log score by {each(evenness.GAIN, signs.COHORT)}."
    )


def _signs(table: pd.DataFrame) -> str:
    rows = table[table["distance"] == signs.HEADLINE_BAND].set_index("group")
    ours = rows.loc[signs.COHORT]
    return (
        f"At {signs.HEADLINE_BAND}, {_interval(ours)} of pairs point opposite ways. Directions "
        f"flipped at random give {ours['flipped_lower']:.0%} to {ours['flipped_upper']:.0%}, "
        f"all-random prints {_interval(rows.loc[signs.RANDOM])}, and all-forced ones "
        f"{_interval(rows.loc[signs.FORCED])}."
    )
