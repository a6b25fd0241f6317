"""Where everybody was during a run, for the cases that follow single people."""

from dataclasses import dataclass

import numpy as np

from game.components.people import Flags
from game.engine.spatial.geometry import Doubles
from game.simulation.simulation import Simulation


@dataclass(frozen=True)
class Tracks:
    """A row for each moment and a column for each person, by id. Positions are NaN once a person is out.

    Ids follow the order in which the crowds are drawn.
    """

    times: Doubles  # s
    x: Doubles  # m
    y: Doubles

    @property
    def inside(self) -> Flags:
        return np.asarray(~np.isnan(self.x))

    def first_time(self, holds: Flags) -> Doubles:
        """When `holds`, shaped like `x`, is first true of each person; NaN if it never is."""
        return np.where(holds.any(axis=0), self.times[holds.argmax(axis=0)], np.nan)

    def times_out(self) -> Doubles:
        return self.first_time(~self.inside)

    def last_places(self) -> tuple[Doubles, Doubles]:
        """Where each person was last seen."""
        last, person = self.inside.sum(axis=0) - 1, np.arange(self.x.shape[1])
        return self.x[last, person], self.y[last, person]

    def speeds(self) -> Doubles:
        """Over the interval that ends at each moment; 0 at the first."""
        speed = np.zeros_like(self.x)
        speed[1:] = np.hypot(np.diff(self.x, axis=0), np.diff(self.y, axis=0)) / np.diff(self.times)[:, None]
        return speed


def follow(simulation: Simulation, interval: float = 0.1) -> Tracks:
    """Run to the end, noting positions every `interval` seconds or, if that is shorter, every tick."""
    ticks, total = simulation.scenario.parameters.ticks_in(interval), simulation.summary()["people"]["total"]
    times, frames = [], []
    while True:
        people, frame = simulation.people(), np.full((2, total), np.nan)
        frame[:, people.id] = people.x, people.y
        times.append(simulation.time)
        frames.append(frame)
        if simulation.ended:
            x, y = np.stack(frames, axis=1)
            return Tracks(np.array(times), x, y)
        simulation.step(ticks)
