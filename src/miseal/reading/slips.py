"""Slips in the minutiae that a user brings: each is named, with the setting that cures it.

The limits were set on the prints of odd-numbered people; `benchmarks/slips.py` measures them.
"""

from dataclasses import replace

import numpy as np
import pandas as pd

from miseal.base.records import REFERENCE_DPI, Array
from miseal.io.files import setting
from miseal.io.templates.conventions import zero_of
from miseal.io.templates.template import ANGLE_ZEROS, MinutiaeFile, TemplateOptions
from miseal.prints.plausibility import arrangement
from miseal.prints.plausibility.agreement import Agreement
from miseal.prints.plausibility.arrangement import TURNS, Turn

MOST_CHECKED = 1000
"""No model takes more, and the checks look at every pair."""
DECISIVE, FOREIGN = 7.0, 5.0
"""Log odds: for another reading of the marks, and against their being this image's."""
FEW, MANY = 6, 13
"""From so many minutiae on, their directions are judged, and then also their spread."""

# Lengths are pixels at 500 dpi.
LEAST_GAP, STRAY_GAP, CLOSE = 3.5, 250.0, 20.0
AREA_EACH = 2000.0
DENSE, SPARSE, VERY_SPARSE, FINGER_AREA = 0.62, 1.5, 2.8, 200_000.0
"""As multiples of the usual distance. A finger may be sparse, or large, but hardly both."""
LEAST_CROSSINGS, CROSSING_SHARE = 15, 0.25
ROUGH, ROUGH_IF_DENSE, ROUGH_AND_DENSE = 0.75, 0.8, 1.6
"""Limits of the smoothness, and of its sum with that multiple."""
SMALL_PIECE, ALIGNED = 20, 0.6
"""So few minutiae, on ridges so parallel, may all point into one half of the plane."""
SURPLUS, CLEAR = 1.5, 0.6
"""Marks to each minutia that the image shows, where its quality is this high."""
_COLUMNS = ["x", "y", "angle"]


def tidied(found: MinutiaeFile, dpi: float, shape: tuple[int, ...] | None) -> MinutiaeFile:
    """Without rows given twice, and without strays unless they lie on the image of this shape."""
    table, warnings = found.table, []
    rows = table[_COLUMNS].to_numpy(float)
    twice, far = table.duplicated(_COLUMNS).to_numpy().copy(), np.zeros(len(rows), bool)
    once = np.flatnonzero(~twice)
    if 1 < len(once) <= MOST_CHECKED:
        if not _too_close(rows[once], dpi):
            twice[once] = arrangement.repeats(rows[once])
        if len(once) > 3:
            far[once] = arrangement.strays(rows[once], STRAY_GAP * dpi / REFERENCE_DPI)
    if shape is not None:
        far &= ((rows[:, :2] < -1) | (rows[:, :2] > shape[::-1])).any(axis=1)
    if twice.any():
        warnings.append(
            f"{twice.sum()} of the {len(rows)} minutiae are given twice, and count once: "
            f"{_first(rows, twice)}."
        )
    if far.any():
        warnings.append(
            f"{far.sum()} of the {len(rows)} minutiae stray far from all the others, and are "
            f"left out: {_first(rows, far)}. Correct or remove such rows."
        )
    if not warnings:
        return found
    kept = table[~(twice | far)].reset_index(drop=True)
    return replace(found, table=kept, warnings=(*found.warnings, *warnings))


def slips_in(
    marks: pd.DataFrame,
    read_with: TemplateOptions | None,
    dpi: float,
    image: Agreement | None = None,
    bounded: bool = False,
) -> tuple[str, ...]:
    """A warning on the likeliest slip, if there is one.

    `read_with` is as in `MinutiaeFile`. A print is `bounded` by a region or by its neighbours,
    beyond which right marks may lie.
    """
    rows = marks[_COLUMNS].to_numpy(float)
    if not 3 <= len(rows) <= MOST_CHECKED:
        return ()
    cures, directed = _Cures(read_with), rows[np.isfinite(rows[:, 2])]
    slip = (
        _of_unit(rows, dpi, cures)
        or (image and _of_places(rows, image, bounded, cures))
        or _of_range(directed, image, cures)
        or _of_overlay(directed, dpi, cures)
        or (image is None and _of_density(rows, dpi, cures))
        or _of_directions(directed, image, dpi, cures)
    )
    return (slip,) if slip else ()


