"""The route network of a level: what is fixed, and the solving of fields for a state of doors and fires."""

from collections.abc import Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import partial
from itertools import groupby, product
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from game.components.people import NOWHERE, Bytes, Flags, Floats
from game.engine.jit import kernel
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_centre,
    cell_count,
    cell_number,
    column_at,
    grid_over,
    length,
    node_places,
    row_at,
)
from game.engine.spatial.outlines import Outlines, offset_from_area, outlines_of
from game.engine.spatial.walls import DoorState, Walls, in_sight
from game.level.model import Area, Level
from game.level.numbering import area_of, numbering_of
from game.level.platforms import SAFETY_LINE
from game.routes.danger import HazardCosts
from game.routes.fields import NO_ROUTE, Field, Routes, Slots
from game.routes.lattice import GAP_TOLERANCE, SPACING, Lattice, Line, bar_line, build_lattice
from game.routes.marching import DIRECTION_SCALE, Seeds, Twins, solve
from game.routes.portals import CARRIED, Portals
from game.routes.solving import Solving

_SEED_REACH = 0.36  # m: a lattice diagonal, so that even the thinnest destination has seeds
EXIT_BERTH = 1.5  # m that people who are not leaving keep from an exit
_EXIT_COST = 20.0  # extra metres per metre for them, at the exit itself
_POST = 0.3  # m round the spot that a member of staff is sent to
_MOST_OUTLOOKS = 6  # besides the station as it starts
_MEMORY_FOR_OUTLOOKS = 1e9  # bytes; a large level gets fewer outlooks, and one at least
_BYTES_PER_NODE = 6


class FieldKey(NamedTuple):
    """All that a field depends on."""

    shut: bytes  # a flag for each way but the exits
    hazards: int  # those known, as in Memory.hazards
    edition: int  # of the hazards
    girth: int
    destination: int
    goal: tuple[float, float, int] | None = None  # x, y and floor, for a member of staff
    barriers: tuple[Line, ...] = ()  # those of `shut`
    anywhere: bool = False  # for the end of a platform: to any part of it instead


