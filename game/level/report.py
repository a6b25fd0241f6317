"""Gathers what is wrong with a map, so that its author hears of it all at once."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import NoReturn

from game.level.limits import TOTALS
from game.support.errors import InputError

MAX_LISTED = 100  # problems, and notes; nobody reads more
ANY_CLASS = "?"
_CONTROL_CODE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff]")


class Flaw(Exception):
    """One thing in the map is wrong. `Report.checking` says which thing, and reading goes on."""


class Report:
    def __init__(self, path: Path) -> None:
        self.path = path
        # Dictionaries keep the order and drop repeats.
        self._problems: dict[str, None] = {}
        self._notes: dict[str, None] = {}
        self._lost: set[str] = set()
        self._used: Counter[str] = Counter()

    def problem(self, subject: str, message: str) -> None:
        self._problems[printable(f"{self.path}: {subject}: {message}")] = None

    def note(self, message: str) -> None:
        self._notes[printable(message)] = None

    @contextmanager
    def checking(self, subject: str, loses: str = "") -> Iterator[None]:
        """Record a Flaw and leave the block. `loses` is the class of what then goes unread."""
        try:
            yield
        except Flaw as flaw:
            self.problem(subject, str(flaw))
            self.lose(loses)

    def lose(self, class_name: str) -> None:
        self._lost.add(class_name)

    def may_have_lost(self, class_name: str) -> bool:
        """Whether the lack of such a thing could be the echo of a problem already recorded."""
        return class_name in self._lost or ANY_CLASS in self._lost

    def refuse(self, subject: str, message: str) -> NoReturn:
        """Stop at a problem that leaves nothing more to read."""
        self.problem(subject, message)
        raise self._error()

    def spend(self, what: str, amount: int) -> None:
        self._used[what] += amount
        if self._used[what] > TOTALS[what]:
            self.refuse("the map", f"it is over the limit of {TOTALS[what]:,} {what}. Simplify or split it.")

    def raise_problems(self) -> None:
        if self._problems:
            raise self._error()

    def _error(self) -> InputError:
        return InputError(*_listed(self._problems, f"{self.path}: and", "problems"))

    @property
    def notes(self) -> tuple[str, ...]:
        return _listed(self._notes, "And", "notes")


def printable(text: str) -> str:
    """On one line, with no control codes for a terminal to act on."""
    return _CONTROL_CODE.sub(" ", text)


def quoted(text: str) -> str:
    return f'"{text}"' if len(text) <= 80 else f'"{text[:77]}..."'


def position(x: float, y: float) -> str:
    return f"at x {x:.1f}, y {y:.1f} m"


def _listed(messages: dict[str, None], opening: str, noun: str) -> tuple[str, ...]:
    listed = tuple(messages)[:MAX_LISTED]
    if len(messages) > MAX_LISTED:
        listed += (f"{opening} {len(messages) - MAX_LISTED} more {noun}.",)
    return listed
