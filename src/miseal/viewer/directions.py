"""The direction that a new mark takes from the ridges, and where there are none."""

import base64
from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.ndimage import distance_transform_edt, gaussian_filter

from miseal.base.records import Array, Fields
from miseal.prints.fields.divergence import divergence_terms
from miseal.viewer.crop import Crop

SPACING, SMOOTHING = 2, 5
"""In pixels at 500 dpi. The smoothing is about half a ridge spacing."""
MOST_SAMPLES = 200_000
STEPS_A_TURN = 256


def direction_grid(fields: Fields, crop: Crop) -> dict[str, Any] | None:
    """Row by row, a byte for each direction and a bit for blank paper; None without ridges."""
    grid = crop.coarser(max(SPACING * fields.scale, crop.step_for(MOST_SAMPLES)))
    if np.isnan(grid.of(fields.orientation)).all():
        return None
    steps = np.rint(ridge_directions(fields, grid) * STEPS_A_TURN / (2 * np.pi)) % STEPS_A_TURN
    blank = distance_transform_edt(~grid.of(fields.roi)) * grid.step > fields.ridge_spacing
    packed = {"steps": steps.astype(np.uint8), "blank": np.packbits(blank)}
    return asdict(grid) | {k: base64.b64encode(v.tobytes()).decode() for k, v in packed.items()}


def ridge_directions(fields: Fields, grid: Crop) -> Array:
    """Along the ridges, towards the side that has more of them, as a minutia points.

    Outside the region, the nearest direction within it.
    """
    orientation, frequency = (
        grid.of(one).astype(float) for one in (fields.orientation, fields.frequency)
    )
    along = np.exp(1j * orientation)
    gain = np.nan_to_num(sum(divergence_terms(orientation, frequency)) * along)
    gain = gaussian_filter(gain, SMOOTHING * fields.scale / grid.step)
    directions = orientation + np.pi * ((gain * along.conj()).real < 0)
    nearest = distance_transform_edt(
        np.isnan(directions), return_distances=False, return_indices=True
    )
    return directions[tuple(nearest)]
