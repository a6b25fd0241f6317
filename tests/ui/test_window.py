"""The main loop, on SDL's dummy driver."""

import os
import signal
import subprocess
import sys
import threading
import time
import weakref
from pathlib import Path

import pygame
import pytest

from game.cli import main
from game.live.launch import Choices
from game.records.recording import list_recordings
from game.scenario.loading import load_scenario
from game.simulation import warmup
from game.simulation.simulation import Simulation
from game.support.errors import InputError
from game.systems.render import palette
from game.ui import window
from game.ui.app import App
from game.ui.screens.control_room import ControlRoom
from game.ui.screenshot import SIZE, save_screenshot
from game.ui.shell import display

ROOMS = Path(__file__).with_name("two_rooms.tmx")


def load():
    return load_scenario(ROOMS, start="normal")


def test_the_loop_plays_restarts_under_the_same_camera_and_leaves_its_recording(monkeypatch, home):
    keys, rooms, frame = [pygame.K_z, *[pygame.K_PERIOD] * 6, pygame.K_r], [], App.frame

    def watched(app, surface, events, elapsed):
        frame(app, surface, events, elapsed)
        if isinstance(app.screen, ControlRoom):
            rooms.extend({app.screen} - set(rooms))
            if len(rooms) == 2:
                app.screen.session.pacer.speed = 0.25
                pygame.event.post(pygame.Event(pygame.QUIT))
            elif keys:
                pygame.event.post(pygame.Event(pygame.KEYDOWN, key=keys.pop(0)))

    monkeypatch.setattr(App, "frame", watched)
    window.play(str(ROOMS), Choices(threads=1))
    first, second = rooms
    assert second.simulation.time < first.simulation.time
    assert second.session.camera.viewport == first.session.camera.viewport
    assert not second.session.pacer.paused
    assert not pygame.display.get_init()
    assert pytest.approx(first.simulation.time) in [glance.duration for glance in list_recordings()]


def test_a_restart_frees_the_game_before_it(player):
    first = weakref.ref(player.simulation)
    player.press("r")
    player.wait_until(lambda: isinstance(player.screen, ControlRoom) and player.simulation is not first())
    assert first() is None


def test_ctrl_c_closes_the_game_and_finishes_its_recording(monkeypatch):
    frame = App.frame

    def watched(app, *arguments):
        frame(app, *arguments)
        if isinstance(app.screen, ControlRoom) and app.screen.feed.done > 3 and not raised:
            raised.append(app.screen.simulation)
            signal.raise_signal(signal.SIGINT)

    raised = []
    monkeypatch.setattr(App, "frame", watched)
    with pytest.raises(SystemExit) as ending:
        main(["play", str(ROOMS), "--threads", "1"])
    (glance,) = list_recordings()
    assert ending.value.code == 130 and glance.duration == pytest.approx(raised[0].time)
    assert "wayout-ticks" not in [thread.name for thread in threading.enumerate()]


def test_compiling_is_shown_and_can_be_closed(monkeypatch, visitor):
    threads = []

    def endless(report):
        threads.append(threading.current_thread())
        for _ in range(3000):
            report(0.4)
            time.sleep(0.01)
        pytest.fail("closing the window did not stop the work")

    monkeypatch.setattr(warmup, "is_compiled", lambda: False)
    monkeypatch.setattr(warmup, "warm_up", endless)
    visitor.app.play(visitor.app.choices.launch(ROOMS))
    visitor.wait_until(lambda: "40%" in visitor.shown())
    assert "Compiling the simulation for this computer" in visitor.shown()
    visitor.press("q", mod=pygame.KMOD_LCTRL)
    assert visitor.app.wants_quit
    visitor.app.close()
    assert not threads[0].is_alive()


def test_an_error_on_the_loading_thread_reaches_the_caller(tmp_path):
    path = tmp_path / "wrong.toml"
    path.write_text(f"map = '{ROOMS}'\n[[event]]\nat = 5\ndo = 'close'\ntarget = 'Nowhere'", encoding="utf-8")
    with pytest.raises(InputError, match="Nowhere"):
        window.play(str(path), Choices(threads=1))
    assert not pygame.display.get_init()


@pytest.mark.parametrize("driver", [None, "no-such-driver"])
@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_is_said_plainly_with_nothing_on_standard_output(driver):
    hidden = (
        "DISPLAY",
        "WAYLAND_DISPLAY",
        "SDL_VIDEODRIVER",
        "PYGAME_HIDE_SUPPORT_PROMPT",
        "XDG_RUNTIME_DIR",
    )
    environment = {name: value for name, value in os.environ.items() if name not in hidden}
    environment |= {"SDL_VIDEODRIVER": driver} if driver else {}
    result = subprocess.run(
        [sys.executable, "-m", "game", "play", str(ROOMS)],
        env=environment,
        cwd=Path(__file__).parents[2],
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (result.returncode, result.stdout) == (2, "")
    assert "no display" in result.stderr and "wayout run" in result.stderr
    assert "XDG" not in result.stderr


def test_a_screenshot_needs_no_display(tmp_path):
    path = tmp_path / "café.png"
    with Simulation(load()) as simulation:
        save_screenshot(simulation, path)
    assert not pygame.display.get_init()
    picture = pygame.image.load(path)
    assert picture.size == SIZE
    pixels = pygame.surfarray.array3d(picture)
    assert (pixels == palette.FLOOR).all(axis=2).mean() > 0.25
    assert list(tmp_path.iterdir()) == [path]


def test_a_failed_screenshot_leaves_the_old_one(tmp_path, monkeypatch):
    path = tmp_path / "last.png"
    path.write_bytes(b"old")

    def full_disk(_):
        raise OSError(28, "No space left on device")

    with Simulation(load()) as simulation:
        monkeypatch.setattr(os, "fsync", full_disk)
        with pytest.raises(InputError, match=r"last\.png"):
            save_screenshot(simulation, path)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_digit_that_comes_in_one_frame_with_its_shift_gives_no_order(monkeypatch):
    for name in "start_text_input", "stop_text_input":
        monkeypatch.setattr(pygame.key, name, lambda: None)
    shift, one, plus = (
        pygame.Event(pygame.KEYDOWN, key=key, unicode=text)
        for key, text in ((pygame.K_LSHIFT, ""), (pygame.K_1, "1"), (pygame.K_EQUALS, "+"))
    )
    release = pygame.Event(pygame.KEYUP, key=pygame.K_LSHIFT)
    assert display.follow_shift([shift, one, plus, release, one]) == [shift, plus, release, one]
    assert display.follow_shift([one]) == [one]  # as on a French keyboard, with Shift held since before
