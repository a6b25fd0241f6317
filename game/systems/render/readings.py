"""Keeps the overlay, the smoke and the trainee's sight up to date, a few times a second."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from game.components.people import Flags
from game.components.service import Barrier
from game.components.station import Clock, Door
from game.engine.spatial.geometry import Doubles
from game.engine.world import each, single
from game.systems.render import measures
from game.systems.render.cells import Cells
from game.systems.render.overlays import Overlay
from game.systems.render.sight import Sight
from game.systems.render.steps import Steps, Task, at_once

_FRAMES_KEPT = 12
_LONGEST_KEPT = 10.0  # simulated s; more than those frames cover at the highest speed
_SLICE = 0.0015  # s of a frame


@dataclass(frozen=True, eq=False)
class Reading:
    """Values for each cell, at one moment."""

    time: float  # s
    overlay: Overlay | None
    grades: Doubles | None
    smoke: Doubles | None  # 1/m
    seen: Flags | None  # None when all is shown

    @property
    def blank(self) -> bool:
        return self.overlay is None and self.smoke is None and self.seen is None


class Readings:
    """Make it and use it inside the world."""

    def __init__(self) -> None:
        self.cells = Cells()
        self._latest = Reading(0.0, None, None, None, None)
        self._subject: object = None
        self._blocking: object = None
        self._age = 0
        self._work: Task[Reading] | None = None

    def current(self, overlay: Overlay | None, watched_only: bool, hurried: bool) -> tuple[Reading, bool]:
        """Also whether it breaks with the one before. When `hurried`, it may be some frames old."""
        subject = overlay, watched_only
        blocking = [(door.open, door.obstructed) for door in each(Door)], [b.line for b in each(Barrier)]
        since = single(Clock).time - self._latest.time
        stale = bool(since) or blocking != self._blocking
        broken = subject != self._subject or not 0 <= since < _LONGEST_KEPT or (stale and not hurried)
        self._subject, self._age = subject, self._age + 1
        if broken or (self._work is None and stale and self._age >= _FRAMES_KEPT):
            self._work, self._age, self._blocking = Task(self._read(overlay, watched_only)), 0, blocking
        if self._work and self._work.advance(math.inf if broken or not hurried else _SLICE):
            self._latest, self._work = self._work.result, None
        return self._latest, broken

    def is_seen(self, x: float, y: float, floor: int) -> bool:
        """As last drawn in trainee view; otherwise as it is now."""
        seen = at_once(self._sight.look()) if self._latest.seen is None else self._latest.seen
        return bool(seen[self.cells.at(np.array([x]), np.array([y]), np.array([floor], np.int32))[0]])

    @cached_property
    def _sight(self) -> Sight:
        return Sight(self.cells)

    def _read(self, overlay: Overlay | None, watched_only: bool) -> Steps[Reading]:
        began = single(Clock).time
        seen = (yield from self._sight.look()) if watched_only else None
        if overlay and overlay.spreads:
            yield from self.cells.follow_doors()
        grades = overlay.grades(self.cells) if overlay else None
        smoke = measures.extinction() if measures.has_smoke() else None
        if seen is not None:
            grades = None if grades is None else np.where(seen, grades, np.nan)
            smoke = None if smoke is None else smoke * seen
        return Reading(began, overlay, grades, smoke, seen)
