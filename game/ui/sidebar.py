"""The panel on the right: the station's state or one person's, and the legend. Call inside the world."""

from game.components.station import Alert, Broadcast, Exit, Fire
from game.engine.world import each, single
from game.text import clock_face
from game.ui import legend, style
from game.ui.inspector import Section, describe
from game.ui.session import Session
from game.ui.style import Pen

_LINE = 17  # points
_GAP = 7
_MARGIN = 14
_MOST_EXITS = 8


def draw_sidebar(pen: Pen, session: Session) -> None:
    pen.surface.fill(style.PANEL)
    pen.box(style.RULE, 0, 0, 1, pen.height)
    sections = _station(session) if session.selected is None else describe(session.selected, session.level)
    y, right, room = 16.0, pen.width - _MARGIN, pen.width - 2 * _MARGIN
    for heading, lines in sections:
        pen.write(heading.upper(), _MARGIN, y, 11, style.ACCENT, bold=True)
        y += _LINE
        for name, value in lines:
            if name:
                used = pen.write(value, right, y, anchor="midright", room=room * 0.75)
                pen.write(name, _MARGIN, y, colour=style.MUTED, room=room - used - _GAP)
                y += _LINE
            else:
                for words in pen.wrap(value, 13, room)[:3]:
                    pen.write(words, _MARGIN, y, room=room)
                    y += _LINE
        y += _GAP
    if y - _LINE <= pen.height - legend.HEIGHT:
        legend.draw_legend(pen, pen.height - legend.HEIGHT)


def _station(session: Session) -> list[Section]:
    alert, fires, exits = single(Alert), each(Fire), each(Exit)

    def when(time: float | None, word: str, otherwise: str) -> str:
        return otherwise if time is None else f"{word} {clock_face(time)}"

    messages = {broadcast.message for broadcast in each(Broadcast)} - {"alarm"}
    orders = [
        ("Fire (F)", when(fires[0].started_at if fires else None, "since", "none")),
        ("Alarm (A)", when(alert.alarm_at, "since", "silent")),
        ("Announcing (N, C)", ", ".join(sorted(messages)) or "none"),
        ("Languages (L)", session.orders.languages),
    ]
    used = [(way.place.name, f"{way.count:,}" if way.open else f"closed, {way.count:,}") for way in exits]
    if len(exits) > _MOST_EXITS:
        rest = exits[_MOST_EXITS - 1 :]
        used[_MOST_EXITS - 1 :] = [(f"{len(rest)} others", f"{sum(way.count for way in rest):,}")]
    hints = ["Click a door to shut or open it.", "Click a person to inspect them."]
    if session.level.escalators:
        hints.append("Click an escalator to stop or start it.")
    if session.level.staff:
        hints.append("Click staff, or press S, to send them.")
    return [
        ("Drill" if alert.drill else "Incident", orders),
        ("People out, by exit", used),
        ("Mouse", [("", hint) for hint in hints]),
    ]
