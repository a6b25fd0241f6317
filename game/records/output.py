"""Output files that appear whole or not at all."""

import contextlib
import os
import shutil
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Self

from game.records.claims import Claim
from game.support.errors import InputError, Problems


class Draft:
    """A hidden file beside `destination`. What is there already stays untouched until `publish`.

    Until it is published or discarded, any other writer of `destination` is refused.
    """

    def __init__(self, destination: Path) -> None:
        self.destination = destination
        with self.writing(), contextlib.ExitStack() as undo:
            self._claim = undo.enter_context(Claim(destination))
            self._target = self._claim.target
            self.path = self._claim.draft_path(destination.suffix)  # writers go by the ending
            self.path.touch(exist_ok=False)
            undo.pop_all()

    @contextlib.contextmanager
    def writing(self) -> Iterator[None]:
        """Turns a full disk and the like into a message that names the destination."""
        try:
            yield
        except (OSError, sqlite3.OperationalError) as error:
            raise _cannot_write(self.destination, error) from None

    def publish(self, *, complete: bool = True, rescue: bool = False) -> Path:
        """Move the draft into place and say where. The record of a run cut short replaces nothing.

        With `rescue`, a draft that may not replace the old file is kept beside it, and the error says so.
        """
        with self.writing():
            if not complete and self._target.exists():
                self.destination = self._target = name_for_interrupted(self.destination)
            with self.path.open("rb+") as file:
                os.fsync(file.fileno())
            try:
                _replace(self.path, self._target)
            except OSError as error:
                if not rescue:
                    raise
                kept = self.path.rename(_free_name(self._target, "new"))
                raise _cannot_replace(self.destination, kept, error) from None
        self._claim.release()
        return self.destination

    def discard(self) -> None:
        """Remove the draft, unless it has been published."""
        with contextlib.suppress(OSError):
            self.path.unlink()
        self._claim.release()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.discard()


def publish_all(drafts: Iterable[Draft], *, complete: bool = True) -> list[Path]:
    """One that may not replace its old file is kept beside it, and does not hold up the rest."""
    problems = Problems()
    paths = [problems.attempt(partial(draft.publish, complete=complete, rescue=True)) for draft in drafts]
    problems.raise_any()
    return [path for path in paths if path]


def write_whole(path: Path, data: bytes) -> None:
    """`path` gets all of `data` or is left as it was."""
    with Draft(path) as draft, draft.writing():
        draft.path.write_bytes(data)
        draft.publish()


def move_into_place(finished: Path, destination: Path) -> None:
    """If it cannot be moved, it stays where it is."""
    try:
        _replace(finished, Path(os.path.realpath(destination)))
    except OSError as error:
        raise _cannot_replace(destination, finished, error) from None


def check_output(path: Path, suffixes: Sequence[str]) -> None:
    """Raise InputError now if `path` could not be written at the end of a long run.

    Within `keeping_claims`, no other writer can take it meanwhile.
    """
    if path.suffix.lower() not in suffixes:
        raise InputError(f"{path}: cannot write this kind of file. End its name in {' or '.join(suffixes)}.")
    try:
        if not path.parent.is_dir():
            raise InputError(f"{path}: there is no folder {path.parent}. Make it, or choose another.")
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: this is a folder or a device, not a file. Choose another name.")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path}: the file is read-only. Choose another name, or remove it.")
    except OSError as error:
        raise _cannot_write(path, error) from None
    Draft(path).discard()


def name_for_interrupted(path: Path) -> Path:
    """`path` if it is free, or else a free name beside it."""
    return _free_name(path, "interrupted")


def _free_name(path: Path, word: str) -> Path:
    candidate, number = path, 0
    while os.path.lexists(candidate):
        number += 1
        candidate = path.with_stem(f"{path.stem}.{word}" + (f"-{number}" if number > 1 else ""))
    return candidate


def _replace(new: Path, old: Path) -> None:
    with contextlib.suppress(OSError):
        shutil.copymode(old, new)  # a private file stays private
    new.replace(old)


def _cannot_replace(path: Path, kept: Path, error: OSError) -> InputError:
    """As on Windows, while another program has the file open."""
    return InputError(
        f"{path}: cannot replace it ({error.strerror or error}). The new one is {kept}. Close the old one "
        "in other programs, and rename that."
    )


def _cannot_write(path: Path, error: Exception) -> InputError:
    reason = getattr(error, "strerror", None) or error
    return InputError(f"{path}: cannot write it ({reason}). Choose a folder you may write to, with room.")
