"""Mistakes in the minutiae that a user brings: each is named, with the setting that cures it.

The limits were set on the prints of odd-numbered people; `benchmarks/mistakes.py` measures them.
"""

from dataclasses import replace

import numpy as np

from miseal.base.records import LEFT_OUT, REFERENCE_DPI, Array, Mask
from miseal.io.files import setting
from miseal.io.templates.template import ANGLE_ZEROS, MinutiaeFile, TemplateOptions
from miseal.reading.marks import arrangement
from miseal.reading.marks.arrangement import TURNS, Turn
from miseal.reading.marks.scorer import (
    DECISIVE,
    Extraction,
    best_scale,
    direction_odds,
    place_odds,
    within,
)
from miseal.reading.resolution import Resolution, dissenting_dpi

MAX_CHECKED = 1000
"""No model takes more, and the checks look at every pair."""
FOREIGN = 5.0
"""The log odds against their being this image's, from which marks are called another's."""
FEW, MANY = 6, 13
"""From so many minutiae on, their directions are judged, and then also their spread."""

# Lengths are pixels at 500 dpi.
MIN_GAP, STRAY_GAP, CLOSE = 3.5, 250.0, 20.0
MIN_CROSSINGS, CROSSING_SHARE = 15, 0.25
ROUGH, ROUGH_IF_DENSE, ROUGH_AND_DENSE = 0.75, 0.8, 1.6
"""Limits of the smoothness, and of its sum with the sparseness."""
SMALL_PIECE, ALIGNED = 20, 0.6
"""So few minutiae, on ridges so parallel, may all point into one half of the plane."""
SURPLUS, CLEAR = 1.5, 0.6
"""Marks to each minutia that the image shows, where its quality is this high."""
ACROSS = np.radians(35)
"""Beyond this angle to its ridge, a mark points across it."""
REPEATED = "given twice: it repeats an earlier row, and only that row is used"
STRAY = "left out: it lies far from all the other minutiae"
_COLUMNS = ["x", "y", "angle"]


def drop_repeats_and_strays(
    marks: MinutiaeFile, dpi: float, shape: tuple[int, ...] | None
) -> MinutiaeFile:
    """Rows given twice go to `left_out`, and so do strays, unless they lie on their image.

    `shape` is that image's.
    """
    table, warnings = marks.table, []
    rows = table[_COLUMNS].to_numpy(float)
    twice, far = table.duplicated(_COLUMNS).to_numpy().copy(), np.zeros(len(rows), bool)
    once = np.flatnonzero(~twice)
    if 1 < len(once) <= MAX_CHECKED:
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
        return marks
    dropped = twice | far
    return replace(
        marks,
        table=table[~dropped].reset_index(drop=True),
        left_out=table.assign(**{LEFT_OUT: np.where(twice, REPEATED, STRAY)})[dropped],
        warnings=(*marks.warnings, *warnings),
    )


def mistakes_on_image(
    marks: MinutiaeFile, dpi: float, image: Extraction | None, bounded: bool = False
) -> tuple[str, ...]:
    """A warning on the likeliest mistake, if there is one. `image` is None if it is unreadable.

    A print is `bounded` by a region or by its neighbours, beyond which right marks may lie.
    """
    if image is None:
        return mistakes_without_image(marks, Resolution(dpi, "stated", ""))
    if not 3 <= len(rows := marks.rows) <= MAX_CHECKED:
        return ()
    cures, directed = _Cures(marks.read_with), rows[np.isfinite(rows[:, 2])]
    mistake = (
        _of_unit(rows, dpi, cures)
        or _of_places(rows, image, bounded, cures)
        or _of_range(directed, image, cures)
        or _of_overlay(directed, dpi, cures)
        or _of_directions(directed, image, dpi, cures)
    )
    return (mistake,) if mistake else ()


def mistakes_without_image(marks: MinutiaeFile, resolution: Resolution) -> tuple[str, ...]:
    """`mistakes_on_image` for a template or a table alone."""
    if not 3 <= len(rows := marks.rows) <= MAX_CHECKED:
        return ()
    cures, directed = _Cures(marks.read_with), rows[np.isfinite(rows[:, 2])]
    # A wrong unit, or several prints in one table, would explain an odd density.
    by_density = resolution.source == "density"
    nominal_dpi = REFERENCE_DPI if by_density else resolution.dpi
    mistake = (
        _of_unit(rows, nominal_dpi, cures)
        or _of_range(directed, None, cures)
        or _of_overlay(directed, nominal_dpi, cures)
        or ("" if by_density else _of_density(rows, resolution, cures))
        or _of_directions(directed, None, resolution.dpi, cures)
        or (_of_density(rows, resolution, cures) if by_density else "")
    )
    return (mistake,) if mistake else ()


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
    return len(rows) >= 3 and arrangement.usual_gap(rows) < MIN_GAP * min(dpi / REFERENCE_DPI, 1)


