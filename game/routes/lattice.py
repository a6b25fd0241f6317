"""The lattice that routes are solved on. Walls cut its links, so a partition may be as thin as it likes."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray

from game.components.people import Bytes, Flags, Ints
from game.engine.jit import kernel
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_centre,
    cell_count,
    cell_number,
    columns_near,
    crossing,
    length,
    offset_from_edge,
    rows_near,
)
from game.engine.spatial.walls import NO_DOOR, Walls

SPACING = 0.25  # m
# m: a passage this wide holds a chain of linked nodes at any angle, which takes SPACING * sqrt(2).
NARROWEST_PASSAGE = 0.4

# A node's links to the next column and the next row. Shifted, the same bits mark links that a shut door
# or gate bars: for those who walk away from the node, and towards it.
EAST, SOUTH = 1, 2
BARRED_ONWARDS, BARRED_BACK = 2, 5
BY_A_BARRIER = 16  # a further bit: a gap that is too narrow lies across the node's cell

_ON_WALL = 0.01  # m: a node this close to a wall is on neither side of it
GAP_TOLERANCE = 0.002  # m: a gap drawn at just the width a body needs is passable

Line = tuple[float, float, float, float, int]  # x0, y0, x1, y1, floor
Cuts = tuple[NDArray[np.int64], Bytes]  # nodes, and which of their links


@dataclass(frozen=True)
class Lattice:
    """The lattice for bodies that need passages of one width."""

    grid: Grid
    width: float  # m
    links: Bytes  # [node], with all doors open
    slant: Bytes  # [node]: degrees between the x axis and a slanting wall that cuts its links; else 0
    door_cuts: dict[tuple[int, int], Cuts]  # the links crossed when both these doors are shut
    barriers: shapely.STRtree  # across gaps that are too narrow whatever the doors do
    barrier_floor: Ints

    def is_barred(self, floor: int, steps: Doubles) -> Flags:
        """Which steps, rows of (x0, y0, x1, y1), go through a gap that is too narrow."""
        ends = steps.reshape(-1, 2)
        if not len(steps) or not len(self.barriers.query(shapely.box(*ends.min(axis=0), *ends.max(axis=0)))):
            return np.zeros(len(steps), bool)
        step, barrier = self.barriers.query(_lines(steps), "intersects")
        return np.isin(np.arange(len(steps)), step[self.barrier_floor[barrier] == floor])

    def links_with(self, shut: Flags) -> Bytes:
        links = self.links.copy()
        for (door, other_door), (nodes, bits) in self.door_cuts.items():
            if shut[door] and shut[other_door]:
                np.bitwise_or.at(links, nodes, bits << BARRED_ONWARDS | bits << BARRED_BACK)
        return links


def bar_line(grid: Grid, links: Bytes, line: Line, towards: tuple[float, float] | None = None) -> None:
    """Bar the links across a line, for those who cross it `towards` one side or for all."""
    nodes, bits = _cuts(grid, np.array([line[:4]], float), np.array([line[4]], np.int32))
    onwards = np.zeros(len(bits)) if towards is None else np.where(bits == EAST, *towards)
    barred = (onwards >= 0) * (bits << BARRED_ONWARDS) | (onwards <= 0) * (bits << BARRED_BACK)
    np.bitwise_or.at(links, nodes, barred.astype(np.uint8))


def build_lattice(grid: Grid, walls: Walls, width: float) -> Lattice:
    edges, floors, doors = _with_barriers(walls, width)
    fixed = doors[:, 1] == NO_DOOR

    links = np.full((grid.floors, grid.rows, grid.columns), EAST | SOUTH, np.uint8)
    links[:, :, -1] &= SOUTH
    links[:, -1, :] &= EAST
    nodes, bits = _cuts(grid, edges[fixed], floors[fixed])
    np.bitwise_and.at(links.reshape(-1), nodes, ~bits)

    door_cuts: dict[tuple[int, int], Cuts] = {}
    for door, other_door in np.unique(doors[~fixed], axis=0).tolist():
        chosen = (doors[:, 0] == door) & (doors[:, 1] == other_door)
        pair = (other_door if door == NO_DOOR else door, other_door)
        nodes, bits = _cuts(grid, edges[chosen], floors[chosen])
        earlier_nodes, earlier_bits = door_cuts.get(pair, (nodes[:0], bits[:0]))
        door_cuts[pair] = np.concatenate([earlier_nodes, nodes]), np.concatenate([earlier_bits, bits])

    is_barrier = fixed & (np.arange(len(edges)) >= len(walls.edges))
    barriers = shapely.STRtree(_lines(edges[is_barrier]))
    for share in np.linspace(0, 1, math.ceil(width / _ON_WALL)):
        places = (1 - share) * edges[is_barrier, :2] + share * edges[is_barrier, 2:]
        columns, rows = ((places - (grid.left, grid.top)) * grid.per_metre).astype(np.intp).T
        links[floors[is_barrier], rows, columns] |= BY_A_BARRIER
    return Lattice(
        grid, width, links.reshape(-1), _slants(grid, walls), door_cuts, barriers, floors[is_barrier]
    )


def _with_barriers(walls: Walls, width: float) -> tuple[Doubles, Ints, Ints]:
    """The wall segments, and a barrier across every gap narrower than `width`.

    Each comes with its floor and the two doors, in rising order, that it rests on. A gap is
    narrowest at a corner, so only corners are tried.
    """
    edges = walls.edges[:, :4]
    corners, lines = np.asarray(shapely.points(edges[:, :2])), _lines(edges)
    corner, segment = shapely.STRtree(lines).query(corners, "dwithin", distance=width - GAP_TOLERANCE)
    along, offset = edges[segment, 2:] - edges[segment, :2], edges[corner, :2] - edges[segment, :2]
    in_front = along[:, 0] * offset[:, 1] - along[:, 1] * offset[:, 0] > 1e-9
    keep = in_front & (walls.deck[corner] == walls.deck[segment])
    corner, segment = corner[keep], segment[keep]
    barriers = shapely.get_coordinates(shapely.shortest_line(corners[corner], lines[segment])).reshape(-1, 4)
    barrier_doors = np.sort(np.column_stack([walls.door[corner], walls.door[segment]]), axis=1)
    return (
        np.vstack([edges, barriers]),
        np.concatenate([walls.deck, walls.deck[corner]]),
        np.vstack([np.column_stack([walls.door, walls.door]), barrier_doors]),
    )


def _slants(grid: Grid, walls: Walls) -> Bytes:
    run = np.abs(walls.edges[:, 2:4] - walls.edges[:, :2])
    degrees = np.rint(np.degrees(np.arctan2(run[:, 1], run[:, 0]))).astype(np.uint8) % 90
    slant = np.zeros(cell_count(grid), np.uint8)
    for angle in np.unique(degrees[degrees > 0]):
        chosen = (degrees == angle) & (walls.door == NO_DOOR)
        nodes, bits = _cuts(grid, np.ascontiguousarray(walls.edges[chosen, :4]), walls.deck[chosen])
        beyond = np.minimum(nodes + np.where(bits == EAST, 1, grid.columns), len(slant) - 1)
        slant[nodes] = slant[beyond] = angle
    return slant


def _lines(edges: Doubles) -> NDArray[np.object_]:
    return np.asarray(shapely.linestrings(edges.reshape(-1, 2, 2)))


def _cuts(grid: Grid, edges: Doubles, floors: Ints) -> Cuts:
    count = _find_cuts(grid, edges, floors, np.empty(0, np.int64), np.empty(0, np.uint8))
    cuts = np.empty(count, np.int64), np.empty(count, np.uint8)
    _find_cuts(grid, edges, floors, *cuts)
    return cuts


@kernel
def _find_cuts(grid: Grid, edges: Doubles, floors: Ints, nodes: NDArray[np.int64], bits: Bytes) -> int:
    """Count the links that edges cut, and write as many as there is room for."""
    count = 0
    reach = grid.cell + _ON_WALL
    for edge in range(len(edges)):
        top, bottom = rows_near(grid, edges, edge, reach)
        for row in range(top, bottom):
            left, right = columns_near(grid, edges, edge, row, reach)
            for column in range(left, right):
                x, y = cell_centre(grid, row, column)
                for link in (EAST, SOUTH):
                    far_x, far_y = (x + grid.cell, y) if link == EAST else (x, y + grid.cell)
                    dx, dy = offset_from_edge(edges, edge, x, y)
                    far_dx, far_dy = offset_from_edge(edges, edge, far_x, far_y)
                    on_wall = min(length(dx, dy), length(far_dx, far_dy)) < _ON_WALL
                    if on_wall or crossing(edges, edge, x, y, far_x, far_y) >= 0.0:
                        if count < len(nodes):
                            nodes[count], bits[count] = cell_number(grid, floors[edge], row, column), link
                        count += 1
    return count
