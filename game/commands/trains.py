"""Commands about trains, and about aircraft where a platform serves those."""

from functools import partial
from typing import ClassVar, Literal

from pydantic import Field

from game.commands.checks import check_goes_with
from game.components.command import Asked, Command, Effect, TargetKind
from game.components.service import Platform
from game.engine.world import each
from game.level.model import Level
from game.support.errors import InputError
from game.systems.station.platform_calls import call_late, change_platform
from game.systems.station.trains import cancel_train, delay_train

_PLATFORM = TargetKind("platform", ("platforms",))
_ORDERS = {
    "stop": ("Stop here as usual", "Trains call by the timetable"),
    "run_through": ("Run through", "Trains pass without stopping: nobody gets off, and nobody gets on"),
    "delay": ("Hold the train", "The one that is in waits; or else the next one comes later"),
    "cancel": ("Cancel the next train", "The one after brings its passengers too"),
    "extra": ("An extra train", "It comes outside the timetable"),
}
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

    title = "Trains"
    asks: ClassVar = {
        "order": Asked("Order", choices=_ORDERS),
        "by": Asked("Hold for", "s", only_with=("order", "delay"), needed=True),
        "alighting": Asked("Getting off", "people", only_with=("order", "extra")),
    }
    given_by = ("platform supervisor",)
    subject = "target"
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

    def setting(self) -> object:
        return [(p.stopping, p.due_at, p.kept_until, p.kept_for, len(p.extra)) for p in each(Platform)]

    def in_words(self, level: Level | None = None) -> str:
        platforms = level.platforms if level else ()
        vehicles = {platform.vehicle for platform in platforms if self.is_for("target", platform)}
        words = _VEHICLES["aircraft" if vehicles == {"aircraft"} else "train"]
        return f"{self.target or words['all']}: {words[self.order]}" + (f" {self.by:g} s" if self.by else "")


class _WithNotice(Command):
    target: str
    notice: float = Field(120.0, ge=10, le=3600)  # s from when passengers are told until it leaves

    asks: ClassVar = {"notice": Asked("Notice", "s")}

    @property
    def is_incident(self) -> bool:
        return True


class ChangePlatform(_WithNotice):
    do: Literal["platform_change"] = "platform_change"
    to: str

    title = "A change of platform"
    asks: ClassVar = {**_WithNotice.asks, "to": Asked("Moved to")}
    names: ClassVar = {"target": _PLATFORM, "to": _PLATFORM}

    def prepare(self, level: Level) -> Effect:
        old, new = self.index_of("target", level), self.index_of("to", level)
        if old == new:
            raise InputError(f'The train is at {self.to} already. Name another platform in "to".')
        return partial(change_platform, old, new, self.notice)

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target}: its next departure is moved to {self.to}"


class CallLate(_WithNotice):
    do: Literal["late_call"] = "late_call"

    title = "A late call"
    names: ClassVar = {"target": _PLATFORM}

    def prepare(self, level: Level) -> Effect:
        index = self.index_of("target", level)
        if not level.platforms[index].called:
            raise InputError(
                f'People wait on {self.target} without being called. Give it the property "called" in Tiled.'
            )
        return partial(call_late, index, self.notice)

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target}: its next departure is called only {self.notice:g} s ahead"
