"""The components that say which route fields are in use, and which have been ordered."""

from dataclasses import dataclass, field
from typing import NamedTuple

from game.components.people import Floats, Ints
from game.engine.registry import STATE, STATIC, component
from game.routes.danger import HazardCosts
from game.routes.network import FieldKey
from game.routes.solving import Solving


class Outlook(NamedTuple):
    """What someone believes of the station."""

    shut: bytes  # a flag for each way but the exits
    hazards: int  # bits of Memory.hazards


@dataclass(frozen=True)
class OrderedRoutes:
    due: int  # tick
    solving: Solving
    outlooks: tuple[Outlook, ...]
    table: Ints
    slots: dict[FieldKey, int]
    errand_outlook: Outlook
    ids: Ints
    outlook_of_id: Ints


@component(STATE, hashed=False)
@dataclass
class RoutePlanning:
    outlooks: tuple[Outlook, ...]  # the first is the station as it starts, and is kept for good
    errand_outlook: Outlook
    first_errands: Solving | None  # until the first tick
    slots: dict[FieldKey, int] = field(default_factory=dict)
    ordered: OrderedRoutes | None = None
    # The hazards as routes know them. An edition lasts until their outline or, in time, their detail changes.
    hazards: HazardCosts | None = None
    edition: int = 0
    edition_at: float = 0.0  # s
    outline: tuple[int, object] = (0, ())
    detail: tuple[object, ...] = ()


BypassSlots = dict[tuple[Outlook, int], int]  # by outlook and destination


@dataclass(frozen=True)
class OrderedBypasses:
    due: int  # tick
    solving: Solving
    slots: BypassSlots


@component(STATE, hashed=False)
@dataclass
class BypassPlanning:
    slots: BypassSlots = field(default_factory=dict)
    outlooks: tuple[Outlook, ...] = ()  # by which BypassFields lists them
    ordered: OrderedBypasses | None = None


@component(STATIC)
class BypassFields(NamedTuple):
    slot: Ints  # [outlook, destination]
    queues: Floats  # [node]: extra metres a metre
