"""Synthetic fingers, their twins and their impressions."""

from functools import lru_cache

from miseal.base.records import Array
from miseal.base.seeds import stream
from miseal.prints.synthetic.flows import KINDS, FingerFlow, draw_pattern
from miseal.prints.synthetic.growth import grow_ridges
from miseal.prints.synthetic.impression import (
    DEFAULT_SHAPE,
    Placement,
    SyntheticPrint,
    checked_shape,
    draw_pores,
    press,
)
from miseal.prints.synthetic.truth import Master, read_master


def synthetic_print(
    seed: int,
    pattern: int,
    growth: int = 0,
    impression: int = 0,
    shape: tuple[int, int] = DEFAULT_SHAPE,
) -> SyntheticPrint:
    """A scan at 500 dpi, with its true minutiae.

    `pattern` fixes the class, orientation field, ridge frequency and outline. Another `growth`
    grows ridges in those fields from other seeds: a twin. Another `impression` places the same
    finger again; impression 0 is upright, centred and undistorted. `shape` is the sensor's rows
    and columns: the finger keeps its size, so a small sensor sees only its middle.
    """
    shape = checked_shape(shape)
    fields, master, pores = _finger(seed, pattern, growth)
    placement = Placement()
    if impression != 0:
        placement = Placement.draw(stream(seed, "placement", pattern, growth, impression))
    rng = stream(seed, "impression", pattern, growth, impression)
    return press(master, pores, fields.outline, placement, fields.kind, shape, rng)


@lru_cache(maxsize=2)
def _finger(seed: int, pattern: int, growth: int) -> tuple[FingerFlow, Master, Array]:
    fields = draw_pattern(KINDS[pattern % len(KINDS)], stream(seed, "pattern", pattern))
    rng = stream(seed, "growth", pattern, growth)
    wave = grow_ridges(fields, rng)
    return fields, read_master(wave), draw_pores(wave, rng)
