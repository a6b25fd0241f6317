"""Taking over the game just played: from a kept copy, and from second 0."""

import argparse
import contextlib
import os
import tempfile
import time
from functools import partial
from unittest import mock

from game.live.kept_copies import INTERVAL, KeptCopies
from game.live.launch import Choices
from game.live.run import start_run, take_over_run
from game.records.recording.reading import open_recording
from game.simulation.state import state_hash
from game.support.background import Progress
from tools.scenes import add_rounds, in_turns, median_and_range


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", default="metro")
    parser.add_argument("--seconds", type=float, default=300, help="the moment to take over at")
    add_rounds(parser)


def run(options: argparse.Namespace) -> None:
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, WAYOUT_RECORDINGS=folder):
        launch = Choices().launch(options.level)
        game = start_run(launch.load(), launch, None, None, Progress(""))
        tick = game.simulation.scenario.parameters.tick
        for second in range(1, round(options.seconds + INTERVAL) + 1):
            game.runner.run_to(round(second / tick))
            game.runner.wait()
            game.runner.collect()  # or its snapshots would pile up
        recording, copies = open_recording(game.finish()[0]), game.copies
        game.close()
        print(f"take-over: {len(copies.ticks)} copies of {options.level} take {copies.size / 1e6:.0f} MB\n")

        def take_over(moment: float, kept: KeptCopies | None) -> tuple[float, str]:
            began = time.perf_counter()
            with contextlib.closing(
                take_over_run(recording, moment, kept, None, None, Progress(""))
            ) as taken:
                took = time.perf_counter() - began
                with taken.simulation.world:
                    return took, state_hash()

        trials = {
            f"at {moment:g} s, from {start}": partial(take_over, moment, kept)
            for moment in (options.seconds, options.seconds + INTERVAL - tick)
            for start, kept in (("a copy", copies), ("second 0", None))
        }
        for name, results in in_turns(options.rounds, trials).items():
            seconds, states = zip(*results, strict=True)
            print(f"{name}: {median_and_range(seconds)} s, state {' '.join(set(states))}")
