import numpy as np
import pygame
import pytest

from game.simulation.observation.observer import Observer
from game.simulation.observation.roles import INSTRUCTOR
from game.systems.render.system import RenderSystem
from game.systems.render.viewport import Viewport


class Camera:
    """Draws a simulation's whole level, and reads the picture by metres."""

    def __init__(self, simulation, scale=20, floor=0):
        self.simulation, self.system = simulation, RenderSystem(simulation.scenario.level)
        self.observer = Observer()
        left, top, right, bottom = (round(scale * end) for end in simulation.scenario.level.bounds)
        margin = 6 * scale
        self.viewport = Viewport(
            scale, left - margin, top - margin, right - left + 2 * margin, bottom - top + 2 * margin, floor
        )

    def shoot(self, role=INSTRUCTOR, **options):
        surface = pygame.Surface((self.viewport.width, self.viewport.height), depth=32)
        with self.simulation.world:
            observation = self.observer.observe(role, hurried="budget" in options)
            self.system.process(surface, self.viewport, observation, **options)
        self.pixels = pygame.surfarray.array3d(surface)
        return self

    def around(self, x, y, reach):
        across, down = (
            slice(
                max(round(middle - reach * self.viewport.scale), 0),
                round(middle + reach * self.viewport.scale) + 1,
            )
            for middle in self.viewport.to_pixels(x, y)
        )
        return self.pixels[across, down].astype(int)

    def at(self, x, y):
        return tuple(self.around(x, y, 0)[0, 0].tolist())

    def count(self, colour, x, y, reach):
        return int((np.abs(self.around(x, y, reach) - colour).max(axis=2) < 20).sum())


@pytest.fixture
def camera():
    return Camera
