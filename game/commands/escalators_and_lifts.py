"""Commands that start and stop escalators and lifts."""

from functools import partial
from typing import ClassVar, Literal

from game.components.command import Asked, Command, Effect, TargetKind
from game.components.service import Lift
from game.components.station import Escalator
from game.engine.world import each
from game.level.model import Level
from game.systems.station.escalators import run_escalator
from game.systems.station.interlocks import run_lift

_ESCALATOR_RUNS = {
    "forward": ("Run as usual", "A running escalator keeps delivering, even into a full floor"),
    "stop": ("Stop", "It then serves as stairs, both ways"),
    "reverse": ("Reverse", "Run it the other way"),
}
_LIFT_RUNS = {
    "start": ("Keep in service", "Wheelchair users depend on it"),
    "stop": ("Stop", "A ride under way is finished. Wheelchair users must then be carried."),
}


class RunEscalator(Command):
    do: Literal["escalator"] = "escalator"
    target: str
    run: Literal["forward", "stop", "reverse"]  # forward is the way it is drawn

    title = "Work an escalator"
    asks: ClassVar = {"run": Asked("Order", choices=_ESCALATOR_RUNS)}
    given_by = ("controller", "platform supervisor")
    subject = "target"
    names: ClassVar = {"target": TargetKind("escalator", ("escalators",))}
    needs = "power"
    page = "escalators"
    watched = ("on platforms",)

    def prepare(self, level: Level) -> Effect:
        running = {"forward": 1, "stop": 0, "reverse": -1}[self.run]
        return partial(run_escalator, self.index_of("target", level), running)

    def setting(self) -> object:
        return [escalator.running for escalator in each(Escalator)]

    def in_words(self, level: Level | None = None) -> str:
        done = {"forward": "run as usual", "stop": "stopped", "reverse": "reversed"}[self.run]
        return f"{self.target}: {done}"


class RunLift(Command):
    do: Literal["lift"] = "lift"
    target: str
    run: Literal["start", "stop"]

    title = "Work a lift"
    asks: ClassVar = {"run": Asked("Order", choices=_LIFT_RUNS)}
    given_by = ("controller",)
    subject = "target"
    names: ClassVar = {"target": TargetKind("lift", ("lifts",))}
    needs = "power"
    page = "lifts"

    def prepare(self, level: Level) -> Effect:
        index = self.index_of("target", level)
        return lambda: run_lift(each(Lift)[index], self.run == "start")

    def setting(self) -> object:
        return [(lift.running, lift.stopped_by_alarm) for lift in each(Lift)]

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target}: {'stopped' if self.run == 'stop' else 'back in service'}"
