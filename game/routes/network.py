"""The destinations of a level, and the making of graphs and fields for them."""

import math
from collections.abc import Callable, Mapping, Sequence
from copy import copy
from typing import NamedTuple, Self

import numpy as np
import shapely

from game.components.hazards import NO_HAZARDS, Hazard
from game.components.people import NOWHERE, Flags
from game.engine.registry import STATIC, component
from game.engine.spatial.geometry import Doubles, grid_over, ring_edges
from game.engine.spatial.walls import Walls, build_walls
from game.engine.tables import Table, joined, table_of
from game.level.model import Area, Level, PlatformEdge, Point
from game.level.numbering import Numbering, area_of, numbering_of
from game.level.platforms import SAFETY_LINE
from game.routes.fields import ANY_SILL, NO_ROUTE, NO_WAY, Dangers, Field, Routes, Rules, Slots, dangers_of
from game.routes.gaps import GAP_TOLERANCE
from game.routes.graph import Graph, build_graph, with_waypoints
from game.routes.ground import Waypoint, corners_of, draw_ground, on_the_floor, with_sides
from game.routes.query import is_step_free, ranks_at
from game.routes.search import solve

_POST = 0.3  # m round the spot that a member of staff is sent to
_SMOOTHING = 0.02  # m by which the outline of a destination may be off
_RING = 12  # waypoints in a circle round a hazard
_SHUNNED_RINGS = 0.45, 0.8  # shares of the distance over which it is shunned
_NO_ADDRESSES = (np.uint64(0),) * 4

NO_DANGERS = dangers_of(
    NO_HAZARDS.rows, grid_over((0, 0, 1, 1), 1, 1.0), np.zeros(0, np.int32), np.zeros(0, np.float32)
)


class Outlook(NamedTuple):
    """What someone believes of the station."""

    shut: bytes  # a flag for each way but the exits
    hazards: int  # bits of Memory.hazards


_ANY_OUTLOOK = Outlook(b"", 0)


class FieldKey(NamedTuple):
    outlook: Outlook
    girth: int
    destination: int
    goal: tuple[float, float, int] | None = None  # x, y and floor, for a member of staff


