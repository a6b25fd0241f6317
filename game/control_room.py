"""Every command is written in the journal here. Those that need somebody to act on them take time."""

from game import orders
from game.commands import Close, Command, Open, OrderTrain
from game.components.records import MANAGER, Journal, Order, Source
from game.components.station import Clock
from game.engine.world import single
from game.errors import InputError
from game.level.model import Level
from game.text import name_key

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
    if source == "trainee" and isinstance(command, Open):
        _check_not_blocked(command, journal)
    delay = (
        DELAYS.get(command.do, 0.0) if source in ("trainee", "plan") and not is_an_incident(command) else 0.0
    )
    order = Order(now, round(now + delay, 6), source, command)
    if delay:
        orders.check(command, single(Level))
        journal.pending.append(order)
    else:
        orders.carry_out(command)  # which checks it first
    journal.orders.append(order)
    return order


def _check_not_blocked(command: Open, journal: Journal) -> None:
    """An exit that an incident has shut is not the control room's to open."""
    target, blocked = name_key(command.target), False
    if all(name_key(way_out.name) != target for way_out in single(Level).exits):
        return
    for order in journal.orders:
        same = isinstance(order.command, Open | Close) and name_key(order.command.target) == target
        if same and order.source not in MANAGER:
            blocked = isinstance(order.command, Close)
    if blocked:
        raise InputError(f"{command.target} is blocked, and cannot be opened from the control room.")


def carry_out_due() -> None:
    journal, now = single(Journal), single(Clock).time + _SLACK
    due = [order for order in journal.pending if order.effective_s <= now]
    journal.pending = [order for order in journal.pending if order.effective_s > now]
    for order in due:
        orders.carry_out(order.command)
