"""A game that a team plays, with no clock, display or network of its own."""

import contextlib
import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self

from game.components.records import Journal
from game.components.station import Tally
from game.engine.world import single
from game.records.recording.bookmarks import is_managing
from game.records.recording.reading import open_recording
from game.scenario.exercise import CONTROLLER, INSTRUCTOR
from game.scenario.model import Scenario
from game.simulation.observation.counts import head_counts
from game.simulation.observation.observer import Observation, Observer
from game.simulation.observation.roles import Role
from game.simulation.simulation import Simulation
from game.studies.publishing import make_folder
from game.support.errors import InputError
from game.team.actions import one_line, read_action
from game.team.course import Course, Progress
from game.team.desk import Data, desk_of, roles_of
from game.team.injects import list_injects
from game.team.judging import judge
from game.team.results import result_of
from game.team.roster import Roster
from game.team.sightings import visible_incidents
from game.team.team_log import Entry, LogFile, as_page, seats_at, standing
from game.team.traffic import Traffic, spoken
from game.team.views import Views
from game.training.attempt import Attempt
from game.training.points import score_shown
from game.training.score import score

_LOOKING = 1.0  # s between looks at who has an incident in sight
_LONGEST_KEY = 200  # letters
_SLACK = 1e-6  # ticks
_DONE = {"decision": "Decision logged.", "note": "Noted.", "report": "Situation report sent."}


