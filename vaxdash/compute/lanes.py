"""Teaches numba a number that is really several scenarios wide.

The equations are written once, for plain numbers. Compiled against `as_lanes(array)` instead of
an array, each operation becomes one vector instruction across scenarios. Left to find that
itself, LLVM gives up: it cannot prove that the rows of the state do not overlap.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.extending import (
    intrinsic,
    lower_builtin,
    lower_cast,
    models,
    overload,
    register_model,
    type_callable,
)

from vaxdash.compute.arrays import Floats

# One cache line, and one AVX-512 instruction. Narrower processors take two or four.
LANES = 8
_BYTES_PER_ROW = LANES * 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)


class _Number(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("lanes")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


class _Rows(types.Type):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__("rows_of_lanes")


_NUMBER, _ROWS = _Number(), _Rows()
register_model(_Number)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))
register_model(_Rows)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, ir.DoubleType().as_pointer())
)


def empty_rows(count: int) -> Floats:
    """Zeros, with no row across two cache lines."""
    memory = np.zeros((count + 1) * LANES)
    start = -memory.ctypes.data % _BYTES_PER_ROW // memory.itemsize
    return memory[start : start + count * LANES].reshape(count, LANES)


def _as_lanes(context: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return context.make_array(array)(context, builder, arguments[0]).data

    return _ROWS(array), generate


# Takes an array from `empty_rows`, which the caller keeps alive. Indices are not checked.
as_lanes: Callable[[Floats], Floats] = intrinsic(_as_lanes)


def _local_rows(context: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        rows = cgutils.alloca_once(builder, ir.ArrayType(_VECTOR, count.literal_value))
        return builder.bitcast(rows, ir.DoubleType().as_pointer())

    return _ROWS(count), generate


# A constant number of rows on the stack, unset, which the compiler may keep in registers.
local_rows: Callable[[int], Floats] = intrinsic(prefer_literal=True)(_local_rows)


def rows_from(rows: Floats, start: int) -> Floats:
    """`rows[start:]`, for an array and for lanes alike."""
    return rows[start:]


def _skip_rows(context: Any, rows: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.gep(arguments[0], [builder.mul(arguments[1], _index(LANES))])

    return _ROWS(rows, types.intp), generate


_lanes_from = intrinsic(_skip_rows)


def _compile_rows_from(rows: Any, start: Any) -> Any:
    if isinstance(rows, _Rows):
        return lambda rows, start: _lanes_from(rows, start)
    return lambda rows, start: rows[start:]


overload(rows_from, strict=False, jit_options={"forceinline": True})(_compile_rows_from)


def _index(value: int) -> Any:
    return ir.Constant(ir.IntType(64), value)


def _vector_of(builder: Any, values: list[Any]) -> Any:
    vector = ir.Constant(_VECTOR, ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, _index(lane))
    return vector


def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return _vector_of(builder, [context.cast(builder, value, source, types.float64)] * LANES)


lower_cast(types.Number, _Number)(_broadcast)


def _define(function: Any, result: Any, kinds: tuple[Any, ...], generate: Any) -> None:
    """Give `function` a meaning for these argument types; `generate` gets the IR values."""

    def result_type(*arguments: Any) -> Any:
        return result if all(map(isinstance, arguments, kinds)) else None

    # numba matches the typer's own signature against the call.
    typers = {
        1: lambda first: result_type(first),
        2: lambda first, second: result_type(first, second),
        3: lambda first, second, third: result_type(first, second, third),
    }
    type_callable(function)(lambda context: typers[len(kinds)])

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        widened = [
            context.cast(builder, value, kind, types.intp if role is types.Integer else _NUMBER)
            if role in (types.Integer, types.Number)
            else value
            for value, kind, role in zip(values, signature.args, kinds, strict=True)
        ]
        outcome = generate(builder, *widened)
        return context.get_dummy_value() if result is types.none else outcome

    lower_builtin(function, *kinds)(lower)


def _arithmetic(instruction: str) -> Any:
    return lambda builder, left, right: getattr(builder, instruction)(
        left, right, flags=["contract"]
    )


def _extreme(comparison: str) -> Any:
    return lambda builder, left, right: builder.select(
        builder.fcmp_ordered(comparison, left, right), left, right
    )


def _row(builder: Any, rows: Any, index: Any) -> Any:
    start = builder.gep(rows, [builder.mul(index, _index(LANES))])
    return builder.bitcast(start, _VECTOR.as_pointer())


def _gather(builder: Any, rows: Any, indices: Any) -> Any:
    """Each lane reads its own row."""
    values = []
    for lane in range(LANES):
        row = builder.fptosi(builder.extract_element(indices, _index(lane)), ir.IntType(64))
        offset = builder.add(builder.mul(row, _index(LANES)), _index(lane))
        values.append(builder.load(builder.gep(rows, [offset])))
    return _vector_of(builder, values)


def _ceiling(builder: Any, value: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR])
    name = f"llvm.ceil.v{LANES}f64"
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), [value])


for _functions, _generate in (
    ((operator.add, operator.iadd), _arithmetic("fadd")),
    ((operator.sub, operator.isub), _arithmetic("fsub")),
    ((operator.mul, operator.imul), _arithmetic("fmul")),
    ((operator.truediv,), _arithmetic("fdiv")),
    ((min,), _extreme("<")),
    ((max,), _extreme(">")),
):
    for _function in _functions:
        for _kinds in ((_Number, _Number), (_Number, types.Number), (types.Number, _Number)):
            _define(_function, _NUMBER, _kinds, _generate)

_define(operator.neg, _NUMBER, (_Number,), lambda builder, value: builder.fneg(value))
_define(np.ceil, _NUMBER, (_Number,), _ceiling)
# A row number stays a float in each lane, until `_gather` uses it.
_define(int, _NUMBER, (_Number,), lambda builder, value: value)
_define(float, _NUMBER, (_Number,), lambda builder, value: value)
_define(operator.getitem, _NUMBER, (_Rows, _Number), _gather)
_define(
    operator.getitem,
    _NUMBER,
    (_Rows, types.Integer),
    lambda builder, rows, index: builder.load(_row(builder, rows, index), align=8),
)
for _kind in (_Number, types.Number):
    _define(
        operator.setitem,
        types.none,
        (_Rows, types.Integer, _kind),
        lambda builder, rows, index, value: builder.store(
            value, _row(builder, rows, index), align=8
        ),
    )
