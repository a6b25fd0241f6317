"""The one list of the kinds of component, and what each is for.

Copying a world, its state hash and the window's snapshot all go by it. See simulation/state.py.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, TypeVar

Kind = TypeVar("Kind", bound=type)


class Role(Enum):
    STATIC = auto()  # never written to, though another may take its place; copies of a world share it
    STATE = auto()  # each copy has its own
    SCRATCH = auto()  # room to work in, which holds nothing from one tick to the next


STATIC, STATE, SCRATCH = Role


@dataclass(frozen=True)
class Entry:
    role: Role
    changing: tuple[str, ...]  # the only fields that are written to; empty if all may be
    hashed: bool
    shown: bool


REGISTRY: dict[type[Any], Entry] = {}


def component(
    role: Role, *, changing: tuple[str, ...] = (), hashed: bool = True, shown: bool = False
) -> Callable[[Kind], Kind]:
    """State is `hashed`, unless it tells how the rest came about or follows from it.

    The window, and the score while a game is played, can read only what is `shown`.
    """

    def register(kind: Kind) -> Kind:
        REGISTRY[kind] = Entry(role, changing, hashed and role is STATE, shown)
        return kind

    return register
