"""Whether two aligned images are parts of one and the same impression.

Two touches of a finger share its ridges, but differ in how the ink or the contact varies along
them. This is the one use of grey levels, and it only ever gives a warning.
"""

import numpy as np
from scipy import ndimage
from scipy.optimize import minimize

from miseal.base.records import AnalysedPrint, Array
from miseal.matching.ratio.ridges.model import FEATURES, SPARE_NODES
from miseal.pipeline.weighing.ridge_answer import AlignedNodes
from miseal.prints.rasters import shrink

SMOOTHING, REACH = 1.0, 2.0
"""Pixels at 500 dpi: the blur, and half the distance along a ridge over which grey is compared."""
RIM = 9.0
"""So near to a piece's edge, the ground around it would be compared too."""
MIN_NODES, MAX_NODES, IN_STEP = 25, 400, 0.9
SAME_CORRELATION = 0.96
"""Parts of one impression give 0.99 or more, and two touches of a clean sensor up to about 0.9."""
LEAST_SCORE = 2.0
"""Parts of one impression that overlap enough to be recognised score higher than this."""
MAX_INCOHERENCE, MAX_WARP = 0.085, 0.3
"""Two touches hardly ever agree so closely, with so little warp."""
MAX_SHIFT, MAX_TURN = 3.0, np.radians(2)
"""Pixels at 500 dpi, and radians. Two touches hardly ever land on a sensor so alike."""


def is_one_impression(
    probe: AnalysedPrint, reference: AnalysedPrint, nodes: AlignedNodes, mirrored: bool
) -> bool:
    return grey_correlation(probe, reference, nodes, mirrored) > SAME_CORRELATION


def grey_correlation(
    probe: AnalysedPrint, reference: AnalysedPrint, nodes: AlignedNodes, mirrored: bool
) -> float:
    """Of the changes of grey along the ridges, under the best move that stretches nothing."""
    is_usable = nodes.coherence > IN_STEP
    for one, own in ((probe, nodes.on_probe), (reference, nodes.on_reference)):
        is_usable &= _sample(shrink(one.fields.roi, RIM * one.fields.scale), own, order=0)
    chosen = np.flatnonzero(is_usable)
    if len(chosen) < MIN_NODES:
        return 0.0
    chosen = chosen[:: 1 + len(chosen) // MAX_NODES]
    starts, ends = nodes.on_probe[chosen], nodes.on_reference[chosen]
    centre, radius = starts.mean(), starts.std()

    def flat(places: Array) -> Array:
        return ((places - centre).conj() if mirrored else places - centre) / radius

    move = np.polyfit(flat(starts), ends, 1)
    angles = np.nan_to_num(_sample(probe.fields.orientation, starts, order=0))
    along = REACH * probe.fields.scale * np.exp(-1j * angles)
    places = starts + along * np.array([[-1], [1]]) + 1j * along * np.array([[[-0.5]], [[0.5]]])
    ours, theirs = (
        ndimage.gaussian_filter(one.pixels.astype(np.float32), SMOOTHING * one.fields.scale)
        for one in (probe, reference)
    )

    def changes(image: Array, places: Array) -> Array:
        values = np.diff(_sample(image, places), axis=1).ravel()
        return (values - values.mean()) / (np.linalg.norm(values - values.mean()) + 1e-9)

    own = changes(ours, places)

    def misfit(nudge: Array) -> float:
        moved = np.polyval(move + nudge.view(complex), flat(places))
        return -abs(float(own @ changes(theirs, moved)))

    simplex = np.vstack([np.zeros(4), 0.7 * reference.fields.scale * np.eye(4)])
    options = {"initial_simplex": simplex, "xatol": 0.02, "fatol": 0.001}
    return float(-minimize(misfit, np.zeros(4), method="Nelder-Mead", options=options).fun)


def is_suspiciously_close(ridges: Array) -> Array:
    """For records of `RIDGE_RECORD`: the weaker test, for a gallery, which holds no grey levels."""
    features = dict(zip(FEATURES, ridges["features"].T, strict=True))
    limit = MAX_INCOHERENCE * ridges["weight"] / np.sqrt(SPARE_NODES + ridges["weight"])
    return (features["incoherence"] < limit) & (features["warp"] < MAX_WARP)


def is_in_place(ridges: Array) -> Array:
    """For records of `RIDGE_RECORD`: whether the ridges agree without being moved."""
    move = ridges["move"]
    is_unturned = ~move["mirrored"] & (abs(np.angle(move["spin"])) < MAX_TURN)
    return is_unturned & (abs(move["end"] - move["start"]) < MAX_SHIFT)


def _sample(image: Array, places: Array, order: int = 1) -> Array:
    return ndimage.map_coordinates(image, [places.imag, places.real], order=order, mode="nearest")
