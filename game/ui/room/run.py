"""A game in progress: its simulation, its recording, and the runs that it will be compared with."""

import contextlib
import tempfile
from pathlib import Path

from game.errors import InputError
from game.loading import find_level
from game.records.recording import Recorder, new_recording_path
from game.simulation import Simulation
from game.training.debrief import Comparisons
from game.ui.shell.archive import prune_recordings
from game.ui.shell.launch import Launch
from game.ui.shell.watching import Watcher


class Run:
    def __init__(
        self,
        simulation: Simulation,
        launch: Launch,
        recorder: Recorder | None = None,
        *,
        borrowed: bool = False,
    ) -> None:
        """A `borrowed` simulation is left open."""
        self._borrowed = borrowed
        self.simulation, self.launch, self.recorder = simulation, launch, recorder
        self.notes: list[str] = []  # to tell the player as it starts
        self.comparisons: Comparisons | None = None
        self._watcher: Watcher | None = None
        self.watch_again()

    @property
    def problem(self) -> str | None:
        return self.recorder.problem if self.recorder else None

    @property
    def has_begun(self) -> bool:
        """The first tick does not count: an exercise runs it under its briefing."""
        return self.simulation.time > self.simulation.scenario.parameters.tick

    def record(self, gigabytes: float | None) -> None:
        """The debrief needs a recording, so a temporary folder is better than none."""
        self.recorder = Recorder(new_recording_path(self.simulation.scenario), self.simulation)
        if problem := self.recorder.problem:
            self.recorder.close()
            with contextlib.suppress(OSError):
                path = Path(tempfile.mkdtemp(prefix="wayout-"), self.recorder.path.name)
                self.recorder = Recorder(path, self.simulation)
                problem = (
                    self.recorder.problem or f"The folder of recordings cannot be written. This one is {path}"
                )
            self.notes.append(problem)
        elif deleted := prune_recordings(gigabytes):
            self.notes.append(
                f"To keep within {gigabytes:g} GB, old recordings were deleted: {deleted}. See Settings."
            )

    def step(self) -> None:
        self.simulation.step()
        if self.recorder:
            self.recorder.sample()

    def follow(self) -> None:
        """Only an exercise is sure to be debriefed, and so worth two more runs in the background."""
        if self.comparisons:
            self.comparisons.follow()
        elif self.recorder and self.simulation.scenario.exercise and self.simulation.time >= 1:
            self.comparisons = Comparisons(self.simulation)

    def watch_again(self) -> None:
        """Take the level's files as they are now to be the ones loaded."""
        if self.launch.level is not None:
            self._watcher = Watcher([self.simulation.scenario.level.path])
            with contextlib.suppress(InputError):
                self._watcher.add(find_level(self.launch.level))

    def watch_as(self, earlier: "Run") -> None:
        """So as to miss no save made while this one was loading."""
        self._watcher = earlier._watcher
        if self._watcher:
            self._watcher.add(self.simulation.scenario.level.path)

    def was_saved(self, elapsed: float) -> bool:
        return self._watcher is not None and self._watcher.saved(elapsed)

    def close(self) -> None:
        if self.recorder:
            self.recorder.close()
            if not (self.has_begun or self.recorder.problem):
                with contextlib.suppress(OSError):
                    self.recorder.path.unlink()
        if self.comparisons:
            self.comparisons.close()
        self.recorder = self.comparisons = None
        if not self._borrowed:
            self.simulation.close()
