"""Finds each person a spot: clear of walls and of each other, and with a way out."""

import math
from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from game.components.people import Flags, Ints
from game.engine.jit import inline, kernel
from game.engine.spatial.geometry import (
    Doubles,
    Grid,
    cell_at,
    cell_count,
    cell_number,
    column_at,
    grid_over,
    length,
    row_at,
)
from game.engine.spatial.walls import Walls, clearance
from game.level.model import CrowdArea, Level
from game.level.numbering import car_areas, gate_areas
from game.models.parameters import Parameters
from game.population.bodies import WHEELCHAIR_RADIUS, Bodies, passage_width
from game.routes.fields import Routes
from game.routes.network import RouteNetwork
from game.routes.query import follow, ranks_at
from game.support.errors import InputError

_CELL = 1.25  # m: more than the two widest bodies' radii
_TRIES = 200  # random spots a person, before the crowd is set out in rows instead
_BATCH = 20  # of those, drawn at a time
_LARGEST_BATCH = 200_000  # spots, which take 20 MB while they are drawn
_CHAIR_TRIES = 500  # spots for each wheelchair
_SURVEY = 2000  # spots tried to find how much of an area is cut off
_FIRST_LOOK = 500  # of those, which miss a part that matters once in 20,000 times
_POCKET_AREA, _POCKET_SHARE = 2.0, 0.02  # m² and share: a cut-off part under either is just left empty


class _Spots(NamedTuple):
    grid: Grid
    last_in_cell: Ints  # [cell]: a person, or -1
    earlier: Ints  # [person]: the one placed in their cell before them, or -1
    places: Doubles  # [person]: x, y, radius


