"""Finds room for the game's recordings, within the size that the player has set."""

import contextlib
import re
import tempfile
from pathlib import Path

from game.records.recording import SUFFIX, new_recording_path, recordings_folder
from game.scenario.model import Scenario
from game.support.paths import is_writable

_OUR_NAME = re.compile(r"\d{4}-\d\d-\d\d_\d\d-\d\d-\d\d_[a-zA-Z0-9-]+(_\d+)?")
_ALWAYS_KEPT = 3  # the newest: the game in hand, and the one that it may have been taken over from


def prune_recordings(gigabytes: float | None, in_use: Path | None = None) -> int:
    """Delete the oldest beyond the limit, and say how many. One that has been renamed is never deleted."""
    if gigabytes is None:
        return 0
    total = deleted = 0
    with contextlib.suppress(OSError):
        ours = [path for path in recordings_folder().glob(f"*{SUFFIX}") if _OUR_NAME.fullmatch(path.stem)]
        for number, path in enumerate(sorted(ours, reverse=True)):
            with contextlib.suppress(OSError):
                total += path.stat().st_size
                if total > gigabytes * 1e9 and number >= _ALWAYS_KEPT and path != in_use:
                    path.unlink()
                    deleted += 1
    return deleted


def policy_in_words(gigabytes: float | None) -> str:
    if gigabytes is None:
        return "Every game is recorded, and every recording is kept."
    return (
        f"Every game is recorded. Once the recordings pass {gigabytes:g} GB, the oldest are deleted "
        "when a game starts. Rename or move one to keep it, or lift the limit in Settings."
    )


def place_for_recording(scenario: Scenario) -> tuple[Path, str | None]:
    """With what to tell the player.

    The debrief needs a recording, so a temporary folder is better than none.
    """
    path = new_recording_path(scenario)
    if not is_writable(path.parent):
        with contextlib.suppress(OSError):
            path = Path(tempfile.mkdtemp(prefix="wayout-"), path.name)
            return path, f"The folder of recordings cannot be written. This one is {path}"
    return path, None
