"""From the analysis of a crop to the whole page, in little more memory than the crop takes."""

import tempfile
from contextlib import suppress
from dataclasses import replace

import numpy as np

from miseal.base.records import Array, Fields
from miseal.prints.rasters import Box

LARGE_PAGE = 4_000_000
UNKNOWN_OUTSIDE = (
    "orientation",
    "frequency",
    "orientation_divergence",
    "frequency_divergence",
    "intensity",
)
ZERO_OUTSIDE = ("roi", "window", "quality")


def on_page(values: Array, box: Box, shape: tuple[int, ...]) -> Array:
    """`values` in the box of a page of zeros, which take no memory until they are written."""
    page = np.zeros(shape, values.dtype if values.dtype == bool else _float_type(values, shape))
    page[box] = values
    return page


def fields_on_page(fields: Fields, box: Box, shape: tuple[int, ...]) -> Fields:
    """The fields of the page's crop to `box`, on the page."""
    if fields.roi.shape == shape:
        return fields
    pages = _pages_of_nan(len(UNKNOWN_OUTSIDE), shape, _float_type(fields.intensity, shape))
    placed = dict(zip(UNKNOWN_OUTSIDE, pages, strict=True))
    for name, page in placed.items():
        page[box] = getattr(fields, name)
    placed |= {name: on_page(getattr(fields, name), box, shape) for name in ZERO_OUTSIDE}
    placed["singularities"] = np.add(fields.singularities, [box[1].start, box[0].start, 0])
    return replace(fields, **placed, dpi=fields.dpi)


def _float_type(values: Array, shape: tuple[int, ...]) -> np.dtype:
    return np.dtype(np.float32) if np.prod(shape) > LARGE_PAGE else values.dtype


def _pages_of_nan(count: int, shape: tuple[int, ...], dtype: np.dtype) -> list[Array]:
    """Large ones are copy-on-write views of one nameless file, unless there is no room for it."""
    if np.prod(shape) > LARGE_PAGE:
        with suppress(OSError), tempfile.TemporaryFile() as file:
            row = np.full(shape[1], np.nan, dtype).tobytes()
            file.writelines(row for _ in range(shape[0]))
            file.flush()
            return [np.asarray(np.memmap(file, dtype, "c", shape=shape)) for _ in range(count)]
    return [np.full(shape, np.nan, dtype) for _ in range(count)]
