import contextlib
import random
import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from gradebooks import ERROR, LEAVER, STAYER, TEAM, WATCHER, of, result, summary

from game.gradebook.book import Gradebook
from game.gradebook.results import Conditions, Player
from game.support.errors import InputError


@pytest.fixture
def book(tmp_path):
    return Gradebook(tmp_path / "classes")


def test_each_player_has_the_result_with_their_own_role_and_marks(book):
    book.keep(result(folder=book.folder, summary=summary(passed=False, errors=[ERROR])))
    first, second, third = Gradebook(book.folder).attempts()
    assert [one.verdict for one in (first, second, third)] == ["Failed", "Failed", "Observed"]
    assert (second.role, second.seed, second.outcome.score) == ("Gateline supervisor", 1, 75)
    assert second.team_in_words() == f"{LEAVER} (Controller), {WATCHER} (Observer)"
    assert second.outcome.critical_errors[0].text == ERROR["text"]
    assert [[remark.mark for remark in one.remarks] for one in (first, second, third)] == [
        ["good", ""], ["poor", ""], [""],
    ]  # fmt: skip
    assert first.how_played() == ["It was paused twice.", "It went back to an earlier moment once."]
    assert first.recording.name == "game.wayout"


def test_attempts_are_numbered_by_trainee_and_exercise_in_the_order_played(book):
    for game in result(3), result(1), result(2, exercise="Another"):
        book.keep(game)
    book.keep(result(4, players=(Player("  trainee   b ", "Controller"),)))
    assert [(one.seed, one.number) for one in of(book, STAYER)] == [(1, 1), (2, 1), (3, 2), (4, 3)]
    assert [one.number for one in of(book, WATCHER)] == [0, 0, 0]


def test_a_game_that_is_resumed_or_goes_back_counts_once(book):
    book.keep(result(summary=None))
    assert of(book, STAYER)[0].verdict == "Incomplete"
    book.keep(result(summary=summary(20, False), conditions=Conditions(resumed=1)))
    book.keep(result(conditions=Conditions(resumed=1, went_back=1)))
    (only,) = of(book, STAYER)
    assert (only.number, only.verdict, only.conditions.went_back, len(only.remarks)) == (1, "Passed", 1, 2)


def test_marks_so_far_are_no_score_and_free_play_has_none(book):
    book.keep(result(1, summary=summary(100, None, [ERROR])))
    book.keep(result(2, summary={"simulated_s": 60.0, "ended": None}))
    stopped, free = of(book, STAYER)
    assert (stopped.verdict, stopped.outcome.score, stopped.outcome.objectives) == ("Incomplete", None, ())
    assert len(stopped.outcome.critical_errors) == 1 and free.verdict == "Not scored"


def test_whoever_left_does_not_pass_by_the_others_work(book):
    book.keep(result(summary=None))
    book.keep(result(players=TEAM[1:]))
    assert (of(book, LEAVER)[0].verdict, of(book, STAYER)[0].verdict) == ("Incomplete", "Passed")


def test_a_sign_off_locks_the_comment_and_lapses_only_if_the_record_changes(book):
    book.keep(result())
    attempt = of(book, STAYER)[0].id
    with pytest.raises(InputError, match="assessor's name"):
        book.assess(attempt, "Calm.", " ")
    book.assess(attempt, "Calm.", "Assessor")
    with pytest.raises(InputError, match="Withdraw"):
        book.assess(attempt, "Other words")
    book.keep(result(folder=book.folder))
    assert book.attempt(attempt).sign_off.assessor == "Assessor"
    book.keep(result(summary=summary(90)))
    lapsed = book.attempt(attempt)
    assert (lapsed.sign_off, lapsed.sign_off_lapsed, lapsed.comment) == (None, True, "Calm.")
    book.assess(attempt, "Better.", "Assessor")
    book.withdraw_sign_off(attempt)
    assert (book.attempt(attempt).sign_off, book.attempt(attempt).sign_off_lapsed) == (None, False)


def test_a_misspelt_name_can_be_joined_to_the_right_one(book):
    book.keep(result(1))
    book.keep(slip := result(2, players=(Player("Trianee B", "Controller"),)))
    misspelt = of(book, "Trianee B")[0].trainee_id
    with pytest.raises(InputError, match="already"):
        book.rename(misspelt, STAYER)
    book.rename(misspelt, STAYER, merge=True)
    book.keep(slip)
    assert [one.number for one in of(book, STAYER)] == [1, 2] and not of(book, "Trianee B")
    with pytest.raises(InputError, match="same game"):
        book.rename(of(book, LEAVER)[0].trainee_id, STAYER, merge=True)


