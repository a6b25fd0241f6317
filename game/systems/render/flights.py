"""Draws escalators running, and says where flights lead, on both the floors they join."""

import math
from functools import lru_cache

import numpy as np
import pygame

from game.components.flights import belt_speed
from game.components.station import Escalator
from game.engine.world import each
from game.level.model import Level
from game.systems.render import palette
from game.systems.render.diagram import Diagram
from game.systems.render.fixtures import TREAD, flight_diagram
from game.systems.render.labels import Labels, Rank
from game.systems.render.viewport import Viewport

_CLOSEST_LINES = 3  # pixels between treads, under which they are not drawn


class Flights:
    def __init__(self, level: Level) -> None:
        self._level = level
        self._bounds = {flight.name: flight.footprint.bounds for flight in level.flights}
        self._rails = lru_cache(maxsize=None)(self._build_rails)
        self._treads = lru_cache(maxsize=None)(self._build_treads)

    def diagrams(self, floor: int) -> list[Diagram]:
        return [self._rails(one.index, one.running) for one in _escalators_on(floor)]

    def draw_treads(self, surface: pygame.Surface, viewport: Viewport, time: float) -> None:
        for escalator in _escalators_on(viewport.floor) if TREAD * viewport.scale >= _CLOSEST_LINES else ():
            flight = escalator.place
            if viewport.shows(self._bounds[flight.name]):
                shift = belt_speed(flight, escalator.running) * time % TREAD
                self._treads(escalator.index).draw(surface, viewport, (shift, 0), (0, flight.length))

    def label(self, labels: Labels) -> None:
        """Where each leads, or comes from, just past the end that is not on this floor."""
        viewport, running = labels.viewport, {one.place.name: one.running for one in each(Escalator)}
        for flight in self._level.flights:
            state = None if flight.speed is None else running[flight.name]
            wanted = labels.near or (state == 0 and not labels.far)
            if not (wanted and viewport.floor in (flight.floor, flight.to)):
                continue
            away = 1 if flight.floor == viewport.floor else -1
            x, y = viewport.to_pixels(*(flight.end if away > 0 else flight.start))
            if not labels.window.collidepoint(x, y):
                continue
            other = self._level.floors[flight.to if away > 0 else flight.floor].name
            words = f"{'Up' if flight.rises == (away > 0) else 'Down'} to {other}"
            if state is not None and state != away:
                words = f"From {other}" if state else f"{words}, stopped"
            image = labels.tag(
                words if labels.near else "Stopped", palette.SHUT if state == 0 else palette.WALL
            )
            across, down = (
                away * flight.way[0] * (image.width / 2 + 2),
                away * flight.way[1] * (image.height / 2 + 2),
            )
            labels.add(Rank.BUSY if state == 0 else Rank.ROUTINE, image, [(x + across, y + down)])

    def _build_rails(self, index: int, running: int) -> Diagram:
        """With arrows the way that it runs, or a bar at each end if it is stopped."""
        flight = self._level.escalators[index]
        diagram, half = flight_diagram(flight), flight.width / 2
        for side in (-half, half):
            diagram.box(0, flight.length, side - 0.07, side + 0.07, palette.INK if running else palette.SHUT)
        for along in np.linspace(0.5, flight.length - 0.5, max(math.ceil(flight.length / 4), 2)).tolist():
            if running:
                tail, tip = along - 0.3 * running, along + 0.4 * running
                diagram.polygon([(tail, -0.7 * half), (tip, 0), (tail, 0.7 * half)], palette.INK)
            else:
                diagram.box(along - 0.2, along + 0.2, -0.6 * half, 0.6 * half, palette.SHUT)
        return diagram

    def _build_treads(self, index: int) -> Diagram:
        flight = self._level.escalators[index]
        diagram, half = flight_diagram(flight), flight.width / 2 - 0.08
        for along in np.arange(0, flight.length, TREAD).tolist():
            diagram.box(along, along + 0.03, -half, half, palette.TREAD)
        return diagram


def _escalators_on(floor: int) -> list[Escalator]:
    return [one for one in each(Escalator) if floor in (one.place.floor, one.place.to)]
