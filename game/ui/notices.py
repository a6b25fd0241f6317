"""Short-lived messages that acknowledge or refuse what the player did, or tell of what has happened."""

from dataclasses import dataclass

from game.components.station import Happening
from game.text import clock_face

_SHOWN = 4.0  # s of real time
_SHOWN_IF_REFUSED = 10.0
_SHOWN_IF_NEWS = 10.0  # the player was not looking for it
_MOST = 6
_NAMES_LISTED = 3
_HAPPENINGS = {
    "detector": "Smoke detector tripped: {}",
    "fire_spread": "Fire has spread to {}",
    "arrived": "{}: in position",
    "no_route": "{}: cannot find a way there",
    "fire_out": "{}: the fire is out",
    "fire_too_big": "{}: the fire is too big to fight",
    "no_fire": "{}: finds no fire there",
    "unavailable": "{}: cannot take the order",
    "withdrew": "{}: driven out by smoke or injury",
}


@dataclass
class Notice:
    text: str
    refused: bool
    remaining: float  # s
    news: bool = False


class Notices:
    def __init__(self) -> None:
        self.current: list[Notice] = []

    def post(self, text: str, refused: bool = False) -> None:
        self._add(Notice(text, refused, _SHOWN_IF_REFUSED if refused else _SHOWN))

    def tell(self, happenings: list[Happening]) -> None:
        """Those of one kind that come together share a notice."""
        for time, what in dict.fromkeys((happening.time_s, happening.what) for happening in happenings):
            alike = [h for h in happenings if (h.time_s, h.what) == (time, what)]
            names = ", ".join(happening.name for happening in alike[:_NAMES_LISTED])
            if len(alike) > _NAMES_LISTED:
                names += f" and {len(alike) - _NAMES_LISTED} more"
            words = _HAPPENINGS.get(what, f"{{}}: {what}").format(names)
            self._add(Notice(f"{clock_face(time)}  {words}", False, _SHOWN_IF_NEWS, news=True))

    def _add(self, new: Notice) -> None:
        self.current = [*(notice for notice in self.current if notice.text != new.text), new][-_MOST:]

    def age(self, elapsed: float) -> None:
        for notice in self.current:
            notice.remaining -= elapsed
        self.current = [notice for notice in self.current if notice.remaining > 0]
