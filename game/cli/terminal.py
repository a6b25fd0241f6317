"""Writing to the terminal. Results go to standard output, and all else to standard error.

A stream that fails never stops a command, which may have files still to save.
"""

import contextlib
import errno
import io
import os
import re
import sys
from pathlib import Path
from typing import TextIO

from game.support.paths import as_typed

FAILED = 1  # exit statuses
BAD_INPUT = 2
INTERRUPTED = 130  # what shells report for Ctrl-C

_NOBODY_READS = errno.EPIPE, errno.EINVAL  # the second is how Windows reports a closed pipe

lost_output: str | None = None  # why standard output could not be written, if somebody wanted it


def say(text: str = "") -> None:
    global lost_output
    error = write(sys.stdout, printable(text) + "\n")
    if error and error.errno not in _NOBODY_READS:
        lost_output = error.strerror or str(error)
    if lost_output:
        warn(text)


def warn(text: str) -> None:
    write(sys.stderr, printable(text) + "\n")


def write(stream: TextIO, text: str) -> OSError | None:
    try:
        stream.write(text)
        stream.flush()
    except OSError as error:
        # Or Python would fail again on what is left in the buffer, as it exits.
        with contextlib.suppress(OSError), Path(os.devnull).open("wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        return error
    return None


def printable(text: str) -> str:
    """Control characters spelt out: a name in a map must not be able to steer the terminal."""
    return re.sub(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]", lambda found: f"\\x{ord(found[0]):02x}", as_typed(text))


def as_argument(path: Path) -> str:
    """For a command to copy. Double quotes are the one kind that every system's shell takes."""
    return str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'


def prepare() -> None:
    """Escape what the terminal's encoding lacks, rather than fail on a station's name."""
    global lost_output
    lost_output = None
    for name in "stdout", "stderr":
        stream = getattr(sys, name)
        if stream is None:  # closed by the caller, or under pythonw
            setattr(sys, name, io.StringIO())
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
