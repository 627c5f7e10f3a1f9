"""A master pressed on an optical sensor: placement, skin distortion, pressure, pores and noise."""

from dataclasses import dataclass
from numbers import Integral

import numpy as np
import pandas as pd
from scipy import ndimage

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask, Scan
from miseal.prints.synthetic.skin import Outline, pixel_of, places, sample, smooth_noise
from miseal.prints.synthetic.truth import Master

DEFAULT_SHAPE = (374, 388)
SIDE_RANGE = (128, 2000)
VISIBLE_MARGIN = 10.0
"""A minutia nearer than this to the rim of the print cannot be told from a ridge running out."""

MAX_ROTATION = np.radians(14)
MAX_SHIFT = 22.0
MAX_ROLL = 12.0
RIPPLE_LENGTH, RIPPLE_HEIGHT = 420.0, 1.2
PORE_CHANCE, PORE_SIGMA = 0.022, 1.0


@dataclass(frozen=True, eq=False)
class SyntheticPrint:
    """A generated scan and what is true of it."""

    scan: Scan
    minutiae: pd.DataFrame
    """`x, y, angle, type` of those at least `VISIBLE_MARGIN` inside the region and the image."""
    roi: Mask
    kind: str
    intensity: Array | None = None
    """For a control, the mu of the field it was made from; NaN outside the region."""


@dataclass(frozen=True)
class Placement:
    """How the finger lies on the sensor; by default upright, centred and undistorted."""

    rotation: float = 0.0
    shift: complex = 0j
    roll: complex = 0j
    """How far the contact area has moved over the skin."""
    ripples: tuple[tuple[complex, complex, float], ...] = ()
    """The skin's distortion, as long waves: displacement, wave vector and phase."""

    @classmethod
    def draw(cls, rng: np.random.Generator) -> "Placement":
        def within(limit: float) -> complex:
            return complex(*rng.uniform(-limit, limit, 2))

        ripples = tuple(
            (
                complex(*rng.normal(0, RIPPLE_HEIGHT, 2)),
                2 * np.pi / RIPPLE_LENGTH * np.exp(2j * np.pi * rng.random()),
                2 * np.pi * rng.random(),
            )
            for _ in range(3)
        )
        rotation = rng.uniform(-MAX_ROTATION, MAX_ROTATION)
        return cls(rotation, within(MAX_SHIFT), within(MAX_ROLL), ripples)

    def to_skin(self, sensor: Array) -> Array:
        return (sensor - self.shift) * np.exp(-1j * self.rotation) + self._distortion(sensor)

    def to_sensor(self, skin: Array) -> Array:
        sensor = skin
        for _ in range(12):  # The distortion is gentle, so this converges fast.
            sensor = (skin - self._distortion(sensor)) * np.exp(1j * self.rotation) + self.shift
        return sensor

    def _distortion(self, sensor: Array) -> Array:
        total = np.zeros_like(sensor)
        for displacement, wave, phase in self.ripples:
            total += displacement * np.sin((sensor * np.conj(wave)).real + phase)
        return total


def checked_shape(shape: tuple[int, int]) -> tuple[int, int]:
    least, most = SIDE_RANGE
    if np.shape(shape) != (2,) or not all(
        isinstance(side, Integral) and least <= side <= most for side in shape
    ):
        raise InputError(
            f"A synthetic print's shape is its rows and columns, each a whole number from {least} "
            f"to {most}, not {shape!r}."
        )
    return int(shape[0]), int(shape[1])


def draw_pores(wave: Array, rng: np.random.Generator) -> Array:
    """Sweat pores along the crests of the ridges: spots of height about 1 over the skin."""
    crest = wave > 0.9 * ndimage.maximum_filter(wave, 5).clip(0.5)
    pores = crest & (rng.random(wave.shape) < PORE_CHANCE)
    spots = ndimage.gaussian_filter(pores * rng.uniform(0.5, 1.2, wave.shape), PORE_SIGMA)
    return np.minimum(2 * np.pi * PORE_SIGMA**2 * spots, 1.2)


def press(
    master: Master,
    pores: Array,
    outline: Outline,
    placement: Placement,
    kind: str,
    shape: tuple[int, int],
    rng: np.random.Generator,
) -> SyntheticPrint:
    """One impression on a sensor of `shape` pixels."""
    skin = placement.to_skin(places(shape))
    depth = outline.depth(skin - placement.roll) + 1.5 * smooth_noise(rng, shape, 14)
    roi = depth > 0
    pixels = _shade(sample(master.wave, skin), sample(pores, skin), depth, rng)
    return SyntheticPrint(Scan(pixels), _visible(master, placement, roi), roi, kind)


def _shade(wave: Array, pores: Array, depth: Array, rng: np.random.Generator) -> Array:
    """Grey levels. Pressure widens and darkens the ridges, and eases off towards the rim."""
    shape = wave.shape
    pressure = rng.uniform(-0.7, 0.6) + 0.3 * smooth_noise(rng, shape, 30)
    pressure = np.tanh(pressure + 1.1 * np.tanh(depth.clip(0) / 70) - 0.7)
    lifting = 1.9 * np.exp(-(depth.clip(-10) + 2) / 3)
    roughness = 0.17 * smooth_noise(rng, shape, 1.0) + 0.14 * smooth_noise(rng, shape, 2.2)
    contact = wave + 0.2 + 0.27 * pressure + roughness - lifting - 1.05 * pores
    ink = (1 + np.tanh(contact / rng.uniform(0.36, 0.5))) / 2

    mottling = 0.06 * smooth_noise(rng, shape, 1.8) + 0.035 * smooth_noise(rng, shape, 7)
    darkness = (0.77 + 0.19 * pressure + mottling).clip(0, 0.97)
    moisture = 0.4 * pressure.clip(0) ** 2 * np.tanh(depth.clip(0) / 30)
    grey = (1 - moisture) * (1 - darkness * ink)

    dust = (rng.random(shape) < 6e-5) * rng.uniform(0.2, 1.2, shape)
    grey = ndimage.gaussian_filter(grey - dust, 0.6)
    grey += rng.standard_normal(shape) * (0.004 + 0.02 * (1 - grey))
    # Whole grey levels, so that a print is the same before and after it is saved.
    return np.rint(254 * grey.clip(0, 1)) / 255


def _visible(master: Master, placement: Placement, roi: Mask) -> pd.DataFrame:
    at = placement.to_sensor(master.minutiae)
    ahead = placement.to_sensor(master.minutiae + master.directions)
    x, y = pixel_of(at, roi.shape)
    table = pd.DataFrame(
        {
            "x": x,
            "y": y,
            "angle": np.angle(ahead - at) % (2 * np.pi),
            "type": np.where(master.forks, "bifurcation", "ending"),
        }
    )
    inset = sample(ndimage.distance_transform_edt(np.pad(roi, 1)), at)
    return table[inset >= VISIBLE_MARGIN].reset_index(drop=True)
