"""What all systems of one simulation share."""

from dataclasses import dataclass

import esper

from game.engine.workers import Workers
from game.models.parameters import Parameters


@dataclass(frozen=True)
class Context:
    parameters: Parameters
    tuning: Parameters  # the same, as kernels take it
    seed: int
    workers: Workers


class System(esper.Processor):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        """`interval` is the time between runs in seconds; None for every tick."""
        self.parameters = context.parameters
        self.tuning = context.tuning
        self.seed = context.seed
        self.workers = context.workers
        self.period = 1 if interval is None else context.parameters.ticks_in(interval)

    def is_ready(self, tick: int) -> bool:
        """Whether it can run at this tick without waiting for another thread."""
        return True

    def close(self) -> None:
        """Give up any threads."""
