"""The parameters of the same-finger hypothesis. docs/ratio.md has the model that they belong to."""

from typing import NamedTuple

import numpy as np
from scipy.special import expit

from miseal.base.records import Array
from miseal.matching.ratio.batches import DENSITY, PrintBatch
from miseal.matching.ratio.orientations import orientation_densities
from miseal.matching.ratio.plausibility import impossibility

Three = tuple[float, float, float]
USUAL_QUALITY, MIN_QUALITY = 0.7, 0.02
INCOHERENT_SHARE = 0.02


class Skin(NamedTuple):
    """How far the skin's displacement departs from a rigid motion: see `warp`."""

    stretch_sd: float
    """Of each entry of the displacement's overall gradient: 0.05 is a stretch of 5%."""
    bend_sd: float
    bend_length: float
    """The size of the displacement beyond that, and the distance over which it changes."""


class RatioModel(NamedTuple):
    """Lengths are pixels at 500 dpi, and angles radians.

    The target `fit` estimates the first group by maximum likelihood, starting from the values
    here. Those of the second group are set by judgement.
    """

    pair_shares: Three = (0.58, 0.37, 0.05)
    position_sd: Three = (1.3, 3.6, 5.0)
    angle_sd: Three = (0.032, 0.07, 0.2)
    type_correlation: float = 0.8
    """A pair of minutiae is close, loose or rough. For each class: how common it is, and how far
    the two differ in place and direction. Only in a close pair do the two types tend to agree."""
    detection: Three = (2.6, 1.0, -1.5)
    """The log odds that another clear impression shows a minutia are linear in 1, the log of its
    quality over the usual one, and its brittleness."""
    share_memory: float = 4.0
    loss_memory: float = 8.0
    """How many minutiae it takes to outweigh the usual shares, and the usual rate of losses."""
    along_ridges: float = 0.87
    """How closely a minutia without a partner follows the other print's ridges, from 0 to 1."""
    gentle: Skin = Skin(0.03, 8.0, 200.0)
    strong: Skin = Skin(0.05, 28.0, 150.0)
    """Skin that was simply laid down, and skin that was twisted or dragged."""
    coherence: Three = (200.0, 0.001, 3.3)
    """Of the ridges' orientation on any finger: see `orientations`."""

    strong_share: float = 0.15
    mirror_share: float = 0.1
    lost_share: float = 0.01
    """The prior probabilities of strong distortion, of a mirror image, and that the agreement
    breaks off somewhere, as at a slip, a scar or a second touch."""
    same_flow_share: float = 0.0005
    """The share of other fingers whose ridges flow alike all over the overlap."""
    completeness: tuple[float, float] = (0.94, 0.65)
    completeness_shares: Three = (0.75, 0.2, 0.05)
    """A print lists one of these two shares of the minutiae where it is clear, or is a mere
    selection of them; and how common the three cases are."""
    gentle_anchors: tuple[int, int] = (14, 32)
    strong_anchors: tuple[int, int] = (2, 12)
    """The fewest and the most alignments that are grown with each kind of skin. Within these limits
    there is one for each of the smaller print's minutiae, and one for every three. The others would
    add almost nothing to the sum."""
    swap_below: float = 1.0
    """A smaller reference is laid on the probe if it has at most this share of the probe's number
    of minutiae. Less than 1 saves time, but the ratio then depends a little on the order."""


def with_model(one: PrintBatch, model: RatioModel) -> PrintBatch:
    """A batch of one print, with those of its values filled in that follow from the model."""
    minutiae, frames = one.minutiae.copy(), one.frames.copy()
    minutiae["detection_probability"] = detection_probabilities(minutiae, model)
    places, count = minutiae["place"].astype(complex), len(minutiae)
    densities = orientation_densities(places, minutiae["direction"], model.coherence)
    coherence = np.log(densities).sum()
    frames["impossible"] = impossibility(places, minutiae["direction"], coherence)
    # A few prints are far less coherent than kriging expects, and must not pass for rare.
    frames["coherence"] = np.logaddexp(coherence, np.log(INCOHERENT_SHARE))
    minutiae["orientation_density"] = densities * np.exp((frames["coherence"] - coherence) / count)
    frames["mean_detection"] = minutiae["detection_probability"].mean()
    frames["crowding"] = np.log(count / (2 * np.pi * DENSITY * (places.var() + 1)))
    frames["forcing"] = np.log(2 * minutiae["nonmate_intensity"] / DENSITY).mean() * min(count, 12)
    return one._replace(minutiae=minutiae, frames=frames)


def detection_probabilities(minutiae: Array, model: RatioModel) -> Array:
    """For each `MINUTIA` record, the chance that another clear impression shows it."""
    usual, by_quality, by_brittleness = model.detection
    quality = np.log(minutiae["quality"].clip(MIN_QUALITY, 1) / USUAL_QUALITY)
    return expit(usual + by_quality * quality + by_brittleness * minutiae["brittleness"])
