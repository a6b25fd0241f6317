"""Paints a floor of the plan, in squares. A change repaints only those that it touches."""

import math
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pygame
import shapely

from game.editing.plan import GROUNDS, Plan
from game.editing.things import Thing
from game.level.artwork import Artwork, Caption
from game.level.classes import CLASSES
from game.support.text import name_key
from game.systems.render import palette
from game.systems.render.artwork import ArtworkPainter
from game.systems.render.backdrop import SQUARE, SQUARES_KEPT, squares_in, stretch
from game.systems.render.badges import Badge, stamp
from game.systems.render.fixtures import TREAD
from game.systems.render.palette import Colour
from game.systems.render.plan import WALL_ALPHA
from game.systems.render.shapes import Shape
from game.systems.render.viewport import Viewport

_BLEED = 14  # ordinary pixels by which a badge or an outline may pass its thing
_GRID = palette.mixed(palette.FLOOR, palette.WALL, 0.09)
_GRID_FROM = 10  # ordinary pixels between its lines
_BADGES: dict[str, Badge] = {"staff": "staff", "sign": "sign", "detector": "detector", "camera": "camera"}
_FILLS = {"exit": 215, "entrance": 215, "door": 255, "crowd": 56, "lift": 150}  # alpha
_COLOURS = {
    "wall": palette.WALL,
    "exit": palette.EXIT,
    "entrance": palette.EXIT,
    "crowd": palette.CLOTHES[0],
    "door": palette.DOOR_OPEN,
}
_UNMARKED = ("wall", "fuel", "", *GROUNDS)

_Place = tuple[int, int]  # column, row


def colour_of(kind: str) -> Colour:
    red, green, blue, _ = pygame.Color(
        _COLOURS.get(kind) or (CLASSES[kind].colour if kind else palette.STEEL)
    )
    return red, green, blue


