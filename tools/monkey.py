"""Throws random input and orders at the real game, on every screen: python -m tools.monkey [LEVEL ...]

It fails on any exception; on a NaN, a lost person or a person in a wall; on a game that differs when it is
gone back to; and on an edit that is saved otherwise than it was shown, or that cannot be undone.
"""

import argparse
import contextlib
import os
import random
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, fields, replace
from pathlib import Path
from unittest import mock

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import numpy as np
import pygame
import shapely

from game.commands.parsing import parse_command
from game.commands.table import COMMANDS
from game.components.people import Position
from game.editing.document import Document
from game.editing.plan import Plan
from game.engine.world import single
from game.live.launch import Choices
from game.records.recording.reading import open_recording
from game.simulation.simulation import Simulation
from game.support.bundled import bundled_exercises, bundled_levels
from game.support.errors import InputError
from game.systems.render.overlays import OVERLAYS
from game.ui.editor import bars
from game.ui.interaction.bindings import PAGES
from game.ui.kit.buttons import Button
from game.ui.kit.theme import ORDINARY, Density
from game.ui.screens.control_room import ControlRoom
from game.ui.screens.debrief import DebriefScreen
from game.ui.screens.editor import Editor
from game.ui.screens.replay import Replay
from game.ui.screens.station import StationScreen
from game.ui.screens.video import VideoDialog
from tools.random_orders import any_order, forms_for
from tools.scripted_player import ScriptedPlayer, open_game

SIZE = (1280, 720)
_SIZES = (SIZE, SIZE, SIZE, (1920, 1080), (900, 560), (1, 1), (40, 700), (700, 30))
_DENSITIES = (ORDINARY, ORDINARY, Density(2.0), Density(1.25), Density(zoom=1.5))
_KEYS = (
    *map(ord, "abcdefghijklmnopqrstuvwxyz0112233456789=-. \t"),
    *(pygame.K_RETURN, pygame.K_ESCAPE) * 4,
    *(pygame.K_UP, pygame.K_DOWN, pygame.K_LEFT, pygame.K_RIGHT, pygame.K_PAGEUP, pygame.K_PAGEDOWN),
    *(pygame.K_HOME, pygame.K_BACKSPACE, pygame.K_DELETE, pygame.K_LSHIFT, pygame.K_UNKNOWN),
    *(getattr(pygame, f"K_F{number}") for number in range(1, 13)),
)
_MODIFIERS = (*[0] * 12, pygame.KMOD_LSHIFT, pygame.KMOD_LSHIFT, pygame.KMOD_LCTRL, pygame.KMOD_LALT)
_WAYS_OUT = (
    *("play", "replay", "debrief", "debrief_run", "take_over"),
    *("show_menu", "open_file", "edit", "return_to_editor", "quit"),
)
_TYPED = (
    *("0", "1", "2.5", "-3", "900", "1e9", "nan", ",", "true"),
    *('<a & "b">', "北口", "דלת (2)?", "\n", "/", ".."),
)
_CHECKED_EVERY = 20  # frames
_LEAP = 400  # ticks, so that the slowest orders take effect too
_TO_REACH = {
    *(f"order {verb}" for verb in COMMANDS),
    *(f"page {page}" for page in (*PAGES, "person", "detectors", *bars.PAGES)),
    *(f"overlay {overlay}" for overlay in OVERLAYS),
}