class _Cures:
    """Settings in words. They are relative to those with which the file was read."""

    def __init__(self, read_with: TemplateOptions | None) -> None:
        self.now = read_with or TemplateOptions(origin="top-left")
        self.sense = -1 if self.now.angle_sense == "clockwise" else 1
        self._start = "set" if read_with else "copy x, y and angle to a plain table, and set"

    def of(self, **settings: object) -> str:
        listed = " and ".join(f"{setting(name)} to {value}" for name, value in settings.items())
        return f"{self._start} {listed}"

    def origin(self) -> str:
        other = "bottom-left" if self.now.origin == "top-left" else "top-left"
        return self.of(minutiae_origin=other)

    def axes(self) -> str:
        return self.of(minutiae_axes=self.now.axes[::-1])

    def turn(self, turn: Turn) -> str:
        before, settings = ANGLE_ZEROS.index(self.now.angle_zero), {}
        if turn.sense < 0:
            settings["angle_sense"] = "clockwise" if self.sense > 0 else "counter-clockwise"
        if (after := (turn.sense * before + turn.quarters) % 4) != before:
            settings["angle_zero"] = ANGLE_ZEROS[after]
        return self.of(**settings)


def _too_close(rows: Array, dpi: float) -> bool:
    return len(rows) >= 3 and arrangement.usual_gap(rows) < LEAST_GAP * min(dpi / REFERENCE_DPI, 1)


def _of_unit(rows: Array, dpi: float, cures: _Cures) -> str:
    if not _too_close(rows, dpi):
        return ""
    return (
        f"The minutiae lie only {arrangement.usual_gap(rows):.2g} apart, too close for pixels. If "
        f"they are in millimetres, {cures.of(minutiae_scale='mm')}, or else to the pixels in "
        "their unit."
    )


def _of_places(rows: Array, image: Agreement, bounded: bool, cures: _Cures) -> str:
    places, top_row = rows[:, :2], len(image.fields.roi) - 1
    placings = np.array([places, places[:, ::-1], places * (1, -1) + (0, top_row)])
    given, exchanged, upwards = image.place_odds(placings)
    scale, scaled = image.best_scale(rows) if given < 2 * DECISIVE else (1.0, -np.inf)
    if (best := max(exchanged, upwards, scaled)) > max(given, 0) + DECISIVE:
        if best == exchanged:
            cause, cure = "x and y exchanged", cures.axes()
        elif best == upwards:
            cause, cure = "y counted the other way", cures.origin()
        else:
            whole = scale * cures.now.pixels_a_unit(image.fields.dpi)
            cause = f"their coordinates multiplied by {scale:.3g}"
            cure = cures.of(minutiae_scale=f"{whole:.4g}")
            cure += f", or correct the image's {setting('dpi')}" * (cures.now.scale != 1)
        return f"The marks do not fit the image as given, but do with {cause}: {cure}."
    clear = image.fields.window & (image.fields.quality > CLEAR)
    marked, shown = (image.within(clear, each).sum() for each in (rows, image.seen))
    if marked > SURPLUS * shown + MANY:
        return (
            f"There are {marked} marks where clear ridges show {shown} minutiae, as if the table "
            f"held several prints. Check that all of {setting('minutiae')} is this image's own."
        )
    check = f"check that {setting('minutiae')} is this image's own"
    if given < -FOREIGN:
        return (
            "The marks do not lie on this image's minutiae. They may be of another finger, "
            f"impression or crop: {check}."
        )
    off = (~image.within(image.fields.roi, rows)).sum()
    if not bounded and given < DECISIVE and off > max(FEW, len(rows) * 2 / 3):
        return (
            f"{off} of the {len(rows)} marks lie off the print that was found: {check}, or give "
            f"the print's region as {setting('roi')}."
        )
    return ""


