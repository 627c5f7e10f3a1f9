"""A bank of directional Hilbert transforms of a Butterworth bandpass."""

import numpy as np
from scipy import fft

from miseal.prints.rasters import TINY
from miseal.records import Array

DIRECTIONS = 16
ANGULAR_ORDER = 20
BUTTERWORTH_ORDER = 3
BAND = (0.3, 1.0)
"""Radians a pixel."""
PADDING = 16

NORMALS = np.arange(DIRECTIONS) * np.pi / DIRECTIONS
"""The direction in which each filter's wave runs, across the ridges."""


class DirectionalBank:
    """Splits images of one shape into complex waves, one a direction, and joins them again."""

    def __init__(self, shape: tuple[int, ...], band: tuple[float, float] = BAND) -> None:
        padded = [fft.next_fast_len(length + 2 * PADDING) for length in shape]
        self._margins = [
            ((full - length) // 2, (full - length + 1) // 2)
            for full, length in zip(padded, shape, strict=True)
        ]
        self.inside = (..., *(slice(before, -after) for before, after in self._margins))
        """Indexes the image within the padded waves."""
        down, right = (2 * np.pi * fft.fftfreq(length).astype(np.float32) for length in padded)
        radius = np.hypot(down[:, None], right) + np.float32(1e-3)
        low, high = band
        detuning = np.clip((radius**2 - low * high) / (radius * (high - low)), -100, 100)
        bandpass = 1 / np.sqrt(1 + (detuning**2) ** BUTTERWORTH_ORDER + TINY)
        self._filters = np.empty((DIRECTIONS, *padded), np.float32)
        for response, normal in zip(self._filters, NORMALS.astype(np.float32), strict=True):
            cosine = (right * np.cos(normal) - down[:, None] * np.sin(normal)) / radius
            response[:] = bandpass * (cosine > 0.5) * np.maximum(cosine, 0.5) ** ANGULAR_ORDER

    def split(self, image: Array) -> Array:
        return fft.ifft2(fft.fft2(np.pad(image, self._margins, mode="edge")) * self._filters)

    def join(self, waves: Array) -> Array:
        return fft.ifft2((fft.fft2(waves) * self._filters).sum(axis=0))[self.inside]
