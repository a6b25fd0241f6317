"""Where the lattices of different decks are joined, and what flights, lifts and platform edges cost."""

from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from game.components.people import Flags, Floats
from game.engine.spatial.geometry import Grid, cell_count
from game.level.model import Level
from game.level.numbering import numbering_of
from game.level.platforms import SAFETY_LINE
from game.routes.marching import BLOCKED, NO_TWIN, Twins

# Metres on the level that a metre of each is worth: stairs by Fruin's speeds; an escalator is no
# faster, but people prefer it. Assumed.
_STAIR_COST, _ESCALATOR_COST = 2.0, 1.2
_EDGE_COST, _CAR_COST = 6.0, 6.0  # the same past a platform's safety line, and through a lift's car
LIFT_TOLL = 120.0  # m of walking that the wait for a lift is worth; assumed
CARRIED = 5000.0  # m added to a wheelchair's route for each stair: more than any way round
_MARGIN = 0.02  # m: a node this close to a rail or to a stub's end may have no links
_CAR_MARGIN = 0.3  # m inside a car at which it is joined to the next; and outside, that routes keep off

Nodes = NDArray[np.int64]


@dataclass(frozen=True)
class Portal:
    """The nodes of a stub, on the floor and on the flight's deck."""

    on_floor: Nodes
    on_deck: Nodes
    way: int | None  # that of an escalator's end; None for stairs
    other_way: int | None  # that of its other end
    climbs: bool  # whether entering here leads up


class Portals:
    """`shut` has a flag for each way; see Numbering."""

    def __init__(self, level: Level, grid: Grid) -> None:
        self._grid = grid
        self.ends: list[Portal] = []
        self._runs: list[tuple[Nodes, int | None]] = []
        numbering = numbering_of(level)
        first_ways = iter(numbering.escalator_ways[::2])
        for flight in level.flights:
            first_way = None if flight.speed is None else next(first_ways)
            run = [_nodes_in(grid, flight.treads(0, flight.length), flight.deck)]
            for end in (0, 1):
                stub = flight.at_end(end, 0, flight.stub)
                run.append(_nodes_in(grid, stub, flight.floor_at(end)))
                way, other = (None, None) if first_way is None else (first_way + end, first_way + 1 - end)
                self.ends.append(
                    Portal(run[-1], _nodes_in(grid, stub, flight.deck), way, other, flight.rises != bool(end))
                )
            self._runs.append((np.concatenate(run), first_way))

        self._rides: list[tuple[Nodes, Nodes, int]] = []  # from, to, and the way of the landing left
        self._shunned: list[tuple[Nodes, float]] = []
        landing_ways = iter(numbering.landing_ways)
        for lift in level.lifts:
            cars = [_nodes_in(grid, lift.area.buffer(-_CAR_MARGIN), stop.floor) for stop in lift.landings]
            # A node has one twin, so each landing leads to the next, and the top one to the bottom.
            self._rides += [
                (car, cars[(k + 1) % len(cars)], next(landing_ways)) for k, car in enumerate(cars)
            ]
            self._shunned += [
                (_nodes_in(grid, lift.area.buffer(_CAR_MARGIN), stop.floor), _CAR_COST)
                for stop in lift.landings
            ]
        for platform in (platform for platform in level.platforms if not platform.screened):
            brink = platform.strip(0, platform.length, 0, SAFETY_LINE)
            self._shunned.append((_nodes_in(grid, brink, platform.floor), _EDGE_COST))

    def nodes(self) -> Nodes:
        """Those of the flights."""
        return np.concatenate([np.empty(0, np.int64), *(nodes for nodes, _ in self._runs)])

    def twins(self, shut: Flags, *, wheeled: bool) -> Twins:
        size = cell_count(self._grid) if self.ends or self._rides else 0
        twins = Twins(np.full(size, NO_TWIN, np.int32), np.zeros(size, np.float32))
        for end in self.ends:
            if end.way is None:
                twins.node[end.on_deck], twins.toll[end.on_deck] = end.on_floor, CARRIED * wheeled
            elif not wheeled:
                twins.node[end.on_deck], twins.toll[end.on_deck] = end.on_floor, BLOCKED * shut[end.way]
            # Even a chair that is pushed onto an escalator must find its way off.
            carried_away = end.other_way is not None and shut[end.other_way]
            twins.node[end.on_floor] = NO_TWIN if carried_away else end.on_deck
        for here, there, way in self._rides:
            twins.node[there], twins.toll[there] = here, LIFT_TOLL + BLOCKED * shut[way]
        return twins

    def cost(self, shut: Flags) -> Floats:
        """Metres of route per metre walked, at every node."""
        cost = np.ones(cell_count(self._grid), np.float32)
        for nodes, shunning in self._shunned:
            cost[nodes] = shunning
        for nodes, way in self._runs:
            running = way is not None and shut[way : way + 2].any()
            cost[nodes] = _ESCALATOR_COST if running else _STAIR_COST
        return cost


def _nodes_in(grid: Grid, area: BaseGeometry, deck: int) -> Nodes:
    left, top, right, bottom = (np.array(area.bounds) - (grid.left, grid.top) * 2) * grid.per_metre
    columns = np.arange(max(int(left), 0), min(int(right) + 1, grid.columns))
    rows = np.arange(max(int(top), 0), min(int(bottom) + 1, grid.rows))[:, None]
    x, y = grid.left + (columns + 0.5) * grid.cell, grid.top + (rows + 0.5) * grid.cell
    inside = shapely.contains_xy(area.buffer(-_MARGIN), x, y)
    return np.asarray(((deck * grid.rows + rows) * grid.columns + columns)[inside], np.int64)
