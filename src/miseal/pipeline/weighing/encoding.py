"""From a side to its chart: where it is clear, and where its flow calls for minutiae.

The constants were chosen on the odd-numbered people of nist-minex-all; those of the null are near
the best Poisson fit to their minutiae. Lengths are pixels at 500 dpi unless noted.
"""

from typing import NamedTuple

import numpy as np
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Fields
from miseal.matching.pairing import Tolerance, coincide, places_of
from miseal.matching.ratio.batches import DENSITY, FRAME, MINUTIA, PrintBatch, batch_of_one, chart
from miseal.matching.ratio.comparison import LEAST_MINUTIAE
from miseal.pipeline.signed.labelling import HOLE, IMAGE, MOST_MINUTIAE, MinutiaeInFlow, evidence_of
from miseal.prints.rasters import bounding_box, depth, ramp
from miseal.reading.side import Side

TWICE = 2.0
"""Minutiae this close, and alike in direction, are one that was given twice."""
CELLS, STEPS = 900, (6.0, 20.0)
"""A map has about this many cells, with a step between these."""
HULL_SIDES, HULL_FADING, HULL_TRUST = 32, (10.0, -2.0), (25.0, 0.0)
"""Minutiae that somebody gave were sought within their hull. Beyond it, both fade to nothing."""
RIM, QUALITY_CLEAR, USUAL_QUALITY = (3.0, 18.0), (0.1, 0.5), 0.7
SURENESS, SURENESS_BY_QUALITY = 0.96, ([0.1, 0.3, 0.7], [0.6, 0.85, 1.02])
BRITTLE, BRITTLE_GAP = 0.35, 13.0
"""A minutia this close to an opposite one is often missing from the next impression."""
FLUX = {"fine": 0.5, "wide": 0.45, "crowding": 1.1, "bends": 0.4, "bends without ridges": 1.3}
RANDOM = {"constant": -1.6, "bend": 2.0, "quality": -1.0}
CLUSTERING, CLUSTER_WIDTH = 0.4, 10.0
KINDS = {"ending": 1, "bifurcation": -1}
DOUBTS = {"assumed": 1, "ridges": 2}
NOT_COUNTED = -1


class EncodedPrint(NamedTuple):
    batch: PrintBatch
    order: Array
    """For each row of the side's table, its minutia in the chart, or `NOT_COUNTED`."""


def encode_side(side: Side) -> EncodedPrint:
    """Turning, shifting or reordering a list of minutiae gives the same chart."""
    scale, analysed = side.dpi / REFERENCE_DPI, side.analysed
    table, index = _counted(side)
    if len(table) < LEAST_MINUTIAE:
        empty = np.zeros(0, MINUTIA), np.zeros((0, 4), np.int8), np.zeros(1, FRAME)
        return EncodedPrint(batch_of_one(*empty), np.full(len(index), NOT_COUNTED))
    rows, upright = table[:, :3], 1 + 0j
    if analysed is None:
        rows, upright = _in_their_own_frame(rows)
    fields = analysed.fields if analysed else None
    marked = analysed is None or (analysed.marked and not analysed.corrected)
    evidence = evidence_of(rows, fields, marked, side.dpi)
    flow, places, directions = evidence.flow, evidence.places, np.exp(-1j * rows[:, 2])
    fields = fields if evidence.source == IMAGE else None

    height, width = np.multiply(flow.window.shape, flow.step)
    step = np.clip(np.sqrt(height * width / CELLS), *np.multiply(STEPS, scale))
    grid = flow.origin + np.arange(0, width, step) + 1j * np.arange(0, height, step)[:, None]
    clarity, trust, extent = _cover(evidence, fields, marked, grid)
    box = bounding_box(trust + clarity > 0, margin=1)
    grid, clarity, trust = grid[box], clarity[box], trust[box]

    doubled = flow.at(flow.doubled, grid)
    along = np.exp(0.5j * np.angle(doubled))
    # A handful of minutiae says little of a print's density.
    density = (len(rows) + 10) / (clarity.sum() * (step / scale) ** 2 + 10 / DENSITY)
    own, ahead, back = _null(
        evidence, fields, density, (places, directions), (grid, along), (grid, -along)
    )
    gaps = abs(places[:, None] - places) / scale + np.diag(np.full(len(rows), np.inf))
    neighbours = np.exp(-0.5 * (gaps / CLUSTER_WIDTH) ** 2).sum(axis=1)
    own += CLUSTERING * neighbours / (4 * np.pi * CLUSTER_WIDTH**2)
    sureness = _sureness(gaps, directions, table[:, 4] if _is_extracted(side) else None)
    records = [places / scale, directions, table[:, 3], sureness, own]
    found = chart(
        np.rec.fromarrays(records, dtype=MINUTIA).view(np.ndarray),
        doubled * trust,
        clarity,
        clarity * (ahead + back),
        origin=grid[0, 0] / scale,
        step=step / scale,
        extent=extent * (step / scale) ** 2,
        upright=upright,
        spacing=flow.spacing / scale if fields else np.nan,
        doubt=DOUBTS.get(analysed.dpi_source, 0) if analysed else 0,
        image_size=analysed.pixels.size if analysed else 0,
    )
    return EncodedPrint(found, index)


