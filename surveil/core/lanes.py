"""A number for kernels that holds LANES values at once, in single precision, one for each of as many paths.

A formula that is written for one `float` compiles unchanged for `Lanes`, and the processor then works on all of them in
each instruction. The compiler vectorises a loop only when it can prove that safe, and says nothing when it cannot; this
always does. Every lane meets the same instructions, so a path's result does not depend on its neighbours.

Lanes mix with plain numbers in `+ - * / **`, `abs`, `float`, `min` and `max` of two, and `math`'s `sqrt`, `exp`
and `erfc`. They cannot be compared: a formula that branches on them fails to compile.
"""

import math
import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    overload,
    register_model,
    type_callable,
)
from numpy.typing import NDArray

LANES = 16
"""Two registers of AVX2, so that one has work to do while the other waits for a result."""

Lanes = float
"""To a type checker, lanes are the number that they stand in for."""
Rows = NDArray[np.float32]
"""A contiguous array whose last axis has LANES entries."""

_FLOATS, _INTEGERS = ir.VectorType(ir.FloatType(), LANES), ir.VectorType(ir.IntType(32), LANES)
_FRACTION_BITS = 23


def rows(*shape: int) -> Rows:
    """Return zeros of that shape and then LANES, placed so that no row straddles two of the processor's cache lines."""
    size = math.prod(shape) * LANES
    spare = np.zeros(size + LANES, dtype=np.float32)
    first = -spare.ctypes.data // spare.itemsize % LANES
    return spare[first : first + size].reshape(*shape, LANES)


class _LanesType(types.Type):  # type: ignore[misc]
    def unify(self, context: Any, other: Any) -> Any:
        """Let a variable start as a plain number, as a sum does."""
        return self if isinstance(other, types.Number) else None


