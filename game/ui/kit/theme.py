"""The interface's colours and sizes. A point is a pixel in a small window, and more in a large one."""

import json
from typing import Any

import pygame

from game.support.bundled import ASSETS
from game.systems.render.palette import Colour

_THEME = json.loads((ASSETS / "theme" / "theme.json").read_text(encoding="utf-8"))


def _colour(name: str) -> Colour:
    red, green, blue, _ = pygame.Color(_THEME["palette"][name])
    return red, green, blue


GROUND, PANEL, CARD, RULE = map(_colour, ("ground", "panel", "card", "rule"))
TEXT, MUTED, FAINT = map(_colour, ("text", "muted", "faint"))
ACCENT, ACCENT_FILL, ACCENT_CARD = map(_colour, ("accent", "accent_fill", "accent_card"))
GOOD, WARNING, WARNING_CARD = map(_colour, ("good", "warning", "warning_card"))
DANGER, DANGER_FILL = map(_colour, ("danger", "danger_fill"))

SMALLEST_WINDOW = (900, 560)  # pixels
_LEAST_ROOM = (1120, 630)  # points that every screen is laid out to fit
_AMPLE_ROOM = (1440, 810)  # points beyond which lettering grows with the window
_STEPS = 8  # scales for each whole one, so that dragging a window's edge does not rebuild every font
_SMALLEST_SCALE = 0.5  # a tiling window manager may ignore the smallest size


def scale_for(size: tuple[int, int], wanted: float | None = None) -> float:
    """Pixels a point: as wanted, or else to suit the window, but never more than fits."""

    def fitting(room: tuple[int, int]) -> float:
        return int(_STEPS * min(size[0] / room[0], size[1] / room[1])) / _STEPS

    return max(min(wanted or max(fitting(_AMPLE_ROOM), 1.0), fitting(_LEAST_ROOM)), _SMALLEST_SCALE)


def for_pygame_gui(scale: float) -> dict[str, Any]:
    """The theme with its colours looked up and its lengths in pixels."""

    def convert(value: object) -> object:
        match value:
            case dict():
                return {key: convert(inner) for key, inner in value.items()}
            case list():
                return ",".join(str(convert(inner)) for inner in value)
            case int():
                return str(max(round(value * scale), min(value, 1)))
        return _THEME["palette"].get(value, value)

    return {name: convert(element) for name, element in _THEME["elements"].items()}