def _of_range(directed: Array, image: Agreement | None, cures: _Cures) -> str:
    angles = cures.sense * (directed[:, 2] - zero_of(cures.now))
    ignore = f"or {cures.of(angle_zero='none')} to do without them"
    if len(angles) >= 3 and np.ptp(angles) == 0 and (angles[0] == 0 or len(angles) >= FEW):
        return f"All {len(angles)} angles are the same. Give the true directions, {ignore}."
    if len(angles) < 3 or not any((wave(angles) > -0.01).all() for wave in (np.sin, np.cos)):
        return ""
    cosines = np.cos(np.subtract(*image.directions(directed))) if image else np.empty(0)
    opposed, agreeing = (cosines < -0.7).sum(), (cosines > 0.7).sum()
    piece = len(angles) <= SMALL_PIECE and arrangement.alignment(directed) > ALIGNED
    suspect = len(angles) > MANY and (opposed or (len(cosines) < FEW and not piece))
    if not suspect and not (agreeing and opposed >= max(3, len(cosines) / 4)):
        return ""
    return (
        f"All {len(angles)} angles lie within half a turn, so they seem to be the ridges' "
        f"orientations modulo pi. Give directions, check {setting('angle_unit')}, {ignore}."
    )


def _of_overlay(directed: Array, dpi: float, cures: _Cures) -> str:
    if len(directed) < MANY:
        return ""
    crossing, close = arrangement.crossings(directed, CLOSE * dpi / REFERENCE_DPI)
    smoothness, error = arrangement.smoothness(directed), 2 / np.sqrt(len(directed))
    together = smoothness + _sparseness(directed, dpi)
    rough = smoothness < ROUGH - error or (
        smoothness < ROUGH_IF_DENSE and together < ROUGH_AND_DENSE - error
    )
    if not rough and crossing < max(LEAST_CROSSINGS, CROSSING_SHARE * close):
        return ""
    return (
        "Neighbouring minutiae point across each other, as one finger's do not. If the table "
        f"holds several prints, give one's rows; otherwise check {setting('angle_unit')}."
    )


def _of_directions(directed: Array, image: Agreement | None, dpi: float, cures: _Cures) -> str:
    if not len(directed):
        return ""
    odds, needed = np.zeros(len(TURNS)), DECISIVE
    if image and len(image.directions(directed)[0]) >= min(FEW, len(directed) / 2):
        odds = image.turn_odds(directed)
    elif len(directed) >= FEW:
        zoom = REFERENCE_DPI / dpi
        odds, needed = arrangement.turn_odds(directed * (zoom, zoom, 1)), 3 + 60 / len(directed)
    if odds.max() > needed:
        turn = TURNS[odds.argmax()]
        cause = {Turn(1, 2): "be reversed", Turn(-1, 0): "run the other way round"}
        others = {
            Turn(-1, 0): f" If y counts the other way instead, {cures.origin()}.",
            Turn(-1, 3): f" If x and y are exchanged instead, {cures.axes()}.",
        }
        return (
            f"The minutiae's directions seem to {cause.get(turn, 'be counted in another way')}: "
            f"{cures.turn(turn)}.{'' if image else others.get(turn, '')}"
        )
    across = image.across_ridges(directed) if image else np.empty(0)
    if across.sum() < max(FEW, 0.4 * len(across)):
        return ""
    return (
        f"{across.sum()} of {len(across)} marks point across the ridges. Check that "
        f"{setting('minutiae')} is this image's own, and {setting('angle_unit')}."
    )


def _of_density(rows: Array, dpi: float, cures: _Cures) -> str:
    if len(rows) < MANY:
        return ""
    ratio = _sparseness(rows, dpi)
    area = ratio**2 * AREA_EACH * len(rows)
    dense = 0 < ratio < DENSE - 3 / len(rows)
    if not dense and ratio < (SPARSE if area > FINGER_AREA else VERY_SPARSE):
        return ""
    return (
        f"The minutiae lie as far apart as at about {float(f'{dpi * ratio:.2g}'):g} dpi, not "
        f"{dpi:g}. Set their {setting('dpi')} or, if they are not in pixels, "
        f"{cures.of(minutiae_scale='the pixels in their unit')}."
        f"{' Or the table holds several prints.' * bool(dense)}"
    )


def _sparseness(rows: Array, dpi: float) -> float:
    """The distance between the minutiae, as a multiple of the usual one."""
    return np.sqrt(arrangement.filled_area(rows) / AREA_EACH / len(rows)) * REFERENCE_DPI / dpi


def _first(rows: Array, chosen: Array) -> str:
    index = int(chosen.argmax())
    start = "the first is " * int(chosen.sum() > 1)
    return f"{start}number {index + 1}, at x {rows[index, 0]:g}, y {rows[index, 1]:g}"
