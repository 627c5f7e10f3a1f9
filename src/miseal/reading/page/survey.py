"""A quick look at the page: which prints are there, where, and how far apart are their ridges?"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Array, Mask, Scan
from miseal.prints.checks import BLANK, TYPICAL_SPACING, no_print
from miseal.prints.extraction.cutouts import off_black
from miseal.prints.frame import Frame
from miseal.prints.rasters import Box, bounding_box, keep_freed_memory
from miseal.reading.page.best_reduction import Pyramid, RidgedArea, ridged_areas
from miseal.reading.page.fingers import Finger, find_fingers, find_fragment
from miseal.reading.page.page_map import PageMap, page_map

WORKING_SPACING = (7.5, 11.5)
"""A print outside this range is resampled to the typical spacing."""
LOCAL_SPACING = (5.5, 15.5)
"""What single places of a finger show at 500 dpi."""
FRAGMENT_AREA = 33_000
CHILDS_SPACING, CHILDS_AREA = 6.8, 400
"""A child's whole print is as small as a fragment, but has more square spacings of finer ridges."""
PAGE_MARGIN = 7
"""Ridge spacings kept around a finger's skin."""
ROI_MARGIN = 20
MAX_WORKING_PIXELS = 6_000_000
SEVERAL_PRINTS = "The image seems to show several prints, and only the clearest was analysed."


class Survey(NamedTuple):
    frame: Frame
    spacing: float
    """The print's usual ridge spacing, in working pixels."""
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Sighting:
    """A print on a page, whatever the page's resolution."""

    box: Box
    spacing: float
    """In the page's pixels."""
    centre: tuple[float, float]
    """Its x and y."""
    clarity: float
    """How much of it has clear ridges, in square ridge spacings."""
    foreign: Mask | None = None
    """As in `Frame`."""
    coarseness: float = 1.0
    """A fragment's own ridges are this many times `spacing` apart."""

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = self.box
        return rows.stop - rows.start, columns.stop - columns.start

    @property
    def corner(self) -> tuple[int, int]:
        """The x and y of the box's first pixel."""
        return self.box[1].start, self.box[0].start

    def own(self) -> Mask:
        """The pixels of the box that are not foreign."""
        return Frame(self.shape, self.box, 1.0, self.foreign).own

    def holds(self, points: Array) -> Mask:
        """Which of the rows `(x, y)` lie on this print."""
        x, y = np.rint(points - self.corner).astype(int).T
        inside = (x >= 0) & (x < self.shape[1]) & (y >= 0) & (y < self.shape[0])
        return inside & self.own()[y * inside, x * inside]

    def cropped(self) -> "Sighting":
        """The print on a page that is just its box."""
        x, y = np.subtract(self.centre, self.corner)
        return replace(self, box=np.s_[0 : self.shape[0], 0 : self.shape[1]], centre=(x, y))

    def surveyed(self, page_shape: tuple[int, ...], dpi: float) -> Survey:
        """The working image of the print."""
        spacing, zoom, (low, high) = (
            self.spacing * self.coarseness,
            REFERENCE_DPI / dpi,
            WORKING_SPACING,
        )
        if not low <= self.spacing * zoom <= high:
            zoom = TYPICAL_SPACING / spacing
        frame = Frame(page_shape, self.box, zoom, self.foreign)
        if np.prod(frame.shape) > MAX_WORKING_PIXELS:
            raise InputError(
                "The ridges cover far more than a finger: crop the image to one print."
            )
        return Survey(frame, spacing * zoom, ())


def survey(scan: Scan, roi: Mask | None) -> Survey:
    """Find the clearest print and choose its working image, or refuse a page without ridges."""
    prints = find_prints(scan.pixels) if roi is None else [print_within(scan.pixels, roi)]
    found = max(prints, key=lambda one: one.clarity).surveyed(scan.pixels.shape, scan.dpi)
    return found._replace(warnings=(SEVERAL_PRINTS,)) if len(prints) > 1 else found


def find_prints(pixels: Array, single: bool = False) -> list[Sighting]:
    """The page's prints in reading order; with `single`, its one print."""
    scraps: list[Sighting] = []
    keep_freed_memory()
    pyramid = Pyramid(off_black(_not_blank(pixels)))
    for area in pyramid.ridged_areas():
        page = page_map(area)
        fingers = find_fingers(page, single)
        found = [_sighting(finger, area, page, pixels.shape) for finger in fingers]
        if any(finger.tip.is_large for finger in fingers):
            return found
        scraps += found
    if scraps:
        return [max(scraps, key=lambda scrap: scrap.clarity)]
    for area in pyramid.ridged_areas(close=True):
        if fragment := find_fragment(page := page_map(area)):
            return [_sighting(fragment, area, page, pixels.shape)]
    raise pyramid.refusal()


def print_within(pixels: Array, roi: Mask) -> Sighting:
    """The print in a region that the user has drawn."""
    box = bounding_box(roi, ROI_MARGIN)
    spacing = ridged_areas(_not_blank(pixels[box]), roi[box])[0].spacing()
    return _allowing_for_size(region_as_print(roi, spacing), roi.sum())


def region_as_print(roi: Mask, spacing: float) -> Sighting:
    """A print that is taken to fill a region."""
    rows, columns = box = bounding_box(roi, round(ROI_MARGIN * spacing / TYPICAL_SPACING))
    centre = (columns.start + columns.stop) / 2, (rows.start + rows.stop) / 2
    return Sighting(box, spacing, centre, 0.0)


def _not_blank(pixels: Array) -> Array:
    if pixels.min() == pixels.max():
        raise no_print(BLANK)
    return pixels


def _sighting(finger: Finger, area: RidgedArea, page: PageMap, shape: tuple[int, ...]) -> Sighting:
    cells = bounding_box(finger.skin, PAGE_MARGIN)
    ridged = (page.ridged & finger.skin)[cells]
    foreign = (page.machine_made | ~finger.territory)[cells] | page.glaring(ridged, cells)
    sizes = np.divide(shape, page.skin.shape)
    rows, columns = (
        slice(round(span.start * size), round(span.stop * size))
        for span, size in zip(cells, sizes, strict=True)
    )
    under_tiles = np.ix_(
        *(
            np.minimum(centres / size, count - 1).astype(int)
            for centres, size, count in zip(area.tiles.centres, sizes, page.skin.shape, strict=True)
        )
    )
    y, x = (finger.tip.centre + 0.5) * sizes
    sighting = Sighting(
        box=(rows, columns),
        spacing=area.spacing(finger.skin[under_tiles]),
        centre=(float(x), float(y)),
        clarity=finger.tip.clarity,
        foreign=foreign if foreign.any() else None,
    )
    return _allowing_for_size(sighting, len(finger.tip.cells) * page.cell**2)


def _allowing_for_size(sighting: Sighting, area: float) -> Sighting:
    """A fragment's ridges can be finer or coarser than its finger's, by which the scale is set."""
    is_childs = sighting.spacing < CHILDS_SPACING and area > CHILDS_AREA * sighting.spacing**2
    if (
        is_childs
        or area > FRAGMENT_AREA
        or not LOCAL_SPACING[0] < sighting.spacing < LOCAL_SPACING[1]
    ):
        return sighting
    spacing = float(np.clip(sighting.spacing, *WORKING_SPACING))
    return replace(sighting, spacing=spacing, coarseness=sighting.spacing / spacing)
