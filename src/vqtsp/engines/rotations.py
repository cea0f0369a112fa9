"""What the kernels share: rows of lanes, and plane rotations of them.

A kernel's arrays have the shape (rows, WIDTH). A row holds one quantity, such as an amplitude, for
WIDTH independent runs. An angle θ is kept as its shear -tan(θ/2) and its sine, in the same row of
two such arrays.
"""

from typing import Any

import numpy as np
from numba import types
from numpy.typing import NDArray

from vqtsp.engines.compilation import helper
from vqtsp.engines.lanes import WIDTH, fma, rint

Lanes = Any
Turn = tuple[Lanes, Lanes]  # the shear and the sine of an angle
VECTOR, MATRIX = types.float32[::1], types.float32[:, ::1]
SHORT_PI = 3.140625  # it has so few bits that its multiples are exact


@helper
def new_rows(count: int) -> NDArray:
    """Uninitialised rows of lanes, each on one cache line."""
    return aligned(np.empty((count + 1) * WIDTH, np.float32))


@helper
def aligned(memory: NDArray) -> NDArray:
    """View flat memory as rows that start on cache lines. This uses up one spare row."""
    count = len(memory) // WIDTH - 1
    skip = -(np.int64(memory.ctypes.data) // memory.itemsize) % WIDTH
    return memory[skip : skip + count * WIDTH].reshape(count, WIDTH)


@helper
def rotate(a: Lanes, b: Lanes, shear: Lanes, sine: Lanes) -> tuple[Lanes, Lanes]:
    """Rotate (a, b) by three shears, which takes one multiplication fewer than a matrix."""
    a = fma(shear, b, a)
    b = fma(sine, a, b)
    return fma(shear, b, a), b


@helper
def tangent(x: Any) -> tuple[Any, Any]:
    """tan x as a numerator and a denominator, for a number or for lanes.

    For |x| ≤ π/4, Lambert's continued fraction has float32 precision. It vectorises, unlike libm.
    """
    # tan x = x / (1 - x² / (3 - x² / (5 - x² / (7 - x² / 9))))
    return x * (945 + x * x * (x * x - 105)), 945 + x * x * (15 * x * x - 420)


@helper
def half_tangent(angle: float) -> tuple[float, float]:
    """The `tangent` of x, where 2x is the angle modulo π."""
    return tangent(0.5 * (angle - np.pi * np.rint(angle * (1 / np.pi))))


@helper
def cosine_and_sine(angle: float) -> tuple[float, float]:
    """With their true signs, from the tangent of a quarter of the angle."""
    top, bottom = half_tangent(0.5 * angle)
    scale = 1 / (top * top + bottom * bottom)
    half_cos, half_sin = (bottom * bottom - top * top) * scale, 2 * top * bottom * scale
    return 1 - 2 * half_sin * half_sin, 2 * half_sin * half_cos


@helper
def half_tangent_of_lanes(angle: Lanes) -> tuple[Lanes, Lanes]:
    """`half_tangent` in float32. Subtracting π in two parts keeps the digits of a large angle."""
    turns = rint(angle * (1 / np.pi))
    return tangent(0.5 * (angle - turns * SHORT_PI - turns * (np.pi - SHORT_PI)))


@helper
def sine_and_cosine(angle: Lanes) -> tuple[Lanes, Lanes]:
    """Those of the angle modulo π, so both may have the other sign."""
    top, bottom = half_tangent_of_lanes(angle)
    scale = 1 / fma(top, top, bottom * bottom)
    return (top + top) * bottom * scale, (bottom - top) * (bottom + top) * scale


@helper
def load_angles(theta: NDArray, first: int, shears: NDArray, sines: NDArray) -> None:
    """Fill in -tan(θ/2) and sin θ for the runs from `first` on. Spare lanes repeat the last."""
    for lane in range(WIDTH):
        angles = theta[min(first + lane, len(theta) - 1)]
        for j in range(len(angles)):
            shears[j, lane] = angles[j]
    flat_shears, flat_sines = shears.reshape(-1), sines.reshape(-1)
    for j in range(len(flat_shears)):
        # Adding π to θ only flips the state's sign.
        top, bottom = half_tangent(np.float64(flat_shears[j]))
        flat_shears[j] = -top / bottom
        flat_sines[j] = 2 * top * bottom / (top * top + bottom * bottom)
