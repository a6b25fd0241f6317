"""What it takes to start a game, or to start it again."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from game.records.recording import Recording
    from game.scenario.model import Scenario


@dataclass(frozen=True)
class Choices:
    """What the command line says of every game in a sitting."""

    seed: int = 1
    threads: int | None = None
    model: str | None = None
    parameters: tuple[tuple[str, str], ...] = ()
    trainee: bool | None = None  # None for trainee view in an exercise, and instructor view otherwise

    def launch(self, level: str | Path, trainee: bool | None = None) -> "Launch":
        def load() -> "Scenario":
            from game.scenario.loading import find_level, is_scenario_file, load_scenario

            return load_scenario(
                level,
                start=None if is_scenario_file(find_level(level)) else "normal",
                model=self.model,
                parameters=dict(self.parameters),
            )

        return Launch(load, self.seed, self.trainee if trainee is None else trainee, level)


@dataclass(frozen=True)
class Launch:
    load: Callable[[], "Scenario"]  # called again at each restart
    seed: int
    trainee: bool | None = None
    level: str | Path | None = None  # whose files are watched; None for the scenario of a recording

    @classmethod
    def of(cls, recording: "Recording") -> "Launch":
        """With no plan, since the player gives the orders."""
        return cls(lambda: replace(recording.scenario, plan=()), recording.seed)
