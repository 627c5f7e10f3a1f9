"""A bank of directional Hilbert transforms of a Butterworth bandpass."""

import numpy as np
from scipy import fft

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.prints.grid import resample
from miseal.prints.rasters import unit

DIRECTIONS = 16
ANGULAR_ORDER = 20
BUTTERWORTH_ORDER = 3
BAND = (0.3, 1.0)
"""Radians per pixel."""
STEP = 4
PADDING = 8

NORMALS = np.arange(DIRECTIONS) * np.pi / DIRECTIONS
"""The direction in which each filter's wave runs, across the ridges."""


class DirectionalBank:
    """Splits images of one shape into complex waves, one a direction, and joins them again.

    Each filter passes a small patch of the spectrum. Moved to the origin, that patch gives the
    wave without its carrier, which needs only every fourth pixel.
    """

    def __init__(self, shape: tuple[int, ...], band: tuple[float, float] = BAND) -> None:
        self._shape = shape
        self._coarse = [fft.next_fast_len(length // STEP + PADDING) for length in shape]
        self._spare = [STEP * n - length for n, length in zip(self._coarse, shape, strict=True)]
        low, high = band
        centres = -np.sin(NORMALS) * (low + high) / 2, np.cos(NORMALS) * (low + high) / 2
        rows, columns = (
            np.rint(centre[:, None] * STEP * n / (2 * np.pi)) + np.rint(fft.fftfreq(n) * n)
            for centre, n in zip(centres, self._coarse, strict=True)
        )
        self._cycles = rows.astype(int), columns.astype(int)
        down, right = (
            (2 * np.pi / (STEP * n) * cycles).astype(np.float32)
            for cycles, n in zip(self._cycles, self._coarse, strict=True)
        )
        self._filters = _filters(down, right, unit(NORMALS), np.float32(low), np.float32(high))
        # The coarse grids are centred on the image, so that a mirror image gives mirrored results.
        first = [(STEP - 1 - spare % 2) / 2 for spare in self._spare]
        self._shift = unit(first[0] * down), unit(first[1] * right)
        self._shift_back = unit(-STEP / 4 * down), unit(-STEP / 4 * right)

    def split(self, image: Array) -> Array:
        """The waves, on a coarse grid that reaches a little beyond the image."""
        margins = [(spare // 2, spare - spare // 2) for spare in self._spare]
        padded = np.pad(image.astype(np.float32, copy=False), margins, mode="edge")
        # The image is real, and the filters pass only its lower frequencies.
        reach = np.abs(self._cycles[1]).max()
        half = fft.fft(fft.rfft(padded)[:, : reach + 1], axis=0)
        spectrum = np.hstack([half, np.roll(half[::-1, :0:-1], 1, axis=0).conj()])
        patches = _cut(spectrum, *self._places(spectrum.shape), self._filters, *self._shift)
        return fft.ifft2(patches, overwrite_x=True)

    def join(self, waves: Array) -> Array:
        """The sum of the waves after a second pass through their filters, at half the step."""
        spectrum = np.zeros([2 * n for n in self._coarse], np.complex64)
        places = self._places(spectrum.shape)
        _paste(spectrum, fft.fft2(waves), *places, self._filters, *self._shift_back)
        return 4 * fft.ifft2(spectrum, overwrite_x=True)

    def on_image(self, values: Array, step: int = 1) -> Array:
        """A smooth array of either coarse grid, on every `step`-th pixel of the image."""
        shape = tuple(-(-length // step) for length in self._shape)
        return resample(values, shape, step * len(values) / (STEP * self._coarse[0]))

    def _places(self, shape: tuple[int, ...]) -> tuple[Array, Array]:
        """The rows and the columns of each filter's patch in a spectrum of this shape."""
        rows, columns = self._cycles
        return (rows % shape[0]).astype(np.uint32), (columns % shape[1]).astype(np.uint32)


@compiled(fastmath=True, error_model="numpy")
def _filters(down: Array, right: Array, normals: Array, low: np.float32, high: np.float32) -> Array:
    """`[direction, row, column]`, from each direction's frequencies along the two axes."""
    filters = np.empty((*down.shape, right.shape[1]), np.float32)
    for k, row in np.ndindex(down.shape):
        y, normal = down[k, row], normals[k]
        for column in range(right.shape[1]):
            x = right[k, column]
            radius = np.sqrt(x * x + y * y) + np.float32(1e-3)
            detuning = min(((radius - low * high / radius) / (high - low)) ** 2, np.float32(1e4))
            cosine = max((x * normal.real - y * normal.imag) / radius, np.float32(0.5))
            damping = np.sqrt(np.float32(1) + detuning**BUTTERWORTH_ORDER)
            filters[k, row, column] = cosine**ANGULAR_ORDER / damping
    return filters


@compiled(fastmath=True)
def _cut(
    spectrum: Array, rows: Array, columns: Array, filters: Array, down: Array, right: Array
) -> Array:
    """Each filter's patch of the spectrum, shifted by the phases `down` and `right`."""
    patches = np.empty(filters.shape, np.complex64)
    for k, row in np.ndindex(rows.shape):
        for column in range(columns.shape[1]):
            gain = filters[k, row, column] * down[k, row] * right[k, column]
            patches[k, row, column] = spectrum[rows[k, row], columns[k, column]] * gain
    return patches


@compiled(fastmath=True)
def _paste(
    spectrum: Array,
    patches: Array,
    rows: Array,
    columns: Array,
    filters: Array,
    down: Array,
    right: Array,
) -> None:
    """The way back: the patches are added to the spectrum."""
    for k, row in np.ndindex(rows.shape):
        for column in range(columns.shape[1]):
            gain = filters[k, row, column] * down[k, row] * right[k, column]
            spectrum[rows[k, row], columns[k, column]] += patches[k, row, column] * gain
