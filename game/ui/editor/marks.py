"""What is drawn over the plan: names, problems, and the thing in hand with its handles and lengths."""

import math
from collections.abc import Iterator

import numpy as np
import pygame
import shapely
from shapely.geometry.base import BaseGeometry

from game.editing.dragging import Grip, grips_of
from game.editing.forms import Form, Point
from game.editing.problems import Problem
from game.editing.things import Thing
from game.editing.wording import called, metres
from game.level.classes import WALL_THICKNESS
from game.support.text import capitalised
from game.systems.render import palette
from game.systems.render.labels import Labels, Rank, square
from game.systems.render.palette import Colour
from game.systems.render.shapes import Shape
from game.systems.render.viewport import Viewport
from game.ui.editor.bench import Workbench
from game.ui.editor.pointer import Pointer
from game.ui.editor.sheet import colour_of
from game.ui.kit import theme
from game.ui.kit.icons import icon
from game.ui.kit.pen import Pen
from game.ui.panels.hud import draw_hint

SEVERITIES = {"error": theme.DANGER, "warning": theme.WARNING, "note": theme.MUTED}

_HELD: Colour = (20, 130, 255)
_ROOM_FOR_A_LENGTH = 44  # points along one side of many
_CLEARANCE = 8.0  # m within which the gap to the nearest wall or door is shown
_MOST_NAMES = 80


def draw_marks(pen: Pen, bench: Workbench, pointer: Pointer) -> None:
    view, thing, form = bench.lens.viewport, bench.thing, pointer.form()
    labels, hovered = Labels(view, pen.scale), pointer.hovered()
    if hovered and hovered is not thing:
        Shape.clipped(hovered.body, view).outline(pen.surface, view, _HELD, pen.pixels(2))
    if bench.tool:
        if form is not None:
            body = form.body(WALL_THICKNESS)
            Shape.clipped(body, view).fill(pen.surface, view, colour_of(bench.tool.kind), 150)
            _outline(pen, view, body)
            _add_lengths(labels, form, WALL_THICKNESS * (form.kind == "line"))
            _add_clearance(pen, labels, bench, form, body, bench.tool.kind)
        elif pointer.at:
            spot = bench.snapping(free=pointer.is_free).point(pointer.at)
            _draw_grip(pen, labels, Grip("point", spot), lit=True)
    elif thing:
        _draw_held(pen, labels, bench, pointer, thing, form)
    for number, problem in reversed(list(enumerate(bench.checker.problems, start=1))):
        if problem.floor in (bench.floor, None) and (problem.severity != "note" or problem == bench.problem):
            _draw_problem(pen, labels, problem, number, lit=problem == bench.problem)
    _add_names(labels, bench)
    labels.draw(pen.surface)
    if hovered and hovered is not thing and pointer.pixel:
        draw_hint(pen, capitalised(called(hovered)), pointer.pixel)


def draw_number(pen: Pen, x: float, y: float, number: int, colour: Colour, radius: float = 9) -> None:
    """A problem's, the same in the list as on the map. In points."""
    pen.disc(colour, x, y, radius)
    pen.write(str(number), x, y, 11 if number < 100 else 8, palette.INK, bold=True, anchor="center")


def _draw_held(
    pen: Pen, labels: Labels, bench: Workbench, pointer: Pointer, thing: Thing, moved: Form | None
) -> None:
    view, form = labels.viewport, moved or thing.form
    body = thing.body if moved is None else moved.body(thing.width)
    if moved is not None:
        Shape.clipped(thing.body, view).fill(pen.surface, view, palette.FLOOR, 150)
        alpha = 220 if thing.kind in ("wall", "door", "exit", "entrance") else 70
        Shape.clipped(body, view).fill(pen.surface, view, colour_of(thing.kind), alpha)
    _outline(pen, view, body)
    if thing.is_fixed:
        return
    under = pointer.grip_under()
    for grip in grips_of(thing, form, bench.reach):
        _draw_grip(pen, labels, grip, lit=grip == under)
    _add_lengths(labels, form, thing.width)
    _add_clearance(pen, labels, bench, form, body, thing.kind)
    if pointer.is_turning:
        words = f"{round(form.angle, 1) + 0:g}°"
        labels.add(Rank.DANGER, labels.tag(words, theme.ACCENT_FILL), [view.to_pixels(*form.centre)])


def _outline(pen: Pen, view: Viewport, body: BaseGeometry) -> None:
    shape = Shape.clipped(
        body.buffer(pen.pixels(12) / view.scale) if body.geom_type == "Point" else body, view
    )
    shape.outline(pen.surface, view, palette.WHITE, pen.pixels(4))
    shape.outline(pen.surface, view, _HELD, pen.pixels(2))


def _draw_grip(pen: Pen, labels: Labels, grip: Grip, lit: bool) -> None:
    x, y = labels.viewport.to_pixels(*grip.at)
    if not labels.window.inflate(40, 40).collidepoint(x, y):
        return
    radius = 9 if grip.does == "turn" else 5
    pen.disc(_HELD, x / pen.scale, y / pen.scale, radius + 0.5)
    if grip.does == "turn":
        pen.place(icon("turn", pen.pixels(12), palette.WHITE), x / pen.scale, y / pen.scale, "center")
    elif not lit:
        pen.disc(palette.WHITE, x / pen.scale, y / pen.scale, radius - 1.5)
    labels.keep_clear(square(x, y, 2 * radius * pen.scale))


