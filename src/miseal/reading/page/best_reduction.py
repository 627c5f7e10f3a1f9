"""Where a page shows ridges, and the reduction at which they are best seen."""

from dataclasses import dataclass

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.prints.checks import no_print
from miseal.prints.rasters import grow
from miseal.reading.page import tuning
from miseal.reading.page.machine_patterns import machine_made
from miseal.reading.page.tiles import Tiles, close_pyramid, in_blocks, tile_pyramid

MACHINE_MADE = "the image shows only even lines or dots, like a ruler's, a screen's or text"


@dataclass(frozen=True)
class RidgedArea:
    tiles: Tiles
    ridged: Mask
    patterns: list[tuple[Tiles, Mask]]
    """The machine-made patterns at each reduction that has any."""

    def spacing(self, among: Mask | bool = True) -> float:
        """The usual ridge spacing in the page's pixels, `among` some tiles if any has ridges."""
        chosen = self.ridged & among if (self.ridged & among).any() else self.ridged
        return float(np.median(self.tiles.spacing[chosen])) * self.tiles.reduction


class Pyramid:
    """A page's tiles at every reduction, and the machine-made patterns among them."""

    def __init__(self, pixels: Array) -> None:
        self.pixels = pixels
        self.levels = tile_pyramid(pixels)
        self.machine = [machine_made(tiles) for tiles in self.levels]
        self.patterns = [
            (tiles, made)
            for tiles, made in zip(self.levels, self.machine, strict=True)
            if made.any()
        ]

    def ridged_areas(self, roi: Mask | None = None, close: bool = False) -> list[RidgedArea]:
        """The tiles with ridges at each scale that has any, the likeliest first.

        Only those within `roi` count, if there is one. A `close` look finds fragments.
        """
        pyramid, machine = self.levels, self.machine
        if close:
            pyramid = close_pyramid(self.pixels, self.levels)
            machine = [self._near_patterns(tiles) for tiles in pyramid]
        wavy = [tiles.wavy & _covered(tiles, roi) for tiles in pyramid]
        ridged = [in_blocks(one & ~made) for one, made in zip(wavy, machine, strict=True)]
        return _likeliest_first(pyramid, ridged, self.patterns)

    def _near_patterns(self, close: Tiles) -> Mask:
        near = np.zeros(close.share.shape, bool)
        for tiles, made in self.patterns:
            near |= tiles.at(grow(made, 1.5), *close.centres)
        return near

    def refusal(self, otherwise: str = "the image shows no pattern of ridges") -> InputError:
        return no_print(MACHINE_MADE if self.patterns else otherwise)


def ridged_areas(pixels: Array, roi: Mask | None = None) -> list[RidgedArea]:
    """As `Pyramid.ridged_areas`, with a close look if need be. A page without any is refused."""
    pyramid = Pyramid(pixels)
    if areas := pyramid.ridged_areas(roi) or pyramid.ridged_areas(roi, close=True):
        return areas
    raise pyramid.refusal()


def _likeliest_first(
    pyramid: list[Tiles], ridged: list[Mask], patterns: list[tuple[Tiles, Mask]]
) -> list[RidgedArea]:
    levels = range(len(pyramid))
    # A wave's harmonics show in the finer views, and its alias in the next coarser one.
    genuine = [ridged[n] & ~_outdone(pyramid, ridged, n, [n - 1, n + 1, n + 2]) for n in levels]
    likely = [
        n
        for n in levels
        if genuine[n].sum() >= tuning.MIN_RIDGED_TILES
        and not _is_an_echo(pyramid[n], genuine[n], patterns)
    ]

    def truest(level: int) -> int:
        spacing = RidgedArea(pyramid[level], genuine[level], []).spacing()
        return min(
            (
                n
                for n in levels
                if abs(n - level) <= 1 and ridged[n].sum() >= tuning.MIN_RIDGED_TILES
            ),
            key=lambda n: abs(np.log(spacing / pyramid[n].reduction / tuning.TRUEST_SPACING)),
        )

    likely.sort(key=lambda n: -_evidence(pyramid[n], genuine[n]))
    return [RidgedArea(pyramid[n], ridged[n], patterns) for n in dict.fromkeys(map(truest, likely))]


def _covered(tiles: Tiles, roi: Mask | None) -> Mask:
    if roi is None:
        return np.ones(tiles.share.shape, bool)
    return roi[np.ix_(*tiles.centres)]


def _outdone(pyramid: list[Tiles], wavy: list[Mask], level: int, others: list[int]) -> Mask:
    """The tiles of one level under which another level has a stronger wave."""
    tiles = pyramid[level]
    outdone = np.zeros(tiles.share.shape, bool)
    for other in set(others) & set(range(len(pyramid))):
        rival = pyramid[other].at(pyramid[other].amplitude * wavy[other], *tiles.centres)
        outdone |= rival * tuning.DAMPING ** np.sign(other - level) > tiles.amplitude
    return outdone


def _is_an_echo(tiles: Tiles, ridged: Mask, patterns: list[tuple[Tiles, Mask]]) -> bool:
    """Whether the waves are those of a pattern that a finer view has recognised, or its moire."""
    if abs(np.exp(4j * tiles.direction[ridged]).mean()) < tuning.ECHO_STRAIGHTNESS:
        return False
    return any(
        finer.at(made, *tiles.centres)[ridged].mean() > 0.5
        for finer, made in patterns
        if finer.reduction < tiles.reduction
    )


def _evidence(tiles: Tiles, ridged: Mask) -> float:
    weight = tuning.FRINGE_WEIGHT * ridged + in_blocks(ridged, tuning.SOLID_BLOCK)
    return float((weight * tiles.share**3).sum() * (tiles.reduction * tiles.step) ** 2)
