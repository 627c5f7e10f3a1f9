"""Probes cut from templates and from images, with what is known of each before it is scored."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.pairing import places_of
from miseal.pipeline.analysis import analyse_files
from miseal.pipeline.signed.labelling import sign_print
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.table import build_table
from miseal.reading.intake import Intake
from miseal.studies.model.configured import Settings, model_and_priors
from miseal.studies.model.smoothing import CONTROL, TABLE_EFFORT
from miseal.studies.tables import Prints, Tables
from miseal.studies.weight.entrants import references_of
from miseal.studies.weight.trial import SIZES, cut_probes

LABELS = ("p_chance", "p_forced", "p_necessary")
TEMPLATES, IMAGES, RANDOM = "cut from templates", "cut from images", "of all-random prints"
RIM = 16.0
"""Pixels at 500 dpi by which a fragment reaches beyond its minutiae: none is found at an edge."""


def labels_of(
    analysed: AnalysedPrint, radii: Settings, priors: Settings, seed: int
) -> pd.DataFrame:
    """The minutiae at 500 dpi with their `LABELS`; `p_necessary` under the label prior none."""
    labels = sign_print(analysed, seed).table[list(LABELS)].reset_index(drop=True)
    points = analysed.minutiae[["x", "y"]].to_numpy(float)
    if analysed.fields.window.any():
        model, chosen = model_and_priors(analysed, radii, priors)
        chosen, rng = replace(chosen, label_prior="none"), stream(seed, "labels", analysed.name)
        if inside := int(model.contains(points).sum()):
            table = build_table(model, chosen, rng, inside, TABLE_EFFORT)
            found = sample_collapsed(points, model, chosen, rng, CONTROL, table=table)
            labels["p_necessary"] = found.p_necessary
    return pd.DataFrame(analysed.template, columns=["x", "y", "angle"]).join(labels)


def described(labels: pd.DataFrame, whole: AnalysedPrint, corner: complex = 0) -> dict[str, float]:
    """A probe's size, mean labels, spread, and distances to the whole print's core and delta."""
    places, marks = places_of(labels[["x", "y"]].to_numpy()) + corner, whole.fields.singularities
    gaps = abs(places_of(marks) / whole.fields.scale - places.mean())
    kinds = {"to_core": marks[:, 2] > 0, "to_delta": marks[:, 2] < 0}
    return (
        {"size": len(labels), "spread": places.std()}
        | labels[list(LABELS)].mean().to_dict()
        | {name: min(gaps[kind], default=np.nan) for name, kind in kinds.items()}
    )


def cut(
    reference: AnalysedPrint, second: AnalysedPrint, each: int, rng: np.random.Generator
) -> list[Array] | None:
    """`cut_probes`, `each` of a size, among the minutiae that have a direction."""
    ours, theirs = (np.flatnonzero(np.isfinite(one.template[:, 2])) for one in (second, reference))
    found = cut_probes(reference.template[theirs], second.template[ours], rng, each * SIZES)
    return found and [ours[rows] for rows in found]


def probe_rows(
    parts: list[Array], labels: pd.DataFrame, whole: AnalysedPrint, **told: Any
) -> Iterator[dict[str, Any]]:
    """`rows` are the probe's among the print's minutiae."""
    for rows in parts:
        yield told | {"rows": " ".join(map(str, rows))} | described(labels.iloc[rows], whole)


def rows_of(text: str) -> list[int]:
    return [int(row) for row in text.split()]


def probe_tables(
    prints: pd.DataFrame,
    analysed: Prints,
    shard: str,
    shards: int,
    probes: int,
    radii: Settings,
    priors: Settings,
    seed: int,
) -> Tables:
    """For a shard's fingers: each print's labels, each pair's alignment, and the probes.

    `mate` is the number of a probe's own reference.
    """
    labels, pairs, rows = [], [], list[dict[str, Any]]()
    for mate, first in references_of(prints).iloc[int(shard) :: shards].iterrows():
        reference = analysed[first["key"]]
        for key in prints.loc[prints["usable"] & (prints["finger"] == first["finger"]), "key"]:
            whole = analysed[key]
            labels.append(own := labels_of(whole, radii, priors, seed).assign(key=key))
            if key != first["key"]:
                parts = cut(reference, whole, probes, stream(seed, "probes", key))
                pairs.append({"key": key, "aligned": parts is not None, "probes": len(parts or ())})
                rows += probe_rows(parts or [], own, whole, key=key, mate=mate, kind=TEMPLATES)
    return {
        "labels": pd.concat(labels or [pd.DataFrame()]),
        "pairs": pd.DataFrame(pairs),
        "probes": pd.DataFrame(rows),
    }


def fragment(
    whole: AnalysedPrint, rows: list[int], intake: Settings
) -> tuple[AnalysedPrint, complex] | None:
    """The disc around these minutiae, analysed alone, and its corner at 500 dpi, or None."""
    scale, places = whole.fields.scale, places_of(whole.minutiae[["x", "y"]].to_numpy()[rows])
    radius = abs(places - places.mean()).max() + RIM * scale
    y, x = np.mgrid[: whole.pixels.shape[0], : whole.pixels.shape[1]]
    disc = abs(x + 1j * y - places.mean()) <= radius
    box = np.s_[y[disc].min() : y[disc].max() + 1, x[disc].min() : x[disc].max() + 1]
    pixels = np.where(disc, whole.pixels, whole.pixels[disc].mean())[box]
    read = Intake(**{**intake, "dpi": whole.fields.dpi})
    try:
        piece = analyse_files(whole.name, pixels, (disc & whole.fields.roi)[box], None, read)
    except InputError:
        return None
    return piece, complex(box[1].start, box[0].start) / scale
