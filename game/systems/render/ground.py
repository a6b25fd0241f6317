"""Keeps the picture of what lies under the people, so that most frames only copy it.

That is the plan, then smoke, an overlay and the shade of what is unwatched, then equipment at rest.
"""

import math
from collections.abc import Callable, Generator

import numpy as np
import pygame
import shapely
from shapely.geometry.base import BaseGeometry

from game.engine.geometry import Doubles
from game.level.model import Level
from game.systems.render import measures, palette
from game.systems.render.backdrop import Backdrop
from game.systems.render.cells import Cells
from game.systems.render.fixtures import fixtures_of
from game.systems.render.model import Model
from game.systems.render.overlays import LevelOfService, Visibility
from game.systems.render.readings import Reading
from game.systems.render.smoke import draw_smoke
from game.systems.render.veils import Veils
from game.systems.render.view import View

_DASH = 0.8  # m
_MARGIN = 160  # pixels painted on every side while the view is panned
_SETTLING = 30  # frames after which a pan is over

Steps = Generator[None, None, None]
Painter = Callable[[pygame.Surface, View], None]


class Ground:
    """One floor's."""

    def __init__(self, level: Level, floor: int, cells: Cells, tracks: list[Model]) -> None:
        self._backdrop = Backdrop(level.floors[floor], level.bounds, [*tracks, *fixtures_of(level, floor)])
        self._veils = Veils(cells, level.floors[floor], floor)
        self._dashes = _dashes(measures.queueing_places(level, floor), level.floors[floor].walkable)
        # What was last asked for, what the picture covers, and what the next one will.
        self._last = self._painted = self._target = View(0, 0, 0, 0, 0)
        self._frames_at_rest = _SETTLING
        self._reading: Reading | None = None
        self._unfinished = False
        self._work: Steps | None = None
        self._equipment: object = None
        self._draft = self._veiled = self._dressed = pygame.Surface((0, 0))

    def draw(
        self,
        surface: pygame.Surface,
        view: View,
        reading: Reading,
        budget: float,
        at_once: bool,
        equipment: object,
        draw_equipment: Painter,
    ) -> None:
        """`draw_equipment` is called only when `equipment`, its state, or the picture under it has changed.

        Given a `budget`, a new picture is painted a layer a frame while the old one is shown, unless the
        old one does not cover the view or the reading is wanted `at_once`.
        """
        hurried, room = budget < math.inf, (view.width + 2 * _MARGIN, view.height + 2 * _MARGIN)
        if self._veiled.size != room:
            self.release()
            self._draft, self._veiled, self._dressed = (pygame.Surface(room, 0, 32) for _ in range(3))
        panned = hurried and view != self._last and view.scale == self._last.scale
        self._frames_at_rest = 0 if panned else self._frames_at_rest + 1
        if not _covers(self._target, view):
            self._work, self._unfinished = None, True
        uncovered = not _covers(self._painted, view)
        news = reading is not self._reading and not (reading.blank and self._reading and self._reading.blank)
        urgent = uncovered or not hurried or (news and at_once)
        adrift = panned and not _covers(self._painted, view, spare=0.6 * _MARGIN)
        if (uncovered or news or adrift or self._unfinished) and (urgent or self._work is None):
            wider = View(view.scale, view.left - _MARGIN, view.top - _MARGIN, *room, view.floor)
            self._reading, self._target = reading, wider if self._frames_at_rest < _SETTLING else view
            self._work = self._paint(self._target, reading, budget, uncovered and hurried)
        while self._work:
            if next(self._work, True):
                self._work = None
            elif not urgent:
                break
        self._last, area = view, (0, 0, self._painted.width, self._painted.height)
        if equipment != self._equipment:
            self._equipment = equipment
            self._dressed.blit(self._veiled, (0, 0), area)
            draw_equipment(self._dressed.subsurface(area), self._painted)
        surface.blit(self._dressed, (self._painted.left - view.left, self._painted.top - view.top), area)

    def release(self) -> None:
        """Free the window-sized pictures of a floor that is no longer shown."""
        self._painted, self._work = View(0, 0, 0, 0, 0), None
        self._draft = self._veiled = self._dressed = pygame.Surface((0, 0))

    def _paint(self, view: View, reading: Reading, budget: float, rough: bool) -> Steps:
        draft, overlay = self._draft.subsurface(0, 0, view.width, view.height), reading.overlay
        sharp = self._backdrop.draw(draft, view, budget)
        self._unfinished = not sharp or (rough and not reading.blank)
        if overlay:  # so that every colour on the floor is the overlay's
            pygame.transform.grayscale(self._draft, self._draft)  # a subsurface is far slower
        if reading.smoke is not None and not isinstance(overlay, Visibility):
            yield
            draw_smoke(draft, view, self._veils, reading.smoke, reading.time, rough)
        if overlay and reading.grades is not None:
            yield
            self._veils.draw_grades(draft, view, reading.grades, overlay, rough)
        if isinstance(overlay, LevelOfService):
            for start, end in (self._dashes * view.scale - (view.left, view.top)).tolist():
                pygame.draw.line(draft, palette.WALL, start, end, max(round(0.05 * view.scale), 1))
        if reading.seen is not None:
            yield
            self._veils.draw_unwatched(draft, view, reading.seen, rough)
        if not reading.blank:
            yield
        self._draft, self._veiled, self._painted, self._equipment = self._veiled, self._draft, view, None


def _covers(picture: View, view: View, spare: float = 0) -> bool:
    """With so many pixels to spare all round."""
    outer, inner = (pygame.Rect(one.left, one.top, one.width, one.height) for one in (picture, view))
    return picture.scale == view.scale and outer.contains(inner.inflate(2 * spare, 2 * spare))


def _dashes(area: BaseGeometry, walkable: BaseGeometry) -> Doubles:
    """The two ends of each dash of an area's outline, where that crosses open floor."""
    dashes = [np.empty((0, 2, 2))]
    if not area.is_empty:
        outline = shapely.segmentize(area.boundary.intersection(walkable.buffer(-0.2)), _DASH)
        for points in map(shapely.get_coordinates, shapely.get_parts(outline)):
            dashes.append(points[: len(points) // 2 * 2].reshape(-1, 2, 2))
    return np.concatenate(dashes)
