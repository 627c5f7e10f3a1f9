"""What twins share: the class of a finger, its orientation field and its ridge period."""

from dataclasses import dataclass

import numpy as np

from miseal.base.records import Array
from miseal.prints.synthetic.skin import MEAN_PERIOD, SKIN_SHAPE, Outline, places, smooth_noise

KINDS = (
    "left loop",
    "whorl",
    "right loop",
    "arch",
    "left loop",
    "double loop",
    "right loop",
    "whorl",
    "tented arch",
    "right loop",
)
"""The class of pattern 0, 1, 2 ..., repeating: loops are commonest and arches rarest."""

PERIOD_RANGE = (7.5, 11.5)
HAIRPIN_BEND, HAIRPIN_LENGTH = 0.55, 75.0
CREASE_SOFTNESS = 25.0
"""The height over which the arches flatten into the level ridges above the joint."""


@dataclass(frozen=True, eq=False)
class FingerFlow:
    """Fields over the skin."""

    kind: str
    orientation: Array
    period: Array
    outline: Outline


def draw_pattern(kind: str, rng: np.random.Generator) -> FingerFlow:
    """A finger of that class.

    The orientation is a zero-pole model (Sherlock and Monro 1993): half a turn around each core,
    and half a turn back around each delta. Alone it is level far from them, so it is laid over
    arches that span the fingertip.
    """
    z = places()
    centre = complex(rng.uniform(-12, 12), rng.uniform(-15, 25))
    cores, deltas = _singularities(kind, centre, rng)
    base = min(delta.imag for delta in deltas) - 30 if deltas else rng.uniform(-130, -100)

    orientation = _arches(z - complex(centre.real, base), rng, plain=not cores)
    for core, delta in zip(cores, deltas, strict=True):
        orientation += np.angle((z - core) * np.conj(z - delta)) / 2
    orientation += sum(_hairpin(z - core, orientation) for core in cores) / max(len(cores), 1)
    orientation += 0.05 * smooth_noise(rng, SKIN_SHAPE, 40)

    # Ridges are finest around the core, and coarser at the tip and by the joint.
    coarsening = 0.16 * np.tanh(((z.imag - centre.imag) / 170) ** 2) - 0.06
    variation = rng.uniform(-0.05, 0.05) + 0.04 * smooth_noise(rng, SKIN_SHAPE, 35)
    period = np.clip(MEAN_PERIOD * np.exp(coarsening + variation), *PERIOD_RANGE)
    return FingerFlow(kind, orientation % np.pi, period, Outline.draw(rng))


def _singularities(
    kind: str, centre: complex, rng: np.random.Generator
) -> tuple[list[complex], list[complex]]:
    """Cores and deltas."""

    def below(side: float, across: tuple[float, float], down: tuple[float, float]) -> complex:
        return centre + complex(side * rng.uniform(*across), -rng.uniform(*down))

    if kind == "arch":
        return [], []
    if kind == "tented arch":
        return [centre], [below(1, (-6, 6), (55, 85))]
    if kind in ("left loop", "right loop"):
        # A loop is named for the side on which it opens, away from its delta.
        return [centre], [below(1 if kind == "left loop" else -1, (40, 90), (70, 120))]
    across, down = ((0, 8), (20, 42)) if kind == "whorl" else ((40, 55), (25, 50))
    second = below(rng.choice([-1, 1]), across, down)
    return [centre, second], [below(side, (85, 125), (105, 145)) for side in (-1, 1)]


def _hairpin(z: Array, orientation: Array) -> Array:
    """What turns the parabolas around a core at `z = 0` into hairpins with parallel legs."""
    distance, bearing = abs(z), np.angle(z)
    opening = np.angle(np.exp(1j * (2 * orientation - bearing))[distance < 4].sum())
    return -HAIRPIN_BEND * np.sin(bearing - opening) * np.exp(-distance / HAIRPIN_LENGTH)


def _arches(z: Array, rng: np.random.Generator, plain: bool) -> Array:
    """The slope of arcs that rise from two points on the level line `z.imag = 0`."""
    height = CREASE_SOFTNESS * np.logaddexp(0, z.imag / CREASE_SOFTNESS)
    span = rng.uniform(190, 230)
    slope = -np.arctan2(2 * z.real * height, span**2 - z.real**2 + height**2)
    if not plain:
        return rng.uniform(0.55, 0.8) * slope
    # With no core to lift them, a plain arch's ridges need a hump of their own.
    across = z.real / rng.uniform(55, 75)
    hump = rng.uniform(0.55, 0.8) * np.tanh(height / 80) * across * np.exp(-(across**2) / 3)
    return 0.7 * slope - hump


Pattern = FingerFlow  # Its released name.
