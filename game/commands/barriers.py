"""Commands that put up and take down temporary barriers."""

import math
from functools import partial
from typing import ClassVar, Literal

import shapely

from game.commands.checks import FLOOR, floor_index
from game.commands.words import point_in_words
from game.components.command import Command, Effect
from game.level.model import Level
from game.support.errors import InputError
from game.systems.station.barriers import LONGEST, SHORTEST, put_up, take_down


class PutUpBarrier(Command):
    do: Literal["barrier"] = "barrier"
    x: float
    y: float
    to_x: float
    to_y: float
    floor: str | None = None

    names: ClassVar = {"floor": FLOOR}
    delay = 30.0  # s; assumed
    page = "barriers"

    def prepare(self, level: Level) -> Effect:
        floor, ends = floor_index(self.floor, level), ((self.x, self.y), (self.to_x, self.to_y))
        if not SHORTEST <= math.dist(*ends) <= LONGEST:
            raise InputError(
                f"That barrier would be {math.dist(*ends):.3g} m long. Make it {SHORTEST:g} to {LONGEST:g} m."
            )
        line = shapely.LineString(ends)
        if not line.intersects(level.floors[floor].walkable):
            raise InputError(
                "That barrier lies wholly in a wall or off the floor. Put it where people can walk."
            )
        if line.intersection(level.floors[floor].flight_area).length > 0.05:
            raise InputError("A barrier cannot stand on stairs or an escalator. Put it on the landing.")
        return partial(put_up, *ends, floor)

    def in_words(self, level: Level | None = None) -> str:
        return f"Barrier put up at {point_in_words(level, self.x, self.y, self.floor)}"


class TakeDownBarrier(Command):
    """The one at a point, or all of them."""

    do: Literal["clear_barrier"] = "clear_barrier"
    x: float | None = None
    y: float | None = None
    floor: str | None = None

    names: ClassVar = {"floor": FLOOR}
    delay = 15.0  # s; assumed
    page = "barriers"

    def prepare(self, level: Level) -> Effect:
        if self.x is not None and self.y is not None:
            return partial(take_down, (self.x, self.y), floor_index(self.floor, level))
        if (self.x, self.y, self.floor) != (None, None, None):
            raise InputError('Say which barrier with both "x" and "y", or give nothing to clear them all.')
        return partial(take_down, None, 0)

    def in_words(self, level: Level | None = None) -> str:
        if self.x is None or self.y is None:
            return "All barriers taken down"
        return f"Barrier taken down at {point_in_words(level, self.x, self.y, self.floor)}"
