"""What every command has. The commands themselves are in game/commands; the journal holds them."""

from abc import abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, Literal

from pydantic import BaseModel, ConfigDict

from game.level.model import Level, Place
from game.support.errors import InputError, suggest
from game.support.text import name_key

if TYPE_CHECKING:  # the menu must not wait for numba
    from game.components.incidents import Supply

Effect = Callable[[], None]  # acts on the current world
Post = Literal["controller", "gateline supervisor", "platform supervisor", "incident commander"]

SUPERVISORS: tuple[Post, ...] = ("gateline supervisor", "platform supervisor")


@dataclass(frozen=True)
class Asked:
    """How a form asks for a field of a command."""

    label: str
    unit: str = ""
    choices: Mapping[str, tuple[str, str]] = field(default_factory=dict)  # a label and a tip for each value
    only_with: tuple[str, ...] = ()  # another field, then those of its values that this one goes with
    needed: bool = False  # whenever that is so


@dataclass(frozen=True)
class TargetKind:
    """What a field of a command may name."""

    noun: str  # for messages
    lists: tuple[str, ...]  # of Level; an index counts through them in turn
    all_if_unnamed: bool = False  # an order that names none goes to each

    def names(self, level: Level) -> list[str]:
        return [place.name for name in self.lists for place in level.listed(name)]

    def index(self, name: str, level: Level) -> int:
        names = self.names(level)
        for index, other in enumerate(names):
            if name_key(other) == name_key(name):
                return index
        raise InputError(f'No {self.noun} is named "{name}". {suggest(name, names)}')


class Command(BaseModel):
    """Something that can be done to a running world. Its fields are the keys of files and recordings."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    do: str  # each command fixes it, as in `do: Literal["fire"] = "fire"`

    title: ClassVar[str] = ""  # of its form
    asks: ClassVar[Mapping[str, Asked]] = {}  # a field that is not here is asked for by its own name
    given_by: ClassVar[tuple[Post, ...]] = ()  # in a team; none for an incident
    subject: ClassVar[str | None] = None  # the field that names what one must be in charge of to give it
    names: ClassVar[Mapping[str, TargetKind]] = {}  # the fields that hold a name
    delay: ClassVar[float] = 0.0  # s from an order to its effect; none if it is worked from the control room
    needs: ClassVar["Supply | None"] = None  # without which it does nothing
    page: ClassVar[str | None] = None  # of the control room, on which a trainee gives it
    watched: ClassVar[tuple[str, ...]] = ()  # the survey's figures by which a debrief shows what it did

    @abstractmethod
    def prepare(self, level: Level) -> Effect:
        """Look up what it names, and change nothing. Raise InputError if it makes no sense on this level."""

    @abstractmethod
    def in_words(self, level: Level | None = None) -> str:
        """A short phrase with no full stop. Names in it are the user's text. `level` names the spots."""

    @property
    def is_incident(self) -> bool:
        """Whether it is something that befalls a station, and so not a crowd manager's to order."""
        return False

    @property
    def calls_off_evacuation(self) -> bool:
        return False

    def setting(self) -> object:
        """How what it works is set in the current world. An order that leaves this equal has changed nothing.

        It leaves out what a mere repeat resets, such as the time of the order. By default it is never equal.
        """
        return object()

    def exits_set(self, level: Level) -> dict[int, bool]:
        """By index into Level.exits, whether it opens or shuts that one."""
        return {}

    def holds_set(self, level: Level) -> dict[str, str | None]:
        """By the name of a way in, how it leaves people kept out there, in words; None if they are not."""
        return {}

    def check(self, level: Level) -> None:
        self.prepare(level)

    @classmethod
    def check_part(cls, fields: Mapping[str, object], level: Level) -> None:
        """For some of its fields, as an exercise expects them: whatever they name must exist."""
        for key, kind in cls.names.items():
            if isinstance(name := fields.get(key), str):
                kind.index(name, level)

    @classmethod
    def may_name(cls, level_list: str) -> bool:
        return any(level_list in kind.lists for kind in cls.names.values())

    def goes_to_all(self, key: str) -> bool:
        return key in self.names and self.names[key].all_if_unnamed and getattr(self, key) is None

    def is_for(self, key: str, place: Place) -> bool:
        return self.goes_to_all(key) or name_key(getattr(self, key) or "") == name_key(place.name)

    def index_of(self, key: str, level: Level) -> int:
        """Of the place that a field names."""
        return self.names[key].index(getattr(self, key), level)

    def index_or_none(self, key: str, level: Level) -> int | None:
        return None if getattr(self, key) is None else self.index_of(key, level)

    def one_or_all(self, key: str, level: Level) -> list[int]:
        kind = self.names[key]
        if not (count := len(kind.names(level))):
            raise InputError(f"This map has no {kind.noun}. Draw one in Tiled, or leave the command out.")
        return list(range(count)) if self.goes_to_all(key) else [self.index_of(key, level)]
