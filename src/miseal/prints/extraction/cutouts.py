"""A piece of a print that was cut out and set on black, whose edge outshines its ridges."""

import numpy as np

from miseal.base.records import Array
from miseal.prints.extraction.backdrop import MIN_STEP
from miseal.prints.rasters import convex_hull, grow, percentiles

LARGEST_PAGE = 500_000
LARGEST_PIECE = 60_000
"""In pixels. A whole print loses little to its edge, and a photograph is known by it."""
SOLID = 0.98
"""The least share of its hull that a piece fills. Black ridges or valleys leave far less."""
LEVELS = (10, 70, 90)


def off_black(pixels: Array) -> Array:
    """Such a page with the piece's own light grey in place of the black, and any other as it is."""
    if pixels.size > LARGEST_PAGE:
        return pixels
    piece = pixels > (black := pixels.min())
    if not 0 < piece.sum() <= LARGEST_PIECE:
        return pixels
    hull = convex_hull(piece)
    rim = piece & grow(~hull, 1.5)
    if not rim.any() or piece.sum() < SOLID * hull.sum():
        return pixels
    dark, paper, light = percentiles(pixels[piece], LEVELS)
    # Without a step, the black is the paper of bright ridges.
    is_cut_out = percentiles(pixels[rim], LEVELS[0]) - black > MIN_STEP * (light - dark) > 0
    return np.where(hull, pixels, paper) if is_cut_out else pixels
