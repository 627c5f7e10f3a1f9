"""The scale of a probe against each of many references, judged by the spacing of their ridges."""

from typing import NamedTuple

import numpy as np

from miseal.base.records import Array, Mask
from miseal.reading.resolution import SOURCES

SCALE_STEP, CONTRADICTION = 0.04, 0.16
"""Logs of ratios of ridge spacings. Whole impressions of one finger differ by about the first, and
hardly ever by the second."""
WHOLE_PRINT, PIECE_ALLOWANCE = 40_000, 0.14
"""The spacing varies over a finger. So the limit rises by up to the allowance as the smaller print
shrinks from this many pixels at 500 dpi to none."""


class PairScales(NamedTuple):
    """For each reference."""

    by_ridges: Array
    """The enlargement of the probe that makes the two spacings agree."""
    is_guess: Mask
    """A resolution was itself read off the ridges, so only that enlargement makes sense."""
    is_contradicted: Mask
    """The ridges contradict a stated or assumed resolution, so both scales must be tried."""


def pair_scales(probe: np.void, references: Array) -> PairScales:
    """From records with a print's `spacing`, `extent` and `image_size`, all at 500 dpi, and its
    `dpi_source` as a place in `SOURCES`.

    Two resolutions that the user set always hold. So do those of two images of one size, which
    come from one sensor.
    """
    misfit = np.nan_to_num(np.log(np.maximum(references["spacing"], 1) / max(probe["spacing"], 1)))
    source = np.maximum(references["dpi_source"], probe["dpi_source"])
    is_guess = source == SOURCES.index("ridges")
    smallness = (
        1 - np.minimum(references["extent"], min(probe["extent"], WHOLE_PRINT)) / WHOLE_PRINT
    )
    is_contradicted = abs(misfit) > CONTRADICTION + PIECE_ALLOWANCE * smallness
    is_contradicted &= (source != SOURCES.index("set")) & ~is_guess
    is_contradicted &= references["image_size"] != probe["image_size"]
    by_ridges = np.exp(SCALE_STEP * np.round(misfit.astype(float) / SCALE_STEP))
    return PairScales(by_ridges, is_guess, is_contradicted)
