"""What it takes to start a game, or to start it again."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from game.simulation.observation.roles import Role

if TYPE_CHECKING:
    from game.records.recording import Recording
    from game.scenario.model import Scenario


@dataclass(frozen=True)
class Choices:
    """What the command line says of every game that the window opens."""

    seed: int = 1
    threads: int | None = None
    model: str | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    role: Role | None = None  # None for the trainee in an exercise, and the instructor otherwise

    def launch(self, level: str | Path, role: Role | None = None) -> "Launch":
        def load() -> "Scenario":
            from game.scenario.loading import find_level, is_scenario_file, load_scenario

            return load_scenario(
                level,
                start=None if is_scenario_file(find_level(level)) else "normal",
                model=self.model,
                parameters=dict(self.parameters),
            )

        return Launch(load, self.seed, role or self.role, level)


@dataclass(frozen=True)
class Launch:
    load: Callable[[], "Scenario"]  # called again at each restart
    seed: int
    role: Role | None = None
    level: str | Path | None = None  # whose files are watched; None for the scenario of a recording

    @classmethod
    def of(cls, recording: "Recording") -> "Launch":
        """With no plan, since the player gives the orders."""
        return cls(lambda: replace(recording.scenario, plan=()), recording.seed)
