"""Ridges grown from scattered seeds by iterated filtering, the idea of Cappelli's SFinGe.

Nothing places a minutia: one is left where the fields call for another ridge, or where two
growing patches meet out of step.
"""

from functools import cache

import numpy as np
from scipy import fft, ndimage

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.prints.synthetic.flows import PERIOD_RANGE, FingerFlow
from miseal.prints.synthetic.skin import SKIN_SHAPE, places

SEEDS = 600
ROUNDS = 21
GAIN = 2.0
"""How much a round amplifies ridges that suit the fields, before they saturate."""

REACH = 11
TAPS = 2 * REACH + 1
MIDDLE = TAPS * TAPS // 2
HALF_TAPS = (MIDDLE // 32 + 1) * 32
"""A filter is symmetric about its middle, so half is kept, filled with zeros to whole vectors."""
SIGMA_ALONG, SIGMA_ACROSS = 0.5, 0.5
"""The Gabor filter's envelope, in ridge periods."""

EVENING_ROUNDS, EVENING_GAIN, EVENING_SIGMAS = 6, 4.0, (1.7, 2.7)

ORIENTATIONS, PERIODS = 60, 17
SPARE_SKIN = 34.0
"""Ridges grow this far beyond the outline, since another impression touches elsewhere."""


def grow_ridges(pattern: FingerFlow, rng: np.random.Generator) -> Array:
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
    fine, coarse = (np.outer(*(_gains(n, sigma) for n in wave.shape)) for sigma in EVENING_SIGMAS)
    gains = (fine - coarse).astype(wave.dtype)
    for _ in range(EVENING_ROUNDS):
        band = fft.idctn(gains * fft.dctn(np.tanh(EVENING_GAIN * wave)))
        wave = band / np.quantile(abs(band[::3, ::3]), 0.9)
    return wave


def _gains(length: int, sigma: float) -> Array:
    """What Gaussian smoothing with mirrored ends multiplies each term of a cosine transform by."""
    spike = np.eye(1, length)[0]
    return fft.dct(ndimage.gaussian_filter1d(spike, sigma)) / fft.dct(spike)


@cache
def _filter_bank() -> Array:
    """Even Gabor filters of zero mean and unit gain, half a flattened filter a row."""
    period = np.linspace(*PERIOD_RANGE, PERIODS)[:, None, None]
    angle = np.arange(ORIENTATIONS)[:, None] * np.pi / ORIENTATIONS
    offset = places((TAPS, TAPS)).ravel() * np.exp(-1j * angle) / period
    envelope = np.exp(-((offset.real / SIGMA_ALONG) ** 2 + (offset.imag / SIGMA_ACROSS) ** 2) / 2)
    wave = np.cos(2 * np.pi * offset.imag)
    mean = (envelope * wave).sum(axis=-1, keepdims=True) / envelope.sum(axis=-1, keepdims=True)
    filters = envelope * (wave - mean)
    filters /= (filters * wave).sum(axis=-1, keepdims=True)
    halves = filters.reshape(-1, TAPS * TAPS)[:, : MIDDLE + 1].astype(np.float32)
    halves[:, MIDDLE] /= 2
    return np.pad(halves, ((0, 0), (0, HALF_TAPS - MIDDLE - 1)))


@compiled(fastmath=True)
def _filter(padded: Array, choice: Array, bank: Array) -> Array:
    """Each pixel's response to the filter chosen for it; 0 where the choice is negative."""
    response = np.zeros(choice.shape, np.float32)
    # A strip of TAPS columns, row after row, in which every window is contiguous, so that the sum
    # runs on vector units. Read from one place on, with one new value a row, it is the next strip.
    size = len(padded) * TAPS + padded.shape[1]
    strip, backwards = np.zeros(size, np.float32), np.zeros(size, np.float32)
    for newest in range(padded.shape[1]):
        for row in range(len(padded)):
            place = newest + row * TAPS
            strip[place] = backwards[size - 1 - place] = padded[row, newest]
        column = newest - (TAPS - 1)
        for row in range(choice.shape[0] if column >= 0 else 0):
            if choice[row, column] >= 0:
                chosen, total = np.uint64(choice[row, column]), np.float32(0)
                start = column + row * TAPS
                first, last = np.uint64(start), np.uint64(size - start - TAPS * TAPS)
                for tap in range(np.uint64(HALF_TAPS)):
                    total += bank[chosen, tap] * (strip[first + tap] + backwards[last + tap])
                response[row, column] = total
    return response
