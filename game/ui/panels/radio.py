"""The radio and event log, under the orders that are still on their way."""

import math
from functools import partial
from itertools import starmap
from typing import Literal

from game.components.records import Journal, Message, Order
from game.components.station import Clock
from game.engine.world import single
from game.live.log import Entry
from game.support.text import clock_face
from game.systems.render import palette
from game.systems.render.text import quoting
from game.ui.interaction.orders import Orders
from game.ui.interaction.session import Session
from game.ui.kit import theme
from game.ui.kit.buttons import Button
from game.ui.kit.rows import Across, Bar, Heading, Row, Stack, Text, note
from game.ui.panels.legend import with_figure

_MOST = 100  # entries shown
_REPLIES: tuple[Literal["yes", "no"], ...] = "yes", "no"
_COLOURS = {"order": theme.ACCENT, "incident": theme.DANGER, "radio": theme.WARNING}


class Radio:
    def __init__(self, session: Session, orders: Orders | None = None) -> None:
        self._session, self._orders = session, orders
        self._entries: list[Entry] | None = None
        self._rows: list[tuple[Entry, Row]] = []

    def rows(self) -> list[Row]:
        entries = self._session.entries
        if entries is not self._entries:
            self._entries, self._rows = (
                entries,
                [(entry, self._row(entry)) for entry in reversed(entries[-_MOST:])],
            )
        quiet = [note("Reports from staff and cameras, and your own orders, appear here.")]
        pending = [(order, self._session.log.words_for(order.command)) for order in single(Journal).pending]
        waiting = {(order.time_s, words) for order, words in pending}
        past = [row for entry, row in self._rows if (entry.time, entry.words) not in waiting]
        asked = [_question(q.message, self._orders) for q in single(Journal).questions[::-1] if self._orders]
        return [Heading("Radio and events", 0), *([*asked, *starmap(_countdown, pending), *past] or quiet)]

    def _row(self, entry: Entry) -> Row:
        sender: Row = Text(entry.sender, _COLOURS[entry.kind], 12, bold=True)
        if entry.staff:
            sender = with_figure(Text(entry.staff, palette.STAFF_LABEL, 12, bold=True), 16)
        link = Text("Show" if entry.place else "", theme.ACCENT, 12, anchor="midright")
        cells = [note(clock_face(entry.time)), sender, Text(entry.words, size=12), link]
        line = Across(cells, (34, 146, None, 34), top=True)
        if entry.place is None:
            return line
        return Stack(
            [line], action=partial(self._session.go_to_report, entry.place), tip="Click to go to the place"
        )


def _question(message: Message, orders: Orders) -> Row:
    yes, no = (
        Button(reply.title(), partial(orders.answer, reply, message.question), align="centre", tall=24)
        for reply in _REPLIES
    )
    words = Stack(
        [Text(part, size=12, bold=True) for part in quoting(f"{message.sender} asks:", message.text)], gap=0
    )
    return Stack([Across([words, yes, no], (None, 52, 52))], fill=theme.WARNING_CARD, margin=4)


def time_left(order: Order) -> str:
    return f"in {math.ceil(max(order.effective_s - single(Clock).time - 1e-6, 0))} s"


def _countdown(order: Order, words: str) -> Row:
    left = max(order.effective_s - single(Clock).time, 0)
    when = Text(time_left(order), theme.ACCENT, 12, bold=True)
    done = Bar(round(1 - left / (order.effective_s - order.time_s), 2), thickness=3)
    return Stack(
        [Across([when, Text(words, size=12, single=True)], (42, None)), done],
        gap=0,
        fill=theme.ACCENT_CARD,
        margin=3,
    )
