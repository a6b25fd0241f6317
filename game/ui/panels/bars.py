"""The bar along the top, the rail on the left, and the strip above the map."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from game.components.station import Clock
from game.demand.clock import as_time_of_day
from game.engine.world import single
from game.level.wording import is_an_airport, suited
from game.simulation.observation.roles import next_role
from game.support.text import clock_face
from game.systems.render.overlays import OVERLAYS
from game.ui.interaction.bindings import PAGES, pages_of
from game.ui.interaction.session import Session
from game.ui.kit import dialogs, theme
from game.ui.kit.buttons import Button
from game.ui.kit.gui import Gui
from game.ui.kit.pen import width_of
from game.ui.kit.rows import Across, Gap, Row, Stack, Text, across

Floor = TypeVar("Floor")

# Each has a place of its own, whatever is shown beside it. Those that every role knows come first.
_COUNTS = {
    "inside": "People in the station",
    "out": "People who have left by an exit or on a train",
    "outside": "People queueing to come in",
    "leaving": "Of those inside, the people who have decided to evacuate",
    "down": "People who are alive and on the ground",
    "injured": "People who are hurt, inside or out",
    "dead": "People who have died",
}
_LABELS = {"out": "gone", "outside": "queue"}  # "out" beside "outside" would read as the same thing
_HARM = ("down", "injured", "dead")


def icon_button(icon: str, action: Callable[[], object], tip: str, tag: str = "") -> Button:
    return Button("", action, icon=icon, tip=tip, tag=tag or icon)


def clock(session: Session, status: str) -> tuple[Row, float]:
    """Each part of the top bar comes with its width."""
    pacer, running = session.pacer, status in ("Running", "Replay")
    time = Text(clock_face(single(Clock).time, tenths=pacer.paused), size=19, bold=True, single=True)
    if running and session.scenario.clock is not None:
        status = as_time_of_day(session.scenario.clock + single(Clock).time, always_seconds=True)
    face = Stack([time, Text(status, theme.MUTED if running else theme.WARNING, 11, single=True)], gap=-4)
    pause = icon_button(
        "play" if pacer.paused else "pause", session.toggle_pause, "Pause or resume (Space)", "pause"
    )
    speed = [
        icon_button("minus", partial(session.change_speed, -1), "Slower (-)", "slower"),
        Text(f"{pacer.speed:g}x", bold=True, anchor="center", single=True),
        icon_button("plus", partial(session.change_speed, 1), "Faster (+)", "faster"),
    ]
    return Across(
        [face, pause, Across(speed, (28, 38, 28), gap=0, tag="speed")], (84, 34, 94), tag="clock"
    ), 224


def counts(session: Session) -> tuple[Row, float]:
    known = session.observation.counts
    names = [name for name in _COUNTS if name != "outside" or name in known]
    widths = [44 if name in _HARM else 54 for name in names]

    def cell(name: str, width: float) -> Row:
        count = known[name]
        words = (
            f"{count:,}"
            if width_of(f"{count:,}", 15, session.gui.scale, True) <= width
            else f"{count // 1000}k"
        )
        number = Text(
            words, theme.DANGER if count and name in _HARM else theme.TEXT, 15, bold=True, single=True
        )
        label = Text(_LABELS.get(name, name), theme.MUTED, 11, single=True)
        return Stack([number, label], gap=-2, tip=suited(_COUNTS[name], session.level))

    shown = [(cell(name, width), width) for name, width in zip(names, widths, strict=True) if name in known]
    room = sum(widths) + 4 * len(widths)
    return across((replace(across(*shown, gap=4), tag="counts"), sum(width + 4 for _, width in shown))), room


def rail(session: Session, live: bool, height: float) -> list[Row]:
    names = pages_of(session, live)
    places = len({*names, "incidents"} if live else names)  # so that a change of role moves nothing
    return [
        Button(
            suited(PAGES[name].title, session.level),
            partial(session.open_page, name),
            key=PAGES[name].key,
            tip=suited(PAGES[name].tip, session.level),
            icon="flights" if name == "trains" and is_an_airport(session.level) else name,
            style="chosen" if session.page == name else "flat",
            value_colour=theme.DANGER if name == "incidents" else theme.MUTED,
            align="tile",
            tall=min(height // places, 56),
            tag=name,
        )
        for name in names
    ]


def map_strip(session: Session, width: float) -> list[Row]:
    overlays = [("No overlay", None), *((overlay.title, key) for key, overlay in OVERLAYS.items())]
    choose = partial(
        dialogs.choose, session.gui, "Colour the map by", overlays, session.show_overlay, session.overlay
    )
    overlay = Button(
        OVERLAYS[session.overlay].title if session.overlay else "Overlay",
        choose,
        key="O",
        icon="layers",
        style="chosen" if session.overlay else "plain",
        tip="Colour the map by crowding, smoke and more",
        tag="overlay",
    )
    tip = f"You see {session.role.sees}. Click to see {next_role(session.role).sees}."
    zoom = zoom_buttons(session.zoom, session.camera.fit, "station")
    role = Button(f"{session.role.name.capitalize()} view", session.switch_role, key="V", icon="eye", tip=tip)
    floors = _floors(session, width - 510)
    return [across(floors, (Gap(), None), (role, 168), (overlay, 212), zoom)]


def zoom_buttons(zoom: Callable[[float], object], fit: Callable[[], object], what: str) -> tuple[Row, float]:
    buttons = [
        icon_button("minus", partial(zoom, -2), "Zoom out (X, or the wheel)", "zoom out"),
        icon_button("plus", partial(zoom, 2), "Zoom in (Z, or the wheel)", "zoom in"),
        icon_button("fit", fit, f"Fit the {what} to the map (Home)"),
    ]
    return Across(buttons, gap=2, tag="zoom"), 94


def _floors(session: Session, room: float) -> tuple[Row, float]:
    floors, camera = session.level.floors, session.camera
    if len(floors) == 1:
        return Gap(), 0
    names: dict[int | None, str] = {None: "All floors"}
    names |= {index: floors[index].name for index in reversed(range(len(floors)))}
    shown = None if camera.shows_all else camera.floor
    tip = "Show all floors at once, or one of them large (Tab)"
    return floor_buttons(session.gui, names, shown, session.show_floor, room, tip)


def floor_buttons(
    gui: Gui, names: Mapping[Floor, str], shown: Floor, show: Callable[[Floor], object], room: float, tip: str
) -> tuple[Row, float]:
    """One for each, or a single one that lists them if there is no room. With its width."""
    widths = [round(width_of(name, 13, gui.scale, True)) + 26 for name in names.values()]
    if sum(widths) + 2 * len(widths) > room:
        choices = [(name, floor) for floor, name in names.items()]
        choose = partial(dialogs.choose, gui, "Floor", choices, show, shown)
        return Button(names[shown], choose, key="Tab", icon="down", tip=tip, tag="floor"), min(room, 260)
    buttons = [
        Button(
            name, partial(show, floor), style="chosen" if floor == shown else "plain", align="centre", tip=tip
        )
        for floor, name in names.items()
    ]
    return Across(buttons, widths, gap=2, tag="floor"), sum(widths) + 2 * len(widths) - 2
