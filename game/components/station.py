"""Components of ordinary entities (doors, exits, counters, fires) and of the station as a whole."""

import math
from array import array
from dataclasses import dataclass, field
from typing import NamedTuple

from game.components.people import NOWHERE, Flags, Floats, Ints, Memory
from game.engine.jit import inline
from game.engine.registry import SCRATCH, STATE, STATIC, component
from game.engine.spatial.geometry import Doubles
from game.engine.spatial.outlines import Outlines
from game.level.model import CounterLine, DetectorSpot, DoorArea, ExitArea, Flight, Spot


@component(STATE, shown=True)
@dataclass
class Door:
    index: int
    place: DoorArea
    open: bool
    obstructed: bool = False  # told to shut, but somebody is still in the doorway
    next_permit_at: float = 0.0  # s; doors with a max_flow only


@component(STATE, shown=True)
@dataclass
class Exit:
    index: int
    place: ExitArea
    open: bool = True
    count: int = 0  # people who left by it
    blocked: bool = False  # by an incident, so that the control room cannot open it


@component(STATE)
@dataclass
class Counter:
    index: int
    place: CounterLine
    lines: range  # in Shapes.counters: on its floor, and on the decks of flights that it crosses
    times: "array[float]" = field(default_factory=lambda: array("d"))  # s


@component(STATE, shown=True)
@dataclass
class Fire:
    x: float
    y: float
    floor: int
    started_at: float  # s
    growth: float  # kW/s²
    peak: float  # kW
    incident: int  # its bit in Memory.hazards, shared with the fires that it lights
    power: float = 0.0  # kW
    radius: float = 0.0  # m, of the flames
    breath: float = 1.0  # share of the oxygen it needs that it has
    vigour: float = 1.0  # share of its power that it gives; follows `breath`
    patch: int = NOWHERE  # of fuel, if it is one that caught from another


@component(STATE, shown=True)
@dataclass
class Escalator:
    index: int  # among the escalators
    place: Flight
    running: int = 1  # 1 as drawn, -1 reversed, 0 stopped
    last_ran: int = 1


@component(STATE, shown=True)
@dataclass
class Detector:
    index: int
    place: DetectorSpot
    tripped: bool = False
    falsely: bool = False  # it tripped with no smoke, and nobody has been to look


@component(STATE, shown=True)
@dataclass
class Broadcast:
    """An alarm or an announcement. It repeats until it is silenced, or replaced in its zone."""

    message: str  # "alarm", or an Instruction in lower case
    zone: int | None
    exit: int | None = None
    languages: int = 0  # bits: one for each cluster's own languages, then English
    explained: bool = False  # it says what is wrong, and where
    place: tuple[float, float, int, float] | None = None  # to keep away from: x, y, floor and radius


@component(STATE, shown=True)
@dataclass
class Steward:
    """A member of staff's orders. The person is a row of the crowd."""

    index: int
    place: Spot
    person: int  # id
    task: str = "post"  # a task of the `staff` command, or "post" before any
    goal: tuple[float, float, int] | None = None  # x, y, floor
    exit: int | None = None  # that they direct people to
    reach: float = 0.0  # m from the goal at which they stop
    walking: bool = False  # follows the route to the goal, or keeps to it
    ordered_at: float = 0.0  # s
    alerted: bool = False  # knows that people should leave
    overwhelmed: bool = False  # by the press of the crowd, so that they can do nothing
    pressed_at: float = 0.0  # s: the last time that it was too much
    stood_since: float = 0.0  # s
    arrived_at: float | None = 0.0  # s; None while on the way
    whereabouts: tuple[float, float, int] | None = None  # None once they are out, down or leaving


@component(STATE, changing=("changes",))
class Ways(NamedTuple):
    """All that opens and shuts, as Numbering lists it.

    One is shut if it started so and has changed an even number of times, or the reverse.
    """

    shut_at_start: Flags
    changes: Ints

    def shut_now(self) -> Flags:
        shut: Flags = self.shut_at_start ^ (self.changes & 1).astype(bool)
        return shut

    def set(self, way: int, shut: bool) -> None:
        self.changes[way] += is_shut(self, way) != shut


@inline
def is_shut(ways: Ways, way: int) -> bool:
    return bool(ways.shut_at_start[way] != bool(ways.changes[way] & 1))


