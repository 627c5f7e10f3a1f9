"""A piece of a print that was cut out and set on black, whose edge outshines its ridges."""

import numpy as np

from miseal.base.records import Array
from miseal.prints.extraction import tuning
from miseal.prints.rasters import convex_hull, grow, percentiles


def off_black(pixels: Array) -> Array:
    """Such a page with the piece's own light grey in place of the black, and any other as it is."""
    if pixels.size > tuning.MAX_CUTOUT_PAGE:
        return pixels
    piece = pixels > (black := pixels.min())
    if not 0 < piece.sum() <= tuning.MAX_CUTOUT:
        return pixels
    hull = convex_hull(piece)
    rim = piece & grow(~hull, 1.5)
    if not rim.any() or piece.sum() < tuning.MIN_CUTOUT_SOLIDITY * hull.sum():
        return pixels
    dark, paper, light = percentiles(pixels[piece], tuning.CUTOUT_PERCENTILES)
    # Without a step, the black is the paper of bright ridges.
    is_cut_out = (
        percentiles(pixels[rim], tuning.CUTOUT_PERCENTILES[0]) - black
        > tuning.MIN_STEP * (light - dark)
        > 0
    )
    return np.where(hull, pixels, paper) if is_cut_out else pixels
