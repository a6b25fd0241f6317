"""Drives a simulation from a terminal."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator

from game.cli import interrupts, progress, terminal
from game.scenario.model import Scenario
from game.simulation.simulation import Simulation

_REDRAW_INTERVAL = 0.25  # s of wall time; each redraw asks for a summary


def build(scenario: Scenario, seed: int = 1, threads: int | None = None) -> Simulation:
    """A simulation, with a word of warning if its kernels have to be compiled first."""
    compile_if_needed()
    return Simulation(scenario, seed, threads)


def compile_if_needed() -> None:
    """Also to be called before starting processes, or each of them would compile."""
    from game.simulation import warmup

    if not warmup.is_compiled():
        terminal.warn("Compiling the engine. Only the first start takes this long.")
        with progress_with_interrupt("compiling") as report:
            warmup.warm_up(report)


def advance(simulation: Simulation, observe: Callable[[], None], interrupt: threading.Event) -> None:
    """Step to the end, or until `interrupt` is set. `observe` is called at the start and after each tick."""
    redraw_at = 0.0 if progress.is_shown() else float("inf")
    with progress.of_share() as show:
        observe()
        while not (simulation.ended or interrupt.is_set()):
            if time.monotonic() >= redraw_at:
                show(*_progress(simulation))
                redraw_at = time.monotonic() + _REDRAW_INTERVAL
            simulation.step()
            observe()


@contextlib.contextmanager
def progress_with_interrupt(caption: str) -> Iterator[Callable[[float], None]]:
    """A function to call with the share done. After an interrupt it raises KeyboardInterrupt."""
    with interrupts.deferred() as interrupt, progress.of_share() as show:

        def report(share: float) -> None:
            if interrupt.is_set():
                raise KeyboardInterrupt
            show(share, caption)

        yield report


def _progress(simulation: Simulation) -> tuple[float, str]:
    """A drill also ends when all are out. On an ordinary day, those who are out say nothing of the end."""
    people, scenario = simulation.summary()["people"], simulation.scenario
    gone = people["out"] / max(people["total"], 1) if scenario.start == "evacuate" else 0
    elapsed = simulation.time / scenario.until
    return max(gone, elapsed), f"{simulation.time:.0f} s, {people['out']:,} of {people['total']:,} out"
