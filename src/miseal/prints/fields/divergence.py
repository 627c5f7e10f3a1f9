"""The two terms of the paper's equation 2, from plain arrays and without unwrapping."""

import numpy as np

from miseal.base.errors import InputError
from miseal.base.records import Array, Mask
from miseal.prints.fields.singularities import turn
from miseal.prints.rasters import bounding_box

HARMONICS = {1: 9 / 8, 3: -1 / 8}
"""`sum(weight * cos(order * angle))` is a smooth stand-in for the sign of `cos(angle)`."""
MIN_AGREEMENT = 0.1


def divergence_terms(orientation: Array, frequency: Array) -> tuple[Array, Array]:
    """`Phi div F` and `<grad Phi, F>` for `F = (cos, -sin)` of `orientation`, unsmoothed.

    Both change sign with `F`. Differences are one-sided next to NaN and at the image's edge.
    """
    cosine, sine = np.cos(orientation), np.sin(orientation)
    turn_x = _central(turn(orientation[:, :-1], orientation[:, 1:]), 1)
    turn_y = _central(turn(orientation[:-1], orientation[1:]), 0)
    slope_x, slope_y = (_central(np.diff(frequency, axis=axis), axis) for axis in (1, 0))
    return -frequency * (sine * turn_x + cosine * turn_y), cosine * slope_x - sine * slope_y


def signed_integral(divergence: Array, orientation: Array, mask: Mask) -> float:
    """The integral over a patch without singularities, for one continuous choice of `F`.

    Which of the two choices is made is arbitrary. Pixels with NaN add nothing.
    """
    mask = mask & np.isfinite(divergence) & np.isfinite(orientation)
    if not mask.any():
        return 0.0
    box = bounding_box(mask)
    signs = consistent_signs(orientation[box], mask[box])
    return float(np.sum(divergence[box][mask[box]] * signs, dtype=float))


def necessary_number(orientation: Array, frequency: Array, mask: Mask) -> float:
    """m(A) of equation 2 for the patch `mask`, from unsmoothed fields."""
    if not orientation.shape == frequency.shape == mask.shape:
        raise InputError("The orientation, the frequency and the patch must have one shape.")
    first, second = divergence_terms(orientation, frequency)
    return abs(signed_integral(first + second, orientation, mask.astype(bool)))


def consistent_signs(orientation: Array, mask: Mask) -> Array:
    """For each pixel of `mask`, the sign that makes `F` continuous over it."""
    angles = orientation[mask]
    agreement = np.cos(angles - np.angle(np.exp(2j * angles).sum()) / 2)
    if np.abs(agreement).min() > MIN_AGREEMENT:
        return np.sign(agreement)
    # The ridges turn by a right angle or more, so no one direction serves the whole patch.
    from skimage.restoration import unwrap_phase

    doubled = np.pad(np.where(mask, (2 * orientation + np.pi) % (2 * np.pi) - np.pi, 0), 1)
    unwrapped = unwrap_phase(np.ma.array(doubled, mask=~np.pad(mask, 1), dtype=float), rng=0)
    return np.sign(np.cos(unwrapped.data[1:-1, 1:-1][mask] / 2 - angles))


def _central(steps: Array, axis: int) -> Array:
    """At each pixel, the mean of the known steps on either side along an axis."""
    mean = np.empty(np.add(steps.shape, np.eye(2, dtype=int)[axis]), steps.dtype)
    target, steps = np.moveaxis(mean, axis, 0), np.moveaxis(steps, axis, 0)
    if not len(steps):
        return np.zeros_like(mean)
    before, after = steps[:-1], steps[1:]
    target[0], target[-1] = steps[0], steps[-1]
    target[1:-1] = (np.fmin(before, after) + np.fmax(before, after)) / 2
    mean[np.isnan(mean)] = 0
    return mean