class Sheet:
    def __init__(self) -> None:
        self.is_sharp = False
        self._painter = ArtworkPainter()
        self._plan: Plan | None = None
        self._floor, self._scale, self._density = 0, 0.0, 1.0
        self._squares: dict[_Place, pygame.Surface] = {}
        self._stale: set[_Place] = set()
        self._last: tuple[pygame.Surface, Viewport] | None = None  # stands in for squares not yet painted
        self._arriving: list[Thing] = []  # flights that start on another floor
        self._lettering: list[Thing] = []  # which may spill from its box

    def draw(
        self, surface: pygame.Surface, viewport: Viewport, plan: Plan, floor: int, budget: float
    ) -> None:
        """`budget` is the seconds to spend on painting."""
        self._follow(plan, floor, viewport.scale, viewport.density)
        if self.is_sharp and self._last and self._last[1] == viewport:
            surface.blit(self._last[0])
            return
        wanted, deadline = squares_in(viewport), time.perf_counter() + budget
        missing = [place for place in wanted if place not in self._squares or place in self._stale]
        while missing:
            column, row = place = missing.pop(0)
            square = replace(viewport, left=column * SQUARE, top=row * SQUARE, width=SQUARE, height=SQUARE)
            self._squares[place] = self._paint(plan, square)
            self._stale.discard(place)
            if time.perf_counter() > deadline:
                break
        if missing:
            surface.fill(palette.OUTSIDE)
            if self._last:
                stretch(surface, viewport, *self._last)
        for column, row in (place for place in wanted if place in self._squares):
            surface.blit(
                self._squares[column, row], (column * SQUARE - viewport.left, row * SQUARE - viewport.top)
            )
        self.is_sharp = not missing
        if self.is_sharp:
            self._last = surface.copy(), viewport
        if len(self._squares) > max(SQUARES_KEPT, len(wanted)):
            self._squares = {place: self._squares[place] for place in wanted if place in self._squares}

    def _follow(self, plan: Plan, floor: int, scale: float, density: float) -> None:
        old = self._plan
        if (floor, scale, density) != (self._floor, self._scale, self._density):
            self._squares, self.is_sharp = {}, False
            self._last = self._last if floor == self._floor else None
        if plan is not old or floor != self._floor:
            name = name_key(plan.floors[floor].name)
            flights = (t for t in plan.things.values() if t.width and t.kind != "wall" and t.floor != floor)
            self._arriving = [t for t in flights if name_key(t.written("to") or "") == name]
            self._lettering = [t for t in plan.on(floor) if any(isinstance(a, Caption) for a in t.artwork)]
        if old and plan is not old:
            self._stale |= set(self._touched(old, plan, scale))
            self.is_sharp = False
        self._plan, self._floor, self._scale, self._density = plan, floor, scale, density

    def _touched(self, old: Plan, new: Plan, scale: float) -> Iterator[_Place]:
        changed = {*old.things.values()} ^ {*new.things.values()}
        if (
            old.pictures is not new.pictures
            or old.page != new.page
            or any(t.kind in ("", *GROUNDS) for t in changed)
        ):
            yield from self._squares
            return
        bleed = np.array([-1, -1, 1, 1]) * _BLEED * self._density
        for thing in changed:
            left, top, right, bottom = np.array(thing.body.bounds) * scale + bleed
            columns, rows = (left // SQUARE, right // SQUARE), (top // SQUARE, bottom // SQUARE)
            yield from (
                p for p in self._squares if columns[0] <= p[0] <= columns[1] and rows[0] <= p[1] <= rows[1]
            )

    def _paint(self, plan: Plan, view: Viewport) -> pygame.Surface:
        floor, surface = self._floor, pygame.Surface((SQUARE, SQUARE), depth=32)
        things = plan.near(floor, shapely.box(*view.bounds(_BLEED * view.density)))
        pictures = [
            a for n, art in plan.pictures.items() if plan.layer_floors[n] in (floor, None) for a in art
        ]
        surface.fill(palette.FLOOR)
        _draw_grid(surface, view)
        ground = plan.ground(floor)
        outside = Shape(shapely.box(*view.bounds(4)).difference(ground))
        outside.fill(surface, view, palette.OUTSIDE)
        self._paint_all(surface, view, pictures)
        if pictures:
            outside.fill(surface, view, palette.OUTSIDE, 70)
        for wall in (thing for thing in things if thing.kind == "wall"):
            shape = Shape.clipped(wall.body, view)
            if not wall.artwork:
                shape.fill(surface, view, palette.WALL, WALL_ALPHA if pictures else 255)
                shape.outline(surface, view, palette.INK)
        shown = [t for t in dict.fromkeys([*things, *self._lettering]) if t.artwork]
        shown.sort(key=lambda t: (t.layer_number, t.figure.y if t.figure and t.layer.sorted_by_y else 0))
        self._paint_all(surface, view, [piece for thing in shown for piece in thing.artwork])
        Shape.clipped(ground.boundary or ground, view).outline(surface, view, palette.INK)
        places = [thing for thing in (*things, *self._arriving) if thing.kind not in _UNMARKED]
        for thing in sorted(places, key=lambda thing: (-thing.body.area, thing.key)):
            _draw_place(surface, view, thing)
        return surface

    def _paint_all(self, surface: pygame.Surface, view: Viewport, pieces: list[Artwork]) -> None:
        for piece in pieces:
            self._painter.paint(surface, view, piece)


def _draw_place(surface: pygame.Surface, view: Viewport, thing: Thing) -> None:
    colour = palette.SHUT if thing.kind == "door" and thing.value("open") is False else colour_of(thing.kind)
    if thing.kind in _BADGES or thing.body.geom_type == "Point":
        x, y = view.to_pixels(*thing.form.centre)
        size = round(min(max(view.scale * 0.9, 9 * view.density), 20 * view.density))
        if view.shows((*thing.form.centre, *thing.form.centre), _BLEED * view.density):
            stamp(surface, _BADGES.get(thing.kind, "obstructed"), size, x, y)
        return
    shape = Shape.clipped(thing.body, view)
    if thing.width:
        shape.fill(surface, view, palette.ESCALATOR if thing.kind == "escalator" else palette.STAIRS)
        if thing.kind != "ramp":
            _draw_treads(surface, view, thing)
        shape.outline(surface, view, palette.WALL)
    elif thing.form.kind == "line":
        shape.outline(surface, view, colour, view.thickness(1 if thing.kind == "counter" else 3))
    elif thing.kind in _FILLS:
        shape.fill(surface, view, colour, _FILLS[thing.kind])
        shape.outline(surface, view, palette.mixed(colour, palette.INK, 0.7 if thing.kind == "door" else 0.2))
    else:
        shape.outline(surface, view, palette.mixed(colour, palette.FLOOR, 0.35))


def _draw_treads(surface: pygame.Surface, view: Viewport, flight: Thing) -> None:
    if not view.shows(flight.body.bounds):
        return
    gap, points = TREAD * math.ceil(4 * view.density / (TREAD * view.scale)), flight.form.points
    for stretch_number, (start, end) in enumerate(pairwise(points), start=1):
        length, landing = math.dist(start, end), flight.width / 2
        first, last = landing * (stretch_number > 1), length - landing * (stretch_number < len(points) - 1)
        way = (end - start) / max(length, 1e-9)
        side = np.array([-way[1], way[0]]) * flight.width / 2
        for middle in start + np.arange(first + gap, last, gap)[:, None] * way:
            one, other = [view.to_pixels(*(middle + half).tolist()) for half in (side, -side)]
            pygame.draw.aaline(surface, palette.TREAD, one, other)


def _draw_grid(surface: pygame.Surface, view: Viewport) -> None:
    least = _GRID_FROM * view.density
    metres = next(step for step in (1, 5, 10, 50, 100, 1000, 1e9) if step * view.scale >= least)
    left, top, right, bottom = view.bounds(1)
    for x in np.arange(math.ceil(left / metres), right / metres) * metres:
        surface.fill(
            _GRID, pygame.Rect(round(x * view.scale) - view.left, 0, 1, view.height).clip(surface.get_rect())
        )
    for y in np.arange(math.ceil(top / metres), bottom / metres) * metres:
        surface.fill(
            _GRID, pygame.Rect(0, round(y * view.scale) - view.top, view.width, 1).clip(surface.get_rect())
        )
