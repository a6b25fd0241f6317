"""From the menu through an exercise to its debrief and replay; and every screen under random input."""

import contextlib
import random
import subprocess
import sys
import threading
import time
import weakref
from itertools import combinations
from pathlib import Path

import numpy as np
import pygame
import pytest

from game.commands.parsing import parse_command
from game.commands.table import COMMANDS
from game.components.people import Position
from game.components.service import Gateline
from game.engine.world import single
from game.live.launch import Choices
from game.records.recording import list_recordings
from game.records.recording.reading import open_recording
from game.scenario.loading import load_scenario
from game.simulation.observation.roles import INSTRUCTOR, TRAINEE
from game.simulation.simulation import Simulation
from game.support.errors import InputError
from game.training.debrief import build_debrief
from game.ui.interaction.bindings import PAGES
from game.ui.kit import dialogs
from game.ui.kit.buttons import Button
from game.ui.kit.rows import Drawing, Fact, Text
from game.ui.screens.control_room import ControlRoom
from game.ui.screens.debrief import DebriefScreen
from game.ui.screens.menu import Menu
from game.ui.screens.replay import Replay
from game.ui.shell import catalogue
from game.ui.shell.catalogue import Preview
from tools import monkey
from tools.random_orders import any_order, forms_for
from tools.scripted_player import open_game

ODD = "<b>&%{x}"
SEED = 4
PLAN = '[[inject]]\nat = 1\ncue = true\nsay = "Trouble"\n[[plan]]\nat = 2\ndo = "gates"\nmode = "hold"'


@pytest.fixture
def menu(visitor, monkeypatch, exercise, station):
    """With small maps in place of the bundled ones."""
    path = exercise(PLAN, until=5)
    monkeypatch.setattr("game.live.offers.bundled_exercises", lambda: {"test": path})
    monkeypatch.setattr("game.live.offers.bundled_levels", lambda: {"station": station})
    monkeypatch.setattr("game.ui.screens.menu.DEFAULT_LEVEL", station)
    visitor.app.show_menu()
    visitor.wait_until(lambda: not visitor.app.worker.busy_with)
    return visitor


@pytest.fixture
def no_comparisons(monkeypatch):
    """Each takes a process, and seconds to start it."""
    monkeypatch.setattr("game.live.run.LiveRun.compare", lambda _: None)
    monkeypatch.setattr(
        "game.ui.screens.debrief.build_debrief", lambda found, *_, **__: build_debrief(found, compare=False)
    )


def reach(player, kind):
    player.wait_until(
        lambda: isinstance(player.screen, kind) and not getattr(player.screen, "is_busy", False)
    )


def play_to_the_end(player):
    player.press("return")
    reach(player, ControlRoom)
    player.press("return")
    player.play_until(lambda: player.simulation.time >= 2)
    player.press("g", "3")
    player.play_until(lambda: isinstance(player.screen, DebriefScreen) or player.simulation.time >= 5)
    reach(player, DebriefScreen)


def test_an_exercise_from_the_menu_to_its_debrief_its_replay_and_another_try(menu, home, monkeypatch):
    player, browsed = menu, []
    monkeypatch.setattr("webbrowser.open", lambda address: browsed.append(address) or True)
    assert f"Brief {ODD}" in player.shown()
    play_to_the_end(player)
    (glance,) = list_recordings()
    for words in (f"This run\n{glance.score:.0f}\n", "Doing nothing", "Reference plan", f"Lesson {ODD}"):
        assert words in player.shown()
    player.push("Open report")
    player.wait_until(lambda: browsed)
    (report,) = (home / "documents" / "Wayout").iterdir()
    assert browsed == [report.as_uri()] and "Reference plan" in report.read_text(encoding="utf-8")

    player.push("Timeline", "Watch replay")
    reach(player, Replay)
    player.press("space", "page down", "page down")
    assert player.told("thrown open") and player.read(Gateline)[0].mode == "open"
    bar = player.where(lambda row: getattr(row, "tag", "") == "scrubber")
    player.drag(bar.center, (bar.left + bar.width * 0.3, bar.centery))
    assert player.screen.playback.time == pytest.approx(1.5, abs=0.06)
    assert player.read(Gateline)[0].mode == "normal" and "thrown open" not in player.shown("log")
    player.press("g", "2")
    assert player.read(Gateline)[0].mode == "normal"

    player.push("Take over")
    reach(player, ControlRoom)
    assert player.simulation.time == pytest.approx(1.5, abs=0.1) and player.orders == []
    assert player.session.pacer.paused and not player.gui.dialogs
    assert player.session.role == TRAINEE  # as it was played, though the replay showed everything
    player.press("g", "2", "escape", "escape", "m")
    reach(player, Menu)
    assert len(list_recordings()) == 2


