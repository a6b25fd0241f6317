"""Walls as exact segments, indexed so that a query meets only those close by."""

from collections.abc import Mapping
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
import shapely

from game.components.people import Bytes, Flags, Floats, Ints
from game.engine.jit import called, inline, kernel
from game.engine.registry import STATE, component
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_at,
    cell_centre,
    cell_count,
    cell_number,
    columns_near,
    crossing,
    grid_over,
    length,
    offset_from_edge,
    ring_edges,
    rows_near,
)
from game.level.model import Area, Level
from game.level.numbering import car_areas, gate_areas

REACH = 1.5  # m: the furthest a query may look from one point
FAR_REACH = 7.0  # m: the same by the coarse cells
_CELL, _COARSE = 0.5, 4  # m; cells along the side of a coarse one
_ON_A_CAP = 0.001  # m
NO_DOOR = -1


class DoorState(IntEnum):
    OPEN = 0
    GUARDED = (
        1  # a gate, a lift, a barrier, a metered or closing door: seen through, but solid without a permit
    )
    SHUT = 2


@component(STATE, changing=("door_state",), shown=True)
class Walls(NamedTuple):
    """Each segment has the floor people walk on to its left, the side (-dy, dx) points to."""

    grid: Grid
    first: Ints  # cell c lists the entries first[c] to first[c + 1], nearest first; see entries_within
    listed: Ints  # [entry]: a segment
    nearness: Floats  # [entry]: no point of the cell is closer to the segment than this
    edges: Doubles  # [segment]: x0, y0, x1, y1, then the direction of the segment that ends at x0, y0
    deck: Ints  # [segment]
    door: Ints  # [segment]: the solid it outlines, or NO_DOOR
    door_state: Bytes  # [door]: DoorState


def build_walls(level: Level, *, capped: bool = False, barriers: Mapping[int, Area] | None = None) -> Walls:
    """`barriers` go by the number of their solid; see Numbering.

    `capped` gives the walls that routes and the air know: they need one where a deck ends on a flight,
    and none for gates, lifts or sills.
    """
    rings = [
        (ring, index, NO_DOOR) for index, deck in enumerate(level.decks) for ring in ring_edges(deck.walkable)
    ]
    guarded = [] if capped else [*gate_areas(level), *car_areas(level), *level.doorways]
    solids = dict(enumerate([*level.doors, *guarded])) | dict(barriers or {})
    rings += [
        (ring, solid.floor, index)
        for index, solid in solids.items()
        for ring in ring_edges(solid.area, inside_on_left=False)
    ]
    edges = np.vstack(
        [np.hstack([ring, np.roll(ring[:, 2:] - ring[:, :2], 1, axis=0)]) for ring, _, _ in rings]
    )
    sizes = [len(ring) for ring, _, _ in rings]
    floors = np.repeat([deck for _, deck, _ in rings], sizes).astype(np.int32)
    doors = np.repeat([door for _, _, door in rings], sizes).astype(np.int32)

    if level.flights and not capped:
        keep = ~_are_caps(level, edges, floors)
        edges, floors, doors = edges[keep], floors[keep], doors[keep]

    grid = grid_over(level.bounds, len(level.decks), _CELL)
    fine, coarse = _index(grid, REACH, edges, floors), _index(_coarser(grid), FAR_REACH, edges, floors)
    by_floor = np.argsort(floors, kind="stable").astype(np.int32)
    whole = np.bincount(floors, minlength=grid.floors), by_floor, np.zeros(len(floors), np.float32)
    parts: list[Any] = [fine, coarse, whole]
    counts, listed, nearness = (np.concatenate(column) for column in zip(*parts, strict=True))
    first = np.zeros(len(counts) + 1, np.int32)
    np.cumsum(counts, out=first[1:])
    states = [DoorState.OPEN if door.open else DoorState.SHUT for door in level.doors]
    states += [DoorState.GUARDED] * len(guarded)
    states += [DoorState.OPEN] * (max(solids, default=-1) + 1 - len(states))
    return Walls(grid, first, listed, nearness, edges, floors, doors, np.array(states, np.uint8))


