"""The ground cut into cells of about a square metre that no wall runs through, for measuring on.

They are cut as the air's are, but take in the streets. Overlays and sight are worked out on them, so neither
leaks through a wall.
"""

import math
from functools import cached_property
from typing import Any
from weakref import WeakValueDictionary

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from game.air.cells import SOLID, AirCells, cut_into_cells
from game.air.contents import EXTINCTION, Air
from game.components.people import Flags, Floats, Ints, Position
from game.components.service import Barrier
from game.engine.spatial.geometry import Doubles, Grid, node_places, ring_edges
from game.engine.world import each, single
from game.level.model import Flight, Level, Point, StairLanding
from game.models.parameters import Parameters
from game.simulation.observation.fires import shut_doors
from game.simulation.observation.smoothing import smoother
from game.support.stepwise import Steps, at_once

_AROUND = ((1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1))
_EVERYONE = slice(None)
_FINENESS = 4  # pieces of outline to a node, when measuring areas


class Cells:
    """Make it inside the world. It holds nothing that changes."""

    def __init__(self) -> None:
        self._indoors, self.level = single(AirCells), single(Level)
        level = self.level
        self._air = air = cut_into_cells(level) if level.doorways else self._indoors
        self.grid = grid = air.grid
        self.count = len(air.volume)
        # A flight is on a deck of its own, but shows on the floors that it joins.
        self.of_node: Ints = air.of_node.reshape(grid.floors, grid.rows, grid.columns).copy()
        self.flight = np.full(self.count, -1)
        self.landing = np.full(self.count, -1)  # the flight that ends on it
        for index, flight in enumerate(level.flights):
            if landing := flight.landings[1]:
                self.landing[self._show(landing, {flight.floor, flight.to})] = index
        for index, flight in enumerate(level.flights):
            ends = {flight.floor, flight.to, flight.deck_at(0), flight.deck_at(1)}
            self.flight[self._show(flight, ends)] = index
        self.flight[SOLID] = self.landing[SOLID] = -1
        self._spreading: tuple[object, Any] | None = None

    def at(self, x: Floats | Doubles, y: Floats | Doubles, deck: Ints) -> Ints:
        """The cell of each point, or one beside it if its own node is just inside a wall."""
        return self._look_up(self.of_node.ravel(), x, y, deck)

    def of_people(self, rows: NDArray[np.intp] | slice = _EVERYONE) -> Ints:
        position = single(Position)
        return self.at(position.x[rows], position.y[rows], position.deck[rows])

    def within(self, area: BaseGeometry, floor: int) -> Ints:
        """The cells that lie mostly in an area."""
        cells, nodes = np.unique(self.of_node[floor][self._nodes_in(area)], return_counts=True)
        return np.asarray(cells[(2 * nodes >= self._nodes[cells]) & (cells != SOLID)])

    @cached_property
    def places(self) -> Doubles:
        """Rows of x, y and deck: each cell's node that is nearest its middle."""
        nodes = np.flatnonzero(self._air.of_node)
        cells, (deck, x, y) = self._air.of_node[nodes], node_places(self.grid, nodes)
        off = sum((z - (np.bincount(cells, z, self.count) / self._nodes)[cells]) ** 2 for z in (x, y))
        least = np.full(self.count, np.inf)
        np.minimum.at(least, cells, off)
        best = np.flatnonzero(off == least[cells])
        places = np.full((self.count, 3), -1.0)
        places[cells[best]] = np.column_stack([x[best], y[best], deck[best]])
        return places

    @cached_property
    def in_the_air(self) -> Ints | slice:
        """The air's cell for each. That of a street is SOLID, which stays clean."""
        if self._air is self._indoors:
            return _EVERYONE
        x, y, deck = self.places.T
        own = self._look_up(self._indoors.of_node, x, y, deck.clip(0).astype(np.int32))
        own[SOLID] = SOLID
        return own

    @cached_property
    def area(self) -> Doubles:
        """The m² of each that can be walked on. Counting nodes would be a quarter out on an escalator."""
        level, area = self.level, np.zeros(self.count)
        for deck, storey in enumerate(level.decks):
            treads = [f.treads(0, f.length) for f in level.flights if f.deck == deck]
            ground = shapely.union_all(treads) if treads else storey.walkable.difference(storey.flight_area)
            cover = _coverage(self.grid, ground).ravel()
            nodes = np.flatnonzero(cover > 1e-3)
            _, x, y = node_places(self.grid, nodes)
            # Among the deck's own cells: the floor beside a flight is not part of it.
            cells = self._look_up(self._air.of_node, x, y, np.full(len(x), deck, np.int32))
            area += self.total(cells, cover[nodes])
        area[SOLID] = 0
        return area * self.grid.cell**2

    def total(self, cells: Ints, values: Floats | Doubles | None = None) -> Doubles:
        """For each cell, the sum of the values in it; or their number."""
        return np.bincount(cells, values, self.count).astype(np.float64)

    def spread(self, amounts: Doubles) -> Doubles:
        """Smoothed over about a metre, but not through walls, shut doors or barriers."""
        return np.asarray(self.spreading() @ amounts)

    def spreading(self) -> Any:  # noqa: ANN401
        """The sparse matrix that does that. It is the same object until a door or a barrier changes."""
        at_once(self.follow_doors())
        assert self._spreading is not None
        return self._spreading[1]

    def follow_doors(self) -> Steps[None]:
        """Make ready to spread, as doors and barriers now stand."""
        while self._spreading is None or self._spreading[0] != _blocking():
            blocking = _blocking()
            faces = self._faces(*blocking)
            yield None
            self._spreading = blocking, (yield from smoother(faces, self.places, self.area))
            yield None

    def joined(self, here: Ints, there: Ints) -> Flags:
        """Which pairs of neighbouring nodes have neither wall nor door between them."""
        sides = self._air.sides[self._air.door < 0].astype(np.int64)
        joined: Flags = here == there
        apart = ~joined
        pairs = here[apart].astype(np.int64) << 32 | there[apart]
        joined[apart] = np.isin(pairs, sides[:, 0] << 32 | sides[:, 1])
        return joined

    @cached_property
    def _nodes(self) -> NDArray[np.intp]:
        return np.maximum(np.bincount(self._air.of_node, minlength=self.count), 1)

    def _show(self, part: Flight | StairLanding, decks: set[int]) -> Ints:
        """Put its cells in its place on these decks, and return them."""
        rows, columns = self._nodes_in(part.footprint)
        own: Ints = self.of_node[part.deck, rows, columns]
        for deck in decks.difference(part.hidden_on):
            self.of_node[deck, rows, columns] = own
        return own

    def _look_up(self, flat: Ints, x: Floats | Doubles, y: Floats | Doubles, deck: Ints) -> Ints:
        grid = self.grid
        columns = ((x - grid.left) * grid.per_metre).astype(np.int32).clip(1, grid.columns - 2)
        rows = ((y - grid.top) * grid.per_metre).astype(np.int32).clip(1, grid.rows - 2)
        nodes = (deck * grid.rows + rows) * grid.columns + columns
        cells: Ints = flat.take(nodes)
        lost = np.flatnonzero(cells == SOLID)
        for across, down in _AROUND:
            if not len(lost):
                break
            cells[lost] = flat.take(nodes[lost] + down * grid.columns + across)
            lost = lost[cells[lost] == SOLID]
        return cells

    def _faces(self, shut: list[int], barriers: list[tuple[tuple[Point, Point], int]]) -> Ints:
        """The pairs of cells that are open to each other."""
        sides, places = self._air.sides[~np.isin(self._air.door, shut)], self.places
        for line, floor in barriers:
            own = places[sides[:, 0]]
            off = np.abs(own[:, :2] - np.mean(line, axis=0)).max(axis=1)
            near = np.flatnonzero((own[:, 2] == floor) & (off < math.dist(*line) / 2 + 2))
            links = shapely.linestrings(places[sides[near], :2].reshape(-1, 2, 2))
            sides = np.delete(sides, near[shapely.intersects(shapely.LineString(line), links)], axis=0)
        return np.asarray(sides)

    def _nodes_in(self, area: BaseGeometry) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
        grid, corners = self.grid, np.reshape(area.bounds, (2, 2))
        ends = ((corners - (grid.left, grid.top)) * grid.per_metre).astype(int)
        (left, top), (right, bottom) = ends.clip(0, (grid.columns - 1, grid.rows - 1))
        rows, columns = np.mgrid[top : bottom + 1, left : right + 1]
        x, y = grid.left + (columns + 0.5) * grid.cell, grid.top + (rows + 0.5) * grid.cell
        inside = shapely.contains_xy(area, x, y)
        return rows[inside], columns[inside]


