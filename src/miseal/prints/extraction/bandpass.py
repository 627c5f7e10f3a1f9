"""A bank of directional Hilbert transforms of a Butterworth bandpass."""

import numpy as np
from scipy import fft

from miseal.base.records import Array
from miseal.prints.grid import resample
from miseal.prints.rasters import unit

DIRECTIONS = 16
ANGULAR_ORDER = 20
BUTTERWORTH_ORDER = 3
BAND = (0.3, 1.0)
"""Radians a pixel."""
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
        self._cycles = rows.astype(int)[:, :, None], columns.astype(int)[:, None, :]
        down, right = (
            (2 * np.pi / (STEP * n) * cycles).astype(np.float32)
            for cycles, n in zip(self._cycles, self._coarse, strict=True)
        )
        radius = np.sqrt(down * down + right * right) + np.float32(1e-3)
        detuning = np.minimum(((radius - low * high / radius) / (high - low)) ** 2, 1e4)
        normal = unit(NORMALS)[:, None, None]
        cosine = np.maximum((right * normal.real - down * normal.imag) / radius, 0.5)
        self._filters = _power(cosine, ANGULAR_ORDER)
        self._filters /= np.sqrt(1 + _power(detuning, BUTTERWORTH_ORDER))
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
        patches = spectrum.take(self._places(spectrum.shape))
        patches *= self._filters
        patches *= self._shift[0]
        patches *= self._shift[1]
        return fft.ifft2(patches, overwrite_x=True)

    def join(self, waves: Array) -> Array:
        """The sum of the waves after a second pass through their filters, at half the step."""
        patches = fft.fft2(waves)
        patches *= self._filters
        patches *= self._shift_back[0]
        patches *= self._shift_back[1]
        shape = tuple(2 * n for n in self._coarse)
        spectrum = np.zeros(shape[0] * shape[1], np.complex64)
        for places, patch in zip(self._places(shape), patches, strict=True):
            spectrum[places] += patch
        return 4 * fft.ifft2(spectrum.reshape(shape))

    def on_image(self, values: Array, step: int = 1) -> Array:
        """A smooth array of either coarse grid, on every `step`-th pixel of the image."""
        shape = tuple(-(-length // step) for length in self._shape)
        return resample(values, shape, step * len(values) / (STEP * self._coarse[0]))

    def _places(self, shape: tuple[int, ...]) -> Array:
        """Where each filter's patch lies in a flattened spectrum of this shape."""
        rows, columns = self._cycles
        return rows % shape[0] * shape[1] + columns % shape[1]


def _power(values: Array, exponent: int) -> Array:
    """By repeated squaring, which is far faster than numpy's power."""
    if exponent == 1:
        return values
    result = _power(values * values, exponent // 2)
    return result * values if exponent % 2 else result
