"""Plays the real game to make the manual's pictures of it: python -m tools.pictures [NAME ...]"""

import argparse
import math
import os
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

os.environ.setdefault("PYGAME_HIDE_SUPPORT_PROMPT", "1")

import pygame
from PIL import Image

from game.commands.parsing import parse_command
from game.live.launch import Choices
from game.scenario.loading import load_scenario
from game.simulation.observation.roles import INSTRUCTOR
from game.simulation.simulation import Simulation
from game.ui.kit.buttons import Button
from game.ui.screens.debrief import DebriefScreen
from game.ui.screens.editor import Editor
from game.ui.screenshot import save_screenshot
from tools.scripted_player import ScriptedPlayer, open_game

IMAGES = Path(__file__).resolve().parent.parent / "docs" / "images"
_FRAMES_A_SHOT, _SHOTS_A_SECOND = 4, 10
_MENU_FRAMES = 60  # for its preview, which is drawn in the background
_BIN = {"x": 52, "y": 42, "floor": "Ticket hall"}  # which catches fire in the tutorial
_ARROW = ((0, 0), (0, 19), (5, 15), (8, 22), (12, 20), (9, 13), (15, 13))  # pixels


class Film:
    """Its clock waits for every tick, so that a slow machine makes the same game."""

    def __init__(self, player: ScriptedPlayer) -> None:
        self.player = player
        self.shots: list[Image.Image] = []
        self.pointer = pygame.Vector2(player.surface.get_rect().center)

    def roll(self, seconds: float, towards: tuple[float, float] | None = None) -> None:
        player, start, count = self.player, self.pointer, max(round(seconds * _SHOTS_A_SECOND), 1)
        for shot in range(count):
            if towards:
                self.pointer = start.smoothstep(towards, (shot + 1) / count)
                player.point((round(self.pointer.x), round(self.pointer.y)))
            for _ in range(_FRAMES_A_SHOT):
                player.room.run.runner.wait()
                player.room.run.runner.tick_seconds = 0
                player.frame(1 / (_FRAMES_A_SHOT * _SHOTS_A_SECOND))
            picture, arrow = player.surface.copy(), [self.pointer + corner for corner in _ARROW]
            pygame.draw.polygon(picture, "white", arrow)
            pygame.draw.polygon(picture, "black", arrow, 2)
            self.shots.append(_image(picture))

    def click(self, pixel: tuple[float, float], button: int = pygame.BUTTON_LEFT) -> None:
        self.roll(0.6, pixel)
        self.player.click((round(pixel[0]), round(pixel[1])), button)
        self.roll(0.2)

    def push(self, label: str) -> None:
        gui = self.player.app.gui
        box = gui.find(lambda row: isinstance(row, Button) and (row.label or row.tag).startswith(label))
        assert box, f"no button says {label}"
        self.click((box.centerx * gui.scale, box.centery * gui.scale))

    def save(self, path: Path) -> None:
        """With one palette and no dithering, so that a frame holds only what has changed."""
        samples, (width, height) = self.shots[:: len(self.shots) // 6], self.shots[0].size
        sheet = Image.new("RGB", (width, height * len(samples)))
        for number, sample in enumerate(samples):
            sheet.paste(sample, (0, number * height))
        palette = sheet.quantize(127, Image.Quantize.FASTOCTREE)
        first, *rest = (shot.quantize(palette=palette, dither=Image.Dither.NONE) for shot in self.shots)
        first.save(
            path, save_all=True, append_images=rest, duration=1000 // _SHOTS_A_SECOND, loop=0, optimize=True
        )


def play(path: Path) -> None:
    with open_game((1120, 630), Choices(threads=1)) as player:
        film = _begin(player, "concourse")
        session = player.room.session
        session.camera.centre_on(89, 27.5, 0, 13.5)
        session.change_speed(2)
        player.room.orders.growth = "ultrafast"
        film.roll(2)
        film.shots.clear()
        film.roll(0.4)
        film.push("Incidents")
        film.push("Start a fire")
        film.click(player.pixel_of(88, 25))
        session.change_speed(1)
        film.roll(1.4, player.pixel_of(96, 22))
        film.click(player.pixel_of(103.2, 18), pygame.BUTTON_RIGHT)
        film.push("Announce")
        film.push("Announce it")
        film.roll(1)
        film.push("Overview")
        film.roll(2.5)
        film.push("fit")
        film.roll(5.5)
        film.save(path)


def tutorial(path: Path) -> None:
    with open_game((1280, 720), Choices(threads=1)) as player:
        film = _begin(player, "tutorial")
        film.push("Begin")
        guide = player.room.guide
        while guide.step and guide.step.prompt.awaits != "order":
            if guide.step.prompt.until:
                player.room.simulation.run(guide.step.prompt.until)
                _catch_up(player)
            else:
                with player.room.context():
                    guide.next()
        _select_entrance(film)
        _save_still(player, path)


def control_room(path: Path) -> None:
    with open_game((1280, 720), Choices(threads=1, role=INSTRUCTOR)) as player:
        film = _begin(player, "tutorial")
        film.push("Begin")
        film.push("End the guide")
        _select_entrance(film)
        film.push("Meter to")
        _skip_to(player, 145)
        film.roll(0.3, (640, 20))
        _save_still(player, path)


def debrief(path: Path) -> None:
    """Of the tutorial, played as its guide asks. Pricing the decisions takes some minutes."""
    orders = (
        (40, {"do": "entrance", "target": "Stadium Way", "mode": "meter", "rate": 40}),
        (152, {"do": "staff", "who": "High Street door", "task": "extinguish", **_BIN}),
        (154, {"do": "announce", "message": "calm"}),
        (math.inf, None),
    )
    with open_game((1280, 720), Choices(threads=1, trainee="A. Trainee")) as player:
        _begin(player, "tutorial")
        run, scenario = player.room.run, player.room.session.scenario
        for seconds, order in orders:
            run.runner.run_to(round(min(seconds, scenario.until) / scenario.parameters.tick))
            run.runner.wait()
            if order:
                run.runner.give(parse_command(order), "trainee")
        player.app.debrief_run(run)
        player.frame()
        screen = player.app.screen
        assert isinstance(screen, DebriefScreen)
        _save_when(player, lambda: not screen.is_busy, path)


def editor(path: Path) -> None:
    with open_game((1280, 720), Choices(threads=1)) as player:
        player.app.edit()
        player.arrive()
        assert isinstance(player.app.screen, Editor)
        bench = player.app.screen.bench
        bench.select(next(key for key, thing in bench.plan.things.items() if thing.kind == "door"))
        bench.reshape("resize", lambda form: form.sized(form.frame.size[0], 2))
        bench.compare()
        comparison = bench.comparison
        assert comparison is not None
        _save_when(player, lambda: bench.checker.is_current and not comparison.is_running, path)


def menu(path: Path) -> None:
    with open_game((1280, 720), Choices(threads=1)) as player:
        player.app.show_menu()
        for _ in range(_MENU_FRAMES):
            player.frame(0.1)
            time.sleep(0.1)
        _save_small(player.surface, path)


def match_day(path: Path) -> None:
    """Played badly: the door that the supporters come to is shut. On seed 1 that is Stadium Way."""
    with open_game((1280, 720), Choices(threads=1)) as player:
        film = _begin(player, "match-day")
        film.push("Begin")
        _select_entrance(film)
        film.push("Close")
        film.push("Overview")
        _skip_to(player, 400)
        _save_still(player, path)


def station(path: Path, seconds: float, size: tuple[int, int], floor: int | None = None) -> None:
    """The map alone, on an ordinary day of the level that the picture is named for."""
    with open_game(size, Choices(threads=1)) as player:
        _begin(player, path.stem)
        if floor is not None:
            player.room.session.show_floor(floor)
        _skip_to(player, seconds)
        _save_still(player, path, player.room.map_rect)


def screenshot(path: Path) -> None:
    """As `wayout run --screenshot` draws it."""
    with Simulation(load_scenario("metro", start="normal"), seed=1, threads=1) as simulation:
        simulation.run(60)
        save_screenshot(simulation, path, overlay="service")
    _save_small(pygame.image.load(path), path)


PICTURES: dict[str, Callable[[Path], None]] = {
    "play.gif": play,
    "menu.png": menu,
    "screenshot.png": screenshot,
    "match-day.png": match_day,
    "metro.png": partial(station, seconds=95, size=(1600, 1080)),
    "airport.png": partial(station, seconds=60, size=(1700, 1000), floor=0),
    "terminus.png": partial(station, seconds=45, size=(1700, 1080)),
    "junction.png": partial(station, seconds=110, size=(1600, 860)),
    "tutorial.png": tutorial,
    "control-room.png": control_room,
    "debrief.png": debrief,
    "editor.png": editor,
}


def _begin(player: ScriptedPlayer, level: str) -> Film:
    player.app.play(player.app.choices.launch(level))
    player.arrive()
    player.room.run.compare = lambda: None  # type: ignore[method-assign]
    return Film(player)


def _skip_to(player: ScriptedPlayer, seconds: float) -> None:
    player.room.run.runner.wait()
    player.room.simulation.run(seconds)
    _catch_up(player)
    player.room.session.notices.current.clear()


def _catch_up(player: ScriptedPlayer) -> None:
    player.room.run.runner.look_again()
    with player.room.context():
        player.room.feed.hold()
    player.frame()


def _select_entrance(film: Film) -> None:
    film.push("Entrances")
    film.push("Stadium Way")


def _image(surface: pygame.Surface) -> Image.Image:
    return Image.frombytes("RGB", surface.size, pygame.image.tobytes(surface, "RGB"))


def _save_still(player: ScriptedPlayer, path: Path, part: pygame.Rect | None = None) -> None:
    player.post(pygame.WINDOWLEAVE)
    player.app.gui.touch()
    player.room.is_drawn = False
    player.frame()
    _save_small(player.surface.subsurface(part) if part else player.surface, path)


def _save_when(player: ScriptedPlayer, is_done: Callable[[], bool], path: Path) -> None:
    while not is_done():
        time.sleep(1)
        player.frame(1)
    player.app.gui.touch()
    player.frame()
    _save_small(player.surface, path)


def _save_small(surface: pygame.Surface, path: Path) -> None:
    _image(surface).quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(
        path, optimize=True
    )


def main(arguments: list[str]) -> None:
    parser = argparse.ArgumentParser(prog="pictures", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"of {', '.join(PICTURES)}; default: all")
    names = parser.parse_args(arguments).names
    if unknown := set(names) - PICTURES.keys():
        parser.error(f"there is no picture {min(unknown)}")
    for name in names or PICTURES:
        PICTURES[name](IMAGES / name)
        print(f"{IMAGES / name}: {(IMAGES / name).stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main(sys.argv[1:])
