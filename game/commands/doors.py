"""Commands that open and shut a door, an exit, stairs, an escalator or a ramp."""

from functools import partial
from typing import ClassVar, Literal

from game.components.command import SUPERVISORS, Command, Effect, TargetKind
from game.components.flights import Closure
from game.components.station import Door, Exit
from game.engine.world import each
from game.level.model import Level
from game.systems.station.closures import set_stairway_open
from game.systems.station.doors import set_open


class _SetOpen(Command):
    target: str

    given_by = ("controller", *SUPERVISORS)
    subject = "target"
    names: ClassVar = {"target": TargetKind("door, exit or flight", ("doors", "exits", "stairways"))}
    page = "doors"
    opens: ClassVar[bool]

    def prepare(self, level: Level) -> Effect:
        if (stairway := self.stairway(level)) is not None:
            return partial(set_stairway_open, stairway, self.opens)
        return partial(set_open, self.index_of("target", level), self.opens)

    def stairway(self, level: Level) -> int | None:
        """The one that it names, if it names no door or exit."""
        index = self.index_of("target", level) - len(level.doors) - len(level.exits)
        return index if index >= 0 else None

    def setting(self) -> object:
        return [door.open for door in each(Door)], [way.open for way in each(Exit)], len(each(Closure))

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target}: {'opened' if self.opens else 'closed'}"

    def exits_set(self, level: Level) -> dict[int, bool]:
        return {index: self.opens for index, way in enumerate(level.exits) if self.is_for("target", way)}


class Open(_SetOpen):
    do: Literal["open"] = "open"

    title = "Open"
    opens = True


class Close(_SetOpen):
    do: Literal["close"] = "close"

    title = "Shut"
    opens = False
