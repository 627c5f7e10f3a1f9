"""The patch of skin on which prints are made, and the part of it that touches the sensor.

A place on the skin is the complex number `x + iy`, in pixels from the patch's centre with y
**up**, so that its argument is an angle in the project's convention.
"""

from dataclasses import dataclass

import numpy as np
from scipy import ndimage

from miseal.base.records import Array

SKIN_SHAPE = (480, 360)
MEAN_PERIOD = 9.2
"""Pixels from ridge to ridge at 500 dpi."""


def places(shape: tuple[int, ...] = SKIN_SHAPE) -> Array:
    """The place of every pixel of an array."""
    rows, columns = np.indices(shape, sparse=True)
    return place_of(columns, rows, shape)


def place_of(x: Array, y: Array, shape: tuple[int, ...] = SKIN_SHAPE) -> Array:
    return x - (shape[1] - 1) / 2 + 1j * ((shape[0] - 1) / 2 - y)


def pixel_of(place: Array, shape: tuple[int, ...] = SKIN_SHAPE) -> tuple[Array, Array]:
    """`(x, y)`: the inverse of `place_of`."""
    return place.real + (shape[1] - 1) / 2, (shape[0] - 1) / 2 - place.imag


def sample(values: Array, place: Array) -> Array:
    """An array's values at any places, interpolated; 0 off the array."""
    x, y = pixel_of(place, values.shape)
    return ndimage.map_coordinates(values, [y, x], order=1)


def smooth_noise(rng: np.random.Generator, shape: tuple[int, ...], scale: float) -> Array:
    """Gaussian noise of unit variance, correlated over about `scale` pixels."""
    step = max(int(scale / 2), 1)
    coarse = rng.standard_normal([size // step + 2 for size in shape], dtype=np.float32)
    coarse = ndimage.gaussian_filter(coarse, scale / step)
    coarse *= 2 * np.sqrt(np.pi) * scale / step
    if step > 1:
        coarse = _stretched(_stretched(coarse.T, step).T, step)
    return coarse[: shape[0], : shape[1]]


def _stretched(values: Array, factor: int) -> Array:
    """`factor` times the rows, interpolated. Two of these take a tenth of `ndimage.zoom`'s time."""
    at = np.linspace(0, len(values) - 1, factor * len(values))
    above = np.minimum(at.astype(int), len(values) - 2)
    share = (at - above).astype(values.dtype)[:, None]
    return values[above] + share * np.diff(values, axis=0)[above]


@dataclass(frozen=True)
class Outline:
    """The contact area: an oval that is blunter than an ellipse and narrows towards the tip."""

    half_width: float
    half_height: float
    bluntness: float
    taper: float

    @classmethod
    def draw(cls, rng: np.random.Generator) -> "Outline":
        return cls(
            half_width=rng.uniform(124, 144),
            half_height=rng.uniform(180, 204),
            bluntness=rng.uniform(2.15, 2.6),
            taper=rng.uniform(-0.02, 0.12),
        )

    def depth(self, place: Array) -> Array:
        """Roughly how many pixels inside the outline a place lies; negative outside."""
        up = place.imag / self.half_height
        across = place.real / (self.half_width * (1 - self.taper * np.clip(up, -1, 1)))
        power = self.bluntness
        return (1 - (abs(across) ** power + abs(up) ** power) ** (1 / power)) * self.half_width
