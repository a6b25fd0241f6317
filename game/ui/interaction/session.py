"""What the player is looking at, and what they have selected. Call inside the world."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import pygame

from game.components.people import Position
from game.components.station import Clock, Steward
from game.engine.world import each, single
from game.live.log import Entry, Log
from game.live.pacing import Pacer
from game.live.shut_exits import ShutExits
from game.live.things import ALL, Point, Thing, Things
from game.scenario.model import Scenario
from game.simulation.observation.observer import Observation, Observer
from game.simulation.observation.roles import INSTRUCTOR, Role, next_role
from game.systems.render.framing import framings
from game.systems.render.overlays import OVERLAYS
from game.systems.render.system import RenderSystem
from game.systems.render.viewport import Viewport
from game.ui.interaction.camera import Camera
from game.ui.interaction.notices import Notices
from game.ui.interaction.picking import pick_person, pick_staff, pick_thing
from game.ui.kit.gui import Gui

_CLOSE_LOOK = 16.0  # points a metre, when going to a place
_LEAST_SEEN = 16.0  # m from top to bottom, even so


@dataclass(frozen=True)
class Aim:
    """An order that waits for a place on the map."""

    prompt: str
    take: Callable[[Point], bool]  # False to go on waiting
    draws: bool = False  # a line, by dragging or by two clicks
    start: Point | None = None  # of that line


class Session:
    def __init__(self, scenario: Scenario, gui: Gui, role: Role = INSTRUCTOR) -> None:
        self.scenario, self.level, self.gui = scenario, scenario.level, gui
        self.role = role
        self.is_an_exam = False
        self.render = RenderSystem(self.level)
        self.camera = Camera(framings(self.level), self.level.exits[0].floor if self.level.exits else 0)
        self.pacer = Pacer(scenario.parameters.tick)
        self.notices = Notices()
        self.things = Things(self.level)
        self.log = Log(self.level, self.things)
        self.shut_exits = ShutExits(self.level)
        self.fraction = 1.0  # of the last tick, at which people are drawn
        self.overlay: str | None = None
        self.legend_is_folded = False
        self.area = pygame.Rect(0, 0, 0, 0)  # of the map, in the window
        self.page = "overview"
        self.thing: Thing | None = None
        self.person: int | None = None  # an id
        self.aim: Aim | None = None
        self.actions_done: set[str] = set()  # in the words of Prompt.awaits, for the guide
        self._observer, self._hurried = Observer(), False
        self._observed: tuple[Position, object, Observation] | None = None

    @property
    def observation(self) -> Observation:
        """All that the map and the panels may show of people, fires and events."""
        # Its rows are those of one copy of the crowd, and a frame may move on to another.
        crowd, asked = single(Position), (single(Clock).tick, self.role, self.person)
        if self._observed is None or self._observed[0] is not crowd or self._observed[1] != asked:
            self._observed = (
                crowd,
                asked,
                self._observer.observe(self.role, self.person, hurried=self._hurried),
            )
        return self._observed[2]

    @property
    def entries(self) -> list[Entry]:
        return self.log.entries(self.observation.events, self.observation.time)

    @property
    def pointer(self) -> tuple[int, int] | None:
        """In the camera's pixels; None when off the map."""
        at, area = self.gui.pointer, self.area
        if at is None or not area.collidepoint(at) or self.gui.dialogs or self.gui.panel_under_pointer():
            return None
        return at[0] - area.left, at[1] - area.top

    @property
    def pointed(self) -> tuple[Viewport, tuple[int, int]] | None:
        """The view of the floor under the pointer, and the pixel in it."""
        at = self.pointer
        pane = at and next((pane for pane in self.camera.panes if pane.rect.collidepoint(at)), None)
        return (pane.viewport, pane.inside(at)) if at and pane else None

    @property
    def pointed_at(self) -> Point | None:
        return _point_at(*pointed) if (pointed := self.pointed) else None

    @property
    def aimed_at(self) -> Point:
        """With no pointer on the map, the keyboard aims with the middle of the floor in hand."""
        viewport = self.camera.viewport
        return self.pointed_at or _point_at(viewport, (viewport.width // 2, viewport.height // 2))

    def begin_frame(self, hurried: bool) -> None:
        """A sight that has limits is refreshed a little in each frame, even while the clock stands."""
        self._hurried = hurried
        if not self.role.sees_everywhere:
            self._observed = None

    def where(self, place: Point | Thing) -> Point | None:
        if isinstance(place, Thing):
            return self.things.where(place, self.camera.floor, self.observation.staff)
        return place

    def open_page(self, page: str, step: int = 0) -> None:
        """`step` goes on to the next thing in its list, if the page is open already.

        It opens on all of them together, or else on the nearest, and leaves the camera where it is.
        """
        things = self.things.of(page)
        if not things:
            self._show(page, None, None)
        elif self.thing in things and self.thing is not None:
            self.select(things[(things.index(self.thing) + step) % len(things)])
        else:
            self._show_thing(min(things, key=self._remoteness))

    def select(self, thing: Thing) -> None:
        self._show_thing(thing)
        if at := self.where(thing):
            self.camera.bring_into_view(*at)

    def go_to(self, place: Point | Thing) -> None:
        if isinstance(place, Thing):
            self.select(place)
        if at := self.where(place):
            height = self.camera.pane_of(at[2]).rect.height
            self.camera.centre_on(*at, min(_CLOSE_LOOK * self.gui.scale, height / _LEAST_SEEN))

    def go_to_report(self, place: Point | Thing) -> None:
        self.go_to(place)
        self.actions_done.add("report")

    def go_to_latest(self) -> None:
        reports = [entry for entry in self.entries if entry.kind != "order"]
        if place := next((entry.place for entry in reversed(reports) if entry.place), None):
            self.go_to_report(place)
        else:
            self.notices.post("No report has named a place yet.")

    def thing_under_pointer(self) -> Thing | None:
        if (pointed := self.pointed) is None:
            return None
        if member := pick_staff(self.observation.staff, *pointed, self.fraction, self.gui.scale):
            return self.things.of("staff")[member.index]
        return pick_thing(self.things.every(), *pointed, self.gui.scale)

    def click(self) -> None:
        """A thing wins over the people on it, until it is clicked again."""
        if (pointed := self.pointed) is None:
            return
        if self.aim:
            self.take_aim()
            return
        thing, self.camera.floor = self.thing_under_pointer(), pointed[0].floor
        person = pick_person(self.observation.people, *pointed, self.fraction, self.gui.scale)
        if thing and (thing != self.thing or person is None or thing.kind == "staff"):
            self._show_thing(thing)
        elif staff := [steward.index for steward in each(Steward) if steward.person == person]:
            self._show_thing(self.things.of("staff")[staff[0]])
        else:
            self._show("overview" if person is None else "person", None, person)
        if self.page == "person":
            self.actions_done.add("inspect")

    def begin(self, aim: Aim) -> None:
        """A key acts at the pointer. A button cannot, so the next click on the map says where."""
        self.aim = None
        if (at := self.pointed_at) and not aim.draws:
            aim.take(at)
        else:
            self.aim = aim

    def take_aim(self) -> None:
        aim, self.aim = self.aim, None
        if aim and not aim.take(self.aimed_at):
            self.aim = self.aim or aim

    def back(self) -> bool:
        """Drop the order in hand, or else the selection. False if there is neither."""
        busy = bool(self.aim) or self.page != "overview"
        if self.aim:
            self.aim = None
        else:
            self._show("overview", None, None)
        return busy

    def show_floor(self, floor: int | None) -> None:
        """None for all of them."""
        self.camera.show(floor)
        self.actions_done.add("floor")

    def next_floor(self) -> None:
        """Downwards, and after the lowest, all of them."""
        camera = self.camera
        if len(camera.lenses) > 1:
            self.show_floor(
                len(camera.lenses) - 1 if camera.shows_all else camera.floor - 1 if camera.floor else None
            )

    def show_overlay(self, overlay: str | None) -> None:
        self.overlay = overlay
        self.actions_done |= {"overlay"} if overlay else set()

    def next_overlay(self, step: int) -> None:
        choices = [None, *OVERLAYS]
        self.show_overlay(choices[(choices.index(self.overlay) + step) % len(choices)])

    def zoom(self, steps: float) -> None:
        viewport, pixel = self.pointed or (self.camera.viewport, None)
        self.camera.floor = viewport.floor
        self.camera.lens.zoom(steps, pixel)
        self.actions_done.add("zoom")

    def pan(self, across: float, down: float) -> None:
        self.camera.lens.pan(across, down)
        self.actions_done.add("pan")

    def change_speed(self, steps: int) -> None:
        if self.pacer.speed <= 1 and steps < 0 and self.refuses("slowed"):
            return
        self.pacer.change_speed(steps)
        self.actions_done.add("speed")

    def toggle_pause(self) -> None:
        if self.refuses("paused"):
            return
        self.pacer.paused = not self.pacer.paused
        self.actions_done.add("pause")

    def refuses(self, aid: str) -> bool:
        if self.is_an_exam:
            self.notices.post(f"In an exam the game cannot be {aid}.", "refused")
        return self.is_an_exam

    def switch_role(self) -> None:
        if self.refuses("seen in instructor view"):
            return
        self.role, self.aim = next_role(self.role), None
        self.notices.current.clear()  # they may tell of what this role cannot know
        if self.page == "incidents" and not self.role.adds_incidents:
            self.back()
        self.notices.post(f"{self.role.name.capitalize()} view: {self.role.sees}")

    def _show(self, page: str, thing: Thing | None, person: int | None) -> None:
        self.page, self.thing, self.person, self.aim = page, thing, person, None

    def _show_thing(self, thing: Thing) -> None:
        self._show(thing.kind, thing, each(Steward)[thing.index].person if thing.kind == "staff" else None)

    def _remoteness(self, thing: Thing) -> tuple[int, float]:
        viewport = self.camera.viewport
        at = self.where(thing)
        if at is None:
            return 0 if thing.index == ALL else 3, 0.0
        return 1 if at[2] == viewport.floor else 2, math.dist(
            at[:2], viewport.to_metres(viewport.width / 2, viewport.height / 2)
        )


def _point_at(viewport: Viewport, pixel: tuple[int, int]) -> Point:
    x, y = viewport.to_metres(*pixel)
    return round(x, 2), round(y, 2), viewport.floor
