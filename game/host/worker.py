"""What runs in the host's child processes: preparing an exercise, and playing one game in real time."""

import contextlib
import math
import pickle
import shutil
import time
from pathlib import Path
from typing import Any

from game.host.art import paint_station
from game.host.children import Message, Parent
from game.host.exercise import Prepared
from game.host.games import DEBRIEF, TRAINEES_DEBRIEF
from game.host.parts import encode
from game.host.saved import latest_recording
from game.host.screens import Screens
from game.live.compiling import prepare_engine
from game.live.launch import Choices
from game.records.output import write_whole
from game.records.recording import maps
from game.records.recording.reading import open_recording
from game.scenario.model import Scenario
from game.support.background import Progress
from game.support.errors import InputError
from game.team import INSTRUCTOR, TeamGame, roles_of
from game.team.debrief import write_with_team
from game.training.debrief import build_debrief

_NO_GUIDE = "\n\nThat guide is only in the game's own window. In a class, the clock does not wait for you."
_REHEARSED = 21  # ticks: a second, in which every system has had its turn
_FRAME = 0.25  # s between a role's frames
_OVERDUE = 0.75  # s; a frame that is later than this goes before a tick
_MOST_BEHIND = 2.0  # s; what a stall takes beyond this is given up, and not made good in a rush
_STATUS = 1.0  # s between reports to the host
_PACE_OVER = 5  # reports over which the achieved speed is measured


class _Told(Progress):
    """Progress that the host hears of."""

    def __init__(self, parent: Parent, title: str) -> None:
        super().__init__(title)
        self._parent, self._last = parent, ""

    def report(self, fraction: float | None) -> None:
        words = self.title if fraction is None else f"{self.title}: {fraction:.0%}"
        if words != self._last:
            self._last = words
            self._parent.send("busy", words)


def prepare(parent: Parent, exercise: Path, recording: Path | None) -> None:
    """A class that is resumed goes by its `recording`, since the file may have changed or gone."""
    scenario = open_recording(recording).scenario if recording else Choices().launch(exercise).load()
    station, pictures = paint_station(scenario.level)
    prepare_engine(_Told(parent, "Getting ready"), at_leisure=False)  # here, so that no two games compile
    heading, level = _heading(scenario), _name_of(scenario.level.path)
    parent.send("prepared", Prepared(heading, level, encode(station), pictures, pickle.dumps(scenario)))


def _name_of(station: Path) -> str:
    """The copy that comes with a saved game has only a number, so it goes by its folder."""
    return station.parent.name if station.name == maps.MAP else station.stem


def _heading(scenario: Scenario) -> dict[str, Any]:
    heading = {"title": Path(scenario.name).stem.capitalize(), "briefing": "", "objectives": ()}
    if exercise := scenario.exercise:
        briefing = exercise.heading.briefing + _NO_GUIDE * bool(exercise.steps)
        heading = {"title": exercise.heading.title, "briefing": briefing, "objectives": exercise.titles}
    return heading | {"roles": roles_of(scenario)}


def play(parent: Parent, scenario: bytes, seed: int, folder: Path) -> None:
    """It goes on from the log and the recording in `folder`, if there are any."""
    if latest_recording(folder):
        game = TeamGame.resume(folder, _Told(parent, "Running the game again, up to where it was").report)
    else:
        shutil.rmtree(folder, ignore_errors=True)  # of a start that failed before anything was recorded
        game = TeamGame.start(pickle.loads(scenario), seed, folder)
    with contextlib.closing(game):
        with game.simulation.fork() as rehearsal:  # so that kernels load before the clock runs
            rehearsal.step(_REHEARSED)
        Play(parent, game).run()
        result = game.finish()
    parent.send("finished", result)
    recording = open_recording(Path(result["recording"]))
    compares = result["summary"].get("passed") is not None
    for compare in dict.fromkeys([False, compares]):  # the runs to compare it with take a while longer
        debrief = build_debrief(recording, compare=compare)
        write_with_team(recording, debrief, folder / DEBRIEF, notes=True)
        if result["notes"]:
            write_with_team(recording, debrief, folder / TRAINEES_DEBRIEF, notes=False)
        else:
            write_whole(folder / TRAINEES_DEBRIEF, (folder / DEBRIEF).read_bytes())
        parent.send("debriefed", compare == compares)
        parent.allow_interruption()


