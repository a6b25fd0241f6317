"""Commands that put up and take down temporary barriers."""

import math
from functools import partial
from typing import ClassVar, Literal

import shapely
from pydantic import Field

from game.commands.checks import FLOOR, floor_index
from game.commands.words import point_in_words, rate_in_words
from game.components.command import SUPERVISORS, Asked, Command, Effect
from game.components.service import Barrier
from game.engine.world import each
from game.level.classes import COMPASS
from game.level.model import Level
from game.support.errors import InputError
from game.systems.station.barriers import LONGEST, SHORTEST, put_up, take_down

_ACROSS = 0.25  # sine of the least angle at which a direction crosses a line


class PutUpBarrier(Command):
    do: Literal["barrier"] = "barrier"
    x: float
    y: float
    to_x: float
    to_y: float
    floor: str | None = None
    towards: Literal["north", "east", "south", "west"] | None = None  # the way that people may pass it
    rate: float | None = Field(None, ge=0, le=10_000, description="people a minute")
    batch: int | None = Field(None, ge=1, le=10_000)  # people let by together

    title = "Put up a barrier"
    asks: ClassVar = {
        "towards": Asked("One way only, going"),
        "rate": Asked("At a rate of", "people a minute", only_with=("towards", *COMPASS)),
        "batch": Asked("In batches of", "people", only_with=("towards", *COMPASS)),
    }
    given_by = SUPERVISORS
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
            raise InputError(
                "A barrier cannot stand on stairs, an escalator or a ramp. Put it on the landing."
            )
        if self.rate is not None and self.towards is None:
            raise InputError(
                'A barrier with a "rate" needs "towards": the way that it lets people by. Add it.'
            )
        if self.batch is not None and self.rate is None:
            raise InputError('Only a barrier with a "rate" takes "batch". Add one, or remove it.')
        way = COMPASS[self.towards] if self.towards else None
        if way and abs((self.to_x - self.x) * way[1] - (self.to_y - self.y) * way[0]) < _ACROSS * line.length:
            raise InputError(f'"{self.towards}" runs along that barrier. Give a direction that crosses it.')
        return partial(put_up, *ends, floor, way, self.rate, self.batch or 1)

    def setting(self) -> object:
        return _standing()

    def in_words(self, level: Level | None = None) -> str:
        where = point_in_words(level, self.x, self.y, self.floor)
        if self.rate is not None:
            return f"Filter at {where}: {rate_in_words(self.rate, self.batch)}, going {self.towards}"
        return f"Barrier put up at {where}" + (f": one way, going {self.towards}" if self.towards else "")


class TakeDownBarrier(Command):
    """The one at a point, or all of them."""

    do: Literal["clear_barrier"] = "clear_barrier"
    x: float | None = None
    y: float | None = None
    floor: str | None = None

    title = "Take down a barrier"
    asks: ClassVar = {"x": Asked("Where; leave it empty for all")}
    given_by = SUPERVISORS
    names: ClassVar = {"floor": FLOOR}
    delay = 15.0  # s; assumed
    page = "barriers"

    def prepare(self, level: Level) -> Effect:
        if self.x is not None and self.y is not None:
            return partial(take_down, (self.x, self.y), floor_index(self.floor, level))
        if (self.x, self.y, self.floor) != (None, None, None):
            raise InputError('Say which barrier with both "x" and "y", or give nothing to clear them all.')
        return partial(take_down, None, 0)

    def setting(self) -> object:
        return _standing()

    def in_words(self, level: Level | None = None) -> str:
        if self.x is None or self.y is None:
            return "All barriers taken down"
        return f"Barrier taken down at {point_in_words(level, self.x, self.y, self.floor)}"


def _standing() -> object:
    return [(b.line, b.towards, b.meter, b.batch) for b in each(Barrier)]
