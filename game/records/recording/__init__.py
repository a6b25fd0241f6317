"""Recordings: one file that holds a whole run. docs/recordings.md gives the format."""

import importlib
from typing import TYPE_CHECKING

from game.records.recording.folder import (
    SUFFIX,
    Glance,
    glance_at,
    list_recordings,
    new_recording_path,
    recordings_folder,
)

__all__ = [
    "SUFFIX",
    "Bookmark",
    "Glance",
    "NotReproducedError",
    "Playback",
    "Recorder",
    "Recording",
    "TakenOver",
    "glance_at",
    "list_recordings",
    "new_recording_path",
    "open_recording",
    "recordings_folder",
    "take_over",
]

if TYPE_CHECKING:
    from game.records.recording.bookmarks import Bookmark
    from game.records.recording.playback import Playback
    from game.records.recording.reading import Recording, open_recording
    from game.records.recording.recorder import Recorder
    from game.records.recording.rerunning import NotReproducedError, TakenOver, take_over
else:
    # Imported on first use, so that a menu can list recordings without waiting for numba.
    _MODULES = {
        "bookmarks": ("Bookmark",),
        "playback": ("Playback",),
        "reading": ("Recording", "open_recording"),
        "recorder": ("Recorder",),
        "rerunning": ("NotReproducedError", "TakenOver", "take_over"),
    }

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
