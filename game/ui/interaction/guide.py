"""Takes the player through an exercise's steps. Call inside the world."""

import math

from game.components.records import MANAGER, Journal
from game.components.station import Clock
from game.engine.world import single
from game.scenario.exercise import Step
from game.ui.interaction.session import Session

_CLOCK_RUNS_FOR = ("time", "speed", "pause")  # these cannot be done, or be seen to work, while it waits


class Guide:
    def __init__(self, steps: tuple[Step, ...], session: Session) -> None:
        self.steps, self.number = steps, 0
        self._session = session
        self._orders_before = 0

    @property
    def step(self) -> Step | None:
        return self.steps[self.number] if self.number < len(self.steps) else None

    @property
    def holds_the_clock(self) -> bool:
        if self.step is None:
            return False
        prompt = self.step.prompt
        if self.is_due:
            return True
        return prompt.clock == "waits" if prompt.clock else prompt.awaits not in _CLOCK_RUNS_FOR

    @property
    def stops_at(self) -> float:
        """The next time that a step awaits. The clock may not pass it before that step."""
        times = (step.prompt.until for step in self.steps[self.number :])
        return next((time for time in times if time is not None), math.inf)

    @property
    def is_due(self) -> bool:
        return single(Clock).time >= self.stops_at

    def next(self) -> None:
        self.number += 1
        self._orders_before = len(single(Journal).orders)
        self._session.actions_done.clear()
        self._session.gui.touch()

    def skip(self) -> None:
        self.number = len(self.steps)

    def watch(self) -> None:
        if (step := self.step) and self._is_done(step):
            if step.prompt.awaits == "time":  # what was waited for has come, and should not rush by
                self._session.pacer.speed = 1.0
            self.next()

    def _is_done(self, step: Step) -> bool:
        if step.prompt.awaits == "time":
            return self.is_due
        if step.prompt.awaits != "order":
            return step.prompt.awaits in self._session.actions_done
        given = [o.command for o in single(Journal).orders[self._orders_before :] if o.source in MANAGER]
        return any(not step.expects or any(e.met_by(command) for e in step.expects) for command in given)
