"""Keeps the picture of what lies under the people, so that most frames only copy it.

That is the plan, then smoke, an overlay and the shade of what is unwatched, then equipment at rest.
"""

import math
from collections.abc import Callable, Generator

import pygame
import shapely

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

_DASH = 0.5  # m


class Ground:
    """One floor's."""

    def __init__(self, level: Level, floor: int, cells: Cells, tracks: list[Model]) -> None:
        self._backdrop = Backdrop(level.floors[floor], level.bounds, [*tracks, *fixtures_of(level, floor)])
        self._veils = Veils(cells, level.floors[floor], floor)
        self._queue_lines = _dashes(measures.queueing_places(level, floor), level.floors[floor].walkable)
        self._view: View | None = None
        self._reading: Reading | None = None
        self._unfinished = False
        self._work: Generator[None, None, None] | None = None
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
        draw_equipment: Callable[[pygame.Surface], None],
    ) -> None:
        """`draw_equipment` is called only when `equipment`, its state, or the picture under it has changed.

        Given a `budget`, a new reading is painted a layer a frame, unless it is wanted `at_once`.
        """
        hurried, moved = budget < math.inf, view != self._view
        if self._veiled.size != surface.size:
            self._draft, self._veiled, self._dressed = (pygame.Surface(surface.size, 0, 32) for _ in range(3))
        same = reading is self._reading or (reading.blank and self._reading and self._reading.blank)
        urgent = moved or (not same and at_once) or not hurried
        if moved or ((self._unfinished or not same) and (urgent or self._work is None)):
            self._view, self._reading = view, reading
            self._work = self._paint(view, reading, budget, rough=moved and hurried)
        while self._work:
            if next(self._work, True):
                self._work, self._equipment = None, None
                self._draft, self._veiled = self._veiled, self._draft
            elif not urgent:
                break
        if equipment != self._equipment:
            self._equipment = equipment
            self._dressed.blit(self._veiled)
            draw_equipment(self._dressed)
        surface.blit(self._dressed)

    def release(self) -> None:
        """Free the window-sized pictures of a floor that is no longer shown."""
        self._view = self._work = None
        self._draft = self._veiled = self._dressed = pygame.Surface((0, 0))

    def _paint(self, view: View, reading: Reading, budget: float, rough: bool) -> Generator[None, None, None]:
        draft, overlay = self._draft, reading.overlay
        sharp = self._backdrop.draw(draft, view, budget)
        self._unfinished = not sharp or (rough and not reading.blank)
        if overlay:  # so that every colour on the floor is the overlay's
            pygame.transform.grayscale(draft, draft)
        if reading.smoke is not None and not isinstance(overlay, Visibility):
            yield
            draw_smoke(draft, view, self._veils, reading.smoke, reading.time, rough)
        if overlay and reading.grades is not None:
            yield
            self._veils.draw_grades(draft, view, reading.grades, overlay.colours, rough)
        if isinstance(overlay, LevelOfService):
            self._queue_lines.draw(draft, view)
        if reading.seen is not None:
            yield
            self._veils.draw_unwatched(draft, view, reading.seen, rough)
        if not reading.blank:
            yield


def _dashes(area: shapely.Geometry, walkable: shapely.Geometry) -> Model:
    model = Model()
    if not area.is_empty:
        outline = shapely.segmentize(area.boundary.intersection(walkable.buffer(-0.2)), _DASH)
        for line in shapely.get_parts(outline):
            points = shapely.get_coordinates(line).tolist()
            for start, end in zip(points[::2], points[1::2], strict=False):
                model.line(start, end, 0.06, palette.WALL)
    return model
