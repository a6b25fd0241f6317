"""Drawing in metres, and the colours that the pictures share."""

import math
import random
from collections.abc import Callable

import pygame

PIXELS_PER_METRE = 64
OVERSAMPLING = 4  # pygame.draw has hard edges, so draw large and shrink

INK, STEEL, PALE, WHITE = "#2b3038", "#8b949e", "#c9ced4", "#f4f5f6"
WOOD, DARK_WOOD, GLASS, AMBER, NAVY = "#b8956a", "#8a6b48", "#a9c7d6", "#e8b93c", "#33475f"
SLATE, RED, GREEN, TEAL = "#59626e", "#b5483f", "#2f8a68", "#3f7f88"
GOODS = ("#b9a07a", "#8fa5a0", "#b58e86", "#d6cdb4", "#8d97ad", "#a3ad86")  # muted: people must stand out


class Canvas:
    """A picture drawn in metres."""

    def __init__(self, width: float, height: float) -> None:
        self.width, self.height = width, height
        self.scale = PIXELS_PER_METRE * OVERSAMPLING
        self.surface = pygame.Surface(self._pixels(width, height), pygame.SRCALPHA)
        self.random = random.Random(1)

    def _pixels(self, *lengths: float) -> list[int]:
        return [round(length * self.scale) for length in lengths]

    def fill(self, colour: str) -> None:
        self.surface.fill(colour)

    def box(self, colour: str, x: float, y: float, width: float, height: float, corner: float = 0) -> None:
        rect = self._pixels(x, y, width, height)
        pygame.draw.rect(self.surface, colour, rect, border_radius=round(corner * self.scale))

    def inset(self, colour: str, margin: float, corner: float = 0) -> None:
        self.box(colour, margin, margin, self.width - 2 * margin, self.height - 2 * margin, corner)

    def disc(self, colour: str, x: float, y: float, radius: float) -> None:
        pygame.draw.circle(self.surface, colour, self._pixels(x, y), radius * self.scale)

    def rings(self, *rings: tuple[str, float]) -> None:
        for colour, radius in rings:
            self.disc(colour, self.width / 2, self.height / 2, radius)

    def polygon(self, colour: str, *points: tuple[float, float]) -> None:
        pygame.draw.polygon(self.surface, colour, [self._pixels(*point) for point in points])

    def mirrored(self, colour: str, *points: tuple[float, float]) -> None:
        """A polygon, and its image in the horizontal middle line."""
        self.polygon(colour, *points)
        self.polygon(colour, *((x, self.height - y) for x, y in points))

    def around(self, radius: float, turns: float) -> tuple[float, float]:
        angle = turns * math.tau
        return self.width / 2 + radius * math.cos(angle), self.height / 2 + radius * math.sin(angle)

    def speckle(self, colours: tuple[str, ...], count: int, radius: float) -> None:
        for _ in range(count):
            x, y = self.random.uniform(0, self.width), self.random.uniform(0, self.height)
            self.disc(self.random.choice(colours), x, y, radius * self.random.uniform(0.6, 1.3))

    def finish(self) -> pygame.Surface:
        return pygame.transform.smoothscale_by(self.surface, 1 / OVERSAMPLING)


Painter = Callable[[Canvas], None]
