"""Places and directions as complex numbers `x + iy`, in compiled code."""

from miseal.base.jit import compiled


@compiled(fastmath=True, inline="always")
def flip(z: complex, mirrored: bool) -> complex:
    """With left and right exchanged, if `mirrored`."""
    return complex(-z.real if mirrored else z.real, z.imag)


@compiled(fastmath=True, inline="always")
def squared_length(z: complex) -> float:
    return z.real * z.real + z.imag * z.imag


@compiled(fastmath=True, inline="always")
def dot(z: complex, w: complex) -> float:
    return z.real * w.real + z.imag * w.imag
