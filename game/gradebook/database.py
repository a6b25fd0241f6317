"""The SQLite file: its tables, its version, and transactions that leave it whole."""

import contextlib
import functools
import sqlite3
from collections.abc import Iterator
from pathlib import Path

from game.support.errors import InputError

FORMAT = 1
_APPLICATION = int.from_bytes(b"WAYG")  # in the file's header, which tells it from other databases
_PATIENCE = 10.0  # s for which to wait for another writer

# AUTOINCREMENT, so that a page left open never reaches somebody else by a deleted trainee's number.
_TABLES = (
    """trainee (id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL, name_key TEXT NOT NULL UNIQUE)""",
    """game (
        id TEXT PRIMARY KEY, started_at TEXT NOT NULL, exercise TEXT NOT NULL, level TEXT NOT NULL,
        seed INTEGER NOT NULL, team TEXT NOT NULL, outcome TEXT NOT NULL, conditions TEXT NOT NULL,
        recording TEXT, debrief TEXT, deleted_players INTEGER NOT NULL DEFAULT 0
    )""",
    """attempt (
        id INTEGER PRIMARY KEY AUTOINCREMENT, game TEXT NOT NULL REFERENCES game ON DELETE CASCADE,
        trainee INTEGER NOT NULL REFERENCES trainee ON DELETE CASCADE, joined_as TEXT NOT NULL,
        role TEXT NOT NULL, assessed INTEGER NOT NULL, left_early INTEGER NOT NULL DEFAULT 0,
        comment TEXT NOT NULL DEFAULT '', assessor TEXT, signed_at TEXT,
        sign_off_lapsed INTEGER NOT NULL DEFAULT 0, UNIQUE (game, trainee)
    )""",
    """remark (
        id INTEGER PRIMARY KEY, game TEXT NOT NULL REFERENCES game ON DELETE CASCADE,
        attempt INTEGER REFERENCES attempt ON DELETE CASCADE,
        time_s REAL NOT NULL, mark TEXT NOT NULL, text TEXT NOT NULL
    )""",
    """file (
        game TEXT NOT NULL REFERENCES game ON DELETE CASCADE, path TEXT NOT NULL, PRIMARY KEY (game, path)
    )""",
)


class DamageError(Exception):
    """Within a transaction: the file holds what no Wayout wrote."""


@contextlib.contextmanager
def transaction(path: Path, *, writes: bool = False) -> Iterator[sqlite3.Connection]:
    """All of it happens or none. Raises InputError if the file is newer, damaged or cannot be used."""
    with _connected(path) as database:
        database.execute("BEGIN IMMEDIATE" if writes else "BEGIN")
        _check_format(database, path)
        yield database
        database.execute("COMMIT")


def check_whole(path: Path) -> None:
    """Reads every page, and makes the file if there is none."""
    with transaction(path, writes=not path.exists()) as database:
        (finding,) = database.execute("PRAGMA integrity_check(1)").fetchone()
        if finding != "ok" or database.execute("PRAGMA foreign_key_check").fetchone():
            raise DamageError("its tables do not agree with each other")
        for table, misfit in _misfits().items():
            if database.execute(f"SELECT 1 FROM {table} WHERE {misfit}").fetchone():
                raise DamageError(f'its table "{table}" holds a value of the wrong kind')


@functools.cache
def _misfits() -> dict[str, str]:
    """By table, the condition for a row with a value of the wrong type, or with an endless time."""
    columns = "SELECT name, lower(type) FROM pragma_table_info(?)"
    with contextlib.closing(sqlite3.connect(":memory:")) as model:
        for table in _TABLES:
            model.execute(f"CREATE TABLE {table}")
        return {
            table: " OR ".join(
                f"typeof({name}) NOT IN ('{kind}', 'null')" + f" OR abs({name}) > 1e9" * (kind == "real")
                for name, kind in model.execute(columns, (table,))
            )
            for table in (definition.split()[0] for definition in _TABLES)
        }


def rewrite(path: Path) -> None:
    """From its living rows alone, so that no page holds a trace of any other."""
    with _connected(path) as database:
        database.execute("VACUUM")


@contextlib.contextmanager
def _connected(path: Path) -> Iterator[sqlite3.Connection]:
    """With SQLite's rollback journal: a write-ahead log would keep deleted rows, and fails on a share."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if not path.exists():
            path.touch(0o600)
        with contextlib.closing(sqlite3.connect(path, _PATIENCE, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            for setting in "foreign_keys = ON", "secure_delete = ON", "temp_store = MEMORY":
                database.execute(f"PRAGMA {setting}")
            yield database
    except OSError as error:
        raise _unusable(path, error.strerror or error) from None
    except sqlite3.OperationalError as error:
        if getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR) == sqlite3.SQLITE_ERROR:
            raise _damaged(path, error) from None  # such as a table that is missing
        raise _unusable(path, error) from None
    except (sqlite3.DatabaseError, DamageError, UnicodeDecodeError) as error:
        raise _damaged(path, error) from None


def _check_format(database: sqlite3.Connection, path: Path) -> None:
    application, version = (
        database.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if not application and not database.execute("SELECT 1 FROM sqlite_master").fetchone():
        for table in _TABLES:
            database.execute(f"CREATE TABLE {table}")
        database.execute(f"PRAGMA application_id = {_APPLICATION}")
        database.execute(f"PRAGMA user_version = {FORMAT}")
    elif application != _APPLICATION:
        raise InputError(f"{path}: this database is not one of class records. Move it to another folder.")
    elif version > FORMAT:
        raise InputError(
            f"{path}: its format is {version}, but this Wayout reads class records up to format {FORMAT}. "
            "Upgrade Wayout to open it."
        )


def _damaged(path: Path, reason: object) -> InputError:
    return InputError(
        f"{path}: the class records are damaged ({reason}). The file has been left as it is. Put a backup "
        "in its place, or move it away to start new records."
    )


def _unusable(path: Path, reason: object) -> InputError:
    return InputError(
        f"{path}: cannot use the class records ({reason}). Close the file in other programs, and check that "
        "its folder may be written to and has room."
    )
