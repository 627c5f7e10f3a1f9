"""Ridges grown from scattered seeds by iterated filtering, the idea of Cappelli's SFinGe.

Nothing places a minutia: one is left where the fields call for another ridge, or where two
growing patches meet out of step.
"""

from functools import cache

import numpy as np
from scipy import ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.prints.synthetic.flows import PERIOD_RANGE, Pattern
from miseal.prints.synthetic.skin import SKIN_SHAPE, places

SEEDS = 600
ROUNDS = 21
GAIN = 2.0
"""How much a round amplifies ridges that suit the fields, before they saturate."""

REACH = 11
TAPS = 2 * REACH + 1
SIGMA_ALONG, SIGMA_ACROSS = 0.5, 0.5
"""The Gabor filter's envelope, in ridge periods."""

EVENING_ROUNDS, EVENING_GAIN, EVENING_SIGMAS = 6, 4.0, (1.7, 2.7)

ORIENTATIONS, PERIODS = 60, 17
SPARE_SKIN = 34.0
"""Ridges grow this far beyond the outline, since another impression touches elsewhere."""


def grow_ridges(pattern: Pattern, rng: np.random.Generator) -> Array:
    """The master: a wave over the skin, about 1 on a ridge and -1 in a valley."""
    turn = np.rint(pattern.orientation / np.pi * ORIENTATIONS).astype(np.int64) % ORIENTATIONS
    shortest, longest = PERIOD_RANGE
    size = np.rint((pattern.period - shortest) / (longest - shortest) * (PERIODS - 1))
    choice = size.astype(np.int64) * ORIENTATIONS + turn
    choice[pattern.outline.depth(places()) < -SPARE_SKIN] = -1

    ridges = np.zeros(SKIN_SHAPE, np.float32)
    ridges.flat[rng.choice(ridges.size, SEEDS, replace=False)] = 1
    for _ in range(ROUNDS):
        wave = _filter(np.pad(np.tanh(GAIN * ridges), REACH), choice, _filter_bank())
        ridges = wave / np.abs(wave).max()
    return even_out(ridges)


def even_out(wave: Array) -> Array:
    """Give ridges and valleys their full contrast and width at minutiae, cores and deltas too.

    The filter is the same in all directions, so it also rounds off what is finer than a ridge.
    """
    for _ in range(EVENING_ROUNDS):
        sharp = np.tanh(EVENING_GAIN * wave)
        fine, coarse = (ndimage.gaussian_filter(sharp, sigma) for sigma in EVENING_SIGMAS)
        wave = (fine - coarse) / np.quantile(abs(fine - coarse)[::3, ::3], 0.9)
    return wave


@cache
def _filter_bank() -> Array:
    """Even Gabor filters of zero mean and unit gain, one flattened filter a row."""
    period = np.linspace(*PERIOD_RANGE, PERIODS)[:, None, None]
    angle = np.arange(ORIENTATIONS)[:, None] * np.pi / ORIENTATIONS
    offset = places((TAPS, TAPS)).ravel() * np.exp(-1j * angle) / period
    envelope = np.exp(-((offset.real / SIGMA_ALONG) ** 2 + (offset.imag / SIGMA_ACROSS) ** 2) / 2)
    wave = np.cos(2 * np.pi * offset.imag)
    mean = (envelope * wave).sum(axis=-1, keepdims=True) / envelope.sum(axis=-1, keepdims=True)
    filters = envelope * (wave - mean)
    filters /= (filters * wave).sum(axis=-1, keepdims=True)
    return filters.reshape(-1, TAPS * TAPS).astype(np.float32)


@compiled(fastmath=True)
def _filter(padded: Array, choice: Array, bank: Array) -> Array:
    """Each pixel's response to the filter chosen for it; 0 where the choice is negative."""
    response = np.zeros(choice.shape, np.float32)
    for column in range(choice.shape[1]):
        # In a copy of this strip every window is contiguous, so the sum runs on vector units.
        strip = padded[:, column : column + TAPS].copy().ravel()
        for row in range(choice.shape[0]):
            if choice[row, column] >= 0:
                taps, window = bank[choice[row, column]], strip[row * TAPS :]
                total = np.float32(0)
                for tap in range(len(taps)):
                    total += taps[tap] * window[tap]
                response[row, column] = total
    return response
