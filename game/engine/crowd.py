"""Changes to the crowd's rows, made to all its components at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from game.components.people import CROWD_COMPONENTS, Identity, Ints
from game.engine.jit.vectors import ROOM
from game.engine.rows import rows_for
from game.engine.spatial.neighbours import Neighbours, empty_neighbours
from game.engine.world import replace, single
from game.level.model import Level


def crowd_size() -> int:
    return len(single(Identity).id)


def reorder(order: Ints) -> None:
    for kind in CROWD_COMPONENTS:
        for column in single(kind):
            column[:] = column.take(order, axis=0)


def append(newcomers: Sequence[Any]) -> None:
    """Add rows, given as one of each component. Columns keep spare room, so they are seldom copied."""
    size, total = crowd_size(), crowd_size() + len(newcomers[0].id)
    for kind, added in zip(CROWD_COMPONENTS, newcomers, strict=True):
        columns = []
        for column, rows in zip(single(kind), added, strict=True):
            store = column if column.base is None else column.base
            if len(store) < total:
                store = np.empty((total + total // 4, *column.shape[1:]), column.dtype)
                store[:size] = column
            store[size:total] = rows
            columns.append(store[:total])
        replace(kind(*columns))
    _make_room()


def _make_room() -> None:
    """Let the indexes hold the crowd. They are filled again at the start of each tick."""
    people = crowd_size()
    if len(single(Neighbours).row) < 2 * people + ROOM:
        replace(empty_neighbours(single(Level), people + people // 4))
        replace(rows_for(people + people // 4))


def remove(rows: Ints) -> None:
    """Fill the gaps from the end, so that the cost does not grow with the crowd."""
    remaining, gone = crowd_size() - len(rows), rows.tolist()
    gaps = [row for row in gone if row < remaining]
    fillers = sorted(set(range(remaining, crowd_size())) - set(gone))
    # NumPy takes ten times as long over a list of indexes as over one.
    moves: Any = list(zip(gaps, fillers, strict=True)) if len(gaps) < 8 else [np.array([gaps, fillers])]
    for kind in CROWD_COMPONENTS:
        component = single(kind)
        for gap, filler in moves:
            for column in component:
                column[gap] = column[filler]
        replace(kind._make([column[:remaining] for column in component]))
