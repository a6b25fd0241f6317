"""File names and folders, whatever the system and its locale."""

import os
import re
import uuid
from pathlib import Path


def named_in(folder: Path, written: str) -> Path:
    """The file that a map or a scenario in `folder` names. One made on Windows may hold backslashes."""
    return folder / file_name(written.replace("\\", "/"))


def file_name(text: str) -> str:
    """Where the locale cannot spell it, the name has the bytes that it would have under UTF-8."""
    try:
        os.fsencode(text)
    except UnicodeEncodeError:
        return os.fsdecode(text.encode("utf-8", "replace"))
    return text


def as_typed(argument: str) -> str:
    """The other way: an argument or a file's name that the locale could not read is taken for UTF-8."""
    return re.sub(
        "[\udc80-\udcff]+",
        lambda found: found[0].encode("ascii", "surrogateescape").decode("utf-8", "replace"),
        argument,
    )


def is_writable(folder: Path) -> bool:
    """Not by tempfile, which on Windows may try for hours in a folder that it is denied."""
    probe = folder / f".wayout-{uuid.uuid4().hex}"
    try:
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError:
        return False
    return True
