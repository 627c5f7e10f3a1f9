"""From an analysed print to the nodes of its ridges' wave. Lengths are pixels at 500 dpi.

The wave is read from the enhanced, two-level image. So it holds where the ridges run, and nothing
of their grey levels, widths or pores, through which a sensor's dirt would enter.
"""

import numpy as np

from miseal.base.records import AnalysedPrint, Array, Mask
from miseal.matching.ratio.ridges.nodes import (
    MAX_NODES,
    MAX_SIDE,
    NO_RIDGES,
    STEP,
    RidgeNodes,
    pack,
)
from miseal.prints.extraction.enhancement import enhance
from miseal.prints.extraction.phase import Wave
from miseal.prints.frame import Frame
from miseal.prints.grid import Grid
from miseal.prints.rasters import TINY, blur, bounding_box, depth, ramp, sample

WAVE_STEP = 2
"""The wave is computed at every second pixel, and every third of those is a node."""
ROUNDING_SIGMA = 1.3
"""This takes off the two-level image's third harmonic, which would pass for detail."""
ALONG, ACROSS = 1.2, 0.33
"""The filter's standard deviations: pixels along the ridges, and ridge spacings across them."""
LOCAL_SIGMA, FLOW_SIGMA = 2.5, 9.0
"""The smoothing of a node's own wave vector, and of the flow from which its phase is predicted."""
PREDICTION_REACH = 2
"""A node's phase is predicted from those up to this many steps away."""
RIM = (1.0, 7.0)
"""Within the region's edge the filter sees half of the ridges, so quality rises over this range."""
MIN_QUALITY, MIN_SPIRAL_QUALITY = 0.1, 0.15
DETAIL_FLOOR = 0.06
"""The pixels alone give even ridges this much detail."""
PARALLEL, CLEAR_SPIRAL = 0.9, 0.3
"""Plain ridges have a mean doubled direction of this length, and no spiral of this quality."""
CROWD_SIGMA, CROWD_COST = 10.0, 0.25
"""A spiral beside others is often a flaw of this impression, and ranks as if of lower quality."""


def encode_ridges(analysed: AnalysedPrint | None) -> Array:
    """The packed nodes; none for a template, or for an image whose ridges could not be read."""
    if analysed is None or analysed.ridges is None or not analysed.ridges.any():
        return NO_RIDGES
    nodes = ridge_nodes(analysed, analysed.ridges)
    return NO_RIDGES if nodes is None else pack(nodes)


def ridge_nodes(analysed: AnalysedPrint, ridges: Mask) -> RidgeNodes | None:
    fields = analysed.fields
    known = fields.roi & np.isfinite(fields.orientation) & np.isfinite(fields.frequency)
    if not (known & (fields.quality > MIN_QUALITY)).any():
        return None
    frame = Frame(known.shape, bounding_box(known, margin=2), 1 / fields.scale)
    grid, region = Grid(frame.shape, WAVE_STEP), frame.to_working(known) > 0.5
    twice = 2 * np.nan_to_num(fields.orientation)
    doubled = grid.reduce(frame.to_working(known * np.cos(twice)))
    doubled = doubled + 1j * grid.reduce(frame.to_working(known * np.sin(twice)))
    share = grid.reduce(frame.to_working(known))
    frequency = grid.reduce(frame.to_working(known * np.nan_to_num(fields.frequency)))
    frequency = (frequency * fields.scale / share.clip(0.1)).clip(0.03, 0.25)
    texture = blur(frame.to_working(known * np.where(ridges, 1.0, -1.0)), ROUNDING_SIGMA)
    orientation = (np.angle(doubled) / 2).astype(np.float32)
    wave = enhance(texture, share > 0.5, orientation, frequency, ALONG, ACROSS, WAVE_STEP)
    quality = grid.reduce(frame.to_working(fields.quality) * ramp(depth(region), RIM))
    quality *= (quality > MIN_QUALITY) & (share > 0.5)

    stride = round(STEP / WAVE_STEP)
    at_nodes = np.s_[::stride, ::stride]
    local, smooth = (_wave_vector(wave, sigma)[at_nodes] for sigma in (LOCAL_SIGMA, FLOW_SIGMA))
    phase = wave.phase[at_nodes] / (2 * np.pi)
    kept, box = _within_limits(quality[at_nodes])
    origin = complex(*frame.points_to_page(np.array([grid.origin]))[0]) / fields.scale
    places, directions = _spirals(wave, quality)
    nodes = places / STEP
    inside = sample(kept, nodes.real, nodes.imag) > 0
    return RidgeNodes(
        origin + STEP * complex(box[1].start, box[0].start),
        local[box],
        phase[box],
        kept[box],
        _detail(phase, smooth, kept)[box],
        origin + places[inside],
        directions[inside],
        _is_plain(smooth, kept, sample(kept, nodes.real, nodes.imag)),
    )


