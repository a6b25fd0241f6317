"""Commands for alarms, announcements and detectors."""

import math
from collections.abc import Mapping
from dataclasses import astuple
from functools import partial
from typing import ClassVar, Literal

import shapely
from pydantic import Field, field_validator

from game.commands.checks import EXIT, PLACE, ZONE, check_goes_with
from game.components.command import Asked, Command, Effect, TargetKind
from game.components.people import WHETHER_TO_GO, Instruction
from game.components.station import Broadcast, Detector
from game.engine.world import each, single
from game.level.model import EntranceArea, Level
from game.models.parameters import Parameters
from game.population.cultures import language_bits
from game.support.errors import InputError
from game.systems.station.alarms import silence, start_broadcast, trip

Message = Literal[
    "evacuate", "calm", "inform", "stand_still", "stay_inside", "move_along", "use_stairs", "use_entrance",
    "keep_away",
]  # fmt: skip

MESSAGES: dict[str, str] = {
    "evacuate": "evacuate",
    "calm": "stay calm",
    "inform": "what is happening, and how long the wait is",
    "stand_still": "stand still",
    "stay_inside": "stay inside",
    "move_along": "move along the platform",
    "use_stairs": "use the stairs",
    "use_entrance": "use another entrance",
    "keep_away": "keep away",
}
_LABELS = {
    "evacuate": "Please leave the station",
    "calm": "Please stay calm",
    "inform": "Say what is happening",
    "stand_still": "Stand still",
    "stay_inside": "Stay inside",
    "move_along": "Move along the platform",
    "use_stairs": "Use the stairs",
    "use_entrance": "Use another entrance",
    "keep_away": "Keep away from a place",
}
# The engine's clusters, as a crowd manager would name them.
SPOKEN = {
    "english": "English",
    "arab": "Arabic",
    "near east": "Near Eastern languages",
    "latin america": "Latin American languages",
    "east europe": "East European languages",
    "latin europe": "Latin European languages",
    "nordic": "Nordic languages",
    "germanic": "Germanic languages",
    "african": "African languages",
    "anglo": "Other local languages",
    "confucian": "East Asian languages",
    "far east": "South Asian languages",
}
_BERTH = 5.0  # m beyond a place that people are asked to keep, unless the order says otherwise; assumed


class SoundAlarm(Command):
    do: Literal["alarm"] = "alarm"
    zone: str | None = None

    title = "Sound the alarm"
    given_by = ("incident commander",)
    names: ClassVar = {"zone": ZONE}
    page = "alarm"
    watched = ("evacuees", "inside")

    def prepare(self, level: Level) -> Effect:
        return partial(start_broadcast, Broadcast("alarm", self.index_or_none("zone", level)))

    def setting(self) -> object:
        return _sounding()

    def in_words(self, level: Level | None = None) -> str:
        return f"Alarm sounded {_within(self.zone)}"


class Announce(Command):
    do: Literal["announce"] = "announce"
    message: Message = "evacuate"
    zone: str | None = None
    exit: str | None = None  # to leave by, or the entrance to use
    explain: bool = False  # says what is wrong, and where
    place: str | None = None  # to keep away from
    radius: float | None = Field(None, ge=1, le=500, description="metres from its middle, 1 to 500")
    languages: tuple[str, ...] = Field(
        ("english",), min_length=1, description='a list, as ["english", "arab"]'
    )

    title = "Make an announcement"
    asks: ClassVar = {
        "message": Asked("Say", choices={message: (label, "") for message, label in _LABELS.items()}),
        "exit": Asked("By a named exit", only_with=("message", "evacuate", "use_entrance")),
        "explain": Asked("Give the reason", only_with=("message", "evacuate")),
        "place": Asked("From", only_with=("message", "keep_away"), needed=True),
        "radius": Asked("By at least", "m", only_with=("message", "keep_away")),
        "languages": Asked(
            "Languages", choices={key: (name, "") for key, name in {"all": "All languages", **SPOKEN}.items()}
        ),
    }
    given_by = ("controller",)
    names: ClassVar = {"zone": ZONE, "exit": EXIT, "place": PLACE}
    needs = "loudspeakers"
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
        return self.message != "evacuate" and bool(Instruction[self.message.upper()] & WHETHER_TO_GO)

    def prepare(self, level: Level) -> Effect:
        zone, way_out = self.index_or_none("zone", level), self.index_or_none("exit", level)
        check_goes_with('The message "keep_away"', self.message == "keep_away", '"place"', self.place)
        if self.radius is not None and self.place is None:
            raise InputError('Only the message "keep_away" takes "radius". Remove it.')
        if (
            self.message == "use_entrance"
            and way_out is not None
            and not isinstance(level.exits[way_out], EntranceArea)
        ):
            raise InputError(f"Nobody can come in by {level.exits[way_out].name}. Name an entrance.")
        spoken = language_bits(self.languages)
        return partial(
            start_broadcast, Broadcast(self.message, zone, way_out, spoken, self.explain, self._circle(level))
        )

    def _circle(self, level: Level) -> tuple[float, float, int, float] | None:
        if self.place is None:
            return None
        place = (*level.doors, *level.exits, *level.zones)[self.index_of("place", level)]
        middle = shapely.minimum_bounding_circle(place.area).centroid
        radius = self.radius or math.ceil(shapely.minimum_bounding_radius(place.area) + _BERTH)
        return round(middle.x, 3), round(middle.y, 3), place.floor, radius

    def setting(self) -> object:
        return _sounding()

    def in_words(self, level: Level | None = None) -> str:
        message = MESSAGES[self.message] + (f" from {self.place}" if self.place else "")
        by = f", by {self.exit}" if self.exit else ""
        if self.message == "use_entrance" and self.exit:
            message, by = f"come in by {self.exit}", ""
        by += ", with the reason" * self.explain
        languages = ", ".join(language.strip().title() for language in self.languages)
        spoken = "all languages" if languages == "All" else languages
        return f"Announcement {_within(self.zone)}: {message}{by} ({spoken})"


class Silence(Command):
    """Stops the alarms and announcements of a zone, or all of them."""

    do: Literal["silence"] = "silence"
    zone: str | None = None

    title = "Silence alarms and announcements"
    given_by = ("controller", "incident commander")
    names: ClassVar = {"zone": ZONE}
    page = "alarm"
    watched = ("evacuees", "inside")

    @property
    def calls_off_evacuation(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        return partial(silence, self.index_or_none("zone", level))

    def setting(self) -> object:
        return _sounding()

    def in_words(self, level: Level | None = None) -> str:
        return f"Alarms and announcements silenced {_within(self.zone)}"


class TripDetector(Command):
    """A false alarm."""

    do: Literal["detector"] = "detector"
    target: str

    title = "A false alarm"
    names: ClassVar = {"target": TargetKind("detector", ("detectors",))}

    @property
    def is_incident(self) -> bool:
        return True

    def prepare(self, level: Level) -> Effect:
        index = self.index_of("target", level)
        return lambda: trip(each(Detector)[index], sounds=single(Parameters).detectors, falsely=True)

    def in_words(self, level: Level | None = None) -> str:
        return f"{self.target} tripped with no smoke"


def _within(zone: str | None) -> str:
    return f"in {zone}" if zone else "everywhere"


def _sounding() -> object:
    return set(map(astuple, each(Broadcast)))
