"""Prints on which a known share of the minutiae is random, and the rest forced by the flow.

The flow's divergence is scaled to call for just the forced ones. They are spirals of the phase,
one at a random place in each cell of equal flux, so they are far less regular than the positive
control's. The rest of the phase is fitted by least squares, so that the ridges follow the flow.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from scipy import ndimage, sparse
from scipy.sparse.linalg import spsolve

from miseal.base.errors import InputError
from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.prints.synthetic.controls import scanned
from miseal.prints.synthetic.impression import DEFAULT_SHAPE, SyntheticPrint
from miseal.prints.synthetic.skin import (
    MEAN_PERIOD,
    SKIN_SHAPE,
    Outline,
    place_of,
    places,
    smooth_noise,
)

FLOWS = ("fan", "loop", "whorl")
STEP = 4
"""Pixels between the nodes of the least-squares fit."""
SWELL, SWELL_SCALE = 0.04, 60.0
"""The ridge frequency's relative spread, which the orientation does not show, and its reach."""
CALM_RADIUS = 15.0
"""The divergence fades within this distance of a core, where minutiae could not be told apart."""

Direction = Callable[[Array, float], Array]
"""From places about the core, and a strength of the divergence, the angle of the ridges."""


def mixture(seed: int, index: int, flow: str, share: float, density: float) -> SyntheticPrint:
    """`density` minutiae a square pixel, of which `share` are random; `forced` says which."""
    if flow not in FLOWS or not 0 <= share <= 1:
        raise InputError(f"A mixture needs a flow of {', '.join(FLOWS)} and a share from 0 to 1.")
    rng = stream(seed, "mixture", index, flow, f"{share:g}", f"{density:g}")
    outline, direction = Outline.draw(rng), _direction(flow, rng)
    row, column = (side // STEP // 2 + rng.integers(-6, 7) for side in SKIN_SHAPE)
    core = places()[STEP * row, STEP * column]
    skin = places() - core
    nodes = skin[::STEP, ::STEP]
    frequency = np.exp((1 - share) * SWELL * smooth_noise(rng, nodes.shape, SWELL_SCALE / STEP))
    cells = (nodes[1:, 1:] + nodes[:-1, :-1]) / 2
    touching = outline.depth(cells + core) > 0

    def wanted(strength: float) -> tuple[Array, Array]:
        return _phase_steps(nodes, frequency / MEAN_PERIOD, lambda z: direction(z, strength))

    low, high, forced = 0.0, 2.0, (1 - share) * density * touching.sum() * STEP**2
    for _ in range(12):
        middle = (low + high) / 2
        enough = abs(_turns(*wanted(middle)))[touching].sum() > forced
        low, high = (low, middle) if enough else (middle, high)
    steps = wanted(low)
    turns = _turns(*steps) * (share < 1)

    random = np.concatenate(
        [
            rng.choice(part, int(share * density * len(part) * STEP**2 + rng.random()))
            for part in (np.flatnonzero(touching), np.flatnonzero(~touching))
        ]
    )
    up, down = (_stratified(cells.ravel(), (s * turns).clip(0).ravel(), rng) for s in (1, -1))
    signs = np.concatenate(
        [np.ones(len(up)), -np.ones(len(down)), rng.choice([1, -1], len(random))]
    )
    spirals = cells.ravel()[np.concatenate([up, down, random])]
    spirals += (rng.random((len(spirals), 2)) - 0.5) @ [1, 1j]
    winding = _winding(skin, spirals, signs, folded=flow == "loop")
    fixed = (nodes.real == 0) & (nodes.imag <= 0) if flow == "loop" else nodes == 0
    smooth = _fitted_phase(steps, winding[::STEP, ::STEP], fixed)
    rows, columns = np.indices(SKIN_SHAPE) / STEP
    phase = np.angle(winding) + ndimage.map_coordinates(
        smooth, [rows, columns], order=1, mode="nearest"
    )
    made = scanned(phase, np.zeros(DEFAULT_SHAPE), outline, f"{flow} mixture", rng)
    seen = place_of(made.minutiae["x"].to_numpy(), made.minutiae["y"].to_numpy(), DEFAULT_SHAPE)
    nearest = abs(seen[:, None] - core - spirals).argmin(axis=1)
    truth = made.minutiae.assign(forced=nearest < len(up) + len(down))
    return replace(made, minutiae=truth, intensity=None)


def _direction(flow: str, rng: np.random.Generator) -> Direction:
    """At strength 0 the ridges are parallel curves, which force no minutia."""
    heading, mix = rng.uniform(0, 2 * np.pi, 2)

    def calm(z: Array) -> Array:
        return np.tanh(abs(z) / CALM_RADIUS / 2) ** 2

    def fan(z: Array, strength: float) -> Array:
        return heading + strength * (z * np.exp(-1j * heading)).imag / 150

    def whorl(z: Array, strength: float) -> Array:
        bearing = np.angle(z)
        oval, spiral = np.cos(mix) * np.sin(2 * bearing + heading), 0.6 * np.sin(mix)
        return bearing + np.pi / 2 + strength * calm(z) * (oval + spiral)

    def loop(z: Array, strength: float) -> Array:
        # The legs run down from the core, either side of a ridge at which the bearing jumps.
        bearing = np.angle(z / 1j)
        # Flaring turns the hairpins into the parabolas of a usual core, at a strength near 0.8.
        uneven = np.cos(mix) * np.sin(2 * bearing) + np.sin(mix) * (1 + np.cos(bearing))
        flare = 0.2 * uneven - np.sin(bearing)
        return np.pi + bearing.clip(-np.pi / 2, np.pi / 2) + strength * calm(z) * flare

    return {"fan": fan, "whorl": whorl, "loop": loop}[flow]


def _phase_steps(
    nodes: Array, frequency: Array, angle: Callable[[Array], Array]
) -> tuple[Array, Array]:
    """What the flow wants the phase to gain from each node to the next column, and row."""

    def along(first: tuple[slice, ...], second: tuple[slice, ...]) -> Array:
        normal = -1j * np.exp(1j * angle((nodes[first] + nodes[second]) / 2))
        crossed = ((nodes[second] - nodes[first]) * normal.conj()).real
        return np.pi * (frequency[first] + frequency[second]) * crossed

    return along(np.s_[:, :-1], np.s_[:, 1:]), along(np.s_[:-1, :], np.s_[1:, :])


def _turns(right: Array, down: Array) -> Array:
    """The ridges gained on the way round each cell: its signed number of forced minutiae."""
    return (down[:, :-1] + right[1:] - down[:, 1:] - right[:-1]) / (2 * np.pi)


def _stratified(places: Array, mass: Array, rng: np.random.Generator) -> Array:
    """One index from each of as many compact parts of equal mass as the mass adds up to."""

    def split(members: Array, count: int) -> list[int]:
        share = mass[members] / mass[members].sum()
        if count == 1 or len(members) == 1:
            return [rng.choice(members, p=share)]
        wide = np.ptp(places[members].real) > np.ptp(places[members].imag)
        order = np.argsort(places[members].real if wide else places[members].imag, kind="stable")
        cut = np.clip(np.searchsorted(share[order].cumsum(), count // 2 / count), 1, len(order) - 1)
        first, second = np.split(members[order], [cut])
        return split(first, count // 2) + split(second, count - count // 2)

    count = int(mass.sum() + rng.random())
    return np.array(split(np.flatnonzero(mass > 0), count) if count else [], int)


def _winding(skin: Array, spirals: Array, signs: Array, folded: bool) -> Array:
    """Unit complex numbers that turn once around each spiral.

    `folded` opens the skin along a loop's middle ridge into a half plane. With a mirror image of
    each spiral in the other half, the phase is then the same all along that ridge.
    """

    def opened(z: Array) -> Array:
        return (np.sqrt(z / 1j) if folded else z).astype(np.complex64)

    z, product = opened(skin), np.ones(skin.shape, np.complex64)
    for sign in (1, -1):
        part = np.ones_like(product)
        for number, centre in enumerate(opened(spirals[signs == sign])):
            part *= (z - centre) * (-z - centre.conj()) if folded else z - centre
            if number % 8 == 7:  # Before single precision overflows.
                part *= 1 / np.maximum(abs(part), 1e-20)
        part /= np.maximum(abs(part), 1e-20)
        product *= part if sign > 0 else part.conj()
    return product


def _fitted_phase(steps: tuple[Array, Array], winding: Array, fixed: Array) -> Array:
    """The smooth phase, 0 at the `fixed` nodes, with which the winding best makes those steps."""
    rows, columns = winding.shape
    right = steps[0] - np.angle(winding[:, 1:] * winding[:, :-1].conj())
    down = steps[1] - np.angle(winding[1:] * winding[:-1].conj())

    def differences(size: int) -> sparse.dia_array:
        return sparse.eye_array(size - 1, size, k=1) - sparse.eye_array(size - 1, size)

    gradient = sparse.vstack(
        [
            sparse.kron(sparse.eye_array(rows), differences(columns)),
            sparse.kron(differences(rows), sparse.eye_array(columns)),
        ]
    ).tocsc()[:, np.flatnonzero(~fixed)]
    phase, missing = np.zeros(winding.shape), np.concatenate([right.ravel(), down.ravel()])
    phase[~fixed] = spsolve(gradient.T @ gradient, gradient.T @ missing, "MMD_AT_PLUS_A")
    return phase
