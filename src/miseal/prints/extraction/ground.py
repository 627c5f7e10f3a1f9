"""The ground on which ridges are traced: the print's region, less all that is not the finger's."""

from typing import NamedTuple

from miseal.base.records import Array, Mask
from miseal.prints.checks import require_area
from miseal.prints.extraction.backdrop import Backdrop, find_backdrop
from miseal.prints.extraction.cutouts import off_black
from miseal.prints.extraction.cuts import beyond_cuts
from miseal.prints.extraction.foreign_ink import find_foreign_ink
from miseal.prints.extraction.segmentation import outline, textured_area
from miseal.prints.extraction.tone import on_paper, remove_shading, ridges_bright, thicken_lines
from miseal.prints.frame import Frame
from miseal.prints.rasters import fill_holes


class Ground(NamedTuple):
    """Arrays of the working image."""

    image: Array
    """With bright ridges."""
    outline: Mask
    backdrop: Backdrop
    obscured: Mask
    """Foreign ink, and what is cut off."""
    cut_off: Mask


def find_ground(
    pixels: Array, frame: Frame, spacing: float, roi: Mask | None, polarity: str, binarised: bool
) -> Ground:
    """The ground of the print in a frame; a given `roi` is its outline."""
    scanned, own = frame.to_working(off_black(pixels)), frame.own
    image = frame.painted_over(scanned)
    textured = textured_area(image) & own if roi is None else frame.to_working(roi) > 0.5
    image = thicken_lines(image, require_area(textured), binarised)
    backdrop = find_backdrop(image, textured)
    if roi is None and backdrop.steps.any():
        # A step outshines faint ridges, which then seem to have no texture.
        textured = fill_holes(textured) & own
    inside = require_area(textured & ~backdrop.area)
    image = ridges_bright(image, textured, polarity, backdrop.steps)
    if backdrop.is_photograph:
        image = remove_shading(image, inside)
    # Where foreign patterns are painted over, a cut is no longer straight.
    cut_off = beyond_cuts(scanned)
    obscured = find_foreign_ink(on_paper(image, inside, backdrop.area), textured, spacing) | cut_off
    hull = outline(textured, obscured) & own if roi is None else textured
    return Ground(image, hull, backdrop, obscured, cut_off)
