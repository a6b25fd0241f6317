"""The benchmark's scenes. Each module has `add_options(parser)` and `run(options)`."""

import argparse
import math
import statistics
import sys
from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import ProcessPoolExecutor
from typing import TypeVar

import psutil

from game.support.processes import SPAWNING

Key = TypeVar("Key")
Result = TypeVar("Result")


def positive(text: str) -> float:
    """An option's type: a number above zero."""
    if not 0 < float(text) < math.inf:
        raise argparse.ArgumentTypeError(f"{text} is not above zero")
    return float(text)


def add_rounds(parser: argparse.ArgumentParser, default: int = 5) -> None:
    parser.add_argument(
        "--rounds",
        type=lambda text: math.ceil(positive(text)),
        default=default,
        help="times that each figure is measured; default: %(default)s",
    )


def in_turns(rounds: int, trials: Mapping[Key, Callable[[], Result]]) -> dict[Key, list[Result]]:
    """Each trial once a round, and every other round backwards, so that a drift of the machine meets all."""
    results: dict[Key, list[Result]] = {key: [] for key in trials}
    for number in range(rounds):
        print(f"round {number + 1} of {rounds}", file=sys.stderr, flush=True)
        for key in list(trials)[:: -1 if number % 2 else 1]:
            results[key].append(trials[key]())
    return results


def in_own_process(measure: Callable[..., Result], *arguments: object) -> Result:
    """For figures of memory, which are the whole process's."""
    with ProcessPoolExecutor(1, SPAWNING) as process:
        return process.submit(measure, *arguments).result()


def median_and_range(values: Iterable[float], decimals: int = 2) -> str:
    ordered = sorted(values)
    return "{1:.{0}f} ({2:.{0}f} to {3:.{0}f})".format(
        decimals, statistics.median(ordered), ordered[0], ordered[-1]
    )


def memory_in_use() -> float:
    """This process's resident megabytes."""
    return float(psutil.Process().memory_info().rss) / 1e6


def peak_memory() -> float:
    """The most that it has held, in megabytes."""
    if sys.platform == "win32":
        return float(psutil.Process().memory_info().peak_wset) / 1e6
    import resource

    return (
        resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    )
