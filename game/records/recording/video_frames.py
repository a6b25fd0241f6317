"""Draws the frames of a video."""

import math

import pygame

from game.components.records import Journal
from game.engine.world import single
from game.level.model import Level
from game.records.recording.playback import Playback
from game.simulation.observation.observer import Observer
from game.simulation.observation.roles import INSTRUCTOR
from game.support.text import clock_face
from game.systems.render import palette, text
from game.systems.render.overlays import OVERLAYS
from game.systems.render.system import RenderSystem
from game.systems.render.viewport import Viewport

_CAPTION_TIME = 4.0  # s of video for which an order stays up
_MARGIN = 4.0  # m shown round a floor
_DIM = (190, 198, 208)


class VideoFrames:
    """The floors side by side, between a line with the time and the latest order, and the legend."""

    def __init__(
        self, playback: Playback, size: tuple[int, int], floors: list[int], overlay: str | None, speed: float
    ) -> None:
        self._playback, self._overlay, self._speed = playback, overlay, speed
        self._level, self._observer = playback.scenario.level, Observer()
        self._surface = pygame.Surface(size, depth=32)
        self._scale = max(min(size[0] / 1280, size[1] / 720), 0.6)
        self._bar, self._letters = round(36 * self._scale), round(17 * self._scale)
        area = pygame.Rect(0, self._bar, size[0], size[1] - self._bar * (2 if overlay else 1))
        self._panels = [
            (RenderSystem(self._level), pygame.Surface(rect.size, depth=32), rect, viewport)
            for rect, viewport in _arrange(self._level, floors, area)
        ]

    def draw(self) -> pygame.Surface:
        playback, surface = self._playback, self._surface
        surface.fill(palette.INK)
        with playback.world:
            observation = self._observer.observe(INSTRUCTOR)
            for renderer, panel, rect, viewport in self._panels:
                renderer.process(
                    panel, viewport, observation, playback.fraction, self._scale, overlay=self._overlay
                )
                surface.blit(panel, rect)
                if len(self._level.floors) > 1:
                    name = text.line(
                        self._level.floors[viewport.floor].name,
                        self._letters,
                        palette.WHITE,
                        True,
                        rect.width,
                    )
                    plate = name.get_rect(topleft=rect.topleft).inflate(self._letters, 0).clamp(rect)
                    surface.fill(palette.INK, plate)
                    surface.blit(name, name.get_rect(center=plate.center))
            orders = single(Journal).orders
        latest = [order for order in orders if playback.time - order.time_s < _CAPTION_TIME * self._speed]
        exercise, speed = playback.scenario.exercise, f" at {self._speed:g}x" * (self._speed != 1)
        title = exercise.heading.title if exercise else playback.scenario.name
        said = "; ".join(
            f"{order.command.in_words(self._level)} at {clock_face(order.time_s)}"
            for order in reversed(latest)
        )
        self._write(0, [(None, clock_face(playback.time) + speed), (None, said or title)])
        if self._overlay:
            overlay = OVERLAYS[self._overlay]
            self._write(
                surface.height - self._bar, [(None, overlay.title), *overlay.legend(self._level)], 0.5
            )
        return surface

    def _write(self, top: int, items: list[tuple[palette.Colour | None, str]], smallest: float = 1.0) -> None:
        """Letters shrink to fit, down to a share of their size."""
        width = sum(text.line(words, self._letters, _DIM).width + 2.7 * self._letters for _, words in items)
        letters = int(self._letters * min(max(self._surface.width / width, smallest), 1))
        x, middle = letters, top + self._bar // 2
        for place, (colour, words) in enumerate(items):
            if colour:
                self._surface.fill(colour, (x, middle - letters // 2, letters, letters))
                x += letters * 4 // 3
            room = max(self._surface.width - x, 1)
            line = text.line(words, letters, _DIM if place else palette.WHITE, not place, room)
            self._surface.blit(line, line.get_rect(midleft=(x, middle)))
            x += line.width + letters


def _arrange(level: Level, floors: list[int], area: pygame.Rect) -> list[tuple[pygame.Rect, Viewport]]:
    """All at one scale, in the grid that shows them largest."""
    boxes = [level.floors[floor].walkable.envelope.buffer(_MARGIN).bounds for floor in floors]
    across, down = max(box[2] - box[0] for box in boxes), max(box[3] - box[1] for box in boxes)

    def cell(columns: int) -> tuple[int, int]:
        return max(area.width // columns, 1), max(area.height // math.ceil(len(floors) / columns), 1)

    def scale(columns: int) -> float:
        return min(cell(columns)[0] / across, cell(columns)[1] / down)

    columns = max(range(1, len(floors) + 1), key=scale)
    (width, height), pixels, panels = cell(columns), scale(columns), []
    for place, (floor, (left, top, right, bottom)) in enumerate(zip(floors, boxes, strict=True)):
        corner = round(((left + right) * pixels - width) / 2), round(((top + bottom) * pixels - height) / 2)
        rect = pygame.Rect(place % columns * width, area.top + place // columns * height, width, height)
        panels.append((rect, Viewport(pixels, *corner, width, height, floor)))
    return panels
