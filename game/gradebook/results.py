"""What a game hands to the gradebook, and what is read back from it, as plain data."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from enum import IntEnum
from pathlib import Path
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from game.training.points import people, score_shown, times

Verdict = Literal["Passed", "Failed", "Incomplete", "Not scored", "Observed"]

LEAST_SHARE = 0.75  # of an exercise's time, that a trainee must play to share the team's result; chosen


class Absence(IntEnum):
    """Why the game's result is not a trainee's own. The column `left_early` holds the number."""

    NONE = 0
    LEFT_EARLY = 1
    MISSED_MUCH = 2  # they were there at the end, but played for under LEAST_SHARE of it


class _Stored(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)


class Conditions(_Stored):
    """How many times each thing happened that bears on what a result is worth."""

    pauses: int = 0
    went_back: int = 0
    resumed: int = 0  # after the host had stopped
    steered: int = 0  # incidents that the instructor added; injects fired early, held or skipped

    def in_words(self) -> list[str]:
        counts = {
            "It was paused {}.": self.pauses,
            "It went back to an earlier moment {}.": self.went_back,
            "It was resumed {} after the host had stopped.": self.resumed,
            "The instructor changed what happens {}.": self.steered,
        }
        said = [words.format(times(count)) for words, count in counts.items() if count]
        return said or ["It was played with no pause, no going back and no change by the instructor."]


class CriticalError(_Stored):
    time_s: float
    kind: str
    text: str


class ObjectiveResult(_Stored):
    title: str
    measure: str
    value: float | None
    unit: str
    target: float
    limit: float
    points: float
    out_of: float
    rating: str
    working: str


class Outcome(_Stored):
    """The part of a run's summary that is kept, under the summary's own keys."""

    simulated_s: float = 0.0
    ended: str | None = None
    score: float | None = None
    pass_mark: float | None = None  # None in a game with no exercise
    passed: bool | None = None
    critical_errors: tuple[CriticalError, ...] = ()
    objectives: tuple[ObjectiveResult, ...] = ()

    @classmethod
    def of(cls, summary: Mapping[str, Any] | None) -> "Outcome":
        """Marks so far are not kept: a game that was stopped early has had no time to lose any."""
        outcome = cls.model_validate(summary or {})
        unscored = {"score": None, "objectives": ()}
        return outcome.model_copy(update=unscored) if outcome.passed is None else outcome

    @property
    def verdict(self) -> Verdict:
        if self.passed is not None:
            return "Passed" if self.passed else "Failed"
        return "Not scored" if self.simulated_s and self.pass_mark is None else "Incomplete"

    @property
    def score_shown(self) -> str:
        return "" if self.score is None else score_shown(self.score, self.pass_mark or 0)


@dataclass(frozen=True)
class Player:
    name: str
    role: str  # in words
    assessed: bool = True  # not an observer, who earns no pass by the team's work
    absence: Absence = Absence.NONE


@dataclass(frozen=True)
class Remark:
    """A note or a mark that the instructor made during the game."""

    time_s: float
    text: str
    mark: str = ""  # "good", "poor", or none for a plain note
    trainee: str | None = None  # whom it is about, or else the whole team


@dataclass(frozen=True, kw_only=True)
class GameResult:
    id: str  # the same after the game is resumed or goes back
    exercise: str  # its title
    level: str
    seed: int
    started_at: datetime
    players: tuple[Player, ...]
    team: str = ""
    summary: Mapping[str, Any] | None = None  # None until it has ended
    conditions: Conditions = field(default_factory=Conditions)
    remarks: tuple[Remark, ...] = ()
    recording: Path | None = None
    debrief: Path | None = None
    files: tuple[Path, ...] = ()  # any others, or folders, that hold the players' names or words


@dataclass(frozen=True)
class SignOff:
    assessor: str
    at: datetime


@dataclass(frozen=True, kw_only=True)
class AttemptRecord:
    id: int
    trainee_id: int
    trainee: str
    number: int  # from 1, among the trainee's games of this exercise; 0 for one that was only observed
    game: str
    exercise: str
    level: str
    seed: int
    started_at: datetime
    role: str
    assessed: bool
    absence: Absence
    team: str
    team_mates: tuple[Player, ...]
    deleted_mates: int
    outcome: Outcome
    conditions: Conditions
    remarks: tuple[Remark, ...]  # those about this trainee, which name them, and those about the team
    comment: str
    sign_off: SignOff | None
    sign_off_lapsed: bool  # the result changed after it had been signed
    recording: Path | None  # None once the file is gone
    debrief: Path | None

    @property
    def verdict(self) -> Verdict:
        return self.outcome.verdict if self.assessed else "Observed"

    def how_played(self) -> list[str]:
        """Whole sentences."""
        said = self.conditions.in_words()
        if self.absence is Absence.LEFT_EARLY:
            return [*said, "The trainee left before the end."]
        if self.absence is Absence.MISSED_MUCH:
            return [*said, f"The trainee played under {LEAST_SHARE:.0%} of it, so the result is not theirs."]
        return said + ["It was not played to its end."] * (self.outcome.verdict == "Incomplete")

    def team_in_words(self, shown: Callable[[str], str] = str) -> str:
        """`shown` is given each name, for a page to keep those of other directions apart."""
        mates = [f"{shown(mate.name)} ({mate.role})" for mate in self.team_mates]
        if self.deleted_mates:
            mates.append(f"{people(self.deleted_mates)} whose records were deleted")
        return ", ".join(mates)
