"""From a file's numbers to marks on the image: their scale, origin, and angles' unit and sense."""

import math
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, Scan
from miseal.io.files import setting
from miseal.io.minutiae import decode_minutiae, decode_table
from miseal.io.templates.template import Convention, MinutiaeFile, TemplateOptions, Unsettled
from miseal.reading.intake import Source, is_path
from miseal.reading.marks.scorer import DECISIVE, Extraction, log_odds, place_odds
from miseal.reading.ridge_map import map_ridges

NOTABLE = 2.0
"""The log odds from which a better convention is mentioned."""
_SETTINGS = {"origin": "minutiae_origin", "unit": "angle_unit", "sense": "angle_sense"}


def decode_template(source: Source, options: TemplateOptions) -> MinutiaeFile:
    """Parse a file or a table. It may then be placed any number of times."""
    if is_path(source):
        return decode_minutiae(Path(source), options)
    return decode_table(source, options)


def place_marks(template: MinutiaeFile, scan: Scan | None) -> MinutiaeFile:
    """The minutiae in pixels and in the project's conventions; `scan` is their image, if any."""
    if (unsettled := template.unsettled) is None:
        return template
    template, options = scale_to_pixels(template, scan.dpi if scan else None), unsettled.options
    path, table, notes = template.path, template.table, list(template.notes)
    convention, reason, doubtful = choose_convention(
        path, table, scan, unsettled.possible, unsettled.usual, options.zero
    )
    if convention != unsettled.customary or doubtful:
        notes.append(f"{path.name} was read with {convention}, {reason}.")
    if convention == unsettled.reversed_in:
        table = table.assign(angle=table["angle"] + 180)
        notes.append("Its directions were reversed: in that form NBIS points them the other way.")
    top_row = 0.0
    if convention.origin == "bottom-left":
        stated = template.size[1] if template.size and scan is None else None
        height = stated or image_height(path, table, scan, options, unsettled.adjustable)
        top_row = unsettled.bottom_row + height - 1
    table = convention.apply(table, top_row)
    if options.zero:
        table["angle"] = (table["angle"] + options.zero) % math.tau
    read_with = replace(options, origin=convention.origin, angle_sense=convention.sense)
    return replace(
        template,
        table=table,
        notes=tuple(notes),
        size=template.size or _certain_size(unsettled, table, scan),
        read_with=read_with if unsettled.adjustable else None,
        unsettled=None,
    )


def scale_to_pixels(template: MinutiaeFile, dpi: float | None) -> MinutiaeFile:
    """Coordinates that are lengths, in pixels at `dpi`; else at the set or the usual resolution."""
    if (unsettled := template.unsettled) is None or unsettled.units_an_inch is None:
        return template
    dpi, notes = dpi or unsettled.options.dpi, template.notes
    if dpi is None and not unsettled.adjustable:
        notes += (
            f"Their millimetres were turned into pixels at {REFERENCE_DPI:g} dpi; "
            f"for another resolution set {setting('dpi')}.",
        )
    scale, table = (dpi or REFERENCE_DPI) / unsettled.units_an_inch, template.table
    return replace(
        template,
        table=table.assign(x=scale * table["x"], y=scale * table["y"]),
        outline=None if template.outline is None else scale * template.outline,
        notes=notes,
        unsettled=replace(unsettled, units_an_inch=None),
    )


def choose_convention(
    path: Path,
    table: pd.DataFrame,
    scan: Scan | None,
    possible: Sequence[Convention],
    usual: Sequence[Convention],
    zero: float = 0.0,
) -> tuple[Convention, str, bool]:
    """The convention to use, why, and whether the image casts doubt on it.

    The image chooses among the `usual` ones, and overrules them only by a wide margin. What
    remains open is asked for.
    """
    if len(possible) == 1:
        return possible[0], "as the settings and values require", False
    remaining, doubt = usual, ""
    if scan is not None and len(table):
        ridges, top_row, odds = map_ridges(scan), scan.pixels.shape[0] - 1, {}
        for convention in possible:
            marks = convention.apply(table, top_row)[["x", "y", "angle"]].to_numpy(float)
            odds[convention] = log_odds(marks + np.array([0, 0, zero]), ridges)
        best = max(odds.values())
        if best >= DECISIVE:
            close = [each for each in possible if odds[each] > best - DECISIVE]
            if len(close) == 1:
                return close[0], "since only then do the minutiae follow the ridges", False
            remaining = [each for each in close if each in usual] or close
        if best > max(odds[remaining[0]] + NOTABLE, -DECISIVE):
            doubt = (
                f", though the image fits a little better with {max(odds, key=odds.__getitem__)}; "
                f"if that is right, set {' or '.join(map(setting, _SETTINGS.values()))}"
            )
    if len(remaining) == 1:
        return remaining[0], f"as is usual for such a file and such values{doubt}", bool(doubt)
    open_settings = [
        f"{setting(name)} to {' or '.join(values)}"
        for part, name in _SETTINGS.items()
        if len(values := list(dict.fromkeys(getattr(each, part) for each in remaining))) > 1
    ]
    raise InputError(
        f"{path}: the file can be read in several ways, and nothing shows which is right. "
        f"Set {', and '.join(open_settings)}."
    )


