"""Lets an exercise unfold: fires its injects, and gives the orders of a plan, each when its time has come."""

from dataclasses import dataclass

import shapely

from game.commands import dispatch
from game.components.command import Command
from game.components.records import MANAGER, Journal, Message, Source, Survey
from game.components.station import Clock, Fire, Steward
from game.engine.world import each, single
from game.level.model import Level
from game.scenario.exercise import Condition, Expectation, Inject
from game.support.text import name_key

INTERVAL = 0.5  # s between looks at what is due


@dataclass(eq=False)
class _Waiting:
    inject: Inject
    source: Source
    due_at: float | None = None  # s, once it waits for nothing but that


class Director:
    def __init__(self, injects: tuple[Inject, ...], plan: tuple[Inject, ...]) -> None:
        self._waiting = [_Waiting(inject, "inject") for inject in injects]
        self._waiting += [_Waiting(step, "plan") for step in plan]
        self._fired: set[str] = set()

    def has_more_to_come(self, now: float) -> bool:
        """Whether anything waits only for its time."""
        return any(entry.inject.timing.at >= now or entry.due_at is not None for entry in self._waiting)

    def commands_to_come(self) -> list[Command]:
        return [entry.inject.command for entry in self._waiting if entry.inject.command]

    def direct(self) -> None:
        now = single(Clock).time
        for entry in list(self._waiting):
            if entry.due_at is None and self._is_ready(entry.inject, now):
                entry.due_at = now + entry.inject.timing.wait
            if entry.due_at is not None and now + 1e-6 >= entry.due_at:
                self._waiting.remove(entry)
                if not self._is_forestalled(entry.inject):
                    self._fire(entry.inject, entry.source, now)

    def _is_forestalled(self, inject: Inject) -> bool:
        before = inject.timing.before
        return (before is not None and name_key(before) in self._fired) or (
            bool(inject.unless) and first_order(inject.unless) is not None
        )

    def _is_ready(self, inject: Inject, now: float) -> bool:
        timing = inject.timing
        return (
            now + 1e-6 >= timing.at
            and (timing.after is None or name_key(timing.after) in self._fired)
            and (not inject.once or first_order(inject.once) is not None)
            and (inject.when is None or _holds(inject.when))
        )

    def _fire(self, inject: Inject, source: Source, now: float) -> None:
        timing, journal = inject.timing, single(Journal)
        self._fired.add(name_key(timing.name or ""))
        if inject.command:
            dispatch.give(inject.command, source)
        if timing.say:
            journal.messages.append(Message(now, timing.sender, timing.say))
        if timing.cue and journal.cue_at is None:
            journal.cue_at = now


def first_order(expectations: tuple[Expectation, ...], since: float = 0.0) -> float | None:
    """When the crowd manager first gave one that meets any of these; with none, any order at all."""
    for order in single(Journal).orders:
        meets = not expectations or any(expectation.met_by(order.command) for expectation in expectations)
        if order.source in MANAGER and order.time_s >= since and meets:
            return order.time_s
    return None


def zone_index(name: str) -> int:
    return [name_key(zone.name) for zone in single(Level).zones].index(name_key(name))


def _holds(condition: Condition) -> bool:
    value = _measure(condition)
    return (condition.above is None or value > condition.above) and (
        condition.below is None or value < condition.below
    )


def _measure(condition: Condition) -> float:
    survey, measure = single(Survey), condition.measure
    if measure == "fire":
        return sum(fire.power for fire in each(Fire))
    if condition.zone is None:
        return survey.latest("inside" if measure == "people" else measure.replace("_", " "))
    index = zone_index(condition.zone)
    zone = single(Level).zones[index]
    if measure == "staff":
        spots = [s.whereabouts for s in each(Steward) if s.whereabouts]
        return sum(
            floor == zone.floor and bool(shapely.contains_xy(zone.area, x, y)) for x, y, floor in spots
        )
    people = survey.latest(f"zone {index}{' in danger' if measure == 'in_danger' else ''}")
    return people / zone.area.area if measure == "density" else people
