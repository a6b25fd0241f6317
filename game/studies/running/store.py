"""The runs of a study so far, in SQLite: each is saved whole or not at all, whenever the process is killed.

A run is filed under a digest of its inputs. One whose inputs have changed is never found, and is still
there if they are changed back.
"""

import contextlib
import dataclasses
import json
import sqlite3
import zlib
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from game.studies.running.outcome import Outcome
from game.support.errors import InputError

FORMAT = 1
_APPLICATION = 0x57795374  # "WySt"
_SCHEMA = (
    f"PRAGMA application_id = {_APPLICATION}",
    f"PRAGMA user_version = {FORMAT}",
    "CREATE TABLE runs (key TEXT, seed INTEGER, failed INTEGER, outcome BLOB, PRIMARY KEY (key, seed))",
    "CREATE TABLE variants (name TEXT PRIMARY KEY, inputs TEXT)",
)
_AFRESH = "Move it away to start afresh, or choose another --out."


class Store:
    """It stays locked until it is closed. Runs that failed are forgotten on opening, so are tried again."""

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._explaining():
            self._database = sqlite3.connect(path, timeout=1, isolation_level=None)
            try:
                self._open()
            except BaseException:
                self.close()
                raise

    def __contains__(self, run: tuple[str, int]) -> bool:
        return bool(self._ask("SELECT 1 FROM runs WHERE key = ? AND seed = ?", *run))

    def load(self, key: str, seed: int) -> Outcome:
        found = self._ask("SELECT outcome FROM runs WHERE key = ? AND seed = ?", key, seed)
        try:
            return Outcome(**json.loads(zlib.decompress(found[0][0])))
        except (zlib.error, ValueError, TypeError, IndexError):
            raise self._damaged("a saved run cannot be read") from None

    def save(self, key: str, seed: int, outcome: Outcome) -> None:
        packed = zlib.compress(json.dumps(dataclasses.asdict(outcome)).encode())
        self._ask("INSERT INTO runs VALUES (?, ?, ?, ?)", key, seed, outcome.error is not None, packed)

    def exchange_inputs(self, inputs: Mapping[str, Mapping[str, str]]) -> dict[str, dict[str, str]]:
        """Note the digests of each variant, by its name in ASCII. Return those noted before."""
        noted = self._ask("SELECT name, inputs FROM variants")
        try:
            before = {name: dict(json.loads(text)) for name, text in noted}
        except (ValueError, TypeError):
            raise self._damaged("its list of variants cannot be read") from None
        self._ask("BEGIN")
        self._ask("DELETE FROM variants")
        for name, digests in inputs.items():
            self._ask("INSERT INTO variants VALUES (?, ?)", name, json.dumps(digests))
        self._ask("COMMIT")
        return before

    def close(self) -> None:
        self._database.close()

    def _open(self) -> None:
        self._ask("PRAGMA locking_mode = EXCLUSIVE")
        self._ask("BEGIN EXCLUSIVE")
        if not self._ask("SELECT 1 FROM sqlite_master"):
            for statement in _SCHEMA:
                self._ask(statement)
        if self._ask("PRAGMA application_id") != [(_APPLICATION,)]:
            raise InputError(f"{self.path}: this is not the saved runs of a study. {_AFRESH}")
        if (version := self._ask("PRAGMA user_version")[0][0]) > FORMAT:
            raise InputError(
                f"{self.path}: it is in format {version}, but this Wayout reads up to format {FORMAT}. "
                "Upgrade Wayout, or choose another --out."
            )
        # A damaged index would give one seed's run for another's.
        if self._ask("PRAGMA integrity_check(1)") != [("ok",)]:
            raise self._damaged("its tables do not agree with each other")
        self._ask("DELETE FROM runs WHERE failed")
        self._ask("COMMIT")

    def _ask(self, statement: str, *values: object) -> list[Any]:
        with self._explaining():
            return self._database.execute(statement, values).fetchall()

    @contextlib.contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            code = getattr(error, "sqlite_errorcode", sqlite3.SQLITE_ERROR)
            if code == sqlite3.SQLITE_ERROR:  # such as a table that is missing
                raise self._damaged(error) from None
            if code == sqlite3.SQLITE_BUSY:
                raise InputError(
                    f"{self.path}: another program is using it. Let that end, or choose another --out."
                ) from None
            raise InputError(
                f"{self.path}: cannot write it ({error}). Choose an --out that you may write to, or make "
                "room and run the study again: the runs saved so far are kept."
            ) from None
        except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
            raise self._damaged(error) from None

    def _damaged(self, reason: object) -> InputError:
        return InputError(f"{self.path}: it is damaged ({reason}). {_AFRESH}")
