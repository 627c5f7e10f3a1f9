"""A side as the ratio needs it: its minutiae, where it is clear, and what its flow calls for.

The constants here are set by judgement, on the odd-numbered people of nist-minex-all. Lengths are
pixels at 500 dpi unless noted.
"""

from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Fields
from miseal.matching.pairing import Tolerance, coincide, places_of
from miseal.matching.ratio.batches import (
    MINUTIA,
    PrintBatch,
    batch_of_one,
    empty_print,
    pack_print,
)
from miseal.matching.ratio.comparison import MIN_MINUTIAE
from miseal.matching.ratio.model import USUAL_QUALITY, RatioModel, with_model
from miseal.pipeline.signed.chance import SAME_MINUTIA, expected_matches
from miseal.pipeline.signed.fitted import IMAGE, fitted
from miseal.pipeline.signed.labelling import (
    MOST_MINUTIAE,
    MinutiaeInFlow,
    chance_features,
    evidence_of,
)
from miseal.pipeline.weighing.parameters import load_model
from miseal.pipeline.weighing.ridge_encoding import encode_ridges
from miseal.prints.rasters import bounding_box, depth, ramp
from miseal.reading.resolution import SOURCES
from miseal.reading.side import Side

TWICE = 2.0
"""Minutiae this close, and alike in direction, are one that was given twice."""
CELLS, STEPS = 900, (6.0, 20.0)
"""A map has about this many cells, with a step between these."""
HULL_SIDES, HULL_CLARITY, HULL_TRUST = 32, (-2.0, 10.0), (0.0, 25.0)
"""Minutiae that somebody gave were sought within their convex hull. Over these distances beyond
it, the clarity and the trust in the orientation fade to nothing."""
RIM, CLEAR_QUALITY = (3.0, 18.0), (0.1, 0.5)
"""An image's clarity rises from 0 to 1 over these depths within its region, and these qualities."""
BRITTLE_GAP = 13.0
"""A minutia this close to an opposite one is often missing from the next impression."""
CLUSTERING, CLUSTER_WIDTH = 0.4, 10.0
"""On any finger, a minutia brings this many others with it, at about this distance."""
CENTRE_BEND = 0.4
"""From this `Flow.bend` on, the ridges turn as they do at a core or delta."""
PRIOR_COUNT = 10
KINDS = {"ending": 1, "bifurcation": -1}
NOT_COUNTED = -1


class EncodedPrint(NamedTuple):
    batch: PrintBatch
    order: Array
    """For each row of the side's table, its minutia in the batch, or `NOT_COUNTED`."""


def encode_side(side: Side, model: RatioModel | None = None) -> EncodedPrint:
    """The minutiae, and the ridges of an image."""
    (minutiae, cells, frames, *_), order = _encode_minutiae(side, model)
    ridges = encode_ridges(side.analysed)
    if len(ridges) and not len(minutiae) and side.analysed:
        # The two sides' scales are judged by these.
        fields = side.analysed.fields
        frames["spacing"] = fields.ridge_spacing / fields.scale
        frames["extent"] = fields.roi.sum() / fields.scale**2
        frames["dpi_source"] = SOURCES.index(side.dpi_source)
        frames["image_size"] = round(fields.roi.size / fields.scale**2)
    return EncodedPrint(batch_of_one(minutiae, cells, frames, ridges), order)


