"""Lets a scenario unfold: its events, an exercise's injects, a plan's orders, and orders that took time."""

from dataclasses import dataclass, field

import shapely

from game.commands import dispatch
from game.components.command import Command
from game.components.records import MANAGER, Journal, Message, Source, Survey
from game.components.station import Fire, Steward
from game.engine.registry import STATE, component
from game.engine.system import System
from game.engine.world import each, single
from game.level.model import Level
from game.scenario.exercise import Condition, Expectation, Inject
from game.scenario.model import Event, Scenario
from game.support.text import name_key

INTERVAL = 0.5  # s between looks at what is due
_SLACK = 1e-6  # s, for comparing times


@dataclass(frozen=True, eq=False)
class _Waiting:
    inject: Inject
    source: Source
    due_at: float | None = None  # s, once it waits for nothing but that


@component(STATE, hashed=False)
@dataclass
class Agenda:
    """What a scenario still holds in store."""

    events: list[Event]  # in order of time
    waiting: list[_Waiting]
    fired: set[str] = field(default_factory=set)  # names

    def has_more_to_come(self, now: float) -> bool:
        """Whether anything waits only for its time."""
        timed = (entry.inject.timing.at >= now or entry.due_at is not None for entry in self.waiting)
        return bool(self.events) or any(timed)

    def commands_to_come(self) -> list[Command]:
        injected = [entry.inject.command for entry in self.waiting if entry.inject.command]
        return [*(event.command for event in self.events), *injected]


def agenda_of(scenario: Scenario) -> Agenda:
    waiting = [
        _Waiting(inject, "inject") for inject in (scenario.exercise.injects if scenario.exercise else ())
    ]
    return Agenda(list(scenario.events), waiting + [_Waiting(step, "plan") for step in scenario.plan])


class Director(System):
    """Gives each command whose time has come, before anything else happens in a tick."""

    def process(self) -> None:
        agenda = single(Agenda)
        while agenda.events and agenda.events[0].at <= self.clock.time + _SLACK:
            dispatch.give(agenda.events.pop(0).command, "scenario")
        if agenda.waiting and self.clock.tick % self.parameters.ticks_in(INTERVAL) == 0:
            entries = [_direct(entry, self.clock.time) for entry in agenda.waiting]
            agenda.waiting = [entry for entry in entries if entry]
        if single(Journal).pending:
            dispatch.carry_out_due()


def _direct(entry: _Waiting, now: float) -> _Waiting | None:
    """None once it is done with."""
    if entry.due_at is None and _is_ready(entry.inject, now):
        entry = _Waiting(entry.inject, entry.source, now + entry.inject.timing.wait)
    if entry.due_at is None or now + _SLACK < entry.due_at:
        return entry
    if not _is_forestalled(entry.inject):
        _fire(entry.inject, entry.source, now)
    return None


def _is_forestalled(inject: Inject) -> bool:
    before = inject.timing.before
    return (before is not None and name_key(before) in single(Agenda).fired) or (
        bool(inject.unless) and first_order(inject.unless) is not None
    )


def _is_ready(inject: Inject, now: float) -> bool:
    timing = inject.timing
    return (
        now + _SLACK >= timing.at
        and (timing.after is None or name_key(timing.after) in single(Agenda).fired)
        and (not inject.once or first_order(inject.once) is not None)
        and (inject.when is None or _holds(inject.when))
    )


def _fire(inject: Inject, source: Source, now: float) -> None:
    timing, journal = inject.timing, single(Journal)
    single(Agenda).fired.add(name_key(timing.name or ""))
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