@component(STATIC)
class RouteNetwork:
    """Destinations are the exits, the zones, both ends of each platform, staff's goals, the platforms,
    then the far end of each doorway's street.

    Each girth of body needs one of `widths`.
    """

    def __init__(self, level: Level, widths: Sequence[float], wheeled: int | None, *, errands: bool) -> None:
        """`wheeled` is the girth of wheelchairs. Without `errands`, only exits get fields."""
        self.widths, self.wheeled, self.numbering = tuple(widths), wheeled, numbering_of(level)
        self.ways, self.exits = self.numbering.exit_ways.start, len(level.exits)
        ends = [area_of(edge, edge.floor, end) for edge in level.platforms for end in edge.ends]
        self._areas = dict(enumerate((*level.exits, *level.zones, *ends)))
        self.places = len(self._areas)
        self.first_platform_end, self.first_platform = self.places - len(ends), self.post(len(level.staff))
        self._areas |= dict(enumerate(map(_waiting_strip, level.platforms), self.first_platform))
        self.first_far_end = self.first_platform + len(level.platforms)
        far_ends = (area_of(way, way.floor, way.far_end) for way in level.doorways)
        self._areas |= dict(enumerate(far_ends, self.first_far_end))
        self.destinations = self.first_far_end + len(level.doorways)
        # Where people have journeys, the zones that are no stops only name places.
        names = {
            k for k, zone in enumerate(level.zones, self.exits) if level.has_service and not zone.is_a_stop
        }
        self.errands = [k for k in self._areas if errands and k >= self.exits and k not in names]
        self._level, self._has_errands = level, errands
        self._outlines: dict[tuple[int, int], Doubles] = {}

    def admits(self, destination: int, girth: int) -> bool:
        """Whether a body's centre can get into a destination at all."""
        return len(self._outline(girth, destination)) > 0

    def post(self, steward: int) -> int:
        """The destination that stands for a member of staff's goal."""
        return self.places + steward

    def renumbered(self, numbering: Numbering) -> Self:
        twin = copy(self)
        twin.numbering, twin.ways = numbering, numbering.exit_ways.start
        return twin

    def graph(
        self, barriers: Mapping[int, Area] | None = None, one_way: Mapping[int, Point] | None = None
    ) -> Graph:
        """Both go by the number of a barrier's solid; see `draw_ground`."""
        level, walls = self._level, build_walls(self._level, capped=True, barriers=barriers)
        ground = draw_ground(
            level, self.numbering, walls, max(self.widths), one_way or {}, errands=self._has_errands
        )
        return build_graph(level, self.numbering, ground)

    def round_hazards(self, graph: Graph, hazards: Table) -> Graph:
        """With rings of waypoints: one as near as each body can pass, and wider ones where it is shunned."""
        rows, turn = [*map(Hazard._make, hazards.tolist())], np.linspace(2 * math.pi, 0, _RING + 1)
        x, y, radius, beyond = (hazards[name] for name in ("x", "y", "barred_radius", "shunned_beyond"))
        sizes = [radius + width + 0.01 for width in sorted(set(self.widths))]
        sizes += [np.where(beyond > 0, radius + share * beyond, 0) for share in _SHUNNED_RINGS]
        rings = [table_of(Waypoint, [])]
        for size in sizes:
            for hazard, inner in zip(rows, size.tolist(), strict=True):
                points = np.column_stack([np.cos(turn), np.sin(turn)]) * inner / math.cos(math.pi / _RING)
                ring = np.hstack([points[:-1], points[1:]]) + (hazard.x, hazard.y) * 2
                if inner > 0:
                    corners = corners_of(with_sides(ring), np.full(_RING, hazard.floor, np.int32))
                    within = np.hypot(corners["x0"][:, None] - x, corners["y0"][:, None] - y) < size
                    kin = (hazards["floor"] == hazard.floor) & (hazards["bit"] == hazard.bit)
                    rings.append(corners[~(within & kin).any(axis=1)])
        return with_waypoints(graph, on_the_floor(self._level, joined(Waypoint, *rings)))

    def first_keys(self, shut: Flags) -> list[FieldKey]:
        places, outlook = (*range(self.exits), *self.errands), Outlook(shut.tobytes(), 0)
        return [FieldKey(outlook, girth, place) for girth in range(len(self.widths)) for place in places]

    def first_routes(self, shut: Flags) -> Routes:
        """For the station as it starts."""
        graph, keys = self.graph(), self.first_keys(shut)
        table = np.full((1, len(self.widths), self.destinations), NO_ROUTE, np.int32)
        for slot, key in enumerate(keys, start=1):
            table[0, key.girth, key.destination] = slot
        fields = self.solve(graph, NO_DANGERS, keys, 1)
        return Routes(graph, NO_DANGERS, table, Slots([_nowhere(), *fields]))

    def step_free(self, routes: Routes, walls: Walls) -> Callable[[int, Doubles], Flags]:
        """Tells from which spots on a floor a wheelchair needs no carrying to get out, with all ways open."""
        if self.wheeled is None or not self._level.flights:
            return lambda _floor, spots: np.ones(len(spots), bool)
        keys = [
            FieldKey(Outlook(bytes(self.ways), 0), self.wheeled, way_out) for way_out in range(self.exits)
        ]
        opened = routes._replace(slots=Slots(self.solve(routes.graph, NO_DANGERS, keys, 0)))
        return lambda floor, spots: is_step_free(ranks_at(opened, walls, range(self.exits), floor, spots))

    def solve(
        self,
        graph: Graph,
        dangers: Dangers,
        keys: Sequence[FieldKey],
        serial: int,
        solved: Mapping[FieldKey, Field] | None = None,
    ) -> list[Field]:
        """They are numbered from `serial` on. Those `solved` among the same walls save most of the work."""
        if not keys:
            return []
        hidden = {key._replace(outlook=_ANY_OUTLOOK): field.hidden for key, field in (solved or {}).items()}
        fields = [self._blank(graph, key, number) for number, key in enumerate(keys, serial)]
        for key, field in zip(keys, fields, strict=True):
            field.hidden[:] = hidden.get(key._replace(outlook=_ANY_OUTLOOK), False)
        solve(graph, dangers, fields)
        return fields

    def _blank(self, graph: Graph, key: FieldKey, serial: int) -> Field:
        size, width = len(graph.waypoints) if key.outlook.hazards else graph.fixed, self.widths[key.girth]
        if key.goal:
            outline, floor = self._reachable(self._spot(*key.goal), width), key.goal[2]
        else:
            outline, floor = self._outline(key.girth, key.destination), self._areas[key.destination].floor
        rules = Rules(
            *_NO_ADDRESSES,
            waypoints=size,
            edges=len(outline),
            ways=self.ways,
            serial=serial,
            width=width,
            wheeled=key.girth == self.wheeled,
            hazards=key.outlook.hazards,
            on_an_errand=self.exits <= key.destination < self.first_far_end,
            to_a_zone=self.exits <= key.destination < self.first_platform_end,
            floor=floor,
            in_by=ANY_SILL if key.goal else key.destination if key.destination < self.exits else NOWHERE,
            goes_outside=bool(key.goal) or key.destination >= self.first_far_end,
        )
        shut = np.frombuffer(key.outlook.shut, np.uint8).copy()
        cost, link = np.full(size, np.inf), np.full(size, NO_WAY, np.int32)
        return Field(cost, link, outline, shut, rules, np.zeros(graph.fixed, bool))

    def _outline(self, girth: int, destination: int) -> Doubles:
        if (girth, destination) not in self._outlines:
            self._outlines[girth, destination] = self._reachable(self._areas[destination], self.widths[girth])
        return self._outlines[girth, destination]

    def _spot(self, x: float, y: float, floor: int) -> Area:
        """Not what the disc covers beyond a thin wall."""
        point = shapely.Point(x, y)
        parts = shapely.get_parts(
            point.buffer(_POST, quad_segs=2).intersection(self._level.decks[floor].walkable)
        )
        return Area(
            name="", label="", floor=floor, area=shapely.MultiPolygon([min(parts, key=point.distance)])
        )

    def _reachable(self, place: Area, width: float) -> Doubles:
        """The edges of the part of a place that the centre of a body can reach."""
        surroundings = shapely.box(*place.area.buffer(2 * width).bounds)
        room = (
            self._level.decks[place.floor]
            .walkable.intersection(surroundings)
            .buffer((GAP_TOLERANCE - width) / 2)
        )
        parts = [part for part in shapely.get_parts(place.area.intersection(room)) if part.area > 1e-6]
        rings = ring_edges(shapely.MultiPolygon(parts).simplify(_SMOOTHING)) if parts else []
        return np.ascontiguousarray(np.vstack([np.empty((0, 4)), *rings]))


def _waiting_strip(platform: PlatformEdge) -> Area:
    strip = platform.strip(0, platform.length, SAFETY_LINE, SAFETY_LINE + 0.5)
    return area_of(platform, platform.floor, shapely.union_all([strip, *platform.ends]))


def _nowhere() -> Field:
    rules = Rules(*_NO_ADDRESSES, 0, 0, 0, 0, 0.0, False, 0, False, False, 0, NOWHERE, False)
    return Field(
        np.zeros(0), np.zeros(0, np.int32), np.zeros((0, 4)), np.zeros(0, np.uint8), rules, np.zeros(0, bool)
    )
