"""What the calibration knows of two prints before they are compared, in either order.

The smaller print is the one with fewer minutiae, which `comparison` lays on the larger.
"""

import numpy as np

from miseal.base.records import Array, Mask
from miseal.matching.ratio.batches import PrintBatch

TRAITS = np.dtype(
    [
        ("n_smaller", "i4"),
        ("n_larger", "i4"),
        ("min_area", "f4"),  # The less and the greater of the two clear areas.
        ("max_area", "f4"),
        ("min_centre_depth", "f4"),
        ("max_centre_depth", "f4"),
        ("max_extent", "f4"),
        ("smaller_is_template", "?"),
        ("larger_is_template", "?"),
        ("crowding", "f4"),  # These three are the smaller print's: see `batches.FRAME`.
        ("forcing", "f4"),
        ("coherence", "f4"),
    ]
)


def pair_traits(probe: PrintBatch, batch: PrintBatch, swapped: Mask) -> Array:
    """A record of `TRAITS` for each reference. Where `swapped`, that is the smaller print."""
    ours, theirs, traits = probe.frames[0], batch.frames, np.zeros(batch.size, TRAITS)
    traits["n_smaller"] = np.minimum(len(probe.minutiae), batch.counts)
    traits["n_larger"] = np.maximum(len(probe.minutiae), batch.counts)
    for name, field in (("area", "clear_area"), ("centre_depth", "centre_depth")):
        traits[f"min_{name}"] = np.minimum(ours[field], theirs[field])
        traits[f"max_{name}"] = np.maximum(ours[field], theirs[field])
    traits["max_extent"] = np.maximum(ours["extent"], theirs["extent"])
    traits["smaller_is_template"] = np.isnan(np.where(swapped, theirs["spacing"], ours["spacing"]))
    traits["larger_is_template"] = np.isnan(np.where(swapped, ours["spacing"], theirs["spacing"]))
    for name in ("crowding", "forcing", "coherence"):
        traits[name] = np.where(swapped, theirs[name], ours[name])
    return traits
