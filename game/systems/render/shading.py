"""Lays values that are kept by cell over a floor, smoothly, and cut off at its walls."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pygame
from numpy.typing import NDArray

from game.air.cells import SOLID
from game.components.people import Flags, Floats, Ints
from game.engine.spatial.geometry import Doubles
from game.level.model import Floor
from game.simulation.observation.cells import Cells
from game.support.stepwise import Steps
from game.systems.render import palette
from game.systems.render.overlays import Overlay
from game.systems.render.palette import Colour
from game.systems.render.shapes import Shape
from game.systems.render.viewport import Viewport

_MOST_SAMPLES, _MOST_IF_ROUGH = 150_000, 40_000  # in a window; past them, nodes are skipped
_CONTOUR_PIXELS = 400_000  # at which an overlay's contours are found, before it is stretched
_SOFTENINGS = {1: 3, 2: 1}  # by stride: enough to hide the metre squares
_SHADE, _HATCH = 150, 178  # opacities of an unwatched place, and of its stripes
_GRADE_STEPS = 32  # to a band


@dataclass(frozen=True)
class Patch:
    """Every `stride`th node of part of a floor, and the pixels from its first node's middle to its last's."""

    rows: slice
    columns: slice
    stride: int
    cells: Ints
    rect: pygame.Rect


class Shading:
    """One floor's. While the viewport moves it is `rough`: coarser, and not cut to the walls."""

    def __init__(self, cells: Cells, floor: Floor, index: int) -> None:
        self._grid, self._cell = cells.grid, cells.of_node[index]
        self._ground = floor.walkable.union(floor.flight_area)
        self._east = np.pad(cells.joined(self._cell[:, :-1], self._cell[:, 1:]), ((0, 0), (0, 1)))
        self._south = np.pad(cells.joined(self._cell[:-1], self._cell[1:]), ((0, 1), (0, 0)))
        self._mask = lru_cache(maxsize=1)(self._stencil)

    def patch(self, viewport: Viewport, wanted: Flags, rough: bool) -> Patch | None:
        """The part in sight that holds the cells wanted."""
        grid, (left, top, right, bottom) = self._grid, viewport.bounds()
        across = min((right - left) * grid.per_metre, grid.columns)
        down = min((bottom - top) * grid.per_metre, grid.rows)
        stride = math.ceil(math.sqrt(across * down / (_MOST_IF_ROUGH if rough else _MOST_SAMPLES)))

        def span(low: float, high: float, count: int) -> slice:
            first, last = math.floor(low * grid.per_metre), math.ceil(high * grid.per_metre)
            first, last = (min(max(end, 0), count) for end in (first - 4 * stride, last + 4 * stride))
            return slice(first // stride * stride, last, stride)

        rows = span(top - grid.top, bottom - grid.top, grid.rows)
        columns = span(left - grid.left, right - grid.left, grid.columns)
        cells = self._cell[rows, columns]
        used = wanted.take(cells) & (cells != SOLID)
        if min(used.shape) < 2 or not used.any():
            return None
        tall, wide = _extent(used.any(axis=1)), _extent(used.any(axis=0))
        rows, columns = (
            slice(whole.start + part.start * stride, whole.start + (part.stop - 1) * stride + 1, stride)
            for whole, part in ((rows, tall), (columns, wide))
        )
        (x, y), (far_x, far_y) = (
            map(round, viewport.to_pixels(grid.left + column * grid.cell, grid.top + row * grid.cell))
            for row, column in (
                (rows.start + 0.5, columns.start + 0.5),
                (rows.stop - 0.5, columns.stop - 0.5),
            )
        )
        rect = pygame.Rect(x, y, max(far_x - x, 1), max(far_y - y, 1))
        return Patch(rows, columns, stride, cells[tall, wide], rect)

    def sample(self, patch: Patch, values: Doubles | Flags, rough: bool) -> Floats:
        """The values at the patch's nodes, blurred, but across no wall or door."""
        field: Floats = values.astype(np.float32).take(patch.cells)
        if not rough and patch.stride in _SOFTENINGS:
            self._soften(field, patch)
        _reach_into_walls(field, patch.cells == SOLID)
        return field

    def lay(
        self, surface: pygame.Surface, viewport: Viewport, image: pygame.Surface, patch: Patch, rough: bool
    ) -> Steps[None]:
        yield None
        yield from self._cut_out(
            surface, viewport, pygame.transform.smoothscale(image, patch.rect.size), patch, rough
        )

    def draw_grades(
        self, surface: pygame.Surface, viewport: Viewport, grades: Doubles, overlay: Overlay, rough: bool
    ) -> Steps[None]:
        yield None
        graded = ~np.isnan(grades)
        if not (patch := self.patch(viewport, graded, rough)):
            return
        # Blurred apart, so that a patch of red fades out at its edge and gains no rim of milder colours.
        presence = self.sample(patch, graded, rough)
        yield None
        grade = self.sample(patch, np.nan_to_num(grades), rough) / np.maximum(presence, np.float32(1e-4))
        alpha = (presence * np.float32(2.2) - np.float32(0.4)).clip(0, 1) * np.float32(overlay.opacity)
        image = picture((grade * np.float32(_GRADE_STEPS)).clip(0, 255).astype(np.uint32), alpha)
        yield None
        finer = min(math.sqrt(_CONTOUR_PIXELS / grade.size), patch.rect.width / image.width)
        if finer > 1.5 and not rough:
            image = pygame.transform.smoothscale_by(image, finer)
        pixels = pygame.surfarray.pixels2d(image).T
        pixels[:] = _colour_table(overlay.colours).take(pixels & 0xFF) | (pixels & 0xFF000000)
        del pixels  # unlocks the image
        yield from self.lay(surface, viewport, image, patch, rough)

    def draw_unwatched(
        self, surface: pygame.Surface, viewport: Viewport, seen: Flags, rough: bool
    ) -> Steps[None]:
        """Dimmed and hatched, so that it passes neither for an empty floor nor for smoke."""
        yield None
        if not (patch := self.patch(viewport, ~seen, rough)):
            return
        alpha = (self.sample(patch, ~seen, rough) * np.float32(1.6) - np.float32(0.3)).clip(0, 1)
        shade = picture(np.uint32(packed(palette.UNWATCHED)), alpha * np.float32(_HATCH))
        yield None
        image = pygame.transform.smoothscale(shade, patch.rect.size)
        stripes = _stripes(max(8, viewport.height // 80))
        period = stripes.width
        image.fblits(
            [
                (stripes, (x, y))
                for x in range(-((viewport.left + patch.rect.x) % period), image.width, period)
                for y in range(-((viewport.top + patch.rect.y) % period), image.height, period)
            ],
            pygame.BLEND_RGBA_MIN,
        )
        yield from self._cut_out(surface, viewport, image, patch, rough)

    def _cut_out(
        self, surface: pygame.Surface, viewport: Viewport, image: pygame.Surface, patch: Patch, rough: bool
    ) -> Steps[None]:
        if not rough:
            yield None
            image.blit(
                self._mask(viewport), (-patch.rect.x, -patch.rect.y), special_flags=pygame.BLEND_RGBA_MIN
            )
        yield None
        surface.blit(image, patch.rect)

    def _stencil(self, viewport: Viewport) -> pygame.Surface:
        mask = pygame.Surface((viewport.width, viewport.height), pygame.SRCALPHA)
        Shape.clipped(self._ground, viewport).stencil(mask, viewport)
        return mask

    def _soften(self, field: Floats, patch: Patch) -> None:
        rows, columns = patch.rows, patch.columns
        east, south = self._east[rows, columns][:, :-1], self._south[rows, columns][:-1]
        if patch.stride == 2:
            east = east & self._east[rows, columns.start + 1 : columns.stop : 2]
            south = south & self._south[rows.start + 1 : rows.stop : 2, columns]
        third = np.float32(1 / 3)
        pairs = (field[:, :-1], field[:, 1:], east * third), (field[:-1], field[1:], south * third)
        for _ in range(_SOFTENINGS[patch.stride]):
            for here, there, share in pairs:
                flow = (there - here) * share
                here += flow
                there -= flow


def packed(colour: Colour) -> int:
    return colour[0] << 16 | colour[1] << 8 | colour[2]


def picture(colours: NDArray[np.uint32] | np.uint32, alpha: Floats) -> pygame.Surface:
    """From rows of packed colours, and of opacities out of 255."""
    image = pygame.Surface(alpha.shape[::-1], pygame.SRCALPHA)
    pygame.surfarray.pixels2d(image).T[:] = alpha.astype(np.uint32) << 24 | colours
    return image


def _extent(used: Flags) -> slice:
    """With room for the blur."""
    where = np.flatnonzero(used)
    return slice(max(int(where[0]) - 4, 0), min(int(where[-1]) + 5, len(used)))


def _reach_into_walls(field: Floats, solid: Flags) -> None:
    """So that shading is full right up to a wall's face. A thin wall takes its lower side, so none leaks."""
    air = np.pad(np.where(solid, np.float32(np.nan), field), 1, constant_values=np.nan)
    across = np.fmin(np.fmin(air[:, :-2], air[:, 2:]), air[:, 1:-1])
    beside = np.fmin(np.fmin(across[:-2], across[2:]), across[1:-1])
    np.copyto(field, np.fmax(beside, np.float32(0)), where=solid)


@lru_cache(maxsize=8)
def _colour_table(colours: tuple[Colour, ...]) -> NDArray[np.uint32]:
    bands = np.minimum(np.arange(256) // _GRADE_STEPS, len(colours) - 1)
    return np.array([packed(colour) for colour in colours], np.uint32)[bands]


@lru_cache(maxsize=2)
def _stripes(pitch: int) -> pygame.Surface:
    """A tile of the greatest opacity that each pixel of the hatching may have."""
    steps = np.arange(24 * pitch)
    striped = (steps[:, None] + steps) % pitch < pitch / 4
    return picture(np.uint32(0xFFFFFF), np.where(striped, _HATCH, _SHADE).astype(np.float32))
