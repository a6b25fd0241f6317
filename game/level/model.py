"""A level as plain, frozen data. Lengths are metres; the origin is top left and y runs down."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import pairwise
from pathlib import Path
from typing import Any, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike
from shapely import LineString, MultiPolygon, Polygon, get_parts, union_all
from shapely.geometry.base import BaseGeometry

from game.level.artwork import Artwork
from game.level.curves import Curve, Doubles, curve_through

Point = tuple[float, float]

CEILING = 4.0  # m, where the map gives none
_STUB = 1.5  # m: more than a tick's run, and than walls are felt from
RAIL = 0.02  # m
_SMOOTH = 0.02  # m by which a line beside a curve may stray
_STEEPEST_WHEELED = 1 / 8  # the 2010 ADA Standards, table 405.2, allow no steeper ramp anywhere
# Marks a field that a release lacked. While it has its default, stored studies keep their fingerprints.
ADDED = {"added": True}
GATE_DEPTH, CABINET = 1.4, 0.25  # m: the length of a gate, and the width of the cabinet between two


@dataclass(frozen=True, kw_only=True)
class Place:
    """Something the map names.

    No two places of one class share a name, nor do an exit and a door, which commands open and close.
    Other classes may. Compare names by `game.support.text.name_key`: case and outer spaces do not matter.
    """

    name: str
    label: str  # how a message points at it: 'exit "North" (object 12, at x 3.0, y 4.5 m)'
    floor: int  # index into Level.floors


Record = TypeVar("Record", bound=Place)


@dataclass(frozen=True, kw_only=True)
class Area(Place):
    area: MultiPolygon  # the walkable part only; never empty


@dataclass(frozen=True, kw_only=True)
class ExitArea(Area):
    main: bool = False


@dataclass(frozen=True, kw_only=True)
class EntranceArea(ExitArea):
    """An exit that people also come in by."""

    main: bool = True
    demand: tuple[float, ...] = ()  # people/min, at every `period` from the start, then round again
    period: float = 900.0  # s
    through: float = 0.0  # share who are bound for another exit and not for a train
    share: float = 1.0  # weight with which arriving passengers leave by it
    eagerness: float | None = None  # of those who come; None for the model's


@dataclass(frozen=True, kw_only=True)
class ZoneArea(Area):
    visitors: float = 0.0  # share of passengers who stop here
    stay: float = 60.0  # s, on average
    serves: str = "departing"  # or "arriving", or "all"
    purpose: str | None = None  # of the zones that share one, a passenger visits one at most
    board: bool = False  # passengers wait here until their platform is called

    @property
    def is_a_stop(self) -> bool:
        return self.board or self.visitors > 0


@dataclass(frozen=True, kw_only=True)
class StreetArea(ZoneArea):
    """Ground outside the station. It can be named wherever a zone can."""

    entrance: int | None = None  # index into Level.exits, of one that it leads to but does not touch


@dataclass(frozen=True, kw_only=True)
class Doorway(Area):
    """Where an exit meets a street. `area` is its sill: a strip of the street that can be barred."""

    exit: int  # index into Level.exits
    lines: tuple[tuple[Point, Point], ...]  # the street is on the side (-dy, dx) points to
    far_end: MultiPolygon  # where people come into view, and go out of it


@dataclass(frozen=True, kw_only=True)
class DoorArea(Area):
    open: bool = True
    max_flow: float | None = None  # people/s


@dataclass(frozen=True, kw_only=True)
class CrowdArea(Area):
    count: int  # a density is already multiplied out
    speed: float | None = None  # m/s
    radius: float | None = None  # m
    delay: float | None = None  # s
    exit: int | None = None  # index into Level.exits
    entrance: int | None = None  # the exit they came in by
    group: str | None = None  # all in crowds with this name are one party
    travels: bool = True  # on an ordinary day they are bound for trains, if there are any
    arriving: bool = False  # or else for the street
    eagerness: float | None = None  # None for the model's


@dataclass(frozen=True, kw_only=True)
class CounterLine(Place):
    start: Point
    end: Point


@dataclass(frozen=True, kw_only=True)
class Spot(Place):
    x: float  # on the walkable floor, even if drawn on the wall beside it
    y: float


@dataclass(frozen=True, kw_only=True)
class SignSpot(Spot):
    exit: int | None = None  # None for the nearest
    lit: bool = True


@dataclass(frozen=True, kw_only=True)
class DetectorSpot(Spot):
    zone: int | None = None  # where it sounds the alarm; None for everywhere


@dataclass(frozen=True, kw_only=True)
class FuelArea(Place):
    area: MultiPolygon  # as drawn: a kiosk that burns is also a wall
    power: float = 500.0  # kW/m² when fully alight


@dataclass(frozen=True, kw_only=True)
class StairLanding:
    """The level ground between two flights of one stairway."""

    area: Polygon  # between the rails
    footprint: Polygon  # rails included
    deck: int = 0  # index into Level.decks
    hidden_on: tuple[int, ...] = ()  # as for a Flight


@dataclass(frozen=True, kw_only=True)
class Flight(Place):
    """A straight run of stairs, an escalator or a ramp, from `start` (end 0) to `end` (end 1).

    `floor` and `to` are the floors that its whole Stairway joins, and may be the same.
    """

    to: int
    start: Point
    end: Point
    width: float  # m, rails included
    rises: bool
    speed: float | None = None  # m/s along the slope; None for stairs
    deck: int = 0  # index into Level.decks
    gradient: float | None = field(default=None, metadata=ADDED)  # of a ramp: m up or down in a metre
    # At each end, the landing that it meets; None where it meets a floor.
    landings: tuple[StairLanding | None, StairLanding | None] = field(default=(None, None), metadata=ADDED)
    climbed: tuple[float, float] = field(default=(0.0, 1.0), metadata=ADDED)  # share of the height, by end
    # The floors that it neither shows on nor blocks, because a nearer part of its stairway is in that place.
    hidden_on: tuple[int, ...] = field(default=(), metadata=ADDED)

    @property
    def kind(self) -> str:
        """Its class in the map."""
        return "escalator" if self.speed is not None else "stairs" if self.gradient is None else "ramp"

    @property
    def is_step_free(self) -> bool:
        """Whether someone in a wheelchair can use it without help."""
        return self.gradient is not None and round(self.gradient, 4) <= _STEEPEST_WHEELED

    @property
    def length(self) -> float:
        return math.dist(self.start, self.end)

    @property
    def way(self) -> Point:
        return (self.end[0] - self.start[0]) / self.length, (self.end[1] - self.start[1]) / self.length

    @property
    def halfway(self) -> float:
        """The metres along it from which `to` is the nearer floor. That may be beyond either end."""
        return self.length * (0.5 - self.climbed[0]) / (self.climbed[1] - self.climbed[0])

    @property
    def stub(self) -> float:
        """How much of each end, in metres, is part of the floor as well as of the deck."""
        # Two stubs that met on one floor would be a level way through it.
        return min(_STUB, self.length * 0.45 if self.deck_at(0) == self.deck_at(1) else self.length * 2 / 3)

    @property
    def footprint(self) -> Polygon:
        return self.treads(0, self.length, rail=0)

    def floor_at(self, end: int) -> int:
        return self.to if end else self.floor

    def deck_at(self, end: int) -> int:
        """What people step onto at that end: a floor, or the deck of a landing."""
        return landing.deck if (landing := self.landings[end]) else self.floor_at(end)

    def shows_on(self, floor: int) -> bool:
        return floor in (self.floor, self.to) and floor not in self.hidden_on

    def before(self, end: int, metres: float) -> Point:
        """The point on its axis that far outside an end."""
        (x, y), step = (self.end, metres) if end else (self.start, -metres)
        return x + step * self.way[0], y + step * self.way[1]

    def treads(self, first: float, last: float, rail: float = RAIL) -> Polygon:
        """What lies between the rails, between two distances from the start."""
        (x, y), (way_x, way_y), half = self.start, self.way, self.width / 2 - rail
        corners = (first, -half), (last, -half), (last, half), (first, half)
        return Polygon([(x + a * way_x - b * way_y, y + a * way_y + b * way_x) for a, b in corners])

    def at_end(self, end: int, first: float, last: float) -> Polygon:
        """The same, between two distances inwards from an end."""
        return self.treads(self.length - last, self.length - first) if end else self.treads(first, last)


@dataclass(frozen=True, kw_only=True)
class Stairway(Place):
    """Stairs, an escalator or a ramp as the map draws it: one flight, or several with landings between."""

    flights: tuple[Flight, ...]
    first: int  # index into Level.flights; the others follow it

    @property
    def footprint(self) -> BaseGeometry:
        landings = [flight.landings[1].footprint for flight in self.flights if flight.landings[1]]
        return union_all([*(flight.footprint for flight in self.flights), *landings])

    def flight_at(self, end: int) -> Flight:
        """The one that meets the floor at that end."""
        return self.flights[-1 if end else 0]

    def landings_on(self, floor: int) -> list[StairLanding]:
        """Those that show on a floor."""
        joins_it = floor in (self.floor, self.flights[0].to)
        landings = (flight.landings[1] for flight in self.flights if joins_it)
        return [landing for landing in landings if landing and floor not in landing.hidden_on]


@dataclass(frozen=True, kw_only=True)
class Edge(Place):
    """A line with an inner side. Distances along it and inwards follow its bends, if it has any."""

    start: Point
    end: Point
    normal: Point  # unit vector to the inner side of the straight line between the ends
    bends: tuple[Point, ...] = field(default=(), metadata=ADDED)  # its corners between the ends

    @property
    def curve(self) -> Curve | None:
        return curve_through((self.start, *self.bends, self.end), self.hand) if self.bends else None

    @property
    def length(self) -> float:
        return curve.length if (curve := self.curve) else math.dist(self.start, self.end)

    @property
    def way(self) -> Point:
        """From the start straight to the end."""
        apart = math.dist(self.start, self.end)
        return (self.end[0] - self.start[0]) / apart, (self.end[1] - self.start[1]) / apart

    @property
    def hand(self) -> int:
        """1 if the inner side is on the right of someone who goes from its start to its end, and else -1."""
        return 1 if self.way[0] * self.normal[1] - self.way[1] * self.normal[0] > 0 else -1

    def locate(self, points: ArrayLike) -> Doubles:
        """Rows of x and y become rows of along and inwards."""
        if curve := self.curve:
            return curve.locate(points)
        return np.asarray((np.reshape(points, (-1, 2)) - self.start) @ np.array([self.way, self.normal]).T)

    def parallel(self, first: float, last: float, inwards: float) -> list[Point]:
        """The corners of a line that keeps one distance from it."""
        if not (curve := self.curve):
            return [self.at(first, inwards), self.at(last, inwards)]
        between = curve.alongs[(curve.alongs > min(first, last)) & (curve.alongs < max(first, last))]
        alongs = np.array([first, *(between if first < last else between[::-1]), last])
        line = LineString(curve.place(np.column_stack([alongs, np.full(len(alongs), inwards)])))
        return [(x, y) for x, y in line.simplify(_SMOOTH).coords]

    def at(self, along: float, inwards: float) -> Point:
        if curve := self.curve:
            x, y = curve.place((along, inwards))[0].tolist()
            return x, y
        (x, y), (way_x, way_y), (in_x, in_y) = self.start, self.way, self.normal
        return x + along * way_x + inwards * in_x, y + along * way_y + inwards * in_y

    def strip(self, first: float, last: float, near: float, far: float) -> Polygon:
        """Between two distances along the line and two distances inwards."""
        strip = Polygon([*self.parallel(first, last, near), *self.parallel(last, first, far)])
        if not self.bends or strip.is_valid:
            return strip
        # Deep inside a tight bend the far side folds over itself.
        return Polygon(max(get_parts(strip.buffer(0)), key=lambda part: part.area))


@dataclass(frozen=True)
class Lane:
    along: float  # m from the gateline's start to its middle
    width: float  # m
    way: int  # 1 inwards, -1 outwards, 0 either


@dataclass(frozen=True, kw_only=True)
class GatelineEdge(Edge):
    """The inner side is the paid one."""

    lanes: tuple[Lane, ...]
    cabinets: MultiPolygon  # and the fence beside them
    direction: str = "both"  # or "in", or "out"
    service: float = 2.4  # s a passenger: 25 a minute, the usual planning figure for a ticket gate
    opens_on_alarm: bool = True

    @property
    def passages(self) -> Polygon:
        """The lanes and the cabinets between them."""
        first, last = self.lanes[0], self.lanes[-1]
        reach = first.along - first.width / 2 - CABINET / 2, last.along + last.width / 2 + CABINET / 2
        return self.strip(*reach, -GATE_DEPTH / 2, GATE_DEPTH / 2)


@dataclass(frozen=True, kw_only=True)
class PlatformEdge(Edge):
    """The inner side is the platform, and trains stand on the other."""

    door_places: tuple[float, ...]  # m along
    ends: tuple[MultiPolygon, MultiPolygon]  # where routes along it lead
    timetable: tuple[float, ...] = ()  # s at which trains arrive
    every: float | None = None  # s after which the timetable repeats
    dwell: float = 30.0  # s
    door_flow: float = 1.0  # people/s; assumed
    capacity: int = 800
    alighting: int = 0  # from each train
    staying: int = 0  # who ride on
    interchange: float = 0.0  # share of those alighting who go to another platform
    share: float = 1.0  # weight with which passengers are bound for it
    called: float = 0.0  # s before departure at which it is shown on the boards; 0 for always
    depth: float = 3.0  # m from the edge within which people wait
    screened: bool = False  # nobody can fall off it
    vehicle: str = "train"  # or "aircraft"

    def arrival(self, number: int) -> float:
        """When the train of this number, from 0, is due. Infinite if there is none."""
        if not self.timetable or (self.every is None and number >= len(self.timetable)):
            return math.inf
        rounds, place = divmod(number, len(self.timetable))
        return self.timetable[place] + rounds * (self.every or 0.0)


@dataclass(frozen=True)
class Landing:
    floor: int
    outside: Point  # a step beyond the door


@dataclass(frozen=True, kw_only=True)
class LiftArea(Area):
    """`area` is the car, at the same place on every floor."""

    landings: tuple[Landing, ...]  # lowest first
    capacity: int  # people on foot
    speed: float = 1.0  # m/s
    evacuation: bool = False  # runs on in an alarm


@dataclass(frozen=True, kw_only=True)
class Floor:
    name: str
    elevation: float
    walkable: MultiPolygon  # walls taken out, doors not; its edge is the wall people meet
    walls: MultiPolygon  # what the map draws as `wall`
    flight_area: MultiPolygon = field(default_factory=MultiPolygon)  # of the flights that end here
    street: MultiPolygon = field(default_factory=MultiPolygon)  # the part of `walkable` that is outside
    ceiling: float = CEILING  # m
    artwork: tuple[Artwork, ...] = ()  # visible decoration, bottom first


@dataclass(frozen=True, kw_only=True)
class Level:
    path: Path
    bounds: tuple[float, float, float, float]  # left, top, right, bottom; holds all that is walkable
    floors: tuple[Floor, ...]  # lowest first
    exits: tuple[ExitArea, ...]  # entrances too
    doors: tuple[DoorArea, ...] = ()
    crowds: tuple[CrowdArea, ...] = ()
    counters: tuple[CounterLine, ...] = ()
    zones: tuple[ZoneArea, ...] = ()
    staff: tuple[Spot, ...] = ()
    signs: tuple[SignSpot, ...] = ()
    detectors: tuple[DetectorSpot, ...] = ()
    fuel: tuple[FuelArea, ...] = ()
    flights: tuple[Flight, ...] = ()
    flight_decks: tuple[Floor, ...] = ()
    gatelines: tuple[GatelineEdge, ...] = ()
    platforms: tuple[PlatformEdge, ...] = ()
    lifts: tuple[LiftArea, ...] = ()
    doorways: tuple[Doorway, ...] = ()
    # The places of each class that has no field above, by its `listed_in`. Systems read them with `of`.
    other_places: Mapping[str, tuple[Place, ...]] = field(default_factory=dict, hash=False)
    description: str = ""
    population: tuple[tuple[str, float], ...] = ()  # parameters that say who uses it
    notes: tuple[str, ...] = ()  # worth telling the author, but no error: hidden layers, missing pictures

    def of(self, record: type[Record]) -> list[Record]:
        """Those of `other_places` that have this record."""
        return [place for places in self.other_places.values() for place in places if type(place) is record]

    def listed(self, name: str) -> tuple[Any, ...]:
        """Any of its lists by name, as "floors", "doors" or "cameras"."""
        return getattr(self, name, None) or self.other_places.get(name, ())

    def with_list(self, name: str, places: tuple[Place, ...]) -> Self:
        if name in self.other_places:
            return replace(self, other_places={**self.other_places, name: places})
        changes: dict[str, Any] = {name: places}
        return replace(self, **changes)

    @property
    def decks(self) -> tuple[Floor, ...]:
        """The planes that people walk on: the floors, then those that hold flights, then landings."""
        return self.floors + self.flight_decks

    @property
    def stairways(self) -> tuple[Stairway, ...]:
        firsts = [index for index, flight in enumerate(self.flights) if not flight.landings[0]]
        groups = [(first, self.flights[first:stop]) for first, stop in pairwise([*firsts, len(self.flights)])]
        return tuple(
            Stairway(name=own[0].name, label=own[0].label, floor=own[0].floor, flights=own, first=first)
            for first, own in groups
        )

    def stairway_of(self, flight: int) -> Stairway:
        return next(stairway for stairway in reversed(self.stairways) if stairway.first <= flight)

    @property
    def level_decks(self) -> list[int]:
        """The floors, and the decks of landings."""
        sloping = {flight.deck for flight in self.flights}
        return [deck for deck in range(len(self.decks)) if deck not in sloping]

    @property
    def escalators(self) -> tuple[Flight, ...]:
        return tuple(flight for flight in self.flights if flight.speed is not None)

    @property
    def entrances(self) -> tuple[EntranceArea, ...]:
        return tuple(way_out for way_out in self.exits if isinstance(way_out, EntranceArea))

    @property
    def has_service(self) -> bool:
        """Whether people come and go on an ordinary day."""
        return bool(self.entrances or self.platforms)
