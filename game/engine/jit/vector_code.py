# mypy: disable-error-code="no-untyped-call, untyped-decorator, import-untyped"
"""Teaches numba the types of `vectors`, and gives the LLVM code for each operation on them."""

import inspect
import operator
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

from llvmlite import ir
from numba.core import cgutils, types
from numba.core.typing.templates import AbstractTemplate, infer_global, signature
from numba.extending import lower_builtin, models, register_model

Function = TypeVar("Function", bound=Callable[..., Any])
Value = Any  # of llvmlite, which has no type annotations
Kind = Any  # of numba

WIDTH = ROOM = 16
_WORD = ir.IntType(32)
_COUNTING = ir.Constant(ir.VectorType(_WORD, WIDTH), list(range(WIDTH)))
_FUSABLE = ("contract",)


class _Vector(types.Type):
    def __init__(self, item: Kind) -> None:
        self.item = item
        super().__init__(f"vector({item})")


@register_model(_Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Value, kind: _Vector) -> None:
        super().__init__(manager, kind, ir.VectorType(manager.lookup(kind.item).get_value_type(), WIDTH))


_REALS, _INDEXES, _MASK = _Vector(types.float32), _Vector(types.int32), _Vector(types.boolean)


class _Site(NamedTuple):
    """Where code is being written."""

    context: Value
    builder: Value

    def call(self, name: str, result: Value, *values: Value) -> Value:
        kind = ir.FunctionType(result, [value.type for value in values])
        return self.builder.call(cgutils.get_or_insert_function(self.builder.module, kind, name), values)

    def splat(self, value: Value) -> Value:
        one = self.builder.insert_element(
            ir.Constant(ir.VectorType(value.type, WIDTH), None), value, _WORD(0)
        )
        return self.builder.shuffle_vector(one, one, ir.Constant(_COUNTING.type, None))

    def at(self, data: Value, index: Value, vector: Value) -> Value:
        return self.builder.bitcast(self.builder.gep(data, [index]), vector.as_pointer())


class _Operation(NamedTuple):
    kinds: Callable[..., Sequence[Kind]]  # from the arguments': the result's, and what each is turned into
    write: Callable[..., Value]  # from a site and the arguments, an array being its first item's address


def lowered(operation: _Operation) -> Callable[[Function], Function]:
    def declare(function: Function) -> Function:
        _declare(function, operation, [[types.Any] * len(inspect.signature(function).parameters)])
        return function

    return declare


def _declare(function: Callable[..., Any], operation: _Operation, patterns: list[list[Kind]]) -> None:
    class Template(AbstractTemplate):
        key = function

        def generic(self, given: Sequence[Kind], _keywords: object) -> Kind:
            kinds = operation.kinds(*given)
            return signature(kinds[0], *map(types.unliteral, given)) if kinds else None

    def lower(context: Value, builder: Value, call: Kind, values: Sequence[Value]) -> Value:
        site, arguments = _Site(context, builder), []
        for value, given, wanted in zip(values, call.args, operation.kinds(*call.args)[1:], strict=True):
            if isinstance(given, types.Array):
                arguments.append(context.make_array(given)(context, builder, value).data)
            elif isinstance(wanted, _Vector) and not isinstance(given, _Vector):
                arguments.append(site.splat(context.cast(builder, value, given, wanted.item)))
            else:
                arguments.append(context.cast(builder, value, given, wanted))
        return operation.write(site, *arguments)

    infer_global(function, types.Function(Template))
    for pattern in patterns:
        lower_builtin(function, *pattern)(lower)


def _common(*kinds: Kind) -> Kind:
    """That of the vectors among some operands; real numbers, if there are none."""
    vectors = {kind for kind in kinds if isinstance(kind, _Vector)}
    if len(vectors) > 1 or (_INDEXES in vectors and any(isinstance(kind, types.Float) for kind in kinds)):
        raise TypeError(f"Vectors of different kinds do not mix: {kinds}.")
    return vectors.pop() if vectors else _REALS


def _of_column(array: Kind) -> Kind:
    if array.layout != "C" or array.dtype not in (types.float32, types.int32, types.uint8, types.boolean):
        raise TypeError(f"A vector cannot be read from {array}.")
    return _REALS if array.dtype == types.float32 else _INDEXES


def _take(site: _Site, data: Value, rows: Value) -> Value:
    builder = site.builder
    if data.type.pointee == ir.IntType(8):
        # No processor gathers bytes. Each is cut from its aligned word, which cannot cross a page.
        words = _take(
            site, builder.bitcast(data, _WORD.as_pointer()), builder.lshr(rows, site.splat(_WORD(2)))
        )
        shifts = builder.shl(builder.and_(rows, site.splat(_WORD(3))), site.splat(_WORD(3)))
        return builder.and_(builder.lshr(words, shifts), site.splat(_WORD(255)))
    addresses = builder.gep(data, [_WORD(0)])  # llvmlite knows only of single addresses
    addresses.indices, addresses.type = [rows], ir.VectorType(data.type, WIDTH)
    result, everywhere = ir.VectorType(data.type.pointee, WIDTH), site.splat(ir.IntType(1)(1))
    name = f"llvm.masked.gather.v{WIDTH}{data.type.pointee.intrinsic_name}.v{WIDTH}p0"
    return site.call(name, result, addresses, _WORD(4), everywhere, ir.Constant(result, None))


