"""The result of enhancement, from which both the fields and the minutiae follow."""

from dataclasses import dataclass
from functools import cached_property

from miseal.base.records import Array, Mask
from miseal.prints.extraction import tuning
from miseal.prints.extraction.phase import Wave
from miseal.prints.extraction.quality import analysis_window, legibility, readable_area
from miseal.prints.extraction.refinement import Ridges, measure_ridges
from miseal.prints.fields.singularities import find_singularities
from miseal.prints.frame import Frame
from miseal.prints.rasters import convex_hull, grow


@dataclass(frozen=True, eq=False)
class EnhancedPrint:
    """A print's ridges as a wave, and the ground that they lie on.

    Arrays are of the working image, which `frame` relates to the scan, unless noted. The
    properties follow from the attributes alone, so only those need to be stored.
    """

    frame: Frame
    dpi: float
    """Of the scan."""
    wave: Wave
    fit: Array
    """The local correlation of the image with the wave, on the wave's grid."""
    grey: Array
    """The image in 8 bits with dark ridges, at `grey_zoom` times the working scale."""
    grey_zoom: float
    outline: Mask
    backdrop: Mask
    obscured: Mask
    """Under foreign ink, crossed by another print, or cut off."""
    cut_off: Mask
    """Beyond the sensor's edge, or not this print's."""
    given_roi: Mask | None
    """The user's region, in the scan's pixels."""
    has_crossing: bool
    is_photograph: bool
    is_grainy: bool
    """Whether the image had to be smoothed to show its ridges."""

    @cached_property
    def traced(self) -> Mask:
        """Where ridges were sought."""
        return self.outline & ~self.backdrop

    @cached_property
    def ridges(self) -> Ridges:
        return measure_ridges(self.wave, self.fit, self.traced)

    @cached_property
    def quality(self) -> Array:
        return legibility(self.ridges, self.traced, self.obscured)

    @cached_property
    def readable(self) -> Mask:
        return readable_area(self.quality, self.outline, self.backdrop)

    @cached_property
    def singularities(self) -> Array:
        return find_singularities(self.ridges.orientation, self.readable)

    @cached_property
    def window(self) -> Mask:
        return analysis_window(self.readable, self.singularities)

    @cached_property
    def region(self) -> Mask:
        """The print's region of interest."""
        if self.is_photograph and self.given_roi is None:
            # Behind a photographed finger there are other things with edges.
            return self.traced & grow(convex_hull(self.readable), tuning.OUTLINE_MARGIN)
        return self.traced

    @cached_property
    def roi(self) -> Mask:
        """The region in the scan's pixels."""
        return self.frame.mask_to_page(self.region) if self.given_roi is None else self.given_roi

    def binary_image(self) -> Mask:
        """The enhanced image in the scan's pixels: true on a ridge."""
        return self.roi & (self.frame.to_page(self.ridges.enhanced) > 0)
