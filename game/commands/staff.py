"""Commands to members of staff."""

from functools import partial
from typing import ClassVar, Literal

import shapely

from game.commands import dispatch
from game.commands.checks import EXIT, FLOOR, PLACE, check_goes_with, check_on_floor, floor_index
from game.commands.words import point_in_words, staff_in_words
from game.components.command import SUPERVISORS, Asked, Command, Effect, TargetKind
from game.components.records import Journal
from game.components.station import Steward
from game.engine.world import each, single
from game.level.geometry import nearest_on_floor
from game.level.model import Flight, Level, Spot, Stairway, ZoneArea
from game.support.errors import InputError
from game.support.text import name_key
from game.systems.station.inspections import give_a_report
from game.systems.station.staff import give_order

Task = Literal["calm", "rouse", "direct", "cordon", "help", "extinguish", "check", "leave"]

_TASKS: dict[Task, str] = {
    "calm": "calm people",
    "rouse": "rouse people",
    "direct": "direct people",
    "cordon": "hold a cordon",
    "help": "help those who are down",
    "extinguish": "put out the fire",
    "check": "check",
    "leave": "leave the station",
}
_CHOICES = {
    "calm": ("Calm people", "Calms the nearest 30, within 10 m"),
    "rouse": ("Tell people to leave", "The nearest 30, within 10 m, are urged to go"),
    "direct": ("Direct people to an exit", "Choose where to stand, then the exit"),
    "cordon": ("Hold a cordon", "Bars 4 m of the way. The terrified break through."),
    "help": ("Help the fallen", "Lifts those within 7 m, and gives first aid"),
    "extinguish": ("Put out a fire", "Only while it is still small"),
    "leave": ("Leave the station", "They take no more orders"),
    "check": ("Check a place", "A bag, a detector, or the cause of a scare. They tell you what they find."),
}
STAFF = TargetKind("member of staff", ("staff",))
_SENT_TO = TargetKind("zone, door, exit, detector or flight", (*PLACE.lists, "detectors", "flights"))
_BEFORE_A_FLIGHT, _AT_A_MOUTH = 0.5, 1.0  # m
_BESIDE_A_WAY = 4.0  # m short of a door or an exit at which staff stop, so as not to stand in it; assumed


class SendStaff(Command):
    """Where to is `target`, or `x` and `y`; with neither they stay where they are."""

    do: Literal["staff"] = "staff"
    who: str
    task: Task
    target: str | None = None
    x: float | None = None
    y: float | None = None
    floor: str | None = None
    exit: str | None = None  # that "direct" sends people to

    title = "Send staff"
    asks: ClassVar = {
        "task": Asked("Task", choices=_CHOICES),
        "target": Asked("At a named place"),
        "x": Asked("Or at a spot"),
        "exit": Asked("To the exit", only_with=("task", "direct"), needed=True),
    }
    given_by = ("controller", *SUPERVISORS)
    subject = "who"
    names: ClassVar = {
        "target": _SENT_TO,
        "exit": EXIT,
        "who": STAFF,
        "floor": FLOOR,
    }
    delay = 8.0  # s for a radio call, after which they still have to walk there; assumed
    page = "staff"
    watched = ("evacuees",)

    def prepare(self, level: Level) -> Effect:
        who, way_out = self.index_of("who", level), self.index_or_none("exit", level)
        check_goes_with(
            'The task "direct"', self.task == "direct", '"exit": the one to send people to', way_out
        )
        return partial(give_order, who, self.task, way_out, *self._goal(level))

    def setting(self) -> object:
        return [(member.task, member.exit, member.walking and member.goal) for member in each(Steward)]

    def in_words(self, level: Level | None = None) -> str:
        spot = None if self.x is None or self.y is None else point_in_words(level, self.x, self.y, self.floor)
        place = self.target or spot
        to = f" to {self.exit}" if self.exit else ""
        return f"{staff_in_words(self.who)}: {_TASKS[self.task]}{to}" + (f", at {place}" if place else "")

    def _goal(self, level: Level) -> tuple[tuple[float, float, int] | None, float]:
        """Where they are sent, and how far short of it they stop."""
        if (self.x is None) != (self.y is None) or (self.target is not None and self.x is not None):
            raise InputError('Say where with "target", or with both "x" and "y".')
        if self.x is not None and self.y is not None:
            floor = floor_index(self.floor, level)
            check_on_floor("Staff cannot go to", self.x, self.y, level.floors[floor])
            return (self.x, self.y, floor), 0.0
        self.index_or_none("floor", level)  # of no use here, but a wrong name is still refused
        if self.target is None:
            return None, 0.0
        place = [one for name in _SENT_TO.lists for one in level.listed(name)][self.index_of("target", level)]
        if isinstance(place, Flight):
            stairway = level.stairway_of(level.flights.index(place))
            return _at_the_mouth(stairway, level.staff[self.index_of("who", level)].floor), _AT_A_MOUTH
        if isinstance(place, Spot):
            under = shapely.Point(place.x, place.y)
            under = nearest_on_floor(under, level.floors[place.floor].walkable) or under
            return (under.x, under.y, place.floor), 0.0
        middle = (
            place.area.centroid if place.area.contains(place.area.centroid) else place.area.point_on_surface()
        )
        spot = nearest_on_floor(middle, level.floors[place.floor].walkable) or middle
        goes_right_there = self.task == "cordon" or isinstance(place, ZoneArea)
        return (spot.x, spot.y, place.floor), 0.0 if goes_right_there else _BESIDE_A_WAY


def _at_the_mouth(stairway: Stairway, floor: int) -> tuple[float, float, int]:
    """On that floor if it has one there, and else at its start."""
    end = int(floor == stairway.flights[0].to != stairway.floor)
    flight = stairway.flight_at(end)
    return *flight.before(end, _BEFORE_A_FLIGHT), flight.floor_at(end)


class AskForReport(Command):
    do: Literal["report"] = "report"
    who: str

    title = "Ask for a report"
    given_by = ("controller", *SUPERVISORS)
    subject = "who"
    names: ClassVar = {"who": STAFF}
    delay = 8.0  # s for the call and the answer; assumed
    page = "staff"

    def prepare(self, level: Level) -> Effect:
        return partial(give_a_report, self.index_of("who", level))

    def setting(self) -> object:
        return None  # it only asks

    def in_words(self, level: Level | None = None) -> str:
        return f"{staff_in_words(self.who)}: asked for a report"


class Answer(Command):
    """To a question that an exercise has put; with no name, to the latest."""

    do: Literal["answer"] = "answer"
    reply: Literal["yes", "no"]
    question: str | None = None

    title = "Answer a question"

    def prepare(self, level: Level) -> Effect:
        def effect() -> None:
            questions = single(Journal).questions
            for asked in reversed(questions):
                if self.question is None or name_key(self.question) == name_key(asked.message.question or ""):
                    questions.remove(asked)
                    if self.reply == "yes":
                        dispatch.give(asked.proposal, "answer")
                    return

        return effect

    def setting(self) -> object:
        return len(single(Journal).questions)

    def in_words(self, level: Level | None = None) -> str:
        return f"Answered {self.reply}"