@pytest.mark.long
def test_the_game_just_played_is_taken_over_from_a_copy_until_it_is_left(menu, no_comparisons, monkeypatch):
    ticks, tick = [], Simulation._tick
    monkeypatch.setattr(Simulation, "_tick", lambda self: ticks.append(1) or tick(self))
    monkeypatch.setattr("game.live.kept_copies.INTERVAL", 2)

    def ticks_to_take_over(seconds):
        reach(menu, Replay)
        menu.press("space")
        menu.screen.seek(seconds)
        ticks.clear()
        menu.push("Take over")
        reach(menu, ControlRoom)
        return len(ticks) * menu.simulation.scenario.parameters.tick

    def end():
        menu.push("End and debrief", "End and debrief")
        reach(menu, DebriefScreen)

    menu.push("Free play")
    reach(menu, ControlRoom)
    menu.play_until(lambda: menu.simulation.time >= 5)
    for seconds in 4.5, 2.5:
        end()
        menu.push("Watch replay")
        assert ticks_to_take_over(seconds) == pytest.approx(0.5)
    copy, path = weakref.ref(menu.screen.run.copies.latest), menu.screen.run.recorder.path
    end()
    assert copy() is not None
    menu.push("Start menu")
    reach(menu, Menu)
    assert copy() is None
    menu.app.replay(path)
    assert ticks_to_take_over(2.5) == pytest.approx(2.5)


def test_free_play_is_one_click_away_and_can_be_debriefed(menu, no_comparisons):
    menu.push("Free play")
    reach(menu, ControlRoom)
    assert menu.session.role == INSTRUCTOR and not menu.gui.dialogs
    menu.frames(5, 0.1)
    menu.push("End and debrief", "End and debrief")
    reach(menu, DebriefScreen)
    assert "Free play" in menu.shown() and "of 100" not in menu.shown()
    menu.push("Same again")
    reach(menu, ControlRoom)


def test_a_debrief_that_is_left_and_come_back_to_still_gets_its_comparisons(menu, monkeypatch):
    asked = []

    def build(recording, report=None, *_, compare=True):
        asked.append(compare)
        while asked == [False, True]:  # until it is abandoned
            report(0.5)
            time.sleep(0.01)
        return build_debrief(recording, compare=False)

    monkeypatch.setattr("game.live.run.LiveRun.compare", lambda _: None)
    monkeypatch.setattr("game.ui.screens.debrief.build_debrief", build)
    menu.push("Free play")
    reach(menu, ControlRoom)
    menu.frames(5, 0.1)
    menu.push("End and debrief", "End and debrief")
    menu.wait_until(lambda: True in asked)
    monkeypatch.setattr(
        "game.records.recording.open_recording", lambda _: open_recording(Path("gone.wayout"))
    )
    menu.push("Watch replay")
    menu.wait_until(lambda: menu.gui.dialogs)
    reach(menu, DebriefScreen)
    assert asked == [False, True, False, True]


def test_the_score_survives_the_loss_of_the_recording(menu, no_comparisons, monkeypatch, home):
    monkeypatch.setattr(
        "game.ui.screens.debrief.open_recording", lambda _: open_recording(home / "gone.wayout")
    )
    play_to_the_end(menu)
    assert "gone.wayout" in menu.shown() and "Nobody is hurt" in menu.shown()


@pytest.mark.parametrize(("folder", "told"), [(".", "This one is"), ("missing", "not being recorded")])
def test_a_game_that_is_taken_over_is_recorded_elsewhere_if_need_be_or_says_so(
    sit_down, station, monkeypatch, home, folder, told
):
    player = sit_down(station, recorded=True)
    path, _ = player.screen.run.finish()
    recording = open_recording(path)
    monkeypatch.setenv("WAYOUT_RECORDINGS", str(path / "under a file"))
    monkeypatch.setattr("tempfile.tempdir", str(home / folder))
    player.app.take_over(recording, 0.0, player.session.camera, INSTRUCTOR)
    player.frames()
    player.arrive()
    assert player.told(told)
    assert len(list(home.glob("wayout-*/*.wayout"))) == (folder == ".")


def test_a_file_that_does_not_load_is_explained_and_the_menu_stays(menu, tmp_path, monkeypatch):
    (tmp_path / "sub").mkdir()
    (tmp_path / "sub" / "R&D %{x}.tmx").write_text("<map", encoding="utf-8")
    (tmp_path / "cut.wayout").write_bytes(b"junk")
    monkeypatch.chdir(tmp_path)
    menu.push("Open a file", "sub", "R&D")
    menu.wait_until(lambda: menu.gui.dialogs)
    assert isinstance(menu.screen, Menu) and "R&D %{x}.tmx: " in menu.shown()
    menu.press("return")
    menu.post(pygame.DROPFILE, file=str(tmp_path / "cut.wayout"))
    menu.wait_until(lambda: "cut.wayout: " in menu.shown())


def test_a_preview_is_kept_until_its_map_changes(visitor, tmp_path):
    path = tmp_path / "rooms.tmx"
    path.write_bytes(Path(__file__).with_name("two_rooms.tmx").read_bytes())
    assert catalogue.cached_preview(path) is None
    made = pygame.surfarray.array3d(catalogue.make_preview(path).picture)
    assert np.array_equal(pygame.surfarray.array3d(catalogue.cached_preview(path).picture), made)
    path.write_bytes(path.read_bytes() + b"\n")
    assert catalogue.cached_preview(path) is None


