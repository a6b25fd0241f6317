"""A box of rows. It asks for them a few times a second, and touches its elements only when they differ."""

from collections.abc import Callable, Iterator, Sequence
from typing import Literal

from pygame import FRect
from pygame_gui.elements import UIVerticalScrollBar

from game.systems.render.palette import Colour
from game.ui.kit import theme
from game.ui.kit.buttons import Button
from game.ui.kit.elements import Canvas, discard
from game.ui.kit.host import Host
from game.ui.kit.part import Part
from game.ui.kit.pen import Pen, in_pixels
from game.ui.kit.rows import GAP, Footer, Placed, Row, Stack

_BAR = 9  # points: the width of a scroll bar
_NOTCH = 54  # points scrolled by the wheel


class Panel:
    """`area` is where it goes, in points. With `hug` it is only as tall as its rows, if it has any."""

    def __init__(
        self,
        gui: Host,
        area: Callable[[], FRect],
        content: Callable[[], Sequence[Row]],
        *,
        hug: Literal["top", "centery", "bottom"] | None = None,
        margin: tuple[float, float] = (12, 10),
        gap: float = GAP,
        fill: Colour = theme.PANEL,
        edge: Colour | None = None,
        tag: str = "",
    ) -> None:
        self.area, self.content, self.tag = area, content, tag
        self.box = FRect()
        self.asked_at = -float("inf")  # s, by the interface's clock
        self.given = FRect()  # the area at that time
        self.focus: int | None = None  # among its buttons, for the keyboard
        self.subject: object = None  # its content may set this; a new one is shown from the top
        self._gui, self._hug, self._margin, self._gap, self._fill, self._edge = (
            gui,
            hug,
            margin,
            gap,
            fill,
            edge,
        )
        self._rows: Sequence[Row] | None = None
        self._parts = Part(gui), Part(gui)  # what scrolls, and the footer
        self._canvas: Canvas | None = None
        self._bar: UIVerticalScrollBar | None = None
        self._scroll = self._overflow = 0.0  # points

    def refresh(self) -> None:
        subject, area, rows = self.subject, self.area(), list(self.content())
        if subject != self.subject:
            self.rewind()
        changed = area != self.given or rows != self._rows
        self.given, self._rows = area, rows
        if changed:
            self._lay_out()
        else:  # equal rows may still act on other things
            self._place()
            for part in self._parts:
                part.match_buttons()

    def release(self) -> None:
        """Give up its elements. The next refresh makes them again."""
        discard(self._canvas, self._bar)
        for part in self._parts:
            part.release()
        self._canvas = self._bar = self._rows = None

    def rewind(self) -> None:
        self._scroll, self._rows, self.focus = 0.0, None, None

    def turn_wheel(self, notches: float) -> None:
        self._scroll_to(self._scroll - notches * _NOTCH)

    @property
    def is_scrolling(self) -> bool:
        """By its bar, which the pointer may have left."""
        return bool(self._bar and self._bar.grabbed_slider)

    def follow_bar(self) -> None:
        if self._bar and self._bar.grabbed_slider and self._bar.has_moved_recently:
            self._scroll_to(self._bar.start_percentage * (self._overflow + self._parts[0].box.height))

    def placed(self) -> Iterator[Placed]:
        """Every row with its box in the window, whether or not it is scrolled into sight."""
        for part in self._parts:
            yield from part.placed

    def in_sight(self) -> Iterator[Placed]:
        for part in self._parts:
            yield from ((box.clip(part.box), row) for box, row in part.placed if box.colliderect(part.box))

    def buttons(self) -> list[tuple[FRect, Button]]:
        return [(box, row) for box, row in self.placed() if isinstance(row, Button) and row.enabled]

    def cut_short(self) -> list[Button]:
        return [element.row for part in self._parts for element in part.elements if not element.fits]

    def move_focus(self, step: int) -> None:
        if buttons := self.buttons():
            self.focus = (min(step, 0) if self.focus is None else self.focus + step) % len(buttons)
            self.reveal(buttons[self.focus][1])

    def focused(self) -> tuple[FRect, Button] | None:
        buttons = [] if self.focus is None else self.buttons()
        return buttons[self.focus] if self.focus is not None and self.focus < len(buttons) else None

    def reveal(self, wanted: Row) -> None:
        body = self._parts[0]
        for box in [box for box, row in body.placed if row is wanted]:
            below, above = box.bottom + GAP - body.box.bottom, box.top - GAP - body.box.top
            self._scroll_to(self._scroll + (above if above < 0 else max(below, 0)))

    def _scroll_to(self, points: float) -> None:
        points = min(max(points, 0), self._overflow)
        if points != self._scroll:
            self._scroll = points
            self._lay_out()

    def _place(self) -> None:
        rows, scale, (side, end) = list(self._rows or ()), self._gui.scale, self._margin
        foot = Stack([rows.pop()] if rows and isinstance(rows[-1], Footer) else [])
        body, box = Stack(rows, gap=self._gap), self.given.copy()
        width = box.width - 2 * side
        tall, foot_tall = body.height(width, scale), foot.height(width, scale) + 2 * end * bool(foot.rows)
        if self._hug:
            box.height = min(tall + 2 * end + foot_tall, box.height) if self._rows else 0
            setattr(box, self._hug, getattr(self.given, self._hug))
        self.box, (upper, lower) = box, self._parts
        upper.box = FRect(*box.topleft, box.width, max(box.height - foot_tall, 0))
        lower.box = FRect(*upper.box.bottomleft, box.width, box.height - upper.box.height)
        hidden = tall + 2 * end - upper.box.height
        self._overflow = hidden if self._rows and hidden > end / 2 + 0.5 else 0.0
        self._scroll = min(self._scroll, self._overflow)
        upper.placed = list(
            body.place(FRect(box.left + side, box.top + end - self._scroll, width, tall), scale)
        )
        lower.placed = list(foot.place(lower.box.inflate(-2 * side, -2 * end), scale))

    def _lay_out(self) -> None:
        self._place()
        scale, rows = self._gui.scale, self._rows
        rect, layer = in_pixels(self.box, scale), self._gui.layer_of(self)
        if not rect or (self._canvas and self._canvas.rect != rect):
            self.release()
            self._rows = rows
        if not rect:
            return
        self._canvas = self._canvas or Canvas(rect, self._gui.manager, layer)
        self._canvas.surface.fill(self._fill)
        for part in self._parts:
            part.paint(self._canvas)
            part.match_buttons(layer)
        pen = Pen(self._canvas.surface, scale)
        if self._parts[1].box.height >= 1:
            pen.box(theme.RULE, (0, self._parts[0].box.height, pen.width, 1))
        if self._edge:
            pen.box(self._edge, (0, 0, pen.width, pen.height), edge=1)
        self._match_bar(layer)

    def _match_bar(self, layer: int) -> None:
        body = self._parts[0].box
        rect = in_pixels(FRect(body.right - _BAR - 1, body.top + 2, _BAR, body.height - 4), self._gui.scale)
        needed = self._overflow > 0 and rect.height > 20
        if self._bar and (not needed or self._bar.rect != rect):
            discard(self._bar)
            self._bar = None
        if needed and (container := self._parts[0].container_at(layer)):
            whole = self._overflow + body.height
            inside = rect.move(-container.rect.left, -container.rect.top)
            self._bar = self._bar or UIVerticalScrollBar(inside, 0.5, self._gui.manager, container)
            if self._bar.visible_percentage != body.height / whole:
                self._bar.set_visible_percentage(body.height / whole)
            if not self._bar.grabbed_slider:
                self._bar.set_scroll_from_start_percentage(self._scroll / whole)
