"""Where the engine's own route fields lead, so that the check and a run never disagree."""

import functools

import numpy as np
import shapely

from game.engine.spatial.walls import build_walls
from game.engine.workers import available_cores
from game.level.model import Level, Point
from game.population.bodies import WHEELCHAIR_RADIUS, passage_width
from game.routes.fields import NO_ROUTE, Slots, has_route
from game.routes.lattice import NARROWEST_PASSAGE, build_lattice
from game.routes.network import RouteNetwork
from game.routes.query import follow

ON_FOOT, WHEELED = 0, 1
WIDTHS = NARROWEST_PASSAGE, float(passage_width(np.array(WHEELCHAIR_RADIUS)))  # m that each needs


class Reach:
    """A shut door counts as a way, since it can be opened."""

    def __init__(self, level: Level) -> None:
        self._walls = build_walls(level, capped=True)
        self._network = RouteNetwork(level, self._walls, WIDTHS, WHEELED, available_cores(), errands=False)
        shut = np.zeros(self._network.ways, bool)
        shut[: len(level.doors)] = [not door.open for door in level.doors]
        routes = self._routes = self._network.first_routes(shut)
        any_exit = []  # a field for each girth
        for slots in routes.field[0, :, : len(level.exits)].tolist():
            costs = (routes.slots.fields[slot].cost for slot in slots)
            nowhere = routes.slots.fields[NO_ROUTE]
            any_exit.append(nowhere._replace(cost=functools.reduce(np.minimum, costs, nowhere.cost)))
        self._to_any_exit = routes._replace(slots=Slots(any_exit))

    def admits(self, way_out: int) -> bool:
        return self._network.admits(way_out, ON_FOOT)

    def has_way_out(self, floor: int, point: Point, girth: int = ON_FOOT) -> bool:
        return has_route(self._to_any_exit, self._walls, girth, girth, floor, *point)

    def leads_to(self, way_out: int, floor: int, point: Point) -> bool:
        field = self._routes.field[0, ON_FOOT, way_out]
        return has_route(self._routes, self._walls, field, ON_FOOT, floor, *point)

    def is_shut_in(self, floor: int, point: Point) -> bool:
        """Whether every way out is through a door that starts shut."""
        route = follow(self._to_any_exit, self._walls, ON_FOOT, ON_FOOT, floor, *point)
        return route.barred and route.metres < np.inf

    def catchment(self, way_out: int) -> float:
        """The square metres from which an exit can be reached."""
        distance = self._routes.slots.fields[self._routes.field[0, ON_FOOT, way_out]].cost
        return np.count_nonzero(np.isfinite(distance)) * self._routes.grid.cell**2

    def barriers(self, girth: int) -> dict[int, list[shapely.LineString]]:
        """By floor, the lines that routes do not cross for want of width."""
        lattice = build_lattice(self._routes.grid, self._walls, WIDTHS[girth])
        return {
            floor: list(lattice.barriers.geometries[lattice.barrier_floor == floor])
            for floor in range(self._routes.grid.floors)
        }