_in_use: WeakValueDictionary[int, Cells] = WeakValueDictionary()  # by the id of the AirCells that each holds


def shared_cells() -> Cells:
    """Those of the current world. They are slow to make, and both sight and the picture need them."""
    key = id(single(AirCells))
    return _in_use.get(key) or _in_use.setdefault(key, Cells())


def extinction() -> Doubles:
    """1/m, for each cell."""
    return EXTINCTION * single(Air).burnt[shared_cells().in_the_air] + single(Parameters).ambient_smoke


def _blocking() -> tuple[list[int], list[tuple[tuple[Point, Point], int]]]:
    shut = [door.index for door in shut_doors()]
    return shut, [(b.line, b.place.floor) for b in each(Barrier) if b.line and b.place]


def _coverage(grid: Grid, ground: BaseGeometry) -> Doubles:
    """The share of each node's square that an area covers, by summing its outline as font renderers do."""
    rings = ring_edges(shapely.segmentize(ground, grid.cell / _FINENESS))
    if not rings:
        return np.zeros((grid.rows, grid.columns))
    x0, y0, x1, y1 = ((np.vstack(rings) - (grid.left, grid.top) * 2) * grid.per_metre).T
    column, within = np.divmod((x0 + x1) / 2, 1)
    seam = np.floor(np.maximum(y0, y1)).clip(np.minimum(y0, y1))  # where a piece passes into the next row
    steps = np.zeros((grid.rows, grid.columns + 1))
    for start, end in ((y0, seam), (seam, y1)):
        rows, columns = ((start + end) / 2).astype(int), column.astype(int)
        np.add.at(steps, (rows, columns), (end - start) * (1 - within))
        np.add.at(steps, (rows, columns + 1), (end - start) * within)
    return np.asarray(np.abs(steps.cumsum(axis=1))[:, :-1])