def _wave_vector(wave: Wave, sigma: float) -> Array:
    """The phase's gradient as `x + iy` in ridges per pixel, smoothed whatever its sense."""
    gradient, weights = 1j * wave.flow.conj(), abs(wave.values)
    whole = weights > 0
    # A gradient at the region's edge is a difference from a phase that does not exist.
    weights = weights * (depth(whole) > 1)
    doubled = blur(weights * gradient**2 / (abs(gradient) + TINY), sigma / WAVE_STEP)
    normal = np.exp(0.5j * np.angle(doubled))
    across = blur(weights * abs((gradient * normal.conj()).real), sigma / WAVE_STEP)
    vector = normal * across / (blur(weights, sigma / WAVE_STEP) + TINY)
    return vector * np.copysign(1, (normal * (1j * wave.direction.conj()).conj()).real)


def _is_plain(flow: Array, quality: Array, spiral_qualities: Array) -> bool:
    doubled = np.average(np.exp(2j * np.angle(flow)), weights=quality + TINY)
    return bool(abs(doubled) > PARALLEL and not (spiral_qualities > CLEAR_SPIRAL).any())


def _within_limits(quality: Array) -> tuple[Array, tuple[slice, slice]]:
    """The quality of the nodes that are stored, and their box. A palm keeps only its middle."""
    rows, columns = np.indices(quality.shape)
    weights = quality + TINY
    down, right = (abs(axis - np.average(axis, weights=weights)) for axis in (rows, columns))
    kept = quality * (np.maximum(down, right) < MAX_SIDE / 2 - 1)
    between = np.maximum.accumulate(kept, 1) * np.maximum.accumulate(kept[:, ::-1], 1)[:, ::-1] > 0
    if between.sum() > MAX_NODES:
        distance = np.hypot(down, right)
        kept *= distance < np.sort(distance[between])[MAX_NODES]
    return kept, bounding_box(kept > 0) if kept.any() else np.s_[0:1, 0:1]


def _detail(phase: Array, flow: Array, quality: Array) -> Array:
    """sqrt(1 - mean cos 2 pi e), for the errors e with which its neighbours predict a node's phase.

    The prediction is the neighbour's phase less the flow's mean wave vector times their offset,
    which is exact for ridges that curve or fan out evenly.
    """
    reach, (height, width) = PREDICTION_REACH, phase.shape
    padded = [np.pad(plane, reach) for plane in (phase, flow, quality)]
    agreement, total = np.zeros(phase.shape), np.zeros(phase.shape)
    for down, right in np.ndindex(2 * reach + 1, 2 * reach + 1):
        offset = complex(right - reach, down - reach)
        if not 0 < abs(offset) < reach + 0.5:
            continue
        theirs, vector, weight = (p[down : down + height, right : right + width] for p in padded)
        sense = np.copysign(1, (vector * flow.conj()).real)
        advance = ((flow + sense * vector) * STEP * offset.conjugate()).real / 2
        agreement += weight * np.cos(2 * np.pi * (sense * theirs - advance - phase))
        total += weight
    return (np.sqrt(((total - agreement) / (total + TINY)).clip(0, 1)) - DETAIL_FLOOR).clip(0)


def _spirals(wave: Wave, quality: Array) -> tuple[Array, Array]:
    """Places from the first node, and directions, right up to the rim; the clearest first."""
    corners = np.stack([quality[:-1, :-1], quality[1:, :-1], quality[:-1, 1:], quality[1:, 1:]])
    charges = wave.charges() * (corners.min(axis=0) > MIN_SPIRAL_QUALITY)
    rows, columns = np.nonzero(charges)
    places = WAVE_STEP * (columns + 0.5 + 1j * (rows + 0.5))
    directions = wave.direction[rows, columns].conj() * charges[rows, columns]
    crowd = np.exp(-0.5 * (abs(places[:, None] - places) / CROWD_SIGMA) ** 2).sum(axis=1)
    order = np.argsort(CROWD_COST * crowd - quality[rows, columns], kind="stable")
    return places[order], directions[order]
