"""Writes a class to disk and its results to the gradebook, in order, on a thread of its own."""

import asyncio
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

from game.gradebook.book import Gradebook
from game.gradebook.results import LEAST_SHARE, Absence, Conditions, GameResult, Player, Remark
from game.host.games import Game
from game.host.saved import FILE_NAME, SavedClass
from game.records.output import write_whole
from game.support.errors import InputError


class Keeper:
    def __init__(self, book: Gradebook, complain: Callable[[str], None]) -> None:
        self._book, self._complain = book, complain
        self._thread = ThreadPoolExecutor(1, "keeping")

    def keep_class(self, folder: Path, saved: SavedClass) -> None:
        """Its list of names goes once there is nothing left to resume."""
        if all(game.ended for game in saved.games):
            self.forget_class(folder)
        else:
            data = saved.model_dump_json(indent=1).encode()
            self._later(lambda: write_whole(folder / FILE_NAME, data))

    def forget_class(self, folder: Path) -> None:
        self._later(lambda: (folder / FILE_NAME).unlink(missing_ok=True))

    def keep_result(self, game: Game) -> None:
        if not (game.saved.played and game.result and game.prepared):
            return
        counts, summary = game.result["counts"], game.result["summary"]
        observers = {role["name"] for role in game.prepared.heading["roles"] if role["kind"] == "observer"}
        least = 0.0 if summary.get("pass_mark") is None else LEAST_SHARE * summary["simulated_s"]
        result = GameResult(
            id=game.id,
            exercise=game.prepared.heading["title"],
            level=game.prepared.level,
            seed=game.seed,
            started_at=game.saved.started_at,
            players=tuple(_player(seat, observers, least) for seat in game.result["seats"]),
            summary=summary if game.saved.ended else None,
            conditions=Conditions(
                pauses=counts["pauses"],
                went_back=counts["goings_back"],
                resumed=counts["resumes"],
                steered=counts["interventions"],
            ),
            remarks=tuple(
                Remark(one["time_s"], one["text"], one["mark"] or "", trainee)
                for one in game.result["notes"]
                for trainee in (one["trainees"] if one["role"] else [None])
            ),
            recording=Path(game.result["recording"]),
            debrief=game.debrief if game.debriefs else None,
            files=(game.folder, game.folder.with_name(FILE_NAME)),
        )
        self._later(lambda: self._book.keep(result))

    def close(self) -> None:
        self._thread.shutdown()

    def _later(self, work: Callable[[], object]) -> None:
        loop = asyncio.get_running_loop()

        def attempt() -> None:
            try:
                work()
            except (InputError, OSError) as error:
                loop.call_soon_threadsafe(self._complain, f"The class could not be saved. {error}")

        self._thread.submit(attempt)


def _player(seat: dict[str, Any], observers: set[str], least: float) -> Player:
    """`least` is the seconds that they must have played. Somebody who went on only to watch has left."""
    assessed, last = not observers.issuperset(seat["roles"]), seat["last_role"]
    played = sum(seconds for role, seconds in seat["roles"].items() if role not in observers)
    if last is None or (assessed and last in observers):
        absence = Absence.LEFT_EARLY
    else:
        absence = Absence.MISSED_MUCH if assessed and played < least else Absence.NONE
    return Player(seat["trainee"], seat["held"], assessed, absence)
