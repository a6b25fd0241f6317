"""Draws exit signs, smoke detectors and cameras."""

import math
from functools import lru_cache

import pygame

from game.commands.alarms import Silence
from game.components.records import Journal
from game.components.station import Detector, Tally
from game.engine.world import each, single
from game.level.classes import CameraSpot
from game.level.model import Level, SignSpot
from game.support.text import name_key
from game.systems.render.badges import badge, stamp
from game.systems.render.labels import Labels, square

_SIGN, _DETECTOR, _TRIPPED, _CAMERA = 13, 10, 19, 14  # points


class Devices:
    def __init__(self, level: Level) -> None:
        self._level = level
        self._signs = [(sign, _quarter_turns(sign, level)) for sign in level.signs]

    def draw(self, surface: pygame.Surface, labels: Labels, needs_cameras: bool) -> None:
        """From afar they would outnumber the people, so only cameras are kept, for a role that needs them."""
        viewport, scale = labels.viewport, _scale(labels)
        for camera in self._level.of(CameraSpot) if needs_cameras or not labels.far else ():
            if camera.floor == viewport.floor:
                stamp(surface, "camera", round(_CAMERA * scale), *viewport.to_pixels(camera.x, camera.y))
        if labels.far:
            return
        for sign, turns in self._signs:
            if sign.floor == viewport.floor:
                image = _sign(round(_SIGN * scale), turns)
                surface.blit(image, image.get_rect(center=viewport.to_pixels(sign.x, sign.y)))
        for spot in self._level.detectors:
            if spot.floor == viewport.floor:
                stamp(surface, "detector", round(_DETECTOR * scale), *viewport.to_pixels(spot.x, spot.y))


def shows_tripped(detector: Detector) -> bool:
    """As on a fire panel: from its tripping until its alarm is silenced, though the air may have cleared."""
    if detector.tripped:
        return True
    trips = [h.time_s for h in single(Tally).log if h.what == "detector" and h.name == detector.place.name]
    if not trips:
        return False
    zone = detector.place.zone
    resets = {""} if zone is None else {"", name_key(single(Level).zones[zone].name)}
    return not any(
        isinstance(order.command, Silence)
        and order.time_s >= trips[-1]
        and name_key(order.command.zone or "") in resets
        for order in single(Journal).orders
    )


def draw_tripped(surface: pygame.Surface, labels: Labels) -> None:
    size = round(_TRIPPED * _scale(labels))
    for detector in each(Detector):
        if detector.place.floor == labels.viewport.floor and shows_tripped(detector):
            x, y = labels.viewport.to_pixels(detector.place.x, detector.place.y)
            stamp(surface, "tripped", size, x, y)
            labels.keep_clear(square(x, y, size))


def _scale(labels: Labels) -> float:
    return max(labels.scale * (0.8 if labels.far else 1), labels.viewport.scale / 32)


@lru_cache(maxsize=64)
def _sign(size: int, turns: int | None) -> pygame.Surface:
    return (
        badge("plain sign", size)
        if turns is None
        else pygame.transform.rotate(badge("sign", size), -90 * turns)
    )


def _quarter_turns(sign: SignSpot, level: Level) -> int | None:
    """Clockwise from east, towards the exit that it names. None if it names none on its floor."""
    if sign.exit is None or level.exits[sign.exit].floor != sign.floor:
        return None
    middle = level.exits[sign.exit].area.centroid
    return round(4 * math.atan2(middle.y - sign.y, middle.x - sign.x) / math.tau)