@inline
def believes_shut(ways: Ways, memory: Memory, i: int, way: int) -> bool:
    return bool(ways.shut_at_start[way] != bool(memory.news[i, way] & 1))


@component(STATIC)
class Parties(NamedTuple):
    """The groups who travel together."""

    first: Ints  # group g has the members first[g] to first[g + 1]
    members: Ints  # ids; the first who is able leads


@dataclass(frozen=True)
class Casualty:
    """The worst that has befallen a person, and when and where it came to that."""

    id: int
    severity: str  # "injured", "collapsed" or "dead"
    cause: str  # what took most of their health: a Cause in lower case
    time_s: float
    x: float
    y: float
    floor: str
    place: str | None  # the zone, or else an exit or a door close by


@dataclass(frozen=True)
class Happening:
    """Something the station or its staff did of their own accord."""

    time_s: float
    what: str  # one of the words in happened.py
    name: str  # of the place or the member of staff


@component(STATE, shown=True)
@dataclass
class Clock:
    tick_length: float  # s
    tick: int = 0

    @property
    def time(self) -> float:
        # To nine places, which takes round() ten times as long.
        return round(self.tick * self.tick_length * 1e9) / 1e9


@component(STATE, shown=True)
@dataclass
class Alert:
    """What the station is telling its people. Times are seconds, None for not yet."""

    drill: bool = False
    may_reopen: bool = False  # in an exercise, so that staff stay in an empty station unless it burns
    alarm_at: float | None = None  # since when an alarm has been sounding
    decided_before: int = 0  # people who had chosen to leave by then
    announcement_at: float | None = None  # the latest
    evacuating_since: float | None = None  # while the whole station is being told to leave
    has_sounded: bool = False  # any alarm or announcement, ever
    interlocked: bool = False  # an alarm has opened the gates and stopped the lifts
    incidents: int = 0  # fires started
    first_cue_at: float | None = None  # the first fire, alarm, announcement or drill start


@component(STATE, shown=True)
@dataclass
class Tally:
    """What must outlive the rows of those who left."""

    total: int
    out: int = 0
    injured_out: int = 0
    falls: int = 0
    helped: int = 0
    last_out_at: float | None = None  # s
    decisions: int = 0  # to leave
    decision_time_sum: float = 0.0  # s
    casualties: dict[int, Casualty] = field(default_factory=dict)  # by id
    log: list[Happening] = field(default_factory=list)


@component(STATIC)
class Shapes(NamedTuple):
    """The level's places as kernels take them."""

    exits: Outlines
    solids: Outlines
    counters: Outlines
    zones: Outlines
    ways: Outlines  # all but the exits
    flights: Outlines  # each three times, once on each of its decks
    streets: Outlines  # of each floor that has any
    far_ends: Outlines  # by doorway


@component(SCRATCH)
class Turns(NamedTuple):
    """The rows of the people whose turn it is this tick; staggering keeps frames even."""

    thinking: Ints
    looking: Ints
    # Of the whole crowd, which bound how far anyone must look for others.
    largest_radius: float  # m
    top_speed: float  # m/s


@component(STATE)
class Congestion(NamedTuple):
    radii: Doubles  # [exit]: m


@component(STATE, hashed=False)
class Crowding(NamedTuple):
    density: Floats  # [cell of Walls.grid]: people/m², as of the last whole second


@component(STATE)
class Fuel(NamedTuple):
    heated: Doubles  # [patch]: s for which it has been hot enough to catch
    alight: Flags  # [patch]
    caught: Flags  # [index into Level.fuel]: any part of it, ever


@component(STATE)
@dataclass
class Standstill:
    since: float = 0.0  # s
    stuck: bool = False  # nobody inside is getting out
    harmed_at: float = -math.inf  # s: the last time that anyone fell or lost health
    harm: tuple[int, float] = (0, 0.0)  # falls, and health lost by those inside
    shortest: float = math.inf  # m: the least that the routes of all have added up to
    situation: tuple[object, ...] = ()


@component(STATE)
@dataclass
class Reported:
    """What the control room has been told already."""

    told_at: dict[tuple[str, str], float] = field(default_factory=dict)  # s, by what and place
    fires: set[tuple[int, float]] = field(default_factory=set)  # their incidents and starts
    happenings: int = 0  # of Tally.log, that have been read
