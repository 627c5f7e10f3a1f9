"""Prints whose minutiae are all random, or all necessary, by construction.

Both are waves `cos(phase)`. A spiral, a point around which the phase gains a full turn, adds one
ridge and so makes one minutia (Larkin and Fletcher 2007).
"""

from dataclasses import replace

import numpy as np

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.prints.synthetic.growth import even_out
from miseal.prints.synthetic.impression import (
    DEFAULT_SHAPE,
    Placement,
    SyntheticPrint,
    checked_shape,
    draw_pores,
    press,
)
from miseal.prints.synthetic.skin import MEAN_PERIOD, SKIN_SHAPE, Outline, pixel_of, places
from miseal.prints.synthetic.truth import read_master

RANDOM_INTENSITY = 5e-4
"""Spirals a square pixel in the negative control: about 40 per print."""

GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))
SOURCE_GAP = (45.0, 130.0)
"""How far outside the outline the positive control's ridges would meet."""
SWELL_LENGTH = (220.0, 320.0)
SWELL_SHARE = 0.9
"""The swell in frequency takes at most this share off the fan's divergence, which stays > 0."""


def negative_control(
    seed: int,
    index: int,
    shape: tuple[int, int] = DEFAULT_SHAPE,
    intensity: float = RANDOM_INTENSITY,
) -> SyntheticPrint:
    """Parallel ridges, so mu is 0, with spirals of random sign at Poisson positions."""
    shape = checked_shape(shape)
    rng, outline, spirals = _random_layout(seed, index, intensity)
    positive = rng.random(len(spirals)) < 0.5
    across = (places() * np.exp(2j * np.pi * rng.random())).real
    phase = 2 * np.pi * across / MEAN_PERIOD
    phase += spiral_phase(spirals[positive]) - spiral_phase(spirals[~positive])
    return scanned(phase, np.zeros(shape), outline, "negative control", rng)


def random_spirals(seed: int, index: int, intensity: float) -> tuple[Array, Array]:
    """`(x, y)` of that negative control's spirals, with the close opposite pairs that cancel."""
    return pixel_of(_random_layout(seed, index, intensity)[2], DEFAULT_SHAPE)


def _random_layout(
    seed: int, index: int, intensity: float
) -> tuple[np.random.Generator, Outline, Array]:
    rng = stream(seed, "negative control", index)
    outline = Outline.draw(rng)
    height, width = SKIN_SHAPE
    count = rng.poisson(intensity * height * width)
    spirals = width * rng.uniform(-0.5, 0.5, count) + 1j * height * rng.uniform(-0.5, 0.5, count)
    return rng, outline, spirals


def positive_control(
    seed: int, index: int, shape: tuple[int, int] = DEFAULT_SHAPE
) -> SyntheticPrint:
    """Ridges that fan out from a source beside the print, and just the minutiae that this needs.

    With frequency `Phi(r)` at distance r from the source, `2 pi r Phi` ridges cross a circle, and
    `mu = Phi / r + Phi'`. A spiral stands wherever that count gains one, each a golden angle on
    from the last, which spreads them evenly. All have one sign and point away from the source.
    """
    shape = checked_shape(shape)
    rng = stream(seed, "positive control", index)
    outline = Outline.draw(rng)
    contact = places()[outline.depth(places()) > 0]
    bearing = np.exp(2j * np.pi * rng.random())
    source = bearing * ((contact / bearing).real.max() + rng.uniform(*SOURCE_GAP))
    farthest = abs(places() - source).max()

    # Phi = (1 + swell sin(k r + shift)) / period: the swell makes mu rise and fall along the fan.
    k, shift = 2 * np.pi / rng.uniform(*SWELL_LENGTH), 2 * np.pi * rng.random()
    swell = SWELL_SHARE / np.hypot(1, k * farthest)

    def frequency(r: Array) -> Array:
        return (1 + swell * np.sin(k * r + shift)) / MEAN_PERIOD

    radii = np.arange(0, farthest, 0.25)
    ridges = 2 * np.pi * radii * frequency(radii)
    numbers = np.arange(int(ridges[-1]))
    turns = GOLDEN_ANGLE * numbers + 2 * np.pi * rng.random()
    spirals = source + np.interp(numbers + 0.5, ridges, radii) * np.exp(1j * turns)

    r = abs(places(shape) - source)
    intensity = frequency(r) / r + swell * k * np.cos(k * r + shift) / MEAN_PERIOD
    return scanned(spiral_phase(spirals), intensity, outline, "positive control", rng)


def spiral_phase(spirals: Array) -> Array:
    """The sum over the spirals of the angle at which each sees a place, modulo a turn."""
    z = places().astype(np.complex64)
    product = np.ones_like(z)
    for number, spiral in enumerate(spirals.astype(np.complex64)):
        product *= z - spiral
        if number % 8 == 7:  # Before single precision overflows.
            product *= 1 / np.maximum(abs(product), 1e-20)
    return np.angle(product)


def scanned(
    phase: Array, intensity: Array, outline: Outline, kind: str, rng: np.random.Generator
) -> SyntheticPrint:
    wave = even_out(np.cos(phase))
    pores = draw_pores(wave, rng)
    made = press(read_master(wave), pores, outline, Placement(), kind, intensity.shape, rng)
    return replace(made, intensity=np.where(made.roi, intensity, np.nan))
