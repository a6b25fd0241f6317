"""Taking over the game just played: from a kept copy, and from second 0."""

import argparse
import os
import tempfile
import time
from unittest import mock

from game.live.kept_copies import INTERVAL
from game.live.launch import Choices
from game.live.run import start_run, take_over_run
from game.records.recording.reading import open_recording
from game.simulation.state import state_hash
from game.support.background import Progress


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--level", default="metro")
    parser.add_argument("--seconds", type=float, default=300, help="the moment to take over at")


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
        for moment in options.seconds, options.seconds + INTERVAL - tick:
            for start, kept in ("a copy", copies), ("second 0", None):
                began = time.perf_counter()
                taken = take_over_run(recording, moment, kept, None, None, Progress(""))
                took = time.perf_counter() - began
                with taken.simulation.world:
                    print(f"at {moment:g} s, from {start}: {took:.2f} s, state {state_hash()}", flush=True)
                taken.close()
