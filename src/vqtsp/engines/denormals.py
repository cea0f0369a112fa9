"""Flush denormal numbers to zero inside a kernel.

The amplitudes of a converged run fade into that range, where some x86 CPUs are a hundred times
slower. ARM is not, so there this does nothing.
"""

import platform
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils

from vqtsp.engines.lanes import intrinsic

IS_X86 = platform.machine().lower() in ("x86_64", "amd64")
FLUSHING = 0x8040  # the bits of the MXCSR register that flush results and operands


def _access_mxcsr(builder: Any, instruction: str, slot: Any) -> None:
    if IS_X86:
        signature = ir.FunctionType(ir.VoidType(), [cgutils.voidptr_t])
        name = f"llvm.x86.sse.{instruction}"
        function = cgutils.get_or_insert_function(builder.module, signature, name)
        builder.call(function, [builder.bitcast(slot, cgutils.voidptr_t)])


@intrinsic
def float_mode(_: Any) -> Any:
    """This thread's floating-point mode, for `set_float_mode`."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        slot = cgutils.alloca_once_value(builder, ir.IntType(32)(0))
        _access_mxcsr(builder, "stmxcsr", slot)
        return builder.load(slot)

    return types.uint32(), emit


@intrinsic
def set_float_mode(_: Any, mode: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        _access_mxcsr(builder, "ldmxcsr", cgutils.alloca_once_value(builder, *args))

    return types.void(types.uint32), emit
