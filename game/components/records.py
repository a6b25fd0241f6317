"""What a run writes down about itself: orders, radio messages, and a survey of the crowd each second."""

from array import array
from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from game.components.command import Command
from game.components.people import Floats
from game.engine.registry import STATE, component
from game.engine.spatial.geometry import Doubles, Grid

# "trainee" and "plan" go through the control room; "program" is Simulation.send; "answer" is what a member
# of staff proposed, and was told to go ahead with; "walk" is a supervisor's own, and no decision.
Source = Literal["scenario", "inject", "instructor", "trainee", "plan", "program", "answer", "walk"]
MANAGER: tuple[Source, ...] = ("trainee", "plan", "program", "answer")  # whose orders are scored


@dataclass(frozen=True)
class Order:
    time_s: float  # when it was given
    effective_s: float  # when it is carried out
    source: Source
    command: Command


@dataclass(frozen=True)
class Message:
    """Something that the control room is told."""

    time_s: float
    sender: str
    text: str
    place: tuple[float, float, int] | None = None  # x, y and floor that it speaks of
    question: str | None = None  # the name by which it is answered
    recipient: str | None = None  # a role or a kind of role; None for whoever the sender reports to


@dataclass(frozen=True)
class Question:
    message: Message
    proposal: Command  # carried out on a yes


@dataclass(frozen=True)
class Fired:
    """An inject of an exercise."""

    time_s: float
    name: str | None
    place: str | None = None
    lesson: str = ""


@dataclass(frozen=True)
class CriticalError:
    """Any one fails an exercise."""

    time_s: float
    kind: str  # one of the words that docs/exercises.md lists
    text: str


@component(STATE, hashed=False, shown=True)
@dataclass
class Journal:
    orders: list[Order] = field(default_factory=list)  # as given
    pending: list[Order] = field(default_factory=list)  # not yet carried out
    idle: list[Order] = field(default_factory=list)  # those that changed nothing; it is not recorded
    messages: list[Message] = field(default_factory=list)
    questions: list[Question] = field(default_factory=list)  # still to be answered
    injects: list[Fired] = field(default_factory=list)
    errors: list[CriticalError] = field(default_factory=list)
    steered: dict[int, str] = field(
        default_factory=dict
    )  # the instructor's last word on an inject, by number
    cue_at: float | None = None  # s: the first sign of trouble that reached the control room
    has_cues: bool = field(default=False, compare=False)  # and so everyday crowding is no such sign
    fire_at: float | None = None  # s: the first real fire
    cleared_at: float | None = None  # s since when no living passenger has been inside
    evacuation_at: float | None = None  # s: the first time that the whole station was told to leave

    def note_a_sign(self, time: float) -> None:
        self.cue_at = time if self.cue_at is None else self.cue_at


@component(STATE, hashed=False, shown=True)
@dataclass
class Survey:
    """`columns` names a row's figures: those of FIGURES, then "exit K", "zone K" and "zone K in danger"."""

    columns: tuple[str, ...]
    grid: Grid  # of the maps, over the floors
    peak_density: Floats  # [cell]: people/m²
    peak_density_at: Floats  # [cell]: s
    peak_load: Floats  # [cell]: N/m
    rows: "array[float]" = field(default_factory=lambda: array("f"))

    def series(self, column: str) -> Doubles:
        """A figure for each second so far."""
        return np.array(self.rows[self.columns.index(column) :: len(self.columns)], float)

    def latest(self, column: str) -> float:
        return self.rows[self.columns.index(column) - len(self.columns)] if self.rows else 0.0


FIGURES = {
    "time": "s",
    "inside": "living people inside",
    "in danger": "people in a dangerous density, inside or in a street",
    "in smoke": "in smoke that cuts sight to under 10 m",
    "on platforms": "passengers on the platforms of trains",
    "held at gates": "passengers queueing at gates that let nobody their way",
    "leaving": "who are evacuating",
    "peak density": "people/m², the highest round anyone",
    "peak load": "N/m, the highest on anyone",
    "out": "people out so far",
    "hurt": "people injured, collapsed or dead so far",
    "evacuees": "people who have chosen to evacuate so far",
    "outside": "people queueing outside the entrances",
    "carried on": "passengers so far who could not get off where they meant to",
    "unseen in danger": "people at entrances with no street, beyond as many as can queue safely",
}
