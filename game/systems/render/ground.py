"""Keeps the picture of what lies under the people, so that most frames only copy it.

That is the plan, then smoke, an overlay and the shade of what is unwatched, then equipment at rest.
A new picture is painted over several frames. Until it is done the old one is shown, stretched if need be.
"""

import math
from collections.abc import Callable
from itertools import islice

import numpy as np
import pygame
import shapely
from shapely.geometry.base import BaseGeometry

from game.engine.spatial.geometry import Doubles
from game.level.model import Level
from game.systems.render import measures, palette
from game.systems.render.backdrop import Backdrop, stretch
from game.systems.render.cells import Cells
from game.systems.render.fixtures import fixtures_of
from game.systems.render.model import Model
from game.systems.render.overlays import LevelOfService, Visibility
from game.systems.render.readings import Reading
from game.systems.render.smoke import draw_smoke
from game.systems.render.steps import END_OF_FRAME, Steps, Task
from game.systems.render.veils import Veils
from game.systems.render.view import View

_DASH = 0.8  # m
_MARGIN = 160  # pixels painted on every side while the view moves
_SETTLING = 20  # frames after which it is at rest
_LEAD = 8  # frames of its motion by which a picture is painted ahead of it
_SQUARES_IF_PANNING, _SQUARES_AT_REST = 2, 12  # of the backdrop, that a picture waits for
_NOTHING = View(1, 0, 0, 0, 0)

Painter = Callable[[pygame.Surface, View], None]


class Ground:
    """One floor's."""

    def __init__(self, level: Level, floor: int, cells: Cells, tracks: list[Model]) -> None:
        self._backdrop = Backdrop(level.floors[floor], level.bounds, [*tracks, *fixtures_of(level, floor)])
        self._veils = Veils(cells, level.floors[floor], floor)
        self._dashes = _dashes(measures.queueing_places(level, floor), level.floors[floor].walkable)
        self._last = self._painted = _NOTHING  # what was last asked for, and what the picture covers
        self._frames_at_rest = _SETTLING
        self._reading: Reading | None = None
        self._unfinished = self._catching_up = False
        self._work: Task[None] | None = None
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

        About `budget` seconds go on the next picture, unless there is none yet or it is wanted `at_once`.
        """
        room = view.width + 2 * _MARGIN, view.height + 2 * _MARGIN
        if self._veiled.size != room:
            self.release()
            self._draft, self._veiled, self._dressed = (pygame.Surface(room, 0, 32) for _ in range(3))
        hurried, last, self._last = budget < math.inf, self._last, view
        self._frames_at_rest = 0 if hurried and view != last else self._frames_at_rest + 1
        news = reading is not self._reading and not (reading.blank and self._reading and self._reading.blank)
        urgent = self._painted is _NOTHING or not hurried or (news and at_once)
        uncovered = not self._covers(view)
        adrift = view != last and not self._covers(view, spare=0.6 * _MARGIN) and hurried
        if urgent or (view.scale != last.scale and not self._catching_up):
            self._unfinished, self._work = self._unfinished or self._work is not None, None
        if self._work is None and (uncovered or news or adrift or self._unfinished):
            moving = hurried and self._frames_at_rest < _SETTLING
            squares = _SQUARES_IF_PANNING if moving else _SQUARES_AT_REST
            self._reading, self._catching_up = reading, uncovered and hurried
            self._work = Task(
                self._paint(
                    _ahead_of(view, last) if moving else view,
                    reading,
                    0 if self._catching_up or (urgent and hurried) else squares if hurried else None,
                )
            )
        if self._work and self._work.advance(math.inf if urgent else budget):
            self._work = None
        area = 0, 0, self._painted.width, self._painted.height
        if equipment != self._equipment:
            self._equipment = equipment
            self._dressed.blit(self._veiled, (0, 0), area)
            draw_equipment(self._dressed.subsurface(area), self._painted)
        if not self._painted.takes_in(view):
            self._backdrop.draw_overview(surface, view, grey=reading.overlay is not None)
        stretch(surface, view, self._dressed.subsurface(area), self._painted)

    def prepare(self) -> None:
        _ = self._backdrop.overview

    def release(self) -> None:
        """Free the window-sized pictures of a floor that is no longer shown."""
        self._painted, self._work = _NOTHING, None
        self._draft = self._veiled = self._dressed = pygame.Surface((0, 0))

    def _covers(self, view: View, spare: float = 0) -> bool:
        return self._painted.scale == view.scale and self._painted.takes_in(view, spare)

    def _paint(self, view: View, reading: Reading, squares: int | None) -> Steps[None]:
        """`squares` is the most to add to the backdrop; None for all that it lacks."""
        draft, overlay = self._draft.subsurface(0, 0, view.width, view.height), reading.overlay
        rough = self._catching_up
        yield from islice(self._backdrop.sharpen(view), squares)
        sharp = self._backdrop.draw(draft, view)
        yield None
        if overlay:  # so that every colour on the floor is the overlay's
            pygame.transform.grayscale(self._draft, self._draft)  # a subsurface is far slower
        if reading.smoke is not None and not isinstance(overlay, Visibility):
            yield from draw_smoke(draft, view, self._veils, reading.smoke, reading.time, rough)
        if overlay and reading.grades is not None:
            yield from self._veils.draw_grades(draft, view, reading.grades, overlay, rough)
        if isinstance(overlay, LevelOfService):
            self._draw_dashes(draft, view)
        if reading.seen is not None:
            yield from self._veils.draw_unwatched(draft, view, reading.seen, rough)
        yield END_OF_FRAME  # the equipment is a frame's worth
        self._draft, self._veiled, self._painted, self._equipment = self._veiled, self._draft, view, None
        self._unfinished = not sharp or (rough and not reading.blank)

    def _draw_dashes(self, surface: pygame.Surface, view: View) -> None:
        ends = self._dashes * view.scale - (view.left, view.top)
        in_sight = ((ends.max(axis=1) >= 0) & (ends.min(axis=1) <= surface.size)).all(axis=1)
        width = max(round(0.05 * view.scale), 1)
        for start, end in ends[in_sight].tolist():
            pygame.draw.line(surface, palette.WALL, start, end, width)


def _ahead_of(view: View, last: View) -> View:
    """With a margin, most of it on the side that the view is being panned towards."""
    motion = (view.left - last.left, view.top - last.top) if view.scale == last.scale else (0, 0)
    across, down = (min(max(_LEAD * pixels, -_MARGIN), _MARGIN) - _MARGIN for pixels in motion)
    size = view.width + 2 * _MARGIN, view.height + 2 * _MARGIN
    return View(view.scale, view.left + across, view.top + down, *size, view.floor)


def _dashes(area: BaseGeometry, walkable: BaseGeometry) -> Doubles:
    """The two ends of each dash of an area's outline, where that crosses open floor."""
    dashes = [np.empty((0, 2, 2))]
    if not area.is_empty:
        outline = shapely.segmentize(area.boundary.intersection(walkable.buffer(-0.2)), _DASH)
        for points in map(shapely.get_coordinates, shapely.get_parts(outline)):
            dashes.append(points[: len(points) // 2 * 2].reshape(-1, 2, 2))
    return np.concatenate(dashes)
