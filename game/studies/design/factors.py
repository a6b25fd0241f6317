"""Factors: the things that a study varies, each with its levels."""

import contextlib
import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from game.level.report import printable
from game.scenario.file import tables_in
from game.studies.design.file import FactorTable, Label, LevelTable
from game.studies.design.recipes import SETTINGS, Recipe, read_recipe, read_selector
from game.support.errors import InputError, Problems
from game.support.fields import check_fields, show
from game.support.text import name_key, parse_number

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}


@dataclass(frozen=True)
class Factor:
    name: str
    unit: str
    labels: tuple[Label, ...]
    recipes: tuple[Recipe, ...]

    @property
    def is_numeric(self) -> bool:
        return all(not isinstance(label, bool | str) for label in self.labels)

    @property
    def column(self) -> str:
        """Its heading in runs.csv."""
        return "factor_" + name_key(self.name).replace(" ", "_")

    def word(self, level: int) -> str:
        label = self.labels[level]
        if isinstance(label, bool | str):
            return label if isinstance(label, str) else show(label)
        return f"{label:.12g} {self.unit}".strip()


def read_factors(items: Sequence[object], where: str) -> tuple[Factor, ...]:
    problems = Problems()
    read = [
        problems.attempt(_read_factor, table, place)
        for table, place in tables_in(items, f"{where}: factor", problems)
    ]
    factors = tuple(factor for factor in read if factor)
    for first, second in itertools.combinations(factors, 2):
        mine, theirs = ({key for recipe in f.recipes for key in recipe.claims()} for f in (first, second))
        if shared := mine & theirs:
            problems.add(
                f"{where}: the factors {show(first.name)} and {show(second.name)} both set {min(shared)}, so "
                "one would undo the other. Make them one factor, or two experiments."
            )
        elif first.column == second.column:
            problems.add(f'{where}: two factors are called {show(first.name)}. Give each its own "name".')
    problems.raise_any()
    return factors


def _read_factor(fields: Mapping[str, object], where: str) -> Factor:
    table = check_fields(FactorTable, fields, where)
    short = sorted({"vary", "values", "object", "event"} & table.model_fields_set)
    if table.level and short:
        raise InputError(f'{where}: it has both "{short[0]}" and [[factor.level]] tables. Keep one of them.')
    name, levels = _spelt_out(table, where) if table.level else _one_thing(table, where)
    factor = Factor(
        printable(table.name or name).strip(),
        printable(table.unit or "").strip(),
        tuple(label for label, _ in levels),
        tuple(recipe for _, recipe in levels),
    )
    if len(levels) < 2:
        raise InputError(f"{where}: it has one level, so nothing varies. Add another, or remove the factor.")
    words = [name_key(factor.word(level)) for level in range(len(levels))]
    if repeated := [word for word in words if words.count(word) > 1]:
        raise InputError(f"{where}: the level {show(repeated[0])} is given twice. Keep one.")
    return factor


def _spelt_out(table: FactorTable, where: str) -> tuple[str, list[tuple[Label, Recipe]]]:
    problems, levels = Problems(), []
    if not (table.name or "").strip():
        problems.add(f'{where}: "name" is missing. Add it, as in name = "layout".')
    for fields, place in tables_in(table.level, f"{where}, level", problems):
        level = problems.attempt(check_fields, LevelTable, fields, place)
        if level and (recipe := problems.attempt(read_recipe, level, place)):
            levels.append((_label(level.label), recipe))
    problems.raise_any()
    return "", levels


def _one_thing(table: FactorTable, where: str) -> tuple[str, list[tuple[Label, Recipe]]]:
    if not table.vary or not table.values:
        raise InputError(
            f'{where}: "{"values" if table.vary else "vary"}" is missing. Give both, as in vary = "familiar" '
            "and values = [0, 1], or else give [[factor.level]] tables."
        )
    if table.object is not None and table.event is not None:
        raise InputError(f'{where}: it has both "object" and "event". Make them two factors.')
    key = name_key(table.vary)
    names = [table.object] if isinstance(table.object, str) else table.object or []
    selector = None if table.event is None else read_selector(table.event, f'{where}: "event"')

    levels: list[tuple[Label, Recipe]] = []
    for value in table.values:
        if not isinstance(value, Label):
            raise InputError(f'{where}: "values" holds {show(value)}. Give numbers, text, true or false.')
        if names:
            recipe = Recipe(objects={(name_key(name), key): value for name in names})
        elif selector:
            recipe = Recipe(event_changes=((selector, key, value),))
        elif key in SETTINGS:
            recipe = Recipe(settings={key: str(value)})
        else:
            recipe = Recipe(parameters={key: value})
        label = _TRUTH.get(name_key(value), value) if isinstance(value, str) else value
        levels.append((_label(label), recipe))
    owner = ", ".join(name.strip() for name in names) or (selector or {}).get("do", "")
    return f"{owner} {key}", levels


def _label(value: Label) -> Label:
    """A number is one however it was typed."""
    if isinstance(value, str):
        with contextlib.suppress(ValueError):
            value = parse_number(value)
    if isinstance(value, float) and value.is_integer():
        return int(value)
    if isinstance(value, int) and abs(value) > 10**30:  # too large to format, and for any key
        return show(value)
    return printable(value).strip() or "none" if isinstance(value, str) else value
