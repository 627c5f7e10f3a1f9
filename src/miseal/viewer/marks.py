"""A print's minutiae as its page lists, edits and saves them."""

import math
from typing import Any, NamedTuple

import pandas as pd

from miseal.base.numbering import has_numbers, minutia_numbers
from miseal.base.records import AnalysedPrint
from miseal.io.minutiae import COLUMNS
from miseal.io.tables import table_text
from miseal.reading.marks.history import without_statements
from miseal.viewer.pictures import colours

SOURCES = ("extracted", "corrected", "added", "marked")
TYPES = ("ending", "bifurcation", "")
SHADES = 101
OUR_COLUMNS = ("source", "number")


class Probability(NamedTuple):
    meaning: str
    colour_map: str = "viridis"
    limits: tuple[float, float] = (0, 1)


PROBABILITIES = {
    "p_chance": Probability(
        "The probability that another finger with this ridge flow has a minutia within 15 pixels "
        "(at 500 dpi) and 30 degrees. Low means characteristic. It is no likelihood ratio for "
        "casework.",
        "plasma",
        (0, 0.5),
    ),
    "p_forced": Probability(
        "The probability that the ridge flow forces this minutia, by the signed model, which reads "
        "directions."
    ),
    "p_necessary": Probability(
        "The probability that this minutia is necessary by the paper's model, which reads "
        "positions only."
    ),
}


def marks_of(analysed: AnalysedPrint, labels: pd.DataFrame) -> dict[str, Any]:
    """`labels` has the outcome for each of the print's minutiae, in their order."""
    known = known_probabilities(labels)
    listed = listed_marks(
        analysed.minutiae, labels.reindex(columns=[*known, "note"]), analysed.marked
    )
    return listed | {"probabilities": [colouring(name) for name in known]}


def listed_marks(
    minutiae: pd.DataFrame,
    results: pd.DataFrame,
    marked: bool,
    left_out: pd.DataFrame | None = None,
) -> dict[str, Any]:
    """`results` has what a model says of each minutia, in their order."""
    table = _editable(minutiae, marked)
    table["number"] = minutia_numbers(minutiae, left_out).to_numpy()
    own = table.drop(columns=[*COLUMNS, *OUR_COLUMNS])
    rows = table[[*COLUMNS, *OUR_COLUMNS]].rename(columns={"number": "id"})
    rows = rows.join(results.reset_index(drop=True))
    # The page never writes a user's text itself: it copies cells that are guarded and quoted here.
    header = table_text(own.iloc[:0])
    marks = [
        {
            **row,
            "own": ["" if pd.isna(value) is True else str(value) for value in own.iloc[number]],
            "ownCells": table_text(own.iloc[[number]]).removeprefix(header)[:-1],
        }
        for number, row in enumerate(
            rows.astype(object).where(rows.notna(), None).to_dict("records")
        )
    ]
    return {
        "marks": marks,
        "ownColumns": [str(name) for name in own.columns],
        "ownHeader": header[:-1],
    }


def known_probabilities(labels: pd.DataFrame) -> list[str]:
    return [name for name in PROBABILITIES if name in labels and labels[name].notna().any()]


def colouring(name: str) -> dict[str, Any]:
    meaning, colour_map, (low, high) = PROBABILITIES[name]
    shades = colours(colour_map, SHADES)
    return {"name": name, "meaning": meaning, "colours": shades, "low": low, "high": high}


def _editable(minutiae: pd.DataFrame, marked: bool) -> pd.DataFrame:
    """With every column that the page writes. A user's own of such a name is set aside."""
    table = without_statements(minutiae).reset_index(drop=True).astype(object)
    understood = {
        "type": lambda values: values.fillna("").isin(TYPES),
        "quality": lambda values: pd.to_numeric(values, errors="coerce").notna() | values.isna(),
        "source": lambda values: values.fillna("").isin((*SOURCES, "")),
        "number": lambda values: pd.Series([has_numbers(values.to_frame())]),
    }
    for name, is_understood in understood.items():
        if name in table and not is_understood(table[name]).all():
            free_name = f"{name}_given"
            while free_name in table:
                free_name += "_"
            table = table.rename(columns={name: free_name})
        if name not in table:
            table[name] = None
    source, angle = table["source"].fillna(""), table["angle"].astype(float)
    return table.assign(
        # Beyond a turn, radians would be read back as degrees.
        angle=angle % math.tau,
        type=table["type"].fillna(""),
        quality=pd.to_numeric(table["quality"]),
        source=source.where(source != "", "marked" if marked else "extracted"),
    )
