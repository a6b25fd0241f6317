"""Plays a recorded game on from some moment, with its orders changed and chance falling otherwise."""

import contextlib
from dataclasses import dataclass

from game.components.records import Order
from game.records.recording.reading import open_recording
from game.records.recording.rerunning import Rerun, live_orders
from game.simulation.simulation import Simulation
from game.support.errors import InputError
from game.training.debrief.crowding import person_seconds
from game.training.debrief.model import OWN
from game.training.debrief.runs import read_run
from game.training.debrief.workers import Diverged

_SLACK = 1e-6  # s


@dataclass(frozen=True)
class Future:
    recording: str  # its path
    forked_at: float  # s
    until: float  # s
    orders: tuple[Order, ...]  # all from then on, in order of time
    number: int  # 0 for chance as it really fell


@dataclass(frozen=True)
class Outcome:
    score: float | None  # None unless it is an exercise, played out
    passed: bool
    hurt: int  # people
    crowding: float  # person-minutes
    erred: bool = False  # critically, which fails it whatever its score


class _Past:
    """The recorded game, which a process keeps so as to run it only once."""

    def __init__(self, path: str) -> None:
        self.path, self.recording = path, open_recording(path)
        simulation = Simulation(self.recording.scenario, self.recording.seed, threads=1)
        self.rerun = Rerun(simulation, live_orders(self.recording.history.journal.orders))


_kept: list[_Past] = []


def play(future: Future) -> Outcome | Diverged:
    if not (
        _kept and _kept[0].path == future.recording and _kept[0].rerun.clock.time <= future.forked_at + _SLACK
    ):
        _kept[:] = [_Past(future.recording)]
    past = _kept[0]
    while past.rerun.agrees_with(past.recording.history.hashes):
        if past.rerun.clock.time >= future.forked_at - _SLACK:
            with past.rerun.simulation.fork() as fork:
                return _play_on(fork, future)
        past.rerun.step()
    return Diverged(past.rerun.clock.time)


def _play_on(fork: Simulation, future: Future) -> Outcome:
    fork.drop_the_plan()  # what it ordered is among the future's orders
    fork.take_other_chances((fork.seed + future.number * 1_000_003) % 2**63)
    rerun = Rerun(fork, future.orders)
    while fork.time < future.until - _SLACK and not fork.ended:
        with contextlib.suppress(InputError):  # an order that makes no sense in this future
            rerun.step()
    with fork.world:
        run = read_run(OWN, fork.scenario, fork.ended)
    judged = run.score if run.score and run.score.passed is not None else None
    crowding = person_seconds(run, "in danger") / 60
    if judged is None:
        return Outcome(None, False, len(run.casualties), crowding)
    return Outcome(judged.total, bool(judged.passed), len(run.casualties), crowding, bool(judged.errors))
