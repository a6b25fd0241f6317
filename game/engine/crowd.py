"""Changes to the crowd's rows, made to all its components at once."""

import math
import operator
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from game.components.people import CROWD_COMPONENTS, Bytes, Identity, Ints
from game.engine.calling import call
from game.engine.jit import inline, kernel
from game.engine.jit.addresses import array_at
from game.engine.jit.vectors import ROOM
from game.engine.rows import rows_for
from game.engine.spatial.neighbours import Neighbours, empty_neighbours
from game.engine.tables import as_index
from game.engine.world import current_world, replace, single
from game.level.model import Level

# [column]: its address, and the bytes of a row. There are some 170, and NumPy takes a call for each.
Columns = NDArray[np.uint64]


def crowd_size() -> int:
    return len(single(Identity).id)


def reorder(order: Ints) -> None:
    """Row `order[i]` becomes row `i`."""
    order, columns = np.ascontiguousarray(order, np.int32), _columns()
    if len(order) != crowd_size():
        raise ValueError("An order must have a place for everybody.")
    room = np.empty(len(order) * int(columns[:, 1].max()) // 4 + 1, np.uint32)
    call(_reorder, columns, order, room, room.view(np.uint8))


def append(newcomers: Sequence[Any]) -> None:
    """Add rows, given as one of each component. Columns keep spare room, so they are seldom copied."""
    size, total = crowd_size(), crowd_size() + len(newcomers[0].id)
    new_rows, all_rows, in_place = slice(size, total), slice(total), _columns()
    components, moved = [], False
    for kind, added in zip(CROWD_COMPONENTS, newcomers, strict=True):
        columns = []
        for column, rows in zip(single(kind), added, strict=True):
            store = column if column.base is None else column.base
            if len(store) < total:
                store, moved = np.empty((total + total // 4, *column.shape[1:]), column.dtype), True
                store[:size] = column
            store[new_rows] = rows
            columns.append(store[all_rows])
        components.append(kind._make(columns))
    _resize(components, None if moved else in_place)
    _make_room()


def _make_room() -> None:
    """Let the indexes hold the crowd. They are filled again at the start of each tick."""
    people = crowd_size()
    if len(single(Neighbours).row) < 2 * people + ROOM:
        replace(empty_neighbours(single(Level), people + people // 4))
        replace(rows_for(people + people // 4))


def remove(rows: Ints) -> None:
    """Fill the gaps from the end, so that the cost does not grow with the crowd."""
    size, gone, columns = crowd_size(), rows.tolist(), _columns()
    remaining = size - len(gone)
    gaps = [row for row in gone if row < remaining]
    fillers = sorted(set(range(remaining, size)) - set(gone))
    call(_copy_rows, columns, size, np.array([fillers, gaps], np.int32))
    shortened = operator.itemgetter(slice(remaining))
    _resize([tuple.__new__(kind, map(shortened, single(kind))) for kind in CROWD_COMPONENTS], columns)


def _resize(components: list[Any], columns: Columns | None) -> None:
    """`columns` is None if they have moved in memory."""
    for component in components:
        replace(component)
    current_world().columns = None if columns is None else (components, columns)


def _columns() -> Columns:
    """Found afresh if any component has been replaced from outside this module."""
    world, components = current_world(), list(map(single, CROWD_COMPONENTS))
    if not (world.columns and all(map(operator.is_, components, world.columns[0]))):
        arrays = [column for component in components for column in component]
        if not all(column.flags.c_contiguous for column in arrays):
            raise TypeError("Each of the crowd's columns must be one run of memory, row after row.")
        places = [(one.ctypes.data, one.itemsize * math.prod(one.shape[1:])) for one in arrays]
        world.columns = components, np.array(places, np.uint64)
    columns: Columns = world.columns[1]
    return columns


@kernel
def _copy_rows(columns: Columns, people: int, moves: Ints) -> None:
    """From each row in `moves[0]` to that in `moves[1]`."""
    for index in range(len(columns)):
        width = as_index(columns[index, 1])
        column = array_at(columns[index, 0], people * width, np.uint8)
        for k in range(moves.shape[1]):
            for byte in range(width):
                column[moves[1, k] * width + byte] = column[moves[0, k] * width + byte]


@kernel
def _reorder(columns: Columns, order: Ints, room: NDArray[np.uint32], same_room: Bytes) -> None:
    for index in range(len(columns)):
        address, width = columns[index, 0], as_index(columns[index, 1])
        if width % 4 == 0:
            _gather(array_at(address, len(order) * width // 4, np.uint32), width // 4, order, room)
        else:
            _gather(array_at(address, len(order) * width, np.uint8), width, order, same_room)


@inline
def _gather(column: NDArray[Any], width: int, order: Ints, room: NDArray[Any]) -> None:
    if width == 1:
        for i in range(len(order)):
            room[i] = column[np.uint32(order[i])]
    else:
        for i in range(len(order)):
            to, source = np.uint64(i * width), np.uint64(order[i] * width)
            for item in range(np.uint64(width)):
                room[to + item] = column[source + item]
    for k in range(len(column)):
        column[k] = room[k]
