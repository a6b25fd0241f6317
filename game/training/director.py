"""Lets a scenario unfold: its events, an exercise's injects, a plan's orders, and orders that took time."""

from dataclasses import dataclass, field, replace

from game.commands import dispatch
from game.commands.words import place_of
from game.components.command import Command
from game.components.records import Fired, Journal, Message, Question, Source
from game.components.station import Tally
from game.engine.registry import STATE, component
from game.engine.system import System
from game.engine.world import single
from game.level.model import Level
from game.scenario.exercise import Exercise, Inject
from game.scenario.model import Event, Scenario
from game.support.text import name_key
from game.training.conditions import holds, orders_meeting

INTERVAL = 0.5  # s between looks at what is due
_ANSWERED_WITHIN = 90.0  # s, after which a question lapses; assumed
_SLACK = 1e-6  # s, for comparing times


@dataclass(frozen=True, eq=False)
class _Waiting:
    inject: Inject
    source: Source
    number: int = 0  # among an exercise's injects, from 1
    held_since: float | None = None  # s, while all that it waits for holds
    due_at: float | None = None  # s, once it waits for nothing but that


@component(STATE, hashed=False)
@dataclass
class Agenda:
    """What a scenario still holds in store."""

    events: list[Event]  # in order of time
    waiting: list[_Waiting]
    exercise: Exercise | None
    fired: dict[str, float] = field(default_factory=dict)  # s, by name
    # By an inject's number, whether it was "fired" or "dropped", and when.
    settled: dict[int, tuple[str, float]] = field(default_factory=dict)

    def has_more_to_come(self, now: float) -> bool:
        """Whether anything waits only for its time."""
        timed = (entry.inject.timing.at >= now or entry.due_at is not None for entry in self.waiting)
        return bool(self.events) or any(timed)

    def commands_to_come(self) -> list[Command]:
        injected = [entry.inject.command for entry in self.waiting if entry.inject.command]
        return [*(event.command for event in self.events), *injected]


def agenda_of(scenario: Scenario) -> Agenda:
    injects = scenario.exercise.injects if scenario.exercise else ()
    waiting = [_Waiting(inject, "inject", number) for number, inject in enumerate(injects, start=1)]
    waiting += [_Waiting(step, "plan") for step in scenario.plan]
    return Agenda(list(scenario.events), [w for w in waiting if w.inject.timing.only_if], scenario.exercise)


class Director(System):
    """Gives each command whose time has come, before anything else happens in a tick."""

    def process(self) -> None:
        agenda, journal, now = single(Agenda), single(Journal), self.clock.time
        while agenda.events and agenda.events[0].at <= now + _SLACK:
            dispatch.give(agenda.events.pop(0).command, "scenario")
        if agenda.waiting:
            # One whose time falls between two looks is seen on its own tick, so that it can repeat an order.
            looks = self.clock.tick % self.parameters.ticks_in(INTERVAL) == 0
            first, last = now + _SLACK - self.parameters.tick, now + _SLACK
            entries = [
                _direct(entry, now) if looks or first < entry.inject.timing.at <= last else entry
                for entry in agenda.waiting
            ]
            agenda.waiting = [entry for entry in entries if entry]
        if journal.questions and now > journal.questions[0].message.time_s + _ANSWERED_WITHIN:
            del journal.questions[0]
        if journal.pending:
            dispatch.carry_out_due()


def _direct(entry: _Waiting, now: float) -> _Waiting | None:
    """None once it is done with."""
    timing, steered = entry.inject.timing, single(Journal).steered.get(entry.number)
    if steered in ("fire", "skip"):
        _settle(entry, steered == "fire", now)
        return None
    if entry.due_at is None:
        if not _is_ready(entry.inject, now):
            return entry if entry.held_since is None else replace(entry, held_since=None)
        since = now if entry.held_since is None else entry.held_since
        lasted = now + _SLACK >= since + timing.lasting
        entry = replace(entry, held_since=since, due_at=now + timing.wait if lasted else None)
    if entry.due_at is None or now + _SLACK < entry.due_at or steered == "hold":
        return entry
    _settle(entry, not _is_forestalled(entry.inject), now)
    return None


def _settle(entry: _Waiting, fires: bool, now: float) -> None:
    single(Agenda).settled[entry.number] = "fired" if fires else "dropped", now
    if fires:
        _fire(entry.inject, entry.source, now)


def _is_forestalled(inject: Inject) -> bool:
    before = inject.timing.before
    return (before is not None and name_key(before) in single(Agenda).fired) or bool(
        inject.unless and orders_meeting(inject.unless)
    )


def _is_ready(inject: Inject, now: float) -> bool:
    timing = inject.timing
    after = 0.0 if timing.after is None else single(Agenda).fired.get(name_key(timing.after))
    if after is None or now + _SLACK < timing.at:
        return False
    since = max(after, timing.at) - _SLACK
    said = (message.text.casefold() for message in single(Journal).messages if message.time_s >= since)
    happened = (happening.what for happening in single(Tally).log if happening.time_s >= since)
    return (
        (timing.heard is None or any(timing.heard.casefold() in text for text in said))
        and (timing.happened is None or timing.happened in happened)
        and (not inject.once or bool(orders_meeting(inject.once)))
        and (inject.when is None or holds(inject.when))
    )


def _fire(inject: Inject, source: Source, now: float) -> None:
    timing, journal, command = inject.timing, single(Journal), inject.command
    if timing.name is not None:
        single(Agenda).fired[name_key(timing.name)] = now
    if source == "inject":
        place = place_of(command, single(Level)) if command else None
        journal.injects.append(Fired(now, timing.name, place, timing.lesson))
    if command:
        dispatch.give(command, source)
    if timing.say:
        question = timing.name if inject.proposes else None
        message = Message(now, timing.sender, timing.say, question=question, recipient=timing.recipient)
        journal.messages.append(message)
        if inject.proposes:
            journal.questions.append(Question(message, inject.proposes))
    if timing.cue:
        journal.note_a_sign(now)
