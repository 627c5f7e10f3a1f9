"""Knowing an image again after it was cropped, turned, mirrored or saved anew.

Along its ridges an impression is lighter here and darker there, as no other is. A speck is the
signs of that grain around one dark spot. It holds no place, direction, ridge or minutia, so no
print can be drawn from specks, and they do not depend on the extractor's minutiae.
"""

import numpy as np
from scipy import ndimage

from miseal.base.records import AnalysedPrint, Array
from miseal.prints.rasters import TINY, bounding_box

BITS, KEPT = 128, 16
"""The signs in a speck, and the specks kept of a print."""
SPOT, GRAIN, RIDGE, RADIUS = 4.5, 1.3, 5.0, 22.0
"""Widths of the smoothing for spots, grain and ridge direction, and a speck's own, at 500 dpi."""
_SEEDS = (np.arange(BITS // 4) + 0.5) / (BITS // 4)
_QUARTER = RADIUS * np.sqrt(_SEEDS) * 1j ** (_SEEDS * BITS / 4 * 0.618034 % 1)
_SAMPLES = np.concatenate([_QUARTER, _QUARTER.conj(), -_QUARTER, -_QUARTER.conj()])
"""They fill a disc evenly, and half a turn or a mirror only changes the order of its quarters."""
_VIEWS = {(0, 1, 2, 3): 1, (1, 0, 3, 2): 1, (2, 3, 0, 1): -1, (3, 2, 1, 0): -1}
"""Those orders, and the sign that each gives to a slope."""


def specks_of(analysed: AnalysedPrint) -> Array:
    """`[speck, byte]`: those of the darker spots, spread evenly over the print."""
    image = _Image(analysed)
    spots = image.spots(RADIUS)
    spots = spots[: max(len(spots) // 2, KEPT)]
    if not len(spots):
        return np.empty((0, BITS // 8), np.uint8)
    chosen = [spots[0]]
    while len(chosen) < min(KEPT, len(spots)):
        chosen.append(spots[abs(spots[:, None] - chosen).min(axis=1).argmax()])
    return np.packbits(image.grain(np.array(chosen)) > 0, axis=1)


def likeness(analysed: AnalysedPrint, specks: Array) -> Array:
    """For each speck, its best correlation with the grain around any spot of the print."""
    image = _Image(analysed)
    grain = image.grain(image.spots(0))
    grain = np.tanh(grain / (np.median(abs(grain), axis=1, keepdims=True) + TINY))
    grain /= np.linalg.norm(grain, axis=1, keepdims=True) * BITS**0.5 + TINY
    quarters = grain.astype(np.float32).reshape(-1, 4, BITS // 4)
    views = np.concatenate([sign * quarters[:, order] for order, sign in _VIEWS.items()])
    signs = np.unpackbits(specks, axis=1).astype(np.float32) * 2 - 1
    return (views.reshape(-1, BITS) @ signs.T).max(axis=0, initial=0)


class _Image:
    """A print at 500 dpi. Places and vectors are complex numbers `x + iy`."""

    def __init__(self, analysed: AnalysedPrint) -> None:
        fields = analysed.fields
        box = bounding_box(fields.roi, margin=round(RADIUS * fields.scale))
        self.pixels, self.roi = analysed.pixels[box].astype(np.float32), fields.roi[box]
        if fields.scale != 1:
            smooth = ndimage.gaussian_filter(self.pixels, max(fields.scale - 1, 0) / 2)
            self.pixels = ndimage.zoom(smooth, 1 / fields.scale, order=3)
            self.roi = ndimage.zoom(self.roi, 1 / fields.scale, order=0)
        right, down = (ndimage.gaussian_filter(self.pixels, GRAIN, o) for o in ((0, 1), (1, 0)))
        self.slope = right + 1j * down
        self.doubled = -ndimage.gaussian_filter(self.slope**2, RIDGE)

    def spots(self, margin: float) -> Array:
        """Those farther than the margin from the region's edge, the darkest first."""
        near = ndimage.gaussian_filter(self.pixels, SPOT)
        dark = ndimage.gaussian_filter(near, SPOT) - near
        inside = ndimage.minimum_filter(self.roi, 2 * int(margin) + 3, mode="constant")
        y, x = np.nonzero(inside & (dark > 0) & (dark == ndimage.maximum_filter(dark, 5)))

        def summit(before: Array, after: Array) -> Array:
            return (after - before) / (2 * (2 * dark[y, x] - before - after) + TINY)

        right, down = summit(dark[y, x - 1], dark[y, x + 1]), summit(dark[y - 1, x], dark[y + 1, x])
        return (x + right + 1j * (y + down))[np.argsort(-dark[y, x], kind="stable")]

    def grain(self, spots: Array) -> Array:
        """`[spot, sample]`: the slope along the ridges, sampled in their own frame."""
        around = _at(self.doubled, spots[:, None] + _SAMPLES[abs(_SAMPLES) < RADIUS / 2])
        heading = np.exp(0.5j * np.angle(around.sum(axis=1, keepdims=True)))
        places = spots[:, None] + heading * _SAMPLES
        along = heading * np.exp(0.5j * np.angle(_at(self.doubled, places) / heading**2))
        return (_at(self.slope, places) * along.conj()).real


def _at(values: Array, places: Array) -> Array:
    return ndimage.map_coordinates(values, [places.imag, places.real], order=1)
