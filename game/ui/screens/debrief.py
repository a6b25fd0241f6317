"""What a game came to. It shows the player's own run at once, and the comparisons when they are ready."""

import io
import threading
import webbrowser
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

import pygame
from pygame import FRect

from game.live.launch import Launch
from game.records.recording.reading import Recording, open_recording
from game.simulation.observation.roles import INSTRUCTOR
from game.support.background import Job, Progress, Worker
from game.support.errors import InputError
from game.systems.render.text import quoting
from game.training.debrief import Chart, Comparisons, Debrief, build_debrief, chart_png, charts, with_prices
from game.training.score import Score
from game.ui.kit import keys, theme
from game.ui.kit.buttons import Button
from game.ui.kit.pen import Pen, width_of
from game.ui.kit.rows import Across, Drawing, Gap, Row, Stack, Text, across, note, warning
from game.ui.panels import debriefing
from game.ui.screens.base import Screen
from game.ui.screens.navigator import Navigator
from game.ui.screens.waiting import progress_rows
from game.ui.shell.reports import save_report

Result = TypeVar("Result")

_TABS = ("Summary", "Timeline", "Charts", "Figures")
_HEAD, _FOOT, _WIDEST, _MARGIN = 66, 62, 1080, 24  # points
_LEAD_IN = 3.0  # s before a moment at which its replay starts
_TIME_TO_THINK = 10.0  # s before a decision at which it is tried again


