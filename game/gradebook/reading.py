"""From the database's rows to attempts."""

import sqlite3
from collections import Counter, defaultdict
from datetime import datetime
from pathlib import Path

from game.gradebook.database import DamageError
from game.gradebook.files import kept_at
from game.gradebook.results import Absence, AttemptRecord, Conditions, Outcome, Player, Remark, SignOff
from game.support.text import name_key

_ATTEMPTS = """
    SELECT attempt.*, trainee.name, started_at, exercise, level, seed, team, outcome, conditions, recording,
        debrief, deleted_players
    FROM attempt JOIN trainee ON trainee.id = attempt.trainee JOIN game ON game.id = attempt.game
    WHERE attempt.game IN ({games}) ORDER BY julianday(started_at), attempt.id
"""
_REMARKS = "SELECT * FROM remark WHERE game IN ({games}) ORDER BY time_s, id"
_GAMES = "SELECT game FROM attempt WHERE :trainee IS NULL OR trainee = :trainee"


def read_attempts(database: sqlite3.Connection, folder: Path, trainee: int | None) -> list[AttemptRecord]:
    """One trainee's or everybody's, oldest first."""
    rows = database.execute(_ATTEMPTS.format(games=_GAMES), {"trainee": trainee}).fetchall()
    teams: dict[str, list[sqlite3.Row]] = defaultdict(list)
    remarks: dict[str, list[sqlite3.Row]] = defaultdict(list)
    for row in rows:
        teams[row["game"]].append(row)
    for remark in database.execute(_REMARKS.format(games=_GAMES), {"trainee": trainee}):
        remarks[remark["game"]].append(remark)
    attempts, counts = [], Counter[tuple[int, str]]()
    try:
        for row in rows:
            if trainee in (None, row["trainee"]):
                counts[key := (row["trainee"], name_key(row["exercise"]))] += row["assessed"]
                number = counts[key] if row["assessed"] else 0
                attempts.append(_attempt(row, number, teams[row["game"]], remarks[row["game"]], folder))
    except (ValueError, TypeError, AttributeError):
        raise DamageError("a result cannot be read") from None
    return attempts


def _attempt(
    row: sqlite3.Row, number: int, team: list[sqlite3.Row], remarks: list[sqlite3.Row], folder: Path
) -> AttemptRecord:
    def file(stored: str | None) -> Path | None:
        path = kept_at(folder, stored) if stored else None
        return path if path and path.is_file() else None

    return AttemptRecord(
        id=row["id"],
        trainee_id=row["trainee"],
        trainee=row["name"],
        number=number,
        game=row["game"],
        exercise=row["exercise"],
        level=row["level"],
        seed=row["seed"],
        started_at=datetime.fromisoformat(row["started_at"]),
        role=row["role"],
        assessed=bool(row["assessed"]),
        absence=Absence(row["left_early"]),
        team=row["team"],
        team_mates=tuple(Player(m["name"], m["role"], bool(m["assessed"])) for m in team if m is not row),
        deleted_mates=row["deleted_players"],
        outcome=Outcome() if row["left_early"] else Outcome.model_validate_json(row["outcome"]),
        conditions=Conditions.model_validate_json(row["conditions"]),
        remarks=tuple(
            Remark(float(one["time_s"]), one["text"], one["mark"], row["name"] if one["attempt"] else None)
            for one in remarks
            if one["attempt"] in (None, row["id"])
        ),
        comment=row["comment"],
        sign_off=row["signed_at"] and SignOff(row["assessor"], datetime.fromisoformat(row["signed_at"])),
        sign_off_lapsed=bool(row["sign_off_lapsed"]),
        recording=file(row["recording"]),
        debrief=file(row["debrief"]),
    )
