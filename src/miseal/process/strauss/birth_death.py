"""The birth-death chain whose equilibrium is the Strauss process with hard core.

With n points and the activity A = beta * (integral of mu), a step is a birth with probability
A / (A + n), at a place drawn in proportion to mu, and otherwise the death of any one point. The
Hastings ratio of a birth with t neighbours is then gamma^t (A + n) / (A + n + 1), which is below
1, so every death is accepted without a look at its neighbours. A point lives for about A + n
steps: that is the chain's unit of time, a "lifetime".

Coordinates are single-precision pixels, so that one instruction compares many distances.
"""

import math
from typing import NamedTuple

import numpy as np

from miseal.base.jit import compiled
from miseal.base.records import Array
from miseal.process.strauss.model import Model

MAX_ACTIVITY = 100_000.0
"""No chain runs above this A: its time grows with A times the number of points."""

LANES = 32
"""Distances are taken in whole blocks of this many points; unused slots hold FAR."""
FAR = 1e18
BLOCKED = 2.0**22
"""Added to a count of neighbours for one inside the hard core."""
UINT32_RANGE = 2.0**32
BLOCK = 128
"""Places are drawn this many at a time, so that their memory look-ups overlap."""


class Space(NamedTuple):
    """A model in the form that compiled code takes. Lengths are pixels."""

    alias: Array
    """Walker's alias table of mu: a threshold, the pixel below it and the pixel above it."""
    columns: int
    pixel_fill: float
    """Just under 1, so that rounding never carries a point over its pixel's edge."""
    hard_core: float
    interaction_distance: float
    mass: float


def space_of(model: Model) -> Space:
    """Its pixels are those of `model.cropped`."""
    model = model.cropped
    pixels = np.flatnonzero(model.intensity > 0)
    weights = model.intensity.ravel()[pixels]
    return Space(
        alias=_alias_table(weights / weights.mean(), pixels),
        columns=model.intensity.shape[1],
        pixel_fill=1 - max(model.intensity.shape) * 2.0**-22,
        hard_core=model.hard_core / model.pixel_size,
        interaction_distance=model.interaction_distance / model.pixel_size,
        mass=model.mass,
    )


@compiled()
def _alias_table(shares: Array, pixels: Array) -> Array:
    """Vose's construction, from shares of mean 1, which it overwrites."""
    size = len(shares)
    table = np.empty((size, 3), np.uint32)
    small, large = np.empty(size, np.int64), np.empty(size, np.int64)
    n_small = n_large = 0
    for i in range(size):
        table[i, 0], table[i, 1], table[i, 2] = 0, pixels[i], pixels[i]
        if shares[i] < 1:
            small[n_small] = i
            n_small += 1
        else:
            large[n_large] = i
            n_large += 1
    while n_small and n_large:
        taker, giver = small[n_small - 1], large[n_large - 1]
        table[taker, 0], table[taker, 2] = int(shares[taker] * UINT32_RANGE), pixels[giver]
        shares[giver] = max(0.0, shares[giver] + shares[taker] - 1)
        if shares[giver] < 1:
            small[n_small - 1] = giver
            n_large -= 1
        else:
            n_small -= 1
    return table


