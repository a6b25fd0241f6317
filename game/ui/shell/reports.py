"""Where a debrief's report is saved."""

import contextlib
from itertools import count
from pathlib import Path

import platformdirs

from game.support.errors import InputError
from game.training.debrief import Debrief, write_html


def save_report(debrief: Debrief, recording: Path) -> Path:
    """Among the user's documents, or else beside the recording. It replaces no file."""
    try:
        return _save(debrief, platformdirs.user_documents_path() / "Wayout", recording.stem)
    except InputError:
        return _save(debrief, recording.parent, recording.stem)


def _save(debrief: Debrief, folder: Path, stem: str) -> Path:
    path = folder / f"{stem}.html"
    with contextlib.suppress(OSError):  # writing will say what is wrong
        folder.mkdir(parents=True, exist_ok=True)
        for number in count(2):
            if not path.exists():
                break
            path = folder / f"{stem}_{number}.html"
    write_html(debrief, path)
    return path.resolve()