@dataclass
class Monkey:
    player: ScriptedPlayer
    chance: random.Random
    counts: Counter[str] = field(default_factory=Counter)
    reached: set[str] = field(default_factory=set)

    def tour(self, level: str, frames: int) -> None:
        """`frames` in the control room, and a share of that on each other screen."""
        app = self.player.app
        app.show_menu()
        self.rattle(frames // 10)
        launch = app.choices.launch(level)
        app.play(replace(launch, attempt=replace(launch.attempt, exam=self.chance.random() < 0.1)))
        for _view in range(2):
            self.rattle(frames // 2)
            with self.player.room.context():
                self.player.room.session.switch_role()
        for share in 4, 20:  # the second time, into a game that is itself made of two
            path = self._debrief()
            self.rattle(frames // (2 * share))
            app.replay(path)
            self.rattle(frames // share)
            replay = app.screen
            assert isinstance(replay, Replay)
            moment = self.chance.uniform(0, replay.recording.duration)
            app.take_over(replay.recording, moment, replay.session.camera, replay.session.role)
            self.rattle(frames // 10)
            assert isinstance(app.screen, ControlRoom), "the game, run again, differs from its recording"
            self.counts["times gone back"] += 1

    def _debrief(self) -> Path:
        """Returns the recording."""
        player, app, run = self.player, self.player.app, self.player.room.run
        assert run.recorder is not None
        path = run.recorder.path
        run.runner.wait()
        while not run.has_begun:  # or there would be nothing to replay
            assert run.simulation.ended is None, "nobody is in this level, so it cannot be played"
            run.runner.run_to(run.runner.latest.tick + 1)
            run.runner.wait()
        app.debrief_run(run)
        orders = open_recording(path).history.journal.orders
        self.reached |= {f"order {order.command.do}" for order in orders}
        if not run.attempt.taken_over:
            self.counts["orders carried out"] += len(orders)
            self.counts["simulated seconds"] += round(run.simulation.time)
        player.frame()
        while isinstance(app.screen, DebriefScreen) and app.screen.debrief is None:
            assert app.screen.is_busy, "the recording does not open"
            time.sleep(0.02)
            player.frame()
        return path

    def rebuild(self, level: str, frames: int) -> None:
        """In the editor, on a copy. Whatever folder it wanders into, it saves nowhere else."""
        app, save_as = self.player.app, Document.save_as
        with (
            tempfile.TemporaryDirectory() as folder,
            mock.patch.object(Document, "save_as", lambda own, path: save_as(own, Path(folder, path.name))),
        ):
            document = Document.open(level)
            document.save_as(document.map_path)
            opened = document.now
            app.edit(document)
            self.rattle(frames // 20)
            app.return_to_editor()  # with no dialog open
            self.player.frame()
            self.player.press(pygame.K_F12)  # a trial run, unless the level is already too broken for one
            self.player.frame()
            self.rattle(frames // 10)
            self.counts["trial runs"] += isinstance(app.screen, ControlRoom)
            app.return_to_editor()
            self.rattle(frames)
            document.save()
            with contextlib.closing(Document.open(document.map_path)) as saved:
                assert _contents(saved.now.plan) == _contents(document.now.plan), "it is not saved as shown"
            while document.undoes:
                document.undo()
                self.counts["edits undone"] += 1
            assert document.now.is_like(opened), "undoing everything does not bring it back"
            app.show_menu()

    def rattle(self, frames: int) -> None:
        player, chance = self.player, self.chance
        player.arrive()
        with self._kept_on_this_screen():
            for frame in range(frames):
                before = player.posted
                for _ in range(chance.choice((1, 1, 2, 5))):
                    self._act()
                self.counts["input events"] += player.posted - before
                if chance.random() < 0.01 or (player.surface.size != SIZE and chance.random() < 0.1):
                    self._move_window(chance.choice(_SIZES), chance.choice(_DENSITIES))
                if isinstance(room := player.app.screen, ControlRoom):
                    self._meddle(room)
                elif isinstance(room, Editor):
                    self._redraw(room)
                player.frame(chance.choice((0.0, 0.016, 0.05, 0.2, 3.0)))
                self.counts["frames"] += 1
                if isinstance(room, StationScreen):
                    self.reached |= {f"page {room.session.page}", f"overlay {room.session.overlay}"}
                elif isinstance(room, Editor):
                    self.reached.add(f"page {room.bench.page}")
                if isinstance(room, ControlRoom) and (frames - 1 - frame) % _CHECKED_EVERY == 0:
                    room.run.runner.wait()
                    check_crowd(room.simulation)
        self._move_window(SIZE, ORDINARY)

    def _move_window(self, size: tuple[int, int], density: Density) -> None:
        self.player.app.gui.density = density
        self.player.surface = pygame.Surface(density.in_pixels(size), depth=32)

    @contextlib.contextmanager
    def _kept_on_this_screen(self) -> Iterator[None]:
        """So that each gets its share."""
        with contextlib.ExitStack() as stack:
            for way in _WAYS_OUT:
                stack.enter_context(mock.patch.object(self.player.app, way, lambda *_: None))
            stack.enter_context(mock.patch.object(VideoDialog, "start", lambda _: None))  # it takes minutes
            yield

    def _act(self) -> None:
        player, chance, gui = self.player, self.chance, self.player.app.gui
        x, y = (chance.randrange(-20, side + 20) for side in player.surface.size)
        buttons = [box for panel in gui.panels[-chance.randint(1, 12) :] for box, row in panel.in_sight()
                   if isinstance(row, Button)]  # fmt: skip
        if buttons and chance.random() < 0.5:
            x, y = (round(points * gui.scale) for points in chance.choice(buttons).center)
        if gui.dialogs and gui.dialogs[-1].typing and chance.random() < 0.5:
            typing = chance.choice((pygame.TEXTINPUT, pygame.TEXTINPUT, pygame.TEXTEDITING))
            player.post(typing, text=chance.choice(_TYPED))
        button = chance.choice((1, 1, 1, 1, 2, 3))
        match chance.randrange(12):
            case 0 | 1 | 2:
                player.click((x, y), button)
            case 3 | 4 | 5 | 6:
                player.press(chance.choice(_KEYS), chance.choice(_MODIFIERS))
            case 7:
                player.point((x, y))
            case 8:
                player.post(pygame.MOUSEWHEEL, x=0, y=chance.randint(-4, 5))
            case 9:
                player.post(
                    chance.choice((pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP)), pos=(x, y), button=button
                )
            case 10:
                player.post(chance.choice((pygame.KEYDOWN, pygame.KEYUP)), key=chance.choice(_KEYS), mod=0)
            case _:
                player.post(chance.choice((pygame.WINDOWFOCUSLOST, pygame.WINDOWLEAVE)))

    def _redraw(self, editor: Editor) -> None:
        """Blind input seldom drags anything, or leaves a dialog."""
        player, chance, bench = self.player, self.chance, editor.bench
        if editor.gui.dialogs:
            player.press(chance.choice((pygame.K_RETURN, pygame.K_ESCAPE)))
        elif things := bench.plan.on(bench.floor):
            if chance.random() < 0.1:
                bench.fit()
            points = (bench.thing or chance.choice(things)).form.points
            x, y = bench.lens.viewport.to_pixels(*points[chance.randrange(len(points))].tolist())
            start = round(x) + editor.map_rect.left, round(y) + editor.map_rect.top
            end = start[0] + chance.randint(-80, 80), start[1] + chance.randint(-80, 80)
            player.post(pygame.MOUSEBUTTONDOWN, pos=start, button=1)
            player.point(end)
            if chance.random() < 0.5:
                player.frame()
            player.post(pygame.MOUSEBUTTONUP, pos=end, button=1)

    def _meddle(self, room: ControlRoom) -> None:
        """Give orders more often than blind input would, and keep the clock from standing still for long."""
        chance = self.chance
        if chance.random() < 0.1:
            room.session.pacer.paused = False
            room.gui.close()
        if chance.random() < 0.01:
            room.guide.skip()
        if chance.random() < 0.02:
            room.run.runner.run_to(room.feed.done + _LEAP)
            room.run.runner.wait()
            with room.context():
                room.feed.hold()
        if chance.random() < 0.25:
            with contextlib.suppress(InputError), room.context():
                level, at = room.session.level, single(Position)
                rows = np.flatnonzero(at.deck < len(level.floors))[::7]
                busy = list(
                    zip(at.x[rows].tolist(), at.y[rows].tolist(), at.deck[rows].tolist(), strict=True)
                )
                self.counts["orders tried"] += 1
                room.orders.give(
                    parse_command(any_order(chance.choice(forms_for(level)), level, busy, chance))
                )


def _contents(plan: Plan) -> Counter[object]:
    return Counter((t.kind, t.name, t.floor, t.form.points.tobytes()) for t in plan.things.values())


def check_crowd(simulation: Simulation) -> None:
    people, summary = simulation.people(), simulation.summary()
    expected = summary["people"]["total"] - summary["people"]["out"] + summary["in_the_street"]
    for column in fields(people):
        assert np.isfinite(getattr(people, column.name)).all(), f"{column.name} is not finite"
    assert len(set(people.id.tolist())) == len(people) == expected, "somebody is lost"
    for index, floor in enumerate(simulation.scenario.level.floors):
        here = (people.floor == index) & ~people.on_flight
        walled = people.id[here][~shapely.intersects_xy(floor.walkable, people.x[here], people.y[here])]
        assert not len(walled), f"in a wall at {simulation.time} s: {walled.tolist()}"


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="monkey", description=__doc__)
    parser.add_argument("levels", nargs="*", metavar="LEVEL", help="default: all levels and exercises")
    parser.add_argument("--frames", type=int, default=1000, help="of play, and of editing; default: 1000")
    parser.add_argument("--seed", type=int, default=1, help="of the input; ticks race it, as in any game")
    parser.add_argument("--only-editor", action="store_true")
    options = parser.parse_args(arguments)
    reached: set[str] = set()
    for level in options.levels or [*bundled_levels(), *bundled_exercises()]:
        with open_game(SIZE, Choices(options.seed, threads=1)) as player:
            monkey = Monkey(player, random.Random(f"{options.seed} {level}"), reached=reached)
            if not options.only_editor:
                monkey.tour(level, options.frames)
            monkey.rebuild(level, options.frames)
        print(
            f"{level}: {', '.join(f'{count:,} {what}' for what, count in monkey.counts.items())}", flush=True
        )
    print(f"Never reached: {', '.join(sorted(_TO_REACH - reached)) or 'no order, page or overlay'}")


if __name__ == "__main__":
    main(sys.argv[1:])
