"""Commands for alarms, announcements and detectors."""

from collections.abc import Mapping
from functools import partial
from typing import ClassVar, Literal

from pydantic import Field, field_validator

from game.commands.checks import EXIT, ZONE
from game.components.command import Command, Effect, TargetKind
from game.components.station import Broadcast, Detector
from game.engine.world import each, single
from game.level.model import Level
from game.models.parameters import Parameters
from game.population.cultures import language_bits
from game.systems.station.alarms import silence, start_broadcast, trip

Message = Literal["evacuate", "calm"]


class SoundAlarm(Command):
    do: Literal["alarm"] = "alarm"
    zone: str | None = None

    names: ClassVar = {"zone": ZONE}
    page = "alarm"
    watched = ("evacuees", "inside")

    def prepare(self, level: Level) -> Effect:
        return partial(start_broadcast, Broadcast("alarm", self.index_or_none("zone", level)))

    def in_words(self, level: Level | None = None) -> str:
        return f"Alarm sounded {_within(self.zone)}"


class Announce(Command):
    do: Literal["announce"] = "announce"
    message: Message = "evacuate"
    zone: str | None = None
    exit: str | None = None  # to leave by
    languages: tuple[str, ...] = Field(
        ("english",), min_length=1, description='a list, as ["english", "arab"]'
    )

    names: ClassVar = {"zone": ZONE, "exit": EXIT}
    page = "announce"
    watched = ("evacuees", "inside")

    @field_validator("languages", mode="before")
    @classmethod
    def _one_or_more(cls, languages: object) -> object:
        return languages.split(",") if isinstance(languages, str) else languages

    @classmethod
    def check_part(cls, fields: Mapping[str, object], level: Level) -> None:
        super().check_part(fields, level)
        if isinstance(languages := fields.get("languages"), tuple):
            language_bits(languages)

    @property
    def calls_off_evacuation(self) -> bool:
        return self.message == "calm"

    def prepare(self, level: Level) -> Effect:
        zone, way_out = self.index_or_none("zone", level), self.index_or_none("exit", level)
        return partial(start_broadcast, Broadcast(self.message, zone, way_out, language_bits(self.languages)))

    def in_words(self, level: Level | None = None) -> str:
        message = "stay calm" if self.message == "calm" else "evacuate"
        by = f", by {self.exit}" if self.exit else ""
        languages = ", ".join(language.strip().title() for language in self.languages)
        spoken = "all languages" if languages == "All" else languages
        return f"Announcement {_within(self.zone)}: {message}{by} ({spoken})"


class Silence(Command):
    """Stops the alarms and announcements of a zone, or all of them."""

    do: Literal["silence"] = "silence"
    zone: str | None = None

    names: ClassVar = {"zone": ZONE}
    page = "alarm"
    watched = ("evacuees", "inside")

    @property
    def calls_off_evacuation(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        return partial(silence, self.index_or_none("zone", level))

    def in_words(self, level: Level | None = None) -> str:
        return f"Alarms and announcements silenced {_within(self.zone)}"


class TripDetector(Command):
    """A false alarm."""

    do: Literal["detector"] = "detector"
    target: str

    names: ClassVar = {"target": TargetKind("detector", ("detectors",))}

    @property
    def is_incident(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        index = self.index_of("target", level)
        return lambda: trip(each(Detector)[index], sounds=single(Parameters).detectors)

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target} tripped with no smoke"


def _within(zone: str | None) -> str:
    return f"in {zone}" if zone else "everywhere"
