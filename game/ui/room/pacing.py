"""Turns the time between frames into whole ticks. The tick never changes; the clock slows instead."""

import time
from collections import deque
from collections.abc import Callable

SPEEDS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_CATCH_UP = 0.1  # s of real time that later frames may make good; beyond that it is given up
_MEMORY = 1.0  # s of real time over which the achieved speed is measured
_NOTICEABLE = 0.9  # of the chosen speed


class Pacer:
    def __init__(self, tick: float, timer: Callable[[], float] = time.perf_counter) -> None:
        self.speed = 1.0
        self.paused = False
        self._tick = tick
        self._timer = timer
        self._owed = tick  # s by which the picture is ahead of the last tick but one
        self._recent: deque[tuple[float, float]] = deque()  # a frame's real seconds, and those given up

    @property
    def fraction(self) -> float:
        """How far through the last tick to draw people."""
        return min(self._owed / self._tick, 1.0)

    @property
    def slowed_to(self) -> float | None:
        """The speed being achieved, when that is noticeably below the one chosen."""
        real = sum(elapsed for elapsed, _ in self._recent)
        kept = 1 - sum(lost for _, lost in self._recent) / real if real else 1.0
        return self.speed * max(kept, 0.0) if kept < _NOTICEABLE and not self.paused else None

    def change_speed(self, steps: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]
        self._owed = min(self._owed, self._tick)
        self._recent.clear()

    def settle(self) -> None:
        """Show the last tick as it is, and owe nothing more."""
        self._owed = self._tick
        self._recent.clear()

    def advance(self, elapsed: float, budget: float, step: Callable[[], bool]) -> None:
        """Call `step` for each tick now due, until it returns False or `budget` seconds are spent."""
        if self.paused or elapsed <= 0:
            return
        self._owed += elapsed * self.speed
        start = self._timer()
        ticks = 0
        while self._owed > self._tick * (1 + 1e-9) and step():
            self._owed -= self._tick
            ticks += 1
            if (self._timer() - start) * (ticks + 1) / ticks > budget:  # another would overrun
                break
        lost = max(self._owed - self._tick - _CATCH_UP * self.speed, 0.0)
        self._owed -= lost
        self._recent.append((elapsed, lost / self.speed))
        while sum(seconds for seconds, _ in self._recent) - self._recent[0][0] > _MEMORY:
            self._recent.popleft()
