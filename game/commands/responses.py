"""Commands that call the emergency services, and that tape off a place."""

import math
from functools import partial
from typing import ClassVar, Literal

from pydantic import Field

from game.commands.checks import FLOOR, check_on_floor, floor_index
from game.commands.words import point_in_words
from game.components.command import Asked, Command, Effect
from game.components.incidents import Cordon, Response, Service
from game.engine.world import destroy, each
from game.level.model import Level
from game.support.errors import InputError
from game.systems.hazards.cordons import put_up_cordon
from game.systems.station.services import NAMES, call_out


class CallService(Command):
    do: Literal["call"] = "call"
    service: Service

    title = "Call an emergency service"
    asks: ClassVar = {"service": Asked("Service", choices={key: (name, "") for key, name in NAMES.items()})}
    given_by = ("incident commander",)
    delay = 15.0  # s on the telephone; assumed
    page = "response"

    def prepare(self, level: Level) -> Effect:
        return partial(call_out, self.service)

    def setting(self) -> object:
        return len(each(Response))

    def in_words(self, level: Level | None = None) -> str:
        return f"{NAMES[self.service]} called"


class PutUpCordon(Command):
    do: Literal["cordon"] = "cordon"
    x: float
    y: float
    floor: str | None = None
    radius: float = Field(ge=1, le=1000, description="metres from its middle, 1 to 1,000")

    title = "Put up a cordon"
    asks: ClassVar = {"radius": Asked("Radius", "m")}
    given_by = ("incident commander",)
    names: ClassVar = {"floor": FLOOR}
    delay = 30.0  # s; assumed
    page = "response"
    watched = ("evacuees", "outside")

    def prepare(self, level: Level) -> Effect:
        floor = floor_index(self.floor, level)
        check_on_floor("A cordon cannot be centred on", self.x, self.y, level.floors[floor])
        return partial(put_up_cordon, Cordon(self.x, self.y, floor, self.radius))

    def setting(self) -> object:
        return _taped_off()

    def in_words(self, level: Level | None = None) -> str:
        return f"Cordon of {self.radius:g} m round {point_in_words(level, self.x, self.y, self.floor)}"


class LiftCordon(Command):
    """Those that take in a point, or all of them."""

    do: Literal["clear_cordon"] = "clear_cordon"
    x: float | None = None
    y: float | None = None
    floor: str | None = None

    title = "Lift a cordon"
    asks: ClassVar = {"x": Asked("Where; leave it empty for all")}
    given_by = ("incident commander",)
    names: ClassVar = {"floor": FLOOR}
    delay = 15.0  # s; assumed
    page = "response"

    def prepare(self, level: Level) -> Effect:
        point = None if self.x is None or self.y is None else (self.x, self.y)
        if point is None and (self.x, self.y, self.floor) != (None, None, None):
            raise InputError('Say which cordon with both "x" and "y", or give nothing to lift them all.')
        floor = point and floor_index(self.floor, level)

        def effect() -> None:
            for old in each(Cordon):
                if point is None or (old.floor == floor and math.dist(point, (old.x, old.y)) <= old.radius):
                    destroy(old)

        return effect

    def setting(self) -> object:
        return _taped_off()

    def in_words(self, level: Level | None = None) -> str:
        if self.x is None or self.y is None:
            return "All cordons lifted"
        return f"Cordon lifted at {point_in_words(level, self.x, self.y, self.floor)}"


def _taped_off() -> object:
    return {(cordon.x, cordon.y, cordon.floor, cordon.radius) for cordon in each(Cordon)}
