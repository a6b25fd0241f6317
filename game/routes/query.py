"""The one way to ask about a route. How a cost marks what is barred or needs carrying is known only here."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from game.components.people import Flags, Ints, Memory, Position, Traits
from game.engine.jit import called, inline, kernel
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.walls import Walls, clearance
from game.routes.costs import BLOCKED, CARRIED
from game.routes.fields import Routes
from game.routes.legs import cost_beyond, first_leg, flight_at, heading_for, is_there, nearest_edge


class Route(NamedTuple):
    way_x: float  # unit vector; zero at its end, and where there is none
    way_y: float
    metres: float  # what it shuns counts as more. Infinite where there is none.
    barred: bool  # by something shut, flames or a cordon; or there is none
    needs_carrying: bool  # for a wheelchair, it takes stairs
    rank: float  # all of that as one number, for telling which of two routes is the better


@inline
def field_for(routes: Routes, memory: Memory, traits: Traits, i: int, destination: int) -> int:
    """The one that suits a person's beliefs and body."""
    return int(routes.field[memory.outlook[i], traits.girth[i], destination])


@inline
def route_for(
    routes: Routes, walls: Walls, position: Position, memory: Memory, traits: Traits, i: int, destination: int
) -> Route:
    field = field_for(routes, memory, traits, i, destination)
    return follow(routes, walls, field, position.deck[i], position.x[i], position.y[i])


@inline
def beeline(routes: Routes, field: int, x: float, y: float) -> float:
    """Metres to the destination, through walls and floors. No walk is shorter, and it is cheap to ask."""
    rules = routes.slots[field]
    return 0.0 if is_there(rules, rules.floor, x, y) else nearest_edge(rules, x, y)[1]


@inline
def follow(routes: Routes, walls: Walls, field: int, deck: int, x: float, y: float) -> Route:
    """From any point."""
    way_x, way_y, cost = _follow(routes, walls, field, deck, np.float64(x), np.float64(y))
    return route_of(way_x, way_y, cost)


@called
def _follow(
    routes: Routes, walls: Walls, field: int, deck: int, x: float, y: float
) -> tuple[float, float, float]:
    flight = flight_at(routes.graph, deck, x, y)
    waypoint, cost = first_leg(routes, field, flight, deck, x, y, room_at(walls, deck, x, y), False)
    way_x, way_y, _ = heading_for(routes.graph, routes.slots[field], waypoint, x, y)
    return way_x, way_y, cost


@inline
def room_at(walls: Walls, deck: int, x: float, y: float) -> float:
    return 2.0 * clearance(walls, deck, x, y, 0.6)


@inline
def route_from_gate(routes: Routes, field: int, lane: int, inside: bool) -> Route:
    """From a step beyond one end of it; with no direction."""
    rules, waypoint = routes.slots[field], routes.graph.first_gate + 2 * lane + int(inside)
    return route_of(0.0, 0.0, cost_beyond(rules, waypoint) if rules.edges else np.inf)


@inline
def route_of(way_x: float, way_y: float, cost: float) -> Route:
    metres, needs_carrying = cost, False
    if CARRIED <= cost < np.inf:
        needs_carrying, metres = cost % BLOCKED >= CARRIED, cost % CARRIED
    return Route(way_x, way_y, metres, cost >= BLOCKED, needs_carrying, cost)


def ranks_at(
    routes: Routes, walls: Walls, fields: Sequence[int] | Ints, deck: int, spots: Doubles
) -> Doubles:
    """Of the best route in any of these fields, from each row of x and y."""
    ranks = np.empty(len(spots))
    _rank_spots(routes, walls, np.array(fields, np.int32), deck, np.ascontiguousarray(spots, float), ranks)
    return ranks


def is_step_free(ranks: Doubles) -> Flags:
    """Whether a wheelchair needs no carrying, where it has a route at all."""
    return np.asarray(np.nan_to_num(ranks, posinf=0.0) % BLOCKED < CARRIED)


@kernel
def _rank_spots(
    routes: Routes, walls: Walls, fields: Ints, deck: int, spots: Doubles, ranks: Doubles
) -> None:
    for spot in range(len(spots)):
        ranks[spot] = np.inf
        for field in fields:
            ranks[spot] = min(
                ranks[spot], follow(routes, walls, field, deck, spots[spot, 0], spots[spot, 1]).rank
            )