class Play:
    """Answers the host first, then keeps the clock, and draws screens in the time that is left."""

    def __init__(self, parent: Parent, game: TeamGame) -> None:
        self._parent, self._game, self._screens = parent, game, Screens(game)
        self._tick = game.simulation.scenario.parameters.tick
        self._speed, self._ending = 0.0, False
        self._tick_due = self._status_due = 0.0  # by the monotonic clock, as are the frames
        self._watched: dict[str, bool] = {}  # by role: whether anybody wants its crowding shown
        self._frames_due: dict[str, float] = {}
        self._stale: set[str] = set()  # the roles for which more than the clock has changed
        self._for_the_records = True  # there is news, which a killed host must not lose
        self._pace: list[tuple[float, float]] = []  # real and simulated times

    def run(self) -> None:
        """Until the game is over, or the instructor ends it."""
        self._report()
        wait = 0.0
        while not self._ending and not (self._speed and self._game.over):
            if message := self._parent.receive(wait):
                self.hear(message)
                wait = 0.0
            else:
                wait = self._work()
        self.catch_up()

    def catch_up(self) -> None:
        """Send every screen as it is now."""
        self._renew()
        for role in self._watched:
            self._draw(role)
        self._report()

    def hear(self, message: Message) -> None:
        match message:
            case ("ask", number, question, *details):
                try:
                    self._parent.send("answer", number, True, self._answer(question, *details))
                except InputError as error:
                    self._parent.send("answer", number, False, str(error))
            case ("speed", speed):
                if self._game.time > 0 and speed < min(self._speed, 1):
                    self._game.note_pause()
                    self._for_the_records = True
                self._speed, self._tick_due, self._pace = speed, time.monotonic(), []
                self._renew()
            case ("watched", roles):
                self._watched = roles
                self._frames_due = {role: self._frames_due.get(role, 0.0) for role in roles}
                self._renew()
            case ("taken", taken):
                self._game.set_taken(taken)
                self._for_the_records = True
                self._renew()
            case ("end",):
                self._ending = True

    def _answer(self, question: str, *details: Any) -> str:  # noqa: ANN401
        self._for_the_records |= question != "act" or details[0] == INSTRUCTOR
        if question == "act":
            words = str(self._game.act(*details)["text"])
        else:
            try:
                self._game.go_back(details[0], _Told(self._parent, "Going back").report)
            finally:
                self._tick_due, self._pace = time.monotonic(), []
                self._report()
            words = ""
        self._renew()
        return words

    def _renew(self) -> None:
        self._stale = set(self._watched)

    def _work(self) -> float:
        """Do the most pressing thing. Return the seconds until there is another."""
        now = time.monotonic()
        roles = self._watched if self._speed else self._stale & self._watched.keys()
        role = min(roles, key=self._frames_due.__getitem__, default=None)
        frame_due = math.inf if role is None else self._frames_due[role]
        tick_due = self._tick_due if self._speed else math.inf
        if now >= self._status_due:
            self._report()
        elif now >= tick_due and now < frame_due + _OVERDUE:
            self._game.step()
            self._tick_due = max(tick_due, now - _MOST_BEHIND) + self._tick / self._speed
        elif role is not None and now >= frame_due:
            self._draw(role)
            self._frames_due[role] = time.monotonic() + _FRAME
        else:
            return min(tick_due, frame_due, self._status_due) - now
        return 0.0

    def _draw(self, role: str) -> None:
        if changes := self._screens.changes(role, self._watched[role], whole=role in self._stale):
            self._parent.send("screen", role, changes)
        self._stale.discard(role)

    def _report(self) -> None:
        now, game = time.monotonic(), self._game
        self._pace = [*self._pace[-_PACE_OVER:], (now, game.time)]
        (began, since), measured = self._pace[0], self._speed and len(self._pace) > _PACE_OVER
        pace = round((game.time - since) / (now - began), 1) if measured else None
        self._parent.send("status", game.overview() | {"pace": pace, "problem": game.problem})
        if self._for_the_records and game.time > 0:
            self._for_the_records = False
            game.flush()  # it may be saved as an exercise before it ends
            self._parent.send("result", game.result())
        self._status_due = now + _STATUS
