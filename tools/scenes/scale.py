"""The hall at two sizes: the cost of a person, in time and in memory."""

import argparse
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

from game.scenario.loading import load_scenario
from game.simulation.warmup import warm_up
from tools.scenes import add_rounds, hall, in_own_process, in_turns, median_and_range, peak_memory, positive


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--small", type=positive, default=20_000, help="people; default: %(default)s")
    parser.add_argument("--large", type=positive, default=200_000, help="people; default: %(default)s")
    parser.add_argument("--seconds", type=positive, default=10, help="simulated and timed; default: 10")
    add_rounds(parser)


def run(options: argparse.Namespace) -> None:
    warm_up()
    sizes = round(options.small), round(options.large)
    trials = {index: partial(in_own_process, _measure, n, options.seconds) for index, n in enumerate(sizes)}
    small, large = in_turns(options.rounds, trials).values()

    def row(title: str, figure: Callable[[hall.Timing, float, int], float], decimals: int = 2) -> None:
        cells = (
            median_and_range((figure(*result, people) for result in results), decimals)
            for results, people in zip((small, large), sizes, strict=True)
        )
        print(f"{title:32}" + "".join(f"{cell:>26}" for cell in cells))

    print(f"{'people':32}{sizes[0]:26,}{sizes[1]:26,}")
    row("simulated s / wall s", lambda timing, _peak, _people: timing.rate)
    row("peak MB", lambda _timing, peak, _people: peak, 0)
    row("us a person and simulated s", lambda timing, _peak, people: 1e6 / timing.rate / people)
    for system in small[0][0].systems:
        row(f"  {system}", partial(_cost_in, system))
    pairs = list(zip(small, large, strict=True))
    dearer = median_and_range(few.rate * sizes[0] / (many.rate * sizes[1]) for (few, _), (many, _) in pairs)
    print(f"\nA person costs {dearer} times as much in the large hall.")
    if sizes[0] != sizes[1]:
        each = median_and_range(
            1000 * (more - less) / (sizes[1] - sizes[0]) for (_, less), (_, more) in pairs
        )
        print(f"Each further person, with their square metre of floor, takes {each} kB at the peak.")


def _cost_in(system: str, timing: hall.Timing, _peak: float, people: int) -> float:
    return 1e6 * timing.systems[system] / timing.simulated / people


def _measure(people: int, seconds: float) -> tuple[hall.Timing, float]:
    with tempfile.TemporaryDirectory() as folder:
        scenario = load_scenario(hall.write_hall(Path(folder), people, 1.0))
    return hall.time_wayout(scenario, seconds, None), peak_memory()
