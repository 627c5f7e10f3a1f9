"""What is compared in an evaluation: whole prints, and parts cut from them.

Nothing here looks at another print. A part that is too small or cannot be read is kept with what
minutiae it has, so that it counts as no evidence, as it would for a user.
"""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from miseal.base.errors import InputError
from miseal.base.records import REFERENCE_DPI, AnalysedPrint, Array
from miseal.matching.pairing import places_of
from miseal.matching.ratio.batches import PrintBatch
from miseal.pipeline.weighing.encoding import encode_side
from miseal.pipeline.weighing.pieces import read_sides_or_piece
from miseal.reading.intake import Intake
from miseal.reading.side import Side
from miseal.studies.evaluation.degradations import Degradation
from miseal.studies.evaluation.discs import cut_disc

WHOLE, TEMPLATE, UPPER_HALF, PIECE, DISC = "whole", "template", "upper half", "piece", "disc"
LOWER_HALF = "lower half"
PIECE_SIZES = tuple(range(5, 13))
SCATTER = 2
"""A scattered piece is a random choice among this many times as many neighbouring minutiae."""
GEOMETRY = ["x", "y", "angle"]


@dataclass(frozen=True, eq=False)
class Specimen:
    """A probe or a reference, small enough to keep thousands of them in memory."""

    name: str
    source: str
    """The name of the print that it was taken from."""
    kind: str
    minutiae: pd.DataFrame
    """At 500 dpi. The index of a piece holds the row numbers among the whole print's minutiae."""
    batch: PrintBatch

    @property
    def rows(self) -> Array:
        """Of x, y and angle."""
        return self.minutiae[GEOMETRY].to_numpy(float)


def whole_print(side: Side) -> Specimen:
    return _specimen(side.name, side.name, WHOLE, side)


def refused_print(name: str) -> Specimen:
    """Stands for a print that could not be read."""
    return _specimen(name, name, WHOLE, _without_minutiae(name))


def bare_template(whole: Specimen) -> Specimen:
    """The print's minutiae without its image."""
    name = f"{whole.name}-template"
    return _specimen(name, whole.name, TEMPLATE, Side(name, whole.minutiae))


def choose_piece(
    rows: Array, size: int, rng: np.random.Generator, scattered: bool = False
) -> Array:
    """The row numbers of a random minutia and its nearest neighbours; all, if there are too few."""
    directed = np.flatnonzero(np.isfinite(rows[:, 2]))
    if len(directed) <= size:
        return directed
    places = places_of(rows[directed])
    nearest = directed[abs(places - rng.choice(places)).argsort(kind="stable")]
    return rng.permutation(nearest[: SCATTER * size])[:size] if scattered else nearest[:size]


def cut_piece(
    whole: Specimen, name: str, size: int, rng: np.random.Generator, scattered: bool = False
) -> Specimen:
    """`size` minutiae from anywhere on the print, turned at random, as a template."""
    chosen = choose_piece(whole.rows, size, rng, scattered)
    rows = turn_rows(whole.rows[chosen], rng.uniform(0, math.tau))
    # Templates hold no negative coordinates.
    rows[:, :2] += 20 - rows[:, :2].min(axis=0, initial=np.inf)
    batch = encode_side(Side.of_rows(name, rows)).batch
    return Specimen(name, whole.name, PIECE, pd.DataFrame(rows, chosen, GEOMETRY), batch)


def turn_rows(rows: Array, angle: float) -> Array:
    """Rows of x, y and angle, turned about the origin, counter-clockwise on screen."""
    places = places_of(rows) * np.exp(-1j * angle)
    return np.column_stack([places.real, places.imag, (rows[:, 2] + angle) % math.tau])


def upper_half(side: Side) -> Specimen:
    """A partial print: the image above the middle of the print, analysed on its own.

    Of a template, it is the minutiae above their own middle.
    """
    return _specimen(name := f"{side.name}-upper", side.name, UPPER_HALF, _half(name, side, True))


def lower_half(side: Side) -> Specimen:
    """What `upper_half` leaves."""
    return _specimen(name := f"{side.name}-lower", side.name, LOWER_HALF, _half(name, side, False))


def _half(name: str, side: Side, is_upper: bool) -> Side:
    whole, y = side.analysed, side.minutiae["y"]
    if whole is None or not whole.fields.roi.any():
        return Side(name, side.minutiae[(y < (y.min() + y.max()) / 2) == is_upper], side.dpi)
    middle = round(np.flatnonzero(whole.fields.roi.any(axis=1))[[0, -1]].mean())
    marks = side.minutiae.assign(y=y - middle * (not is_upper))[(y < middle - 0.5) == is_upper]
    pixels = whole.pixels[:middle] if is_upper else whole.pixels[middle:]
    return analyse_part(name, pixels, whole, marks if whole.marked else None)


def disc_probe(
    side: Side,
    name: str,
    diameter: float,
    rng: np.random.Generator,
    degrade: Degradation | None = None,
) -> Specimen:
    """A disc of the image from anywhere on the print, turned at random and analysed on its own."""
    part = _without_minutiae(name)
    if side.analysed is not None and side.analysed.fields.roi.any():
        disc = cut_disc(side.analysed, diameter, rng, degrade)
        part = analyse_part(name, disc.pixels, side.analysed)
    return _specimen(name, side.name, DISC, part)


def analyse_part(
    name: str, pixels: Array, whole: AnalysedPrint, marks: pd.DataFrame | None = None
) -> Side:
    intake = Intake(dpi=whole.fields.dpi, extractor=whole.extractor)
    try:
        return next(read_sides_or_piece(name, pixels, None, marks, intake))
    except InputError:
        return _without_minutiae(name)


def _without_minutiae(name: str) -> Side:
    return Side.of_rows(name, np.empty((0, 3)))


def _specimen(name: str, source: str, kind: str, side: Side) -> Specimen:
    minutiae = side.minutiae.filter([*GEOMETRY, "type", "quality"]).reset_index(drop=True)
    minutiae[["x", "y"]] = minutiae[["x", "y"]] * (REFERENCE_DPI / side.dpi)
    return Specimen(name, source, kind, minutiae, encode_side(side).batch)
