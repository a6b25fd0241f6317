"""Puts people on the neighbour grid, and says whose turn it is to think and to look ahead."""

import numpy as np

from game.components.people import Identity, Ints, Position
from game.components.station import Clock, Turns
from game.engine.crowd import crowd_size, reorder
from game.engine.jit import kernel
from game.engine.rows import Rows, index_rows
from game.engine.spatial.neighbours import Neighbours, list_people
from game.engine.system import System
from game.engine.world import single

THINKING_INTERVAL = 1.0  # s; IMPACT's own rate, for which its weights hold
LOOKING_INTERVAL = 0.2  # s; a few times a stride
_SORTING_INTERVAL = 2.0  # s: in that time neighbours in memory stay neighbours on the floor


class Indexing(System):
    def process(self) -> None:
        size = crowd_size()
        tick, position, neighbours = single(Clock).tick, single(Position), single(Neighbours)
        self.workers.expect(size)
        if tick % self.parameters.ticks_in(_SORTING_INTERVAL) == 0:
            list_people(position, neighbours, False)
            reorder(neighbours.row[:size])
        list_people(position, neighbours, True)
        index_rows(single(Identity).id, single(Rows))
        turns = single(Turns)
        turns.thinking = self._due(tick, THINKING_INTERVAL)
        turns.looking = self._due(tick, LOOKING_INTERVAL)

    def _due(self, tick: int, interval: float) -> Ints:
        ids = single(Identity).id
        rows = np.empty_like(ids)
        return rows[: _list_due(ids, tick, self.parameters.ticks_in(interval), rows)]


@kernel
def _list_due(ids: Ints, tick: int, period: int, rows: Ints) -> int:
    count = 0
    for i in range(len(ids)):
        rows[count] = i
        count += np.uint32(ids[i] + tick) % np.uint32(period) == 0
    return count
