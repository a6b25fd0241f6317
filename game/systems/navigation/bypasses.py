"""People who meet a queue take another door or flight to the same place, where that is quicker.

While there are queues, the fields to those places are solved again with the queues in them. A person
follows such a field only where it leads round the other side of a wall: within one opening it would
only set them swaying, as the queue's shape changes. All figures are assumed.
"""

from functools import partial

import numpy as np

from game.components.people import (
    NOWHERE,
    Activity,
    Floats,
    Intent,
    Ints,
    Journey,
    Memory,
    Position,
    Progress,
    Stage,
    Steering,
    Traits,
)
from game.components.station import Turns
from game.engine.calling import call
from game.engine.jit import inline, kernel, scratch
from game.engine.spatial.geometry import Doubles, cell_at, cell_count, length
from game.engine.spatial.walls import Walls, in_sight
from game.engine.system import System
from game.engine.world import replace, single
from game.models.parameters import Parameters
from game.routes.fields import NO_ROUTE, Routes, cost_at, step_along
from game.routes.network import RouteNetwork
from game.routes.planning import BypassFields, BypassPlanning, OrderedBypasses, RoutePlanning
from game.routes.solving import Solving
from game.systems.navigation.detours import spread_people
from game.systems.navigation.routing import key_in_use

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
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).bypasses

    @classmethod
    def own_components(cls) -> list[object]:
        table = np.full(single(Routes).field[:, 0].shape, NO_ROUTE, np.int32)
        return [BypassPlanning(), BypassFields(table, np.zeros(0, np.float32))]

    def is_ready(self) -> bool:
        ordered = single(BypassPlanning).ordered
        return ordered is None or self.clock.tick < ordered.due or ordered.solving.is_done

    def process(self) -> None:
        tick, planning = self.clock.tick, single(BypassPlanning)
        if planning.ordered and tick >= planning.ordered.due:
            replace(single(Routes).with_fields(planning.ordered.solving.fields()))
            planning.slots, planning.ordered, planning.outlooks = planning.ordered.slots, None, ()
        if tick % self.parameters.ticks_in(_INTERVAL) == 0:
            self._order_fields(planning)
        if tick and not len(single(BypassFields).queues):
            return  # there has never been a queue. The first tick loads the kernel, so that no other waits.
        if planning.outlooks != (outlooks := single(RoutePlanning).outlooks):
            planning.outlooks, table = outlooks, np.full_like(single(BypassFields).slot, NO_ROUTE)
            for (outlook, place), slot in planning.slots.items():
                if outlook in outlooks:
                    table[outlooks.index(outlook), place] = slot
            replace(single(BypassFields)._replace(slot=table))
        rows = single(Turns).thinking
        self.workers.run(_choose_bypasses, len(rows), rows, *single(BypassFields))

    def _order_fields(self, planning: BypassPlanning) -> None:
        network, routes, intent = single(RouteNetwork), single(Routes), single(Intent)
        journey = single(Journey)
        queueing = (single(Steering).held_up > _QUEUEING) & ~single(Progress).barred
        queueing &= (intent.activity == Activity.LEAVING) | (
            (journey.stage != Stage.NONE) & (journey.along < 0)
        )
        queueing &= intent.destination != NOWHERE
        counts = np.bincount(single(Memory).outlook[queueing] * network.places + intent.destination[queueing])
        free = [slot for slot in network.bypass_slots if slot not in planning.slots.values()]
        longest = np.argsort(-counts, kind="stable")[: len(network.bypass_slots) // 2]
        pairs = [divmod(pair, network.places) for pair in longest.tolist() if counts[pair] >= _SMALLEST_QUEUE]
        if not pairs and not planning.slots:
            return
        routing = single(RoutePlanning)
        replace(routes.with_fields({}, free))  # nobody has followed these for some seconds
        slots = {(routing.outlooks[outlook], place): free.pop() for outlook, place in pairs}
        cost = np.zeros(
            cell_count(routes.grid), np.float32
        )  # a density at first; worked in place, being large
        call(
            spread_people, routes.grid, cost, Position._make(column[queueing] for column in single(Position))
        )
        cost *= _QUEUE_COST
        if planning.slots:
            cost *= 1 - _MEMORY
            cost += _MEMORY * single(BypassFields).queues
        replace(single(BypassFields)._replace(queues=cost))
        jobs = {key_in_use(*pair)._replace(anywhere=True): slot for pair, slot in slots.items()}
        solving = Solving(partial(network.solve, jobs, routing.hazards, cost))
        planning.ordered = OrderedBypasses(self.clock.tick + self.parameters.ticks_in(_DELAY), solving, slots)


@inline
def _part_ways(
    routes: Routes, walls: Walls, field: int, bypass: int, deck: int, trail: Doubles, steps: int
) -> bool:
    """Whether a wall comes between the bypass and the route, where both have as far to go."""
    x, y, level = trail[0], trail[1], 0
    for step in range(_STEPS):
        last_x, last_y = x, y
        x, y = step_along(routes, bypass, deck, x, y)
        to_go = cost_at(routes, field, cell_at(routes.grid, deck, x, y))
        while level < steps - 1 and trail[3 * level + 2] > to_go:
            level += 1
        if to_go == np.inf:  # off this deck by a flight: is it the one that the route takes?
            end_x, end_y = trail[3 * steps - 3], trail[3 * steps - 2]
            far_apart = steps < _STEPS and length(last_x - end_x, last_y - end_y) > _ANOTHER_FLIGHT
            return far_apart or not in_sight(walls, deck, last_x, last_y, end_x, end_y)
        if to_go == 0.0:
            break
        if step % 3 == 0 and not in_sight(walls, deck, x, y, trail[3 * level], trail[3 * level + 1]):
            return True
        if level == steps - 1 and to_go < trail[3 * level + 2] - 2.0:
            break
    return False


@kernel
def _choose_bypasses(
    start: int,
    stop: int,
    rows: Ints,
    table: Ints,
    cost: Floats,
    routes: Routes,
    walls: Walls,
    position: Position,
    traits: Traits,
    memory: Memory,
    progress: Progress,
    journey: Journey,
    intent: Intent,
) -> None:
    trail = scratch(_TRAIL, np.float64)  # x, y and the metres to go, at each step of the route
    for i in rows[start:stop]:
        bypassing, intent.bypass[i] = intent.bypass[i] != NO_ROUTE, NO_ROUTE
        travelling = journey.stage[i] != Stage.NONE and journey.along[i] < 0.0  # not yet on their platform
        on_the_way = intent.activity[i] == Activity.LEAVING or travelling
        if not on_the_way or intent.destination[i] == NOWHERE or traits.girth[i] != 0 or progress.barred[i]:
            continue
        bypass = table[memory.outlook[i], intent.destination[i]]
        if bypass == NO_ROUTE or position.flight[i] != NOWHERE:
            intent.bypass[i] = bypass if bypassing else NO_ROUTE  # nobody turns back on a flight
            continue
        field = routes.field[memory.outlook[i], 0, intent.destination[i]]
        x, y, deck, delay, steps = float(position.x[i]), float(position.y[i]), position.deck[i], 0.0, 0
        while steps < _STEPS:
            node = cell_at(routes.grid, deck, x, y)
            if not 0.0 < cost_at(routes, field, node) < np.inf:
                break
            trail[3 * steps], trail[3 * steps + 1], trail[3 * steps + 2] = x, y, cost_at(routes, field, node)
            delay, steps = delay + routes.grid.cell * cost[node], steps + 1
            x, y = step_along(routes, field, deck, x, y)
        if (
            steps > 0
            and (bypassing or delay > _WORTH_A_LOOK)
            and _part_ways(routes, walls, field, bypass, deck, trail, steps)
        ):
            intent.bypass[i] = bypass
