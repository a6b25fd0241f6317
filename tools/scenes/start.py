"""From starting `wayout play` to the first frame of the level."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path

from game.support.bundled import bundled_levels
from tools.scenes import add_rounds, in_turns, median_and_range

# The real command, with a note of each screen's first frame. It is closed at that of the level.
_WATCHED = """
import sys, time
from game.cli import main
from game.ui.app import App

frame, seen = App.frame, set()

def watched(app, *arguments):
    frame(app, *arguments)
    if (name := type(app.screen).__name__) not in seen:
        seen.add(name)
        print(name, time.time(), time.process_time(), flush=True)
    app.wants_quit = name == "ControlRoom"

App.frame = watched
main(["play", sys.argv[1]])
"""


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("levels", nargs="*", metavar="LEVEL", help="default: every bundled level")
    parser.add_argument("--cold", action="store_true", help="the first level only, with nothing compiled")
    add_rounds(parser)


def run(options: argparse.Namespace) -> None:
    levels = options.levels or list(bundled_levels())
    if options.cold:
        levels = levels[:1]
    else:
        time_start(levels[0])  # fills the caches
    results = in_turns(
        options.rounds, {name: partial(time_start, name, cold=options.cold) for name in levels}
    )
    print(f"start, {'cold' if options.cold else 'warm'}: seconds, median (range)\n")
    print(f"{'':<12}{'window':>26}{'level':>26}{'own CPU':>26}")
    for level, starts in results.items():
        print(
            f"{level:<12}" + "".join(f"{median_and_range(times):>26}" for times in zip(*starts, strict=True))
        )


def time_start(level: str, *, cold: bool = False) -> tuple[float, float, float]:
    """Seconds to the loading screen and to the level, and the CPU seconds of the game's own process."""
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"WAYOUT_RECORDINGS": folder, "PYGAME_HIDE_SUPPORT_PROMPT": "1"}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed game has its bytecode
        if cold:
            environment["NUMBA_CACHE_DIR"] = str(Path(folder, "kernels"))
        if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & environment.keys():
            environment["SDL_VIDEODRIVER"] = "dummy"
        started = time.time()
        output = subprocess.run(
            [sys.executable, "-c", _WATCHED, level],
            cwd=Path(__file__).resolve().parents[2],
            env=environment,
            stdout=subprocess.PIPE,
            encoding="utf-8",
            check=True,
        ).stdout
    seen = {name: (float(at), float(spent)) for name, at, spent in map(str.split, output.splitlines())}
    return seen["Waiting"][0] - started, seen["ControlRoom"][0] - started, seen["ControlRoom"][1]