@pytest.mark.parametrize("name", ["x'); DROP TABLE attempt;--", "%", '"\\', "陈 伟", "007"])
def test_a_name_is_only_text(book, name):
    book.keep(result(players=(Player(name, name), TEAM[1])))
    assert of(book, name)[0].role == name
    book.delete(of(book, name)[0].trainee_id)
    assert [one.trainee for one in book.attempts()] == [STAYER]


def test_numbers_that_are_nobodys_are_refused(book):
    for number in 1, -1, 10**30:
        for act in book.attempts, book.attempt, book.delete, book.withdraw_sign_off:
            with pytest.raises(InputError, match="not in the records"):
                act(number)


def test_games_that_end_together_are_all_kept(book):
    with ThreadPoolExecutor(4) as pool:
        list(pool.map(lambda number: book.keep(result(number)), range(8)))
    assert [one.number for one in of(book, STAYER)] == list(range(1, 9))


def test_the_folder_can_be_moved(book, tmp_path):
    book.keep(result(folder=book.folder))
    moved = Gradebook(shutil.move(book.folder, tmp_path / "elsewhere"))
    assert moved.attempts()[0].debrief.is_relative_to(tmp_path / "elsewhere")


def test_a_process_that_dies_in_the_middle_of_a_write_leaves_the_records_whole(book):
    book.keep(result())
    before, stored = book.attempts(), book.path.read_bytes()
    dying = """if True:
        import os, pathlib, sys
        from game.gradebook.database import transaction
        with transaction(pathlib.Path(sys.argv[1]), writes=True) as database:
            database.execute("PRAGMA cache_size = 1")
            database.execute("UPDATE attempt SET comment = hex(zeroblob(200000))")
            os._exit(9)
    """
    assert subprocess.run([sys.executable, "-c", dying, book.path]).returncode == 9
    assert book.path.read_bytes() != stored
    assert Gradebook(book.folder).attempts() == before


@pytest.mark.parametrize(
    ("change", "refusal"),
    [
        ("PRAGMA user_version = 2", "format is 2.*Upgrade"),
        ("PRAGMA application_id = 7", "not one of class records"),
        ("DROP TABLE remark", "damaged"),
        ("DELETE FROM trainee", "damaged"),
        ("UPDATE game SET deleted_players = 'two'", '"game" holds a value of the wrong kind'),
        ("UPDATE attempt SET assessed = 'no'", "wrong kind"),
        ("UPDATE remark SET time_s = 1e999", "wrong kind"),
        ("UPDATE trainee SET name = x'ff' || id, name_key = CAST(name_key AS BLOB)", "wrong kind"),
        ("ALTER TABLE attempt RENAME comment TO other", "no such column: comment"),
        ("UPDATE game SET outcome = '{'", "damaged"),
        ("""UPDATE game SET outcome = '{"pass_mark": NaN}'""", "damaged"),
    ],
)
def test_a_newer_or_altered_file_is_refused_and_left_alone(book, change, refusal):
    book.keep(result())
    with contextlib.closing(sqlite3.connect(book.path, isolation_level=None)) as database:
        database.execute(change)
    stored = book.path.read_bytes()
    with pytest.raises(InputError, match=refusal):
        Gradebook(book.folder).attempts()
    assert book.path.read_bytes() == stored


def test_damage_anywhere_gives_a_refusal_and_never_a_crash(book):
    book.keep(result())
    stored, chance, refused = book.path.read_bytes(), random.Random(1), 0
    places = [place for place, byte in enumerate(stored) if byte]
    for place in chance.sample(places, 150):
        book.path.write_bytes(stored[:place] + chance.randbytes(8) + stored[place + 8 :])
        try:
            Gradebook(book.folder).attempts()
        except InputError:
            refused += 1
    assert refused > 100
    for broken in stored[: len(stored) // 2], b"trainee,score\n" * 99:
        book.path.write_bytes(broken)
        with pytest.raises(InputError, match="damaged"):
            Gradebook(book.folder)
