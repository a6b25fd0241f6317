"""Paints what never moves on a floor: the ground, the artwork and the walls."""

from collections.abc import Sequence

import pygame
import shapely

from game.level.artwork import Artwork, Picture, TileGrid
from game.level.model import Floor
from game.systems.render import palette
from game.systems.render.artwork import ArtworkPainter
from game.systems.render.diagram import Diagram
from game.systems.render.images import box_bounds
from game.systems.render.shapes import Shape
from game.systems.render.viewport import Bounds, Viewport

WALL_ALPHA = 215  # of 255: a wall is plainly solid, yet its tiles show through
_SCENERY_SHADE = 48  # of 255: dims artwork where nobody can walk
_GROUND_SHARE = 0.25  # a picture over more of the level than this is a floor plan, not furniture


class Plan:
    """Walls go over the ground and under the furniture; then come their exact edge, and the fixtures."""

    def __init__(self, floor: Floor, bounds: Bounds, fixtures: Sequence[Diagram] = ()) -> None:
        self._floor, self._fixtures = floor, fixtures
        self._painter = ArtworkPainter()
        extent = shapely.box(*bounds)
        self._scenery = extent.difference(floor.walkable).difference(floor.walls)
        self._edge = floor.walkable.boundary
        ground = [index for index, piece in enumerate(floor.artwork) if _is_ground(piece, extent.area)]
        split = max(ground, default=-1) + 1
        self._ground, self._furniture = floor.artwork[:split], floor.artwork[split:]
        # Only pictures are indexed: a map has few tile layers and captions.
        self._pictures = [piece for piece in floor.artwork if isinstance(piece, Picture)]
        self._index = shapely.STRtree([shapely.box(*box_bounds(piece.box)) for piece in self._pictures])

    def paint(self, viewport: Viewport) -> pygame.Surface:
        surface = pygame.Surface((viewport.width, viewport.height), depth=32)
        surface.fill(palette.OUTSIDE)
        Shape.clipped(self._floor.walkable, viewport).fill(surface, viewport, palette.FLOOR)
        self._paint_artwork(surface, viewport, self._ground)
        walls = Shape.clipped(self._floor.walls, viewport)
        walls.fill(surface, viewport, palette.WALL, WALL_ALPHA if self._ground else 255)
        self._paint_artwork(surface, viewport, self._furniture)
        if self._floor.artwork:
            Shape.clipped(self._scenery, viewport).fill(surface, viewport, palette.OUTSIDE, _SCENERY_SHADE)
        Shape.clipped(self._edge, viewport).outline(surface, viewport, palette.INK)
        for fixture in self._fixtures:
            fixture.draw(surface, viewport)
        return surface

    def _paint_artwork(
        self, surface: pygame.Surface, viewport: Viewport, pieces: tuple[Artwork, ...]
    ) -> None:
        in_sight = {
            id(self._pictures[index]) for index in self._index.query(shapely.box(*viewport.bounds(2)))
        }
        for piece in pieces:
            if not isinstance(piece, Picture) or id(piece) in in_sight:
                self._painter.paint(surface, viewport, piece)


def _is_ground(piece: Artwork, level_area: float) -> bool:
    if isinstance(piece, Picture):
        return piece.box.width * piece.box.height > _GROUND_SHARE * level_area
    return isinstance(piece, TileGrid)
