"""The study's probes, with what is known of each before it is scored."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from miseal.base.records import AnalysedPrint, Array
from miseal.base.seeds import stream
from miseal.matching.correspondence import correspond, warp
from miseal.matching.mcc.cylinders import build_cylinders
from miseal.matching.mcc.hull import convex_hull, near_hull
from miseal.matching.mcc.parameters import DEFAULT_PARAMETERS
from miseal.matching.pairing import places_of
from miseal.pipeline.signed.labelling import sign_print
from miseal.process.strauss.collapsed import sample_collapsed
from miseal.process.strauss.table import build_table
from miseal.studies.evaluation.specimens import PIECE_SIZES, choose_piece
from miseal.studies.model.configured import Settings, model_and_priors
from miseal.studies.model.smoothing import CONTROL, TABLE_EFFORT
from miseal.studies.tables import Prints, Tables
from miseal.studies.weight.entrants import judged_prints, references_of

LABELS = ("p_chance", "p_forced", "p_necessary")
ANYWHERE, WITH_MATE = "pieces from anywhere", "pieces chosen with the mate"
WHOLE, RANDOM = "whole prints", "pieces of all-random prints"
MIN_INSIDE = 0.8
"""The share of a piece chosen with the mate that lies within the mate's minutiae."""
CUT_PRINTS = 200
"""Pieces are cut from one impression of every finger, and from more while they are fewer."""


def signed_labels(analysed: AnalysedPrint, seed: int) -> pd.DataFrame:
    """The minutiae at 500 dpi with their `LABELS`, of which `p_necessary` is left empty."""
    labels = sign_print(analysed, seed).table[list(LABELS)].reset_index(drop=True)
    return pd.DataFrame(analysed.template, columns=["x", "y", "angle"]).join(labels)


def labels_of(
    analysed: AnalysedPrint, radii: Settings, priors: Settings, seed: int
) -> pd.DataFrame:
    """With `p_necessary` too, under the label prior none."""
    labels, points = signed_labels(analysed, seed), analysed.minutiae[["x", "y"]].to_numpy(float)
    model, chosen = model_and_priors(analysed, radii, priors)
    chosen, rng = replace(chosen, label_prior="none"), stream(seed, "labels", analysed.name)
    if inside := int(model.contains(points).sum()):
        table = build_table(model, chosen, rng, inside, TABLE_EFFORT)
        posterior = sample_collapsed(points, model, chosen, rng, CONTROL, table=table)
        labels["p_necessary"] = posterior.p_necessary
    return labels


def describe_piece(labels: pd.DataFrame, whole: AnalysedPrint) -> dict[str, float]:
    """Its mean labels, its spread, the length of the mean of its unit directions, and its distances
    to the whole print's core and delta."""
    places, singularities = places_of(labels[["x", "y"]].to_numpy()), whole.fields.singularities
    gaps = abs(places_of(singularities) / whole.fields.scale - places.mean())
    kinds = {"to_core": singularities[:, 2] > 0, "to_delta": singularities[:, 2] < 0}
    return (
        {"spread": places.std(), "parallelism": abs(np.exp(1j * labels["angle"]).mean())}
        | labels[list(LABELS)].mean().to_dict()
        | {name: min(gaps[kind], default=np.nan) for name, kind in kinds.items()}
    )


def pieces_from_anywhere(
    labels: pd.DataFrame | None, whole: AnalysedPrint | None, each: int, rng: np.random.Generator
) -> Iterator[dict[str, Any]]:
    """`each` of every size. A print with too few minutiae gives all that it has, undescribed.

    `rows` are the piece's among the print's minutiae, and `round` counts the pieces of its size.
    """
    for number, size in np.ndindex(each, len(PIECE_SIZES)):
        row: dict[str, Any] = {"size": PIECE_SIZES[size], "round": number, "rows": ""}
        if labels is not None and whole is not None:
            rows = choose_piece(whole.template, row["size"], rng)
            row["rows"] = " ".join(map(str, rows))
            row |= describe_piece(labels.iloc[rows], whole) if len(rows) == row["size"] else {}
        yield row


def choose_with_mate(
    reference: Array, second: Array, rng: np.random.Generator, sizes: Sequence[int] = PIECE_SIZES
) -> list[Array] | None:
    """For each size, the row numbers of a piece of `second` that lies mostly within `reference`.

    No user can choose so, and it flatters every system. Both are rows `(x, y, angle)` at 500 dpi.
    A size with no such piece is passed over. None if the two cannot be aligned.
    """
    numbers = np.flatnonzero(np.isfinite(second[:, 2]))
    second, reference = second[numbers], reference[np.isfinite(reference[:, 2])]
    pairs = correspond(*(build_cylinders(rows, DEFAULT_PARAMETERS) for rows in (second, reference)))
    if not pairs.aligned:
        return None
    moved, at = warp(second, reference, pairs.a, pairs.b), np.zeros(1)
    hull = convex_hull(reference[:, :2].copy())
    inside = near_hull(hull, 0.0, moved[:, :2].copy(), moved[:, 2].copy(), at, at)[:, 0]
    nearest = abs(places_of(second)[:, None] - places_of(second)).argsort(axis=1, kind="stable")
    pieces = []
    for size in sizes:
        fitting = np.flatnonzero(inside[nearest[:, :size]].sum(axis=1) >= MIN_INSIDE * size)
        if len(fitting) and size <= len(second):
            pieces.append(numbers[nearest[rng.choice(fitting), :size]])
    return pieces


def rows_of(text: object) -> list[int]:
    """A table may have read an empty text as NaN, and a single row as a number."""
    return [int(float(row)) for row in str(text).split() if row != "nan"]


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
    """For a shard's fingers: the probes, the labels of the prints that are references or are cut,
    and whether each of those pairs could be aligned. `mate` is the number of a probe's reference.
    """
    labels, pairs, rows = dict[str, pd.DataFrame](), [], list[dict[str, Any]]()
    references, judged = references_of(prints), judged_prints(prints)
    usable, n_cut = (
        set(judged.loc[judged["usable"], "key"]),
        max(CUT_PRINTS // max(len(references), 1), 1),
    )
    for mate, first in references.iloc[int(shard) :: shards].iterrows():
        _, *others = keys = list(judged.loc[judged["finger"] == first["finger"], "key"])
        wholes = {key: analysed[key] for key in keys[: 1 + n_cut] if key in usable}
        labels |= {key: labels_of(one, radii, priors, seed) for key, one in wholes.items()}
        rows += [{"key": key, "mate": mate, "kind": WHOLE, "size": 0} for key in others]
        for key in others[:n_cut]:
            rng, own, chosen = stream(seed, "probes", key), {"key": key, "mate": mate}, None
            pieces = pieces_from_anywhere(labels.get(key), wholes.get(key), probes, rng)
            rows += [own | {"kind": ANYWHERE} | piece for piece in pieces]
            if key in wholes and first["key"] in wholes:
                chosen = choose_with_mate(wholes[first["key"]].template, wholes[key].template, rng)
            pairs.append({"key": key, "aligned": chosen is not None})
            for piece in chosen or []:
                told = {"kind": WITH_MATE, "size": len(piece), "rows": " ".join(map(str, piece))}
                rows.append(own | told | describe_piece(labels[key].iloc[piece], wholes[key]))
    tables = [table.assign(key=key) for key, table in labels.items()]
    return {
        "labels": pd.concat(tables or [pd.DataFrame()]),
        "pairs": pd.DataFrame(pairs),
        "probes": pd.DataFrame(rows),
    }
