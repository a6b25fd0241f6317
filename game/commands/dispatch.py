"""Gives commands: writes them in the journal, and carries them out at once or after their delay."""

from game.components.command import Command
from game.components.incidents import has_failed
from game.components.records import MANAGER, Journal, Order, Source
from game.components.station import Clock, Exit, Standstill
from game.engine.world import each, single
from game.level.model import Level
from game.support.errors import InputError
from game.systems.outcomes.radio import note

_SLACK = 1e-6  # s, for comparing times


def give(command: Command, source: Source) -> Order:
    """Raises InputError, and writes nothing, if the command makes no sense on this level."""
    now, journal = single(Clock).time, single(Journal)
    if source == "trainee":
        _check_not_blocked(command)
    delay = command.delay if source in ("trainee", "plan", "answer") and not command.is_incident else 0.0
    earlier = len(journal.orders)
    order = Order(now, round(now + delay, 6), source, command)
    if delay:
        command.check(single(Level))
        journal.pending.append(order)
    else:
        _carry_out(order)
    journal.orders.insert(earlier, order)  # before any order that it has led to
    return order


def carry_out_due() -> None:
    journal, now = single(Journal), single(Clock).time + _SLACK
    due = [order for order in journal.pending if order.effective_s <= now]
    journal.pending = [order for order in journal.pending if order.effective_s > now]
    for order in due:
        _carry_out(order)


def _carry_out(order: Order) -> None:
    """An exit that an incident has shut stays so, whatever the control room does, until one opens it."""
    level = single(Level)
    effect = order.command.prepare(level)  # which may refuse, so before anything changes
    if order.command.needs and has_failed(order.command.needs):
        note("not_working", order.command.needs)
        single(Journal).idle.append(order)
        return
    if order.source not in MANAGER:
        for index, opens in order.command.exits_set(level).items():
            each(Exit)[index].blocked = not opens
    before = order.command.setting()
    effect()
    if order.command.setting() == before:
        single(Journal).idle.append(order)
    standstill = single(Standstill)
    standstill.since, standstill.stuck = single(Clock).time, False


def _check_not_blocked(command: Command) -> None:
    exits = [each(Exit)[index] for index, opens in command.exits_set(single(Level)).items() if opens]
    if exits and all(way_out.blocked for way_out in exits):
        raise InputError(f"{exits[0].place.name} is blocked, and cannot be opened from the control room.")
