"""Draws fires. The flicker follows the simulation's clock, so it stops when the game is paused."""

import math
from functools import lru_cache
from itertools import compress

import numpy as np
import pygame
import shapely

from game.components.people import Flags
from game.components.station import Door, Fire
from game.engine.spatial.geometry import Doubles
from game.engine.world import each
from game.level.model import Level
from game.systems.render import palette
from game.systems.render.badges import stamp
from game.systems.render.blaze import FRAME_RATE, FRAMES, REACH, blaze
from game.systems.render.cells import Cells
from game.systems.render.labels import Labels, Rank, square
from game.systems.render.view import View

_ANGLES = np.linspace(0, math.tau, 120, endpoint=False)
_RAYS = np.column_stack([np.cos(_ANGLES), np.sin(_ANGLES)])
_REACH_STEP = 3.0  # m
_BESIDE = 0.8  # m from the flames
_FINEST = 48.0  # pixels a metre; nearer, flames are stretched
_SIZE_STEP = 1.06  # ratio between one size of picture and the next
_BADGE = 22  # points
_ONE_LABEL = 90  # points within which separate fires share a label


class Flames:
    def __init__(self, level: Level) -> None:
        self._level = level
        self._room = lru_cache(maxsize=4096)(self._measure_room)
        self._door_bounds = [door.area.bounds for door in level.doors]
        # Flames stand on fuel too, though it may be a kiosk that nobody can walk through.
        self._edges = [
            shapely.union_all([floor.walkable, *(f.area for f in level.fuel if f.floor == index)]).boundary
            for index, floor in enumerate(level.floors)
        ]

    def visible(self, fires: list[Fire], cells: Cells, seen: Flags) -> list[Fire]:
        """Those of which some part, or the floor just beside them, is seen."""
        if not fires:
            return []
        room = np.array([self._room_of(fire, _shut_doors(fire.floor)) for fire in fires])[:, ::10]
        x, y, radii = np.array([(fire.x, fire.y, fire.radius) for fire in fires]).T[..., None]
        reach = np.minimum(radii + _BESIDE, room - 0.3).clip(0)
        x, y = (x + reach * _RAYS[::10, 0]).ravel(), (y + reach * _RAYS[::10, 1]).ravel()
        found = seen[cells.at(x, y, np.full(len(x), fires[0].floor, np.int32))].reshape(reach.shape)
        return list(compress(fires, np.asarray(found.any(axis=1))))

    def draw(self, surface: pygame.Surface, view: View, fires: list[Fire], time: float) -> None:
        fires = [f for f in fires if view.shows((f.x, f.y, f.x, f.y), REACH * f.radius * view.scale)]
        if not fires:
            return
        shut, scale = _shut_doors(view.floor), min(view.scale, _FINEST)
        # Fires that touch are merged into one blaze, by taking the hotter of their pixels.
        for group in _touching(fires):
            pictures = [self._picture(fire, shut, scale, time) for fire in group]
            whole = pictures[0][1].unionall([rect for _, rect in pictures])
            whole = whole.clip(View(scale, 0, 0, 0, 0).rect(view.bounds()).inflate(4, 4))
            layer = pygame.Surface(whole.size, pygame.SRCALPHA)
            layer.fblits(
                [(image, (r.x - whole.x, r.y - whole.y)) for image, r in pictures], pygame.BLEND_RGBA_MAX
            )
            if scale < view.scale and whole:
                layer = pygame.transform.smoothscale_by(layer, view.scale / scale)
            surface.blit(layer, view.to_pixels(whole.x / scale, whole.y / scale))

    def _picture(
        self, fire: Fire, shut: list[Door], scale: float, time: float
    ) -> tuple[pygame.Surface, pygame.Rect]:
        """Cut off at walls, with its place in pixels from the level's origin."""
        side = round(_SIZE_STEP ** round(math.log(max(2 * REACH * fire.radius * scale, 2), _SIZE_STEP)))
        image = blaze(int(time * FRAME_RATE + 7 * fire.x + 13 * fire.y) % FRAMES, side)
        room = self._room_of(fire, shut)
        if room.min() * scale < side / 2:
            image = image.copy()
            image.blit(_stencil(room.tobytes(), scale, side), special_flags=pygame.BLEND_RGBA_MIN)
        return image, image.get_rect(center=(round(fire.x * scale), round(fire.y * scale)))

    def _room_of(self, fire: Fire, shut: list[Door]) -> Doubles:
        """Measured afresh only when the fire has grown by a step, or a door within its reach has moved."""
        reach = _REACH_STEP * math.ceil((_SIZE_STEP * REACH * fire.radius + _BESIDE) / _REACH_STEP)
        near = []
        for door in shut:
            left, top, right, bottom = self._door_bounds[door.index]
            if left - reach < fire.x < right + reach and top - reach < fire.y < bottom + reach:
                near.append(door.index)
        return self._room(fire.floor, fire.x, fire.y, reach, tuple(near))

    def _measure_room(self, floor: int, x: float, y: float, reach: float, shut: tuple[int, ...]) -> Doubles:
        """The metres along each ray to a wall or a shut door, up to `reach`."""
        around = shapely.box(x - reach, y - reach, x + reach, y + reach)
        edges = [self._edges[floor], *(self._level.doors[door].area.boundary for door in shut)]
        near = shapely.union_all(shapely.intersection(edges, around))
        rays = shapely.linestrings(np.stack([0 * _RAYS, reach * _RAYS], axis=1) + np.array([x, y]))
        hits = shapely.distance(shapely.Point(x, y), shapely.intersection(rays, near))
        return np.asarray(np.nan_to_num(hits, nan=reach))


