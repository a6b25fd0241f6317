"""The events of a variant: the scenario's, less some, with more, and with some keys changed."""

import contextlib
from collections.abc import Iterable, Sequence

from game.scenario.loading import read_events
from game.scenario.model import Event
from game.studies.design.recipes import Recipe, Selector, describe, fields_of
from game.support.errors import InputError, Problems
from game.support.text import name_key, parse_number

_LISTED = 8  # events in a message


def alter_events(original: Iterable[Event], recipes: Sequence[Recipe]) -> tuple[Event, ...]:
    events = list(original)
    for recipe in recipes:
        for selector in recipe.without:
            dropped = _select(events, selector)
            events = [event for index, event in enumerate(events) if index not in dropped]
        events += recipe.events

    # All are picked before any changes, so that one factor cannot hide an event from another.
    changed: dict[int, dict[str, object]] = {}
    for selector, key, value in (change for recipe in recipes for change in recipe.event_changes):
        index, *others = _select(events, selector)
        if others:
            raise InputError(
                f"{len(others) + 1} events fit {describe(selector)}. Add a key that tells them apart, as in "
                f'event = {{ do = "{events[index].command.do}", at = {events[index].at:g} }}.'
            )
        changed.setdefault(index, fields_of(events[index]))[key] = value
    problems = Problems()
    for index, fields in changed.items():
        for event in read_events([fields], "as varied", problems):
            events[index] = event
    problems.raise_any()
    return tuple(sorted(events, key=lambda event: event.at))


def _select(events: Sequence[Event], selector: Selector) -> list[int]:
    found = [
        index
        for index, fields in enumerate(map(fields_of, events))
        if all(_plain(fields.get(key)) == _plain(value) for key, value in selector.items())
    ]
    if not found:
        known = ", ".join(f'"{event.command.do}" at {event.at:g} s' for event in events[:_LISTED])
        offer = f"Choose from: {known}{', ...' * (len(events) > _LISTED)}" if events else "There are none"
        raise InputError(f"no event fits {describe(selector)}. {offer}. To add one, use [[event]].")
    return found


def _plain(value: object) -> object:
    if isinstance(value, str):
        with contextlib.suppress(ValueError):
            return parse_number(value)
        return name_key(value)
    return [_plain(item) for item in value] if isinstance(value, list | tuple) else value