@component(STATIC)
class RouteNetwork:
    """Destinations are the exits, the zones, both ends of each platform, then staff's goals.

    Each girth of body needs one of `widths`.
    """

    def __init__(
        self,
        level: Level,
        walls: Walls,
        widths: Sequence[float],
        wheeled: int | None,
        threads: int,
        *,
        errands: bool,
    ) -> None:
        """`walls` are capped.

        `wheeled` is the girth of wheelchairs. Without `errands`, only exits get fields.
        """
        self.widths, self.wheeled = tuple(widths), wheeled
        self.grid = grid_over(level.bounds, len(level.decks), SPACING)
        self.numbering = numbering_of(level)
        ends = [area_of(edge, edge.floor, end) for edge in level.platforms for end in edge.ends]
        places = (*level.exits, *level.zones, *ends)
        self.ways, self.exits, self.places = self.numbering.exit_ways.start, len(level.exits), len(places)
        self.first_platform_end = self.places - len(ends)
        # Where people have journeys, the zones that are no stops only name places.
        zones = [
            k for k, zone in enumerate(level.zones, self.exits) if not level.has_service or zone.is_a_stop
        ]
        self.errands = [*zones, *range(self.first_platform_end, self.places)] if errands else []
        self.portals = Portals(level, self.grid)
        self._level, self._walls, self._threads = level, walls, threads

        errand_fields, per_outlook = len(widths) * len(self.errands), len(widths) * self.exits
        # Fields exist twice while they are being replaced.
        affordable = _MEMORY_FOR_OUTLOOKS // (2 * per_outlook * _BYTES_PER_NODE * cell_count(self.grid))
        self.most_outlooks = int(min(max(affordable, 1), _MOST_OUTLOOKS))
        first_spare = 1 + per_outlook + errand_fields
        spares = 2 * (self.most_outlooks * per_outlook + errand_fields + len(level.staff))
        self.spare_slots = range(first_spare, first_spare + spares)
        self.bypass_slots = range(self.spare_slots.stop, self.spare_slots.stop + 2 * self.most_outlooks)
        open_walls = walls._replace(door_state=np.zeros_like(walls.door_state))
        self._lattices = [build_lattice(self.grid, open_walls, width) for width in widths]
        self._links = np.stack([lattice.links for lattice in self._lattices])
        self._seeds = [
            {k: self._seeds_of(level, places[k], lattice) for k in range(self.exits)}
            for lattice in self._lattices
        ]  # the rest are added as the errands' fields are first solved
        self._areas = places
        self._exit_nearness = np.full(cell_count(self.grid), np.inf, np.float32)
        for place in level.exits:
            nodes, offsets = self._nodes_near(place, EXIT_BERTH, open_walls)
            self._exit_nearness[nodes] = np.minimum(self._exit_nearness[nodes], np.hypot(*offsets.T))

        # Nor does anyone stroll onto a flight.
        self._exit_nearness[self.portals.nodes()] = np.minimum(
            self._exit_nearness[self.portals.nodes()], 0.99 * EXIT_BERTH
        )

    def admits(self, destination: int, girth: int) -> bool:
        """Whether a body's centre can get into a destination at all."""
        return len(self._seeds[girth][destination].node) > 0

    def post(self, steward: int) -> int:
        """The destination that stands for a member of staff's goal."""
        return self.places + steward

    def exit_nodes(self, index: int) -> NDArray[np.int64]:
        return self._seeds[0][index].node

    def first_routes(self, shut: Flags) -> Routes:
        """With the fields to the exits, for the station as it starts. The rest are `first_errands`."""
        nodes, jobs = cell_count(self.grid), self._first_jobs(shut)
        shape = 1 + self.most_outlooks, len(self.widths), self.post(len(self._level.staff))
        table = np.full(shape, NO_ROUTE, np.int32)
        for key, slot in jobs.items():
            table[:, key.girth, key.destination] = slot
        nowhere = Field(np.full(nodes, np.inf, np.float32), np.zeros((nodes, 2), np.int8))
        slots = Slots([nowhere] * self.bypass_slots.stop)
        exits = self.solve({key: slot for key, slot in jobs.items() if key.destination < self.exits})
        wheeled = NOWHERE if self.wheeled is None else self.wheeled
        return Routes(self.grid, table, slots, self._links, self._exit_nearness, wheeled).with_fields(exits)

    def first_errands(self, shut: Flags) -> Solving:
        """They are needed only from the first tick, so a level can be shown meanwhile."""
        jobs = {key: slot for key, slot in self._first_jobs(shut).items() if key.destination >= self.exits}
        return Solving(partial(self.solve, jobs), modest=True)

    def _first_jobs(self, shut: Flags) -> dict[FieldKey, int]:
        pairs = product(range(len(self.widths)), (*range(self.exits), *self.errands))
        return {FieldKey(shut.tobytes(), 0, 0, *pair): slot for slot, pair in enumerate(pairs, start=1)}

    def step_free(self, shut: Flags) -> Flags:
        """The nodes from which a wheelchair needs no carrying to get out, with every lift running."""
        if self.wheeled is None or not self.portals.ends:
            return np.ones(cell_count(self.grid), bool)
        exits = [self._seeds[self.wheeled][way_out] for way_out in range(self.exits)]
        seeds = Seeds(*map(np.concatenate, zip(*exits, strict=True)))
        running = shut.copy()
        running[self.numbering.landing_ways] = False
        lattice = self._lattices[self.wheeled]
        twins, costs = self.portals.twins(running, wheeled=True), self.portals.cost(running)
        cost, _ = solve(self.grid, lattice.links, lattice.slant, twins, costs, seeds)
        return np.asarray(~np.isfinite(cost) | (cost < CARRIED))

    def solve(
        self, jobs: dict[FieldKey, int], hazards: HazardCosts | None = None, queues: Floats | None = None
    ) -> dict[int, Field]:
        """By slot. It reads nothing that changes, so any thread may call it."""

        def setting(key: FieldKey) -> tuple[object, ...]:
            kind = (key.destination >= self.exits) + self._is_a_zone(key.destination)
            return key.shut, key.hazards, key.girth, key.barriers, kind

        solving: dict[int, Future[tuple[Floats, NDArray[np.int8]]]] = {}
        with ThreadPoolExecutor(self._threads, "wayout-routes") as pool:
            for _, group in groupby(jobs, setting):
                keys, earlier = list(group), list(solving.values())
                ground = self._ground(keys[0], hazards, queues)
                for key in keys:
                    solving[jobs[key]] = pool.submit(solve, self.grid, *ground, self._seeds_for(key))
                wait(earlier)  # so that at most two settings take memory
        return {slot: Field(*job.result()) for slot, job in solving.items()}

    def _is_a_zone(self, destination: int) -> bool:
        return self.exits <= destination < self.first_platform_end

    def _ground(
        self, key: FieldKey, hazards: HazardCosts | None, queues: Floats | None
    ) -> tuple[Bytes, Bytes, Twins, Floats]:
        """The links, slants, twins and costs that a field is solved on."""
        shut, lattice = np.frombuffer(key.shut, bool), self._lattices[key.girth]
        links, cost = lattice.links_with(shut), self.portals.cost(shut)
        for gateline, way in zip(self._level.gatelines, self.numbering.gate_ways[::2], strict=True):
            for sign, barred in zip((1, -1), shut[way : way + 2], strict=True):
                # Nobody goes through the gates just for a shop or a board.
                if barred or self._is_a_zone(key.destination):
                    towards = sign * gateline.normal[0], sign * gateline.normal[1]
                    bar_line(self.grid, links, (*gateline.start, *gateline.end, gateline.floor), towards)
        for barrier in key.barriers:
            bar_line(self.grid, links, barrier)
        if queues is not None:
            cost += queues
        if key.hazards and hazards:
            states = np.where(shut, DoorState.SHUT, DoorState.OPEN).astype(np.uint8)
            cost += hazards.cost(self.grid, self._walls._replace(door_state=states), key.hazards)
        if key.destination >= self.exits:
            cost += _EXIT_COST * np.maximum(1 - self._exit_nearness / EXIT_BERTH, 0)
        return links, lattice.slant, self.portals.twins(shut, wheeled=key.girth == self.wheeled), cost

    def _seeds_for(self, key: FieldKey) -> Seeds:
        if key.anywhere and key.destination >= self.first_platform_end:
            platform = self._level.platforms[(key.destination - self.first_platform_end) // 2]
            strip = platform.strip(0, platform.length, SAFETY_LINE, SAFETY_LINE + 0.5)
            return self._seeds_of(
                self._level, area_of(platform, platform.floor, strip), self._lattices[key.girth]
            )
        if key.goal is None:
            known, lattice = self._seeds[key.girth], self._lattices[key.girth]
            if key.destination not in known:
                known[key.destination] = self._seeds_of(self._level, self._areas[key.destination], lattice)
            return known[key.destination]
        x, y, floor = key.goal
        spot = shapely.MultiPolygon([shapely.Point(x, y).buffer(_POST, quad_segs=2)])
        # Not what the disc covers beyond a thin wall.
        parts = shapely.get_parts(spot.intersection(self._level.decks[floor].walkable))
        own = shapely.MultiPolygon([min(parts, key=shapely.Point(x, y).distance)])
        return self._seeds_of(
            self._level, Area(name="", label="", floor=floor, area=own), self._lattices[key.girth]
        )

    def _seeds_of(self, level: Level, place: Area, lattice: Lattice) -> Seeds:
        """Seeds round the part of a place that the centre of a body can reach."""
        surroundings = shapely.box(*place.area.buffer(2 * lattice.width).bounds)
        room = (
            level.decks[place.floor]
            .walkable.intersection(surroundings)
            .buffer((GAP_TOLERANCE - lattice.width) / 2)
        )
        target = shapely.MultiPolygon(
            [part for part in shapely.get_parts(place.area.intersection(room)) if part.area > 1e-6]
        )
        nodes, offsets = np.empty(0, np.int64), np.empty((0, 2))
        if not target.is_empty:
            # Doors count as shut here, so that no seed lies on the far side of one.
            shut_walls = self._walls._replace(door_state=np.full_like(self._walls.door_state, DoorState.SHUT))
            reachable = Area(name=place.name, label=place.label, floor=place.floor, area=target)
            nodes, offsets = self._nodes_near(reachable, _SEED_REACH, shut_walls)
            points = np.column_stack(node_places(self.grid, nodes)[1:])
            free = ~lattice.is_barred(place.floor, np.hstack([points, points - offsets]))
            nodes, offsets = nodes[free], offsets[free]
        distance = np.hypot(*offsets.T)
        direction = np.rint(-DIRECTION_SCALE * offsets / np.maximum(distance, 1e-9)[:, None]).astype(np.int8)
        return Seeds(nodes, distance, direction)

    def _nodes_near(self, place: Area, reach: float, walls: Walls) -> tuple[NDArray[np.int64], Doubles]:
        left, top, right, bottom = place.area.bounds
        room = int((right - left + 2 * reach) / SPACING + 3) * int((bottom - top + 2 * reach) / SPACING + 3)
        nodes, offsets = np.empty(room, np.int64), np.empty((room, 2))
        count = _find_nodes_near(self.grid, walls, outlines_of([place]), reach, nodes, offsets)
        return nodes[:count].copy(), offsets[:count].copy()


@kernel
def _find_nodes_near(
    grid: Grid, walls: Walls, outline: Outlines, reach: float, nodes: NDArray[np.int64], offsets: Doubles
) -> int:
    count = 0
    box, floor = outline.boxes, outline.deck[0]
    for row in range(row_at(grid, box[0, 1] - reach), row_at(grid, box[0, 3] + reach) + 1):
        for column in range(column_at(grid, box[0, 0] - reach), column_at(grid, box[0, 2] + reach) + 1):
            x, y = cell_centre(grid, row, column)
            dx, dy = offset_from_area(outline, 0, x, y)
            if length(dx, dy) <= reach and in_sight(walls, floor, x, y, x - 0.99 * dx, y - 0.99 * dy):
                nodes[count], offsets[count, 0], offsets[count, 1] = (
                    cell_number(grid, floor, row, column),
                    dx,
                    dy,
                )
                count += 1
    return count
