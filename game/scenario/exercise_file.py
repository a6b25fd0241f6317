"""Reads the tables that make a scenario file an exercise, and checks them against its level."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TypeVar

from game.commands.checks import ZONE
from game.commands.parsing import parse_command, parse_part_of_command
from game.commands.table import COMMANDS
from game.level.model import Level
from game.scenario.exercise import (
    USUAL_OBJECTIVES,
    Aim,
    Condition,
    Exercise,
    Expectation,
    Heading,
    Inject,
    Objective,
    Prompt,
    Step,
    Timing,
)
from game.support.errors import InputError, Problems, suggest
from game.support.fields import check_fields, show
from game.support.text import name_key

Table = dict[str, object]
Item = TypeVar("Item")


def read_exercise(parts: Table, path: str, level: Level | None) -> Exercise | None:
    """`parts` is the file by key. Names are checked only if the level could be read."""
    lists = ("objective", "inject", "plan", "step")
    if "exercise" not in parts:
        if found := [key for key in lists if key in parts]:
            raise InputError(
                f'{path}: [[{found[0]}]] is for exercises. Add an [exercise] table with a "title".'
            )
        return None
    problems, reader = Problems(), _Reader(level)

    def read_all(key: str, read: Callable[[Table, str], Item]) -> tuple[Item, ...]:
        items = [
            problems.attempt(read, table, where)
            for table, where in _tables(parts.get(key), f"{path}: {key}", key, problems)
        ]
        return tuple(item for item in items if item is not None)

    stated = parts["exercise"]
    heading = (
        problems.attempt(check_fields, Heading, stated, f"{path}: [exercise]")
        if isinstance(stated, dict)
        else None
    )
    objectives, injects = read_all("objective", reader.objective), read_all("inject", reader.inject)
    plan, steps = read_all("plan", reader.plan_step), read_all("step", reader.step)
    problems.raise_any()
    if heading is None:
        return None  # already reported, with the file's other keys
    if objectives and not any(objective.aim.weight for objective in objectives):
        problems.add(f'{path}: every objective has the "weight" 0, so there can be no score. Raise one.')
    _check_names(injects, plan, path, problems)
    problems.raise_any()
    return Exercise(heading, objectives or USUAL_OBJECTIVES, injects, plan, steps)


def _tables(tables: object, where: str, key: str, problems: Problems) -> Iterator[tuple[Table, str]]:
    for number, table in enumerate(tables if isinstance(tables, list) else [], start=1):
        if isinstance(table, dict):
            yield table, f"{where} {number}"
        else:
            problems.add(
                f"{where} {number} cannot be {show(table)}. Write it as a table, under the line [[{key}]]."
            )


def _take(table: Table, *keys: str) -> Table:
    """Remove these keys, however they are typed, and return them."""
    return {typed: table.pop(typed) for typed in list(table) if name_key(typed) in keys}


def _only(table: Table, key: str, where: str) -> object:
    found = _take(table, key)
    if len(found) > 1:
        raise InputError(f'{where}: "{key}" is given twice. Keep one.')
    return next(iter(found.values()), None)


@contextmanager
def _said_of(where: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None


class _Reader:
    def __init__(self, level: Level | None) -> None:
        self._level = level

    def objective(self, table: Table, where: str) -> Objective:
        table = dict(table)
        expects = self._expectations(table, "expects", where)
        aim = check_fields(Aim, table, where)
        if expects and aim.measure != "time_to_act":
            raise InputError(f'{where}: only the measure "time_to_act" takes "expects". Remove it.')
        self._check_zone(aim.zone, where)
        if aim.measure == "platform_clearance" and self._level and not self._level.platforms:
            raise InputError(f"{where}: the map has no platform to clear. Choose another measure.")
        return Objective(aim, expects)

    def step(self, table: Table, where: str) -> Step:
        table = dict(table)
        expects = self._expectations(table, "expects", where)
        prompt = check_fields(Prompt, table, where)
        if expects and prompt.awaits != "order":
            raise InputError(f'{where}: "expects" goes with awaits = "order". Add that, or remove it.')
        return Step(prompt, expects)

    def inject(self, table: Table, where: str) -> Inject:
        table = dict(table)
        once, unless = (self._expectations(table, key, where) for key in ("once", "unless"))
        stated, when = _only(table, "when", where), None
        if stated is not None:
            if not isinstance(stated, dict):
                raise InputError(
                    f'{where}: "when" cannot be {show(stated)}. Write one such as '
                    f'{{ measure = "hurt", above = 0 }}.'
                )
            when = check_fields(Condition, stated, f'{where}: "when"')
            self._check_zone(when.zone, f'{where}: "when"')
        # With no command, whatever is left over can only be a slip for one of these keys.
        has_command = any(name_key(key) == "do" for key in table)
        timing = check_fields(Timing, _take(table, *Timing.model_fields) if has_command else table, where)
        if not (has_command or timing.say):
            raise InputError(f'{where}: it does nothing. Add "say", or "do": one of {", ".join(COMMANDS)}.')
        command = parse_command(table, where) if has_command else None
        if command and self._level:
            with _said_of(where):
                command.check(self._level)
        return Inject(timing, command, when, once, unless)

    def plan_step(self, table: Table, where: str) -> Inject:
        step = self.inject(table, where)
        if step.command is None or step.command.is_incident or step.timing.say or step.timing.cue:
            raise InputError(
                f"{where}: a plan holds only orders that a trainee can give. Make this an [[inject]]."
            )
        return step

    def _expectations(self, table: Table, key: str, where: str) -> tuple[Expectation, ...]:
        stated, where = _only(table, key, where), f'{where}: "{key}"'
        found = []
        for part in stated if isinstance(stated, list) else [] if stated is None else [stated]:
            fields = {"do": part} if isinstance(part, str) else part
            if not isinstance(fields, Mapping):
                raise InputError(
                    f'{where} cannot be {show(part)}. Write one such as {{ do = "gates", mode = "hold" }}.'
                )
            values = parse_part_of_command(fields, where)
            if self._level:
                with _said_of(where):
                    COMMANDS[str(values["do"])].check_part(values, self._level)
            found.append(Expectation(tuple(values.items())))
        return tuple(found)

    def _check_zone(self, zone: str | None, where: str) -> None:
        if self._level and zone is not None:
            with _said_of(where):
                ZONE.index(zone, self._level)


def _check_names(
    injects: tuple[Inject, ...], plan: tuple[Inject, ...], path: str, problems: Problems
) -> None:
    """Only what comes earlier may be waited for, so nothing can wait for itself."""
    names: dict[str, str] = {}  # as typed, by name_key
    for key, steps in (("inject", injects), ("plan", plan)):
        for number, step in enumerate(steps, start=1):
            name = step.timing.name
            for word, other in (("after", step.timing.after), ("before", step.timing.before)):
                if other is not None and name_key(other) not in names:
                    problems.add(
                        f'{path}: {key} {number}: "{word}" is {show(other)}, but no earlier inject has that '
                        f"name. {suggest(other, names.values())}"
                    )
            if name is not None and name_key(name) in names:
                problems.add(
                    f"{path}: {key} {number}: an earlier one is also named {show(name)}. Rename one."
                )
            names |= {} if name is None else {name_key(name): name}
