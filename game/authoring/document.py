"""An exercise's file as plain data for the forms, and back. What the forms do not change stays as written."""

import contextlib
import copy
import math
import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT

from game.scenario import exercise_file
from game.scenario.file import MAX_SCENARIO_BYTES, read_document
from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key, read_text

Document = dict[str, Any]

LISTS = (*exercise_file.LISTS, "event")  # of tables
_USERS_KEYS = ("one_of", "only_if")  # whose own keys are the author's words
_WHOLE_WITH_A_POINT = re.compile(r"-?\d{1,15}\.0*")


def open_document(path: Path) -> Document:
    """Keys are in the spelling that the forms know, and values are such as JSON carries unchanged."""
    document: Document = _plain(read_document(path), path)
    for key, value in document.items():
        tables = value if key in LISTS else [value] if key in ("exercise", "parameters") else []
        if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
            line = f"[[{key}]]" if key in LISTS else f"[{key}]"
            raise InputError(
                f'{path}: "{key}" must be written under the line {line}. Mend that in an editor.'
            )
    # A range of whole numbers draws only whole numbers, and JSON cannot tell 20.0 from 20.
    for ends in _ranges(document):
        ends[:] = [f"{end:.1f}" if isinstance(end, float) and end.is_integer() else end for end in ends]
    return document


def as_stored(document: Document) -> Document:
    stored: Document = _without_blanks(document)
    for ends in _ranges(stored):
        ends[:] = [float(e) if isinstance(e, str) and _WHOLE_WITH_A_POINT.fullmatch(e) else e for e in ends]
    return {key: value for key, value in stored.items() if value not in ([], {}) or key == "exercise"}


def as_text(document: Document, earlier: Path | None = None) -> str:
    """The comments and the layout of the `earlier` file are kept, if that can be done faithfully."""
    stored = as_stored(document)
    if earlier:
        with contextlib.suppress(TOMLKitError, tomllib.TOMLDecodeError, InputError, ValueError):
            text = _written(stored, read_text(earlier, MAX_SCENARIO_BYTES), earlier)
            if _plain(tomllib.loads(text), earlier) == stored:
                return text
    return _written(stored, "", Path())


def _written(stored: Document, earlier: str, path: Path) -> str:
    file = tomlkit.parse(earlier)
    old = _plain(file.unwrap(), path)
    for typed in list(file):
        if name_key(typed) not in stored:
            del file[typed]
    for key, value in stored.items():
        typed = next((typed for typed in file if name_key(typed) == key), key)
        if key in LISTS and isinstance(value, list) and all(isinstance(table, dict) for table in value):
            if not _same(old.get(key), value):
                before = file.get(typed)
                file[typed] = _tables(list(before) if isinstance(before, AoT) else [], value, path)
        elif isinstance(value, dict):
            if not isinstance(old.get(key), dict):
                file[typed] = tomlkit.table()
            _update(file[typed], value, path)
        elif not _same(old.get(key), value):
            file[typed] = _item(value)
    return tomlkit.dumps(file)


def _tables(old: list[Any], new: list[Document], path: Path) -> AoT:
    """Each is written over the old one that it is most like, which may have moved."""
    plain = [_plain(table.unwrap(), path) for table in old]
    likeness = [
        (sum(before.get(key) == value for key, value in table.items()) / len({*before, *table, ""}), n, o)
        for n, table in enumerate(new)
        for o, before in enumerate(plain)
    ]
    chosen: dict[int, int] = {}
    for share, n, o in sorted(likeness, key=lambda each: -each[0]):
        if share and n not in chosen and o not in chosen.values():
            chosen[n] = o
    tables = []
    for n, values in enumerate(new):
        table = copy.deepcopy(old[chosen[n]]) if n in chosen else tomlkit.table()
        _update(table, values, path)
        table.trivia.indent = ""
        if not table.as_string().endswith("\n\n"):
            table.add(tomlkit.nl())
        tables.append(table)
    return AoT(tables, parsed=True)


def _update(table: Any, values: Document, path: Path) -> None:  # noqa: ANN401
    old, spelling = _plain(table.unwrap(), path), {name_key(typed): typed for typed in table}
    for key in spelling.keys() - values.keys():
        del table[spelling[key]]
    for key, value in values.items():
        if not _same(old.get(key), value, strictly=key == "between"):
            table[spelling.get(key, key)] = _item(value)


def _same(old: object, new: object, strictly: bool = False) -> bool:
    """Python takes true for 1; and 20.0 for 20, which matters only `strictly`."""
    if isinstance(old, dict) and isinstance(new, dict):
        return old.keys() == new.keys() and all(_same(old[k], new[k], k == "between") for k in old)
    if isinstance(old, list) and isinstance(new, list):
        return len(old) == len(new) and all(_same(a, b, strictly) for a, b in zip(old, new, strict=True))
    alike = type(old) is type(new) if strictly else isinstance(old, bool) == isinstance(new, bool)
    return alike and old == new


def _item(value: object) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        table = tomlkit.inline_table()
        table.update({key: _item(part) for key, part in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_item, value))
        return array.multiline(len(array.as_string()) > 90)
    return tomlkit.item(value)


def _plain(value: object, path: Path, own_keys: bool = False) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        keys = [typed if own_keys else name_key(typed) for typed in value]
        if twice := next((key for key in keys if keys.count(key) > 1), None):
            raise InputError(f"{path}: {show(twice)} is given twice. Keep one, in an editor.")
        parts = zip(keys, value.values(), strict=True)
        return {key: _plain(part, path, own_keys or key in _USERS_KEYS) for key, part in parts}
    if isinstance(value, list):
        return [_plain(part, path, own_keys) for part in value]
    if isinstance(value, float) and not math.isfinite(value):
        return str(value)
    return value.isoformat() if hasattr(value, "isoformat") else value


def _without_blanks(value: object) -> Any:  # noqa: ANN401
    if isinstance(value, dict):
        return {key: _without_blanks(part) for key, part in value.items() if part is not None}
    if isinstance(value, list):
        return ["" if part is None else _without_blanks(part) for part in value]
    # tomlkit writes the escape character in a way that Python cannot read.
    return value.replace("\x1b", "") if isinstance(value, str) else value


def _ranges(document: Document) -> Iterator[list[Any]]:
    draws = document.get("draw")
    for draw in draws if isinstance(draws, list) else []:
        if isinstance(draw, dict) and isinstance(draw.get("between"), list):
            yield draw["between"]
