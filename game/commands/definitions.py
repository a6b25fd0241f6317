"""Everything that can be done to a running world. Keys, scenario events and the API all send these."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, field_validator


class _Command(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)


class StartFire(_Command):
    do: Literal["fire"] = "fire"
    x: float
    y: float
    growth: Literal["slow", "medium", "fast", "ultrafast"] = "fast"
    floor: str | None = None  # its name; needed only where there are several


class SoundAlarm(_Command):
    do: Literal["alarm"] = "alarm"
    zone: str | None = None  # None for the whole station


class Announce(_Command):
    do: Literal["announce"] = "announce"
    message: Literal["evacuate", "calm"] = "evacuate"
    zone: str | None = None
    exit: str | None = None  # to leave by
    languages: tuple[str, ...] = Field(
        ("english",), min_length=1, description='a list, as ["english", "arab"]'
    )

    @field_validator("languages", mode="before")
    @classmethod
    def _one_or_more(cls, languages: object) -> object:
        return languages.split(",") if isinstance(languages, str) else languages


class Silence(_Command):
    """Stops the alarms and announcements of a zone, or all of them."""

    do: Literal["silence"] = "silence"
    zone: str | None = None


class TripDetector(_Command):
    """A false alarm."""

    do: Literal["detector"] = "detector"
    target: str


class SendStaff(_Command):
    """Where to is `target`, or `x` and `y`; with neither they stay where they are."""

    do: Literal["staff"] = "staff"
    who: str
    task: Literal["calm", "rouse", "direct", "cordon", "help", "extinguish", "leave"]
    target: str | None = None  # a zone, a door or an exit
    x: float | None = None
    y: float | None = None
    floor: str | None = None
    exit: str | None = None  # that "direct" sends people to


class RunEscalator(_Command):
    do: Literal["escalator"] = "escalator"
    target: str
    run: Literal["forward", "stop", "reverse"]  # forward is the way it is drawn


class RunLift(_Command):
    do: Literal["lift"] = "lift"
    target: str
    run: Literal["start", "stop"]


class SetGates(_Command):
    do: Literal["gates"] = "gates"
    target: str | None = None  # None for every gateline
    mode: Literal["normal", "hold", "open", "in", "out"]


class SetEntrance(_Command):
    do: Literal["entrance"] = "entrance"
    target: str | None = None  # None for every entrance
    mode: Literal["open", "meter", "exit_only", "closed"]
    rate: float | None = Field(None, gt=0, le=10_000, description="people a minute, above 0")


class StartSurge(_Command):
    """People who come to an entrance on top of its demand."""

    do: Literal["surge"] = "surge"
    target: str
    people: int = Field(ge=1, le=500_000)
    over: float = Field(300.0, ge=1, le=86_400)  # s


class OrderTrain(_Command):
    do: Literal["train"] = "train"
    target: str | None = None  # a platform; None for all
    order: Literal["delay", "cancel", "run_through", "stop", "extra"]
    by: float | None = Field(None, gt=0, le=86_400)  # s of a delay
    alighting: int | None = Field(None, ge=0, le=10_000)  # from an extra train


class PutUpBarrier(_Command):
    do: Literal["barrier"] = "barrier"
    x: float
    y: float
    to_x: float
    to_y: float
    floor: str | None = None


class TakeDownBarrier(_Command):
    """The one at a point, or all of them."""

    do: Literal["clear_barrier"] = "clear_barrier"
    x: float | None = None
    y: float | None = None
    floor: str | None = None


class Open(_Command):
    do: Literal["open"] = "open"
    target: str  # a door or an exit


class Close(_Command):
    do: Literal["close"] = "close"
    target: str


Command = Annotated[
    StartFire
    | SoundAlarm
    | Announce
    | Silence
    | TripDetector
    | SendStaff
    | RunEscalator
    | RunLift
    | SetGates
    | SetEntrance
    | StartSurge
    | OrderTrain
    | PutUpBarrier
    | TakeDownBarrier
    | Open
    | Close,
    Field(discriminator="do"),
]


def calls_off_evacuation(command: Command) -> bool:
    is_all_clear = isinstance(command, Announce) and command.message == "calm"
    return is_all_clear or isinstance(command, Silence)
