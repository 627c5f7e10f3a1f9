"""Where a minutia's number goes in a still picture, so that it hides no minutia or other number."""

from collections.abc import Sequence

import numpy as np

from miseal.base.records import Array

_TURNS = np.exp(2j * np.pi * np.array([0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5]) / 12)
"""From straight behind the minutia, in the order of preference."""
DIGIT_WIDTH = 0.62
"""As a share of the font's size."""


def label_places(
    minutiae: Array, labels: Sequence[str], font_size: float, head: float, tail: float
) -> Array:
    """The centre, as x + iy, of the label of each row `(x, y, angle)`.

    `head` is a symbol's radius and `tail` its length, in the same unit as `font_size`.
    """
    places = minutiae[:, 0] + 1j * minutiae[:, 1]
    ahead = np.exp(-1j * np.nan_to_num(minutiae[:, 2]))
    # Boxes are a centre and a size, both as complex numbers.
    centres = np.concatenate([places, places + 0.75 * tail * ahead])
    sizes = np.repeat([2.4 * head, 0.5 * tail], len(places)) * (1 + 1j)
    for place, way, label in zip(places, ahead, labels, strict=True):
        size = font_size * complex(DIGIT_WIDTH * len(label) + 0.2, 1)
        ways, reach = -way * _TURNS, size / 2 + 1.3 * head * (1 + 1j)
        options = place + ways.real * reach.real + 1j * ways.imag * reach.imag
        gaps, room = options[:, None] - centres, (size + sizes) / 2
        overlaps = (room.real - abs(gaps.real)).clip(0) * (room.imag - abs(gaps.imag)).clip(0)
        centres = np.append(centres, options[overlaps.sum(axis=1).argmin()])
        sizes = np.append(sizes, size)
    return centres[2 * len(places) :]
