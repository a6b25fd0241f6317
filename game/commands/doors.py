"""Commands that open and shut a door or an exit."""

from functools import partial
from typing import ClassVar, Literal

from game.components.command import Command, Effect, TargetKind
from game.level.model import Level
from game.systems.station.doors import set_open


class _SetOpen(Command):
    target: str

    names: ClassVar = {"target": TargetKind("door or exit", ("doors", "exits"))}
    page = "doors"
    opens: ClassVar[bool]

    def prepare(self, level: Level) -> Effect:
        return partial(set_open, self.index_of("target", level), self.opens)

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target}: {'opened' if self.opens else 'closed'}"

    def exits_set(self, level: Level) -> dict[int, bool]:
        return {index: self.opens for index, way in enumerate(level.exits) if self.is_for("target", way)}


class Open(_SetOpen):
    do: Literal["open"] = "open"

    opens = True


class Close(_SetOpen):
    do: Literal["close"] = "close"

    opens = False
