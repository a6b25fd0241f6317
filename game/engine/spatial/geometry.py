"""Plane geometry for kernels, and square grids over a level's floors."""

import math
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from game.engine.jit import inline

Doubles = NDArray[np.float64]
Box = tuple[float, float, float, float]


class Grid(NamedTuple):
    """Cells are numbered by floor, then row, then column."""

    left: float
    top: float
    cell: float
    per_metre: float
    columns: int
    rows: int
    floors: int


def grid_over(bounds: Box, floors: int, cell: float) -> Grid:
    """A grid with a spare cell on every side."""
    left, top, right, bottom = bounds
    columns, rows = math.ceil((right - left) / cell) + 2, math.ceil((bottom - top) / cell) + 2
    return Grid(left - cell, top - cell, cell, 1 / cell, columns, rows, floors)


@inline
def cell_count(grid: Grid) -> int:
    return grid.floors * grid.rows * grid.columns


@inline
def column_at(grid: Grid, x: float) -> int:
    return min(max(int((x - grid.left) * grid.per_metre), 0), grid.columns - 1)


@inline
def row_at(grid: Grid, y: float) -> int:
    return min(max(int((y - grid.top) * grid.per_metre), 0), grid.rows - 1)


@inline
def cell_number(grid: Grid, deck: int, row: int, column: int) -> int:
    return (deck * grid.rows + row) * grid.columns + column


@inline
def cell_at(grid: Grid, deck: int, x: float, y: float) -> int:
    return cell_number(grid, deck, row_at(grid, y), column_at(grid, x))


@inline
def cell_centre(grid: Grid, row: int, column: int) -> tuple[float, float]:
    return grid.left + (column + 0.5) * grid.cell, grid.top + (row + 0.5) * grid.cell


def node_places(grid: Grid, nodes: NDArray[np.integer]) -> tuple[NDArray[np.int32], Doubles, Doubles]:
    """The floor and the centre of each of these cells."""
    deck, rest = np.divmod(nodes, grid.rows * grid.columns)
    row, column = np.divmod(rest, grid.columns)
    return deck.astype(np.int32), grid.left + (column + 0.5) * grid.cell, grid.top + (row + 0.5) * grid.cell


@inline
def columns_near(grid: Grid, edges: Doubles, edge: int, row: int, reach: float) -> tuple[int, int]:
    """The range of a row's columns that may have their centre within `reach` of an edge."""
    ax, ay, bx, by = edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3]
    y = grid.top + (row + 0.5) * grid.cell
    if abs(by - ay) > 1e-9:
        upper, lower = (
            clamp((y - reach - ay) / (by - ay), 0.0, 1.0),
            clamp((y + reach - ay) / (by - ay), 0.0, 1.0),
        )
        ax, bx = ax + upper * (bx - ax), ax + lower * (bx - ax)
    return column_at(grid, min(ax, bx) - reach), column_at(grid, max(ax, bx) + reach) + 1


@inline
def rows_near(grid: Grid, edges: Doubles, edge: int, reach: float) -> tuple[int, int]:
    ay, by = edges[edge, 1], edges[edge, 3]
    return row_at(grid, min(ay, by) - reach), row_at(grid, max(ay, by) + reach) + 1


@inline
def clamp(value: float, lowest: float, highest: float) -> float:
    return min(max(value, lowest), highest)


@inline
def length(x: float, y: float) -> float:
    return math.sqrt(x * x + y * y)  # hypot guards against overflow, at five times the cost


@inline
def unit(x: float, y: float) -> tuple[float, float]:
    """The direction of a vector; zero for a zero vector."""
    size = length(x, y)
    if size < 1e-9:
        return 0.0, 0.0
    per_size = 1.0 / size
    return x * per_size, y * per_size


@inline
def turned(x: float, y: float, angle: float) -> tuple[float, float]:
    """Clockwise on the map, where y runs down."""
    cosine, sine = math.cos(angle), math.sin(angle)
    return x * cosine - y * sine, y * cosine + x * sine


@inline
def veered(x: float, y: float, angle: float) -> tuple[float, float]:
    """`turned`, for a right angle at most: by series, which are good to 3e-5 and several times as quick."""
    square = angle * angle
    cosine = 1.0 - square * (1 / 2 - square * (1 / 24 - square * (1 / 720 - square * (1 / 40320))))
    sine = angle * (1.0 - square * (1 / 6 - square * (1 / 120 - square * (1 / 5040 - square * (1 / 362880)))))
    return x * cosine - y * sine, y * cosine + x * sine


@inline
def offset_from_edge(edges: Doubles, edge: int, x: float, y: float) -> tuple[float, float]:
    """The vector to a point from the nearest point of an edge."""
    ax, ay = edges[edge, 0], edges[edge, 1]
    dx, dy = edges[edge, 2] - ax, edges[edge, 3] - ay
    along = clamp(((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy), 0.0, 1.0)
    return x - ax - along * dx, y - ay - along * dy


@inline
def crossing(edges: Doubles, edge: int, x0: float, y0: float, x1: float, y1: float) -> float:
    """How far along a step, from 0 to 1, it meets an edge; -1 if it does not. Touching is meeting."""
    return meeting(edges[edge, 0], edges[edge, 1], edges[edge, 2], edges[edge, 3], x0, y0, x1, y1)


@inline
def meeting(ax: float, ay: float, bx: float, by: float, x0: float, y0: float, x1: float, y1: float) -> float:
    """The same, for the edge from a to b."""
    ex, ey = bx - ax, by - ay
    ax, ay = ax - x0, ay - y0
    dx, dy = np.float64(x1) - x0, np.float64(y1) - y0
    across = dx * ey - dy * ex
    of_step, of_edge = ax * ey - ay * ex, ax * dy - ay * dx
    if across < 0.0:
        across, of_step, of_edge = -across, -of_step, -of_edge
    slack = 1e-9 * across  # so that nothing slips between two edges at the corner they share
    if across > 0.0 and 0.0 <= of_step <= across and -slack <= of_edge <= across + slack:
        return float(of_step / across)
    return -1.0


def ring_edges(area: shapely.Geometry, *, inside_on_left: bool = True) -> list[Doubles]:
    """Each ring of an area as rows of (x0, y0, x1, y1). "Left" is the side (-dy, dx) points to."""
    oriented = shapely.orient_polygons(shapely.remove_repeated_points(area), exterior_cw=not inside_on_left)
    corners = [shapely.get_coordinates(ring) for ring in shapely.get_rings(shapely.get_parts(oriented))]
    return [np.hstack([ring[:-1], ring[1:]]) for ring in corners]
