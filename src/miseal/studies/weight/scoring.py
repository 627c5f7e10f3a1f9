"""Every probe against every reference, by every system."""

from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.recfunctions import unstructured_to_structured

from miseal.base.provenance import describe
from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.studies.model.configured import Settings
from miseal.studies.tables import Prints
from miseal.studies.weight import probes as cutting
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.probes import IMAGES, RANDOM, described, labels_of, rows_of
from miseal.studies.weight.trial import SIZES, Bench

CONTROL_PROBES = 4
"""Times as many as a finger gives, since the all-random prints are few."""


def _stacked(scores: list[dict[str, Array]]) -> Array:
    """Records as `[probe, reference]`, with a field for each system."""
    fields = [(name, np.float32) for name in next(iter(scores), ())]
    stack = np.array([list(one.values()) for one in scores], np.float32)
    return unstructured_to_structured(stack.swapaxes(1, 2), np.dtype(fields)) if scores else stack


def scored_shard(
    prints: pd.DataFrame,
    probes: pd.DataFrame,
    analysed: Prints,
    intake: Settings,
    radii: Settings,
    priors: Settings,
    matching: Settings,
    seed: int,
) -> dict[str, Any]:
    """The probes with their scores. A print's first of each size is also cut from its image.

    A fragment is `scored` if it can be read, and has one of the trial's sizes.
    """
    rows, scores = [], list[dict[str, Array]]()
    if probes.empty:
        return {"scored": probes, "scores": _stacked(scores)}
    bench = Bench((analysed[key] for key in references_of(prints)["key"]), **matching)
    for key, own in probes.groupby("key", sort=False):
        whole, rng = analysed[key], stream(seed, "turns", key)
        for probe in own.to_dict("records"):
            rows.append(probe | {"scored": True})
            scores.append(bench.scores(whole.template[rows_of(probe["rows"])], rng))
        for probe in own.drop_duplicates("size").to_dict("records"):
            rows.append({name: probe[name] for name in ("key", "mate", "basis")})
            rows[-1] |= {"kind": IMAGES, "scored": False}
            piece, corner = cutting.fragment(whole, rows_of(probe["rows"]), intake) or (None, 0)
            if piece and len(piece.minutiae) in SIZES:
                labels = labels_of(piece, radii, priors, seed)
                rows[-1] |= described(labels, whole, corner) | {"scored": True}
                scores.append(bench.scores(piece, rng))
    return {"scored": pd.DataFrame(rows), "scores": _stacked(scores)}


def scored_control(
    analysed: Prints, probes: int, radii: Settings, priors: Settings, matching: Settings, seed: int
) -> dict[str, Any]:
    """The same for all-random prints. Only strangers count, so each is its own reference."""
    bench, rows, scores = Bench(analysed.values(), **matching), list[dict[str, Any]](), []
    for mate, (key, whole) in enumerate(analysed.items()):
        rng = stream(seed, "probes", key)
        cut = cutting.cut(whole, whole, CONTROL_PROBES * probes, rng) or []
        labels = labels_of(whole, radii, priors, seed)
        rows += cutting.probe_rows(cut, labels, whole, key=key, mate=mate, kind=RANDOM, scored=True)
        scores += [bench.scores(whole.template[part], rng) for part in cut]
    table = pd.DataFrame(rows).assign(basis=describe(analysed.values(), "all-random"))
    return {"control": table, "control_scores": _stacked(scores)}
