"""Commands about trains, and about aircraft where a platform serves those."""

from typing import ClassVar, Literal

from pydantic import Field

from game.commands.checks import check_goes_with
from game.components.command import Command, Effect, TargetKind
from game.components.service import Platform
from game.engine.world import each
from game.level.model import Level
from game.support.errors import InputError
from game.systems.station.trains import cancel_train, delay_train

_VEHICLES = {
    "train": {
        "all": "All platforms",
        "delay": "train held",
        "cancel": "next train cancelled",
        "run_through": "trains to run through",
        "stop": "trains to stop as usual",
        "extra": "an extra train",
    },
    "aircraft": {
        "all": "All boarding gates",
        "delay": "flight held",
        "cancel": "next flight cancelled",
        "run_through": "flights suspended",
        "stop": "flights as usual",
        "extra": "an extra flight",
    },
}


class OrderTrain(Command):
    do: Literal["train"] = "train"
    target: str | None = None
    order: Literal["delay", "cancel", "run_through", "stop", "extra"]
    by: float | None = Field(None, gt=0, le=86_400)  # s of a delay
    alighting: int | None = Field(None, ge=0, le=10_000)  # from an extra train

    names: ClassVar = {"target": TargetKind("platform", ("platforms",), all_if_unnamed=True)}
    delay = 45.0  # s for a call to the line's controller, and theirs to the driver; assumed
    page = "trains"
    watched = ("on platforms", "carried on")

    @property
    def is_incident(self) -> bool:
        return self.order in ("cancel", "extra")

    def prepare(self, level: Level) -> Effect:
        check_goes_with('The order "delay"', self.order == "delay", '"by", in seconds', self.by)
        if self.alighting is not None and self.order != "extra":
            raise InputError('Only the order "extra" takes "alighting". Remove it.')
        indexes = self.one_or_all("target", level)

        def effect() -> None:
            for platform in (each(Platform)[index] for index in indexes):
                if self.by is not None:
                    delay_train(platform, self.by)
                elif self.order == "cancel":
                    cancel_train(platform)
                elif self.order == "extra":
                    usual = platform.place.alighting
                    platform.extra.append(usual if self.alighting is None else self.alighting)
                else:
                    platform.stopping = self.order == "stop"

        return effect

    def in_words(self, level: Level | None = None) -> str:
        platforms = level.platforms if level else ()
        vehicles = {platform.vehicle for platform in platforms if self.is_for("target", platform)}
        words = _VEHICLES["aircraft" if vehicles == {"aircraft"} else "train"]
        return f"{self.target or words['all']}: {words[self.order]}" + (f" {self.by:g} s" if self.by else "")
