"""Draws fires. The flicker follows the simulation's clock, so it stops when the game is paused."""

import math
from functools import lru_cache

import numpy as np
import pygame

from game.components.station import Door
from game.level.model import Level
from game.simulation.observation.fires import Clearance, SeenFire, shut_doors
from game.systems.render import palette
from game.systems.render.badges import stamp
from game.systems.render.flame_frames import FRAME_RATE, FRAMES, REACH, flame_frame
from game.systems.render.labels import Labels, Rank, square
from game.systems.render.viewport import Viewport

_RAYS = 120  # along which flames are cut off at walls
_SPARE = 0.8  # m measured beyond their picture
_FINEST = 48.0  # pixels a metre; nearer, flames are stretched
_SIZE_STEP = 1.06  # ratio between one size of picture and the next
_BADGE = 22  # points
_ONE_LABEL = 90  # points within which separate fires share a label


class Flames:
    def __init__(self, level: Level) -> None:
        self._clearance = Clearance(level, _RAYS)
        self._stencil = lru_cache(maxsize=256)(self._cut_stencil)

    def draw(self, surface: pygame.Surface, viewport: Viewport, fires: list[SeenFire], time: float) -> None:
        fires = [f for f in fires if viewport.shows((f.x, f.y, f.x, f.y), REACH * f.radius * viewport.scale)]
        if not fires:
            return
        shut, scale = shut_doors(), min(viewport.scale, _FINEST)
        # Fires that touch are merged into one picture, by taking the hotter of their pixels.
        for group in _touching(fires):
            pictures = [self._picture(fire, shut, scale, time) for fire in group]
            whole = pictures[0][1].unionall([rect for _, rect in pictures])
            whole = whole.clip(Viewport(scale, 0, 0, 0, 0).rect(viewport.bounds()).inflate(4, 4))
            layer = pygame.Surface(whole.size, pygame.SRCALPHA)
            layer.fblits(
                [(image, (r.x - whole.x, r.y - whole.y)) for image, r in pictures], pygame.BLEND_RGBA_MAX
            )
            if scale < viewport.scale and whole:
                layer = pygame.transform.smoothscale_by(layer, viewport.scale / scale)
            surface.blit(layer, viewport.to_pixels(whole.x / scale, whole.y / scale))

    def _picture(
        self, fire: SeenFire, shut: list[Door], scale: float, time: float
    ) -> tuple[pygame.Surface, pygame.Rect]:
        """Cut off at walls, with its place in pixels from the level's origin."""
        side = round(_SIZE_STEP ** round(math.log(max(2 * REACH * fire.radius * scale, 2), _SIZE_STEP)))
        image = flame_frame(int(time * FRAME_RATE + 7 * fire.x + 13 * fire.y) % FRAMES, side)
        room = self._clearance.of(fire, _SIZE_STEP * REACH * fire.radius + _SPARE, shut)
        if room.min() * scale < side / 2:
            image = image.copy()
            image.blit(self._stencil(room.tobytes(), scale, side), special_flags=pygame.BLEND_RGBA_MIN)
        return image, image.get_rect(center=(round(fire.x * scale), round(fire.y * scale)))

    def _cut_stencil(self, room: bytes, scale: float, side: int) -> pygame.Surface:
        mask = pygame.Surface((side, side), pygame.SRCALPHA)
        outline = np.frombuffer(room)[:, None] * self._clearance.rays * scale + side / 2
        pygame.draw.polygon(mask, palette.WHITE, outline.tolist())
        return mask


def fire_groups(fires: list[SeenFire], apart: float) -> list[list[SeenFire]]:
    """Each fire with the others within `apart` metres of it; three times as far for those that it lit."""
    groups: list[list[SeenFire]] = []
    for fire in fires:
        for group in groups:
            distance = math.hypot(fire.x - group[0].x, fire.y - group[0].y)
            if distance < apart * (3 if fire.incident == group[0].incident else 1):
                group.append(fire)
                break
        else:
            groups.append([fire])
    return groups


def draw_fire_signs(surface: pygame.Surface, labels: Labels, fires: list[SeenFire]) -> None:
    """A new fire is a few centimetres across, so a sign marks it until its flames can be seen."""
    viewport, size = labels.viewport, round(_BADGE * labels.scale)
    for group in fire_groups(fires, _ONE_LABEL * labels.scale / viewport.scale):
        for fire in {fire.incident: fire for fire in reversed(group)}.values():
            if fire.radius * viewport.scale < size * 0.3:
                stamp(surface, "fire", size, *viewport.to_pixels(fire.x, fire.y))
        total = sum(fire.power or 0 for fire in group)
        power = f"{total / 1000:.1f} MW" if total >= 1000 else f"{math.ceil(total)} kW"
        rects = [
            square(*viewport.to_pixels(f.x, f.y), max(2.4 * f.radius * viewport.scale, size)) for f in group
        ]
        label = labels.tag(f"Fire {power}" if total else "Fire", palette.FLAMES[0])
        labels.beside(Rank.DANGER, label, rects[0].unionall(rects))


def _touching(fires: list[SeenFire]) -> list[list[SeenFire]]:
    """Parted at each gap between them from west to east, which is enough to keep the layers small."""
    groups: list[list[SeenFire]] = []
    east = -math.inf
    for fire in sorted(fires, key=lambda fire: fire.x - REACH * fire.radius):
        if fire.x - REACH * fire.radius > east:
            groups.append([])
        groups[-1].append(fire)
        east = max(east, fire.x + REACH * fire.radius)
    return groups
