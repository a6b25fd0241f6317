"""The panels on screen, and pygame_gui's manager behind them: input, dialogs, tooltips and drawing."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import pygame
from pygame import FRect
from pygame_gui import UIManager

from game.ui.kit import keys, theme
from game.ui.kit.buttons import Button
from game.ui.kit.elements import Dimmer, Tooltip, discard, new_manager, update
from game.ui.kit.panel import Panel
from game.ui.kit.pen import Pen
from game.ui.kit.rows import Drawing, Placed, Row, Stack

_FRESH_FOR = 0.25  # s before a panel is asked for its rows again
_TIP_AFTER = 0.45  # s
_LAYERS = 10  # of pygame_gui's, for each panel
_FOCUS_STEPS = {"Down": 1, "Tab": 1, "Right": 1, "Up": -1, "Shift+Tab": -1, "Left": -1}

Typing = Callable[[pygame.Event], bool]  # whether it has taken the event


@dataclass
class Dialog:
    panel: Panel
    is_light: bool  # a list of choices: the clock runs on, and a click elsewhere closes it
    typing: Typing | None = None


class Gui:
    """The display must be open. Positions are in points, but for those of events."""

    def __init__(self) -> None:
        self.scale = 0.0
        self.density = theme.ORDINARY
        self.size = (0.0, 0.0)
        self.now = 0.0  # s
        self.pointer: tuple[int, int] | None = None  # pixels
        self.changes = 0  # counts the times that something was done
        self.panels: list[Panel] = []
        self.dialogs: list[Dialog] = []
        self.clicked: Callable[[], None] = lambda: None
        self.tooltip: Tooltip | None = None
        self.manager: UIManager
        self._managers: dict[float, UIManager] = {}
        self._pixels = (0, 0)
        self._stale = False
        self._handled_at = 0.0  # s, when the panels were last changed or pointed at
        self._pressed: Button | None = None
        self._dragged: tuple[FRect, Drawing] | None = None
        self._tip, self._tip_since = "", 0.0
        self._dimmer: Dimmer | None = None

    def fit(self, pixels: tuple[int, int], scale: float) -> None:
        if (pixels, scale) == (self._pixels, self.scale):
            return
        self._release()
        self._pixels, self.scale, self.size = pixels, scale, (pixels[0] / scale, pixels[1] / scale)
        if scale not in self._managers:
            self._managers[scale] = new_manager(pixels, scale)
        self.manager = self._managers[scale]
        self.manager.set_window_resolution(pixels)

    def add(self, area: Callable[[], FRect], content: Callable[[], Sequence[Row]], **options: Any) -> Panel:  # noqa: ANN401
        """A panel, over those added before it. The options are Panel's."""
        self.panels.append(Panel(self, area, content, **options))
        self._stale = True
        return self.panels[-1]

    def clear(self) -> None:
        self._release()
        self.panels, self.dialogs, self._dragged = [], [], None

    def open(
        self,
        content: Callable[[], Sequence[Row]],
        width: float = 520,
        *,
        light: bool = False,
        typing: Typing | None = None,
        tag: str = "",
    ) -> Panel:
        """A dialog in the middle; or, if `light`, at the button that asked for it."""
        below = self.find(lambda row: row == self._pressed) if light else None

        def area() -> FRect:
            room = FRect((0, 0), self.size).inflate(-32, -32)
            box = FRect(0, 0, min(width, room.width), room.height).move_to(center=room.center)
            if below:
                box.height = min(Stack(content(), gap=2).height(box.width - 24, self.scale) + 20, room.height)
                box = box.move_to(topright=(below.right, below.bottom + 4)).clamp(room)
            return box

        options: dict[str, Any] = {"gap": 2} if light else {"margin": (24, 16)}
        panel = self.add(area, content, hug="centery", edge=theme.FAINT, tag=tag, **options)
        if typing:
            pygame.key.start_text_input()
        self.dialogs.append(Dialog(panel, light, typing))
        return panel

    def close(self) -> None:
        """The topmost dialog."""
        if self.dialogs:
            if self.dialogs[-1].typing:
                pygame.key.stop_text_input()
            panel = self.dialogs.pop().panel
            panel.release()
            self.panels.remove(panel)
            if self.dialogs and self.dialogs[-1].typing:
                pygame.key.start_text_input()
            self._stale = True

    @property
    def holds_the_clock(self) -> bool:
        return any(not dialog.is_light for dialog in self.dialogs)

    @property
    def is_dragging(self) -> bool:
        return self._dragged is not None

    def layer_of(self, panel: object) -> int:
        return _LAYERS * next(place for place, own in enumerate(self.panels, 1) if own is panel)

    def touch(self) -> None:
        """Have every panel asked for its rows, since something has been done."""
        self._stale = True

    def press(self, button: Button) -> None:
        if button.action:
            self._pressed = button
            self.clicked()
            self._stale, self._tip_since = True, float("inf")
            button.action()

    def press_key(self, panel: Panel, key: str) -> bool:
        """The button of a panel that has this key, if there is one."""
        self._catch_up()
        self._refresh(panel)
        button = next((button for _, button in panel.buttons() if key and button.key == key), None)
        if button:
            self.press(button)
        return button is not None

    def navigate(self, panel: Panel, key: str) -> bool:
        """The same, and arrows and Enter too."""
        self._catch_up()
        if key in _FOCUS_STEPS and panel.buttons():
            panel.move_focus(_FOCUS_STEPS[key])
        elif key in ("PgUp", "PgDn"):
            panel.turn_wheel(5 if key == "PgUp" else -5)
        elif key == "Enter" and (focused := panel.focused()):
            self.press(focused[1])
        else:
            return self.press_key(panel, key)
        return True

    def handle(self, event: pygame.Event) -> bool:
        """Returns whether the event was the interface's."""
        if event.type in (pygame.MOUSEMOTION, pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
            self.pointer = event.pos
        elif event.type == pygame.WINDOWLEAVE:
            self.pointer = None
        elif self.pointer is None and pygame.mouse.get_focused():
            # It has not moved since the window opened under it.
            self.pointer = self.density.in_pixels(pygame.mouse.get_pos())
        if self.dialogs and (typing := self.dialogs[-1].typing) and typing(event):
            self.touch()
            return True
        match event.type:
            case pygame.KEYDOWN if self.dialogs:
                key = keys.name_of(event)
                if not self.navigate(self.dialogs[-1].panel, key) and key == "Esc":
                    self.close()
                return True
            case pygame.MOUSEMOTION if self._dragged:
                self._drag()
                return True
            case pygame.MOUSEWHEEL:
                if panel := self.panel_under_pointer():
                    panel.turn_wheel(getattr(event, "precise_y", event.y))  # a touchpad gives fractions
                return bool(panel or self.dialogs)
            case pygame.MOUSEBUTTONDOWN:
                return self._press_down(event)
            case pygame.MOUSEBUTTONUP | pygame.WINDOWFOCUSLOST:
                self._dragged = None
                self.manager.process_events(event)
        return False

    def panel_under_pointer(self) -> Panel | None:
        """Only a dialog counts while one is open."""
        reachable = [self.dialogs[-1].panel] if self.dialogs else reversed(self.panels)
        return next((panel for panel in reachable if panel.box.collidepoint(self._point)), None)

    def under_pointer(self) -> list[Placed]:
        panel = self.panel_under_pointer()
        return [(box, row) for box, row in panel.in_sight() if box.collidepoint(self._point)] if panel else []

    def find(self, wanted: Callable[[Row], bool]) -> FRect | None:
        return next((box for panel in self.panels for box, row in panel.in_sight() if wanted(row)), None)

    def draw(self, surface: pygame.Surface, elapsed: float) -> None:
        self.now += elapsed
        self._stale = self._stale or any(panel.area() != panel.given for panel in self.panels)
        if self._stale or self.panel_under_pointer() or any(panel.is_scrolling for panel in self.panels):
            self._handled_at = self.now
        if not self._catch_up() and self.panels:
            oldest = min(self.panels, key=lambda panel: panel.asked_at)  # one a frame keeps frames even
            if self.now >= oldest.asked_at + _FRESH_FOR:
                self._refresh(oldest)
        self._match_dimmer()
        self._match_tip()
        if self.now <= self._handled_at + _FRESH_FOR:  # it tries the pointer on every button, which is slow
            update(self.manager, elapsed, self.density)
        for panel in self.panels:
            panel.follow_bar()
        self.manager.get_sprite_group().update_visibility()  # type: ignore[no-untyped-call]
        self.manager.draw_ui(surface)
        for panel in [self.dialogs[-1].panel] if self.dialogs else self.panels:
            if focused := panel.focused():
                Pen(surface, self.scale).box(theme.TEXT, focused[0].clip(panel.box), 5, 2)

    @property
    def _point(self) -> tuple[float, float]:
        return (
            (-1, -1) if self.pointer is None else (self.pointer[0] / self.scale, self.pointer[1] / self.scale)
        )

    def _catch_up(self) -> bool:
        stale, self._stale = self._stale, False
        self.changes += stale
        for panel in self.panels if stale else ():
            self._refresh(panel)
        return stale

    def _refresh(self, panel: Panel) -> None:
        panel.refresh()
        panel.asked_at = self.now

    def _press_down(self, event: pygame.Event) -> bool:
        self._catch_up()
        panel = self.panel_under_pointer()
        if (
            panel is None
            and self.dialogs
            and event.button == pygame.BUTTON_LEFT
            and self.dialogs[-1].is_light
        ):
            self.close()
            return True
        if panel and event.button == pygame.BUTTON_LEFT:
            panel.focus = None
            for box, row in self.under_pointer():
                if isinstance(row, Drawing) and row.pressed:
                    self._dragged = box, row
                    self._drag()
                elif isinstance(row, Stack) and row.action:
                    self.press(Button("", row.action))
            self.manager.process_events(event)
        return bool(panel or self.dialogs)

    def _drag(self) -> None:
        if self._dragged and self._dragged[1].pressed:
            (x, y), box = self._point, self._dragged[0]
            self._dragged[1].pressed(
                min(max(x - box.left, 0), box.width), min(max(y - box.top, 0), box.height)
            )
            self._stale = True

    def _match_dimmer(self) -> None:
        layer = self.layer_of(self.dialogs[-1].panel) - 1 if self.holds_the_clock else None
        if self._dimmer and self._dimmer.starting_height != layer:
            discard(self._dimmer)
            self._dimmer = None
        if layer and not self._dimmer:
            self._dimmer = Dimmer(self.manager, layer)

    def _match_tip(self) -> None:
        under = self.under_pointer()
        tip = next((words for _, row in reversed(under) if (words := getattr(row, "tip", ""))), "")
        if under and isinstance(row := under[-1][1], Button) and (panel := self.panel_under_pointer()):
            whole = f"{row.label} {row.value} {row.detail}".strip() if row in panel.cut_short() else ""
            tip = ". ".join(filter(None, (whole, tip)))
        if tip != self._tip or (self.tooltip and self._tip_since > self.now):
            self._tip, self._tip_since = tip, self.now if tip != self._tip else self._tip_since
            discard(self.tooltip)
            self.tooltip = None
        if tip and not self.tooltip and self.now >= self._tip_since + _TIP_AFTER and self.pointer:
            self.tooltip = Tooltip(tip, self.pointer, self.manager, self.scale)

    def _release(self) -> None:
        for panel in self.panels:
            panel.release()
        discard(self.tooltip, self._dimmer)
        self.tooltip, self._dimmer, self._stale = None, None, True
