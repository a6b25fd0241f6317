# mypy: disable-error-code="no-untyped-call"
"""The operations of `vectors` for plain kernels, in which a vector is a single number.

They refuse an array that lacks the room which `vector_code` needs for its sixteen.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np
from numba.extending import overload
from numpy.typing import NDArray

from game.engine.jit.plain import OPTIONS

Number = Any  # of whichever type numba finds
Function = TypeVar("Function", bound=Callable[..., Any])

WIDTH = 1
ROOM = 16


def lowered(operation: Callable[..., Any]) -> Callable[[Function], Function]:
    def declare(function: Function) -> Function:
        overload(function, jit_options=OPTIONS, strict=False)(lambda *_kinds: operation)
        return function

    return declare


def load(array: NDArray[Any], start: int) -> Number:
    if not 0 <= start <= len(array) - ROOM:
        raise IndexError("A vector is loaded from beyond an array.")
    return array[start]


def take(array: NDArray[Any], row: int) -> Number:
    if row < 0:  # a vector's rows do not count from the end
        raise IndexError("A vector is taken from a negative row.")
    return array[row]


def keep(row: int, chosen: bool, found: NDArray[np.int32], count: int) -> int:
    if not 0 <= count <= len(found) - ROOM:
        raise IndexError("A list has no room for another vector.")
    found[count] = row
    return count + int(chosen)


def first(count: int) -> bool:
    return count > 0


def spread(value: float) -> np.float32:
    return np.float32(value)


def where(chosen: bool, value: float, otherwise: float) -> float:
    return value if chosen else otherwise


def root(value: float) -> Number:
    return np.sqrt(value)


def floor(value: float) -> Number:
    return np.floor(value)


def count(chosen: bool) -> int:
    return int(chosen)


def total(value: float) -> float:
    return np.float64(value)


least = total


def lesser(value: float, other: float) -> float:
    return value if value < other else other


def greater(value: float, other: float) -> float:
    return value if value > other else other
