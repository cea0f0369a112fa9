"""A vector of float32 numbers for numba: 16 of them with AVX-512, and else 8.

A wider vector than the CPU's would need more registers than it has. Lanes are independent, so the
width changes no result, unless a kernel adds them up. Such a kernel asks for `of_width(bits=4)`,
and then has the same bits on every CPU.

A kernel's arrays have the shape (rows, lanes). A row holds one quantity, such as an amplitude, for
so many independent runs. In arithmetic, a plain number stands for every lane.
"""

import operator
from collections.abc import Iterator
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


def of_width(bits: int) -> tuple[Any, Any]:
    """`load` and `zero` for vectors of 2^`bits` lanes. All other operations take any width."""
    kind = _LanesType(bits)

    @intrinsic
    def load(_: Any, array: Any, row: Any) -> Any:
        """A row of a C-contiguous float32 array, cut into rows this wide. No bounds check."""
        return kind(array, row), _emit_load

    @intrinsic
    def zero(_: Any) -> Any:
        return kind(), lambda *_: kind.vector([0.0] * (1 << bits))

    return load, zero


LANE_BITS = 4 if has_avx512() else 3
WIDTH = 1 << LANE_BITS
load, zero = of_width(LANE_BITS)


def _row_address(context: Any, builder: Any, signature: Any, args: Any, kind: _LanesType) -> Any:
    """For an operation whose first two arguments are an array and a row."""
    (array, row, *_), (array_type, row_type, *_) = args, signature.args
    data = context.make_array(array_type)(context, builder, array).data
    index = context.cast(builder, row, row_type, types.intp)
    return builder.gep(builder.bitcast(data, kind.vector.as_pointer()), [index])


def _emit_load(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    kind = signature.return_type
    address = _row_address(context, builder, signature, args, kind)
    return builder.load(address, typ=kind.vector, align=4)


@intrinsic
def load_like(_: Any, array: Any, row: Any, like: Any) -> Any:
    """`load`, for code that serves several widths: a row is as wide as the lanes `like`."""
    return like(array, row, like), _emit_load


@intrinsic
def lane_count(_: Any, lanes: Any) -> Any:
    """The width, as a constant that the compiler can see."""
    return types.intp(lanes), lambda context, *_: context.get_constant(types.intp, 1 << lanes.bits)


@intrinsic
def store(_: Any, array: Any, row: Any, lanes: Any) -> Any:
    """Write `lanes` to a row of the array. This is the inverse of `load`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        *_, value = args
        builder.store(value, _row_address(context, builder, signature, args, lanes), align=4)

    return types.void(array, row, lanes), emit


def _lanes_among(*kinds: Any) -> _LanesType | None:
    return next((kind for kind in kinds if isinstance(kind, _LanesType)), None)


def _operands(context: Any, builder: Any, signature: Any, args: Any) -> Iterator[Any]:
    """The arguments of some arithmetic, with each plain number copied to every lane."""
    kind = signature.return_type
    for own, value in zip(signature.args, args, strict=True):
        if own != kind:
            number = context.cast(builder, value, own, types.float32)
            first = builder.insert_element(kind.vector(None), number, ir.IntType(32)(0))
            value = _shuffled(builder, first, [0] * kind.vector.count)
        yield value


def _llvm_function(name: str, *kinds: Any) -> Any:
    """An intrinsic that calls one of LLVM's own functions, lane by lane."""
    kind: Any = _lanes_among(*kinds)

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        shape = ir.FunctionType(kind.vector, [kind.vector] * len(args))
        full_name = f"llvm.{name}.v{kind.vector.count}f32"
        function = cgutils.get_or_insert_function(builder.module, shape, full_name)
        return builder.call(function, list(_operands(context, builder, signature, args)))

    return kind(*kinds), emit


@intrinsic
def fma(_: Any, a: Any, b: Any, c: Any) -> Any:
    """a * b + c, in one instruction where the CPU has it."""
    return _llvm_function("fmuladd", a, b, c)


@intrinsic
def sqrt(_: Any, a: Any) -> Any:
    return _llvm_function("sqrt", a)


@intrinsic
def rint(_: Any, a: Any) -> Any:
    """The nearest whole number."""
    return _llvm_function("rint", a)


def _define(symbol: Any, instruction: str) -> None:
    """Give lanes an arithmetic operator."""

    @extending.type_callable(symbol)
    def result_type(_: Any) -> Any:
        return lambda a, b: _lanes_among(a, b)

    @extending.lower_builtin(symbol, _LanesType, types.Any)
    @extending.lower_builtin(symbol, types.Number, _LanesType)
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return getattr(builder, instruction)(*_operands(context, builder, signature, args))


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
    """View flat memory as rows that are aligned for vectors. It needs WIDTH numbers to spare."""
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