class Placer:
    def __init__(
        self,
        level: Level,
        walls: Walls,
        network: RouteNetwork,
        routes: Routes,
        bodies: Bodies,
        step_free: Callable[[int, Doubles], Flags],
    ) -> None:
        self._step_free = step_free
        self._level, self._walls, self._network, self._routes, self._bodies = (
            level,
            walls,
            network,
            routes,
            bodies,
        )
        grid = grid_over(level.bounds, len(level.decks), _CELL)
        people = len(bodies.crowd)
        empty = np.full(cell_count(grid), -1, np.int32), np.full(people, -1, np.int32)
        self._spots = _Spots(grid, *empty, np.zeros((people, 3)))
        self._radius_on_foot = bodies.radius_on_foot

    def place_all(self, seed: int) -> Doubles:
        """Each person's x and y. Raises InputError with every crowd that cannot be placed."""
        problems: list[str] = []
        # The densest first, so that a sparse crowd drawn over a dense one fills what room is left.
        crowds = sorted(enumerate(self._level.crowds), key=lambda pair: -pair[1].count / pair[1].area.area)
        for index, crowd in crowds:
            try:
                if crowd.count:
                    self._place(crowd, index, np.random.Generator(np.random.Philox([seed, index])))
            except InputError as error:
                problems += [f"{self._level.path}: {crowd.label} {problem}" for problem in error.problems]
        if problems:
            raise InputError(*problems)
        return self._spots.places[:, :2]

    def _place(self, crowd: CrowdArea, index: int, generator: np.random.Generator) -> None:
        people = np.arange(*np.searchsorted(self._bodies.crowd, [index, index + 1]), dtype=np.int32)
        radii = self._radius_on_foot
        largest = float(radii[people].max())
        area = self._standing_room(crowd)
        self._check_way_out(crowd, area, float(self._bodies.radius_for_routes[people].max()))
        needed = float(np.pi * (radii[people] ** 2).sum())
        if needed < area.buffer(largest).area:
            untouched = self._spots.last_in_cell.copy()
            # The widest first: they would find no room last.
            people = people[np.argsort(-radii[people], kind="stable")]
            for layout in self._layouts(area, len(people), largest, generator):
                if self._fill(crowd, people, layout):
                    return
                self._spots.last_in_cell[:] = untouched
        raise InputError(
            f"does not fit: {crowd.count} people on {area.area:.1f} m² of free floor is "
            f"{crowd.count / area.area:.1f} a square metre. Draw it larger, or lower its count or density."
        )

    def _standing_room(self, crowd: CrowdArea) -> BaseGeometry:
        shut = [door.area for door in self._level.doors if door.floor == crowd.floor and not door.open]
        exits = [way_out.area for way_out in self._level.exits if way_out.floor == crowd.floor]
        shut += [
            solid.area
            for solid in (*gate_areas(self._level), *car_areas(self._level))
            if solid.floor == crowd.floor
        ]
        area = crowd.area.difference(shapely.union_all(shut + exits))
        if area.area < 1e-9:
            raise InputError("lies wholly on an exit, a shut door, gates or a lift. Move it onto the floor.")
        return area

    def _check_way_out(self, crowd: CrowdArea, area: BaseGeometry, radius: float) -> None:
        spots = random_points(area, _SURVEY, np.random.Generator(np.random.Philox(0)))
        roomy, cut_off = self._survey(crowd, spots[:_FIRST_LOOK], radius)
        if roomy.any() and not cut_off.any():
            return
        roomy, cut_off = self._survey(crowd, spots, radius)
        share = float(cut_off.mean())
        if not roomy.any():
            raise InputError(
                f"does not fit: no spot in it is {radius:.2f} m clear of the walls. Move or widen it."
            )
        if cut_off[roomy].all() or (share > _POCKET_SHARE and share * area.area > _POCKET_AREA):
            x, y = spots[cut_off][0]
            goal = "any exit" if crowd.exit is None else f"its {self._level.exits[crowd.exit].label}"
            width = float(passage_width(np.array(radius)))
            raise InputError(
                f"cannot reach {goal} from x {x:.1f}, y {y:.1f} m. Open a way at least {width:.2f} m wide, "
                "or draw the crowd so that it leaves that part out."
            )

    def _survey(self, crowd: CrowdArea, spots: Doubles, radius: float) -> tuple[Flags, Flags]:
        """Which spots are clear of walls, and which of those have no way out, doors open or not."""
        girth = int(girths(self._network, np.array([radius]), False)[0])
        room, fields = np.empty(len(spots)), self._fields(crowd, girth)
        _measure_room(self._walls, crowd.floor, spots, room)
        cut_off = room >= radius
        for field in fields.tolist():  # one exit is enough, and most spots reach the first
            if not cut_off.any():
                break
            ranks = ranks_at(self._routes, self._walls, [field], crowd.floor, spots[cut_off])
            cut_off[np.flatnonzero(cut_off)[ranks < np.inf]] = False
        return room >= radius, cut_off

    def _fields(self, crowd: CrowdArea, girth: int) -> Ints:
        exits = range(len(self._level.exits)) if crowd.exit is None else [crowd.exit]
        return self._routes.field[0, girth, list(exits)]

    def _layouts(
        self, area: BaseGeometry, count: int, radius: float, generator: np.random.Generator
    ) -> Iterator[Iterator[Doubles]]:
        """Ways to set out a crowd, each as batches of spots: at random, then in ever tighter rows."""
        size = min(max(_BATCH * count, 500), _LARGEST_BATCH)
        batches = max(_TRIES // _BATCH, _TRIES * count // size)
        yield (random_points(area, size, generator) for _ in range(batches))
        tightest = 2 * radius + 1e-3
        loosest = max(math.sqrt(area.area / count / math.sin(math.pi / 3)), tightest)
        for spacing in np.linspace(min(loosest, 2 * tightest), tightest, 8):
            for _ in range(3):
                yield iter([generator.permutation(_rows_of_points(area, spacing, generator))])

    def _fill(self, crowd: CrowdArea, people: Ints, layout: Iterator[Doubles]) -> bool:
        bodies, radii = self._bodies, self._radius_on_foot
        seated = people[bodies.in_wheelchair[people]]
        waiting = people[~bodies.in_wheelchair[people]]
        on_foot = seated[:0]
        for batch, spots in enumerate(layout):
            if batch == 0 and len(seated):
                # Where no chair fits or has a step-free way out, none came in: that person is on foot.
                chairs = np.full(len(seated), WHEELCHAIR_RADIUS)
                level_spots = spots[: _CHAIR_TRIES * len(seated)]
                level_spots = level_spots[self._step_free(crowd.floor, level_spots)]
                on_foot = seated[self._take_spots(crowd, seated, chairs, level_spots) :]
                waiting = np.concatenate([on_foot, waiting])
            waiting = waiting[self._take_spots(crowd, waiting, radii[waiting], spots) :]
            if not len(waiting):
                bodies.in_wheelchair[on_foot] = False
                return True
        return False

    def _take_spots(self, crowd: CrowdArea, people: Ints, radii: Doubles, spots: Doubles) -> int:
        if not len(people):
            return 0
        girth = int(
            girths(
                self._network, radii, self._bodies.in_wheelchair[people] & (radii == WHEELCHAIR_RADIUS)
            ).max()
        )
        fields = self._fields(crowd, girth)
        return _take_spots(self._routes, self._walls, fields, crowd.floor, people, radii, spots, self._spots)


def girths(network: RouteNetwork, radii: Doubles, seated: Flags | bool) -> Ints:
    """Which of the network's passage widths each body needs."""
    on_foot = np.searchsorted(network.widths[: network.wheeled], passage_width(radii))
    return np.where(seated, network.wheeled or 0, on_foot).astype(np.int32)


def passage_widths(bodies: Bodies, newcomers: Parameters | None) -> tuple[list[float], int | None]:
    """Those that people on foot need, in rising order, then a wheelchair's; and the index of that last.

    `newcomers` says who else will come, if anyone will.
    """
    needed = set(np.unique(passage_width(bodies.radius_for_routes)).tolist())
    if newcomers or not needed:
        needed.add(float(passage_width(np.array(newcomers.largest_radius if newcomers else 0.0))))
    widths = sorted(needed)
    if not (bodies.in_wheelchair.any() or (newcomers and newcomers.wheelchairs)):
        return widths, None
    return [*widths, float(passage_width(np.array(WHEELCHAIR_RADIUS)))], len(widths)


def random_points(area: BaseGeometry, count: int, generator: np.random.Generator) -> Doubles:
    triangles = shapely.get_parts(shapely.constrained_delaunay_triangles(area))
    sizes = shapely.area(triangles)
    corners = shapely.get_coordinates(triangles).reshape(-1, 4, 2)[
        generator.choice(len(sizes), count, p=sizes / sizes.sum())
    ]
    weights = generator.dirichlet(np.ones(3), count)
    return np.ascontiguousarray(np.einsum("pc,pcd->pd", weights, corners[:, :3]))


def _rows_of_points(area: BaseGeometry, spacing: float, generator: np.random.Generator) -> Doubles:
    """A hexagonal lattice, along the longest side of the area."""
    corners = shapely.get_coordinates(shapely.oriented_envelope(area))
    along, across = sorted(
        [corners[1] - corners[0], corners[3] - corners[0]], key=lambda side: -np.hypot(*side)
    )
    row_spacing, shift = spacing * math.sin(math.pi / 3), generator.random(2)
    column, row = np.meshgrid(
        np.arange(-1, np.hypot(*along) / spacing), np.arange(-1, np.hypot(*across) / row_spacing)
    )
    first = ((column + shift[0] + 0.5 * (row % 2)) * spacing).reshape(-1, 1) * along / np.hypot(*along)
    points = corners[0] + first + ((row + shift[1]) * row_spacing).reshape(-1, 1) * across / np.hypot(*across)
    return np.asarray(points[shapely.contains_xy(area, *points.T)])


@kernel
def _measure_room(walls: Walls, floor: int, spots: Doubles, room: Doubles) -> None:
    for spot in range(len(spots)):
        room[spot] = clearance(walls, floor, spots[spot, 0], spots[spot, 1], 1.0)


@inline
def _has_route(routes: Routes, walls: Walls, fields: Ints, floor: int, x: float, y: float) -> bool:
    found = False
    for field in fields:
        found = found or follow(routes, walls, field, floor, x, y).rank < np.inf
    return found


@kernel
def _take_spots(
    routes: Routes,
    walls: Walls,
    fields: Ints,
    floor: int,
    people: Ints,
    radii: Doubles,
    spots: Doubles,
    taken: _Spots,
) -> int:
    """Give each person in turn the next spot that is free; return how many got one."""
    grid, places = taken.grid, taken.places
    placed = 0
    for spot in range(len(spots)):
        x, y, radius = spots[spot, 0], spots[spot, 1], radii[placed]
        free = clearance(walls, floor, x, y, 1.0) >= radius
        for row in range(row_at(grid, y - _CELL), row_at(grid, y + _CELL) + 1):
            for column in range(column_at(grid, x - _CELL), column_at(grid, x + _CELL) + 1):
                other = taken.last_in_cell[cell_number(grid, floor, row, column)]
                while free and other >= 0:
                    free = length(places[other, 0] - x, places[other, 1] - y) >= radius + places[other, 2]
                    other = taken.earlier[other]
        if free and _has_route(routes, walls, fields, floor, x, y):
            person, cell = people[placed], cell_at(grid, floor, x, y)
            places[person, 0], places[person, 1], places[person, 2] = x, y, radius
            taken.earlier[person], taken.last_in_cell[cell] = taken.last_in_cell[cell], person
            placed += 1
            if placed == len(people):
                break
    return placed
