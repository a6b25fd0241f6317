"""What is drawn on the map itself: the selection, the order in hand, banners, notices and the scale."""

import math
from collections.abc import Sequence

import numpy as np
import pygame
import shapely

from game.commands.barriers import PutUpBarrier
from game.components.people import Radius
from game.components.records import Journal
from game.engine.world import single
from game.support.text import name_key
from game.systems.render import palette, text
from game.systems.render.crowd import positions, shown_on
from game.systems.render.palette import Colour
from game.systems.render.viewport import Viewport
from game.ui.interaction.notices import Notices
from game.ui.interaction.session import Aim, Session
from game.ui.kit import theme
from game.ui.kit.pen import Pen, width_of, wrap

Banner = tuple[str, Colour]

_SCALE_LENGTHS = [digit * 10**power for power in range(6) for digit in (0.5, 1, 2)]  # m
_TONES = {
    "plain": theme.PANEL,
    "news": theme.ACCENT_CARD,
    "warning": theme.WARNING_CARD,
    "refused": theme.DANGER_FILL,
}
_MOST_BANNERS = 4
_MOST_LINES = 7  # of a notice
_NOTICE = 370  # points of width
_ROOMY = (420, 200)  # points of a floor's picture that can spare room for notices; its width, for a scale


def _caption(session: Session, floor: int) -> pygame.Surface:
    """A floor's name, for when it shares the map. That of the one in hand is lit."""
    name, camera = session.level.floors[floor].name, session.camera
    words = name if camera.lenses[floor].is_fitted else f"{name} (press Home for all of it)"
    colour = theme.ACCENT_FILL if floor == camera.floor else theme.PANEL
    return text.tag(words, round(12 * session.gui.scale), colour)


def caption_box(session: Session, floor: int) -> pygame.Rect:
    return _caption(session, floor).get_rect(topleft=(round(6 * session.gui.scale),) * 2)


def draw_hud(pen: Pen, session: Session, banners: Sequence[Banner], hint: str | None) -> None:
    panes = [(Pen(surface, pen.scale), viewport) for surface, viewport in session.camera.views(pen.surface)]
    for own, viewport in panes:
        _draw_coming_barriers(own, session, viewport)
        _outline_thing(own, session, viewport)
        _ring_person(own, session, viewport)
        if own.width >= _ROOMY[0]:
            draw_scale(own, viewport.scale / pen.scale)
        if session.camera.shows_all:
            own.surface.blit(_caption(session, viewport.floor), caption_box(session, viewport.floor))
        if session.aim:
            _draw_aim(own, session, viewport, session.aim)
    if session.aim:
        banners = [(f"{session.aim.prompt}. Esc cancels.", theme.ACCENT_FILL), *banners]
    draw_banners(pen, banners[:_MOST_BANNERS])
    # The foot of a long, thin floor is most of it.
    roomy = [own for own, _ in panes if own.width >= _ROOMY[0] and own.height >= _ROOMY[1]]
    draw_notices(roomy[0] if roomy else pen, session.notices)
    if hint and session.pointer:
        draw_hint(pen, hint, session.pointer)


def draw_hint(pen: Pen, words: str, pointer: tuple[int, int]) -> None:
    tag = text.tag(words, pen.pixels(12), theme.PANEL)
    rect = tag.get_rect(topleft=pointer).move(pen.pixels(14), pen.pixels(18))
    pen.surface.blit(tag, rect.clamp(pen.surface.get_rect()))


def draw_banners(pen: Pen, banners: Sequence[Banner]) -> None:
    """Side by side where they fit, since the station starts just under the first line."""
    room = pen.width - 16
    lines: list[list[tuple[Banner, float]]] = []
    for banner in banners:
        width = min(width_of(banner[0], 13, pen.scale, True) + 22, room)
        if not lines or sum(taken + 4 for _, taken in lines[-1]) + width > room:
            lines.append([])
        lines[-1].append((banner, width))
    for index, line in enumerate(lines):
        x, y = (pen.width - sum(width + 4 for _, width in line)) / 2 + 2, 2 + index * 25
        for (words, colour), width in line:
            pen.box(colour, (x, y, width, 23), 5)
            pen.write(words, x + width / 2, y + 11, bold=True, anchor="center", room=width - 18)
            x += width + 4


