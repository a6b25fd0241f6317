"""What a panel needs of the Gui that holds it."""

from typing import Protocol

from pygame_gui import UIManager

from game.ui.kit.buttons import Button


class Host(Protocol):
    scale: float  # pixels a point
    manager: UIManager

    def press(self, button: Button) -> None: ...
    def layer_of(self, panel: object) -> int: ...
