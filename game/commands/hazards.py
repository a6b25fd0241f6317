"""Commands that start a hazard."""

from functools import partial
from typing import ClassVar, Literal

from game.commands.checks import FLOOR, check_on_floor, floor_index
from game.commands.words import point_in_words
from game.components.command import Command, Effect
from game.level.model import Level
from game.systems.hazards.fire import start_fire

Growth = Literal["slow", "medium", "fast", "ultrafast"]


class StartFire(Command):
    do: Literal["fire"] = "fire"
    x: float
    y: float
    growth: Growth = "fast"
    floor: str | None = None

    names: ClassVar = {"floor": FLOOR}

    @property
    def is_incident(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        floor = floor_index(self.floor, level)
        check_on_floor("A fire cannot start at", self.x, self.y, level.floors[floor])
        return partial(start_fire, self.x, self.y, floor, self.growth)

    def in_words(self, level: Level | None = None) -> str:
        return f"Fire ({self.growth}) at {point_in_words(level, self.x, self.y, self.floor)}"
