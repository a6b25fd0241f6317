# mypy: disable-error-code="no-untyped-call, untyped-decorator, override, import-untyped"
"""Spares numba work that no kernel needs, which would be a third of the first start.

Left to itself, numba compiles a helper again for each kind of caller and of integer, optimises every
copy three times, and turns it into machine code that never runs. Here a helper is only translated. A
kernel takes in its helpers, and the whole is optimised once.
"""

import functools
import inspect
from collections.abc import Callable
from typing import Any

from numba.core import compiler, types
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.typing.templates import AbstractTemplate, infer_global
from numba.extending import lower_builtin

Value = Any  # of llvmlite or numba, which have no type annotations
Kind = Any  # a type of numba's


class _KernelCode(JITCodeLibrary):
    def _optimize_functions(self, module: Value) -> None:
        module.data_layout = self._codegen._data_layout

    def finalize(self) -> None:
        for library in self._linking_libraries:  # which grows, by the helpers' own helpers
            if isinstance(library, _HelperCode):
                self._linking_libraries += [
                    own for own in library._linking_libraries if own not in self._linking_libraries
                ]
        super().finalize()

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _HelperCode(_KernelCode):
    def finalize(self) -> None:
        """Linking, checking and optimising are left to the kernels that take it in."""
        self._finalized = True


class KernelCompiler(compiler.Compiler):
    def __init__(self, typing: Value, target: Value, _code: None, *others: Value) -> None:
        code = _KernelCode(target.codegen(), "kernel")
        code.enable_object_caching()
        super().__init__(typing, target, code, *others)


def register_helper(function: Callable[..., Any], options: dict[str, Any]) -> None:
    """Let kernels call it. Whole numbers reach it as 64 bits with a sign, unless they have 64 without."""

    @functools.cache
    def translated(kinds: tuple[Kind, ...]) -> Value:
        flags: Value = compiler.Flags()
        cpu_target.options.parse_as_flags(flags, options)
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        typing, target = cpu_target.typing_context, cpu_target.target_context
        code = _HelperCode(target.codegen(), function.__name__)
        return compiler.compile_extra(typing, target, function, kinds, None, flags, {}, code)

    class Calls(AbstractTemplate):
        key = function

        def generic(self, positional: tuple[Kind, ...], named: dict[str, Kind]) -> Value:
            declared = inspect.signature(function)
            given = declared.bind(*positional, **named).arguments
            kinds = tuple(
                _widened(given[name] if name in given else self.context.resolve_value_type(parameter.default))
                for name, parameter in declared.parameters.items()
            )
            return translated(kinds).signature.replace(pysig=declared)

    @lower_builtin(function, types.VarArg(types.Any))
    def call(target: Value, builder: Value, signature: Value, arguments: Value) -> Value:
        helper = translated(signature.args)
        target.add_linking_libs([helper.library])
        return target.call_internal(builder, helper.fndesc, signature, arguments)

    infer_global(function, types.Function(Calls))


def _widened(kind: Kind) -> Kind:
    kind = types.unliteral(kind)
    is_whole = isinstance(kind, types.Integer | types.IntEnumMember)
    return types.int64 if is_whole and kind != types.uint64 else kind
