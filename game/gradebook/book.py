"""The gradebook. Each call is one transaction on a connection of its own, so any thread may make it."""

import os
import sqlite3
import unicodedata
from dataclasses import replace
from datetime import datetime
from pathlib import Path

import platformdirs

from game.gradebook.database import check_whole, rewrite, transaction
from game.gradebook.deletion import Deletion, carry_out, plan_deletion
from game.gradebook.files import FILE_NAME, as_stored
from game.gradebook.reading import read_attempts
from game.gradebook.results import Absence, AttemptRecord, GameResult, Outcome, Remark
from game.support.errors import InputError
from game.support.text import name_key
from game.training.attempt import LONGEST_NAME

LONGEST_COMMENT = 4000  # letters


def classes_folder() -> Path:
    chosen = os.environ.get("WAYOUT_CLASSES")
    return Path(chosen) if chosen else platformdirs.user_data_path("wayout", appauthor=False) / "classes"


class Gradebook:
    """Every method raises InputError if the file is newer, damaged or cannot be written."""

    def __init__(self, folder: Path) -> None:
        self.folder, self.path = folder, folder / FILE_NAME
        check_whole(self.path)

    def keep(self, game: GameResult) -> None:
        """It replaces what was kept under its id. Comments stay; so does a sign-off, if nothing changed."""
        with transaction(self.path, writes=True) as database:
            signed = self._signed_in(database, game.id)
            self._write_game(database, game)
            _write_remarks(database, game, _write_players(database, game))
            for attempt, now in self._signed_in(database, game.id).items():
                if now != signed[attempt]:
                    database.execute(
                        """UPDATE attempt SET assessor = NULL, signed_at = NULL, sign_off_lapsed = 1
                           WHERE id = ?""",
                        (attempt,),
                    )
            database.execute("DELETE FROM game WHERE id NOT IN (SELECT game FROM attempt)")

    def attempts(self, trainee: int | None = None) -> list[AttemptRecord]:
        """One trainee's or everybody's, oldest first."""
        with transaction(self.path) as database:
            if trainee is not None:
                _name_of(database, trainee)
            return read_attempts(database, self.folder, trainee)

    def attempt(self, attempt: int) -> AttemptRecord:
        with transaction(self.path) as database:
            trainee = _row_of(database, attempt)["trainee"]
            return next(one for one in read_attempts(database, self.folder, trainee) if one.id == attempt)

    def assess(self, attempt: int, comment: str, assessor: str | None = None) -> None:
        """Keep the comment, and with an assessor's name sign the attempt off."""
        if len(comment) > LONGEST_COMMENT:
            raise InputError(f"The comment is over the limit of {LONGEST_COMMENT:,} letters. Shorten it.")
        signature = (None, None) if assessor is None else (_name(assessor, "assessor"), _now())
        with transaction(self.path, writes=True) as database:
            if _row_of(database, attempt)["signed_at"]:
                raise InputError("This attempt is signed off. Withdraw the sign-off to change it.")
            database.execute(
                """UPDATE attempt SET comment = ?, assessor = ?, signed_at = ?,
                   sign_off_lapsed = sign_off_lapsed AND ? WHERE id = ?""",
                (_text(comment), *signature, assessor is None, attempt),
            )

    def withdraw_sign_off(self, attempt: int) -> None:
        with transaction(self.path, writes=True) as database:
            _row_of(database, attempt)
            database.execute("UPDATE attempt SET assessor = NULL, signed_at = NULL WHERE id = ?", (attempt,))

    def rename(self, trainee: int, name: str, *, merge: bool = False) -> int:
        """With `merge`, the attempts join those of a trainee who has that name. Return whose they now are."""
        name = _name(name, "trainee")
        with transaction(self.path, writes=True) as database:
            old = _name_of(database, trainee)
            other = database.execute("SELECT * FROM trainee WHERE name_key = ?", (name_key(name),)).fetchone()
            if other is None or other["id"] == trainee:
                database.execute(
                    "UPDATE trainee SET name = ?, name_key = ? WHERE id = ?", (name, name_key(name), trainee)
                )
                return trainee
            if not merge:
                raise InputError(f"There are records of {other['name']} already. Choose another name.")
            try:
                database.execute("UPDATE attempt SET trainee = ? WHERE trainee = ?", (other["id"], trainee))
            except sqlite3.IntegrityError:
                raise InputError(
                    f"{old} and {other['name']} played in the same game, so they cannot be one trainee."
                ) from None
            database.execute("DELETE FROM trainee WHERE id = ?", (trainee,))
            return int(other["id"])

    def what_deleting_takes(self, trainee: int) -> Deletion:
        with transaction(self.path) as database:
            return plan_deletion(database, self.folder, trainee, _name_of(database, trainee))

    def delete(self, trainee: int) -> Deletion:
        with transaction(self.path, writes=True) as database:
            deletion = plan_deletion(database, self.folder, trainee, _name_of(database, trainee))
            carry_out(database, trainee, deletion)
        rewrite(self.path)
        return deletion

    def _signed_in(self, database: sqlite3.Connection, game: str) -> dict[int, object]:
        """By attempt, what its assessor put their name to."""
        rows = database.execute("SELECT trainee FROM attempt WHERE game = ? AND signed_at NOT NULL", (game,))
        return {
            attempt.id: replace(attempt, recording=None, debrief=None)
            for (trainee,) in rows.fetchall()
            for attempt in read_attempts(database, self.folder, trainee)
            if attempt.game == game
        }

    def _write_game(self, database: sqlite3.Connection, game: GameResult) -> None:
        recording, debrief = (
            path and as_stored(self.folder, path) for path in (game.recording, game.debrief)
        )
        database.execute(
            """INSERT INTO game (id, started_at, exercise, level, seed, team, outcome, conditions, recording,
                   debrief) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)
               ON CONFLICT (id) DO UPDATE SET team = excluded.team, outcome = excluded.outcome,
                   conditions = excluded.conditions, recording = excluded.recording,
                   debrief = excluded.debrief""",
            (
                game.id,
                (game.started_at if game.started_at.tzinfo else game.started_at.astimezone()).isoformat(),
                _text(game.exercise),
                _text(game.level),
                game.seed,
                _text(game.team),
                Outcome.of(game.summary).model_dump_json(),
                game.conditions.model_dump_json(),
                recording,
                debrief,
            ),
        )
        # Those of a timeline that was given up name the players too, so none is ever forgotten.
        paths = [recording, debrief, *(as_stored(self.folder, path) for path in game.files)]
        database.executemany("INSERT OR IGNORE INTO file VALUES (?, ?)", [(game.id, p) for p in paths if p])


