"""Ways to spoil a print's image, and flaws that two images from one sensor can share.

The first kind imitates what befalls a mark left on an object. The results are not latents, and
nothing here was fitted to any. Images are grey levels from 0 to 1 at 500 dpi, with dark ridges.
"""

import io
from collections.abc import Callable

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from miseal.base.records import Array

Degradation = Callable[[Array, np.random.Generator], Array]


def press_unevenly(pixels: Array, rng: np.random.Generator) -> Array:
    """Ridges fade where the touch was light, and fill their valleys where it was heavy."""
    pressure = _smooth_noise(pixels.shape, 22, rng)
    heavy = 1 - ndimage.gaussian_filter(ndimage.grey_erosion(pixels, 4), 1)
    ink = 1 - pixels + (heavy - 1 + pixels) * pressure.clip(0, 1)
    grain = 1 + 0.35 * _smooth_noise(pixels.shape, 0.8, rng) * (-pressure).clip(0, 1)
    return (1 - ink * grain * (1 + 0.6 * pressure).clip(0.05, 1)).clip(0, 1)


def smear(pixels: Array, rng: np.random.Generator) -> Array:
    """About a third of the image is dragged by one and a half ridges, in one direction."""
    drag = 14 * np.exp(2j * np.pi * rng.random()) * np.linspace(-0.5, 0.5, 9)
    shifted = [ndimage.shift(pixels, (z.imag, z.real), order=1, mode="nearest") for z in drag]
    share = (2 * _smooth_noise(pixels.shape, 18, rng) - 0.4).clip(0, 1)
    return pixels + share * (np.mean(shifted, axis=0) - pixels)


def on_textured_ground(pixels: Array, rng: np.random.Generator) -> Array:
    """At half its contrast, on blotches, grain and streaks like those of wood."""
    streaks = ndimage.gaussian_filter(rng.standard_normal(pixels.shape), (1.5, 12))
    streaks = ndimage.rotate(
        streaks / streaks.std(), 180 * rng.random(), reshape=False, mode="wrap"
    )
    blotches, grain = (_smooth_noise(pixels.shape, sigma, rng) for sigma in (14, 0.8))
    ground = 0.75 + 0.08 * blotches + 0.06 * grain + 0.06 * streaks
    return (ground * (1 + pixels) / 2).clip(0, 1)


def on_printed_ground(pixels: Array, rng: np.random.Generator) -> Array:
    """At two thirds of its contrast, on ruled lines of text that run at any angle."""
    side = 2 * max(pixels.shape)
    page = Image.new("L", (side, side), 255)
    pen, font = ImageDraw.Draw(page), ImageFont.load_default(38)
    for top in range(-int(rng.integers(64)), side, 64):
        letters = rng.choice(list("abcdefghiklmnoprstuvw   "), side // 12)
        pen.text((0, top), "".join(letters), 90, font)
        pen.line((0, top + 50, side, top + 50), 90, 2)
    turned = np.asarray(page.rotate(360 * rng.random(), Image.Resampling.BILINEAR)) / 255
    top, left = ((side - length) // 2 for length in pixels.shape)
    return turned[top : top + pixels.shape[0], left : left + pixels.shape[1]] * (1 + 2 * pixels) / 3


DEGRADATIONS: dict[str, Degradation] = {
    "uneven pressure": press_unevenly,
    "smeared": smear,
    "textured ground": on_textured_ground,
    "printed ground": on_printed_ground,
}


def add_dirt(pixels: Array, rng: np.random.Generator) -> Array:
    """Dark specks and hairs. An equal generator puts them in the same places."""
    height, width = pixels.shape
    glass = Image.new("L", (width, height), 255)
    pen = ImageDraw.Draw(glass)
    for x, y, radius in rng.random((height * width // 700, 3)) * (width, height, 4):
        pen.circle((x, y), 1 + radius, 40)
    for start in rng.random((height * width // 12_000 + 1, 2)) @ (width, 1j * height):
        hair = (
            start + 6 * np.exp(1j * (7 * rng.random() + rng.normal(0, 0.25, 20).cumsum())).cumsum()
        )
        pen.line([(z.real, z.imag) for z in hair], 40, 2)
    return pixels * ndimage.gaussian_filter(np.asarray(glass) / 255, 0.7)


def add_card_lines(pixels: Array, rng: np.random.Generator) -> Array:
    """The black rules of a card, 70 pixels apart."""
    rows, columns = ((np.arange(length) + rng.integers(70)) % 70 < 3 for length in pixels.shape)
    return np.where(rows[:, None] | columns, 0.1 * pixels, pixels)


def add_ghost(pixels: Array, ghost: Array) -> Array:
    """What an earlier finger left on the glass, at a quarter of its contrast."""
    rows, columns = (
        np.arange(own) % theirs for own, theirs in zip(pixels.shape, ghost.shape, strict=True)
    )
    return pixels * (3 + ghost[np.ix_(rows, columns)]) / 4


def add_jpeg_blocks(pixels: Array) -> Array:
    """The blocks of a JPEG file of very low quality."""
    file = io.BytesIO()
    Image.fromarray(np.rint(255 * pixels).astype(np.uint8)).save(file, "JPEG", quality=5)
    return np.asarray(Image.open(file)) / 255


def _smooth_noise(shape: tuple[int, ...], sigma: float, rng: np.random.Generator) -> Array:
    """With a mean of 0 and a variance of 1."""
    noise = ndimage.gaussian_filter(rng.standard_normal(shape), sigma, mode="wrap")
    return (noise - noise.mean()) / noise.std()
