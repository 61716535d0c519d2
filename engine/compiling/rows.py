"""Records and tables that compiled code reaches by plain pointers, as C would.

A kernel with fifty arrays is slow to compile and to call. Here one record holds them all, so that a helper
takes one pointer, and `search.visits[index].after` is two loads. The memory is numpy's;
`engine.compiling.memory` lays it out. With NUMBA_BOUNDSCHECK=1 every index is checked.
"""

import inspect
import operator
from collections.abc import Callable
from functools import cache
from typing import Annotated, Any, Generic, TypeVar, get_args, get_origin

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.typeconv import Conversion
from numba.core.typing import signature as signature_of
from numba.core.typing.templates import AbstractTemplate, AttributeTemplate, infer_global
from numba.extending import (
    infer_getattr,
    intrinsic,
    lower_builtin,
    lower_cast,
    lower_getattr_generic,
    lower_setattr_generic,
    models,
    register_model,
)

Element = TypeVar("Element")
Long = Annotated[int, "64 bits"]
Single = Annotated[float, "32 bits"]

BYTES = ir.IntType(8).as_pointer()
WORD = ir.IntType(64)
POINTER = np.dtype([("address", "u8"), ("length", "i8")], align=True)
# For each annotation: how numpy stores it, how LLVM does, and what it is once loaded.
NUMBERS: dict[Any, tuple[str, ir.Type, types.Type]] = {
    bool: ("?", ir.IntType(8), types.boolean),
    int: ("i4", ir.IntType(32), types.int64),
    Long: ("i8", WORD, types.int64),
    Single: ("f4", ir.FloatType(), types.float64),
    float: ("f8", ir.DoubleType(), types.float64),
}


class Row:
    """A record whose fields are its class's annotations: numbers, named tuples of numbers, other rows and
    tables. Rows and tables are held by reference, but `Annotated[Rows[float], 5]` lies within the record.

    The fields of base classes come first, so a row can be passed for its first base."""


class Rows(Generic[Element]):
    """A table of numbers or of rows. Assigning a row copies it. There are no negative indexes."""

    def __getitem__(self, index: int) -> Element:
        raise TypeError("only compiled code reads a table")

    def __setitem__(self, index: int, value: Element) -> None:
        raise TypeError("only compiled code writes a table")

    def __len__(self) -> int:
        raise TypeError("only compiled code measures a table")


@cache
def fields_of(row: type) -> dict[str, Any]:
    inherited = [fields_of(base) for base in row.__bases__]
    fields = [field for some in (*inherited, inspect.get_annotations(row)) for field in some.items()]
    if len(dict(fields)) < len(fields):
        raise TypeError(f"{row.__name__} has two fields with one name")
    return dict(fields)


def _is_named_tuple(declared: Any) -> bool:
    return isinstance(declared, type) and issubclass(declared, tuple)


def _is_value(declared: Any) -> bool:
    return declared in NUMBERS or _is_named_tuple(declared)


def _is_inline_table(declared: Any) -> bool:
    return get_origin(declared) is Annotated and declared not in NUMBERS


@cache
def dtype_of(declared: Any) -> np.dtype[Any]:
    if declared in NUMBERS:
        return np.dtype(NUMBERS[declared][0])
    return np.dtype([(name, _field_dtype(one)) for name, one in fields_of(declared).items()], align=True)


def _field_dtype(declared: Any) -> np.dtype[Any]:
    if _is_inline_table(declared):
        table, length = get_args(declared)
        return np.dtype((dtype_of(get_args(table)[0]), (length,)))
    return dtype_of(declared) if _is_value(declared) else POINTER


class RowType(types.Type):
    def __init__(self, row: Any) -> None:
        self.row = row
        super().__init__(row.__name__)

    @property
    def key(self) -> Any:
        return self.row

    def can_convert_to(self, context: Any, other: Any) -> Any:
        return Conversion.safe if isinstance(other, RowType) and other.row is self.row.__bases__[0] else None

    def label(self, field: str) -> str:
        """The same through whichever class the field is reached."""
        owner = next(row for row in self.row.__mro__ if field in inspect.get_annotations(row))
        return f"{owner.__name__}.{field}"


class RowsType(types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"Rows[{element}]")


def numba_type(declared: Any) -> types.Type | None:
    """None where an annotation is not one of ours, such as an array."""
    if declared in NUMBERS:
        return NUMBERS[declared][2]
    if _is_inline_table(declared):
        return numba_type(get_args(declared)[0])
    if get_origin(declared) is Rows:
        return RowsType(get_args(declared)[0])
    if get_origin(declared) is tuple:
        members = [numba_type(member) for member in get_args(declared)]
        return None if None in members else types.Tuple(members)
    if _is_named_tuple(declared):
        members = [numba_type(member) for member in fields_of(declared).values()]
        return None if None in members else types.BaseTuple.from_types(members, declared)
    return RowType(declared) if isinstance(declared, type) and issubclass(declared, Row) else None


@register_model(RowType)
class _RowModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: RowType) -> None:
        super().__init__(manager, kind, BYTES)


@register_model(RowsType)
class _RowsModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: RowsType) -> None:
        super().__init__(manager, kind, ir.LiteralStructType([BYTES, WORD]))


@infer_getattr
class _Fields(AttributeTemplate):
    key = RowType

    def generic_resolve(self, kind: RowType, name: str) -> types.Type | None:  # type: ignore[override]
        return numba_type(fields_of(kind.row).get(name))