def image_height(
    path: Path,
    table: pd.DataFrame,
    scan: Scan | None,
    options: TemplateOptions,
    adjustable: bool = True,
) -> float:
    """The height needed to turn a bottom-left origin over."""
    if scan is not None:
        return float(scan.pixels.shape[0])
    if options.height is not None:
        if (table["y"] > options.height).any():
            raise InputError(
                f"{path}: y reaches {table['y'].max():g}, beyond an image {options.height} high. "
                f"Set {setting('image_height')} to the image's true height."
            )
        return options.height
    if options.shift_matters and len(table):
        other_cure = f", or {setting('minutiae_origin')} if y counts from the top"
        raise InputError(
            f"{path}: y counts from the bottom of an image whose height is not stated. Set "
            f"{setting('image_height')}{other_cure if adjustable else ''}."
        )
    return float(table["y"].to_numpy().max(initial=0)) + 1


def require_on_image(marks: MinutiaeFile, scan: Scan) -> MinutiaeFile:
    """The marks, unless they were made on an image of another size or lie mostly outside it."""
    height, width = scan.pixels.shape
    # Whole pixels a centimetre give the ratio of an oblong pixel's sides only to about 1%.
    slack = 0.01 * np.greater(marks.stretch, 1)
    if marks.size and (abs(np.divide(marks.size, (width, height)) - 1) > slack).any():
        once_square = " once its oblong pixels are square" * bool(slack.any())
        raise InputError(
            f"{marks.path}: the minutiae are of an image of {' x '.join(map(str, marks.size))} "
            f"pixels{once_square}, but this one has {width} x {height}. "
            "Give the image they were marked on."
        )
    x, y = marks.table["x"], marks.table["y"]
    inside = x.between(-1, width) & y.between(-1, height)
    if (n_outside := int((~inside).sum())) <= max(1, len(inside) / 2):
        return marks
    if marks.read_with is None:
        cure = f"Give the image they were marked on, or set its {setting('dpi')}"
    elif (y.between(-1, width) & x.between(-1, height)).all():
        cure = f"If x and y are exchanged, set {setting('minutiae_axes')} to "
        cure += marks.read_with.axes[::-1]
    elif (y <= 0).all():
        cure = "Their y is negative: count it downwards from the top"
    else:
        cure = f"Give the image they were marked on, or set {setting('minutiae_scale')}"
    raise InputError(
        f"{marks.path}: {n_outside} of {len(inside)} minutiae lie outside the {width} x {height} "
        f"image. {cure}."
    )


def follow_resampling(
    marks: MinutiaeFile, stretch: tuple[float, float], extraction: Extraction | None
) -> MinutiaeFile:
    """Marks on an image whose oblong pixels were made square.

    A table counts the file's own pixels, unless it fits better as it is, as ours do.
    """
    if stretch == (1, 1) or marks.size or marks.follows_dpi:
        return marks
    places = marks.rows[:, :2]
    if extraction and place_odds(places, extraction) > place_odds(places * stretch, extraction):
        return marks

    def stretch_rows(rows: pd.DataFrame) -> pd.DataFrame:
        return rows.assign(x=stretch[0] * rows["x"], y=stretch[1] * rows["y"])

    left_out = None if marks.left_out is None else stretch_rows(marks.left_out)
    return replace(marks, table=stretch_rows(marks.table), left_out=left_out)


def _certain_size(
    unsettled: Unsettled, table: pd.DataFrame, scan: Scan | None
) -> tuple[int, int] | None:
    """The width and height, if the image or the marks show which of the two sides is which."""
    if unsettled.sides is None:
        return None
    orders = [unsettled.sides, unsettled.sides[::-1]]
    if scan is not None:
        return orders[scan.pixels.shape == orders[0]]
    fitting = {(w, h) for w, h in orders if (table["x"] <= w).all() and (table["y"] <= h).all()}
    return fitting.pop() if len(fitting) == 1 else None