def blazes(fires: list[Fire], apart: float) -> list[list[Fire]]:
    """Each fire with the others within `apart` metres of it; three times as far for those that it lit."""
    groups: list[list[Fire]] = []
    for fire in fires:
        for group in groups:
            distance = math.hypot(fire.x - group[0].x, fire.y - group[0].y)
            if distance < apart * (3 if fire.incident == group[0].incident else 1):
                group.append(fire)
                break
        else:
            groups.append([fire])
    return groups


def draw_fire_signs(surface: pygame.Surface, labels: Labels, fires: list[Fire], with_power: bool) -> None:
    """A new fire is a few centimetres across, so a sign marks it until its flames can be seen."""
    view, size = labels.view, round(_BADGE * labels.scale)
    for group in blazes(fires, _ONE_LABEL * labels.scale / view.scale):
        for fire in {fire.incident: fire for fire in reversed(group)}.values():
            if fire.radius * view.scale < size * 0.3:
                stamp(surface, "fire", size, *view.to_pixels(fire.x, fire.y))
        total = sum(fire.power for fire in group)
        power = f"{total / 1000:.1f} MW" if total >= 1000 else f"{math.ceil(total)} kW"
        rects = [square(*view.to_pixels(f.x, f.y), max(2.4 * f.radius * view.scale, size)) for f in group]
        label = labels.tag(f"Fire {power}" if total and with_power else "Fire", palette.FLAMES[0])
        labels.beside(Rank.DANGER, label, rects[0].unionall(rects))


def _shut_doors(floor: int) -> list[Door]:
    return [door for door in each(Door) if door.place.floor == floor and not (door.open or door.obstructed)]


def _touching(fires: list[Fire]) -> list[list[Fire]]:
    """Parted at each gap between them from west to east, which is enough to keep the layers small."""
    groups: list[list[Fire]] = []
    east = -math.inf
    for fire in sorted(fires, key=lambda fire: fire.x - REACH * fire.radius):
        if fire.x - REACH * fire.radius > east:
            groups.append([])
        groups[-1].append(fire)
        east = max(east, fire.x + REACH * fire.radius)
    return groups


@lru_cache(maxsize=256)
def _stencil(room: bytes, scale: float, side: int) -> pygame.Surface:
    mask = pygame.Surface((side, side), pygame.SRCALPHA)
    pygame.draw.polygon(
        mask, palette.WHITE, (np.frombuffer(room)[:, None] * _RAYS * scale + side / 2).tolist()
    )
    return mask
