"""Draws staff: who they are, what they are doing, where they are heading, and their cordons."""

import math

import numpy as np
import pygame

from game.components.people import NOWHERE, Activity, Health, Intent, Posture, Traits
from game.components.station import Steward
from game.engine.world import each, single
from game.level.model import Level
from game.systems.render import palette
from game.systems.render.badges import stamp
from game.systems.render.crowd import positions, row_of, shown_on
from game.systems.render.labels import Labels, Rank, square
from game.systems.render.view import View
from game.systems.station.staff import cordon_table

BADGE = 17  # points
_VESTS_FROM = 28.0  # points a metre, from which a ring round their figure replaces the badge
_RING = 0.85  # m across
_DASH = 7  # pixels
_STRIPES = 20

# Each task while on the way to it, and once there.
_WORDS = {
    "post": ("at their post", "at their post"),
    "calm": ("going to calm", "calming"),
    "rouse": ("going to rouse", "rousing"),
    "direct": ("going to direct to {}", "directing to {}"),
    "cordon": ("going to cordon", "holding a cordon"),
    "help": ("going to help", "helping"),
    "extinguish": ("going to the fire", "fighting the fire"),
    "leave": ("leaving", "leaving"),
}


def absence(steward: Steward) -> str | None:
    """Why they can take no more orders, if that is so."""
    row = row_of(steward.person)
    if row is None:
        return "out"
    posture = Posture(single(Health).posture[row])
    if posture >= Posture.COLLAPSED:
        return posture.name.lower()
    return "leaving" if single(Intent).activity[row] == Activity.LEAVING else None


def doing(steward: Steward) -> str:
    """As the radio would tell it."""
    if gone := absence(steward):
        return "no answer" if gone in ("collapsed", "dead") else gone
    way_out = "" if steward.exit is None else single(Level).exits[steward.exit].name
    return _WORDS[steward.task][steward.arrived_at is not None].format(way_out)


def staff_in_view(view: View, fraction: float) -> list[tuple[Steward, pygame.Vector2]]:
    """Those on the view's floor, each with their pixel."""
    return [(steward, at) for steward, at, _ in _present(view, fraction)]


def _present(view: View, fraction: float) -> list[tuple[Steward, pygame.Vector2, bool]]:
    """With whether each is upright."""
    stewards, numbers = each(Steward), single(Traits).steward
    rows = np.flatnonzero(numbers != NOWHERE)
    rows = rows[shown_on(view.floor)[rows]]
    rows = rows[np.argsort(numbers[rows])]
    x, y = view.to_pixels(*(along[rows] for along in positions(fraction)))
    columns = numbers[rows], x, y, single(Health).posture[rows] == Posture.UPRIGHT
    return [
        (stewards[number], pygame.Vector2(across, down), upright)
        for number, across, down, upright in zip(*(column.tolist() for column in columns), strict=True)
    ]


def draw_staff(surface: pygame.Surface, labels: Labels, fraction: float) -> None:
    view, scale = labels.view, labels.scale
    for x, y, floor, radius in cordon_table().tolist():
        if floor == view.floor:
            _draw_cordon(surface, pygame.Vector2(view.to_pixels(x, y)), radius * view.scale, scale)
    size, present = round(BADGE * scale * (0.7 if labels.far else 1)), _present(view, fraction)
    for steward, at, _ in present:
        if steward.goal and steward.arrived_at is None and not absence(steward):
            _draw_heading(surface, at, pygame.Vector2(view.to_pixels(*steward.goal[:2])), scale)
    for steward, at, upright in present:
        if not labels.window.collidepoint(at):
            continue
        rect = square(at.x, at.y, max(size, _RING * view.scale))
        labels.keep_clear(rect)
        if upright and view.scale >= _VESTS_FROM * scale:
            for colour, width in ((palette.INK, round(4 * scale)), (palette.STAFF, round(2 * scale))):
                pygame.draw.aacircle(surface, colour, at, (rect.width + width) / 2, width)
        elif upright:  # otherwise their casualty's badge must show
            stamp(surface, "staff", size, *at)
        if steward.task == "post" and steward.whereabouts:
            if labels.near:
                labels.beside(Rank.ROUTINE, labels.tag(steward.place.name, palette.STAFF_LABEL), rect)
        elif labels.far:
            if steward.whereabouts:
                labels.beside(Rank.ROUTINE, labels.tag(steward.place.name, palette.STAFF_LABEL), rect)
        else:
            words = f"{steward.place.name}: {doing(steward)}"
            labels.beside(Rank.BUSY, labels.tag(words, palette.STAFF_LABEL), rect)


def _draw_heading(surface: pygame.Surface, start: pygame.Vector2, goal: pygame.Vector2, scale: float) -> None:
    """A straight line, not the route."""
    for colour, width in ((palette.INK, round(4 * scale)), (palette.STAFF, round(2 * scale))):
        pygame.draw.circle(surface, colour, goal, 6 * scale + width / 2, width)
        if ends := surface.get_rect().clipline(goal, start):
            first, last = map(pygame.Vector2, ends)
            for along in range(_DASH, int(first.distance_to(last)), 2 * _DASH):
                dash = first.move_towards(last, along), first.move_towards(last, along + _DASH)
                pygame.draw.line(surface, colour, *dash, width)


def _draw_cordon(surface: pygame.Surface, centre: pygame.Vector2, radius: float, scale: float) -> None:
    posts = [centre + pygame.Vector2(radius, 0).rotate_rad(math.tau * n / _STRIPES) for n in range(_STRIPES)]
    pygame.draw.lines(surface, palette.INK, True, posts, round(5 * scale))
    for start, end in zip(posts[::2], posts[1::2], strict=True):
        pygame.draw.line(surface, palette.STAFF, start, end, round(3 * scale))
