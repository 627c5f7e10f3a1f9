"""A bank of directional Hilbert transforms of a Butterworth bandpass."""

import math

import numpy as np
from PIL import Image
from scipy import fft

from miseal.base.records import Array

DIRECTIONS = 16
ANGULAR_ORDER = 20
BUTTERWORTH_ORDER = 3
BAND = (0.3, 1.0)
"""Radians a pixel."""
STEP = 2
PADDING = 16

NORMALS = np.arange(DIRECTIONS) * np.pi / DIRECTIONS
"""The direction in which each filter's wave runs, across the ridges."""


class DirectionalBank:
    """Splits images of one shape into complex waves, one a direction, and joins them again.

    The band ends below half the highest frequency, so the waves need only every second pixel.
    """

    def __init__(self, shape: tuple[int, ...], band: tuple[float, float] = BAND) -> None:
        self._shape = shape
        self._coarse = [fft.next_fast_len(length // STEP + PADDING) for length in shape]
        cycles = [np.rint(fft.fftfreq(length) * length).astype(int) for length in self._coarse]
        self._kept = np.ix_(*cycles)
        down, right = (2 * np.pi * fft.fftfreq(n, STEP).astype(np.float32) for n in self._coarse)
        radius = np.hypot(down[:, None], right) + np.float32(1e-3)
        low, high = band
        detuning = np.clip((radius**2 - low * high) / (radius * (high - low)), -100, 100)
        bandpass = 1 / np.sqrt(1 + (detuning**2) ** BUTTERWORTH_ORDER)
        self._filters = np.empty((DIRECTIONS, *self._coarse), np.float32)
        for response, normal in zip(self._filters, NORMALS.astype(np.float32), strict=True):
            cosine = (right * np.cos(normal) - down[:, None] * np.sin(normal)) / radius
            response[:] = bandpass * (cosine > 0.5) * np.maximum(cosine, 0.5) ** ANGULAR_ORDER
        # The coarse grid is centred on the image, so that a mirror image gives mirrored results.
        self._origin = [
            (length - 1) / 2 - STEP * (coarse - 1) / 2
            for length, coarse in zip(shape, self._coarse, strict=True)
        ]
        self._shift = np.exp(
            1j * (self._origin[0] % 1 * down[:, None] + self._origin[1] % 1 * right)
        )

    def split(self, image: Array) -> Array:
        """The waves, on a coarse grid that reaches a little beyond the image."""
        before = [-math.floor(origin) for origin in self._origin]
        margins = [
            (first, STEP * coarse - length - first)
            for first, coarse, length in zip(before, self._coarse, self._shape, strict=True)
        ]
        spectrum = fft.fft2(np.pad(image, margins, mode="edge"))[self._kept] * self._shift
        return fft.ifft2(spectrum.astype(np.complex64) * self._filters)

    def join(self, waves: Array) -> Array:
        """The sum of the waves after a second pass through their filters."""
        return fft.ifft2((fft.fft2(waves) * self._filters).sum(axis=0))

    def on_image(self, values: Array) -> Array:
        """A smooth real array of the coarse grid, on the image's pixels."""
        height, width = self._shape
        top, left = (0.5 - (origin + 0.5) / STEP for origin in self._origin)
        box = left, top, left + width / STEP, top + height / STEP
        coarse = Image.fromarray(np.ascontiguousarray(values, dtype=np.float32))
        return np.array(coarse.resize((width, height), Image.Resampling.BILINEAR, box))
