"""Puts people on the neighbour grid, and says whose turn it is to think and to look ahead."""

import math

import numpy as np

from game.components.people import Identity, Ints, Radius, Velocity
from game.components.station import Turns
from game.engine.calling import call
from game.engine.crowd import crowd_size, reorder
from game.engine.jit import inline, kernel
from game.engine.rows import Rows, index_rows, rows_for
from game.engine.spatial.neighbours import Neighbours, list_people
from game.engine.system import System
from game.engine.workers import Workers
from game.engine.world import replace, single

THINKING_INTERVAL = 1.0  # s; IMPACT's own rate, for which its weights hold
LOOKING_INTERVAL = 0.2  # s; a few times a stride
_SORTING_INTERVAL = 2.0  # s: in that time neighbours in memory stay neighbours on the floor


class Indexing(System):
    @classmethod
    def own_components(cls) -> list[object]:
        nobody = np.empty(0, np.int32)
        return [rows_for(crowd_size()), Turns(nobody, nobody, 0.0, 0.0)]

    def __init__(self, seed: int, workers: Workers, interval: float | None = None) -> None:
        super().__init__(seed, workers, interval)
        self._periods = tuple(map(self.parameters.ticks_in, (THINKING_INTERVAL, LOOKING_INTERVAL)))
        self._sorting_period = self.parameters.ticks_in(_SORTING_INTERVAL)

    def process(self) -> None:
        size, tick = crowd_size(), self.clock.tick
        self.workers.expect(size)
        if tick % self._sorting_period == 0:
            call(list_people, False)
            reorder(single(Neighbours).row[:size])
        call(list_people, True)
        thinking, looking = np.empty(size, np.int32), np.empty(size, np.int32)
        thinkers, lookers, radius, speed = call(_index, tick, *self._periods, thinking, looking)
        replace(Turns(thinking[:thinkers], looking[:lookers], radius, speed))


@kernel
def _index(
    tick: int,
    thinking_period: int,
    looking_period: int,
    thinking: Ints,
    looking: Ints,
    identity: Identity,
    velocity: Velocity,
    radius: Radius,
    table: Rows,
) -> tuple[int, int, float, float]:
    index_rows(identity.id, table)
    speed_squared = largest = 0.0
    for i in range(len(identity.id)):
        speed_squared = max(speed_squared, velocity.x[i] * velocity.x[i] + velocity.y[i] * velocity.y[i])
        largest = max(largest, radius.metres[i])
    thinkers = _list_due(identity.id, tick, thinking_period, thinking)
    return thinkers, _list_due(identity.id, tick, looking_period, looking), largest, math.sqrt(speed_squared)


@inline
def _list_due(ids: Ints, tick: int, period: int, rows: Ints) -> int:
    count = 0
    for i in range(len(ids)):
        rows[count] = i
        count += np.uint32(ids[i] + tick) % np.uint32(period) == 0
    return count
