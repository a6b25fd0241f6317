"""Components of the working station: entrances, gatelines, lifts, platforms and barriers."""

import math
from dataclasses import dataclass, field

from game.engine.registry import STATE, component
from game.level.model import Area, EntranceArea, GatelineEdge, LiftArea, PlatformEdge, Point


@dataclass(frozen=True)
class Surge:
    """People who come on top of an entrance's own demand."""

    rate: float  # people/s
    until: float  # s
    eagerness: float | None = None  # None for the entrance's own


@component(STATE, shown=True)
@dataclass
class Entrance:
    index: int  # among the entrances
    exit: int  # index into Level.exits
    place: EntranceArea
    exit_only: bool = False
    meter: float | None = None  # people/min let in
    batch: int = 1  # people let in together
    saved: float = 0.0  # people, towards the next batch
    allowance: int = 0  # who may pass now
    attended: bool = True  # false while its control lapses for want of staff
    surges: list[Surge] = field(default_factory=list)
    drawn: int = 0  # people, by chance
    come: int = 0  # those, and the rest of the last one's party
    eagerness: list[tuple[int, float]] = field(
        default_factory=list
    )  # of those to appear, from each serial on
    appeared: int = 0  # in its street, or in the entrance itself
    listed_come: int = 0  # of those who have come, and have appeared, the scenario's listed trips
    listed_appeared: int = 0
    entered: int = 0
    diverted: int = 0  # who have left its queue another way, less those who came round to it
    walking: int = 0  # up its street, with nothing to hold them up yet
    gave_up: int = 0
    longest_queue: int = 0
    waited: float = 0.0  # person-seconds outside

    @property
    def queue(self) -> int:
        return self.come - self.entered - self.diverted - self.walking


@component(STATE, shown=True)
@dataclass
class Gateline:
    index: int
    place: GatelineEdge
    mode: str = "normal"  # a mode of the `gates` command
    attended: bool = True  # false while holding lapses for want of staff
    mode_before_alarm: str | None = None  # while an alarm has it open

    @property
    def worked_mode(self) -> str:
        """How the gates really work: a hold lapses with nobody there."""
        return "normal" if self.mode == "hold" and not self.attended else self.mode


@component(STATE, shown=True)
@dataclass
class Lift:
    index: int
    place: LiftArea
    landings: range  # among the landings of all lifts
    at: int  # the landing where it stands, or the one it has left
    running: bool = True
    stopped_by_alarm: bool = False
    phase: str = "idle"  # or "loading", "moving"
    bound_for: int = 0  # a landing
    since: float = 0.0  # s at which the phase began
    carried: int = 0
    heading: int = 0  # 1 while it takes people up, -1 down, 0 if it is free
    loaded_at: dict[tuple[int, int], float] = field(
        default_factory=dict
    )  # (landing, heading): s of last load


@dataclass
class Train:
    """One that stands at a platform."""

    arrived_at: float  # s
    departs_at: float  # s, unless it is kept by people at its doors
    room: int  # places free once all who alight are off
    takes_people: bool = False
    moved_here: bool = False  # from another platform
    last_boarded_at: float = -math.inf
    dwell: float | None = None  # s, where its timetable gives it one of its own


@component(STATE, shown=True)
@dataclass
class Platform:
    index: int
    place: PlatformEdge
    due_at: float  # s: the next train, delays included; infinite if there is none
    number: int = 0  # of that train in the timetable
    train: Train | None = None
    stopping: bool = True  # false while trains run through
    missed: int = 0  # trains cancelled since the last; the next brings their passengers
    extra: list[int] = field(default_factory=list)  # trains to come outside the timetable, by who alights
    kept_until: float | None = None  # s before which a train that has been moved here does not leave
    left_at: float = -math.inf  # s: the last departure
    passed_at: float = -math.inf  # s: the last train to run through
    serials: int = 0  # passengers brought so far, but for the listed ones
    listed: int = 0  # passengers of the scenario's trips who have been brought, or carried past
    on_track: dict[int, float] = field(default_factory=dict)  # id: when they fell
    halted: bool = False  # trains are held for them
    trains: int = 0
    cancelled: int = 0
    ran_through: int = 0
    boarded: int = 0
    alighted: int = 0
    left_behind: int = 0  # summed over trains
    missed_it: int = 0  # who were still on their way when a train left that had been moved here
    carried_on: int = 0  # who could not get off, or whose train ran through

    @property
    def kept_for(self) -> float:
        """Seconds beyond its dwell that the train is to stand here."""
        if self.train is None:
            return 0.0
        return self.train.departs_at - self.train.arrived_at - (self.train.dwell or self.place.dwell)


@component(STATE, shown=True)
@dataclass
class Barrier:
    """A slot for a temporary barrier. Slots are added as they are needed."""

    index: int
    line: tuple[Point, Point] | None = None  # None while it is down
    place: Area | None = None
    towards: Point | None = None  # unit vector: the way that people may pass it, if any
    meter: float | None = None  # people/min let by that way, for a filter; it lets all by the other way
    batch: int = 1
    saved: float = 0.0
    allowance: int = 0
    attended: bool = True  # false while a filter lets all by for want of staff

    @property
    def bars_routes(self) -> bool:
        return self.meter is None
