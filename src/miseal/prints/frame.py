"""The working image: the part of the page that holds the print, at the scale the stages expect."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from PIL import Image

from miseal.base.records import Array, Mask
from miseal.prints.rasters import Box, local_mean, single

BLANKING_SIGMA = 12.0


def resize(values: Array, shape: tuple[int, int]) -> Array:
    """Bicubic resampling, which averages when it reduces."""
    values = single(values)
    if values.shape == shape:
        return values
    return np.array(Image.fromarray(values).resize(shape[::-1], Image.Resampling.BICUBIC))


@dataclass(frozen=True)
class Frame:
    """Carries arrays and points between the input's pixels and the working image's."""

    page_shape: tuple[int, ...]
    box: Box
    zoom: float
    """Working pixels to one input pixel."""
    foreign: Mask | None = field(default=None, compare=False)
    """A coarse mask over the box of what is not this print: its neighbours, a ruler, stripes."""

    @property
    def box_shape(self) -> tuple[int, int]:
        rows, columns = self.box
        return rows.stop - rows.start, columns.stop - columns.start

    @property
    def shape(self) -> tuple[int, int]:
        height, width = self.box_shape
        return max(round(height * self.zoom), 1), max(round(width * self.zoom), 1)

    @cached_property
    def own(self) -> Mask:
        """The working pixels that may belong to the print."""
        if self.foreign is None:
            return np.ones(self.shape, bool)
        return resize(self.foreign, self.shape) < 0.5

    def working_image(self, pixels: Array) -> Array:
        """The print at the working scale, with what is foreign to it painted over."""
        return self.painted_over(self.to_working(pixels))

    def painted_over(self, image: Array) -> Array:
        own = self.own
        if own.all():
            return image
        nearby = local_mean(image - image[own].mean(), own, BLANKING_SIGMA)
        return np.where(own, image, nearby + image[own].mean())

    def to_working(self, values: Array) -> Array:
        return resize(values[self.box], self.shape)

    def to_page(self, values: Array) -> Array:
        """`values` on the input's pixels, and 0 beyond the frame."""
        page = np.zeros(self.page_shape, np.float32)
        page[self.box] = resize(values, self.box_shape)
        return page

    def mask_to_page(self, mask: Mask) -> Mask:
        return self.to_page(mask) > 0.5

    def orientation_to_page(self, orientation: Array) -> Array:
        if self.shape == self.box_shape:
            halved = self.to_page(orientation)
        else:
            sine, cosine = (self.to_page(wave(2 * orientation)) for wave in (np.sin, np.cos))
            halved = np.arctan2(sine, cosine) / 2
        return halved + np.float32(np.pi) * (halved < 0)  # Many times faster than `%`.

    def points_to_page(self, points: Array) -> Array:
        """Rows that begin with `x, y`, on the input's pixels."""
        moved = np.array(points, dtype=float)
        stretch = np.divide(self.box_shape, self.shape)[::-1]
        corner = self.box[1].start, self.box[0].start
        moved[:, :2] = (moved[:, :2] + 0.5) * stretch - 0.5 + corner
        return moved
