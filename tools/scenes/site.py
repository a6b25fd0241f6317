"""A large site: the time and memory to load it, and whether distant walls slow a step."""

import argparse
import tempfile
import time
from functools import partial
from pathlib import Path

import numpy as np

from game.level.sketch import Sketch
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation
from game.simulation.warmup import warm_up
from tools.scenes import add_rounds, in_own_process, in_turns, median_and_range, memory_in_use, positive

_PEOPLE, _SECONDS = 2000, 10.0


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--side", type=positive, default=300.0, help="m; default: 300")
    parser.add_argument("--exits", type=positive, default=40, help="default: 40")
    parser.add_argument(
        "--walls", type=positive, default=10_000, help="segments far from anyone; default: 10000"
    )
    add_rounds(parser)


def run(options: argparse.Namespace) -> None:
    warm_up()
    plans = (round(options.exits), 0), (1, 0), (1, round(options.walls))
    trials = {plan: partial(in_own_process, _measure, options.side, *plan) for plan in plans}
    results = in_turns(options.rounds, trials)
    print(f"{options.side:g} x {options.side:g} m, {_PEOPLE:,} people; median (range)")
    print(f"{'exits':>6}{'walls':>8}{'load s':>24}{'MB':>24}{'ms a step':>24}")
    for (exits, walls), figures in results.items():
        cells = map(median_and_range, zip(*figures, strict=True), (1, 0, 2))
        print(f"{exits:6}{walls:8}" + "".join(f"{cell:>24}" for cell in cells))


def _measure(side: float, exits: int, walls: int) -> tuple[float, float, float]:
    """Seconds to load, megabytes, and milliseconds a step."""
    warm_up()
    with tempfile.TemporaryDirectory() as folder:
        path = _site(side, exits, walls).save(Path(folder, "site.tmx"))
        started = time.perf_counter()
        simulation = Simulation(load_scenario(path))
    with simulation:
        loaded = time.perf_counter()
        simulation.run(_SECONDS)
        step = (time.perf_counter() - loaded) / _SECONDS * simulation.scenario.parameters.tick
        return loaded - started, memory_in_use(), 1000 * step


def _site(side: float, exits: int, walls: int) -> Sketch:
    """Exits along the north edge, the crowd in the north half, and square pillars in the south."""
    sketch = Sketch().box("walkable", 0, 0, side, side)
    sketch.box("crowd", 0.4 * side, 0.15 * side, 0.6 * side, 0.35 * side, count=_PEOPLE)
    for middle in ((np.arange(exits) + 0.5) * side / exits).tolist():
        sketch.box("exit", middle - 1, 0, middle + 1, 1)
    across = int(np.ceil(np.sqrt(walls / 2)))
    for pillar in range(walls // 4):
        row, column = divmod(pillar, across)
        x, y = (column + 0.5) * side / across, 0.5 * side + row * side / across * 0.95
        sketch.box("wall", x, y, x + 0.5, y + 0.5)
    return sketch
