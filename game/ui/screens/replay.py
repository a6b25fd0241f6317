"""Watching a recording: the same map and panels, with a bar to move through time."""

from functools import partial

import pygame

from game.records.recording.bookmarks import Bookmark
from game.records.recording.playback import Playback
from game.records.recording.recorder import FRAME_INTERVAL
from game.support.errors import InputError
from game.support.text import clock_face
from game.team.replay import add_team
from game.ui.interaction import bindings
from game.ui.interaction.session import Session
from game.ui.kit import dialogs, theme
from game.ui.kit.buttons import Button
from game.ui.kit.pen import Pen
from game.ui.kit.rows import Drawing, Row, across
from game.ui.panels.bars import icon_button
from game.ui.panels.debriefing import kind_of_moment
from game.ui.screens.navigator import Navigator
from game.ui.screens.station import StationScreen

_JUMP = 10.0  # s
_JUST_PASSED = 1.5  # s within which "the moment before" means the one before that
_BUTTONS = 204  # points beside the bar, margins included
_INSET = 8  # points at each end of it
_NEAR = 5  # points within which the pointer means a bookmark


class Replay(StationScreen):
    scrubber = 52

    def __init__(self, app: Navigator, playback: Playback, at: float | None = None) -> None:
        super().__init__(app, Session(playback.scenario, app.gui), playback.world)
        self.playback, self.recording = playback, playback.recording
        self.looks_back_on = self.recording.path
        try:
            add_team(self.recording, self.session.log)
        except InputError:
            self.session.notices.post("The team's radio in this recording cannot be read.", "warning")
        if at is not None:
            self.session.pacer.paused = True
            self.seek(at)
        for words in self.recording.notes:
            self.session.notices.post(words, "warning")

    def add_panels(self) -> None:
        self.gui.add(lambda: self.layout.scrubber, self._scrubber, margin=(10, 4), edge=theme.GROUND)

    def keys(self) -> bindings.Actions:
        return {
            **super().keys(),
            "PgUp": partial(self._jump, -1),
            "PgDn": partial(self._jump, 1),
            "Shift+Left": lambda: self.seek(self.playback.time - _JUMP),
            "Shift+Right": lambda: self.seek(self.playback.time + _JUMP),
            ".": self._single_step,
            "R": partial(self.seek, 0.0),
            "Ctrl+T": self._take_over,
            "Ctrl+E": self._debrief,
        }

    def status(self) -> str:
        if self.playback.time >= self.recording.duration:
            return "Ended"
        return "Paused" if self.session.pacer.paused or self.gui.holds_the_clock else "Replay"

    def subtitle(self) -> str:
        return "Replay" + (f" of {self.recording.made_at:%d %b, %H:%M}" if self.recording.made_at else "")

    def main_button(self) -> Button:
        tip = "Play on from this moment, and try another decision (Ctrl+T)"
        return Button("Take over from here", self._take_over, style="primary", align="centre", tip=tip)

    def menu_items(self) -> list[Button]:
        film = dialogs.then(self.gui, partial(self.save_video, self.recording.path))
        return [
            Button("Debrief", self._debrief, key="Ctrl+E", tall=36),
            Button("Save a video", film, key="V", tall=36),
        ]

    def advance(self, elapsed: float) -> None:
        super().advance(elapsed)
        pacer = self.session.pacer
        if self.is_drawn and not (pacer.paused or self.gui.holds_the_clock or self.gui.is_dragging):
            self.seek(self.playback.time + min(elapsed, 0.25) * pacer.speed)
        self.app.sound.update(paused=pacer.paused)

    def seek(self, seconds: float) -> None:
        before = self.playback.time
        try:
            self.playback.seek(seconds)
        except InputError as error:
            self.session.pacer.paused = True
            self.session.notices.post(str(error), "refused")
            self.playback.seek(before)
        self.session.fraction = self.playback.fraction

    def close(self) -> None:
        super().close()
        self.playback.close()

    def _single_step(self) -> None:
        self.session.pacer.paused = True
        self.seek(self.playback.time + self.recording.tick_length)

    def _jump(self, direction: int) -> None:
        now, marks = self.playback.time, self.recording.bookmarks
        later = [mark for mark in marks if mark.time_s >= now]
        earlier = [mark for mark in reversed(marks) if mark.time_s < now - _JUST_PASSED]
        if mark := next(iter(later if direction > 0 else earlier), None):
            self._visit(mark)
        else:
            self.seek(self.recording.duration if direction > 0 else 0.0)

    def _visit(self, mark: Bookmark) -> None:
        self.seek(mark.time_s + FRAME_INTERVAL)  # by when a frame shows it
        session = self.session
        session.notices.current.clear()
        session.notices.post(_caption(mark), "news")
        logged = (entry.place for entry in session.entries if entry.time == mark.time_s)
        place = mark.place or next(filter(None, logged), None)
        if place and (at := session.where(place)):
            session.camera.bring_into_view(*at)

    def _take_over(self) -> None:
        self.app.take_over(self.recording, self.playback.time, self.session.camera, self.session.role)

    def _debrief(self) -> None:
        self.app.debrief(self.recording.path)

    def _scrubber(self) -> list[Row]:
        marks, duration = self.recording.bookmarks, max(self.recording.duration, 1e-9)
        box = self.layout.scrubber
        length = box.width - _BUTTONS - 2 * _INSET

        def mark_at(x: float) -> Bookmark | None:
            gaps = [(abs(_INSET + mark.time_s / duration * length - x), k) for k, mark in enumerate(marks)]
            return marks[min(gaps)[1]] if gaps and min(gaps)[0] <= _NEAR else None

        def scrub(x: float, y: float) -> None:
            if y < 16 and (mark := mark_at(x)):
                self._visit(mark)
            else:
                self.seek((x - _INSET) / length * duration)

        def draw(pen: Pen) -> None:
            x = _INSET + self.playback.time / duration * length
            pen.box(theme.RULE, (_INSET, 20, length, 6), 3)
            pen.box(theme.ACCENT, (_INSET, 20, x - _INSET, 6), 3)
            for mark in marks:
                _draw_mark(pen, _INSET + mark.time_s / duration * length, mark.kind)
            pen.disc(theme.TEXT, x, 23, 7)
            pen.write("00:00", _INSET, 37, 10.5, theme.MUTED)
            pen.write(clock_face(duration), _INSET + length, 37, 10.5, theme.MUTED, anchor="midright")

        pointer = self.gui.pointer
        near = pointer and mark_at(pointer[0] / self.gui.scale - box.left - _BUTTONS + 10)
        tip = _caption(near) if near else "Click or drag to move through time"
        named = [(_caption(mark), mark) for mark in marks]
        moments = partial(dialogs.choose, self.gui, "Key moments", named, self._visit, width=520)
        return [
            across(
                (icon_button("previous", partial(self._jump, -1), "The key moment before (PgUp)"), 32),
                (Button("Key moments", moments, align="centre"), 102),
                (icon_button("next", partial(self._jump, 1), "The next key moment (PgDn)"), 32),
                (
                    Drawing(round(self.playback.time, 1), 44, draw, pressed=scrub, tip=tip, tag="scrubber"),
                    None,
                ),
            )
        ]


def _caption(mark: Bookmark) -> str:
    return f"{clock_face(mark.time_s)} · {mark.text}"


def _draw_mark(pen: Pen, x: float, kind: str) -> None:
    """Orders are discs, and all else triangles, so that they differ by more than colour."""
    _, colour = kind_of_moment(kind)
    if kind == "order":
        pen.disc(colour, x, 10, 4)
    else:
        corners = (x - 5, 4), (x + 5, 4), (x, 16)
        pygame.draw.polygon(pen.surface, colour, [(a * pen.scale, b * pen.scale) for a, b in corners])
