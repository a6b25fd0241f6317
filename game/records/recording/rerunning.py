"""Runs a recorded game again, to take it over at some moment or to see whether it comes out the same."""

import collections
import contextlib
import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

from game.components.records import Order
from game.components.station import Clock
from game.engine.world import single
from game.records.recording.bookmarks import is_managing
from game.records.recording.provenance import crowd_hash, engine_digest
from game.records.recording.reading import Recording
from game.records.recording.recorder import Recorder
from game.scenario.model import Event
from game.simulation.simulation import Simulation
from game.support.errors import InputError
from game.support.text import clock_face

_LIVE = ("trainee", "instructor", "program")  # the others fire by themselves
_SLACK = 1e-6  # s, or ticks


class NotReproducedError(InputError):
    """This engine or this machine does not give the recorded run."""


class TakenOver(Simulation):
    """A game that has been brought to a moment of a recording."""

    recorder: Recorder | None = None  # if one was asked for, it holds the run so far: sample and close it


def live_orders(orders: Iterable[Order]) -> list[Order]:
    return [order for order in orders if order.source in _LIVE]


def live_incidents(orders: Iterable[Order]) -> list[Order]:
    """What somebody added to the scenario while it ran."""
    return [order for order in live_orders(orders) if not is_managing(order)]


class Rerun:
    """Steps a simulation, giving each of `orders` at its own time."""

    def __init__(self, simulation: Simulation, orders: Iterable[Order]) -> None:
        self.simulation, self.orders = simulation, collections.deque(orders)
        with simulation.world:
            self.clock = single(Clock)

    def give_due(self) -> None:
        while self.orders and self.orders[0].time_s <= self.clock.time + _SLACK:
            order = self.orders.popleft()
            self.simulation.apply(order.command, order.source)

    def step(self) -> None:
        self.give_due()
        self.simulation.step()

    def agrees_with(self, hashes: Mapping[int, str]) -> bool:
        """False if there is a hash for this tick, and the crowd's is another."""
        if self.clock.tick not in hashes:
            return True
        with self.simulation.world:
            return crowd_hash() == hashes[self.clock.tick]


def take_over(
    recording: Recording,
    seconds: float,
    progress: Callable[[float], object] | None = None,
    *,
    record_to: Path | None = None,
    threads: int | None = None,
) -> TakenOver:
    """The game as it was at `seconds`, before any order of that very moment.

    Incidents that were added later still come, as events of its scenario. `progress` is given the share
    done after every tick; to cancel, let it raise. Raises NotReproducedError if the run comes out otherwise.
    """
    tick = min(max(math.floor(seconds / recording.tick_length + _SLACK), 0), recording.last_tick)
    moment, orders = tick * recording.tick_length - _SLACK, recording.history.journal.orders
    later = [Event(order.time_s, order.command) for order in live_incidents(orders) if order.time_s >= moment]
    events = sorted([*later, *recording.scenario.events], key=lambda event: event.at)
    with contextlib.ExitStack() as undo:
        scenario = replace(recording.scenario, events=tuple(events))
        simulation = undo.enter_context(TakenOver(scenario, recording.seed, threads))
        if record_to:
            simulation.recorder = Recorder(record_to, simulation)
            if not simulation.recorder.problem:
                undo.callback(Path(record_to).unlink, missing_ok=True)
            undo.callback(simulation.recorder.close)
        rerun = Rerun(simulation, (order for order in live_orders(orders) if order.time_s < moment))
        while rerun.agrees_with(recording.history.hashes):
            if progress:
                progress(rerun.clock.tick / tick if tick else 1.0)
            if rerun.clock.tick == tick:
                undo.pop_all()
                return simulation
            rerun.step()
            if simulation.recorder:
                simulation.recorder.sample()
        raise NotReproducedError(
            f"{recording.path}: {not_reproduced(recording, simulation.time)} It can be watched, but not "
            "taken over here."
        )


def not_reproduced(recording: Recording, time: float) -> str:
    cause = (
        "The recording does not hold all that the run depended on, as when its map was saved anew meanwhile."
        if recording.engine == engine_digest()
        else "It was recorded by another version of Wayout, or on another kind of machine."
    )
    return f"Run again, the game differs from the recording by {clock_face(time)}. {cause}"
