"""Moves the picture through the ticks that are done. The tick never changes; the clock slows instead."""

import math
from collections import deque

SPEEDS = (0.25, 0.5, 1.0, 2.0, 4.0, 8.0, 16.0)
_LONGEST_FRAME = 0.25  # s; what a stall takes beyond this is given up, and not made good in a rush
# The picture slows as the ticks in hand run below this many, and so settles on the rate at which they come.
_IN_HAND = 2.0
# A slow tick, as when a door changes every route, is made good too gently to be seen.
_MOST_OWED, _CATCHING_UP = 0.5, 0.1  # s of real time; share by which the picture then runs fast
_MEMORY = 1.5  # s of real time over which the achieved speed is measured
_NOTICEABLE = 0.9  # of the chosen speed


class Pacer:
    def __init__(self, tick: float) -> None:
        self.speed = 1.0
        self.paused = False
        self.position = 0.0  # of the picture, in ticks
        self._tick = tick
        self._owed = 0.0  # s of real time
        self._recent: deque[tuple[float, float]] = deque()  # a frame's real seconds, and those given up

    @property
    def slowed_to(self) -> float | None:
        """The speed being achieved, when that is noticeably below the one chosen."""
        real = sum(elapsed for elapsed, _ in self._recent)
        kept = 1 - sum(lost for _, lost in self._recent) / real if real >= _MEMORY / 2 else 1.0
        return self.speed * max(kept, 0.0) if kept < _NOTICEABLE and not self.paused else None

    def change_speed(self, steps: int) -> None:
        self.speed = SPEEDS[min(max(SPEEDS.index(self.speed) + steps, 0), len(SPEEDS) - 1)]
        self._forget()

    def settle(self, done: int) -> None:
        """Show the last tick that is done, as it is."""
        self.position = done
        self._forget()

    def _forget(self) -> None:
        self._owed = 0.0
        self._recent.clear()

    def advance(self, elapsed: float, done: int, tick_seconds: float) -> int:
        """Move on by a frame, and return the tick to run to. `tick_seconds` is the real time of one."""
        if elapsed <= 0:
            return done
        frame, rate = min(elapsed, _LONGEST_FRAME), self.speed / self._tick
        possible = 1 / tick_seconds if tick_seconds else math.inf  # ticks a second
        due = frame + min(self._owed, _CATCHING_UP * frame)
        moved = min(due * rate, (done - self.position) * min(frame * possible / _IN_HAND, 1))
        self.position += moved
        self._owed = min(self._owed + frame - moved / rate, _MOST_OWED)
        self._recent.append((elapsed, elapsed - moved / rate))
        while sum(seconds for seconds, _ in self._recent) - self._recent[0][0] > _MEMORY:
            self._recent.popleft()
        # Enough for the next two frames, and more to ride out a slow tick if ticks take a while.
        spare = min(4 * rate / possible, _IN_HAND + 1)
        return math.ceil(self.position + 2 * due * min(rate, possible) + spare - 1e-9)
