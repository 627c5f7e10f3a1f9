"""The ridge pattern as a wave, and what the gradient of its phase says."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from miseal.base.records import Array
from miseal.prints.rasters import Box, argument, unit


@dataclass(frozen=True)
class Wave:
    """Complex values whose phase grows along the normal `(sin, cos)` of `orientation`.

    Where the orientation jumps by pi between neighbours, one is the conjugate of the other.
    """

    values: Array
    orientation: Array
    frequency: Array | float = 0.0
    """The expected ridges per pixel: of the steps that differ by a turn, the nearest is taken."""
    step: int = 1
    """Pixels from one value to the next."""

    @cached_property
    def direction(self) -> Array:
        return unit(self.orientation)

    @cached_property
    def phase(self) -> Array:
        return argument(self.values)

    @cached_property
    def rightward(self) -> tuple[Array, Array]:
        """The phase step to the next column, and -1 where that column's normal is reversed."""
        return self._steps(np.s_[:, :-1], np.s_[:, 1:], self.direction.imag)

    @cached_property
    def downward(self) -> tuple[Array, Array]:
        """The same, to the next row."""
        return self._steps(np.s_[:-1, :], np.s_[1:, :], self.direction.real)

    @cached_property
    def flow(self) -> Array:
        """The paper's `Phi F` at each pixel, as `Phi exp(i orientation)`: the phase gradient turned
        by a right angle, in ridges per pixel."""
        (right, right_sign), (down, down_sign) = self.rightward, self.downward
        flow = np.zeros(self.values.shape, np.complex64)
        flow.imag[:, 1:-1] = right[:, 1:] + right[:, :-1] * right_sign[:, :-1]
        flow.real[1:-1] = down[1:] + down[:-1] * down_sign[:-1]
        flow.imag[:, 0], flow.imag[:, -1] = 2 * right[:, 0], 2 * right[:, -1] * right_sign[:, -1]
        flow.real[0], flow.real[-1] = 2 * down[0], 2 * down[-1] * down_sign[-1]
        return flow * np.float32(1 / (4 * np.pi * self.step))

    def flow_along(self, orientation: Array) -> Array:
        """The flow's components along (real) and across (imaginary) a similar orientation."""
        back = unit(-orientation)
        return self.flow * back * np.sign((back * self.direction).real)

    def charges(self) -> Array:
        """Turns of the phase around each corner where four pixels meet: +1 or -1 at a minutia."""
        (right, right_sign), (down, down_sign) = self.rightward, self.downward
        clockwise = right[:-1] + right_sign[:-1] * down[:, 1:]
        anticlockwise = down[:, :-1] + down_sign[:, :-1] * right[1:]
        regular = right_sign[:-1] * down_sign[:, 1:] == down_sign[:, :-1] * right_sign[1:]
        return np.rint((clockwise - anticlockwise) / (2 * np.pi)).astype(int) * regular

    def _steps(self, here: Box, there: Box, normal: Array) -> tuple[Array, Array]:
        agreement = (self.direction[here] * self.direction[there].conj()).real
        sign = np.copysign(np.float32(1), agreement)
        advance = np.float32(np.pi * self.step) * self.frequency * normal
        expected = advance[here] + sign * advance[there]
        surplus = sign * self.phase[there] - self.phase[here] - expected
        return expected + surplus - 2 * np.pi * np.rint(surplus / (2 * np.pi)), sign
