"""A host on loopback that is quick to start, and that hands over whatever goes wrong in it."""

import contextlib
import functools
import importlib
import logging
import os
import pickle
import shutil
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path
from unittest import mock

from game.gradebook.book import Gradebook
from game.gradebook.results import GameResult, Player
from game.host import saved
from game.host.art import paint_station
from game.host.children import Child, Parent
from game.host.server import serving
from game.host.state import Host
from game.level import load_level
from game.support.errors import InputError

EARLIER = "earlier"  # the game in the records, and the unfinished class, that it starts with

_UNLIMITED = 1e6, 1e6  # messages a second, and at once
_SAMPLE = Path(__file__).resolve().parents[2] / "tests" / "host" / "samples" / "halt.tmx"


@contextlib.contextmanager
def quick_host(folder: Path, faults: list[BaseException]) -> Iterator[Host]:
    """`folder` holds exercise.toml and halt.tmx. Threads do the work of processes, and nothing is drawn."""

    class InAThread(Child):
        def _follow(self, job: str, arguments: tuple[object, ...]) -> None:
            parent = Parent.__new__(Parent)
            vars(parent).update(
                _inbox=self._outbox,
                send=lambda *message: self._pass_on(pickle.loads(pickle.dumps(message))),
                allow_interruption=lambda: None,
            )
            module, function = job.split(":")
            try:
                with contextlib.suppress(SystemExit):
                    getattr(importlib.import_module(module), function)(parent, *arguments)
            except Exception as error:
                if not (isinstance(error, InputError) and function == "run_trial"):
                    faults.append(error)
                parent.send("gone", str(error))

        def __init__(self, *arguments: object) -> None:
            super().__init__(*arguments)  # type: ignore[arg-type]
            stack.callback(self.join)

    class Logged(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            faults.append((record.exc_info and record.exc_info[1]) or RuntimeError(record.getMessage()))

    _furnish(folder)
    own = {"WAYOUT_CLASSES": str(folder / "classes"), "WAYOUT_EXERCISES": str(folder / "exercises")}
    replaced = {
        **{f"host.{module}.Child": InAThread for module in ("games", "exercise", "authoring_routes")},
        **{f"host.{module}._MESSAGES": _UNLIMITED for module in ("seats", "console")},
        **{f"host.{module}.paint_station": lambda _: _painted() for module in ("worker", "art")},
        "host.worker.prepare_engine": mock.Mock(),
        "training.debrief.report._drawings": lambda _: {},
    }
    with contextlib.ExitStack() as stack:
        stack.enter_context(mock.patch.dict(os.environ, own))
        for name, stand_in in replaced.items():
            stack.enter_context(mock.patch(f"game.{name}", stand_in))
        for logger in map(logging.getLogger, ("uvicorn.error", "asyncio")):
            logger.addHandler(handler := Logged(logging.ERROR))
            stack.callback(logger.removeHandler, handler)
        with serving(folder / "exercise.toml", port=0) as host:
            yield host


@functools.cache
def _painted() -> object:
    return paint_station(load_level(_SAMPLE))


def _furnish(folder: Path) -> None:
    """With an exercise of the instructor's own, a class to resume, and the records of two trainees."""
    (folder / "exercises").mkdir()
    shutil.copy(folder / "halt.tmx", folder / "exercises")
    shutil.copy(folder / "exercise.toml", folder / "exercises" / "own.toml")
    began, unfinished = datetime(2026, 3, 2, tzinfo=UTC), folder / "classes" / saved.GAMES / EARLIER
    unfinished.mkdir(parents=True)
    games = [saved.SavedGame(number=1, owner=None, started_at=began)]
    earlier = saved.SavedClass(
        title="A halt", exercise=folder / "exercise.toml", mode="team", seed=1, seats=[], games=games
    )
    (unfinished / saved.FILE_NAME).write_text(earlier.model_dump_json(), "utf-8")
    Gradebook(folder / "classes").keep(
        GameResult(
            id=EARLIER,
            exercise="A halt",
            level="halt",
            seed=1,
            started_at=began,
            players=(Player("Earlier 1", "Controller"), Player("Earlier 2", "Steward")),
            summary={"simulated_s": 600, "score": 80, "pass_mark": 70, "passed": True},
        )
    )
