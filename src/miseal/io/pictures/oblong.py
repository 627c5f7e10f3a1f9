"""Pictures whose resolutions across and down differ."""

from dataclasses import replace

from miseal.io.files import setting
from miseal.io.pictures.picture import Picture, check_size
from miseal.io.resolution import squared, stretch_of
from miseal.prints.frame import resize


def with_square_pixels(path: object, picture: Picture, dpi: float | None) -> Picture:
    """Enlarged along its coarser axis, unless a set `dpi` says that its tag is wrong."""
    stretch = stretch_of(picture.tag, picture.aspect)
    if stretch == (1, 1) or (dpi is not None and picture.markup is None):
        return picture
    rows, columns = picture.pixels.shape
    width, height = round(columns * stretch[0]), round(rows * stretch[1])
    check_size(str(path), width, height)
    cure = "" if picture.markup else f" If they are square after all, set {setting('dpi')}."
    note = (
        f"The file states oblong pixels, so the image was resampled from {columns} x {rows} to "
        f"{width} x {height}; coordinates refer to that.{cure}"
    )
    return replace(
        picture,
        pixels=resize(picture.pixels, (height, width)).clip(0, 1),
        tag=squared(picture.tag),
        notes=(*picture.notes, note),
        aspect=1.0,
        stretch=stretch,
    )
