"""Streams people's positions to disk, one file a floor."""

import contextlib
import re
import sqlite3
from pathlib import Path
from typing import TYPE_CHECKING, Self

from game.level.model import Level
from game.records.output import Draft, check_output, publish_all
from game.records.trajectory_formats import FORMATS, Frame, TrajectoryFile
from game.support.paths import file_name
from game.support.text import name_key

if TYPE_CHECKING:
    from game.simulation.people import People


def trajectory_paths(path: Path, level: Level) -> list[Path]:
    """The file of each floor: `path` itself if there is only one, else `path` with the floor's name."""
    if len(level.floors) == 1:
        return [path]
    names: list[str] = []
    for floor in level.floors:
        # Characters that Windows refuses in a file name; it and macOS also ignore letter case.
        name = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", floor.name)
        while name_key(name) in map(name_key, names):
            name += "_"
        names.append(name)
    return [path.with_name(f"{path.stem}-{file_name(name)}{path.suffix}") for name in names]


class TrajectoryWriter:
    """Call `write` once a frame, then `publish`. Leaving the `with` block without that leaves no file."""

    def __init__(self, path: Path, level: Level) -> None:
        self._floors: list[tuple[Draft, TrajectoryFile]] = []
        self._frame = 0
        self._empty_floors = {index: floor.name for index, floor in enumerate(level.floors)}
        with contextlib.ExitStack() as cleanup:
            for floor, destination in zip(level.floors, trajectory_paths(path, level), strict=True):
                check_output(destination, list(FORMATS))
                draft = cleanup.enter_context(Draft(destination))
                with draft.writing():
                    file = FORMATS[path.suffix.lower()](draft.path, floor)
                cleanup.callback(_abandon, file)
                self._floors.append((draft, file))
            self._cleanup = cleanup.pop_all()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.abandon()

    def abandon(self) -> None:
        """Remove what has not been published."""
        self._cleanup.close()

    def write(self, people: "People") -> None:
        columns = (people.x, people.y, people.velocity_x, people.velocity_y)
        for index, (draft, file) in enumerate(self._floors):
            here = people.floor == index
            if here.any():
                self._empty_floors.pop(index, None)
            with draft.writing():
                file.write(Frame(self._frame, people.id[here], *(column[here] for column in columns)))
        self._frame += 1

    def empty_floors(self) -> list[str]:
        return list(self._empty_floors.values())

    def publish(self, *, complete: bool = True) -> list[Path]:
        """Put the files in place and say where they are."""
        # All are finished before any is moved, so a full disk cannot mix floors of two runs.
        for draft, file in self._floors:
            with draft.writing():
                file.finish()
                file.close()
        return publish_all((draft for draft, _ in self._floors), complete=complete)


def _abandon(file: TrajectoryFile) -> None:
    with contextlib.suppress(OSError, sqlite3.Error):
        file.close()