@compiled()
def empty_state(activity: float) -> Array:
    """Rows of x and y, with more room than a Poisson count of mean `activity` ever needs."""
    room = int(activity + 10 * math.sqrt(activity)) + LANES
    return np.full((2, (room // LANES + 1) * LANES), FAR, np.float32)


@compiled(inline="always")
def _uniform(counter: np.uint64) -> tuple[np.uint64, float]:
    """SplitMix64, inline: calls into numpy's generator would take half of a step's time."""
    counter += np.uint64(0x9E3779B97F4A7C15)
    bits = (counter ^ (counter >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return counter, float(np.int64((bits ^ (bits >> np.uint64(31))) >> np.uint64(11))) * 2.0**-53


@compiled(fastmath=True, error_model="numpy")
def draw_places(space: Space, places: Array, counter: np.uint64) -> np.uint64:
    """Fill the rows x and y of `places` with independent draws from mu."""
    alias, pixels = space.alias, np.empty(BLOCK, np.uint32)
    for i in range(BLOCK):
        counter, chance = _uniform(counter)
        slot = np.uint64(int(chance * len(alias)))
        above = (chance * len(alias) - slot) * UINT32_RANGE >= alias[slot, 0]
        pixels[i] = alias[slot, np.uint64(1 + above)]
    for i in range(BLOCK):
        counter, across = _uniform(counter)
        counter, down = _uniform(counter)
        row = np.floor((pixels[i] + 0.5) / space.columns)
        places[0, i] = pixels[i] - row * space.columns + (across - 0.5) * space.pixel_fill
        places[1, i] = row + (down - 0.5) * space.pixel_fill
    return counter


@compiled(fastmath=True, inline="always")
def _neighbours(state: Array, n: int, x: float, y: float, core: float, reach: float) -> float:
    """The points within squared distance `reach`, plus BLOCKED for each within `core`."""
    count = np.float32(0)
    for j in range(np.uint64((n + LANES - 1) // LANES * LANES)):
        dx, dy = state[0, j] - x, state[1, j] - y
        squared = dx * dx + dy * dy
        weight = np.float32(BLOCKED) if squared <= core else np.float32(1)
        count += weight if squared <= reach else np.float32(0)
    return count  # type: ignore[return-value]


@compiled(fastmath=True, error_model="numpy")
def advance(
    space: Space,
    state: Array,
    n: int,
    activity: float,
    gamma: float,
    steps: int,
    rng: np.random.Generator,
) -> tuple[int, float, float, float]:
    """Move `state`, which holds `n` points, on by `steps`.

    Returns the new n and three averages over the steps: of n, and of gamma^t and its derivative
    in gamma for a point drawn from mu (0 where the hard core forbids it).
    """
    counter = np.uint64(rng.integers(0, 2**63 - 1))
    places, left = np.empty((2, BLOCK), np.float32), 0
    core = np.float32(space.hard_core**2)
    reach = np.float32(min(space.interaction_distance, FAR / 10) ** 2)
    room = state.shape[1]
    powers = np.ones(room + 1)
    for t in range(room):
        powers[t + 1] = powers[t] * gamma if powers[t] > 1 / FAR else 0.0
    total = size = welcome = slope = 0.0
    for _ in range(steps):
        rate = activity + n
        size += n
        counter, chance = _uniform(counter)
        choice = chance * rate
        if choice < n:
            dead = int(choice)
            n -= 1
            state[0, dead], state[1, dead] = state[0, n], state[1, n]
            state[0, n] = FAR
            continue
        if left == 0:
            counter, left = draw_places(space, places, counter), BLOCK
        left -= 1
        x, y = places[0, left], places[1, left]
        count = _neighbours(state, n, x, y, core, reach)  # type: ignore[arg-type]
        # Births are tried less often in full states; weighting by the rate undoes that.
        total += rate
        if count < BLOCKED:
            t = int(count)
            welcome += rate * powers[t]
            slope += rate * t * powers[max(t - 1, 0)]
            # Given a birth, choice - n is uniform up to the activity: it serves a second time.
            if (choice - n) * (rate + 1) < powers[t] * rate * activity and n < room:
                state[0, n], state[1, n] = x, y
                n += 1
    if total == 0:
        return n, size / max(steps, 1), 1.0, 0.0
    return n, size / steps, welcome / total, slope / total


@compiled()
def steps_needed(activity: float) -> int:
    """Steps from the empty pattern to equilibrium.

    A lifetime is at most 2A steps on average, and the start's deficit of up to sqrt(A) standard
    deviations falls by e or more in each. So this leaves about exp(-5) of a standard deviation.
    """
    return int(2 * (activity + 2) * (5 + 0.5 * math.log(1 + activity)))


@compiled()
def draw(
    space: Space, beta: float, gamma: float, margin: int, rng: np.random.Generator
) -> tuple[Array, int]:
    """A state and its n after `margin` times the steps needed."""
    activity = beta * space.mass
    state = empty_state(activity)
    # Near the Poisson limit almost every step changes n, so a fixed length would favour even n.
    steps = margin * steps_needed(activity) + (rng.random() < 0.5)
    return state, advance(space, state, np.int64(0), activity, gamma, steps, rng)[0]  # type: ignore[arg-type]


@compiled(fastmath=True)
def draw_statistics(
    space: Space, beta: float, gamma: float, rng: np.random.Generator
) -> tuple[int, int]:
    """The number of points and s_R of a new pattern: all that its density's ratios depend on."""
    state, n = draw(space, beta, gamma, np.int64(1), rng)  # type: ignore[arg-type]
    no_core = np.float32(-1)
    reach = np.float32(min(space.interaction_distance, FAR / 10) ** 2)
    ends = 0
    for i in range(n):
        ends += int(_neighbours(state, n, state[0, i], state[1, i], no_core, reach)) - 1  # type: ignore[arg-type]
    return n, ends // 2