def _write_players(database: sqlite3.Connection, game: GameResult) -> dict[str, int]:
    """Return their attempts, by the key of the name under which each joined."""
    rows = database.execute("SELECT joined_as, id FROM attempt WHERE game = ?", (game.id,))
    attempts = {name_key(name): attempt for name, attempt in rows}
    database.execute("UPDATE attempt SET left_early = ? WHERE game = ?", (int(Absence.LEFT_EARLY), game.id))
    for player in game.players:
        name = _name(player.name, "trainee")
        if (key := name_key(name)) not in attempts:
            database.execute("INSERT OR IGNORE INTO trainee (name, name_key) VALUES (?, ?)", (name, key))
            own = "SELECT id FROM trainee WHERE name_key = :key"
            values = {"game": game.id, "key": key, "name": name}
            database.execute(
                f"""INSERT OR IGNORE INTO attempt (game, trainee, joined_as, role, assessed)
                    VALUES (:game, ({own}), :name, '', 1)""",
                values,
            )
            found = database.execute(
                f"SELECT id FROM attempt WHERE game = :game AND trainee = ({own})", values
            )
            attempts[key] = found.fetchone()[0]
        database.execute(
            "UPDATE attempt SET role = ?, assessed = ?, left_early = ? WHERE id = ?",
            (_text(player.role), player.assessed, int(player.absence), attempts[key]),
        )
    return attempts


def _write_remarks(database: sqlite3.Connection, game: GameResult, attempts: dict[str, int]) -> None:
    def subjects(remark: Remark) -> list[int | None]:
        """One about somebody who is not in this game goes on nobody's record."""
        if remark.trainee is None:
            return [None]
        key = name_key(_text(remark.trainee))
        return [attempts[key]] if key in attempts else []

    database.execute("DELETE FROM remark WHERE game = ?", (game.id,))
    database.executemany(
        "INSERT INTO remark (game, attempt, time_s, mark, text) VALUES (?, ?, ?, ?, ?)",
        [
            (game.id, who, one.time_s, one.mark, _text(one.text))
            for one in game.remarks
            for who in subjects(one)
        ],
    )


def _name_of(database: sqlite3.Connection, trainee: int) -> str:
    row = database.execute("SELECT name FROM trainee WHERE id = ?", (_id(trainee),)).fetchone()
    if row is None:
        raise InputError("This trainee is not in the records. They may have been deleted or renamed.")
    return str(row[0])


def _row_of(database: sqlite3.Connection, attempt: int) -> sqlite3.Row:
    row: sqlite3.Row | None = database.execute(
        "SELECT * FROM attempt WHERE id = ?", (_id(attempt),)
    ).fetchone()
    if row is None:
        raise InputError("This attempt is not in the records. It may have been deleted.")
    return row


def _id(number: int) -> int:
    """SQLite refuses a number of over 64 bits; no row has the id 0."""
    return number if 0 < number < 2**63 else 0


def _name(typed: str, whose: str) -> str:
    name = " ".join(_text(typed).split())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"Give the {whose}'s name, in up to {LONGEST_NAME} letters.")
    return name


def _text(typed: str) -> str:
    """With accents in one form, so that a name is found again, and without what SQLite cannot hold."""
    return unicodedata.normalize("NFC", typed.encode(errors="replace").decode().replace("\0", ""))


def _now() -> str:
    return datetime.now().astimezone().isoformat(timespec="seconds")
