"""A coarse grid over an image, on which smooth fields cost a fraction of the work."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array, Mask
from miseal.prints.rasters import TINY, blur, single


@dataclass(frozen=True)
class Grid:
    """Nodes `step` pixels apart. They are centred, so that a mirror image has mirrored nodes."""

    image_shape: tuple[int, ...]
    step: int = 2

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(-(-length // self.step) for length in self.image_shape)

    @property
    def origin(self) -> tuple[float, float]:
        """The first node's `x, y` on the image."""
        y, x = (np.subtract(self.image_shape, 1) - self.step * np.subtract(self.shape, 1)) / 2
        return float(x), float(y)

    def reduce(self, values: Array) -> Array:
        """The mean of an image around each node."""
        return resample(values, self.shape, self.step)

    def mask(self, mask: Mask) -> Mask:
        return self.reduce(mask) > 0.5

    def expand(self, values: Array) -> Array:
        """Values at the nodes, interpolated to every pixel."""
        return resample(values, self.image_shape, 1 / self.step)

    def enlarge(self, mask: Mask) -> Mask:
        """A mask of the nodes, on every pixel."""
        return self.expand(mask) > 0.5 if mask.any() else np.zeros(self.image_shape, bool)

    def blur(self, values: Array, sigma: float) -> Array:
        """Smoothing of values at the nodes, by `sigma` pixels of the image."""
        return blur(values, sigma / self.step)

    def mean(self, values: Array, weights: Array, sigma: float) -> Array:
        """The weighted mean of values at the nodes, over `sigma` pixels of the image."""
        return self.blur(values * weights, sigma) / (self.blur(weights, sigma) + TINY)


def resample(values: Array, shape: tuple[int, ...], stride: float) -> Array:
    """`values` at points `stride` of its pixels apart, laid about its centre."""
    values = single(values)
    if stride == 1 and values.shape == shape:
        return values
    rows, columns = (_taps(old, new, stride) for old, new in zip(values.shape, shape, strict=True))
    # Mixing columns is slower, so it is done where there are fewer rows.
    if stride > 1:
        return _mix_columns(_mix_rows(values, *rows), *columns)
    return _mix_rows(_mix_columns(values, *columns), *rows)


@lru_cache(maxsize=64)
def _taps(old: int, new: int, stride: float) -> tuple[Array, Array]:
    """Each new sample's sources and weights: a triangle to reduce, and a cubic to enlarge."""
    centres = (np.arange(new) - (new - 1) / 2) * stride + (old - 1) / 2
    reach = max(int(np.ceil(stride)), 2)
    sources = np.floor(centres)[:, None] + np.arange(1 - reach, reach + 1)
    far = np.abs(sources - centres[:, None])
    if stride > 1:
        weights = np.maximum(1 - far / stride, 0)
    else:
        weights = np.where(far < 1, (1.5 * far - 2.5) * far**2 + 1, (1 - far) * (far - 2) ** 2 / 2)
    weights /= weights.sum(axis=1, keepdims=True)
    return np.clip(sources, 0, old - 1).astype(np.uint32), weights.astype(np.float32)


def _mix_rows(values: Array, sources: Array, weights: Array) -> Array:
    return _mix_real_rows(values.view(np.float32), sources, weights).view(values.dtype)


@compiled(fastmath=True)
def _mix_real_rows(values: Array, sources: Array, weights: Array) -> Array:
    result = np.zeros((len(sources), values.shape[1]), np.float32)
    for row in range(len(sources)):
        target = result[row]
        for k in range(0, sources.shape[1], 2):
            one, other = values[sources[row, k]], values[sources[row, k + 1]]
            first, second = weights[row, k], weights[row, k + 1]
            for column in range(len(target)):
                target[column] += first * one[column] + second * other[column]
    return result


def _mix_columns(values: Array, sources: Array, weights: Array) -> Array:
    """Only rows vectorise, which repays two transposes."""
    return np.ascontiguousarray(_mix_rows(np.ascontiguousarray(values.T), sources, weights).T)
