"""Keeps a floor's plan on screen at frame rate, as a web map does.

Painting a whole window takes many frames' time. So the plan is painted in squares, a few each frame, and
those not yet done are stood in for by a stretched overview.
"""

import math
from collections import OrderedDict
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from itertools import product

import pygame

from game.level.model import Floor
from game.systems.render import palette
from game.systems.render.diagram import Diagram
from game.systems.render.plan import Plan
from game.systems.render.viewport import Bounds, Viewport

SQUARE = 192  # pixels
SQUARES_KEPT = 400  # about 60 MB
_OVERVIEW = 2048  # pixels along the level's longer side

_Key = tuple[float, int, int, float]  # scale, column, row, density


class Backdrop:
    def __init__(self, floor: Floor, bounds: Bounds, fixtures: Sequence[Diagram] = ()) -> None:
        self._new_plan = partial(Plan, floor, bounds, fixtures)
        self._plan = self._new_plan()
        self._squares: OrderedDict[_Key, pygame.Surface] = OrderedDict()
        left, top, right, bottom = bounds
        scale = _OVERVIEW / max(right - left, bottom - top)
        size = math.ceil((right - left) * scale) + 1, math.ceil((bottom - top) * scale) + 1
        self._whole = Viewport(scale, math.floor(left * scale), math.floor(top * scale), *size)

    def sharpen(self, viewport: Viewport) -> Iterator[None]:
        """Paint the squares that are missing, the middle ones first, and yield after each."""
        for key in _keys(viewport):
            if key not in self._squares:
                scale, column, row, density = key
                square = Viewport(scale, column * SQUARE, row * SQUARE, SQUARE, SQUARE, density=density)
                self._squares[key] = self._plan.paint(square)
                yield

    def draw(self, surface: pygame.Surface, viewport: Viewport) -> bool:
        """Return whether all its squares were done."""
        wanted = _keys(viewport)
        done = [key for key in wanted if key in self._squares]
        if len(done) < len(wanted):
            self.draw_overview(surface, viewport)
        for key in done:
            self._squares.move_to_end(key)
        surface.fblits(
            (self._squares[key], (key[1] * SQUARE - viewport.left, key[2] * SQUARE - viewport.top))
            for key in done
        )
        while len(self._squares) > max(SQUARES_KEPT, len(wanted)):
            self._squares.popitem(last=False)
        return len(done) == len(wanted)

    def draw_overview(self, surface: pygame.Surface, viewport: Viewport, grey: bool = False) -> None:
        if not self._whole.takes_in(viewport):
            surface.fill(pygame.Color(palette.OUTSIDE).grayscale() if grey else palette.OUTSIDE)
        stretch(surface, viewport, self._grey_overview if grey else self.overview, self._whole)

    @cached_property
    def overview(self) -> pygame.Surface:
        """It shares no picture with the squares, so another thread may paint it ahead of need."""
        return self._new_plan().paint(self._whole)

    @cached_property
    def _grey_overview(self) -> pygame.Surface:
        return pygame.transform.grayscale(self.overview)


def stretch(surface: pygame.Surface, viewport: Viewport, picture: pygame.Surface, painted: Viewport) -> None:
    """Put a picture that was painted for another viewport where it belongs in this one."""
    if painted.scale == viewport.scale:
        surface.blit(picture, (painted.left - viewport.left, painted.top - viewport.top))
        return
    left, top, right, bottom = viewport.bounds()
    x, y = (math.floor(value) for value in painted.to_pixels(left, top))
    far_x, far_y = (math.ceil(value) for value in painted.to_pixels(right, bottom))
    if source := pygame.Rect(x, y, far_x - x, far_y - y).clip(picture.get_rect()):
        size = [round(side * viewport.scale / painted.scale) for side in source.size]
        corner = viewport.to_pixels(*painted.to_metres(*source.topleft))
        surface.blit(pygame.transform.scale(picture.subsurface(source), size), corner)


def squares_in(viewport: Viewport) -> list[tuple[int, int]]:
    """The column and row of each, the middle ones first."""
    columns = range(viewport.left // SQUARE, (viewport.left + viewport.width - 1) // SQUARE + 1)
    rows = range(viewport.top // SQUARE, (viewport.top + viewport.height - 1) // SQUARE + 1)
    middle = (columns.start + columns.stop - 1) / 2, (rows.start + rows.stop - 1) / 2
    return sorted(product(columns, rows), key=lambda place: math.dist(place, middle))


def _keys(viewport: Viewport) -> list[_Key]:
    return [(viewport.scale, column, row, viewport.density) for column, row in squares_in(viewport)]
