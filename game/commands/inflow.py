"""Commands that govern how many come in: gates, entrances and surges."""

from typing import ClassVar, Literal

from pydantic import Field

from game.commands.checks import check_goes_with
from game.commands.words import rate_in_words
from game.components.command import Asked, Command, Effect, TargetKind
from game.components.service import Entrance, Gateline, Surge
from game.components.station import Clock, Exit
from game.engine.world import each, single
from game.level.model import EntranceArea, Level
from game.support.errors import InputError
from game.systems.station.doors import set_open
from game.systems.station.interlocks import set_gates

_EAGER = 0.5
_GATES = {
    "normal": "back to normal",
    "hold": "held, so that nobody gets in",
    "open": "thrown open",
    "in": "all turned inwards",
    "out": "all turned outwards",
}
_GATE_MODES = {
    "normal": ("Work as normal", "Tickets are checked, both ways"),
    "hold": ("Hold: let nobody in", "People can still come out. A queue builds before the gates."),
    "open": ("Throw open", "No checks, so twice as many pass, either way"),
    "in": ("Turn all inwards", "Nobody can come out by these gates"),
    "out": ("Turn all outwards", "Empties the platforms faster. Nobody can go in."),
}
_ENTRANCE_MODES = {
    "open": ("Open", "Everybody comes in"),
    "exit_only": ("Exit only", "Nobody comes in, and a queue builds outside"),
    "closed": ("Close", "Nobody comes in, and nobody can leave by it either"),
    "meter": ("Meter", "Let people in at a set rate. The rest queue outside."),
}


class SetGates(Command):
    do: Literal["gates"] = "gates"
    target: str | None = None
    mode: Literal["normal", "hold", "open", "in", "out"]

    title = "Set the gates"
    asks: ClassVar = {"mode": Asked("Order", choices=_GATE_MODES)}
    given_by = ("gateline supervisor",)
    subject = "target"
    names: ClassVar = {"target": TargetKind("gateline", ("gatelines",), all_if_unnamed=True)}
    needs = "power"
    page = "gates"
    watched = ("held at gates", "on platforms")

    def prepare(self, level: Level) -> Effect:
        indexes = self.one_or_all("target", level)

        def effect() -> None:
            for index in indexes:
                set_gates(each(Gateline)[index], self.mode)

        return effect

    def setting(self) -> object:
        return [(gates.mode, gates.mode_before_alarm) for gates in each(Gateline)]

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target or 'All gates'}: {_GATES[self.mode]}"

    def holds_set(self, level: Level) -> dict[str, str | None]:
        hold = {"hold": "held", "out": "turned outwards"}.get(self.mode)
        return {gateline.name: hold for gateline in level.gatelines if self.is_for("target", gateline)}


class SetEntrance(Command):
    do: Literal["entrance"] = "entrance"
    target: str | None = None
    mode: Literal["open", "meter", "exit_only", "closed"]
    rate: float | None = Field(None, gt=0, le=10_000, description="people a minute, above 0")
    batch: int | None = Field(None, ge=1, le=10_000)  # people let in together

    title = "Control an entrance"
    asks: ClassVar = {
        "mode": Asked("Order", choices=_ENTRANCE_MODES),
        "rate": Asked("Rate", "people a minute", only_with=("mode", "meter"), needed=True),
        "batch": Asked("In batches of", "people", only_with=("mode", "meter")),
    }
    given_by = ("gateline supervisor",)
    subject = "target"
    names: ClassVar = {"target": TargetKind("entrance", ("entrances",), all_if_unnamed=True)}
    delay = 15.0  # s; assumed
    page = "entrances"
    watched = ("inside", "outside")

    def prepare(self, level: Level) -> Effect:
        check_goes_with('The mode "meter"', self.mode == "meter", '"rate", in people a minute', self.rate)
        if self.batch is not None and self.mode != "meter":
            raise InputError('Only the mode "meter" takes "batch". Remove it.')
        indexes = self.one_or_all("target", level)

        def effect() -> None:
            for index in indexes:
                entrance = each(Entrance)[index]
                entrance.exit_only = self.mode == "exit_only"
                entrance.meter, entrance.batch = self.rate, self.batch or 1
                entrance.saved, entrance.allowance = 0.0, 0
                set_open(len(level.doors) + entrance.exit, self.mode != "closed")

        return effect

    def setting(self) -> object:
        return [(e.exit_only, e.meter, e.batch, each(Exit)[e.exit].open) for e in each(Entrance)]

    def in_words(self, level: Level | None = None) -> str:
        mode = (
            f"metered to {rate_in_words(self.rate, self.batch)}" if self.rate else self.mode.replace("_", " ")
        )
        return f"{self.target or 'All entrances'}: {mode}"

    def exits_set(self, level: Level) -> dict[int, bool]:
        return {
            index: self.mode != "closed"
            for index, way_out in enumerate(level.exits)
            if isinstance(way_out, EntranceArea) and self.is_for("target", way_out)
        }

    def holds_set(self, level: Level) -> dict[str, str | None]:
        hold = {"exit_only": "exit only", "closed": "closed"}.get(self.mode)
        return {entrance.name: hold for entrance in level.entrances if self.is_for("target", entrance)}


class StartSurge(Command):
    """People who come to an entrance on top of its demand."""

    do: Literal["surge"] = "surge"
    target: str
    people: int = Field(ge=1, le=500_000)
    over: float = Field(300.0, ge=1, le=86_400)  # s
    eagerness: float | None = Field(None, ge=0, le=1)

    title = "A surge"
    asks: ClassVar = {"over": Asked("Over", "s"), "eagerness": Asked("Eagerness, from 0 to 1")}
    names: ClassVar = {"target": TargetKind("entrance", ("entrances",))}

    @property
    def is_incident(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        index, rate = self.index_of("target", level), self.people / self.over
        return lambda: each(Entrance)[index].surges.append(
            Surge(rate, single(Clock).time + self.over, self.eagerness)
        )

    def in_words(self, level: Level | None = None) -> str:
        eager = "eager " * ((self.eagerness or 0) >= _EAGER)
        return f"{self.people:,} more {eager}people come to {self.target} over {self.over:g} s"
