"""Reads the tables that make a scenario file an exercise, and checks them against its level."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TypeVar

from pydantic import BaseModel

from game.commands.checks import ZONE
from game.commands.doors import Open
from game.commands.escalators_and_lifts import RunEscalator
from game.commands.parsing import parse_command, parse_part_of_command
from game.commands.table import COMMANDS
from game.components.command import Command, TargetKind
from game.level.model import Level
from game.scenario.draws import Draw, Table, Values, drawn, filled_in, samples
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
    Rule,
    Step,
    TeamRole,
    Terms,
    Timing,
)
from game.scenario.file import tables_in
from game.scenario.roles import check_role, check_team
from game.support.errors import InputError, Problems, suggest
from game.support.fields import check_fields, show
from game.support.text import name_key

Item = TypeVar("Item")

LISTS = ("draw", "objective", "inject", "plan", "step", "forbidden", "required", "role")  # of tables

TARGETS = {
    "allowed_in": TargetKind("entrance or gateline", ("entrances", "gatelines")),
    "open": Open.names["target"],
    "running": RunEscalator.names["target"],
}


def read_exercise(
    parts: Table, path: str, level: Level | None, length: float, seed: int | None = None
) -> Exercise | None:
    """`parts` is the file by key. Names are checked only if the level could be read.

    With no `seed`, all that could be drawn is checked, and the exercise is one of the possible ones.
    """
    if "exercise" not in parts:
        if found := [key for key in LISTS if key in parts]:
            raise InputError(
                f'{path}: [[{found[0]}]] is for exercises. Add an [exercise] table with a "title".'
            )
        return None
    problems = Problems()
    tables = tables_in(parts.get("draw"), f"{path}: draw", problems, "draw")
    draws = tuple(filter(None, (problems.attempt(check_fields, Draw, *each) for each in tables)))
    names = [name_key(draw.name) for draw in draws]
    for twice in sorted({name for name in names if names.count(name) > 1}):
        problems.add(f"{path}: two draws are named {show(twice)}. Rename one.")
    problems.raise_any()
    for values in samples(draws) if seed is None and draws else [drawn(draws, seed or 0)]:
        exercise = _read(parts, path, _Reader(level), partial(_fill, values, draws))
        if exercise:
            check_team(exercise, path, level)
    return exercise and replace(exercise, length=length)


def _fill(values: Values, draws: tuple[Draw, ...], table: Table, where: str) -> Table:
    return filled_in(table, values, draws, where)


def _read(parts: Table, path: str, reader: "_Reader", fill: Callable[[Table, str], Table]) -> Exercise | None:
    problems = Problems()

    def read_all(key: str, read: Callable[[Table, str], Item]) -> tuple[Item, ...]:
        items = [
            problems.attempt(lambda table, where: read(fill(table, where), where), *each)
            for each in tables_in(parts.get(key), f"{path}: {key}", problems, key)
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
    rules = read_all("forbidden", reader.forbidden), read_all("required", reader.required)
    roles = read_all("role", reader.role)
    problems.raise_any()
    if heading is None:
        return None  # already reported, with the file's other keys
    if objectives and not any(objective.aim.weight for objective in objectives):
        problems.add(f'{path}: every objective has the "weight" 0, so there can be no score. Raise one.')
    exercise = Exercise(heading, objectives or USUAL_OBJECTIVES, injects, plan, steps, *rules, roles=roles)
    _check_names(exercise, path, problems)
    problems.raise_any()
    return exercise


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
        if expects and not aim.measure.startswith("time_to_"):
            raise InputError(f'{where}: only "time_to_act" and "time_to_effect" take "expects". Remove it.')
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
        when, proposes = self._condition(table, where), _only(table, "proposes", where)
        # With no command, whatever is left over can only be a slip for one of these keys.
        has_command = any(name_key(key) == "do" for key in table)
        timing = check_fields(Timing, _take(table, *Timing.model_fields) if has_command else table, where)
        if not (has_command or timing.say or timing.name):
            raise InputError(
                f'{where}: it does nothing. Add "say"; a "name" for others to wait for; or "do": one of '
                f"{', '.join(COMMANDS)}."
            )
        if timing.lasting and when is None:
            raise InputError(f'{where}: "lasting" goes with "when". Add that, or use "wait".')
        if timing.recipient and not timing.say:
            raise InputError(f'{where}: "recipient" goes with "say". Add that, or remove it.')
        command = self._command(table, where) if has_command else None
        if proposes is None:
            return Inject(timing, command, when, once, unless)
        proposal = self._command(proposes, f'{where}: "proposes"') if isinstance(proposes, dict) else None
        if (
            proposal is None
            or proposal.is_incident
            or proposal.do == "answer"
            or not (timing.say and timing.name)
        ):
            raise InputError(
                f'{where}: a question needs a "name", something to "say", and in "proposes" an order that a '
                'trainee could give, such as { do = "gates", mode = "hold" }.'
            )
        return Inject(timing, command, when, once, unless, proposal)

    def plan_step(self, table: Table, where: str) -> Inject:
        step = self.inject(table, where)
        if step.command is None or step.command.is_incident or step.timing.say or step.timing.cue:
            raise InputError(
                f"{where}: a plan holds only orders that a trainee can give. Make this an [[inject]]."
            )
        return step

    def role(self, table: Table, where: str) -> TeamRole:
        role = check_fields(TeamRole, table, where)
        with _said_of(where):
            check_role(role, self._level)
        return role

    def forbidden(self, table: Table, where: str) -> Rule:
        rule = self._rule(table, where)
        if rule.terms.done or (rule.when is None) == (not rule.orders):
            raise InputError(f'{where}: say what is forbidden with either "orders" or "when".')
        return rule

    def required(self, table: Table, where: str) -> Rule:
        rule = self._rule(table, where)
        if rule.orders or rule.terms.lasting or (rule.when is None) == (rule.terms.done is None):
            raise InputError(
                f'{where}: say what is required with either "done" or "when", and no "orders" or "lasting".'
            )
        return rule

    def _rule(self, table: Table, where: str) -> Rule:
        table = dict(table)
        when, orders = self._condition(table, where), self._expectations(table, "orders", where)
        return Rule(check_fields(Terms, table, where), when, orders)

    def _command(self, table: Table, where: str) -> Command:
        command = parse_command(table, where)
        if self._level:
            with _said_of(where):
                command.check(self._level)
        return command

    def _condition(self, table: Table, where: str) -> Condition | None:
        stated, where = _only(table, "when", where), f'{where}: "when"'
        if stated is None:
            return None
        if not isinstance(stated, dict):
            raise InputError(
                f'{where} cannot be {show(stated)}. Write one such as {{ measure = "hurt", above = 0 }}.'
            )
        when = check_fields(Condition, stated, where)
        self._check_zone(when.zone, where)
        if self._level and when.target is not None:
            with _said_of(where):
                TARGETS[when.measure].index(when.target, self._level)
        return when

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


def _check_names(exercise: Exercise, path: str, problems: Problems) -> None:
    """Only what comes earlier may be waited for, so nothing can wait for itself."""
    names: dict[str, str] = {}  # as typed, by name_key

    def check(where: str, table: BaseModel, *keys: str, earlier: str = "") -> None:
        for key in keys:
            if (other := getattr(table, key)) is not None and name_key(other) not in names:
                problems.add(
                    f'{path}: {where}: "{key}" is {show(other)}, but no {earlier}inject has that name. '
                    f"{suggest(other, names.values())}"
                )

    def check_in_turn(key: str, steps: tuple[Inject, ...]) -> None:
        for number, timing in enumerate((step.timing for step in steps), start=1):
            check(f"{key} {number}", timing, "after", "before", earlier="earlier ")
            if timing.name is not None:
                if name_key(timing.name) in names:
                    problems.add(
                        f"{path}: {key} {number}: an earlier one is also named {show(timing.name)}. "
                        "Rename one."
                    )
                names[name_key(timing.name)] = timing.name

    check_in_turn("inject", exercise.injects)
    for number, objective in enumerate(exercise.objectives, start=1):
        check(f"objective {number}", objective.aim, "cue", "done")
    for key, rules in ("forbidden", exercise.forbidden), ("required", exercise.required):
        for number, rule in enumerate(rules, start=1):
            check(f"{key} {number}", rule.terms, "after", "before", "done")
    check_in_turn("plan", exercise.plan)