def _of_unit(rows: Array, dpi: float, cures: _Cures) -> str:
    if not _too_close(rows, dpi):
        return ""
    return (
        f"The minutiae lie only {arrangement.usual_gap(rows):.2g} apart, too close for coordinates "
        f"in pixels. If they are in millimetres, {cures.of(minutiae_scale='mm')}. For any other "
        "unit, set it to the number of pixels in one such unit."
    )


def _of_places(rows: Array, image: Extraction, bounded: bool, cures: _Cures) -> str:
    places, top_row = rows[:, :2], len(image.fields.roi) - 1
    placings = places, places[:, ::-1], places * (1, -1) + (0, top_row)
    given, exchanged, upwards = (place_odds(placing, image) for placing in placings)
    scale, scaled = best_scale(rows, image) if given < 2 * DECISIVE else (1.0, -np.inf)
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
    marked, shown = (within(clear, each).sum() for each in (rows, image.minutiae))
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
    off = (~within(image.fields.roi, rows)).sum()
    if not bounded and given < DECISIVE and off > max(FEW, len(rows) * 2 / 3):
        return (
            f"{off} of the {len(rows)} marks lie off the print that was found: {check}, or give "
            f"the print's region as {setting('roi')}."
        )
    return ""


def _of_range(directed: Array, image: Extraction | None, cures: _Cures) -> str:
    angles = cures.sense * (directed[:, 2] - cures.now.zero)
    ignore = f"or {cures.of(angle_zero='none')} to do without them"
    if len(angles) >= 3 and np.ptp(angles) == 0 and (angles[0] == 0 or len(angles) >= FEW):
        return f"All {len(angles)} angles are the same. Give the true directions, {ignore}."
    if len(angles) < 3 or not any((wave(angles) > -0.01).all() for wave in (np.sin, np.cos)):
        return ""
    cosines = np.cos(np.subtract(*image.paired_angles(directed))) if image else np.empty(0)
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
    together = smoothness + arrangement.sparseness(directed, dpi)
    rough = smoothness < ROUGH - error or (
        smoothness < ROUGH_IF_DENSE and together < ROUGH_AND_DENSE - error
    )
    if not rough and crossing < max(MIN_CROSSINGS, CROSSING_SHARE * close):
        return ""
    return (
        "Neighbouring minutiae point across each other, which does not happen on a single finger. "
        "If the table holds several prints, give the rows of only one. Otherwise check "
        f"{setting('angle_unit')}."
    )


def _of_directions(directed: Array, image: Extraction | None, dpi: float, cures: _Cures) -> str:
    if not len(directed):
        return ""
    odds, needed = np.zeros(len(TURNS)), DECISIVE
    if image and len(image.paired_angles(directed)[0]) >= min(FEW, len(directed) / 2):
        odds = direction_odds(directed, image)
    elif len(directed) >= FEW:
        odds, needed = direction_odds(directed, None, dpi=dpi), 3 + 60 / len(directed)
    if odds.max() - odds[0] > needed:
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
    across = _across_ridges(directed, image) if image else np.empty(0)
    if across.sum() < max(FEW, 0.4 * len(across)):
        return ""
    return (
        f"{across.sum()} of the {len(across)} supplied minutiae point across the ridges, and not "
        f"along them. Check that {setting('minutiae')} belongs to this image, and that "
        f"{setting('angle_unit')} is right."
    )


def _across_ridges(directed: Array, image: Extraction) -> Mask:
    """For each mark on clear ridges, whether it points across them."""
    marks = directed[within(image.fields.window, directed)]
    column, row = np.rint(marks[:, :2]).astype(int).T
    return abs(np.cos(marks[:, 2] - image.fields.orientation[row, column])) < np.cos(ACROSS)


def _of_density(rows: Array, resolution: Resolution, cures: _Cures) -> str:
    if resolution.source == "density":
        likely_dpi, outcome = resolution.dpi, "which is used. If that is wrong, set"
    elif dissent := dissenting_dpi(rows, resolution.dpi):
        likely_dpi, outcome = dissent, f"not {resolution.dpi:g}. Set"
    else:
        return ""
    dense = likely_dpi < (REFERENCE_DPI if resolution.source == "density" else resolution.dpi)
    return (
        f"The spacing of the minutiae suggests about {likely_dpi:g} dpi, {outcome} their "
        f"{setting('dpi')}. If their coordinates are not in pixels, "
        f"{cures.of(minutiae_scale='the number of pixels in one of their units')}."
        f"{' Or the table may hold several prints.' * dense}"
    )


def _first(rows: Array, chosen: Array) -> str:
    index = int(chosen.argmax())
    start = "the first is " * int(chosen.sum() > 1)
    return f"{start}number {index + 1}, at x {rows[index, 0]:g}, y {rows[index, 1]:g}"
