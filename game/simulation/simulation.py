"""A running world: build it from a scenario, step it, send it commands, read it."""

import collections
import numbers
import time
from dataclasses import asdict
from typing import Any, Self

import esper

from game.commands import dispatch
from game.commands.parsing import parse_command
from game.components.command import Command
from game.components.people import Health, Posture
from game.components.records import Journal, Order, Source
from game.components.station import Alert, Clock
from game.engine.system import Context, System
from game.engine.workers import Workers, available_cores
from game.engine.world import World, single
from game.scenario.model import Scenario
from game.simulation.people import People, read_people
from game.simulation.schedule import SCHEDULE
from game.simulation.setup import build_world
from game.simulation.summary import summarise
from game.support.errors import InputError
from game.systems.outcomes.ending import is_settled, people_to_come
from game.training import director
from game.training.score import score

_LARGEST_SEED = 2**63 - 1
_MOST_THREADS = 256
_SLACK = 1e-6  # s, for comparing times


class Simulation:
    """The same scenario, seed and commands give the same run, whatever the number of threads.

    This is the engine's own. Users get the narrower one of api.py.
    """

    def __init__(self, scenario: Scenario, seed: int = 1, threads: int | None = None) -> None:
        self.scenario = scenario
        self.seed = _whole_number("seed", seed, 0, _LARGEST_SEED)
        threads = (
            available_cores() if threads is None else _whole_number("threads", threads, 1, _MOST_THREADS)
        )
        _check_events(scenario)
        self._events = collections.deque(scenario.events)
        self._director = director.Director(
            scenario.exercise.injects if scenario.exercise else (), scenario.plan
        )
        self._workers = Workers(threads)
        self.world = World()
        with self.world:
            build_world(scenario, self.seed, threads)
            self._clock, self._journal = single(Clock), single(Journal)
            context = Context(
                scenario.parameters, scenario.parameters.for_kernels(), self.seed, self._workers
            )
            self._systems: list[System] = []
            for kind, interval in SCHEDULE:
                self._systems.append(kind(context, interval))
                esper.add_processor(self._systems[-1], priority=-len(self._systems))
        self.system_seconds = {type(system).__name__: 0.0 for system in self._systems}

    @property
    def time(self) -> float:
        """Simulated seconds since the start."""
        return self._clock.time

    @property
    def ended(self) -> str | None:
        """ "empty", "stuck" or "time_limit"; None while the run goes on."""
        with self.world:
            posture = single(Health).posture
            if (not len(posture) or posture.min() == Posture.DEAD) and not self._may_fill_again():
                return "empty"
            # An exercise is scored on every second that people are shut in, so it is played out.
            played_out = self.is_out_of_time or not (self.scenario.exercise or self._more_to_come)
            if played_out and is_settled():
                return "stuck"
        return "time_limit" if self.is_out_of_time else None

    def _may_fill_again(self) -> bool:
        if people_to_come():
            return True
        if not (self.scenario.start == "normal" and self.scenario.level.has_service and self._more_to_come):
            return False
        to_come = [
            *(event.command for event in self._events),
            *self._director.commands_to_come(),
        ]
        return single(Alert).evacuating_since is None or any(c.calls_off_evacuation for c in to_come)

    @property
    def is_out_of_time(self) -> bool:
        return self.time >= self.scenario.until - _SLACK

    @property
    def _more_to_come(self) -> bool:
        return bool(self._events or self._journal.pending) or self._director.has_more_to_come(self.time)

    @property
    def ready(self) -> bool:
        """Whether the next tick can run without waiting for route fields."""
        return all(system.is_ready(self._clock.tick) for system in self._systems)

    def step(self, ticks: int = 1) -> None:
        """Advance, even if the run has ended."""
        for _ in range(_whole_number("ticks", ticks, 0, _LARGEST_SEED)):
            with self.world:
                self._tick()

    def run(self, until: float | None = None) -> dict[str, Any]:
        """Step to the end of the run, or to the time `until` if that comes first. Return the summary."""
        while self.ended is None and (until is None or self.time < until - _SLACK):
            self.step()
        return self.summary()

    def send(self, do: str, /, **fields: object) -> None:
        """Give a command now, in the words of a scenario's event: `send("close", target="North door")`."""
        self.apply(parse_command({**fields, "do": do}))

    def apply(self, command: Command, source: Source = "program") -> Order:
        with self.world:
            return dispatch.give(command, source)

    def spare_a_core(self) -> None:
        """Share ticks among one thread fewer, if there are several. Call it between ticks."""
        self._workers.threads = max(self._workers.threads - 1, 1)

    def people(self) -> People:
        with self.world:
            return read_people()

    def summary(self) -> dict[str, Any]:
        with self.world:
            summary = summarise(self.scenario.model, self.seed, self.ended)
            if self.scenario.exercise:
                result = score(self.scenario.exercise)
                summary |= {"score": result.total, "objectives": [asdict(mark) for mark in result.marks]}
            return summary

    def close(self) -> None:
        """Free the world and its threads."""
        for system in self._systems:
            system.close()
        self._workers.close()
        self.world.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def _tick(self) -> None:
        while self._events and self._events[0].at <= self.time + _SLACK:
            dispatch.give(self._events.popleft().command, "scenario")
        if self._clock.tick % self.scenario.parameters.ticks_in(director.INTERVAL) == 0:
            self._director.direct()
        if self._journal.pending:
            dispatch.carry_out_due()
        # Not esper.process(), which knows no rates and cannot time a system to better than 1 ms.
        for system in self._systems:
            if self._clock.tick % system.period == 0:
                started = time.perf_counter()
                system.process()
                self.system_seconds[type(system).__name__] += time.perf_counter() - started
        self._clock.tick += 1


def _whole_number(name: str, value: object, lowest: int, highest: int) -> int:
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Integral)
        or not lowest <= int(value) <= highest
    ):
        raise InputError(f"{name} is {value!r}. Give a whole number from {lowest} to {highest}.")
    return int(value)


def _check_events(scenario: Scenario) -> None:
    problems = []
    for event in scenario.events:
        try:
            event.command.check(scenario.level)
        except InputError as error:
            problems.append(f'{scenario.name}: the "{event.command.do}" event at {event.at:g} s: {error}')
    if problems:
        raise InputError(*problems)