def _keep(site: _Site, rows: Value, chosen: Value, data: Value, count: Value) -> Value:
    builder = site.builder
    if "+avx512f" in site.context.codegen().magic_tuple()[2]:
        packed = site.call("llvm.x86.avx512.mask.compress.v16i32", rows.type, rows, rows, chosen)
        builder.store(packed, site.at(data, count, rows.type), align=4)
        return builder.add(count, _count(site, chosen))
    for place in map(_WORD, range(WIDTH)):  # LLVM's own stand-in would branch on each
        builder.store(builder.extract_element(rows, place), builder.gep(data, [count]))
        count = builder.add(count, builder.zext(builder.extract_element(chosen, place), count.type))
    return count


def _count(site: _Site, chosen: Value) -> Value:
    bits = site.builder.bitcast(chosen, ir.IntType(WIDTH))
    return site.builder.ctpop(site.builder.zext(bits, site.context.get_value_type(types.intp)))


def _choose(comparison: str) -> Callable[..., Value]:
    return lambda site, a, b: site.builder.select(site.builder.fcmp_ordered(comparison, a, b), a, b)


def _fold(combine: Callable[..., Value]) -> _Operation:
    """By halves, so that a sum is rounded alike on every processor."""

    def write(site: _Site, values: Value) -> Value:
        for half in (8, 4, 2, 1):
            order = ir.Constant(_COUNTING.type, [place % half + half for place in range(WIDTH)])
            values = combine(site, values, site.builder.shuffle_vector(values, values, order))
        return site.builder.fpext(site.builder.extract_element(values, _WORD(0)), ir.DoubleType())

    return _Operation(lambda _: (types.float64, _REALS), write)


def _each(name: str) -> _Operation:
    return _Operation(
        lambda kind: (_REALS, _REALS) if kind == _REALS else (),
        lambda site, values: site.call(f"llvm.{name}.v{WIDTH}f32", values.type, values),
    )


load = _Operation(
    lambda array, _: (_of_column(array), array, types.intp),
    lambda site, data, start: site.builder.load(
        site.at(data, start, ir.VectorType(data.type.pointee, WIDTH)), align=4
    ),
)
take = _Operation(lambda array, _: (_of_column(array), array, _INDEXES), _take)
keep = _Operation(lambda _r, _c, found, _n: (types.intp, _INDEXES, _MASK, found, types.intp), _keep)
first = _Operation(lambda _: (_MASK, _INDEXES), lambda site, n: site.builder.icmp_signed("<", _COUNTING, n))
spread = _Operation(lambda _: (_REALS, _REALS), lambda _, value: value)
where = _Operation(
    lambda _, a, b: (_common(a, b), _MASK, _common(a, b), _common(a, b)),
    lambda site, chosen, a, b: site.builder.select(chosen, a, b),
)
lesser = _Operation(lambda *_: (_REALS,) * 3, _choose("<"))
greater = _Operation(lambda *_: (_REALS,) * 3, _choose(">"))
root, floor = _each("sqrt"), _each("floor")
count = _Operation(lambda _: (types.intp, _MASK), _count)
total, least = _fold(lambda site, a, b: site.builder.fadd(a, b)), _fold(_choose("<"))


def _declare_operator(
    functions: Sequence[Any], result: Kind, writers: dict[Kind, Callable[..., Value]]
) -> None:
    """`result` is None where it is of the operands' kind."""

    def kinds(*given: Kind) -> Sequence[Kind]:
        if not any(isinstance(kind, _Vector) for kind in given) or _common(*given) not in writers:
            return ()
        return result or _common(*given), *[_common(*given)] * len(given)

    def write(site: _Site, *values: Value) -> Value:
        kind = next(kind for kind in writers if site.context.get_value_type(kind) == values[0].type)
        return writers[kind](site.builder, *values)

    numbers = types.Number, types.Boolean
    pairs: list[list[Kind]] = [
        [_Vector, _Vector],
        *([_Vector, kind] for kind in numbers),
        *([kind, _Vector] for kind in numbers),
    ]
    for function in functions:
        unary = function in (operator.neg, operator.invert)
        _declare(function, _Operation(kinds, write), [[_Vector]] if unary else pairs)


def _declare_operators() -> None:
    for name, instruction in {"add": "fadd", "sub": "fsub", "mul": "fmul", "truediv": "fdiv"}.items():
        _declare_operator(
            [getattr(operator, name), getattr(operator, f"i{name}")],
            None,
            {_REALS: lambda builder, a, b, do=instruction: getattr(builder, do)(a, b, flags=_FUSABLE)},
        )
    for name, sign in {"lt": "<", "le": "<=", "gt": ">", "ge": ">=", "eq": "==", "ne": "!="}.items():
        comparisons: dict[Kind, Callable[..., Value]] = {
            _REALS: lambda builder, a, b, sign=sign: builder.fcmp_ordered(sign, a, b),
            _INDEXES: lambda builder, a, b, sign=sign: builder.icmp_signed(sign, a, b),
        }
        _declare_operator([getattr(operator, name)], _MASK, comparisons)
    _declare_operator([operator.and_, operator.iand], None, {_MASK: ir.IRBuilder.and_})
    _declare_operator([operator.or_, operator.ior], None, {_MASK: ir.IRBuilder.or_})
    _declare_operator([operator.xor, operator.ixor], None, {_MASK: ir.IRBuilder.xor})
    _declare_operator([operator.invert], None, {_MASK: ir.IRBuilder.not_})
    _declare_operator([operator.neg], None, {_REALS: ir.IRBuilder.fneg})
    _declare(abs, _each("fabs"), [[_Vector]])


_declare_operators()