_LANES = _LanesType("Lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _FLOATS))


def _in_every_lane(context: Any, builder: Any, kind: Any, _: Any, value: Any) -> Any:
    single = context.cast(builder, value, kind, types.float32)
    first = builder.insert_element(_FLOATS(ir.Undefined), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, _INTEGERS(None))


lower_cast(types.Number, _LanesType)(_in_every_lane)


def _address(context: Any, builder: Any, signature: Any, values: Any) -> Any:
    array = context.make_array(signature.args[0])(context, builder, values[0])
    return builder.gep(builder.bitcast(array.data, _FLOATS.as_pointer()), [values[1]])


def _load(_: Any, array: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return builder.load(_address(context, builder, signature, values), align=4, typ=_FLOATS)

    return _LANES(types.float32[:, ::1], types.intp), emit


def _store(_: Any, array: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        lanes = context.cast(builder, values[2], value, _LANES)
        builder.store(lanes, _address(context, builder, signature, values), align=4)

    return types.none(types.float32[:, ::1], types.intp, value), emit


load: Callable[[Rows, int], Lanes] = intrinsic(_load)
"""Reads a row of an array of shape (rows, LANES)."""
store: Callable[[Rows, int, Lanes], None] = intrinsic(_store)
"""Writes one."""


def _define(function: Any, operands: int, emit: Callable[..., Any]) -> None:
    """Let `function` take lanes, or a mix of lanes and numbers. `emit` is given LLVM's builder and the operands."""

    def result(*kinds: Any) -> Any:
        are_numbers = all(isinstance(kind, _LanesType | types.Number) for kind in kinds)
        return _LANES if are_numbers and _LANES in kinds else None

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        pairs = zip(values, signature.args, strict=True)
        return emit(builder, *(context.cast(builder, value, kind, _LANES) for value, kind in pairs))

    # numba reads a typer's signature, so it cannot take *kinds.
    type_callable(function)(lambda _: (lambda a: result(a)) if operands == 1 else (lambda a, b: result(a, b)))
    mixed = [(_LanesType, _LanesType), (_LanesType, types.Number), (types.Number, _LanesType)]
    for kinds in [(_LanesType,)] if operands == 1 else mixed:
        lower_builtin(function, *kinds)(lower)


def _arithmetic(instruction: str, *flags: str) -> Callable[..., Any]:
    """`contract` lets a product and a sum be one instruction, and `arcp` lets quotients share a reciprocal.

    Sums may not be reordered, which would undo the rounding in `_exp`.
    """
    return lambda builder, a, b: getattr(builder, instruction)(a, b, flags=("contract", *flags))


def _llvm(name: str) -> Callable[..., Any]:
    def emit(builder: Any, *values: Any) -> Any:
        kind = ir.FunctionType(_FLOATS, [_FLOATS] * len(values))
        return builder.call(builder.module.declare_intrinsic(f"llvm.{name}.v{LANES}f32", fnty=kind), values)

    return emit


def _doubled(value: Lanes, times: Lanes) -> Lanes:
    """Return `value` times 2 to the power of the whole number that is in the lowest bits of `times`."""
    raise NotImplementedError("only kernels can call this")


def _add_to_exponent(builder: Any, value: Any, times: Any) -> Any:
    shifted = builder.shl(builder.bitcast(times, _INTEGERS), _INTEGERS(_FRACTION_BITS))
    return builder.bitcast(builder.add(builder.bitcast(value, _INTEGERS), shifted), _FLOATS)


for _name in ("add", "sub", "mul"):
    for _function in (getattr(operator, _name), getattr(operator, f"i{_name}")):
        _define(_function, 2, _arithmetic(f"f{_name}"))
_define(operator.truediv, 2, _arithmetic("fdiv", "arcp"))
_define(float, 1, lambda builder, a: a)
_define(operator.neg, 1, lambda builder, a: builder.fneg(a))
_define(min, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered("<", a, b), a, b))
_define(max, 2, lambda builder, a, b: builder.select(builder.fcmp_ordered(">", a, b), a, b))
_define(operator.pow, 2, _llvm("pow"))  # LLVM makes a square a product. Other powers are slow.
_define(abs, 1, _llvm("fabs"))
_define(math.sqrt, 1, _llvm("sqrt"))
_define(math.copysign, 2, _llvm("copysign"))
_define(_doubled, 2, _add_to_exponent)


def _for_lanes(function: Any) -> Callable[[Callable[[Lanes], Lanes]], None]:
    """Use the decorated function in place of `function` when the argument is lanes."""

    def register(written: Callable[[Lanes], Lanes]) -> None:
        options = {"forceinline": True, "_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
        overload(function, jit_options=options, strict=False)(lambda x: written if x == _LANES else None)

    return register


_ROUNDER = 1.5 * 2.0**_FRACTION_BITS
"""A sum this large has no bits left for a fraction, so adding it rounds to a whole number."""


@_for_lanes(math.exp)
def _exp(x: Lanes) -> Lanes:
    """Right to 3e-7 of itself, besides what rounding `x` costs. Beyond 60 in size, `x` counts as 60.

    That leaves single precision room to multiply the result by 1e12.
    """
    twos = min(max(x, -60.0), 60.0) * (1 / math.log(2))
    whole = twos + _ROUNDER
    f = twos - (whole - _ROUNDER)
    # A polynomial for 2^f, from -1/2 to 1/2, that is exact at 0.
    slope = 0.69314698 + f * (0.24022242 + f * (0.055507337 + f * (0.0096715129 + f * 0.0013264727)))
    return _doubled(1 + f * slope, whole)


@_for_lanes(math.erfc)
def _erfc(x: Lanes) -> Lanes:
    """Right to 1e-6: Abramowitz and Stegun's formula 7.1.26, which also falls off as fast as the true tail."""
    t = 1 / (1 + 0.3275911 * abs(x))
    series = t * (0.254829592 + t * (-0.284496736 + t * (1.421413741 + t * (-1.453152027 + t * 1.061405429))))
    # The tail itself where x is positive, with all its digits, and 2 less the tail elsewhere.
    sign = math.copysign(1.0, x)
    return (1 - sign) + sign * series * math.exp(-x * x)
