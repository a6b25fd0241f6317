"""People who meet a queue take another door or flight to the same place, where that is quicker.

While there are queues, the fields to those places are solved again with the queues in them. A person
follows such a field only where it leads round the other side of a wall: within one opening it would
only set them swaying, as the queue's shape changes. All figures are assumed.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from typing import cast

import esper
import numpy as np

from game.components.people import (
    NOWHERE,
    Activity,
    Course,
    Floats,
    Intent,
    Ints,
    Journey,
    Memory,
    Position,
    Stage,
    Steering,
    Traits,
)
from game.components.station import Clock, Turns
from game.engine.jit import inline, kernel, scratch
from game.engine.spatial.geometry import Doubles, cell_at, cell_count, length
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import Context, System
from game.engine.world import single
from game.routes.fields import Routes, step_along
from game.routes.marching import BLOCKED
from game.routes.network import NO_ROUTE, RouteNetwork
from game.systems.navigation.detours import spread_people
from game.systems.navigation.routing import Routing, View

_INTERVAL, _DELAY = 5.0, 1.0  # s between solving, and until the fields are taken up
_QUEUEING = 1.0  # s held up
_SMALLEST_QUEUE = 12  # people
_QUEUE_COST = 3.0  # extra metres a metre, for each queueing person/m²
_MEMORY = 0.5  # share of the last map of queues kept, so that people do not all swing at once
_WORTH_A_LOOK = 10.0  # m of delay ahead
_ANOTHER_FLIGHT = 8.0  # m apart: two flights that face each other are in sight of one another
_STEPS = 160
_TRAIL = 3 * _STEPS


class Bypasses(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._solver = ThreadPoolExecutor(1, "wayout-bypasses")
        self._routing = cast(Routing, esper.get_processor(Routing))
        self._cost = np.zeros(0, np.float32)
        self._slots: dict[tuple[View, int], int] = {}  # by view and destination
        self._pending: tuple[int, Future[None], dict[tuple[View, int], int]] | None = None

    def is_ready(self, tick: int) -> bool:
        return self._pending is None or tick < self._pending[0] or self._pending[1].done()

    def close(self) -> None:
        self._solver.shutdown(wait=False, cancel_futures=True)

    def process(self) -> None:
        if not self.parameters.bypasses:
            return
        tick, routes, intent, views = single(Clock).tick, single(Routes), single(Intent), self._routing.views
        if self._pending is not None and tick >= self._pending[0]:
            self._pending[1].result()
            self._slots, self._pending = self._pending[2], None
        if tick % self.parameters.ticks_in(_INTERVAL) == 0:
            self._order_fields(tick)
        table = np.full(routes.field[:, 0].shape, NO_ROUTE, np.int32)
        for (view, place), slot in self._slots.items():
            if view in views:
                table[views.index(view), place] = slot
        rows = single(Turns).thinking
        self.workers.run(
            _choose_bypasses, len(rows), rows, routes, table, self._cost, single(Walls), single(Position),
            single(Traits), single(Memory), single(Course), single(Journey), intent,
        )  # fmt: skip

    def _order_fields(self, tick: int) -> None:
        network, routes, intent = single(RouteNetwork), single(Routes), single(Intent)
        journey = single(Journey)
        queueing = (single(Steering).held_up > _QUEUEING) & (single(Course).distance < BLOCKED)
        queueing &= (intent.activity == Activity.LEAVING) | (
            (journey.stage != Stage.NONE) & (journey.along < 0)
        )
        queueing &= intent.destination != NOWHERE
        counts = np.bincount(single(Memory).outlook[queueing] * network.places + intent.destination[queueing])
        free = [slot for slot in network.bypass_slots if slot not in self._slots.values()]
        longest = np.argsort(-counts, kind="stable")[: len(network.bypass_slots) // 2]
        pairs = [divmod(pair, network.places) for pair in longest.tolist() if counts[pair] >= _SMALLEST_QUEUE]
        if not pairs and not self._slots:
            return
        slots = {(self._routing.views[view], place): free.pop() for view, place in pairs}
        cost = np.zeros(
            cell_count(routes.grid), np.float32
        )  # a density at first; worked in place, being large
        queue = Position._make(column[queueing] for column in single(Position))
        spread_people(routes.grid, single(Walls), queue, cost)
        cost *= _QUEUE_COST
        if self._slots:
            cost *= 1 - _MEMORY
            self._cost *= _MEMORY
            cost += self._cost
        self._cost = cost
        jobs = {
            self._routing.key_in_use(view, place)._replace(anywhere=True): slot
            for (view, place), slot in slots.items()
        }
        solving = self._solver.submit(network.solve, jobs, self._routing.hazards, routes, self._cost)
        self._pending = tick + self.parameters.ticks_in(_DELAY), solving, slots


@inline
def _part_ways(
    routes: Routes, walls: Walls, field: int, bypass: int, floor: int, trail: Doubles, steps: int
) -> bool:
    """Whether a wall comes between the bypass and the route, where both have as far to go."""
    x, y, level = trail[0], trail[1], 0
    for step in range(_STEPS):
        last_x, last_y = x, y
        x, y = step_along(routes, bypass, floor, x, y)
        to_go = routes.distance[field, cell_at(routes.grid, floor, x, y)]
        while level < steps - 1 and trail[3 * level + 2] > to_go:
            level += 1
        if to_go == np.inf:  # off this deck by a flight: is it the one that the route takes?
            end_x, end_y = trail[3 * steps - 3], trail[3 * steps - 2]
            far_apart = steps < _STEPS and length(last_x - end_x, last_y - end_y) > _ANOTHER_FLIGHT
            return far_apart or not in_sight(walls, floor, last_x, last_y, end_x, end_y)
        if to_go == 0.0:
            break
        if step % 3 == 0 and not in_sight(walls, floor, x, y, trail[3 * level], trail[3 * level + 1]):
            return True
        if level == steps - 1 and to_go < trail[3 * level + 2] - 2.0:
            break
    return False


@kernel
def _choose_bypasses(
    start: int,
    stop: int,
    rows: Ints,
    routes: Routes,
    table: Ints,
    cost: Floats,
    walls: Walls,
    position: Position,
    traits: Traits,
    memory: Memory,
    course: Course,
    journey: Journey,
    intent: Intent,
) -> None:
    trail = scratch(_TRAIL, np.float64)  # x, y and the metres to go, at each step of the route
    for i in rows[start:stop]:
        bypassing, intent.bypass[i] = intent.bypass[i] != NO_ROUTE, NO_ROUTE
        travelling = journey.stage[i] != Stage.NONE and journey.along[i] < 0.0  # not yet on their platform
        on_the_way = intent.activity[i] == Activity.LEAVING or travelling
        if (
            not on_the_way
            or intent.destination[i] == NOWHERE
            or traits.girth[i] != 0
            or course.distance[i] >= BLOCKED
        ):
            continue
        bypass = table[memory.outlook[i], intent.destination[i]]
        if bypass == NO_ROUTE or position.flight[i] != NOWHERE:
            intent.bypass[i] = bypass if bypassing else NO_ROUTE  # nobody turns back on a flight
            continue
        field = routes.field[memory.outlook[i], 0, intent.destination[i]]
        x, y, floor, delay, steps = float(position.x[i]), float(position.y[i]), position.floor[i], 0.0, 0
        while steps < _STEPS:
            node = cell_at(routes.grid, floor, x, y)
            if not 0.0 < routes.distance[field, node] < np.inf:
                break
            trail[3 * steps], trail[3 * steps + 1], trail[3 * steps + 2] = x, y, routes.distance[field, node]
            delay, steps = delay + routes.grid.cell * cost[node], steps + 1
            x, y = step_along(routes, field, floor, x, y)
        if (
            steps > 0
            and (bypassing or delay > _WORTH_A_LOOK)
            and _part_ways(routes, walls, field, bypass, floor, trail, steps)
        ):
            intent.bypass[i] = bypass
