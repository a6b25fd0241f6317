"""Paints a map's tile layers, pictures and captions."""

import math
from functools import lru_cache

import numpy as np
import pygame
from numpy.typing import NDArray

from game.level.artwork import Artwork, Box, Caption, Picture, Sprite, TileGrid
from game.systems.render.images import Images, box_bounds, caption_bounds, fitted, lettered, visible_part
from game.systems.render.viewport import Viewport

_SMALLEST_TILE = 6  # pixels; a smaller tile is drawn as its mean colour
_LARGEST_WHOLE = 400_000  # pixels; a larger picture is scaled a part at a time


class ArtworkPainter:
    def __init__(self) -> None:
        self._images = Images()
        # Caches of this painter's own, so that they go when the level does.
        self._tile = lru_cache(maxsize=1024)(self._scale_tile)
        self._whole = lru_cache(maxsize=128)(self._scale_whole)
        self._lettered = lru_cache(maxsize=64)(lettered)
        self._mean_colours = lru_cache(maxsize=None)(self._average_tiles)

    def paint(self, surface: pygame.Surface, viewport: Viewport, piece: Artwork) -> None:
        match piece:
            case TileGrid():
                self._paint_grid(surface, viewport, piece)
            case Picture():
                self._place(surface, viewport, self._images[piece.sprite], piece.box, piece.opacity)
            case Caption() if piece.size > 0 and viewport.shows(caption_bounds(piece)):
                self._place(surface, viewport, *self._lettered(piece, viewport.scale), piece.colour[3] / 255)

    def _place(
        self, surface: pygame.Surface, viewport: Viewport, image: pygame.Surface, box: Box, opacity: float
    ) -> None:
        if box.width <= 0 or box.height <= 0 or not viewport.shows(box_bounds(box), margin=2):
            return
        if box.width * box.height * viewport.scale**2 <= _LARGEST_WHOLE:
            image = self._whole(image, Box(0, 0, box.width, box.height, box.rotation), viewport.scale)
        elif part := visible_part(image, box, viewport):
            image, box = part
            # Smooth enlargement shifts each part differently, which shows as seams.
            image = fitted(image, box, viewport.scale, smooth=box.width * viewport.scale < image.width)
        else:
            return
        image.set_alpha(round(255 * opacity))
        x = round(box.centre_x * viewport.scale - image.width / 2) - viewport.left
        y = round(box.centre_y * viewport.scale - image.height / 2) - viewport.top
        surface.blit(image, (x, y))

    def _paint_grid(self, surface: pygame.Surface, viewport: Viewport, grid: TileGrid) -> None:
        left, top, right, bottom = viewport.bounds(1)
        rows, y = _edges(top, bottom, grid.top, grid.cell_height, grid.cells.shape[0], viewport.scale)
        columns, x = _edges(left, right, grid.left, grid.cell_width, grid.cells.shape[1], viewport.scale)
        cells, x, y = grid.cells[rows, columns], x - viewport.left, y - viewport.top
        if not (cells >= 0).any():
            return
        if min(grid.cell_width, grid.cell_height) * viewport.scale < _SMALLEST_TILE:
            pixels = self._mean_colours(grid)[cells]
            image = pygame.image.frombytes(pixels.tobytes(), (cells.shape[1], cells.shape[0]), "RGBA")
            size = int(x[-1] - x[0]), int(y[-1] - y[0])
            surface.blit(pygame.transform.scale(image, size), (int(x[0]), int(y[0])))
            return
        row, column = np.nonzero(cells >= 0)
        tiles = np.stack([cells[row, column], np.diff(x)[column], np.diff(y)[row]], axis=1).tolist()
        images = (self._tile(grid, *tile) for tile in tiles)
        surface.fblits(zip(images, zip(x[column].tolist(), y[row].tolist(), strict=True), strict=True))

    def _scale_tile(self, grid: TileGrid, index: int, width: int, height: int) -> pygame.Surface:
        image = pygame.transform.smoothscale(self._images[grid.sprites[index]], (width, height))
        image.set_alpha(round(255 * grid.opacity))
        return image

    @staticmethod
    def _scale_whole(image: pygame.Surface, box: Box, scale: float) -> pygame.Surface:
        return fitted(image, box, scale)

    def _average_tiles(self, grid: TileGrid) -> NDArray[np.uint8]:
        """A colour for each sprite, then a clear one, which an empty cell's -1 picks."""
        colours = np.array([*map(self._average, grid.sprites), (0, 0, 0, 0)], dtype=np.float64)
        colours[:, 3] *= grid.opacity
        return colours.astype(np.uint8)

    def _average(self, sprite: Sprite) -> tuple[int, ...]:
        image = self._images[sprite]
        colour = pygame.transform.average_color(image, consider_alpha=True)
        return *colour[:3], pygame.transform.average_color(image)[3]


def _edges(
    low: float, high: float, origin: float, cell: float, count: int, scale: float
) -> tuple[slice, NDArray[np.int64]]:
    """Along one axis: the cells between two positions, and the pixels at which their edges fall."""
    first = min(max(math.floor((low - origin) / cell), 0), count)
    last = min(max(math.ceil((high - origin) / cell), first), count)
    return slice(first, last), np.floor((origin + np.arange(first, last + 1) * cell) * scale).astype(np.int64)
