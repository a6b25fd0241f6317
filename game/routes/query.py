"""The one way to ask about a route. How a field marks what is barred or needs carrying is known only here."""

from typing import NamedTuple

import numpy as np

from game.components.people import Memory, Position, Traits
from game.engine.jit import inline
from game.engine.spatial.geometry import cell_at
from game.engine.spatial.walls import Walls
from game.routes.fields import Routes, cost_at, interpolate
from game.routes.marching import BLOCKED
from game.routes.portals import CARRIED


class Route(NamedTuple):
    way_x: float  # unit vector; zero at its end, and where there is none
    way_y: float
    metres: float  # what it shuns counts as more. Infinite where there is none; meaningless through flames.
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
    return follow(routes, walls, field, traits.girth[i], position.deck[i], position.x[i], position.y[i])


@inline
def follow(routes: Routes, walls: Walls, field: int, girth: int, deck: int, x: float, y: float) -> Route:
    """From any point."""
    way_x, way_y, cost = interpolate(routes, walls, field, girth, deck, x, y)
    return _route(way_x, way_y, cost, girth == routes.wheeled)


@inline
def route_near(routes: Routes, field: int, girth: int, deck: int, x: float, y: float) -> Route:
    """Quicker, and with no direction: from the nearest node, which has no route if it lies in a wall."""
    cost = np.float64(cost_at(routes, field, cell_at(routes.grid, deck, x, y)))
    return _route(0.0, 0.0, float(cost), girth == routes.wheeled)


@inline
def is_open_at(routes: Routes, field: int, node: int) -> bool:
    """Whether there is a route from a node, and it is not barred."""
    return cost_at(routes, field, node) < BLOCKED


@inline
def _route(way_x: float, way_y: float, cost: float, wheeled: bool) -> Route:
    metres, needs_carrying = cost, False
    if CARRIED <= cost < np.inf:
        metres = cost % BLOCKED
        needs_carrying = wheeled and metres >= CARRIED
        metres = metres % CARRIED if needs_carrying else metres
    return Route(way_x, way_y, metres, cost >= BLOCKED, needs_carrying, cost)
