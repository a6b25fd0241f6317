# mypy: disable-error-code="no-untyped-call, untyped-decorator, override, import-untyped"
"""Lets a kernel hold a named tuple of arrays by one pointer.

numba would copy each array's seven words through every variable and every call. For the crowd's
components that is most of the code there is to compile. A kernel can only read such a tuple's fields.
"""

import functools
import itertools
import zlib
from typing import Any

from llvmlite import ir
from numba import typeof
from numba.core import cgutils, types
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Value = Any  # of llvmlite, which has no type annotations
Kind = Any  # of numba

_WORD = ir.IntType(64)


class _Table(types.Type):
    def __init__(self, name: str, members: dict[str, Kind]) -> None:
        self.members = members
        super().__init__(f"{name}({', '.join(f'{field}: {kind}' for field, kind in members.items())})")

    @property
    def mangling_args(self) -> tuple[str, tuple[int]]:
        return "Table", (zlib.crc32(self.name.encode()),)  # or every symbol would spell out all the members


register_model(_Table)(models.OpaqueModel)


@functools.cache
def pass_by_reference(kind: type) -> None:
    """Does nothing unless it is a named tuple that holds an array."""
    fields = getattr(kind, "__annotations__", {}).values()
    if issubclass(kind, tuple) and any("ndarray" in str(field).lower() for field in fields):
        typeof_impl.register(kind, _type_of)
        for field in fields:
            if isinstance(field, type):
                pass_by_reference(field)


def _type_of(value: Any, _context: object) -> _Table:  # noqa: ANN401
    return _Table(type(value).__name__, dict(zip(value._fields, map(typeof, value), strict=True)))


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Table

    def generic_resolve(self, table: _Table, field: str) -> Kind:
        return table.members.get(field)


@functools.cache
def _offsets(context: Value, table: _Table) -> list[int]:
    """In words: of each member, and of the end."""
    sizes = (context.get_abi_sizeof(context.get_value_type(kind)) for kind in table.members.values())
    return [0, *itertools.accumulate(-(-size // 8) for size in sizes)]


@unbox(_Table)
def _fill(table: _Table, python_tuple: Value, site: Value) -> NativeValue:
    builder, offsets = site.builder, _offsets(site.context, table)
    words = cgutils.alloca_once(builder, _WORD, size=offsets[-1])
    for index, kind in enumerate(table.members.values()):
        slot, member = (
            builder.gep(words, [_WORD(offsets[index])]),
            site.pyapi.tuple_getitem(python_tuple, index),
        )
        if isinstance(kind, types.Array):  # dispatch has checked it
            site.pyapi.numba_array_adaptor(member, builder.bitcast(slot, cgutils.voidptr_t))
        else:
            value = site.unbox(kind, member).value
            builder.store(value, builder.bitcast(slot, value.type.as_pointer()))
    # An empty instruction that LLVM cannot see through, so that no read moves up before these writes.
    same = ir.FunctionType(cgutils.voidptr_t, [cgutils.voidptr_t])
    sealed = builder.asm(same, "", "=r,0,~{memory}", [builder.bitcast(words, cgutils.voidptr_t)], True)
    return NativeValue(sealed, is_error=site.pyapi.c_api_error())


@lower_getattr_generic(_Table)
def _read(context: Value, builder: Value, table: _Table, pointer: Value, field: str) -> Value:
    offset = 8 * _offsets(context, table)[list(table.members).index(field)]
    reader = _reader(builder.module, context.get_value_type(table.members[field]))
    return builder.call(reader, [builder.gep(pointer, [_WORD(offset)])])


def _reader(module: Value, kind: Value) -> Value:
    """A function that reads a value word by word, marking each as one that never changes."""
    name = "read " + "".join(filter(str.isalnum, str(kind)))
    if name not in module.globals:
        function = ir.Function(module, ir.FunctionType(kind, [cgutils.voidptr_t]), name)
        function.linkage = "internal"
        function.attributes.add("alwaysinline")
        builder = ir.IRBuilder(function.append_basic_block())
        builder.ret(_load(builder, builder.bitcast(function.args[0], kind.as_pointer()), kind))
    return module.globals[name]


def _load(builder: Value, address: Value, kind: Value) -> Value:
    if not isinstance(kind, ir.Aggregate):
        value = builder.load(address)
        value.set_metadata("invariant.load", builder.module.add_metadata([]))
        return value
    whole = ir.Constant(kind, ir.Undefined)
    for index, part in enumerate(kind.elements):
        at = cgutils.gep_inbounds(builder, address, 0, index)
        whole = builder.insert_value(whole, _load(builder, at, part), index)
    return whole