def _index(grid: Grid, reach: float, edges: Doubles, floors: Ints) -> tuple[Ints, Ints, Floats]:
    """How many segments each cell has in reach; then those segments and their nearness, cell by cell."""
    counts = np.zeros(cell_count(grid), np.int32)
    _list_by_cell(grid, reach, edges, floors, counts, counts[:0], counts[:0], np.empty(0, np.float32))
    first, entries = np.cumsum(counts, dtype=np.int32) - counts, int(counts.sum())
    listed, nearness = np.empty(entries, np.int32), np.empty(entries, np.float32)
    _list_by_cell(grid, reach, edges, floors, np.zeros_like(counts), first, listed, nearness)
    return counts, listed, nearness


@inline
def _coarser(grid: Grid) -> Grid:
    columns, rows = (grid.columns + _COARSE - 1) // _COARSE, (grid.rows + _COARSE - 1) // _COARSE
    return Grid(grid.left, grid.top, _COARSE * _CELL, 1.0 / (_COARSE * _CELL), columns, rows, grid.floors)


def _are_caps(level: Level, edges: Doubles, decks: Ints) -> Flags:
    middles = (edges[:, :2] + edges[:, 2:4]) / 2
    caps = np.zeros(len(edges), bool)
    for flight in level.flights:
        for end in (0, 1):
            for deck, inwards in ((flight.deck, 0.0), (flight.deck_at(end), flight.stub)):
                line = flight.at_end(end, inwards - _ON_A_CAP, inwards + _ON_A_CAP)
                caps |= (decks == deck) & shapely.contains_xy(line, *middles.T)
    return caps


@kernel
def _list_by_cell(
    grid: Grid,
    furthest: float,
    edges: Doubles,
    floors: Ints,
    counts: Ints,
    first: Ints,
    listed: Ints,
    nearness: Floats,
) -> None:
    """Count each cell's entries. Given where each cell's are to start, also write them, nearest first."""
    half_diagonal = 0.7072 * grid.cell
    reach = furthest + half_diagonal
    for segment in range(len(edges)):
        top, bottom = rows_near(grid, edges, segment, reach)
        for row in range(top, bottom):
            left, right = columns_near(grid, edges, segment, row, reach)
            for column in range(left, right):
                x, y = cell_centre(grid, row, column)
                dx, dy = offset_from_edge(edges, segment, x, y)
                distance = length(dx, dy)
                if distance > reach:
                    continue
                cell = cell_number(grid, floors[segment], row, column)
                if len(first):
                    entry, near = first[cell] + counts[cell], np.float32(max(distance - half_diagonal, 0.0))
                    while entry > first[cell] and nearness[entry - 1] > near:
                        listed[entry], nearness[entry] = listed[entry - 1], nearness[entry - 1]
                        entry -= 1
                    listed[entry], nearness[entry] = segment, near
                counts[cell] += 1


@inline
def entries_near(walls: Walls, deck: int, x: float, y: float, reach: float) -> tuple[int, int]:
    """The range of `walls.listed` that holds every segment within `reach` (at most REACH) of a point."""
    return _entries_of(walls, cell_at(walls.grid, deck, x, y), reach)


@inline
def entries_within(walls: Walls, deck: int, x: float, y: float, reach: float) -> tuple[int, int]:
    """The same for any reach. After the cells come the coarse ones, then one for each whole floor."""
    grid, coarse = walls.grid, _coarser(walls.grid)
    if reach <= REACH:
        cell = cell_at(grid, deck, x, y)
    elif reach <= FAR_REACH:
        cell = cell_count(grid) + cell_at(coarse, deck, x, y)
    else:
        cell = cell_count(grid) + cell_count(coarse) + deck
    return _entries_of(walls, cell, reach)