def _draw_coming_barriers(pen: Pen, session: Session, viewport: Viewport) -> None:
    floor = name_key(session.level.floors[viewport.floor].name)
    for command in (order.command for order in single(Journal).pending):
        if isinstance(command, PutUpBarrier) and (command.floor is None or name_key(command.floor) == floor):
            ends = viewport.to_pixels(command.x, command.y), viewport.to_pixels(command.to_x, command.to_y)
            for post in np.linspace(*ends, 2 + int(2 * math.dist(*ends) / viewport.scale)).tolist():
                pygame.draw.circle(pen.surface, palette.INK, post, 3 * pen.scale)
                pygame.draw.circle(pen.surface, theme.WARNING, post, 2 * pen.scale)


def _outline_thing(pen: Pen, session: Session, viewport: Viewport) -> None:
    thing = session.thing
    if thing is None or thing.shape is None or viewport.floor not in thing.floors:
        return
    if thing.kind == "barriers" and thing not in session.things.of("barriers"):
        return
    ring = thing.shape.convex_hull.buffer(pen.pixels(5) / viewport.scale, join_style="mitre")
    points = [viewport.to_pixels(x, y) for x, y in shapely.get_coordinates(ring).tolist()]
    for colour, width in (palette.INK, 5), (palette.WHITE, 2):
        pygame.draw.lines(pen.surface, colour, False, points, pen.pixels(width))


def _ring_person(pen: Pen, session: Session, viewport: Viewport) -> None:
    person = session.observation.person
    if person is None or not shown_on(viewport.floor)[row := person.row]:
        return
    x, y = positions(session.fraction)
    centre = viewport.to_pixels(float(x[row]), float(y[row]))
    radius = float(single(Radius).metres[row]) * viewport.scale * 1.3 + pen.pixels(13 if session.thing else 8)
    pygame.draw.aacircle(pen.surface, palette.INK, centre, radius, pen.pixels(5))
    pygame.draw.aacircle(pen.surface, palette.WHITE, centre, radius - pen.scale * 1.5, pen.pixels(2))


def _draw_aim(pen: Pen, session: Session, viewport: Viewport, aim: Aim) -> None:
    at = session.aimed_at
    if at[2] != viewport.floor:
        return
    start = aim.start if aim.start and aim.start[2] == at[2] else None
    end = pygame.Vector2(viewport.to_pixels(*at[:2]))
    for colour, width in (palette.INK, 5), (theme.WARNING, 2):
        for reach in pygame.Vector2(12 * pen.scale, 0), pygame.Vector2(0, 12 * pen.scale):
            pygame.draw.line(pen.surface, colour, end - reach, end + reach, pen.pixels(width))
        if start:
            pygame.draw.line(pen.surface, colour, viewport.to_pixels(*start[:2]), end, pen.pixels(width + 2))
    if start:
        length = text.tag(f"{math.dist(start[:2], at[:2]):.1f} m", pen.pixels(12), theme.PANEL)
        pen.surface.blit(length, end + (pen.pixels(14), pen.pixels(14)))  # noqa: RUF005


def draw_scale(pen: Pen, points_a_metre: float) -> None:
    metres = min(_SCALE_LENGTHS, key=lambda length: abs(length * points_a_metre - 70))
    length = metres * points_a_metre
    left, y = pen.width - length - 18, pen.height - 15
    pen.box(theme.PANEL, (left - 52, y - 11, length + 62, 22), 4)
    pen.box(theme.TEXT, (left, y - 2, length, 4))
    pen.write(f"{metres:g} m", left - 6, y, 12, anchor="midright")


def draw_notices(pen: Pen, notices: Notices) -> None:
    bottom, room = pen.height - 30, max(min(_NOTICE, pen.width - 40), 60)
    old_news = [notice for notice in notices.current if notice.tone == "news"][:-1]  # the log has it
    for notice in reversed(notices.current):
        if notice in old_news:
            continue
        lines = [line for part in notice.text.split("\n") for line in wrap(part, 13, room, pen.scale)][
            :_MOST_LINES
        ]
        width, height = max(width_of(line, 13, pen.scale) for line in lines), 18 * len(lines) + 10
        left = pen.width - width - 30
        box = left, bottom - height, width + 22, height
        pen.box(_TONES[notice.tone], box, 6)
        pen.box(theme.FAINT, box, 6, 1)
        for index, line in enumerate(lines):
            pen.write(line, left + 11, bottom - height + 14 + 18 * index)
        bottom -= height + 4
