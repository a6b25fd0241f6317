"""What a screen may ask of the window: the way to another screen, and what all screens share."""

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Protocol

from game.simulation.observation.roles import Role
from game.ui.kit.gui import Gui
from game.ui.shell.launch import Choices, Launch
from game.ui.shell.settings import SettingsFile
from game.ui.shell.work import Worker

if TYPE_CHECKING:  # these load the engine, and the menu must open without it
    from game.records.recording import Recording
    from game.ui.room.camera import Camera
    from game.ui.room.run import LiveRun
    from game.ui.room.session import Session
    from game.ui.sound import Sound

Adjustment = Callable[["Session", "LiveRun"], None]  # to a game that has loaded, before its first frame


class Navigator(Protocol):
    choices: Choices
    settings: SettingsFile
    gui: Gui
    worker: Worker
    pixels: tuple[int, int]

    @property
    def sound(self) -> "Sound": ...
    def change_settings(self, **values: object) -> None: ...

    def show_menu(self) -> None: ...
    def open_file(self, path: Path) -> None: ...
    def play(self, launch: Launch, adjust: Adjustment | None = None) -> None: ...
    def take_over(self, recording: "Recording", seconds: float, camera: "Camera", role: Role) -> None: ...
    def replay(self, path: Path, at: float | None = None) -> None: ...
    def debrief(self, path: Path) -> None: ...
    def debrief_run(self, run: "LiveRun") -> None: ...
    def quit(self) -> None: ...