@inline
def open_floor(walls: Walls, deck: int, x: float, y: float) -> float:
    """A distance, up to FAR_REACH, within which there is surely no wall and no door."""
    cell = cell_at(walls.grid, deck, x, y)
    if walls.first[cell] < walls.first[cell + 1]:
        return float(walls.nearness[walls.first[cell]])
    cell = cell_count(walls.grid) + cell_at(_coarser(walls.grid), deck, x, y)
    if walls.first[cell] < walls.first[cell + 1]:
        return max(float(walls.nearness[walls.first[cell]]), REACH)
    return FAR_REACH


@inline
def _entries_of(walls: Walls, cell: int, reach: float) -> tuple[int, int]:
    start = stop = walls.first[cell]
    while stop < walls.first[cell + 1] and walls.nearness[stop] <= reach:
        stop += 1
    return start, stop


@inline
def is_solid(walls: Walls, segment: int, permits: Bytes, person: int) -> bool:
    door = walls.door[segment]
    return bool(door == NO_DOOR or (walls.door_state[door] != DoorState.OPEN and permits[person, door] == 0))


@inline
def is_opaque(walls: Walls, segment: int) -> bool:
    door = walls.door[segment]
    return bool(door == NO_DOOR or walls.door_state[door] == DoorState.SHUT)


@called
def in_sight(walls: Walls, deck: int, x0: float, y0: float, x1: float, y1: float) -> bool:
    """Whether no wall or shut door lies between two points."""
    distance = length(x1 - x0, y1 - y0)
    stretches = int(distance * (0.5 / REACH)) + 1
    for stretch in range(stretches):
        middle = (stretch + 0.5) / stretches
        x, y = x0 + middle * (x1 - x0), y0 + middle * (y1 - y0)
        start, stop = entries_near(walls, deck, x, y, 0.5 * distance / stretches)
        for entry in range(start, stop):
            segment = walls.listed[entry]
            if is_opaque(walls, segment) and crossing(walls.edges, segment, x0, y0, x1, y1) >= 0.0:
                return False
    return True


@called
def clearance(walls: Walls, deck: int, x: float, y: float, reach: float) -> float:
    """The distance to the nearest wall or door that is not open, up to `reach`."""
    nearest = reach * reach
    start, stop = entries_near(walls, deck, x, y, reach)
    for entry in range(start, stop):
        segment = walls.listed[entry]
        door = walls.door[segment]
        if door == NO_DOOR or walls.door_state[door] != DoorState.OPEN:
            dx, dy = offset_from_edge(walls.edges, segment, x, y)
            nearest = min(nearest, dx * dx + dy * dy)
    return float(np.sqrt(nearest))


@inline
def facing(walls: Walls, segment: int, x: float, y: float) -> tuple[float, float, float]:
    """The distance from a segment to a point it faces, and the unit normal towards the point.

    The distance is infinite from behind. A corner belongs to the segment that starts at it, and
    faces only what neither of its sides does, so it is never counted twice.
    """
    edges = walls.edges
    px, py = x - edges[segment, 0], y - edges[segment, 1]
    dx, dy = edges[segment, 2] - edges[segment, 0], edges[segment, 3] - edges[segment, 1]
    along = px * dx + py * dy
    if along <= 0.0:
        before_x, before_y = edges[segment, 4], edges[segment, 5]
        distance = length(px, py)
        past_the_side_before = px * before_x + py * before_y >= 0.0
        juts_out = before_x * dy - before_y * dx <= 0.0
        if past_the_side_before and juts_out and (along < 0.0 or dx * py - dy * px > 0.0):
            return distance, px / distance, py / distance
    elif along < dx * dx + dy * dy:
        size = length(dx, dy)
        distance = (dx * py - dy * px) / size
        if distance > 0.0:
            return distance, -dy / size, dx / size
    return np.inf, 0.0, 0.0
