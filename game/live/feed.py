"""A player's end of a running simulation: which of its snapshots is on show, and answers to orders."""

from collections import deque
from collections.abc import Callable

from game.components.command import Command
from game.components.records import Order, Source
from game.engine.world import Mirror
from game.live.pacing import Pacer
from game.simulation.runner import Runner
from game.support.errors import InputError

Listener = Callable[[Order | InputError], None]

_SLACK = 1e-6  # ticks


class Feed:
    """Frames run inside `mirror`."""

    def __init__(self, runner: Runner, pacer: Pacer) -> None:
        self._runner, self._pacer = runner, pacer
        self._snapshots = deque([runner.latest])  # the one on show, then those to come
        self._listeners: deque[Listener] = deque()
        self.shown = runner.latest
        self.mirror = Mirror(self.shown.components)
        pacer.settle(self.done)

    @property
    def done(self) -> int:
        """The latest tick heard of."""
        return self._snapshots[-1].tick

    @property
    def fraction(self) -> float:
        """How far through the tick on show to draw people."""
        return min(max(1 - (self.shown.tick - self._pacer.position), 0.0), 1.0)

    @property
    def awaits_an_answer(self) -> bool:
        return bool(self._listeners)

    def give(self, command: Command, source: Source, listener: Listener) -> None:
        """`listener` is called in a later frame, once the picture shows what the order did."""
        self._listeners.append(listener)
        self._runner.give(command, source)

    def play(self, elapsed: float, last: int) -> None:
        """Move on by a frame, but never beyond the tick `last`."""
        self._collect()
        pacer, final = self._pacer, self.done >= last or self._snapshots[-1].over
        # With no more ticks to come there is nothing to slow down for.
        wanted = pacer.advance(elapsed, self.done, 0.0 if final else self._runner.tick_seconds)
        self._runner.run_to(min(wanted, last))
        self._show()

    def hold(self, last: int = 0) -> None:
        """Show all that is done, and run on only as far as the tick `last`."""
        self._runner.run_to(last)
        self._collect()
        self._pacer.settle(self.done)
        self._show()

    def _collect(self) -> None:
        for snapshot, answer in self._runner.collect():
            if snapshot.tick == self.done:
                self._snapshots.pop()
            self._snapshots.append(snapshot)
            if answer is not None:  # worth a skip of a tick or two, so that an order is seen at once
                self._pacer.position = max(self._pacer.position, snapshot.tick - 1 + 2 * _SLACK)
                self._show()
                self._listeners.popleft()(answer)

    def _show(self) -> None:
        while len(self._snapshots) > 1 and self._snapshots[0].tick < self._pacer.position - _SLACK:
            self._snapshots.popleft()
        self.shown = self._snapshots[0]
        self.mirror.components = self.shown.components
