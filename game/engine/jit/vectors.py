"""Sixteen numbers at a time, for the loops over neighbours.

Those loops are too short for LLVM to vectorise well, so kernels ask for its vectors by name, and it fits
them to the processor. Arithmetic and comparisons work on vectors as on arrays, and a plain number stands
for sixteen. Each function's body says in NumPy what `vector_code` makes of it inside a kernel.

Plain kernels take one at a time instead (`scalar_code`), so no result may depend on WIDTH.
"""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

from game.engine.jit import IS_PLAIN, inline

if IS_PLAIN:
    from game.engine.jit import scalar_code as code
else:
    from game.engine.jit import vector_code as code  # type: ignore[no-redef]

Vector = NDArray[Any]  # of float32, which mypy loses sight of in arithmetic
Indexes = NDArray[np.int32]
Mask = NDArray[np.bool_]
Number = float | np.float32 | np.int32
Values = TypeVar("Values", Vector, Indexes)

WIDTH = code.WIDTH  # numbers in a vector: what a loop steps by
ROOM = code.ROOM  # entries that `load` and `keep` may touch, in either mode: what an array is padded by


@code.lowered(code.load)
def load(array: Values, start: int) -> Values:
    """The array must go on for ROOM entries."""
    return array[start : start + WIDTH]


@code.lowered(code.take)
def take(array: NDArray[Any], rows: Indexes) -> NDArray[Any]:
    """From a column of 32-bit numbers, or of bytes, which become indexes."""
    return array[rows].astype(np.float32 if array.dtype == np.float32 else np.int32)


@code.lowered(code.keep)
def keep(rows: Indexes, chosen: Mask, found: Indexes, count: int) -> int:
    """Append the chosen to `found`, which needs ROOM entries free; return its new count."""
    found[count : count + chosen.sum()] = rows[chosen]
    return count + int(chosen.sum())


@code.lowered(code.first)
def first(count: int) -> Mask:
    return np.arange(WIDTH) < count


@code.lowered(code.spread)
def spread(value: Number) -> Vector:
    return np.full(WIDTH, value, np.float32)


@code.lowered(code.where)
def where(chosen: Mask, values: NDArray[Any] | Number, otherwise: NDArray[Any] | Number) -> NDArray[Any]:
    return np.where(chosen, values, otherwise)


@code.lowered(code.root)
def root(values: Vector) -> Vector:
    return np.sqrt(values)


@code.lowered(code.floor)
def whole(values: Vector) -> Vector:
    return np.floor(values)


@code.lowered(code.count)
def how_many(chosen: Mask) -> int:
    return int(chosen.sum())


@code.lowered(code.total)
def total(values: Vector) -> float:
    return float(values.sum())


@code.lowered(code.least)
def least(values: Vector) -> float:
    return float(values.min())


@code.lowered(code.lesser)
def lesser(values: Vector, others: Vector | Number) -> Vector:
    return np.where(values < others, values, others)


@code.lowered(code.greater)
def greater(values: Vector, others: Vector | Number) -> Vector:
    return np.where(values > others, values, others)


@inline
def decay(exponent: Vector) -> Vector:
    """exp, to a part in 50,000 from -4 to 0: the eighth power of a series for an eighth."""
    x = 0.125 * exponent
    value: Vector = 1.0 + x * (1.0 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * (1 / 720))))))
    value = value * value
    value = value * value
    return value * value


@inline
def batch(found: Indexes, start: int, count: int, spare: int) -> tuple[Indexes, Mask]:
    """The next rows of a list, made up with a `spare` one, and which of them are real."""
    real = first(count - start)
    return where(real, load(found, start), spare), real