def _add_lengths(labels: Labels, form: Form, width: float) -> None:
    view = labels.viewport
    if form.kind == "round" and math.isclose(*form.frame.size, abs_tol=1e-3):
        tag = labels.tag(f"{metres(form.frame.size[0])} across", theme.ACCENT_FILL)
        labels.beside(Rank.DANGER, tag, view.rect(form.body().bounds).inflate(16, 16), ((0, 1), (0, -1)))
        return
    for start, end in _sides(form, _ROOM_FOR_A_LENGTH * labels.scale / view.scale):
        seen = shapely.clip_by_rect(shapely.LineString([start, end]), *view.bounds())
        if seen.is_empty or not (length := math.dist(start, end)):
            continue
        tag, middle = (
            labels.tag(metres(length), theme.ACCENT_FILL),
            np.array(view.to_pixels(*seen.centroid.coords[0])),
        )
        out = np.array([start[1] - end[1], end[0] - start[0]]) / length
        if form.kind != "line" and out @ (np.add(start, end) / 2 - form.centre) < 0:
            out = -out
        off = abs(out) @ tag.size / 2 + width / 2 * view.scale + 9 * labels.scale
        spots = [middle + out * (off + more * labels.scale) for more in (0, 12, 32)]
        labels.add(Rank.DANGER, tag, [(x, y) for x, y in np.array(spots).tolist()])


def _sides(form: Form, shortest: float) -> Iterator[tuple[Point, Point]]:
    """Those whose lengths are shown."""
    points = [(x, y) for x, y in form.points.tolist()]
    if form.kind in ("line", "polygon") and not form.is_rectangle:
        pairs = zip(points, points[1:] + points[:1] * (form.kind == "polygon"), strict=False)
        if sides := [pair for pair in pairs if form.is_straight or math.dist(*pair) >= shortest]:
            yield from sides
            return
    if form.kind != "spot":
        left, right, top = ((x, y) for x, y in form.frame.at([(0, 1), (1, 1), (0, 0)]).tolist())
        yield from ((left, right), (top, left))


def _add_clearance(
    pen: Pen, labels: Labels, bench: Workbench, form: Form, body: BaseGeometry, kind: str
) -> None:
    """How much room a column or a block leaves, which is what matters about where it stands."""
    if kind != "wall" or form.kind == "line":
        return
    view, near = labels.viewport, bench.plan.near(bench.floor, body, _CLEARANCE)
    others = [t.body for t in near if t.kind in ("wall", "door", "exit", "entrance") and t is not bench.thing]
    edge = bench.plan.ground(bench.floor).boundary
    gaps = (shapely.shortest_line(body, other) for other in (*others, *([edge] if edge else [])))
    gap = min(gaps, key=lambda line: line.length, default=None)
    if gap is not None and 0.01 < gap.length <= _CLEARANCE:
        Shape.clipped(gap, view).outline(pen.surface, view, _HELD, pen.pixels(2))
        labels.beside(
            Rank.DANGER,
            labels.tag(f"{metres(gap.length)} clear", theme.PANEL),
            view.rect(gap.bounds).inflate(8, 8),
        )


def _draw_problem(pen: Pen, labels: Labels, problem: Problem, number: int, lit: bool) -> None:
    """A pin, whose head stands off the spot so as not to hide it."""
    if problem.spot is None or not labels.viewport.shows((*problem.spot, *problem.spot), 30):
        return
    x, y = (pixel / pen.scale for pixel in labels.viewport.to_pixels(*problem.spot))
    colour, head = SEVERITIES[problem.severity], (x + 15, y - 22)
    for shade, width in (palette.INK, 4), (colour, 2):
        pygame.draw.line(
            pen.surface,
            shade,
            np.multiply((x, y), pen.scale).tolist(),
            np.multiply(head, pen.scale).tolist(),
            pen.pixels(width),
        )
        pen.disc(shade, x, y, width + 1)
    pen.disc(palette.WHITE if lit else palette.INK, *head, 14 if lit else 12)
    draw_number(pen, *head, number, colour, 10.5)
    labels.keep_clear(square(head[0] * pen.scale, head[1] * pen.scale, 26 * pen.scale))


def _add_names(labels: Labels, bench: Workbench) -> None:
    view = labels.viewport
    things = bench.plan.near(bench.floor, shapely.box(*view.bounds()))
    for thing in [thing for thing in things if thing.kind in ("exit", "entrance", "crowd")][:_MOST_NAMES]:
        rect = view.rect(thing.body.bounds)
        if thing.kind != "crowd":
            labels.beside(Rank.EXIT, labels.tag(thing.name or thing.kind.capitalize(), palette.EXIT), rect)
            continue
        count, density = thing.value("count"), thing.value("density")
        words = f"{density:g} a m²" if density else f"{count or 0:,} {'person' if count == 1 else 'people'}"
        tag = labels.tag(words, colour_of("crowd"))
        if rect.width > tag.width and rect.height > tag.height:
            labels.add(Rank.ROUTINE, tag, [rect.clip(labels.window).center])
