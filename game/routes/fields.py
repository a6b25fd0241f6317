"""Solved route fields, and how a person reads them."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from game.components.people import Bytes, Floats, Ints
from game.engine.jit import called, inline
from game.engine.spatial.geometry import Grid, cell_at, cell_centre, cell_number, length, unit
from game.engine.spatial.walls import Walls, entries_near, in_sight, is_pinched
from game.routes.lattice import BY_A_BARRIER, EAST, SOUTH
from game.routes.marching import DIRECTION_SCALE

_AGREEMENT = 0.2  # cosine: nodes that point further apart than this lie on two sides of a ridge
_SEARCH = 2  # nodes to look around for someone pressed into a nook with no node of its own


class Routes(NamedTuple):
    grid: Grid
    field: Ints  # [view, girth, destination]: an index into the next two
    distance: Floats  # [field, node]: m; BLOCKED or more past a shut door, flames or a cordon
    direction: NDArray[np.int8]  # [field, node]: x, y
    links: Bytes  # [girth, node]
    exit_nearness: Floats  # [node]: m to the nearest exit, where that is small; else infinite


@inline
def _anchor(
    routes: Routes, walls: Walls, field: int, girth: int, floor: int, x: float, y: float
) -> tuple[int, int]:
    """The row and column of the nearest node that has a route and can be walked to; -1, -1 for none."""
    grid = routes.grid
    row, column = int((y - grid.top) * grid.per_metre), int((x - grid.left) * grid.per_metre)
    start, stop = entries_near(walls, floor, x, y, grid.cell)
    node = cell_number(grid, floor, row, column)
    if routes.distance[field, node] < np.inf and not routes.links[girth, node] & BY_A_BARRIER:
        node_x, node_y = cell_centre(grid, row, column)
        if start == stop or in_sight(walls, floor, x, y, node_x, node_y):
            return row, column
    return _search_for_anchor(routes, walls, field, floor, x, y, row, column)


@called
def _search_for_anchor(
    routes: Routes, walls: Walls, field: int, floor: int, x: float, y: float, row: int, column: int
) -> tuple[int, int]:
    grid, nearest, best_row, best_column = routes.grid, np.inf, -1, -1
    for other_row in range(max(row - _SEARCH, 1), min(row + _SEARCH + 1, grid.rows - 1)):
        for other_column in range(max(column - _SEARCH, 1), min(column + _SEARCH + 1, grid.columns - 1)):
            node_x, node_y = cell_centre(grid, other_row, other_column)
            apart = length(node_x - x, node_y - y)
            has_route = routes.distance[field, cell_number(grid, floor, other_row, other_column)] < np.inf
            if (
                has_route
                and apart < nearest
                and in_sight(walls, floor, x, y, node_x, node_y)
                and not is_pinched(walls, floor, x, y, node_x, node_y)
            ):
                nearest, best_row, best_column = apart, other_row, other_column
    return best_row, best_column


@inline
def has_route(routes: Routes, walls: Walls, field: int, girth: int, floor: int, x: float, y: float) -> bool:
    return _anchor(routes, walls, field, girth, floor, x, y)[0] >= 0


@called
def follow(
    routes: Routes, walls: Walls, field: int, girth: int, floor: int, x: float, y: float
) -> tuple[float, float, float]:
    """The direction to go from a point, and the length of the route."""
    grid = routes.grid
    row, column = _anchor(routes, walls, field, girth, floor, x, y)
    if row < 0:
        return 0.0, 0.0, np.inf
    anchor = cell_number(grid, floor, row, column)
    distance = np.float64(routes.distance[field, anchor])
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
    own_x, own_y = float(routes.direction[field, anchor, 0]), float(routes.direction[field, anchor, 1])
    way_x, way_y = own_x * (1.0 - across) * (1.0 - down), own_y * (1.0 - across) * (1.0 - down)
    least_agreement = _AGREEMENT * (own_x * own_x + own_y * own_y)
    for node, weight in (
        (beside, to_beside * across * (1.0 - down)),
        (below, to_below * (1.0 - across) * down),
        (opposite, to_opposite * across * down),
    ):
        node_x, node_y = float(routes.direction[field, node, 0]), float(routes.direction[field, node, 1])
        if node_x * own_x + node_y * own_y >= least_agreement:
            way_x, way_y = way_x + weight * node_x, way_y + weight * node_y
    way_x, way_y = unit(way_x, way_y)
    if distance > 0.0 and math.isfinite(distance):
        distance = max(distance - way_x * (x - anchor_x) - way_y * (y - anchor_y), np.float64(0.0))
    return way_x, way_y, float(distance)


@inline
def step_along(routes: Routes, field: int, floor: int, x: float, y: float) -> tuple[float, float]:
    """One cell further along a route, by the nearest node alone."""
    node = cell_at(routes.grid, floor, x, y)
    scale = routes.grid.cell / DIRECTION_SCALE
    return x + scale * routes.direction[field, node, 0], y + scale * routes.direction[field, node, 1]
