"""Pages for tests: synthetic prints among the things that people scan along with them."""

from functools import cache

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage

from miseal.prints.frame import resize
from miseal.prints.synthetic.generator import synthetic_print


@cache
def fingertip(number=1):
    """A synthetic print, cropped to its region, on white."""
    made = synthetic_print(3, number)
    paper = np.median(made.scan.pixels[~made.roi])
    pixels = np.where(made.roi, np.minimum(made.scan.pixels / paper, 1), 1.0)
    return pixels[ndimage.find_objects(made.roi.astype(int))[0]]


def page_with(shape, *inks):
    """White paper, with each `(pixels, x, y)` pressed on it by its top left corner."""
    page = np.ones(shape)
    for pixels, x, y in inks:
        under = page[y : y + pixels.shape[0], x : x + pixels.shape[1]]
        under[:] = np.minimum(under, pixels[: under.shape[0], : under.shape[1]])
    return page


def scaled(pixels, zoom):
    return np.clip(resize(pixels, tuple(round(zoom * n) for n in pixels.shape)), 0, 1)


def turned(pixels, degrees):
    return ndimage.rotate(pixels, degrees, order=1, cval=1.0)


def noisy(pixels, sigma=0.01):
    return np.clip(pixels + np.random.default_rng(0).normal(0, sigma, pixels.shape), 0, 1)


def ruler(length=600, pitch=19.7):
    """Upright, with a long tick at every fifth."""
    y, x = np.indices((length, 150))
    tick = np.floor(y / pitch)
    return 1.0 - ((y / pitch - tick < 0.3) & (x > 8) & (x < np.where(tick % 5, 70, 110)))


def halftone(shape=(400, 400), pitch=8.0, degrees=45, tone=0.4):
    z = np.tensordot([1j, 1], np.indices(shape), 1) * np.exp(1j * np.radians(degrees))
    dots = np.cos(2 * np.pi * z.real / pitch) + np.cos(2 * np.pi * z.imag / pitch)
    return ndimage.gaussian_filter(1.0 * (dots < 2 - 4 * tone), 0.6)


def stripes(shape=(400, 400), pitch=9.0):
    """Even ones or, without a pitch, those of a sweep sensor that repeats its last line."""
    rows = np.arange(shape[0])
    phase = 2 * np.pi * rows / (pitch or 9.0)
    if pitch is None:
        phase += 6 * ndimage.gaussian_filter(np.random.default_rng(0).normal(size=len(rows)), 6)
    return np.tile(0.6 + 0.3 * np.sin(phase)[:, None], shape[1])


def text(shape=(400, 400), size=10):
    page, rng = Image.new("L", shape[::-1], 255), np.random.default_rng(0)
    for top in range(0, shape[0], round(1.2 * size)):
        words = "".join(rng.choice(list("abcdefghiklmnoprstu    "), 3 * shape[1] // size))
        ImageDraw.Draw(page).text((4, top), words, font=ImageFont.load_default(size))
    return np.asarray(page) / 255


def lower_joint(shape=(260, 220)):
    """Ridges that run across the finger, and sway a little."""
    y, x = np.indices(shape)
    return 0.6 + 0.35 * np.cos(2 * np.pi * (y + 9 * np.sin(x / 50 + y / 70)) / 9.5)


def photographed(pixels, backdrop):
    """A round finger with faint ridges, before a backdrop, and each pixel's depth within it."""
    y, x = np.indices(pixels.shape) / np.reshape(pixels.shape, (2, 1, 1)) - 0.5
    radius = np.hypot(x, y) / 0.42
    skin = (0.6 + 0.1 * (pixels - pixels.mean())) * (1 - 0.4 * np.minimum(radius, 1) ** 3)
    cover = ndimage.gaussian_filter(1.0 * (radius < 1), 1)
    depth = ndimage.distance_transform_edt(radius < 1)
    return noisy(cover * skin + (1 - cover) * backdrop, 0.003), depth


def slap(gap, joints=False):
    """Four fingers `gap` pixels apart, and their centres from the left."""
    inks, centres, x = [], [], 40
    for number, y in enumerate((230, 90, 30, 120)):
        height, width = (tip := fingertip(number)).shape
        inks += [(tip, x, y)] + joints * [(lower_joint(), x + width // 2 - 110, y + height + 12)]
        centres.append((x + width / 2, y + height / 2))
        x += width + gap
    return page_with((900, x + 80), *inks), np.array(centres)
