"""This module gives numba a SIMD number, which holds one scenario in each of its lanes.

The equations are written once, for plain numbers. Compiled against `as_lanes(array)` instead of an
array, each operation becomes one vector instruction across scenarios. Left to find that itself,
LLVM gives up: it cannot prove that the rows of the state do not overlap.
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

# In double precision, eight fill one cache line and one AVX-512 register.
LANES = 8
_CACHE_LINE_BYTES = 64
Precision = type[np.float32] | type[np.float64]
_ELEMENTS = {types.float64: ir.DoubleType(), types.float32: ir.FloatType()}


class _Number(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"lanes_of_{element}")

    def can_convert_from(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, types.Number) else None

    def unify(self, context: Any, other: Any) -> Any:
        return self if isinstance(other, types.Number) else None


class _Rows(types.Type):  # type: ignore[misc]
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"rows_of_lanes_of_{element}")


def _vector(kind: Any) -> Any:
    return ir.VectorType(_ELEMENTS[kind.element], LANES)


register_model(_Number)(lambda manager, kind: models.PrimitiveModel(manager, kind, _vector(kind)))
register_model(_Rows)(
    lambda manager, kind: models.PrimitiveModel(manager, kind, _vector(kind).as_pointer())
)


def empty_rows(count: int, precision: Precision) -> Floats:
    """Return rows of zeros, aligned so that none lies across two cache lines."""
    memory: Any = np.zeros(count * LANES + _CACHE_LINE_BYTES, precision)
    start = -memory.ctypes.data % _CACHE_LINE_BYTES // memory.itemsize
    rows: Floats = memory[start : start + count * LANES].reshape(count, LANES)
    return rows


def _as_lanes(context: Any, array: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        data = context.make_array(array)(context, builder, arguments[0]).data
        return builder.bitcast(data, _vector(signature.return_type).as_pointer())

    return _Rows(array.dtype)(array), generate


# This takes an array from `empty_rows`, which the caller keeps alive. Indices are not checked.
as_lanes: Callable[[Floats], Floats] = intrinsic(_as_lanes)


def _local_rows(context: Any, like: Any, count: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        with builder.goto_entry_block():  # numba's own `alloca_once` would fill it with zeros
            rows = builder.alloca(ir.ArrayType(_vector(like), count.literal_value))
        return builder.bitcast(rows, _vector(like).as_pointer())

    return like(like, count), generate


# This makes a constant number of unset rows, which the compiler may keep in registers.
local_rows: Callable[[Floats, int], Floats] = intrinsic(prefer_literal=True)(_local_rows)


def rows_from(rows: Floats, start: int) -> Floats:
    """Return `rows[start:]`, for an array and for lanes alike."""
    return rows[start:]


def _skip_rows(context: Any, rows: Any, start: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.gep(arguments[0], [arguments[1]])

    return rows(rows, types.intp), generate


_lanes_from = intrinsic(_skip_rows)


def _compile_rows_from(rows: Any, start: Any) -> Any:
    if isinstance(rows, _Rows):
        return lambda rows, start: _lanes_from(rows, start)
    return lambda rows, start: rows[start:]


overload(rows_from, strict=False, jit_options={"forceinline": True})(_compile_rows_from)


def _index(value: int) -> Any:
    return ir.Constant(ir.IntType(64), value)


def _vector_of(builder: Any, values: list[Any]) -> Any:
    vector = ir.Constant(ir.VectorType(values[0].type, LANES), ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, value, _index(lane))
    return vector


def _broadcast(context: Any, builder: Any, source: Any, target: Any, value: Any) -> Any:
    return _vector_of(builder, [context.cast(builder, value, source, target.element)] * LANES)


lower_cast(types.Number, _Number)(_broadcast)


def _define(function: Any, kinds: tuple[Any, ...], generate: Any) -> None:
    """Give `function` a meaning for these argument types; `generate` gets the IR values.

    Plain numbers take the precision of the lanes beside them.
    """

    def number_among(arguments: Any) -> Any:
        return next(_Number(one.element) for one in arguments if isinstance(one, _Number | _Rows))

    def result_type(*arguments: Any) -> Any:
        if not all(map(isinstance, arguments, kinds)):
            return None
        return types.none if function is operator.setitem else number_among(arguments)

    # numba matches the typer's own signature against the call.
    typers = {
        1: lambda first: result_type(first),
        2: lambda first, second: result_type(first, second),
        3: lambda first, second, third: result_type(first, second, third),
    }
    type_callable(function)(lambda context: typers[len(kinds)])

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        number = number_among(signature.args)
        widened = [
            context.cast(builder, value, kind, types.intp if role is types.Integer else number)
            if role in (types.Integer, types.Number)
            else value
            for value, kind, role in zip(values, signature.args, kinds, strict=True)
        ]
        outcome = generate(builder, *widened)
        return context.get_dummy_value() if function is operator.setitem else outcome

    lower_builtin(function, *kinds)(lower)


def _arithmetic(instruction: str) -> Any:
    return lambda builder, left, right: getattr(builder, instruction)(
        left, right, flags=["contract"]
    )


def _extreme(comparison: str) -> Any:
    return lambda builder, left, right: builder.select(
        builder.fcmp_ordered(comparison, left, right), left, right
    )


def _gather(builder: Any, rows: Any, indices: Any) -> Any:
    """Load, for each lane, the row that its own index names."""
    values, numbers = [], builder.bitcast(rows, indices.type.element.as_pointer())
    for lane in range(LANES):
        row = builder.fptosi(builder.extract_element(indices, _index(lane)), ir.IntType(64))
        offset = builder.add(builder.mul(row, _index(LANES)), _index(lane))
        values.append(builder.load(builder.gep(numbers, [offset])))
    return _vector_of(builder, values)


def _ceiling(builder: Any, value: Any) -> Any:
    kind = ir.FunctionType(value.type, [value.type])
    name = f"llvm.ceil.v{LANES}{value.type.element.intrinsic_name}"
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
            _define(_function, _kinds, _generate)

_define(operator.neg, (_Number,), lambda builder, value: builder.fneg(value))
_define(np.ceil, (_Number,), _ceiling)
# A row number stays a float in each lane, until `_gather` uses it.
_define(int, (_Number,), lambda builder, value: value)
_define(float, (_Number,), lambda builder, value: value)
_define(operator.getitem, (_Rows, _Number), _gather)
_define(
    operator.getitem,
    (_Rows, types.Integer),
    lambda builder, rows, index: builder.load(builder.gep(rows, [index]), align=4),
)
for _kind in (_Number, types.Number):
    _define(
        operator.setitem,
        (_Rows, types.Integer, _kind),
        lambda builder, rows, index, value: builder.store(
            value, builder.gep(rows, [index]), align=4
        ),
    )