class TeamGame:
    """Roles go by their names, and all that it gives out is plain data. Whatever it refuses is an InputError.

    Use it from one thread. Do not change what it returns: seats that hold one role share it.
    """

    def __init__(self, course: Course, file: LogFile, threads: int) -> None:
        """Use `start` or `resume`."""
        self._file, self._threads, self._course = file, threads, course
        self._keys = {entry.key for entry in file.entries if entry.key}
        self._roster = Roster(course.simulation.scenario)
        self._observations: dict[str, Observation] = {}
        self.revision = len(file.entries)  # when it changes, every desk and log is to be read afresh

    @classmethod
    def start(cls, scenario: Scenario, seed: int, folder: Path, threads: int = 1) -> Self:
        make_folder(folder := Path(folder))
        file = LogFile(folder, new=True)
        with contextlib.ExitStack() as undo:
            undo.callback(file.path.unlink)
            undo.callback(file.close)
            course = Course.start(replace(scenario, plan=()), seed, folder, threads)
            undo.pop_all()
        game = cls(course, file, threads)
        game._follow(course, Entry(kind="start", tick=0))
        return game

    @classmethod
    def resume(cls, folder: Path, progress: Progress | None = None, threads: int = 1) -> Self:
        """It is run again up to where it was, and `progress` is given the share done."""
        with contextlib.ExitStack() as undo:
            file = LogFile(folder := Path(folder), new=False)
            undo.callback(file.close)
            try:
                course, earlier = Course.resumed(file.entries, folder, threads, progress)
            except InputError as error:
                raise InputError(f"{file.path}: the game cannot be resumed. {error}") from None
            undo.pop_all()
        game = cls(course, file, threads)
        had_ended = file.entries[-1].kind == "end"  # so it is opened to go back, and no host has stopped
        game._follow(course, Entry(kind="reopen" if had_ended else "resume", tick=course.clock.tick))
        file.sync()
        if not game.problem:
            with contextlib.suppress(OSError):
                earlier.unlink()  # the new one holds all of it
        return game

    @property
    def simulation(self) -> Simulation:
        """Another one after going back."""
        return self._course.simulation

    @property
    def time(self) -> float:
        return self._course.clock.time

    @property
    def over(self) -> bool:
        return self.simulation.is_out_of_time or self.simulation.ended == "empty"

    @property
    def problem(self) -> str | None:
        """With the disk. The game goes on."""
        return self._file.problem or self._course.recorder.problem

    @property
    def recording_path(self) -> Path:
        return self._course.recorder.path

    def step(self) -> None:
        """One tick, unless the game is over."""
        if self.over:
            return
        course = self._course
        course.step()
        self._changed()
        if course.clock.tick % self.simulation.scenario.parameters.ticks_in(_LOOKING) == 0:
            self._note_sightings()
        if course.recorder.is_between_blocks:
            self._record_entries()
            self._file.sync()

    def roles(self) -> list[Data]:
        return roles_of(self.simulation.scenario)

    def set_taken(self, taken: Mapping[str, Sequence[str]]) -> None:
        """The trainees in each role. A role with none falls to the controller."""
        seats = {
            self._roster.named(name): [*map(one_line, trainees)]
            for name, trainees in taken.items()
            if trainees
        }
        if seats != self.taken:
            self._add(Entry(kind="seats", tick=self._course.clock.tick, seats=seats))
            self._seat()

    def note_pause(self) -> None:
        self._add(Entry(kind="pause", tick=self._course.clock.tick))
        self._seat_attempt()

    def observation(self, role: str) -> Observation:
        known = self._role(role)
        if known.name not in self._observations:
            with self.simulation.world:
                observer = self._observers.setdefault(known.name, Observer())
                self._observations[known.name] = observer.observe(known)
        return self._observations[known.name]

    def desk(self, role: str) -> Data:
        with self.simulation.world:
            return desk_of(self.simulation.scenario, self._roster, self._role(role), self.taken)

    def view(self, role: str) -> Data:
        name = self._role(role).name
        if name not in self._views:
            with self.simulation.world:
                self._views[name] = self._viewer.of(self.observation(name))
        return self._views[name]

    def log(self, role: str, since: int = 0) -> list[Data]:
        known = self._role(role)
        with self.simulation.world:
            self._traffic.follow()
            return self._traffic.as_data(known, max(since, 0), self._roster.works(known.name))

    def act(self, role: str, author: str, action: Mapping[str, object], key: str = "") -> Data:
        """`key` is the client's own name for the action, if it has one: a repeat of it does nothing."""
        if len(key) > _LONGEST_KEY or not key.isprintable():
            raise InputError(f"An action's key may have {_LONGEST_KEY} printable letters at most.")
        if key in self._keys:
            return {"text": "Done already.", "repeated": True}
        known, asked = self._role(role), read_action(action)
        if self.over and asked.act != "note":
            raise InputError("The game is over.")
        if known.name not in (CONTROLLER, INSTRUCTOR, *self.taken):
            raise InputError(f"Nobody has taken the role of {known.name}.")
        with self.simulation.world:
            self._traffic.follow()
            fields = judge(asked, known, self._roster, self._traffic.read_by(known))
            tick, author = self._course.clock.tick, one_line(author)
            entry = Entry(tick=tick, role=known.name, author=author, key=key, **fields)
            given = self._course.give(entry) if entry.command else None
            self._add(entry)
            self._traffic.follow([entry])
        self._changed()
        text = given.command.in_words(self._roster.level) if given else _DONE.get(entry.kind, spoken(entry))
        return {"text": text, "repeated": False}

    def injects(self) -> list[Data]:
        with self.simulation.world:
            return list_injects()

    def overview(self) -> Data:
        """For the instructor alone."""
        exercise, over = self.simulation.scenario.exercise, self.over
        with self.simulation.world:
            marks = exercise and score(exercise, self.simulation.ended if over else None)
            return {
                "time_s": self.time,
                "over": over,
                "score": marks and int(score_shown(marks.total, marks.pass_mark)),
                "passed": marks and marks.passed,
                "objectives": [
                    {"title": m.title, "rating": m.rating, "working": m.working}
                    for m in (marks.marks if marks else ())
                ],
                "critical_errors": [error.text for error in (marks.errors if marks else ())],
                "hurt": len(single(Tally).casualties),
                "inside": head_counts(self._role(INSTRUCTOR))["inside"],
                "orders": sum(map(is_managing, single(Journal).orders)),
            }

    def go_back(self, seconds: float, progress: Progress | None = None) -> None:
        """To that time on the clock. All that was done from then on is undone; its recording is kept."""
        old, now = self._course, self._course.clock.tick
        if not 0 <= seconds <= self.time:
            raise InputError("Choose a moment between the start and now.")
        self.flush()
        if self.problem:
            raise InputError(f"The game cannot go back. {self.problem}")
        tick = math.floor(seconds / old.clock.tick_length + _SLACK)
        back = Entry(kind="back", tick=now, back_to=tick)
        recording, kept = open_recording(old.recorder.path), standing([*self._entries, back])
        course = Course.again(recording, kept, tick, self._threads, old.copies, progress)
        self._follow(course, back)
        old.close()

    def flush(self) -> None:
        """Let the recording be read as it stands. Once the game is over, that is all of it."""
        self._record_entries()
        self._course.recorder.flush(ended=self.over)

    def result(self) -> Data:
        return result_of(self.simulation, self._entries) | {"recording": str(self.recording_path)}

    def finish(self) -> Data:
        """Close the game, and return its result."""
        result = self.result()
        self._file.add(Entry(kind="end", tick=self._course.clock.tick))
        self.close()
        return result

    def close(self) -> None:
        """It can be resumed later."""
        self._record_entries()
        self._course.close()
        self._file.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def _follow(self, course: Course, entry: Entry) -> None:
        """Go on in this course, which `entry` begins."""
        self._course = course
        self._file.add(entry.model_copy(update={"recording": course.recorder.path.name}))
        self._entries, self._recorded = standing(self._file.entries), 0
        self._sighted = {(e.role, e.topic, e.text) for e in self._entries if e.kind == "sighting"}
        self._observers: dict[str, Observer] = {}
        with course.simulation.world:
            self._traffic = Traffic(self._entries)
            self._viewer = Views(self._roster, self._traffic)
        self._seat()
        self._record_entries()

    def _seat(self) -> None:
        self.taken = seats_at(self._entries, math.inf)
        self._roles = {
            name: self._roster.role(name, self.taken) for name in (*self._roster.posts, INSTRUCTOR)
        }
        self.revision += 1
        self._seat_attempt()
        self._changed()

    def _seat_attempt(self) -> None:
        """For a debrief that knows nothing of teams, as the window's."""
        kinds = {entry.kind for entry in self._entries}
        names = ", ".join(dict.fromkeys(name for names in self.taken.values() for name in names))
        self._course.recorder.attempt = Attempt(names, paused="pause" in kinds, taken_over="back" in kinds)

    def _role(self, name: str) -> Role:
        return self._roles.get(name) or self._roles[self._roster.named(name, INSTRUCTOR)]

    def _changed(self) -> None:
        self._observations = {}
        self._views: dict[str, Data] = {}

    def _add(self, entry: Entry) -> None:
        self._file.add(entry)
        self._entries.append(entry)
        self._keys.update(filter(None, [entry.key]))

    def _record_entries(self) -> None:
        if entries := self._entries[self._recorded :]:
            self._course.recorder.add_to_team_log(as_page(entries))
            self._recorded = len(self._entries)

    def _note_sightings(self) -> None:
        with self.simulation.world:
            for topic, name, spot, is_seen in visible_incidents():
                for role in filter(self._roster.works, self.taken):
                    if (role, topic, name) not in self._sighted and is_seen(self.observation(role)):
                        self._sighted.add((role, topic, name))
                        tick = self._course.clock.tick
                        self._add(
                            Entry(kind="sighting", tick=tick, role=role, topic=topic, text=name, spot=spot)
                        )
