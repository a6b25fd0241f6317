"""One writer at a time for each output, and no litter from writers that were killed.

A claim is the system's lock on a hidden file beside the output, so it ends with its process however that
ends. The lock and the drafts of an output are named by the same key: a draft whose lock is free is dead.
"""

import contextlib
import errno
import hashlib
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextvars import ContextVar
from pathlib import Path
from typing import TYPE_CHECKING, Self

from game.support.errors import InputError
from game.support.text import name_key

if TYPE_CHECKING:
    from filelock import BaseFileLock

_PATIENCE = 0.2  # s: enough for another process to find a lock dead and remove it
_KEYED = re.compile(r"\.wayout-([0-9a-f]{16})(\.lock|-[0-9a-f]{8}(\.\w+)?)")
_UNKEYED = re.compile(r"\.wayout-[0-9a-f]{12}\.\w+")  # drafts of releases that took no lock
_ABANDONED = 24 * 3600  # s without a write, after which such a draft is taken for dead

_kept: ContextVar[dict[Path, "BaseFileLock"] | None] = ContextVar("kept", default=None)


class ClaimedError(InputError):
    """Another writer has the output."""


class Claim:
    """The sole right to write `destination`, until `release`. Raises ClaimedError if another has it."""

    def __init__(self, destination: Path) -> None:
        self.target = Path(os.path.realpath(destination))  # a link is written through, not replaced
        self._lock: BaseFileLock | None = None
        # Windows and macOS take names that differ in letter case or the form of accents for one file.
        name = self.target.name if sys.platform == "linux" else name_key(self.target.name)
        self._key = hashlib.sha256(name.encode("utf-8", "surrogatepass")).hexdigest()[:16]
        path, kept = _lock_path(self.target.parent, self._key), _kept.get()
        if kept and path in kept:
            self._lock = kept[path]
            self._lock.acquire()
            return
        try:
            self._lock = _take(path, _PATIENCE)
        except TimeoutError:
            raise ClaimedError(
                f"{destination}: another Wayout is writing it. Let that end, or choose another name."
            ) from None
        if self._lock:
            if kept is not None:
                kept[path] = self._lock
                self._lock.acquire()
            _clear_dead(self.target.parent, self._key)

    def draft_path(self, suffix: str = "") -> Path:
        """A free, hidden name for a file or a folder. Once the claim has ended, any writer may remove it."""
        return self.target.with_name(f".wayout-{self._key}-{secrets.token_hex(4)}{suffix}")

    def release(self) -> None:
        lock, self._lock = self._lock, None
        if lock:
            _let_go(lock)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.release()


@contextlib.contextmanager
def keeping_claims() -> Iterator[None]:
    """What this thread claims in the block stays its own until the end, and it may claim that again."""
    kept: dict[Path, BaseFileLock] = {}
    token = _kept.set(kept)
    try:
        yield
    finally:
        _kept.reset(token)
        for lock in kept.values():
            _let_go(lock)


def first_free(paths: Iterable[Path]) -> Path:
    """The first that neither exists nor is being written. Within `keeping_claims`, it stays free."""
    for path in paths:
        if not os.path.lexists(path):
            with contextlib.suppress(ClaimedError), Claim(path):
                if not os.path.lexists(path):  # its writer may just have ended
                    return path
    raise FileExistsError(errno.EEXIST, os.strerror(errno.EEXIST))


def _take(path: Path, patience: float) -> "BaseFileLock | None":
    """None where no lock can be had, as on some network drives. Raises TimeoutError if it is held."""
    from filelock import FileLock  # slow to import, and the help needs none

    # A soft lock is a bare file, which would outlive a killed process.
    lock = FileLock(path, thread_local=False, fallback_to_soft=False)
    if not path.parent.is_dir():  # filelock would make it
        return None
    try:
        lock.acquire(timeout=patience)
    except TimeoutError:
        raise
    except OSError:  # if it is the folder that cannot be written, the writer will say so
        with contextlib.suppress(OSError):
            if os.access(path, os.W_OK):
                path.unlink()
        return None
    return lock


def _let_go(lock: "BaseFileLock") -> None:
    if lock.lock_counter == 1:
        # While it is still held, or it might be the next writer's. Windows refuses, and filelock does it.
        with contextlib.suppress(OSError):
            Path(lock.lock_file).unlink()
    lock.release()


def _clear_dead(folder: Path, own_key: str) -> None:
    """Whichever output they were for. The caller has just taken `own_key`, and has made no draft yet."""
    keys: dict[str, list[Path]] = {}
    for path in folder.glob(".wayout-*"):
        if found := _KEYED.fullmatch(path.name):
            keys.setdefault(found[1], []).extend([] if found[2] == ".lock" else [path])
        elif _UNKEYED.fullmatch(path.name):
            with contextlib.suppress(OSError):
                if time.time() - path.stat().st_mtime > _ABANDONED:
                    path.unlink()
    _remove(keys.pop(own_key, []))
    for key, drafts in keys.items():
        with contextlib.suppress(TimeoutError):
            if lock := _take(_lock_path(folder, key), 0):
                _remove(drafts)
                _let_go(lock)


def _remove(drafts: list[Path]) -> None:
    for draft in drafts:
        with contextlib.suppress(OSError):
            if draft.is_dir():
                shutil.rmtree(draft)
            else:
                draft.unlink()


def _lock_path(folder: Path, key: str) -> Path:
    return folder / f".wayout-{key}.lock"
