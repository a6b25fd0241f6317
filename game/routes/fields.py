"""Solved route fields, and how they are read between their nodes."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from game.components.people import Bytes, Floats, Ints
from game.engine.jit import called, inline
from game.engine.jit.addresses import array_at
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Grid, cell_at, cell_centre, cell_count, cell_number, length, unit
from game.engine.spatial.walls import Walls, entries_near, in_sight, is_pinched
from game.routes.lattice import BY_A_BARRIER, EAST, SOUTH
from game.routes.marching import DIRECTION_SCALE

NO_ROUTE = 0  # the slot of a field that leads nowhere

_AGREEMENT = 0.2  # cosine: nodes that point further apart than this lie on two sides of a ridge
_SEARCH = 2  # nodes to look around for someone pressed into a nook with no node of its own


class Field(NamedTuple):
    """The routes from everywhere to one destination. It is never written to once it is solved."""

    cost: Floats  # [node]: m; BLOCKED or more past a shut door, flames or a cordon
    direction: NDArray[np.int8]  # [node]: x, y


class Slots(np.ndarray[Any, np.dtype[np.uint64]]):
    """The addresses of fields, for kernels. Each field is an array apart, so that worlds can share it."""

    fields: tuple[Field, ...]

    def __new__(cls, fields: Sequence[Field]) -> Self:
        slots = np.array([[part.ctypes.data for part in one] for one in fields], np.uint64).view(cls)
        slots.fields = tuple(fields)
        return slots

    def __reduce_ex__(self, _protocol: object) -> tuple[Any, ...]:
        return Slots, (self.fields,)


@component(STATIC)
class Routes(NamedTuple):
    grid: Grid
    field: Ints  # [outlook, girth, destination]: a slot
    slots: Slots
    links: Bytes  # [girth, node]
    exit_nearness: Floats  # [node]: m to the nearest exit, where that is small; else infinite
    wheeled: int  # the girth of wheelchairs, or NOWHERE

    def with_fields(self, solved: Mapping[int, Field], freed: Iterable[int] = ()) -> "Routes":
        """Both go by slot."""
        changed = dict.fromkeys(freed, self.slots.fields[NO_ROUTE]) | dict(solved)
        return self._replace(slots=Slots([changed.get(k, old) for k, old in enumerate(self.slots.fields)]))


@inline
def cost_at(routes: Routes, field: int, node: int) -> float:
    cost: float = array_at(routes.slots[field, 0], cell_count(routes.grid), np.float32)[node]
    return cost


@inline
def direction_at(routes: Routes, field: int, node: int) -> tuple[int, int]:
    """DIRECTION_SCALE long."""
    pairs = array_at(routes.slots[field, 1], 2 * cell_count(routes.grid), np.int8)
    return pairs[2 * node], pairs[2 * node + 1]


@inline
def _anchor(
    routes: Routes, walls: Walls, field: int, girth: int, deck: int, x: float, y: float
) -> tuple[int, int]:
    """The row and column of the nearest node that has a route and can be walked to; -1, -1 for none."""
    grid = routes.grid
    row, column = int((y - grid.top) * grid.per_metre), int((x - grid.left) * grid.per_metre)
    start, stop = entries_near(walls, deck, x, y, grid.cell)
    node = cell_number(grid, deck, row, column)
    if cost_at(routes, field, node) < np.inf and not routes.links[girth, node] & BY_A_BARRIER:
        node_x, node_y = cell_centre(grid, row, column)
        if start == stop or in_sight(walls, deck, x, y, node_x, node_y):
            return row, column
    return _search_for_anchor(routes, walls, field, deck, x, y, row, column)


@called
def _search_for_anchor(
    routes: Routes, walls: Walls, field: int, deck: int, x: float, y: float, row: int, column: int
) -> tuple[int, int]:
    grid, nearest, best_row, best_column = routes.grid, np.inf, -1, -1
    for other_row in range(max(row - _SEARCH, 1), min(row + _SEARCH + 1, grid.rows - 1)):
        for other_column in range(max(column - _SEARCH, 1), min(column + _SEARCH + 1, grid.columns - 1)):
            node_x, node_y = cell_centre(grid, other_row, other_column)
            apart = length(node_x - x, node_y - y)
            has_route = cost_at(routes, field, cell_number(grid, deck, other_row, other_column)) < np.inf
            if (
                has_route
                and apart < nearest
                and in_sight(walls, deck, x, y, node_x, node_y)
                and not is_pinched(walls, deck, x, y, node_x, node_y)
            ):
                nearest, best_row, best_column = apart, other_row, other_column
    return best_row, best_column


@inline
def has_route(routes: Routes, walls: Walls, field: int, girth: int, deck: int, x: float, y: float) -> bool:
    return _anchor(routes, walls, field, girth, deck, x, y)[0] >= 0


@called
def interpolate(
    routes: Routes, walls: Walls, field: int, girth: int, deck: int, x: float, y: float
) -> tuple[float, float, float]:
    """The direction to go from a point, and the cost of the route."""
    grid = routes.grid
    row, column = _anchor(routes, walls, field, girth, deck, x, y)
    if row < 0:
        return 0.0, 0.0, np.inf
    anchor = cell_number(grid, deck, row, column)
    distance = np.float64(cost_at(routes, field, anchor))
    anchor_x, anchor_y = cell_centre(grid, row, column)
    across, down = (x - anchor_x) * grid.per_metre, (y - anchor_y) * grid.per_metre
    if max(abs(across), abs(down)) > 1.0:
        way_x, way_y = unit(-across, -down)
        return way_x, way_y, float(distance)

    beside = anchor + (1 if across > 0.0 else -1)
    below = anchor + (grid.columns if down > 0.0 else -grid.columns)
    opposite = beside + below - anchor
    links = routes.links
    to_beside = links[girth, min(anchor, beside)] & EAST != 0
    to_below = links[girth, min(anchor, below)] & SOUTH != 0
    to_opposite = (to_beside and links[girth, min(beside, opposite)] & SOUTH != 0) or (
        to_below and links[girth, min(below, opposite)] & EAST != 0
    )
    across, down = abs(across), abs(down)
    own_x, own_y = (
        float(direction_at(routes, field, anchor)[0]),
        float(direction_at(routes, field, anchor)[1]),
    )
    way_x, way_y = own_x * (1.0 - across) * (1.0 - down), own_y * (1.0 - across) * (1.0 - down)
    least_agreement = _AGREEMENT * (own_x * own_x + own_y * own_y)
    for node, weight in (
        (beside, to_beside * across * (1.0 - down)),
        (below, to_below * (1.0 - across) * down),
        (opposite, to_opposite * across * down),
    ):
        node_x, node_y = (
            float(direction_at(routes, field, node)[0]),
            float(direction_at(routes, field, node)[1]),
        )
        if node_x * own_x + node_y * own_y >= least_agreement:
            way_x, way_y = way_x + weight * node_x, way_y + weight * node_y
    way_x, way_y = unit(way_x, way_y)
    if distance > 0.0 and math.isfinite(distance):
        distance = max(distance - way_x * (x - anchor_x) - way_y * (y - anchor_y), np.float64(0.0))
    return way_x, way_y, float(distance)


@inline
def step_along(routes: Routes, field: int, deck: int, x: float, y: float) -> tuple[float, float]:
    """One cell further along a route, by the nearest node alone."""
    node = cell_at(routes.grid, deck, x, y)
    scale = routes.grid.cell / DIRECTION_SCALE
    return x + scale * direction_at(routes, field, node)[0], y + scale * direction_at(routes, field, node)[1]
