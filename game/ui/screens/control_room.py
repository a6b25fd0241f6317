"""The game itself: a running simulation, and the player's orders to it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import pygame
from pygame import FRect

from game.live.feed import Feed
from game.live.run import LiveRun
from game.simulation.observation.roles import INSTRUCTOR, TRAINEE
from game.support.text import clock_face
from game.systems.render.text import quoting
from game.ui.interaction import bindings
from game.ui.interaction.guide import Guide
from game.ui.interaction.orders import Orders
from game.ui.interaction.session import Session
from game.ui.kit import dialogs, theme
from game.ui.kit.buttons import Button, Style
from game.ui.kit.pen import Pen
from game.ui.kit.rows import Footer, Gap, Row, Text, across, note, title
from game.ui.panels.guidance import draw_highlight, guide_card, highlighted
from game.ui.panels.hud import Banner
from game.ui.screens.briefing import briefing_rows
from game.ui.screens.navigator import Navigator
from game.ui.screens.station import StationScreen

_COMPARED_FROM = 1.0  # simulated s; a game that is left at once needs no comparisons
_SLACK = 1e-6  # ticks


class ControlRoom(StationScreen):
    orders: Orders

    def __init__(self, app: Navigator, run: LiveRun) -> None:
        self.run, self.simulation = run, run.simulation
        scenario = run.simulation.scenario
        session = Session(
            scenario, app.gui, run.launch.role or (TRAINEE if scenario.exercise else INSTRUCTOR)
        )
        session.is_an_exam = run.attempt.exam
        self.feed = Feed(run.runner, session.pacer)
        super().__init__(app, session, self.feed.mirror)
        self.orders = Orders(self.feed, session)
        fresh = not run.has_begun
        self.guide = Guide(scenario.exercise.steps if scenario.exercise and fresh else (), session)
        self.problems: Sequence[str] = ()  # why the level's files, as now saved, do not load
        self._needs_briefing = bool(scenario.exercise) and fresh
        self._step_to = 0  # the tick that single steps have asked for
        with self.world:
            self._told, self._told_as = session.entries, session.role
        for words in run.notes:
            session.notices.post(words, "warning")
        self._recorder_problem = run.problem if run.problem in run.notes else None  # the last one told

    def open(self) -> None:
        super().open()
        self.is_drawn = False
        if self._needs_briefing:
            self._needs_briefing = False
            self._brief()

    def add_panels(self) -> None:
        def guide_area() -> FRect:
            return self.layout.side.move_to(height=self.layout.side.height * 0.5)

        def problems_area() -> FRect:
            return self.layout.map.inflate(min(720 - self.layout.map.width, -32), -32)

        self._card = self.gui.add(
            guide_area,
            lambda: guide_card(self.guide, self.session.pacer.paused),
            hug="top",
            margin=(14, 8),
            fill=theme.ACCENT_CARD,
            edge=theme.ACCENT,
        )
        self.gui.add(problems_area, self._problem_rows, hug="top", margin=(16, 12), edge=theme.DANGER)

    def details_area(self) -> FRect:
        side, taken = self.layout.side, self._card.box.height
        return FRect(side.left, side.top + taken, side.width, side.height - taken)

    def keys(self) -> bindings.Actions:
        return {
            **super().keys(),
            **bindings.ordering(self.orders),
            "Enter": self._enter,
            ".": self._single_step,
            "R": self._ask_to_restart,
            "Ctrl+E": self._ask_to_end,
            "F12": self._edit,
        }

    def escape(self) -> None:
        if self.problems and not self.session.aim:
            self.problems = ()
        else:
            super().escape()

    def failed(self, problems: Sequence[str]) -> None:
        self.problems = problems

    def status(self) -> str:
        if self.feed.shown.over:
            return "Ended"
        if self.session.pacer.paused or self._dialog_holds_the_clock:
            return "Paused"
        return "Waiting for you" if self.guide.holds_the_clock else "Running"

    def subtitle(self) -> str:
        scenario = self.simulation.scenario
        if self.app.is_editing:
            return "A trial run from the editor"
        kind = "Exam" if self.session.is_an_exam else "Exercise"
        return f"{kind}, ends at {clock_face(scenario.until)}" if scenario.exercise else "Free play"

    def main_button(self) -> Button:
        if self.app.is_editing:
            return Button("Back to editor", self.app.return_to_editor, key="F12", style="primary")
        tip = "Stop here, and see what your decisions did (Ctrl+E)"
        style: Style = "primary" if self.feed.shown.over else "plain"
        return Button("End and debrief", self._ask_to_end, style=style, align="centre", tip=tip, tag="end")

    def menu_items(self) -> list[Button]:
        items = [("Briefing", "B", self._brief)] if self.simulation.scenario.exercise else []
        items += [("Restart", "R", self._ask_to_restart), ("End and debrief", "Ctrl+E", self._end)]
        items += [("Edit this level", "F12", self._edit)] * self._can_be_edited
        items += [("Save a video", "V", self._film)] * (not self.session.is_an_exam)
        return [
            Button(label, dialogs.then(self.gui, action), key=key, tall=36) for label, key, action in items
        ]

    def banners(self) -> list[Banner]:
        banners, session, shown = super().banners(), self.session, self.feed.shown
        if shown.over:
            why = "Nobody alive is left inside" if shown.ended == "empty" else "The time is up"
            first = "Press F12 for the editor" if self.app.is_editing else "Choose End and debrief"
            return [(f"{why}. {first}, or press R to start again.", theme.ACCENT_FILL)]
        if session.role.knows_outcome and shown.stuck:
            banners.append(("Those still inside cannot get out.", theme.PANEL))
        if session.observation.lingering:
            banners.append((session.observation.lingering, theme.PANEL))
        if (speed := session.pacer.slowed_to) is not None and shown.tick > 0:
            banners.append((f"Clock slowed to {speed:.1f}x: this computer cannot keep up", theme.PANEL))
        return banners

    def advance(self, elapsed: float) -> None:
        super().advance(elapsed)
        session, feed, scenario = self.session, self.feed, self.session.scenario
        self.guide.watch()
        last = math.ceil(min(self.guide.stops_at, scenario.until) / scenario.parameters.tick - _SLACK)
        held = self._dialog_holds_the_clock or self.guide.holds_the_clock
        self._note_aids()
        if held or session.pacer.paused or feed.shown.over or not self.is_drawn:
            feed.hold(min(self._step_to, last))
        else:
            feed.play(elapsed, last)
        session.fraction = feed.fraction
        if feed.shown.tick * scenario.parameters.tick >= _COMPARED_FROM:
            self.run.compare()
        self._tell_news()
        self.app.sound.update()
        if feed.shown.over and scenario.exercise:
            self._end()
        elif not session.is_an_exam and self.run.was_saved(elapsed):
            self._restart(saved=True)

    def draw(self, surface: pygame.Surface, elapsed: float) -> None:
        super().draw(surface, elapsed)
        step = self.guide.step
        on_the_map = (
            step and step.prompt.awaits == "inspect" and not (step.prompt.highlight or self.gui.dialogs)
        )
        if box := self.layout.map.inflate(-6, -6) if on_the_map else highlighted(self.guide, self.session):
            draw_highlight(Pen(surface, self.gui.scale), box, self.gui.now)

    def close(self) -> None:
        super().close()
        self.run.close()

    @property
    def _can_be_edited(self) -> bool:
        return self.run.launch.level is not None and not self.simulation.scenario.exercise

    def _edit(self) -> None:
        if self._can_be_edited:
            self.app.edit(self.run.launch.level)
        else:
            self.session.notices.post("Only a station in free play can be edited from here.", "refused")

    def _film(self) -> None:
        if self.run.recorder and not self.run.problem:
            self.save_video(self.run.recorder.path)
        else:
            self.session.notices.post("There can be no video, as this game is not being recorded.", "refused")

    @property
    def _dialog_holds_the_clock(self) -> bool:
        return self.gui.holds_the_clock and not (self.session.is_an_exam and self.feed.done > 1)

    def _note_aids(self) -> None:
        session, attempt, begun = self.session, self.run.attempt, self.feed.done > 1
        stopped = session.pacer.paused or session.pacer.speed < 1 or self._dialog_holds_the_clock
        if stopped and begun and not (attempt.paused or self.feed.shown.over):
            self.run.note(paused=True)
        if session.role != TRAINEE and not attempt.instructor_view:
            self.run.note(instructor_view=True)

    def _single_step(self) -> None:
        if self.session.refuses("paused"):
            return
        self.session.pacer.paused = True
        self._step_to = max(self._step_to, self.feed.done) + 1

    def _enter(self) -> None:
        if self.session.aim:
            self.session.take_aim()
        else:
            self.gui.press_key(self._card, "Enter")

    def _tell_news(self) -> None:
        session = self.session
        entries = session.entries
        if entries is not self._told and session.role == self._told_as:
            known = set(self._told)
            for entry in entries:
                if entry.kind == "radio" and entry not in known:
                    session.notices.post("\n".join(quoting(f"{entry.sender}:", entry.words)), "news")
                    self.app.sound.radio()
        self._told, self._told_as = entries, session.role
        if self.run.problem and self.run.problem != self._recorder_problem:
            self._recorder_problem = self.run.problem
            session.notices.post(self.run.problem, "refused")

    def _brief(self) -> None:
        exercise, until = self.simulation.scenario.exercise, self.simulation.scenario.until
        assert exercise is not None
        pausing = "You can pause at any time, and still give orders; the report will say so."
        pausing = "This is an exam: the clock does not stop." if self.session.is_an_exam else pausing
        begin = Button(
            "Carry on" if self.run.has_begun else "Begin",
            self.gui.close,
            key="Enter",
            style="primary",
            tall=36,
        )
        rows = [
            Text("BRIEFING", theme.ACCENT, 11, bold=True),
            title(exercise.heading.title, 22),
            *briefing_rows(exercise.heading.briefing, exercise.titles),
            Gap(),
            note(
                f"It lasts up to {math.ceil(until / 60)} min. You see {self.session.role.sees}. "
                f"The pass mark is {exercise.heading.pass_mark:g}, with no critical error. {pausing}"
            ),
            dialogs.footer(begin),
        ]
        self.gui.open(lambda: rows, 640)

    def _problem_rows(self) -> list[Row]:
        if not self.problems:
            return []
        close = Button("Close", lambda: setattr(self, "problems", ()), key="Esc")
        return [
            Text("The level as saved does not load, so the old one plays on", theme.DANGER, 14, bold=True),
            *map(Text, self.problems),
            Footer([across((note("Mend it and save again."), None), (close, 110))]),
        ]

    def _ask_to_restart(self) -> None:
        if self.simulation.scenario.exercise and self.run.has_begun:
            which = (
                "It will be a new attempt" if self.session.is_an_exam else "The same crowd will come again"
            )
            words = f"{which}. What you have played so far stays among your recordings, as incomplete."
            dialogs.ask(self.gui, "Start again?", words, "Restart", self._restart)
        else:
            self._restart()

    def _restart(self, saved: bool = False) -> None:
        before = self.session

        def carry_over(after: Session, run: LiveRun) -> None:
            """The camera. After a save, it also stays paused if it was."""
            after.camera.adopt(before.camera)
            after.overlay = before.overlay
            run.watch_as(self.run)
            after.pacer.paused = before.pacer.paused and saved
            after.notices.post("The level was saved, and has been reloaded" if saved else "Restarted")

        self.run.watch_again()  # first, so as to miss no save during the load
        self.app.play(replace(self.run.launch, role=before.role), carry_over)

    def _ask_to_end(self) -> None:
        if self.feed.shown.over:
            self._end()
        else:
            words = "The game stops here, and the debrief covers what has happened so far."
            words += " The exercise will be incomplete, with no score." * bool(self.session.scenario.exercise)
            dialogs.ask(self.gui, "End and debrief?", words, "End and debrief", self._end)

    def _end(self) -> None:
        self.app.debrief_run(self.run)
