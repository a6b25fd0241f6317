"""An exercise as plain data. The pydantic models are also the tables of its file; see docs/instructors.md."""

from dataclasses import dataclass
from typing import Literal, Self

from pydantic import BaseModel, ConfigDict, Field, model_validator

from game.components.command import Command
from game.support.text import name_key


class _Table(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class Heading(_Table):
    title: str = Field(min_length=1, max_length=80)
    briefing: str = ""
    lesson: str = ""  # told in the debrief
    position: int = 100  # in the menu


@dataclass(frozen=True)
class Expectation:
    """Part of a command: an order meets it if it has all these values."""

    fields: tuple[tuple[str, object], ...]

    def met_by(self, command: Command) -> bool:
        def same(wanted: object, given: object) -> bool:
            if isinstance(wanted, tuple) and isinstance(given, tuple):  # languages
                spoken = {name_key(language) for language in given}
                return "all" in spoken or {name_key(language) for language in wanted} <= spoken
            return (
                name_key(wanted) == name_key(given)
                if isinstance(wanted, str) and isinstance(given, str)
                else wanted == given
            )

        return all(
            same(wanted, getattr(command, key, ...)) or command.goes_to_all(key)
            for key, wanted in self.fields
        )


Measure = Literal[
    "harm", "crowding", "time_to_act", "disruption", "smoke", "evacuation_time", "platform_clearance"
]


class Aim(_Table):
    title: str = Field(min_length=1, max_length=160)
    measure: Measure
    zone: str | None = None
    target: float = Field(0.0, ge=0)  # full marks up to here
    limit: float = Field(gt=0)  # none from here
    weight: float = Field(1.0, ge=0)

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.limit <= self.target:
            raise ValueError('"limit", where marks run out, must be more than "target"')
        if self.zone and self.measure != "crowding":
            raise ValueError('only the measure "crowding" takes a "zone"; remove it')
        return self


@dataclass(frozen=True)
class Objective:
    aim: Aim
    expects: tuple[Expectation, ...] = ()  # for time_to_act: any one of them will do; none means any order


class Condition(_Table):
    measure: Literal["people", "density", "in_danger", "staff", "outside", "hurt", "in_smoke", "fire"]
    zone: str | None = None
    above: float | None = None
    below: float | None = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if self.above is None and self.below is None:
            raise ValueError('it needs "above" or "below"; add one')
        if self.zone is None and self.measure in ("density", "staff"):
            raise ValueError(f'the measure "{self.measure}" needs a "zone"; add one')
        if self.zone is not None and self.measure not in ("people", "density", "in_danger", "staff"):
            raise ValueError(f'the measure "{self.measure}" is of the whole station; remove "zone"')
        return self


class Timing(_Table):
    name: str | None = None
    at: float = Field(0.0, ge=0)  # s: not before
    after: str | None = None  # the name of an inject that must have fired
    before: str | None = None  # the name of one that drops it by firing first
    wait: float = Field(0.0, ge=0)  # s more, once all else holds
    say: str | None = None
    sender: str = "Control"
    cue: bool = False  # it is a sign of trouble, and starts the clock of time_to_act


@dataclass(frozen=True)
class Inject:
    """Fires once, when all that it waits for holds; it is dropped if by then `unless` has been ordered."""

    timing: Timing
    command: Command | None = None
    when: Condition | None = None
    once: tuple[Expectation, ...] = ()  # waits for one of these orders
    unless: tuple[Expectation, ...] = ()


class Prompt(_Table):
    say: str = Field(min_length=1)
    awaits: Literal[
        "next", "pan", "zoom", "floor", "overlay", "inspect", "report", "speed", "pause", "order", "time"
    ] = "next"
    until: float | None = Field(None, ge=0)  # s on the clock, for "time"
    # By default the clock waits, unless it is itself what the step is about.
    clock: Literal["waits", "runs"] | None = None
    # By default, the control that does what the step awaits.
    highlight: (
        Literal["clock", "counts", "orders", "details", "log", "plots", "minimap", "legend", "end"] | None
    ) = None

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        if (self.awaits == "time") != (self.until is not None):
            raise ValueError('awaits = "time", and no other, takes "until", in seconds')
        if self.awaits == "time" and self.clock == "waits":
            raise ValueError('the time would never come while the clock waits; remove "clock"')
        return self


@dataclass(frozen=True)
class Step:
    """One page of a guided exercise. It stays up until the player does what it awaits."""

    prompt: Prompt
    expects: tuple[Expectation, ...] = ()  # for "order"; none means any


@dataclass(frozen=True)
class Exercise:
    heading: Heading
    objectives: tuple[Objective, ...]
    injects: tuple[Inject, ...] = ()
    plan: tuple[Inject, ...] = ()  # the reference plan
    steps: tuple[Step, ...] = ()


# For an exercise that names none.
USUAL_OBJECTIVES = (
    Objective(Aim(title="Nobody is hurt", measure="harm", limit=10, weight=4)),
    Objective(
        Aim(title="Nobody is left in a dangerous crush", measure="crowding", target=10, limit=300, weight=3)
    ),
    Objective(
        Aim(title="Act soon after the first sign", measure="time_to_act", target=30, limit=180, weight=1.5)
    ),
    Objective(
        Aim(title="Disrupt no more than needed", measure="disruption", target=300, limit=6000, weight=1.5)
    ),
)
