"""Drives a simulation from a terminal: compiling, progress and Ctrl-C."""

import contextlib
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from game.cli import terminal
from game.records.trajectories import TrajectoryWriter
from game.records.trajectory_formats import FRAME_RATE
from game.scenario import Scenario
from game.simulation import Simulation

if TYPE_CHECKING:
    from game.records.recording import Recorder

_REDRAW_INTERVAL = 0.25  # s of wall time; each redraw asks for a summary


def build(scenario: Scenario, seed: int = 1, threads: int | None = None) -> Simulation:
    """A simulation, with a word of warning if its kernels have to be compiled first."""
    compile_if_needed()
    return Simulation(scenario, seed, threads)


def compile_if_needed() -> None:
    from game.engine import warmup

    if not warmup.is_compiled():
        terminal.warn("Compiling the engine. Only the first start takes this long.")
        with _progress_bar() as show:
            warmup.warm_up(lambda fraction: show(fraction, "compiling"))


def advance(
    simulation: Simulation,
    writer: TrajectoryWriter | None,
    interrupt: threading.Event,
    recorder: "Recorder | None" = None,
) -> None:
    """Step to the end, or until `interrupt` is set, handing `writer` and `recorder` each frame."""
    ticks_per_frame = round(1 / (FRAME_RATE * simulation.scenario.parameters.tick))
    ticks = 0
    redraw_at = 0.0 if sys.stderr.isatty() else float("inf")
    with _progress_bar() as show:
        while True:
            if writer and ticks % ticks_per_frame == 0:
                writer.write(simulation.people())
            if simulation.ended or interrupt.is_set():
                return
            if time.monotonic() >= redraw_at:
                show(*_progress(simulation))
                redraw_at = time.monotonic() + _REDRAW_INTERVAL
            simulation.step()
            ticks += 1
            if recorder:
                recorder.sample()


@contextlib.contextmanager
def deferred_interrupt() -> Iterator[threading.Event]:
    """Ctrl-C or a request to terminate only sets the event, so the run can stop between two ticks.

    A second one raises KeyboardInterrupt as usual.
    """
    asked = threading.Event()

    def ask(*_: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    before = {number: signal.signal(number, ask) for number in (signal.SIGINT, signal.SIGTERM)}
    try:
        yield asked
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


@contextlib.contextmanager
def progress_with_interrupt(caption: str) -> Iterator[Callable[[float], None]]:
    """A function to call with the fraction done. After Ctrl-C or a request to terminate, it raises."""
    with deferred_interrupt() as interrupt, _progress_bar() as show:

        def progress(fraction: float) -> None:
            if interrupt.is_set():
                raise KeyboardInterrupt
            show(fraction, caption)

        yield progress


def _progress(simulation: Simulation) -> tuple[float, str]:
    """A run ends when all are out or the time is up, so the bar follows whichever is further on."""
    people = simulation.summary()["people"]
    gone = 1 - people["inside"] / max(people["total"], 1)
    elapsed = simulation.time / simulation.scenario.until
    return max(gone, elapsed), f"{simulation.time:.0f} s, {people['out']:,} of {people['total']:,} out"


@contextlib.contextmanager
def _progress_bar() -> Iterator[Callable[[float, str], None]]:
    """A function to call with the fraction done and a caption. It draws only on a terminal."""
    if not sys.stderr.isatty():
        yield lambda fraction, caption: None
        return

    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    columns = (BarColumn(), TaskProgressColumn(), TextColumn("{task.description}", markup=False))
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as progress:
        task = progress.add_task("", total=1)
        yield lambda fraction, caption: progress.update(task, completed=fraction, description=caption)