def test_the_menu_lists_the_tutorial_first_and_does_not_wait_for_the_engine():
    script = "import sys, game.ui.window; from game.live.offers import exercises as e; "
    script += "print(e()[0].path.stem, 'numba' in sys.modules)"
    result = subprocess.run(
        [sys.executable, "-c", script], cwd=Path(__file__).parents[2], capture_output=True
    )
    assert result.stdout.split() == [b"tutorial", b"False"]


@pytest.mark.parametrize("size", [(1120, 630), (1700, 960)])
def test_nothing_of_ours_is_cut_short_or_overlaps(menu, no_comparisons, size):
    def look(*keys):
        for key in keys:
            menu.press(key)
            window = pygame.FRect((0, 0), menu.gui.size).inflate(1, 1)
            for panel in menu.gui.panels:
                leaves = [
                    box for box, row in panel.in_sight() if isinstance(row, Button | Text | Fact | Drawing)
                ]
                assert not any(
                    a.inflate(-1, -5).colliderect(b.inflate(-1, -5)) for a, b in combinations(leaves, 2)
                )
                assert not panel.box or window.contains(panel.box)
                assert [button.label for button in panel.cut_short() if ODD not in repr(button)] == []

    menu.surface = pygame.Surface(size, depth=32)
    look(*"srte")
    menu.press("v", "return")
    reach(menu, ControlRoom)
    look(
        "space",
        "return",
        *(page.key.lower() for page in PAGES.values()),
        *"ooooooh2h",
        "escape",
        "escape",
        "t",
    )
    menu.press("escape", "escape")
    menu.play_until(lambda: isinstance(menu.screen, DebriefScreen) or menu.simulation.time >= 5)
    reach(menu, DebriefScreen)
    look(*"124")
    menu.press("w")
    reach(menu, Replay)
    look("q", "h")


def test_random_input_breaks_no_screen_and_loses_nobody(no_comparisons, monkeypatch, exercise):
    monkeypatch.setattr(DebriefScreen, "_draw_charts", lambda *_: [])
    monkeypatch.setattr("game.ui.screens.menu._preview", lambda *_: Preview(None, ""))
    level = exercise('[[step]]\nsay = "Do"\nawaits = "order"\nexpects = "lift"', until=600)
    with open_game(monkey.SIZE, Choices(threads=1)) as seat:
        tourist = monkey.Monkey(seat, random.Random(SEED))
        tourist.tour(str(level), 80)
    assert tourist.counts["orders carried out"] > 3


def test_random_orders_are_of_every_kind_and_most_are_taken():
    level, chance, taken = load_scenario("metro").level, random.Random(SEED), []
    busy = [(spot.x, spot.y, spot.floor) for spot in level.staff]
    for form in forms_for(level) * 20:
        with contextlib.suppress(InputError):
            parse_command(any_order(form, level, busy, chance)).check(level)
            taken.append(form["do"])
    assert set(COMMANDS) - set(taken) <= {"late_call"}  # for aircraft
    assert len(taken) > 15 * len(COMMANDS)


def test_the_monkey_would_notice_somebody_in_a_wall(player):
    monkey.check_crowd(player.simulation)
    with player.world:
        single(Position).x[0] = -5
    with pytest.raises(AssertionError, match="in a wall"):
        monkey.check_crowd(player.simulation)


def test_a_report_that_was_asked_for_is_written_though_the_window_is_closed(visitor):
    written, go_on = [], threading.Event()
    visitor.app.worker.start("Drawing the charts", lambda _: go_on.wait(60))
    for vital in (False, True):
        visitor.app.worker.start(
            "Writing", lambda _, vital=vital: written.append(vital), vital=vital
        ).abandon()
    go_on.set()
    visitor.app.close()
    assert written == [True]


def test_a_long_list_scrolls_by_wheel_bar_and_keys_and_gives_the_row_that_is_clicked(player, monkeypatch):
    taken, mouse = [], [(0, 0)]
    monkeypatch.setattr(pygame.mouse, "get_pos", lambda: mouse[0])
    dialogs.choose(player.gui, "Many", [(f"Row {n}", n) for n in range(200)], taken.append)
    player.frames()
    panel = player.gui.dialogs[0].panel

    def first_in_sight():
        return next(int(row.label[4:]) for _, row in panel.in_sight() if isinstance(row, Button))

    mouse[0] = x, y = panel.box.right - 5, panel.box.top + 12
    player.post(pygame.MOUSEBUTTONDOWN, pos=(x, y), button=1)
    mouse[0] = x, y + panel.box.height / 2
    player.frames(2, 0.02)
    player.post(pygame.MOUSEBUTTONUP, pos=mouse[0], button=1)
    halfway = first_in_sight()
    assert halfway == pytest.approx(100, abs=3)
    player.post(pygame.MOUSEWHEEL, x=0, y=5)
    assert first_in_sight() == halfway - 9
    player.press("up")
    assert first_in_sight() > 170
    player.push("Row 150")
    assert taken == [150] and not player.gui.dialogs
