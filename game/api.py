"""The public API, as docs/api.md gives it. These fronts keep the engine's own classes free to change."""

import math
import numbers
import os
from collections.abc import Mapping
from typing import Any, Literal, Self, final

import game.scenario.model
from game.scenario import loading
from game.simulation import simulation
from game.simulation.people import People
from game.support.errors import InputError
from game.support.fields import show


@final
class Scenario:
    """A level, a model and what happens when. Get one from `load_scenario`."""

    __slots__ = ("_content",)
    _content: game.scenario.model.Scenario

    def __init__(self) -> None:
        raise TypeError("Get a Scenario from load_scenario(...).")

    @property
    def name(self) -> str:
        """The bundled name, or the file's."""
        return self._content.name

    @property
    def model(self) -> str:
        return self._content.model

    @property
    def start(self) -> Literal["normal", "evacuate"]:
        return self._content.start

    @property
    def until(self) -> float:
        """The time limit, in simulated seconds."""
        return self._content.until

    @property
    def parameters(self) -> dict[str, Any]:
        """A copy of every parameter's value."""
        return self._content.parameters.model_dump()

    @property
    def floors(self) -> tuple[str, ...]:
        """Their names, lowest first, as `People.floor` counts them."""
        return tuple(floor.name for floor in self._content.level.floors)

    def __repr__(self) -> str:
        return f"<Scenario {self.name!r}, model {self.model}>"


def load_scenario(
    level: str | os.PathLike[str],
    *,
    start: Literal["normal", "evacuate"] | None = None,
    model: str | None = None,
    until: float | None = None,
    parameters: Mapping[str, object] | None = None,
) -> Scenario:
    """Load a bundled level, a Tiled map or a scenario file. The other arguments override the file.

    A bare map is a drill unless `start` says otherwise. Raises InputError with every problem found.
    """
    if not isinstance(level, str | os.PathLike):
        raise InputError(f"level cannot be {show(level)}. Pass a bundled name or a path.")
    loaded = object.__new__(Scenario)
    loaded._content = loading.load_scenario(
        level, start=start, model=model, until=until, parameters=parameters
    )
    return loaded


@final
class Simulation:
    """The same scenario, seed and commands give the same run, whatever the number of threads."""

    __slots__ = ("_engine", "_scenario")

    def __init__(self, scenario: Scenario, *, seed: int = 1, threads: int | None = None) -> None:
        if not isinstance(scenario, Scenario):
            raise InputError(f"Simulation takes a scenario, not {show(scenario)}. Pass load_scenario(...).")
        self._scenario = scenario
        self._engine = simulation.Simulation(scenario._content, seed, threads)

    @property
    def scenario(self) -> Scenario:
        return self._scenario

    @property
    def seed(self) -> int:
        return self._engine.seed

    @property
    def time(self) -> float:
        """Simulated seconds since the start."""
        return self._engine.time

    @property
    def ended(self) -> str | None:
        """None while the run goes on; then "empty", "stuck" or "time_limit"."""
        return self._engine.ended

    def step(self, ticks: int = 1) -> None:
        """Advance, even if the run has ended."""
        self._engine.step(ticks)

    def run(self, until: float | None = None) -> dict[str, Any]:
        """Step to the end of the run, or to the time `until` if that comes first. Return the summary."""
        if until is not None and (
            isinstance(until, bool) or not isinstance(until, numbers.Real) or math.isnan(until)
        ):
            raise InputError(f"until cannot be {show(until)}. Give simulated seconds since the start.")
        return self._engine.run(until)

    def send(self, do: str, /, **fields: object) -> None:
        """Give a command now, in the words of a scenario's event: `send("close", target="North door")`."""
        self._engine.send(do, **fields)

    def people(self) -> People:
        """Everyone who is not yet out, or is in a street, as arrays."""
        return self._engine.people()

    def summary(self) -> dict[str, Any]:
        """What `wayout run --json` prints, for the run so far."""
        return self._engine.summary()

    def fork(self) -> "Simulation":
        """An independent simulation in the same state. Given the same commands, both give the same run."""
        twin = object.__new__(Simulation)
        twin._scenario, twin._engine = self._scenario, self._engine.fork()
        return twin

    def close(self) -> None:
        """Free the world and its threads."""
        self._engine.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()