class DebriefScreen(Screen):
    """`score` is shown if the recording turns out to be of no use."""

    def __init__(
        self,
        app: Navigator,
        path: Path,
        launch: Launch | None = None,
        comparisons: Comparisons | None = None,
        score: Score | None = None,
    ) -> None:
        super().__init__(app)
        self.title, self.tab = "Debrief", _TABS[0]
        self.debrief: Debrief | None = None
        self.report: Path | None = None
        self._path, self._launch, self._comparisons, self._score = path, launch, comparisons, score
        self.looks_back_on = path.absolute()
        self._recording: Recording | None = None
        self._jobs: dict[str, tuple[Job[Any], Callable[[Any], None]]] = {}
        self._pricer = Worker()
        self._charts: list[tuple[Chart, pygame.Surface]] = []
        self._said: Row = Gap()
        self._problems: tuple[str, ...] = ()
        self._must_read = True  # also on coming back, if leaving cut the reading or comparing short

    @property
    def is_busy(self) -> bool:
        return bool(self._jobs) or self._must_read

    def open(self) -> None:
        gui = self.gui
        if self._must_read:
            self._must_read = False
            self._start("read", "Reading the recording", self._read, self._compare)

        def body() -> FRect:
            return FRect(0, _HEAD, gui.size[0], max(gui.size[1] - _HEAD - _FOOT, 0))

        def column() -> FRect:
            return body().inflate(min(_WIDEST - body().width, 0), 0)

        gui.add(body, lambda: [Gap()], fill=theme.GROUND)
        self._head = gui.add(
            lambda: FRect(0, 0, gui.size[0], _HEAD), self._heading, margin=(20, 10), edge=theme.GROUND
        )
        self._body = gui.add(column, self._page, margin=(_MARGIN, 16), gap=8)
        self._foot = gui.add(
            lambda: FRect(0, body().bottom, gui.size[0], _FOOT),
            self._actions,
            margin=(20, 7),
            edge=theme.GROUND,
        )

    def handle(self, event: pygame.Event) -> None:
        if event.type == pygame.KEYDOWN:
            key = keys.name_of(event)
            if key in ("Up", "Down"):
                self._body.turn_wheel(2 if key == "Up" else -2)
            elif not (self.gui.press_key(self._head, key) or self.gui.press_key(self._foot, key)):
                self.gui.navigate(self._body, key)

    def advance(self, elapsed: float) -> None:
        for name, (job, take) in list(self._jobs.items()):
            if job.future.done():
                del self._jobs[name]
                self.gui.touch()
                try:
                    take(job.future.result())
                except InputError as error:
                    if name == "read":
                        self._problems = error.problems
                    else:
                        self.failed(error.problems)

    def close(self) -> None:
        """Also before other work is started, which would otherwise wait its turn behind this."""
        self._must_read |= bool({"read", "compare", "price"} & self._jobs.keys())
        for job, _ in self._jobs.values():
            job.abandon()
        self._jobs.clear()
        if comparisons := self._comparisons:  # after the job that may be using them has stopped
            self._comparisons = None
            self.app.worker.afterwards(comparisons.close)

    def _start(
        self, name: str, title: str, work: Callable[[Progress], Result], take: Callable[[Result], None]
    ) -> None:
        self._jobs[name] = self.app.worker.start(title, work, vital=name == "save"), take

    def _read(self, _progress: Progress) -> tuple[Recording, Debrief]:
        recording = open_recording(self._path)
        return recording, build_debrief(recording, compare=False)

    def _compare(self, read: tuple[Recording, Debrief]) -> None:
        (recording, self.debrief), comparisons = read, self._comparisons
        self._recording, self.title = recording, f"Debrief: {self.debrief.title}"
        self._start(
            "compare",
            "Running the same crowd under other orders",
            lambda progress: build_debrief(recording, progress.report, comparisons),
            self._price,
        )

    def _price(self, debrief: Debrief) -> None:
        """On a thread of its own, so that charts and reports need not wait for it."""
        self.debrief, recording = debrief, self._recording

        def work(progress: Progress) -> None:
            assert recording is not None
            for priced in with_prices(recording, debrief, progress.report):
                self.debrief, self.report = priced, None

        if debrief.prices:
            self._jobs["price"] = self._pricer.start("Pricing your decisions", work), lambda _: None

    def _draw_charts(
        self, debrief: Debrief, width: float, progress: Progress
    ) -> list[tuple[Chart, pygame.Surface]]:
        listed, drawn = charts(debrief), []
        for number, chart in enumerate(listed):
            progress.report(number / len(listed))
            data = chart_png(debrief, chart.key, round(width if chart.wide else width / 2))
            drawn.append((chart, pygame.image.load(io.BytesIO(data), "png")))
        return drawn

    def _save(self, show: bool) -> None:
        def saved(path: Path) -> None:
            self.report, self._said = path, note(f"Saved as {path}")
            if show:  # some browsers keep their caller waiting
                threading.Thread(target=self._browse, args=(path,), daemon=True).start()

        debrief, recording = self.debrief, self._recording
        if self.report and self.report.exists():
            saved(self.report)
        elif debrief and recording:
            self._start("save", "Writing the report", lambda _: save_report(debrief, recording), saved)

    def _browse(self, path: Path) -> None:
        if not webbrowser.open(path.as_uri()):
            self._said = Text(f"No browser was found. The report is {path}", theme.WARNING, 12)

    def _watch(self, at: float | None = None) -> None:
        self.close()
        self.app.replay(self._path, None if at is None else max(at - _LEAD_IN, 0))

    def _go_back(self, to: float) -> None:
        if self._recording:
            self.close()
            self.app.take_over(self._recording, max(to - _TIME_TO_THINK, 0), None, INSTRUCTOR)

    def _try_again(self, same: bool) -> None:
        self.close()
        if launch := self._launch or (self._recording and Launch.of(self._recording)):
            self.app.play(launch.again(same=same))

    def _heading(self) -> list[Row]:
        subtitle = self.debrief.subtitle if self.debrief else self._path.name
        parts = quoting("Debrief:", self.debrief.title) if self.debrief else [self.title]
        widths = [width_of(part, 19, self.gui.scale, bold=True) for part in parts[:-1]]
        top = Across([Text(part, size=19, bold=True, single=True) for part in parts], (*widths, None))
        name = Stack([top, Text(subtitle, theme.MUTED, 12, single=True)], gap=0)
        tabs = [
            Button(
                tab,
                partial(setattr, self, "tab", tab),
                key=str(k),
                style="chosen" if tab == self.tab else "plain",
                tall=34,
            )
            for k, tab in enumerate(_TABS, start=1)
        ]
        return [across((name, None), *((tab, 116) for tab in tabs))]

    def _actions(self) -> list[Row]:
        ready = self.debrief is not None and not {"compare", "save"} & self._jobs.keys()
        later = "" if ready else "Ready once the comparisons are"
        busy = next((job.progress for job, _ in self._jobs.values()), None)
        status = Stack(progress_rows(busy, self.gui.now, 12), gap=2) if busy else self._said
        again = self._try_again if self._launch or self._recording else None
        buttons = [
            Button("Save report", partial(self._save, False) if ready else None, key="S", tall=36,
                   tip=later or "As a web page that prints well, among your documents"),
            Button("Open report", partial(self._save, True) if ready else None, key="O", tall=36,
                   tip=later or "Save it, and show it in your browser"),
            Button("Watch replay", self._watch if self._recording else None, key="W", tall=36,
                   tip="See everything that happened, and take over at any moment"),
            Button("Same again", again and partial(again, True), key="A", tall=36,
                   tip="The same crowd and the same incidents, as practice"),
            Button("New attempt", again and partial(again, False), key="R", tall=36, style="primary",
                   tip="With another crowd, and other times and places"),
            Button("Start menu", self.app.show_menu, key="M", tall=36),
        ]  # fmt: skip
        return [across((Stack([status]), None), (Gap(48), 10), *((button, 138) for button in buttons))]

    def _page(self) -> list[Row]:
        self._body.subject, debrief = self.tab, self.debrief
        if debrief is None:
            score = self._score if self._problems else None
            marks = (
                [debriefing.score_card("This run", score, True), *map(debriefing.rating, score.marks)]
                if score
                else []
            )
            return [*map(warning, self._problems), *marks] or [note("Reading the recording")]
        if self.tab == "Summary":
            return debriefing.summary(
                debrief, "compare" in self._jobs, None if self.app.choices.exam else self._go_back
            )
        if self.tab == "Timeline":
            return debriefing.timeline(debrief, self._watch)
        return debriefing.figures(debrief) if self.tab == "Figures" else self._chart_rows(debrief)

    def _chart_rows(self, debrief: Debrief) -> list[Row]:
        width = self._body.area().width - 2 * _MARGIN
        if not (self._charts or self._jobs.keys() - {"price"}):
            draw = partial(self._draw_charts, debrief, max(width, 800) * self.gui.scale)
            self._start("charts", "Drawing the charts", draw, partial(setattr, self, "_charts"))

        def figure(chart: Chart, picture: pygame.Surface) -> Row:
            tall = (width if chart.wide else (width - 16) / 2) * picture.height / picture.width
            drawing = Drawing(chart.key, tall, partial(_stretch, picture))
            return Stack([Text(chart.title, size=14, bold=True), drawing, note(chart.caption), Gap(6)], gap=4)

        halves = [figure(*pair) for pair in self._charts if not pair[0].wide]
        pairs = [Across([*halves, Gap()][k : k + 2], gap=16, top=True) for k in range(0, len(halves), 2)]
        return [*pairs, *(figure(*pair) for pair in self._charts if pair[0].wide)] or [
            note("The charts are on their way.")
        ]


def _stretch(picture: pygame.Surface, pen: Pen) -> None:
    pen.surface.blit(pygame.transform.smoothscale(picture, pen.surface.size))
