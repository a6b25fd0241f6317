"""Keeps something that is costly to work out up to date, a few times a second and a little in each frame."""

import math
from collections.abc import Callable
from typing import Generic, TypeVar

from game.components.service import Barrier
from game.components.station import Clock, Door
from game.engine.world import each, single
from game.support.stepwise import Steps, Task

Result = TypeVar("Result")

_FRAMES_KEPT = 12
_LONGEST_KEPT = 10.0  # simulated s; more than those frames cover at the highest speed
_SLICE = 0.0015  # s of a frame


class Refresher(Generic[Result]):
    """Ask it once a frame, inside the world."""

    def __init__(self) -> None:
        self._latest: Result
        self._time = self._work_began = -math.inf  # simulated s
        self._subject: object = None
        self._source: object = None
        self._blocking: object = None
        self._age = 0  # frames
        self._work: Task[Result] | None = None

    def current(
        self, work: Callable[[], Steps[Result]], subject: object, hurried: bool, source: object = None
    ) -> tuple[Result, bool]:
        """Also whether it breaks with the one before, as after a jump in time or a change of `subject`.

        When `hurried`, it may be some frames old. What is made from another refreshed result, its
        `source`, follows that one and not the clock.
        """
        blocking = [(door.open, door.obstructed) for door in each(Door)], [b.line for b in each(Barrier)]
        now = single(Clock).time
        stale = now != self._time or blocking != self._blocking or source is not self._source
        broken = (
            subject != self._subject or not 0 <= now - self._time < _LONGEST_KEPT or (stale and not hurried)
        )
        self._subject, self._age = subject, self._age + 1
        due = (stale and self._age >= _FRAMES_KEPT) if source is None else source is not self._source
        if broken or (due and self._work is None):
            self._work, self._work_began, self._age = Task(work()), now, 0
            self._blocking, self._source = blocking, source
        if self._work and self._work.advance(math.inf if broken or not hurried else _SLICE):
            self._latest, self._time, self._work = self._work.result, self._work_began, None
        return self._latest, broken