def _counted(side: Side) -> tuple[Array, Array]:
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
        used &= _sampled(analysed.fields.roi, places_of(np.nan_to_num(rows)), order=0) > 0
    index = np.full(len(rows), NOT_COUNTED)
    if not used.any():
        return np.zeros((0, 5)), index
    kind = [KINDS.get(str(name), 0) for name in given.get("type", [""] * len(rows))]
    quality = given["quality"] if _is_extracted(side) else np.zeros(len(rows))
    rows = np.column_stack([rows, kind, quality])[used]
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


def _is_extracted(side: Side) -> bool:
    """Only then is `quality` on a scale that we know."""
    return side.analysed is not None and not side.analysed.marked


def _in_their_own_frame(rows: Array) -> tuple[Array, complex]:
    """The innermost minutia at the origin, pointing right; and the turn that undoes it."""
    upright, places = np.exp(-1j * rows[0, 2]), places_of(rows)
    places, turns = (places - places[0]) / upright, np.exp(1j * (rows[:, 2] - rows[0, 2]))
    # Rounded, so that rounding errors cannot move the grid that is laid over them.
    return np.column_stack([places.real, places.imag, np.angle(turns)]).round(7), upright


def _cover(
    evidence: MinutiaeInFlow, fields: Fields | None, marked: bool, grid: Array
) -> tuple[Array, Array, int]:
    """The chance that a minutia is found, the trust in the orientation, and the print's cells."""
    scale, flow = evidence.dpi / REFERENCE_DPI, evidence.flow
    normals = np.exp(2j * np.pi * np.arange(HULL_SIDES) / HULL_SIDES)
    reach = (evidence.places[:, None] * normals).real.max(axis=0)
    beyond = ((grid[..., None] * normals).real - reach).max(axis=-1) / scale
    sought = np.interp(beyond, HULL_FADING[::-1], (1, 0))
    if fields is None:
        trust = 0.9 * np.interp(beyond, HULL_TRUST[::-1], (1, 0))
        return sought, trust, int((trust > 0).sum())
    box = bounding_box(fields.roi)
    within = _sampled(depth(fields.roi[box]), grid - complex(box[1].start, box[0].start)) / scale
    trust = ramp(within, (0, RIM[1])) * np.maximum(flow.at(flow.trust, grid), 0.2)
    found = ramp(_sampled(fields.quality, grid), QUALITY_CLEAR) * ramp(within, RIM)
    return sought if marked else found, trust, int((within > 0).sum())


def _null(
    evidence: MinutiaeInFlow, fields: Fields | None, density: float, *sites: tuple[Array, Array]
) -> list[Array]:
    """For each array of places and directions: a stranger's minutiae a pixel, pointing that way.

    It is the signed model's intensity, `random + max(flux, 0)`, with its corner rounded.
    """
    flow, scale, hole = evidence.flow, evidence.dpi / REFERENCE_DPI, HOLE if fields else 0.0
    flux = FLUX["fine"] * flow.fanning(2.25, hole) + FLUX["wide"] * flow.fanning(9, hole)
    flux += FLUX["bends" if fields else "bends without ridges"] * flow.towards_bends(4)
    if fields:
        flux += FLUX["crowding"] * flow.crowding(9, hole)
    nulls = []
    for places, directions in sites:
        forced = (flow.at(flux, places) * directions.conj()).real * (scale / flow.spacing) ** 2
        odds = RANDOM["constant"] + RANDOM["bend"] * np.sqrt(flow.at(flow.bend, places).clip(0))
        if fields:
            odds += RANDOM["quality"] * (_sampled(fields.quality, places) - USUAL_QUALITY)
        nulls.append((np.hypot(forced, 2 * density * np.exp(odds)) + forced) / 2)
    return nulls


def _sureness(gaps: Array, directions: Array, quality: Array | None) -> Array:
    opposite = (directions[:, None] * directions.conj()).real < 0
    nearest = np.where(opposite, gaps, 1.4 * gaps).min(axis=1)
    sureness = SURENESS * (1 - BRITTLE * (1 - np.tanh((nearest - BRITTLE_GAP) / 5)) / 2)
    return sureness if quality is None else sureness * np.interp(quality, *SURENESS_BY_QUALITY)


def _sampled(image: Array, places: Array, order: int = 1) -> Array:
    return ndimage.map_coordinates(image, [places.imag, places.real], float, order)
