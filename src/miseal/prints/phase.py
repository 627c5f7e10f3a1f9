"""The ridge pattern as a wave, and what the gradient of its phase says."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from miseal.base.records import Array


@dataclass(frozen=True)
class Wave:
    """Complex values whose phase grows along the normal `(sin, cos)` of `orientation`.

    Where the orientation jumps by pi between neighbours, one is the conjugate of the other.
    """

    values: Array
    orientation: Array

    @cached_property
    def rightward(self) -> tuple[Array, Array]:
        """The phase step to the next column, and -1 where that column's normal is reversed."""
        return self._steps(np.s_[:, :-1], np.s_[:, 1:])

    @cached_property
    def downward(self) -> tuple[Array, Array]:
        """The same, to the next row."""
        return self._steps(np.s_[:-1, :], np.s_[1:, :])

    @cached_property
    def flow(self) -> Array:
        """The paper's `Phi F` at each pixel, as `Phi exp(i orientation)`: the phase gradient turned
        by a right angle, in ridges a pixel."""
        (right, right_sign), (down, down_sign) = self.rightward, self.downward
        flow = np.zeros(self.values.shape, np.complex64)
        flow.imag[:, 1:-1] = right[:, 1:] + right[:, :-1] * right_sign[:, :-1]
        flow.real[1:-1] = down[1:] + down[:-1] * down_sign[:-1]
        return flow * np.float32(1 / (4 * np.pi))

    def flow_along(self, orientation: Array) -> Array:
        """The flow's components along (real) and across (imaginary) a similar orientation."""
        sign = np.sign(np.cos(orientation - self.orientation))
        return self.flow * sign * (np.cos(orientation) - 1j * np.sin(orientation))

    def charges(self) -> Array:
        """Turns of the phase around each corner where four pixels meet: +1 or -1 at a minutia."""
        (right, right_sign), (down, down_sign) = self.rightward, self.downward
        clockwise = right[:-1] + right_sign[:-1] * down[:, 1:]
        anticlockwise = down[:, :-1] + down_sign[:, :-1] * right[1:]
        regular = right_sign[:-1] * down_sign[:, 1:] == down_sign[:, :-1] * right_sign[1:]
        return np.rint((clockwise - anticlockwise) / (2 * np.pi)).astype(int) * regular

    def _steps(self, here: tuple[slice, slice], there: tuple[slice, slice]) -> tuple[Array, Array]:
        agrees = np.cos(self.orientation[here] - self.orientation[there]) >= 0
        neighbour = np.where(agrees, self.values[there], self.values[there].conj())
        return np.angle(neighbour * self.values[here].conj()), np.where(agrees, 1, -1).astype("i1")