def _encode_minutiae(side: Side, model: RatioModel | None) -> EncodedPrint:
    """Turning, shifting or reordering a list of minutiae gives the same encoded print."""
    scale, analysed = side.dpi / REFERENCE_DPI, side.analysed
    table, order = _distinct_minutiae(side)
    if len(table) < MIN_MINUTIAE:
        return EncodedPrint(empty_print(), np.full(len(order), NOT_COUNTED))
    rows, upright = (table[:, :3], 1 + 0j) if analysed else _in_their_own_frame(table[:, :3])
    marked = analysed is None or (analysed.marked and not analysed.corrected)
    evidence = evidence_of(rows, analysed.fields if analysed else None, marked, side.dpi)
    fields = analysed.fields if analysed and evidence.source == IMAGE else None
    flow, places, directions = evidence.flow, evidence.places, np.exp(-1j * rows[:, 2])

    height, width = np.multiply(flow.window.shape, flow.step)
    step = np.clip(np.sqrt(height * width / CELLS), *np.multiply(STEPS, scale))
    grid = flow.origin + np.arange(0, width, step) + 1j * np.arange(0, height, step)[:, None]
    clarity, trust, n_cells = _clarity_and_trust(evidence, fields, marked, grid)
    box = bounding_box(trust + clarity > 0, margin=1)
    grid, clarity, trust = grid[box], clarity[box], trust[box]
    doubled = flow.at(flow.doubled, grid)
    at_minutiae, on_grid = _nonmate_intensity(
        evidence, grid, doubled, clarity * (step / scale) ** 2
    )

    gaps = abs(places[:, None] - places) / scale + np.diag(np.full(len(rows), np.inf))
    neighbours = np.exp(-0.5 * (gaps / CLUSTER_WIDTH) ** 2).sum(axis=1)
    minutiae = np.zeros(len(rows), MINUTIA)
    minutiae["place"], minutiae["direction"] = places / scale, directions
    minutiae["kind"], minutiae["quality"] = table[:, 3:].T
    minutiae["brittleness"] = _brittleness(gaps, directions)
    minutiae["nonmate_intensity"] = at_minutiae + CLUSTERING * neighbours / (
        4 * np.pi * CLUSTER_WIDTH**2
    )
    packed = pack_print(
        minutiae,
        doubled * trust,
        clarity,
        clarity * on_grid,
        origin=grid[0, 0] / scale,
        step=step / scale,
        extent=n_cells * (step / scale) ** 2,
        centre_depth=_centre_depth(clarity, flow.at(flow.bend, grid)) * step / scale,
        upright=upright,
        spacing=flow.spacing / scale if fields else np.nan,
        dpi_source=SOURCES.index(side.dpi_source) if fields else 0,
        image_size=round(analysed.pixels.size / scale**2) if analysed else 0,
    )
    return EncodedPrint(with_model(packed, model or load_model()), order)


def encode_stored(rows: Array, order: Array, stored: bytes, dpi: float) -> EncodedPrint:
    """A reference of a gallery of format 2, from its rows `(x, y, angle)`, their places among the
    stored minutiae, and those. Its old map is of no use, so it counts as a template with types."""
    kinds = np.r_[np.frombuffer(stored, "<f4").reshape(-1, 7)[:, 4], 0][order]
    table = pd.DataFrame(rows, columns=["x", "y", "angle"])
    table["type"] = np.select([kinds == sign for sign in KINDS.values()], list(KINDS), "")
    counted, new_order = order != NOT_COUNTED, np.full(len(rows), NOT_COUNTED)
    batch, new_order[counted] = encode_side(Side("", table[counted], dpi))
    return EncodedPrint(batch, new_order)


def _distinct_minutiae(side: Side) -> tuple[Array, Array]:
    """The distinct, directed minutiae from the middle outwards, as rows of x, y, angle, kind and
    quality; and each given row's place among them."""
    given, analysed = side.minutiae, side.analysed
    rows = given[["x", "y", "angle"]].to_numpy(float)
    used = np.isfinite(rows).all(axis=1)
    if len(rows) and not used.any():
        raise InputError(f"{side.name}: the minutiae have no directions. Add a column angle.")
    if used.sum() > MOST_MINUTIAE:
        raise InputError(
            f"{side.name}: {used.sum():,} minutiae are more than one finger has. "
            f"Give at most {MOST_MINUTIAE:,}."
        )
    if analysed and analysed.roi_given:
        used &= _sample(analysed.fields.roi, places_of(np.nan_to_num(rows)), order=0) > 0
    index = np.full(len(rows), NOT_COUNTED)
    if not used.any():
        return np.zeros((0, 5)), index
    kind = [KINDS.get(str(name), 0) for name in given.get("type", [""] * len(rows))]
    rows = np.column_stack([rows, kind, _qualities(given)])[used]
    twice = coincide(rows, rows, Tolerance(TWICE * side.dpi / REFERENCE_DPI))
    same = np.arange(len(rows))
    if twice.sum() > len(rows):
        from scipy.sparse.csgraph import connected_components

        count, same = connected_components(twice)
        shares = (same == np.arange(count)[:, None]) / np.bincount(same)[:, None]
        rows, angles = shares @ rows, np.angle(shares @ np.exp(1j * rows[:, 2]))
        rows[:, 2] = angles
    outwards = (places_of(rows) - places_of(rows).mean()) * np.exp(1j * rows[:, 2])
    order = np.lexsort(np.round([outwards.imag, outwards.real, abs(outwards)], 6))
    index[used] = order.argsort()[same]
    return rows[order], index


