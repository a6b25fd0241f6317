"""Copies of a game's earlier moments, so that going back need not start from second 0."""

import sys
from array import array
from collections.abc import Iterable
from dataclasses import is_dataclass

import numpy as np

from game.level.model import Level, Place
from game.records.recording.recorder import Recorder
from game.records.recording.world_copy import WorldCopy
from game.routes.fields import Slots
from game.simulation.simulation import Simulation

INTERVAL = 10.0  # simulated s between copies, until they are thinned; chosen
MOST_BYTES = 500_000_000  # besides the copy of second 0; chosen, for a laptop with 8 GB
MOST_COPIES = 100  # chosen: it bounds the small objects, which are not weighed
_SLACK = 1e-6  # s, for comparing times


class _Kept:
    """A copy, and the memory that it keeps alive."""

    def __init__(self, copy: WorldCopy) -> None:
        self.copy = copy
        self.sizes: dict[int, int] = {}  # bytes by the id of their holder, so what is shared counts once
        for components in copy.entities:
            self._weigh(components)

    def _weigh(self, value: object) -> None:
        if isinstance(value, Slots):
            self._weigh(value.fields)
        if isinstance(value, np.ndarray):
            while isinstance(value.base, np.ndarray):  # a view keeps the whole alive
                value = value.base
            self.sizes[id(value)] = value.nbytes
        elif isinstance(value, list | dict | set | array):
            self.sizes[id(value)] = sys.getsizeof(value)
        elif isinstance(value, tuple):
            for part in value:
                self._weigh(part)
        elif is_dataclass(value) and not isinstance(value, Level | Place):
            self._weigh(tuple(vars(value).values()))


class KeptCopies:
    """Of one recorded game. They are freed with the last reference to this."""

    def __init__(self, earlier: Iterable[_Kept] = (), most_bytes: int | None = None) -> None:
        self._most_bytes = most_bytes  # None for MOST_BYTES
        self._kept = list(earlier)  # oldest first
        latest = self.latest
        self._due = latest.tick * latest.scenario.parameters.tick + INTERVAL if latest else 0.0  # s

    @property
    def ticks(self) -> list[int]:
        return [kept.copy.tick for kept in self._kept]

    @property
    def latest(self) -> WorldCopy | None:
        return self._kept[-1].copy if self._kept else None

    @property
    def size(self) -> int:
        """Bytes, route fields included, that the others add to the first copy."""
        sizes: dict[int, int] = {}
        for kept in self._kept[1:]:
            sizes |= kept.sizes
        first = self._kept[0].sizes if self._kept else {}
        return sum(sizes[key] for key in sizes.keys() - first.keys())

    def up_to(self, tick: int) -> "KeptCopies":
        """Those that also belong to a game which parts from this one at `tick`."""
        return KeptCopies((kept for kept in self._kept if kept.copy.tick <= tick), self._most_bytes)

    def follow(self, simulation: Simulation, recorder: Recorder | None) -> None:
        """Call it on the thread that ticks, after the recorder's sample and before any order."""
        if not (recorder and recorder.is_between_blocks):  # only there can a recording be continued
            return
        if simulation.time >= self._due - _SLACK:
            self._due = simulation.time + INTERVAL
            self._kept.append(_Kept(WorldCopy.of(simulation)))
            self._thin()

    def _thin(self) -> None:
        """Drop whichever leaves the shortest gap. The first stays, and the latest is the last to go."""
        while len(self._kept) > MOST_COPIES or self.size > (self._most_bytes or MOST_BYTES):
            ticks = self.ticks
            gaps = [(ticks[k + 1] - ticks[k - 1], k) for k in range(1, len(ticks) - 1)]
            del self._kept[min(gaps)[1] if gaps else -1]
