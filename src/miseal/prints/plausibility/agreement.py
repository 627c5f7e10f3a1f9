"""How well marks agree with the minutiae and the ridges that their image shows."""

import numpy as np

from miseal.base.records import Array, Fields, Mask
from miseal.prints.plausibility.arrangement import TURNS

SEEN, SEEN_ELSEWHERE = 0.6, 0.3
"""The share of right marks at which the extractor finds a minutia too: in the window, and at most
on the rest of the print."""
DISPLACEMENT, PAIRING = 0.5, 1.0
"""In ridge spacings: the spread of the distance between the two, and the most for a pair."""
LEAST_DENSITY = 0.02
"""Minutiae a square ridge spacing."""
CONCENTRATION, STRAY_SHARE = 6.0, 0.2
"""Von Mises kappa of a mark's direction about its partner's, and the share that is unrelated."""
ACROSS = np.radians(35)
SCALES = np.exp(np.arange(-4, 7, 0.01))
"""From hundredths of a millimetre to shares of the image's side."""
MOST_TRIED, LEAST_EXTENT = 80, 8.0
"""Marks, and the ridge spacings that they must span, in the search for a scale."""


class Agreement:
    """`seen` are the extractor's minutiae. They and the marks are rows `(x, y, angle)`."""

    def __init__(self, fields: Fields, seen: Array) -> None:
        self.fields, self.seen, self.spacing = fields, seen, fields.ridge_spacing

    def within(self, area: Mask, places: Array) -> Mask:
        column, row = np.rint(places[:, :2]).astype(int).T
        inside = (row >= 0) & (row < area.shape[0]) & (column >= 0) & (column < area.shape[1])
        return inside & area[row * inside, column * inside]

    def place_odds(self, places: Array) -> Array:
        """For `[placing, mark, xy]`, the log odds that each placing is right, against chance.

        Beyond the window a person may see more than the extractor, so marks there count only as
        far as it found minutiae to pair them with.
        """
        spacing, window = self.spacing, self.fields.window
        in_window = self.within(window, self.seen).sum()
        density, elsewhere = in_window / window.sum() * spacing**2, len(self.seen) - in_window
        peak = 1 / (2 * np.pi * DISPLACEMENT**2 * max(density, LEAST_DENSITY))
        odds = np.zeros(len(places))
        for index, marks in enumerate(places):
            if len(marks := marks[self.within(self.fields.roi, marks)]):
                clear = self.within(window, marks)
                paired = min(SEEN_ELSEWHERE, elsewhere / max((~clear).sum(), 1))
                seen = np.where(clear, SEEN, paired)
                distances = self._partners(marks)[1] / (DISPLACEMENT * spacing)
                odds[index] = np.log(1 - seen + seen * peak * np.exp(-0.5 * distances**2)).sum()
        return odds

    def best_scale(self, marks: Array) -> tuple[float, float]:
        """The factor by which the marks fit best, and its log odds, less those of the search."""
        places = marks[:: -(-len(marks) // MOST_TRIED), :2]
        fits = SCALES * np.median(places, axis=0)[:, None] < np.vstack(self.fields.roi.shape[::-1])
        scales = SCALES[fits.all(axis=0) & (SCALES * np.ptp(places) > LEAST_EXTENT * self.spacing)]
        if not len(scales):
            return 1.0, -np.inf
        odds = self.place_odds(scales[:, None, None] * places)
        scale = scales[odds.argmax()]
        partners, distances = self._partners(scale * places)
        if (paired := distances < PAIRING * self.spacing).any():
            ours, theirs = self.seen[partners[paired], :2], places[paired]
            scale = (ours * theirs).sum() / max((theirs**2).sum(), 1e-12)
        return float(scale), float(odds.max() - np.log(len(scales)))

    def directions(self, marks: Array) -> tuple[Array, Array]:
        """The angles of the directed marks that have a partner, and those of the partners."""
        partners, distances = self._partners(marks)
        paired = (distances < PAIRING * self.spacing) & np.isfinite(marks[:, 2])
        return marks[paired, 2], self.seen[partners[paired], 2]

    def turn_odds(self, marks: Array) -> Array:
        """The log odds of each of `TURNS` against none."""
        theirs, ours = self.directions(marks)
        cosines = np.cos([turn.apply(theirs) - ours for turn in TURNS])
        along = np.exp(CONCENTRATION * cosines) / np.i0(CONCENTRATION)
        scores = np.log(STRAY_SHARE + (1 - STRAY_SHARE) * along).sum(axis=1)
        return scores - scores[0]

    def across_ridges(self, marks: Array) -> Mask:
        """For each directed mark on clear ridges, whether it points across them."""
        marks = marks[self.within(self.fields.window, marks) & np.isfinite(marks[:, 2])]
        column, row = np.rint(marks[:, :2]).astype(int).T
        return abs(np.cos(marks[:, 2] - self.fields.orientation[row, column])) < np.cos(ACROSS)

    def _partners(self, marks: Array) -> tuple[Array, Array]:
        """Each mark's nearest minutia, and its distance: infinite if another mark is nearer."""
        if not len(self.seen) or not len(marks):
            return np.zeros(len(marks), int), np.full(len(marks), np.inf)
        distances = np.hypot(*(marks[:, axis, None] - self.seen[:, axis] for axis in (0, 1)))
        nearest = distances.argmin(axis=1)
        mutual = distances.argmin(axis=0)[nearest] == np.arange(len(marks))
        return nearest, np.where(mutual, distances.min(axis=1), np.inf)
