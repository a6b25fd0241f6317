"""Calls a kernel with the current world's components, which its own annotations ask for.

numba works out the type of every array at every call, which for a small crowd takes far longer than the
kernel does. So a kernel is bound once to a world, and its compiled code is then entered directly. It must
always be given arrays of the same types; plain mode checks that it is.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np

from game.engine.jit import IS_PLAIN
from game.engine.world import World, current_world, entered
from game.models.parameters import Parameters

Result = TypeVar("Result")

_typeof: Any = numba.typeof
_NUMBERS = {int: numba.int64, float: numba.float64, bool: numba.boolean}


def call(kernel: Callable[..., Result], *given: object) -> Result:
    """`given` are its first arguments. Each of the rest is the world's component of its annotated kind."""
    world: Any = entered.innermost
    code, fetch = world.bindings.get(kernel) or _bind(kernel, given)
    result: Result = code(*given, *fetch(world.singles))
    return result


def bound(kernel: Callable[..., Result], *given: object) -> tuple[Callable[..., Result], tuple[Any, ...]]:
    """The code that `call` would run and the components that it would add, for use on another thread."""
    world = current_world()
    code, fetch = world.bindings.get(kernel) or _bind(kernel, given)
    return code, fetch(world.singles)


def _bind(kernel: Any, given: tuple[object, ...]) -> tuple[Any, Any]:  # noqa: ANN401
    world = current_world()
    annotations = [kind for name, kind in kernel.py_func.__annotations__.items() if name != "return"]
    # Kernels take the parameters as a record.
    kinds = [np.record if kind is Parameters else kind for kind in annotations[len(given) :]]
    fetch: Any = operator.itemgetter(*kinds) if len(kinds) > 1 else lambda found: [found[k] for k in kinds]
    if IS_PLAIN:
        code = _checked(kernel, given)
    else:
        own = [_NUMBERS.get(kind) or _typeof(value) for kind, value in zip(annotations, given, strict=False)]
        code = kernel.compile((*own, *(_type_in(world, kind) for kind in kinds)))
    world.bindings[kernel] = code, fetch
    return code, fetch


def _type_in(world: World, kind: type) -> object:
    if kind not in world.bindings:
        world.bindings[kind] = _typeof(world.singles[kind])
    return world.bindings[kind]


def _checked(kernel: Any, first: tuple[object, ...]) -> Callable[..., Any]:  # noqa: ANN401
    def layouts(values: tuple[object, ...]) -> list[object]:
        arrays = (value for value in values[: len(first)] if isinstance(value, np.ndarray))
        return [(array.dtype, array.ndim, array.flags.c_contiguous) for array in arrays]

    expected = layouts(first)

    def run(*arguments: object) -> object:
        if layouts(arguments) != expected:
            raise TypeError(f"{kernel.__name__} was given arrays of other types than at first.")
        return kernel(*arguments)

    return run
