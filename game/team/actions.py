"""What a seat can ask a team's game to do, as clients send it."""

from collections.abc import Mapping
from typing import Annotated, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field

from game.commands.team import Steering
from game.scenario.exercise import EVERYBODY
from game.support.fields import check_fields, choose

LONGEST_TEXT = 500  # letters
_LONGEST_ORDER = 1000  # letters, with its keys


def one_line(text: str) -> str:
    """One line, with nothing in it that a file or a page could not hold."""
    return " ".join("".join(c if c.isprintable() or c in "\u200c\u200d" else " " for c in text).split())


Words = Annotated[str, Field(max_length=LONGEST_TEXT), AfterValidator(one_line)]
Name = Annotated[str, Field(max_length=200), AfterValidator(one_line)]
Incident = Literal["fire", "item", "casualty", "crowding", "scare", "failure", "trains", "none"]
Hazard = Literal["fire", "smoke", "crowding", "item", "track", "power"]
ServiceWanted = Literal["police", "fire", "ambulance"]


def _brief(command: dict[str, object]) -> dict[str, object]:
    """A refusal repeats the names in it, and every role's log may hold them."""
    if len(str(command)) > _LONGEST_ORDER:
        raise ValueError(f"an order may have {_LONGEST_ORDER:,} letters at most")
    return command


class Action(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    act: str


class Give(Action):
    command: Annotated[dict[str, object], AfterValidator(_brief)] = Field(
        description='a command, as { "do": "gates", "mode": "hold" }'
    )


class Call(Action):
    """On the radio: free text, a quick phrase, or a line of the caller's own log."""

    to: Name = EVERYBODY
    text: Words = ""
    phrase: Name | None = None
    place: Name | None = None
    pass_on: int | None = Field(None, ge=0)


class Report(Action):
    """The headings of METHANE."""

    to: Name = EVERYBODY
    major: bool = False
    place: Name | None = None
    type: Incident
    hazards: tuple[Hazard, ...] = Field((), description="a list of hazards")
    access: Name | None = None
    casualties: int = Field(0, ge=0, le=100_000)
    services: tuple[ServiceWanted, ...] = Field((), description="a list of services")
    text: Words = ""


class Decide(Action):
    text: Words
    reason: Words


class Steer(Action):
    number: int = Field(ge=1)
    action: Steering


class Speak(Action):
    sender: Name
    to: Name | None = None  # None for whoever that sender reports to
    text: Words
    cue: bool = False


class Note(Action):
    text: Words = ""
    about: Name | None = None
    mark: Literal["good", "poor"] | None = None


OF_THE_TEAM: dict[str, type[Action]] = {"order": Give, "radio": Call, "report": Report, "decision": Decide}
OF_THE_INSTRUCTOR: dict[str, type[Action]] = {"order": Give, "inject": Steer, "say": Speak, "note": Note}


def read_action(fields: Mapping[str, object]) -> Action:
    kinds = OF_THE_TEAM | OF_THE_INSTRUCTOR
    act = choose(fields.get("act"), kinds, '"act"')
    return check_fields(kinds[act], {**fields, "act": act}, act)
