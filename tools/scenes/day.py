"""An ordinary day at a level: how fast it runs, and what a fork of it costs, with and without a fire."""

import argparse
import time
from functools import partial

from game.scenario.loading import load_scenario
from game.scenario.model import Scenario
from game.simulation.simulation import Simulation
from game.simulation.warmup import warm_up
from tools.scenes import add_rounds, in_turns, median_and_range, positive

_SETTLING, _BURNING = 10.0, 20.0  # simulated s


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("levels", nargs="*", metavar="LEVEL", help="default: metro")
    parser.add_argument("--seconds", type=positive, default=240, help="simulated and timed; default: 240")
    add_rounds(parser)


def run(options: argparse.Namespace) -> None:
    warm_up()
    trials = {
        name: partial(_measure, load_scenario(name, start="normal"), options.seconds)
        for name in options.levels or ["metro"]
    }
    results = in_turns(options.rounds, trials)
    print(f"{'one thread':<12}{'simulated s / wall s':>26}{'a fork, ms':>26}{'in a fire, ms':>26}")
    for name, figures in results.items():
        cells = (median_and_range(values, 1) for values in zip(*figures, strict=True))
        print(f"{name:<12}" + "".join(f"{cell:>26}" for cell in cells))


def _measure(scenario: Scenario, seconds: float) -> tuple[float, float, float]:
    with Simulation(scenario, threads=1) as simulation:
        simulation.run(_SETTLING)
        started = time.perf_counter()
        simulation.run(_SETTLING + seconds)
        rate = (simulation.time - _SETTLING) / (time.perf_counter() - started)
        calm, people = _fork_time(simulation), simulation.people()
        on_a_floor = int(people.on_flight.argmin())
        x, y, floor = float(people.x[on_a_floor]), float(people.y[on_a_floor]), people.floor[on_a_floor]
        simulation.send("fire", x=x, y=y, floor=scenario.level.floors[floor].name)
        simulation.run(simulation.time + _BURNING)
        return rate, calm, _fork_time(simulation)


def _fork_time(simulation: Simulation) -> float:
    started = time.perf_counter()
    with simulation.fork():
        return 1000 * (time.perf_counter() - started)
