"""From a team's game to its records."""

import asyncio
from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime
from pathlib import Path
from types import SimpleNamespace

import pytest
import teams
from teams import COMMANDER, GATES, PLATFORM, act, play

from game.gradebook.book import Gradebook
from game.gradebook.exports import printable_record
from game.host.exercise import Prepared
from game.host.games import Game
from game.host.keeping import Keeper
from game.host.saved import SavedGame
from game.host.worker import _name_of
from game.team import CONTROLLER, INSTRUCTOR

RIGHT_TO_LEFT = "(2) \u05d0\u05d1!"


def records_of(played, folder, passed=True):
    saved = SavedGame(number=1, owner=None, started_at=datetime.now(UTC), played=["C"], ended=True)
    game, book = Game(saved, folder, 1, SimpleNamespace()), Gradebook(folder)
    game.prepared = Prepared({"title": "T", "roles": played.roles()}, "halt", "", {}, b"")
    game.result = played.result()
    game.result["summary"] |= {"passed": passed, "score": 80}

    async def keep():
        keeper = Keeper(book, print)
        keeper.keep_result(game)
        keeper.close()

    with ThreadPoolExecutor(1) as thread:  # Playwright may have a loop running in this one
        thread.submit(asyncio.run, keep()).result()
    return {one.trainee: one for one in book.attempts()}


def test_roles_marks_and_results_stay_with_the_trainee_when_roles_change(tmp_path):
    with teams.start(tmp_path, taken={CONTROLLER: ["Tried it on"], COMMANDER: ["G"]}) as game:
        game.set_taken(teams.TEAM)
        play(game, 1)
        act(game, INSTRUCTOR, act="note", about=GATES, mark="poor")
        game.set_taken({GATES: ["P"], PLATFORM: ["G"], "Observer": ["I"], COMMANDER: ["O"]})
        play(game, 2)
        game.set_taken(game.taken | {CONTROLLER: ["c", RIGHT_TO_LEFT]})
        play(game, 3)
        kept = records_of(game, tmp_path)
    assert {name: (one.role, one.verdict) for name, one in kept.items()} == {
        "C": ("Controller until 00:01; Controller from 00:02", "Incomplete"),
        "G": (f"{GATES}; {PLATFORM} from 00:01", "Passed"),
        "P": (f"{PLATFORM}; {GATES} from 00:01", "Passed"),
        "I": (f"{COMMANDER}; Observer from 00:01", "Incomplete"),
        "O": (f"Observer; {COMMANDER} from 00:01", "Incomplete"),
        RIGHT_TO_LEFT: ("Controller from 00:02", "Incomplete"),
    }
    assert [name for name, one in kept.items() if one.remarks] == ["G"]
    assert f"\u2067{RIGHT_TO_LEFT}\u2069 (Controller" in printable_record([kept["G"]])


@pytest.mark.parametrize(("passed", "verdict"), [(True, "Passed"), (False, "Failed")])
def test_only_those_who_played_three_quarters_of_it_share_the_result(tmp_path, passed, verdict):
    with teams.start(tmp_path, taken={CONTROLLER: ["C"], "Observer": ["Watched first"]}) as game:
        for time, role, name in (1, GATES, "Just in time"), (1.05, PLATFORM, "Just late"):
            play(game, time)
            game.set_taken(game.taken | {role: [name]})
        play(game, 3.9)
        game.set_taken(game.taken | {"Observer": ["Only watched"], COMMANDER: ["Watched first", "Last"]})
        play(game, 4)
        kept = records_of(game, tmp_path, passed)
    assert {name: one.verdict for name, one in kept.items()} == {
        **dict.fromkeys(["C", "Just in time"], verdict),
        **dict.fromkeys(["Just late", "Watched first", "Last"], "Incomplete"),
        "Only watched": "Observed",
    }
    assert kept["Last"].outcome.score is None
    assert "played under 75% of it" in printable_record([kept["Last"]])


def test_the_last_to_leave_earns_no_result_from_an_empty_game(tmp_path):
    with teams.start(tmp_path, taken={CONTROLLER: ["C"]}) as game:
        play(game, 1)
        game.set_taken({})
        play(game, 2)
        assert records_of(game, tmp_path)["C"].verdict == "Incomplete"


def test_a_station_that_came_with_a_saved_game_is_named_by_its_folder():
    assert [_name_of(Path(path)) for path in ("a/metro.tmx", "a/drill-files/0.tmx")] == [
        "metro",
        "drill-files",
    ]
