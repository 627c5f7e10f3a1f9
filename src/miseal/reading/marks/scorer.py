"""The one scorer of marks: how probable it is that they were understood as they were meant.

It both chooses a file's conventions and warns of mistakes. Marks are rows `(x, y, angle)`, and
scores are log odds against marks that lie and point at random. They rest on the best evidence at
hand: the extractor's minutiae, else the course of the ridges, else each mark's neighbours.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from miseal.base.records import REFERENCE_DPI, Array, Fields, Mask
from miseal.reading.marks import arrangement
from miseal.reading.marks.arrangement import TURNS, Turn
from miseal.reading.ridge_map import RidgeMap

DECISIVE = 7.0
"""Log odds of about 1,000 to 1: the lead by which one understanding overrules another."""
OFF_PRINT_ODDS = 0.15
"""For a mark where the image has no ridges."""
DETECTED_IN_WINDOW, DETECTED_ELSEWHERE = 0.6, 0.3
"""The share of right marks at which the extractor finds a minutia too: in the window, and at most
on the rest of the print."""
POSITION_SD, PAIRING_DISTANCE = 0.5, 1.0
"""In ridge spacings: the spread of the distance between the two, and the most for a pair."""
MIN_DENSITY = 0.02
"""Minutiae a square ridge spacing."""
CONCENTRATION = 6.0
"""Von Mises kappa of the angle to a partner, and of twice the angle to a ridge."""
UNRELATED_TO_RIDGE, UNRELATED_TO_PARTNER = 0.15, 0.2
"""The share of right marks whose direction has nothing to do with the one, and with the other."""
SCALES = np.exp(np.arange(-4, 7, 0.01))
"""From hundredths of a millimetre to shares of the image's side."""
MAX_TRIED, MIN_EXTENT = 80, 8.0
"""Marks, and the ridge spacings that they must span, in the search for a scale."""


class Extraction(NamedTuple):
    """A print's fields, and the rows `(x, y, angle)` of the minutiae that its ridges show."""

    fields: Fields
    minutiae: Array
    spacing: float

    @classmethod
    def of(cls, fields: Fields, minutiae: Array) -> "Extraction":
        return cls(fields, minutiae, fields.ridge_spacing)

    def partners(self, marks: Array) -> tuple[Array, Array]:
        """Each mark's nearest minutia, and its distance: infinite if another mark is nearer."""
        if not len(self.minutiae) or not len(marks):
            return np.zeros(len(marks), int), np.full(len(marks), np.inf)
        distances = np.hypot(*(marks[:, axis, None] - self.minutiae[:, axis] for axis in (0, 1)))
        nearest = distances.argmin(axis=1)
        mutual = distances.argmin(axis=0)[nearest] == np.arange(len(marks))
        return nearest, np.where(mutual, distances.min(axis=1), np.inf)

    def paired_angles(self, marks: Array) -> tuple[Array, Array]:
        """The angles of the directed marks that have a partner, and those of the partners."""
        partners, distances = self.partners(marks)
        paired = (distances < PAIRING_DISTANCE * self.spacing) & np.isfinite(marks[:, 2])
        return marks[paired, 2], self.minutiae[partners[paired], 2]


Evidence = Extraction | RidgeMap


def log_odds(marks: Array, evidence: Evidence) -> float:
    """For the marks as they are, by their places and their directions."""
    return place_odds(marks, evidence) + float(direction_odds(marks, evidence, [Turn()])[0])


def place_odds(marks: Array, evidence: Evidence) -> float:
    """For the places alone.

    A mark at the distance d from its partner has the odds `1 - p + p N(d) / density`, where p is
    the chance that the extractor finds it and N the normal density in the plane. Beyond the window
    a person may see more than the extractor, so there p is only as high as its minutiae allow.
    """
    if isinstance(evidence, RidgeMap):
        return float(np.log(OFF_PRINT_ODDS) * (~evidence.on_print(marks)).sum())
    fields, minutiae, spacing = evidence
    if not len(marks := marks[within(fields.roi, marks)]):
        return 0.0
    n_in_window, in_window = within(fields.window, minutiae).sum(), within(fields.window, marks)
    density = max(n_in_window / fields.window.sum() * spacing**2, MIN_DENSITY)
    elsewhere = min(DETECTED_ELSEWHERE, (len(minutiae) - n_in_window) / max((~in_window).sum(), 1))
    detected = np.where(in_window, DETECTED_IN_WINDOW, elsewhere)
    distances = evidence.partners(marks)[1] / (POSITION_SD * spacing)
    normal = np.exp(-0.5 * distances**2) / (2 * np.pi * POSITION_SD**2)
    return float(np.log(1 - detected + detected * normal / density).sum())


def direction_odds(
    marks: Array,
    evidence: Evidence | None,
    turns: Sequence[Turn] = TURNS,
    dpi: float = REFERENCE_DPI,
) -> Array:
    """For the directions alone, after each of the turns. `dpi` counts only without an image.

    A mark at the angle a to its guide has the odds `u + (1 - u) exp(kappa cos a) / I0(kappa)`,
    where u is the unrelated share. A ridge has no direction, so the angle to it is doubled.
    """
    marks = marks[np.isfinite(marks[:, 2])]
    if evidence is None:
        zoom = REFERENCE_DPI / dpi
        return arrangement.turn_scores(marks * (zoom, zoom, 1), turns)
    if isinstance(evidence, RidgeMap):
        marks = marks[evidence.on_print(marks)]
        angles, guides = marks[:, 2], evidence.orientation_at(marks)
        multiple, unrelated = 2, UNRELATED_TO_RIDGE
    else:
        angles, guides = evidence.paired_angles(marks)
        multiple, unrelated = 1, UNRELATED_TO_PARTNER
    cosines = np.cos([multiple * (turn.apply(angles) - guides) for turn in turns])
    von_mises = np.exp(CONCENTRATION * cosines) / np.i0(CONCENTRATION)
    return np.log(unrelated + (1 - unrelated) * von_mises).sum(axis=1)


def best_scale(marks: Array, extraction: Extraction) -> tuple[float, float]:
    """The factor by which the places fit best, and its log odds, less those of the search."""
    places, (fields, minutiae, spacing) = marks[:: -(-len(marks) // MAX_TRIED), :2], extraction
    fits = SCALES * np.median(places, axis=0)[:, None] < np.vstack(fields.roi.shape[::-1])
    scales = SCALES[fits.all(axis=0) & (SCALES * np.ptp(places) > MIN_EXTENT * spacing)]
    if not len(scales):
        return 1.0, -np.inf
    odds = np.array([place_odds(scale * places, extraction) for scale in scales])
    scale = scales[odds.argmax()]
    partners, distances = extraction.partners(scale * places)
    if (paired := distances < PAIRING_DISTANCE * spacing).any():
        ours, theirs = minutiae[partners[paired], :2], places[paired]
        scale = (ours * theirs).sum() / max((theirs**2).sum(), 1e-12)
    return float(scale), float(odds.max() - np.log(len(scales)))


def within(area: Mask, marks: Array) -> Mask:
    """Which of the marks lie in the area."""
    column, row = np.rint(marks[:, :2]).astype(int).T
    inside = (row >= 0) & (row < area.shape[0]) & (column >= 0) & (column < area.shape[1])
    return inside & area[row * inside, column * inside]
