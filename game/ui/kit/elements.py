"""The pygame_gui elements that are not buttons."""

import html
from typing import Any

import i18n  # type: ignore[import-untyped]
import pygame
from pygame_gui import UIManager
from pygame_gui.core import UIElement
from pygame_gui.elements import UITooltip

from game.systems.render.text import OPENING_FONTS, one_line
from game.ui.kit import theme
from game.ui.kit.pen import width_of

_AS_IT_IS = "wayout.text"  # pygame_gui looks all text up as a key; this one stands for its argument
_TIP_WIDTH = 270  # points
_LONGEST_TIP = 400  # characters


def new_manager(size: tuple[int, int], scale: float) -> UIManager:
    i18n.add_translation(_AS_IT_IS, "%{text}", "en")
    i18n.add_translation("", "", "en")  # or each button would search the disk for it
    with OPENING_FONTS:
        pygame.font.init()
        return UIManager(size, theme.for_pygame_gui(scale), enable_live_theme_updates=False)


def discard(*elements: Any) -> None:  # noqa: ANN401 - pygame_gui gives `kill` no type
    for element in elements:
        if element is not None:
            element.kill()


def tooltip(words: str, pointer: tuple[int, int], manager: UIManager, scale: float) -> UITooltip:
    """The words are neither translated nor read as HTML."""
    text = {"text": html.escape(one_line(words[:_LONGEST_TIP]))}
    width = round(min(width_of(words[:_LONGEST_TIP], 13, scale) + 32, _TIP_WIDTH) * scale)
    tip = UITooltip(_AS_IT_IS, (0, 0), manager, wrap_width=width, text_kwargs=text)
    rect, step = pygame.Rect(tip.rect), round(20 * scale)
    rect.topleft = pointer[0] + step // 2, pointer[1] + step
    if rect.bottom > manager.window_resolution[1]:
        rect.bottom = pointer[1] - step // 2
    tip.set_position(rect.clamp((0, 0), manager.window_resolution).topleft)
    return tip


class Canvas(UIElement):
    """What a panel paints on."""

    def __init__(self, rect: pygame.Rect, manager: UIManager, layer: int) -> None:
        super().__init__(rect, manager, None, starting_height=layer, layer_thickness=1)
        self.image = self.surface = pygame.Surface(rect.size, depth=32)
        self.blendmode = 0  # opaque, and so a plain copy

    def process_event(self, event: pygame.Event) -> bool:
        """A press goes no deeper, to a button that it covers."""
        return event.type == pygame.MOUSEBUTTONDOWN and self.hover_point(*event.pos)


class Dimmer(Canvas):
    """Dims all that is under a dialog."""

    def __init__(self, manager: UIManager, layer: int) -> None:
        super().__init__(pygame.Rect((0, 0), manager.window_resolution), manager, layer)
        self.surface.fill((100, 100, 100))
        self.blendmode = pygame.BLEND_RGB_MULT