def _qualities(minutiae: pd.DataFrame) -> Array:
    """A blank is the usual quality. So is a column of zeros, which means that none was rated."""
    given = minutiae["quality"] if "quality" in minutiae else pd.Series(0, minutiae.index)
    values = pd.to_numeric(given, errors="coerce").to_numpy(float, na_value=np.nan)
    return np.where(np.isfinite(values) & (values > 0).any(), values, USUAL_QUALITY)


def _in_their_own_frame(rows: Array) -> tuple[Array, complex]:
    """The innermost minutia at the origin, pointing right; and the turn that undoes it."""
    upright, places = np.exp(-1j * rows[0, 2]), places_of(rows)
    places, turns = (places - places[0]) / upright, np.exp(1j * (rows[:, 2] - rows[0, 2]))
    # Rounded, so that rounding errors cannot move the grid that is laid over them.
    return np.column_stack([places.real, places.imag, np.angle(turns)]).round(7), upright


def _clarity_and_trust(
    evidence: MinutiaeInFlow, fields: Fields | None, marked: bool, grid: Array
) -> tuple[Array, Array, int]:
    """The chance that a minutia is found, the trust in the orientation, and the print's cells."""
    scale, flow = evidence.dpi / REFERENCE_DPI, evidence.flow
    normals = np.exp(2j * np.pi * np.arange(HULL_SIDES) / HULL_SIDES)
    reach = (evidence.places[:, None] * normals).real.max(axis=0)
    beyond = ((grid[..., None] * normals).real - reach).max(axis=-1) / scale
    sought = np.interp(beyond, HULL_CLARITY, (1, 0))
    if fields is None:
        trust = 0.9 * np.interp(beyond, HULL_TRUST, (1, 0))
        return sought, trust, int((trust > 0).sum())
    box = bounding_box(fields.roi)
    within = _sample(depth(fields.roi[box]), grid - complex(box[1].start, box[0].start)) / scale
    trust = ramp(within, (0, RIM[1])) * np.maximum(flow.at(flow.trust, grid), 0.2)
    legible = ramp(_sample(fields.quality, grid), CLEAR_QUALITY) * ramp(within, RIM)
    return sought if marked else legible, trust, int((within > 0).sum())


def _nonmate_intensity(
    evidence: MinutiaeInFlow, grid: Array, doubled: Array, clear_areas: Array
) -> tuple[Array, Array]:
    """Another finger's minutiae per pixel: at each minutia and pointing its way, and on the grid
    and pointing either way along the ridges.

    This is `p_chance`'s model, scaled to the number of minutiae that this print shows. Since a
    handful says little of that, `PRIOR_COUNT` minutiae at the usual density are added.
    """
    settings, along = fitted().settings[evidence.source], np.exp(0.5j * np.angle(doubled)).ravel()
    places = np.r_[evidence.places, grid.ravel()]
    directions, n = np.r_[np.exp(-1j * evidence.minutiae[:, 2]), along], len(evidence.minutiae)
    ahead, back = (
        expected_matches(features, settings.chance) / (np.pi * SAME_MINUTIA.distance**2)
        for features in chance_features(
            evidence, settings.smoothing, places, directions, -directions
        )
    )
    on_grid = (ahead + back)[n:].reshape(grid.shape)
    scaling = (n + PRIOR_COUNT) / ((on_grid * clear_areas).sum() + PRIOR_COUNT)
    return scaling * ahead[:n], scaling * on_grid


def _centre_depth(clarity: Array, bend: Array) -> float:
    """In cells. Two impressions that both show their pattern's centre well are sure to overlap."""
    clear = np.pad(ndimage.binary_fill_holes(clarity > 0.3), 1)
    depths = ndimage.distance_transform_edt(clear)[1:-1, 1:-1]
    return float((depths * np.clip(bend / CENTRE_BEND, 0, 1) ** 2).max())


def _brittleness(gaps: Array, directions: Array) -> Array:
    opposite = (directions[:, None] * directions.conj()).real < 0
    nearest = np.where(opposite, gaps, 1.4 * gaps).min(axis=1)
    return (1 - np.tanh((nearest - BRITTLE_GAP) / 5)) / 2


def _sample(image: Array, places: Array, order: int = 1) -> Array:
    return ndimage.map_coordinates(image, [places.imag, places.real], float, order)