def _mark(builder: Any, access: Any, name: str) -> Any:
    """Tell LLVM that writing one field leaves all others as they are."""
    module = builder.module
    zero = WORD(0)
    field = module.add_metadata([name, module.add_metadata(["rows"]), zero])
    access.set_metadata("tbaa", module.add_metadata([field, field, zero]))
    return access


def _load(context: Any, builder: Any, declared: Any, address: Any, name: str) -> Any:
    value_type = context.get_value_type(numba_type(declared))
    if _is_inline_table(declared):
        return cgutils.make_anonymous_struct(builder, [address, WORD(get_args(declared)[1])])
    if _is_named_tuple(declared):
        members = [
            _load(context, builder, one, _field_address(builder, declared, address, field), f"{name}.{field}")
            for field, one in fields_of(declared).items()
        ]
        return context.make_tuple(builder, numba_type(declared), members)
    stored = NUMBERS[declared][1] if declared in NUMBERS else value_type
    value = _mark(builder, builder.load(builder.bitcast(address, stored.as_pointer())), name)
    if stored == value_type:
        return value
    return {bool: builder.trunc, int: builder.sext, Single: builder.fpext}[declared](value, value_type)


def _store(builder: Any, declared: Any, address: Any, value: Any, name: str) -> None:
    if _is_named_tuple(declared):
        for place, (field, one) in enumerate(fields_of(declared).items()):
            member = builder.extract_value(value, place)
            _store(builder, one, _field_address(builder, declared, address, field), member, f"{name}.{field}")
        return
    stored = NUMBERS[declared][1]
    if stored != value.type:
        value = {bool: builder.zext, int: builder.trunc, Single: builder.fptrunc}[declared](value, stored)
    _mark(builder, builder.store(value, builder.bitcast(address, stored.as_pointer())), name)


def _field_address(builder: Any, declared: Any, row: Any, name: str) -> Any:
    return builder.gep(row, [WORD(dtype_of(declared).fields[name][1])], inbounds=True)  # type: ignore[index]


@lower_getattr_generic(RowType)
def _get_field(context: Any, builder: Any, kind: RowType, row: Any, name: str) -> Any:
    address = _field_address(builder, kind.row, row, name)
    return _load(context, builder, fields_of(kind.row)[name], address, kind.label(name))


@lower_setattr_generic(RowType)
def _set_field(context: Any, builder: Any, signature: Any, arguments: Any, name: str) -> None:
    kind, (row, value) = signature.args[0], arguments
    declared = fields_of(kind.row)[name]
    value = context.cast(builder, value, signature.args[1], numba_type(declared))
    _store(builder, declared, _field_address(builder, kind.row, row, name), value, kind.label(name))


@lower_cast(RowType, RowType)
def _as_base(context: Any, builder: Any, kind: RowType, base: RowType, row: Any) -> Any:
    return row


def _element_address(context: Any, builder: Any, kind: RowsType, table: Any, index: Any) -> Any:
    if config.BOUNDSCHECK:  # type: ignore[attr-defined]
        with builder.if_then(builder.icmp_unsigned(">=", index, builder.extract_value(table, 1))):
            message = f"outside {kind} in {context.active_code_library.name}"
            context.call_conv.return_user_exc(builder, IndexError, (message,))
    offset = builder.mul(index, WORD(dtype_of(kind.element).itemsize), flags=["nsw"])
    return builder.gep(builder.extract_value(table, 0), [offset], inbounds=True)


@infer_global(operator.getitem)
class _Reading(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        kind, index = arguments
        if isinstance(kind, RowsType) and isinstance(index, types.Integer):
            return signature_of(numba_type(kind.element), kind, types.int64)
        return None


@infer_global(operator.setitem)
class _Writing(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        kind, index, _ = arguments
        if isinstance(kind, RowsType) and isinstance(index, types.Integer):
            return signature_of(types.none, kind, types.int64, numba_type(kind.element))
        return None


@infer_global(len)
class _Measuring(AbstractTemplate):
    def generic(self, arguments: Any, keywords: Any) -> Any:
        return signature_of(types.int64, *arguments) if isinstance(arguments[0], RowsType) else None


@lower_builtin(len, RowsType)
def _get_length(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    return builder.extract_value(arguments[0], 1)


@lower_builtin(operator.getitem, RowsType, types.Integer)
def _get_element(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind = signature.args[0]
    address = _element_address(context, builder, kind, *arguments)
    return _load(context, builder, kind.element, address, kind.name) if _is_value(kind.element) else address


@lower_builtin(operator.setitem, RowsType, types.Integer, types.Any)
def _set_element(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    kind, (table, index, value) = signature.args[0], arguments
    address = _element_address(context, builder, kind, table, index)
    if _is_value(kind.element):
        _store(builder, kind.element, address, value, kind.name)
    else:
        cgutils.raw_memmove(builder, address, value, WORD(dtype_of(kind.element).itemsize), 1)
    return context.get_dummy_value()


def row_at(row: type[Element]) -> Callable[[int], Element]:
    """For compiled code: a function that finds such a row at an address."""

    @intrinsic
    def find(typing_context: Any, address: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return builder.inttoptr(arguments[0], BYTES)

        return signature_of(RowType(row), types.int64), generate

    return find  # type: ignore[return-value]
