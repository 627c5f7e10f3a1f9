"""Every probe against every reference, by the systems that its kind calls for."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.recfunctions import unstructured_to_structured

from miseal.base.provenance import describe
from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.reading.side import Side
from miseal.studies.evaluation import specimens
from miseal.studies.evaluation.specimens import Specimen
from miseal.studies.model.configured import Settings
from miseal.studies.tables import Prints
from miseal.studies.weight import probes as cutting
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.probes import ANYWHERE, RANDOM, WHOLE, WITH_MATE, rows_of
from miseal.studies.weight.systems import BARE, BOZORTH, MCC, RATIO, SYSTEMS, References

CONTROL_PROBES = 2
"""Times as many as a finger gives, since the all-random prints are fewer."""


def systems_for(probe: Mapping[Any, Any]) -> tuple[str, ...]:
    """The ratio's variants need fewer probes than close non-matches do: one round is enough."""
    if probe["kind"] == ANYWHERE:
        return (MCC, BOZORTH, RATIO) if probe["round"] else SYSTEMS
    return {WHOLE: (RATIO,), WITH_MATE: (MCC, BOZORTH, BARE, RATIO)}[probe["kind"]]


def side_of(prints: pd.DataFrame, analysed: Prints, key: str) -> Side:
    """A print that could not be used has no minutiae, and so gives no evidence."""
    is_usable = prints.loc[prints["key"] == key, "usable"].all()
    return Side.of_print(analysed[key]) if is_usable else Side.of_rows(key, np.empty((0, 3)))


def piece_of(whole: Specimen, rows: list[int]) -> Specimen:
    """Its places and directions alone, as the other systems get them."""
    return specimens.whole_print(Side.of_rows(whole.name, whole.rows[rows]))


def scored_shard(
    prints: pd.DataFrame, probes: pd.DataFrame, analysed: Prints, matching: Settings
) -> Array:
    """Records as `[probe, reference]`, with a field for each system."""
    if probes.empty:
        return _stack([])
    wholes, halves = [], []
    for key in references_of(prints)["key"]:
        wholes.append(specimens.whole_print(side := side_of(prints, analysed, key)))
        halves.append(specimens.upper_half(side))
    references = References(wholes, halves, **matching)
    sources = {
        key: specimens.whole_print(side_of(prints, analysed, key)) for key in probes["key"].unique()
    }

    def scores() -> Iterator[dict[str, Array]]:
        for probe in probes.to_dict("records"):
            whole = sources[probe["key"]]
            one = whole if probe["kind"] == WHOLE else piece_of(whole, rows_of(probe["rows"]))
            yield references.scores(one, systems_for(probe))

    return _stack(list(scores()))


def scored_control(analysed: Prints, probes: int, matching: Settings, seed: int) -> dict[str, Any]:
    """The same for all-random prints. Only non-mates count, so each is its own reference."""
    wholes = {key: specimens.whole_print(Side.of_print(one)) for key, one in analysed.items()}
    references, rows, scores = References(wholes.values(), **matching), [], []
    for mate, (key, one) in enumerate(analysed.items()):
        labels, rng = cutting.signed_labels(one, seed), stream(seed, "probes", key)
        for piece in cutting.pieces_from_anywhere(labels, one, CONTROL_PROBES * probes, rng):
            rows.append({"key": key, "mate": mate, "kind": RANDOM} | piece)
            probe = piece_of(wholes[key], rows_of(piece["rows"]))
            scores.append(references.scores(probe, (MCC, BOZORTH, RATIO)))
    table = pd.DataFrame(rows).assign(basis=describe(analysed.values(), "all-random"))
    return {"control": table, "control_scores": _stack(scores)}


def _stack(scores: list[dict[str, Array]]) -> Array:
    fields = [(name, np.float32) for name in next(iter(scores), ())]
    stack = np.array([list(one.values()) for one in scores], np.float32)
    return unstructured_to_structured(stack.swapaxes(1, 2), np.dtype(fields)) if scores else stack
