"""Choosing the grey of a colour picture: the mixture of its channels with the clearest ridges.

Inks multiply, so their optical densities add, and each ink moves the three densities along one
direction. A mixture at right angles to the direction of the ground's pattern does not show it.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import Array, Scan
from miseal.io.pictures.picture import Picture
from miseal.prints.rasters import TINY, percentiles, sample
from miseal.prints.stages import enhance_print, extract_minutiae
from miseal.reading.page.survey import find_prints

CHANNELS = ("red", "green", "blue")
LUMINANCE = np.array([0.299, 0.587, 0.114])
DENSITIES = -np.log((np.arange(256, dtype=np.float32) + 8) / 263)
"""Of each 8-bit level. The offset keeps the noise of near-black pixels from dominating."""
EDGE_WIDTH, EDGE_ROWS = 3, 400
"""Edges are differences between pixels this far apart, sampled along about so many rows."""
MIN_SECOND_INK = 0.08
"""The edges' spread across their main colour, over that along it, if there are two inks."""
MIN_LUMINANCE_SHARE = 0.5
"""The cosine between a single ink and the luminance, above which the luminance shows it well."""
HUES, MIN_HUES_APART = 90, 8
"""The directions in which inks are sought, and how many of them lie between two inks."""
CLEAR_QUALITY, CLEAR_MINUTIAE = 0.7, 15
"""The luminance is kept unchallenged if it shows so many minutiae, of that median quality."""
MIN_GAIN = 1.3
"""Another grey replaces the luminance only if it is this many times as clear."""


def with_clearest_grey(picture: Picture) -> Picture:
    """The picture without its colours. Its grey stays the luminance, unless another is clearer."""
    colours, plain = picture.colours, replace(picture, colours=None)
    if colours is None or not _colour_matters(edges := _edges(colours)):
        return plain
    qualities = _minutia_qualities(plain.pixels)
    if len(qualities) >= CLEAR_MINUTIAE and np.median(qualities) >= CLEAR_QUALITY:
        return plain
    best, to_beat = plain, MIN_GAIN * _clarity(qualities)
    # Mixtures go first: where a channel leaves a trace of the pattern, that adds false minutiae.
    for greys in (_mixtures(colours, edges), _channels(colours)):
        tried = ((_clarity(_minutia_qualities(pixels)), name, pixels) for name, pixels in greys)
        clarity, name, pixels = max(tried, key=lambda trial: trial[0])
        if clarity > to_beat:
            note = f"The image is in colour. Its ridges are clearest in {name}, so that was read."
            best = replace(plain, pixels=pixels, notes=(*plain.notes, note))
            to_beat = MIN_GAIN * clarity
    return best


def _edges(colours: Array) -> Array:
    """Rows of the three densities' differences across and down the picture."""
    differences = []
    for image in (colours, colours.swapaxes(0, 1)):
        lines = DENSITIES[image[:: len(image) // EDGE_ROWS + 1]]
        lines = ndimage.uniform_filter1d(lines, EDGE_WIDTH, axis=1)
        differences.append((lines[:, EDGE_WIDTH:] - lines[:, :-EDGE_WIDTH]).reshape(-1, 3))
    return np.vstack(differences).astype(float)


def _colour_matters(edges: Array) -> bool:
    """Whether there are two inks, or one that differs from its ground in hue alone."""
    powers, directions = np.linalg.eigh(edges.T @ edges)
    has_second_ink = powers[1] > MIN_SECOND_INK**2 * powers[2]
    share = abs(directions[:, 2] @ LUMINANCE) / np.linalg.norm(LUMINANCE)
    return bool(has_second_ink or share < MIN_LUMINANCE_SHARE)


def _channels(colours: Array) -> Iterator[tuple[str, Array]]:
    for index, channel in enumerate(CHANNELS):
        yield f"the {channel} channel", colours[..., index] / np.float32(255)


def _mixtures(colours: Array, edges: Array) -> Iterator[tuple[str, Array]]:
    """Those that hide one or the other of the two strongest inks."""
    first, second = _strongest_inks(edges)
    for hidden, shown in ((first, second), (second, first)):
        weights = shown - (shown @ hidden) * hidden
        weights = (weights / np.abs(weights).max()).astype(np.float32)
        density = sum((weight * DENSITIES)[colours[..., k]] for k, weight in enumerate(weights))
        light, dark = percentiles(np.ravel(density), (0, 100))
        terms = ", ".join(f"{w:+.2f} {c}" for w, c in zip(weights, CHANNELS, strict=True))
        pixels = np.clip(0.95 - 0.9 * (density - light) / (dark - light + TINY), 0, 1)
        yield f"a mixture of its channels ({terms})", pixels


def _strongest_inks(edges: Array) -> Array:
    """Two rows of unit length: the directions along which most edges change the densities."""
    plane = np.linalg.eigh(edges.T @ edges)[1][:, 1:]
    flat = edges @ plane @ [1, 1j]
    hues = np.rint(np.angle(flat) / np.pi * HUES).astype(int) % HUES
    power = ndimage.gaussian_filter1d(np.bincount(hues, abs(flat) ** 2, HUES), 1.0, mode="wrap")
    first = power.argmax()
    apart = np.abs((np.arange(HUES) - first + HUES // 2) % HUES - HUES // 2) >= MIN_HUES_APART
    is_peak = power == ndimage.maximum_filter1d(power, MIN_HUES_APART, mode="wrap")
    second = np.lexsort([power, is_peak, apart])[-1]
    angles = np.pi / HUES * np.array([first, second])
    inks = np.column_stack([np.cos(angles), np.sin(angles)]) @ plane.T
    return inks * np.where(inks.sum(axis=1, keepdims=True) < 0, -1, 1)


def _minutia_qualities(pixels: Array) -> Array:
    """The legibility at each minutia in the window of the clearest print, if there is one."""
    try:
        detected = max(find_prints(pixels), key=lambda one: one.clarity)
        scan = Scan(pixels[detected.box])
        frame, spacing, _ = detected.crop().to_survey(detected.shape, scan.dpi)
        enhanced = enhance_print(scan, frame, spacing)
        minutiae = extract_minutiae(enhanced)
    except InputError:
        return np.zeros(0)
    x, y, quality = minutiae[["x", "y", "quality"]].to_numpy().T
    return quality[sample(frame.mask_to_page(enhanced.window), x, y) > 0.5]


def _clarity(qualities: Array) -> float:
    """Minutiae are counted, since a cheque's waves are clearer than any ridges but never end.

    The fourth power discounts the many poor ones that arise where ridges cross a pattern.
    """
    return float((qualities**4).sum())
