"""Short-lived messages that acknowledge or refuse what the player did, or tell of what has happened."""

from dataclasses import dataclass
from typing import Literal

Tone = Literal["plain", "news", "warning", "refused"]

_SHOWN = 4.0  # s of real time
_SHOWN_IF_UNLOOKED_FOR = 9.0
_MOST = 3


@dataclass
class Notice:
    text: str
    tone: Tone
    remaining: float  # s


class Notices:
    def __init__(self) -> None:
        self.current: list[Notice] = []

    def post(self, text: str, tone: Tone = "plain") -> None:
        new = Notice(text, tone, _SHOWN if tone == "plain" else _SHOWN_IF_UNLOOKED_FOR)
        self.current = [*(notice for notice in self.current if notice.text != text), new][-_MOST:]

    def age(self, elapsed: float) -> None:
        for notice in self.current:
            notice.remaining -= elapsed
        self.current = [notice for notice in self.current if notice.remaining > 0]
