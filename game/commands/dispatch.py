"""Every command is written in the journal here. Those that need somebody to act on them take time."""

from game.commands import checks as orders
from game.commands.definitions import Close, Command, Open, OrderTrain, SetEntrance
from game.components.records import MANAGER, Journal, Order, Source
from game.components.station import Clock, Exit
from game.engine.world import each, single
from game.level.model import EntranceArea, Level
from game.support.errors import InputError
from game.support.text import name_key

# s from an order to its effect; assumed. The rest is worked from the control room itself.
DELAYS = {
    "staff": 8.0,  # a radio call; then they still have to walk there
    "entrance": 15.0,
    "barrier": 30.0,
    "clear_barrier": 15.0,
    "train": 45.0,  # a call to the line's controller, and theirs to the driver
}
_SLACK = 1e-6  # s, for comparing times


def is_an_incident(command: Command) -> bool:
    """Whether it is something that befalls a station, and so not a crowd manager's to order."""
    return command.do in ("fire", "surge", "detector") or (
        isinstance(command, OrderTrain) and command.order in ("cancel", "extra")
    )


def give(command: Command, source: Source) -> Order:
    """Raises InputError, and writes nothing, if the command makes no sense on this level."""
    now, journal = single(Clock).time, single(Journal)
    if source == "trainee":
        _check_not_blocked(command)
    delay = (
        DELAYS.get(command.do, 0.0) if source in ("trainee", "plan") and not is_an_incident(command) else 0.0
    )
    order = Order(now, round(now + delay, 6), source, command)
    if delay:
        orders.check(command, single(Level))
        journal.pending.append(order)
    else:
        _carry_out(order)
    journal.orders.append(order)
    return order


def _carry_out(order: Order) -> None:
    """An exit that an incident has shut stays so, whatever the control room does, until one opens it."""
    command = order.command
    orders.check(command, single(Level))  # before anything changes
    if order.source not in MANAGER:
        for way_out, opens in _exits_set_by(command):
            way_out.blocked = not opens
    orders.carry_out(command)


def _check_not_blocked(command: Command) -> None:
    exits = [way_out for way_out, opens in _exits_set_by(command) if opens]
    if exits and all(way_out.blocked for way_out in exits):
        raise InputError(f"{exits[0].place.name} is blocked, and cannot be opened from the control room.")


def _exits_set_by(command: Command) -> list[tuple[Exit, bool]]:
    """Each with whether the command opens it or shuts it."""
    if isinstance(command, SetEntrance):
        named = _exits_named(command.target)
        return [(e, command.mode != "closed") for e in named if isinstance(e.place, EntranceArea)]
    if isinstance(command, Open | Close):
        return [(way_out, isinstance(command, Open)) for way_out in _exits_named(command.target)]
    return []


def _exits_named(name: str | None) -> list[Exit]:
    return [
        way_out for way_out in each(Exit) if name is None or name_key(way_out.place.name) == name_key(name)
    ]


def carry_out_due() -> None:
    journal, now = single(Journal), single(Clock).time + _SLACK
    due = [order for order in journal.pending if order.effective_s <= now]
    journal.pending = [order for order in journal.pending if order.effective_s > now]
    for order in due:
        _carry_out(order)
