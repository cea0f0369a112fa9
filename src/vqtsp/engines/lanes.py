"""A vector of float32 numbers for numba: 16 of them with AVX-512, and else 8.

A wider vector than the CPU's would need more registers than it has. Lanes are independent, so the
width changes no result, unless a kernel adds them up. Such a kernel can ask for `Width(bits=4)`,
and then has the same bits on every CPU.

A kernel's arrays have the shape (rows, lanes). A row holds one quantity, such as an amplitude, for
so many independent runs.
"""

import operator
from typing import Any

import numpy as np
from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import models, register_model
from numpy.typing import NDArray

from vqtsp.engines.compilation import has_avx512, helper

intrinsic: Any = extending.intrinsic  # callers omit the first argument, which its types do not say


class _LanesType(types.Type):
    def __init__(self, bits: int) -> None:
        super().__init__(name=f"Lanes{1 << bits}")
        self.bits, self.vector = bits, ir.VectorType(ir.FloatType(), 1 << bits)


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: _LanesType) -> None:
        super().__init__(manager, lanes, lanes.vector)


class Width:
    """The three ways to make a vector of 2^`bits` lanes. All other operations take any width."""

    def __init__(self, bits: int) -> None:
        kind = _LanesType(bits)

        @intrinsic
        def load(_: Any, array: Any, row: Any) -> Any:
            """A row of a C-contiguous float32 array, cut into rows this wide. No bounds check."""

            def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
                address = _row_address(context, builder, signature, kind, *args)
                return builder.load(address, typ=kind.vector, align=4)

            return kind(array, row), emit

        @intrinsic
        def zero(_: Any) -> Any:
            return kind(), lambda *_: kind.vector([0.0] * (1 << bits))

        @intrinsic
        def broadcast(_: Any, number: Any) -> Any:
            """The same number in every lane."""

            def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
                return _broadcast(context, builder, kind, *signature.args, *args)

            return kind(number), emit

        self.load, self.zero, self.broadcast = load, zero, broadcast


LANE_BITS = 4 if has_avx512() else 3
WIDTH = 1 << LANE_BITS
_NATIVE = Width(LANE_BITS)
load, zero, broadcast = _NATIVE.load, _NATIVE.zero, _NATIVE.broadcast


def _broadcast(context: Any, builder: Any, kind: _LanesType, number_type: Any, number: Any) -> Any:
    value = context.cast(builder, number, number_type, types.float32)
    first = builder.insert_element(kind.vector(None), value, ir.IntType(32)(0))
    return _shuffled(builder, first, [0] * kind.vector.count)


def _row_address(
    context: Any, builder: Any, signature: Any, kind: _LanesType, array: Any, row: Any
) -> Any:
    array_type, row_type, *_ = signature.args
    data = context.make_array(array_type)(context, builder, array).data
    index = context.cast(builder, row, row_type, types.intp)
    return builder.gep(builder.bitcast(data, kind.vector.as_pointer()), [index])


@intrinsic
def load_like(_: Any, array: Any, row: Any, like: Any) -> Any:
    """`load`, for code that serves several widths: a row is as wide as the lanes `like`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        *place, _ = args
        address = _row_address(context, builder, signature, like, *place)
        return builder.load(address, typ=like.vector, align=4)

    return like(array, row, like), emit


@intrinsic
def lane_count(_: Any, lanes: Any) -> Any:
    """The width, as a constant that the compiler can see."""
    return types.intp(lanes), lambda context, *_: context.get_constant(types.intp, 1 << lanes.bits)


@intrinsic
def store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """Write `lanes` to a row of the array. This is the inverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        *place, value = args
        builder.store(value, _row_address(context, builder, signature, lanes, *place), align=4)

    return types.void(array, row, lanes), emit


def _llvm_function(builder: Any, name: str, arguments: Any) -> Any:
    """Call one of LLVM's own functions, lane by lane."""
    vector = arguments[0].type
    signature = ir.FunctionType(vector, [vector] * len(arguments))
    name = f"llvm.{name}.v{vector.count}f32"
    return builder.call(cgutils.get_or_insert_function(builder.module, signature, name), arguments)


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c, in one instruction where the CPU has it."""
    return a(a, a, a), lambda _, builder, __, args: _llvm_function(builder, "fmuladd", args)


@intrinsic
def sqrt(_: Any, a: Any) -> Any:
    return a(a), lambda _, builder, __, args: _llvm_function(builder, "sqrt", args)


@intrinsic
def rint(_: Any, a: Any) -> Any:
    """The nearest whole number."""
    return a(a), lambda _, builder, __, args: _llvm_function(builder, "rint", args)


def _define(symbol: Any, instruction: str) -> None:
    """Give lanes an arithmetic operator. A plain number on either side stands for every lane."""

    @intrinsic
    def operation(_: Any, a: Any, b: Any) -> Any:
        kind = a if isinstance(a, _LanesType) else b

        def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
            operands = [
                value if own == kind else _broadcast(context, builder, kind, own, value)
                for own, value in zip(signature.args, args, strict=True)
            ]
            return getattr(builder, instruction)(*operands)

        return kind(a, b), emit

    @extending.overload(symbol, jit_options={"forceinline": True})
    def for_lanes(a: Any, b: Any) -> Any:
        def apply(a: Any, b: Any) -> Any:
            return operation(a, b)

        return apply if isinstance(a, _LanesType) or isinstance(b, _LanesType) else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")


@intrinsic
def flip_bit(_: Any, lanes: Any, bit: Any) -> Any:
    """Exchange the lanes whose numbers differ in this bit. With a fixed bit, it is one shuffle."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        value, chosen = args
        result = value
        for each in range(lanes.bits):
            is_chosen = builder.icmp_signed("==", chosen, chosen.type(each))
            result = builder.select(is_chosen, _flipped(builder, value, each), result)
        return result

    return lanes(lanes, bit), emit


@intrinsic
def lane_sum(_: Any, lanes: Any) -> Any:
    """The sum of the lanes, added in a fixed order."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        (value,) = args
        for bit in reversed(range(lanes.bits)):
            value = builder.fadd(value, _flipped(builder, value, bit))
        return builder.extract_element(value, ir.IntType(32)(0))

    return types.float32(lanes), emit


def _flipped(builder: Any, value: Any, bit: int) -> Any:
    return _shuffled(builder, value, [lane ^ (1 << bit) for lane in range(value.type.count)])


def _shuffled(builder: Any, value: Any, sources: list[int]) -> Any:
    order = ir.VectorType(ir.IntType(32), len(sources))(sources)
    return builder.shuffle_vector(value, value, order)


Lanes = Any
Turn = tuple[Lanes, Lanes]  # an angle θ, as its shear -tan(θ/2) and its sine
VECTOR, MATRIX = types.float32[::1], types.float32[:, ::1]
SHORT_PI = 3.140625  # it has so few bits that its multiples are exact


@helper
def new_rows(count: int, lanes: int = WIDTH) -> NDArray:
    """Uninitialised rows of lanes."""
    return aligned(np.empty(count * lanes + WIDTH, np.float32), count, lanes)


@helper
def aligned(memory: NDArray, count: int, lanes: int = WIDTH) -> NDArray:
    """View flat memory as rows that start on a cache line. It needs WIDTH numbers to spare."""
    skip = -(np.int64(memory.ctypes.data) // memory.itemsize) % WIDTH
    return memory[skip : skip + count * lanes].reshape(count, lanes)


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
