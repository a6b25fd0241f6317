"""The bar along the top: clock, speed and counts. Call inside the simulation's world."""

from game.text import clock_face
from game.ui import style
from game.ui.readout import count_people
from game.ui.session import Session
from game.ui.style import Pen

_COLUMN = 66  # points for each count, at least
_DIGIT = 12  # points


def draw_bar(pen: Pen, session: Session) -> None:
    pen.surface.fill(style.PANEL)
    pen.box(style.RULE, 0, pen.height - 1, pen.width, 1)
    pen.write(clock_face(session.simulation.time, tenths=True), 14, 25, 25, bold=True)

    pacer = session.pacer
    pace = "Ended" if session.over else "Paused" if pacer.paused else "Running"
    colour = style.TEXT if pace == "Running" else style.WARNING
    pen.write(pace, 130, 17, 15, colour, bold=True)
    pen.write(f"speed {pacer.speed:g}x", 130, 37, 12, style.MUTED)

    counts = count_people()
    x, column = 230, max(_COLUMN, _DIGIT * len(f"{counts.inside + counts.out + counts.dead:,}"))
    for name, count in counts._asdict().items():
        harm = count > 0 and name in ("down", "injured", "dead")
        pen.write(f"{count:,}", x, 17, 17, style.WARNING if harm else style.TEXT, bold=True)
        pen.write(name, x, 37, 12, style.MUTED)
        x += column

    name, floors = session.simulation.scenario.name, session.level.floors
    if len(floors) > 1:
        name = f"{floors[session.camera.floor].name} (Tab: next floor)"
    right = pen.width - 14
    pen.write(name, right, 17, 15, bold=True, anchor="midright", room=right - x)
    pen.write("Press H for the keys", right, 37, 12, style.ACCENT, anchor="midright")
