"""Ways to damage a file. Most keep its syntax sound, so as to get past the parser to the meaning."""

import contextlib
import copy
import datetime
import json
import math
import re
import sqlite3
import tomllib
from collections.abc import Callable, Iterator, Sequence
from random import Random
from typing import Any
from xml.etree import ElementTree

from game.level.classes import CLASSES

Damage = Callable[[bytes, Random], bytes]
_Replacement = str | Callable[[re.Match[str]], str]

NUMBERS = [0, 1, -1, 2, 3, 7, 40, 1000, 2**31, 2**32 - 1, 2**63, 10**30, 10**400]
FRACTIONS = [0.5, -0.5, 0.011, 1e-7, 1e-300, 1e9, 1e308, -1e308, math.nan, math.inf]
TEXTS = ["", " ", ".", "..", "/", "é", "١٢", "1,5", "{}", "{0}", "%s", "<b>", "[red]", "$x^{$", "x" * 300]
WORDS = [*map(str, NUMBERS + FRACTIONS), *TEXTS, *CLASSES, "true", "false", "elevation", "0,0 0,0"]
VALUES: list[object] = [
    *NUMBERS, *FRACTIONS, *TEXTS, "a\0", "a\n", "\x1b[2J", True, False, [], {}, [1], [""], [[]], [{}],
]  # fmt: skip
_TAGS = ["object", "layer", "group", "tile", "data", "chunk", "image", "polygon", "polyline", "text", "point"]
_PROPERTIES = sorted({key for entry in CLASSES.values() for key in entry.properties})
_NUMBER = r"-?\d+(\.\d+)?"


def raw(data: bytes, chance: Random) -> bytes:
    """Cut short, or with a piece overwritten, dropped or doubled."""
    start = chance.randrange(len(data) + 1)
    end = start + chance.choice([1, 2, 8, 200])
    middle = chance.choice([None, b"", data[start:end] * 2, chance.randbytes(end - start)])
    return data[:start] if middle is None else data[:start] + middle + data[end:]


def swollen(data: bytes, chance: Random) -> bytes:
    """A few bytes, or a few lines, repeated to a megabyte: what takes their square then hangs."""
    pieces = data.splitlines(keepends=True) if chance.random() < 0.5 else [bytes([byte]) for byte in data]
    start = chance.randrange(len(pieces) + 1)
    piece = b"".join(pieces[start : start + chance.choice([1, 2, 2, 3, 6])])
    return b"".join([*pieces[:start], piece * (2**20 // max(len(piece), 1)), *pieces[start:]])


def text(data: bytes, chance: Random) -> bytes:
    """For WKT and DXF: a number or a word changed, or two lines dropped."""
    source = data.decode("latin-1")
    changes: list[tuple[str, _Replacement]] = [
        (_NUMBER, str(chance.choice(NUMBERS + FRACTIONS))),
        (_NUMBER, _nudged(chance)),
        (r"-?\d+\.\d+", _nudged(chance)),
        (r"[A-Z]{3,}", chance.choice([*re.findall(r"[A-Z]{3,}", source), "EMPTY"])),
        (r".*\n.*\n|,[^,()]*", ""),
    ]
    return _replace_one(source, *chance.choice(changes), chance).encode("latin-1")


def xml(data: bytes, chance: Random) -> bytes:
    source = data.decode("utf-8", "replace")
    if chance.random() < 0.25:
        return _rearranged(data, chance)
    pattern, replacement = chance.choice(
        [
            (r'(?<==")[^"]*', chance.choice(WORDS)),
            (r'(?<==")[^"]*', chance.choice(re.findall(r'="([^"]*)', source) or [""])),
            (r'(?<=type=")[^"]*', chance.choice(list(CLASSES))),
            (r'(?<=value=")[^"]*', chance.choice(WORDS)),
            (r'(?<=property name=")[^"]*', chance.choice(_PROPERTIES)),
            (r' \w+="[^"]*"', ""),
            (r"<[^<>]*/>", ""),
            (r"(?<=<)\w+(?=[^<>]*/>)", chance.choice(_TAGS)),
            (_NUMBER, chance.choice(WORDS)),
            *[(_NUMBER, _nudged(chance))] * 3,
        ]
    )
    return _replace_one(source, pattern, replacement, chance).encode("utf-8")


def json_document(data: bytes, chance: Random) -> bytes:
    try:
        document = json.loads(data)
    except ValueError:
        return data
    change(document, chance, [*VALUES, *WORDS, None, "\ud800"])
    return json.dumps(document).encode("ascii")


def geojson(data: bytes, chance: Random) -> bytes:
    """Mostly a feature with another's tags or shape, or with a corner moved a little."""
    try:
        document = json.loads(data)
        one, other = (chance.choice(document["features"]) for _ in range(2))
        key, value = chance.choice(list(other["properties"].items()))
        how = chance.random()
        if how < 0.3:
            one["properties"][key] = chance.choice([value, value, chance.choice(WORDS), "0;1", "-3-3"])
        elif how < 0.45:
            one["geometry"] = other["geometry"]
        elif how < 0.8:
            holder, index = chance.choice([(h, k) for h, k in _slots(one["geometry"]) if type(h[k]) is float])
            step = 1e-5 if abs(holder[index]) < 180 else 1  # about a metre
            holder[index] += step * chance.choice([-10, -2, -0.1, 0.01, 0.5, 3])
        else:
            return json_document(data, chance)
        return json.dumps(document).encode("ascii")
    except (ValueError, LookupError, TypeError, AttributeError):  # it is damaged already
        return data


def table(data: bytes, chance: Random) -> bytes:
    """For CSV: a cell changed, or a row dropped or doubled."""
    source, cell = data.decode("utf-8", "replace"), r"[^;\n]+" if b";" in data else r"[^,\n]+"
    changes: list[tuple[str, _Replacement]] = [
        (cell, chance.choice([*WORDS, '"', "=1+1", "99:00:00", "0:00", "00010101", "99991231"])),
        (cell, chance.choice(re.findall(cell, source) or [""])),
        (cell, ""),
        (cell, lambda found: chance.choice(['"{}', '{}"', "{},", "{};", "{}\n", "-{}"]).format(found[0])),
        (r".*\n", lambda row: row[0] * chance.choice([0, 2])),
    ]
    return _replace_one(source, *chance.choice(changes), chance).encode("utf-8")


def database(data: bytes, chance: Random) -> bytes:
    """For SQLite, which checks no text or number against a sum: a cell changed, or a row dropped."""
    with contextlib.closing(sqlite3.connect(":memory:", isolation_level=None)) as file:
        try:
            file.deserialize(data)
            tables = "SELECT name FROM sqlite_master WHERE type = 'table' AND name NOT LIKE 'sqlite%'"
            (table,) = chance.choice(file.execute(tables).fetchall())
            rows = file.execute(f"SELECT rowid, * FROM {table}")
            row, place = chance.choice(rows.fetchall()), chance.randrange(1, len(rows.description))
            old, new = row[place], chance.choice([None, b"\xff", *NUMBERS[:9], *FRACTIONS, *TEXTS])
            if isinstance(old, str) and chance.random() < 0.6:
                new = (json_document if old.startswith("{") else text)(old.encode(), chance).decode()
            if chance.random() < 0.1:
                file.execute(f"DELETE FROM {table} WHERE rowid = ?", row[:1])
            else:
                column = rows.description[place][0]
                file.execute(f"UPDATE {table} SET {column} = ? WHERE rowid = ?", (new, row[0]))
            return file.serialize() if chance.random() < 0.8 else raw(file.serialize(), chance)
        except (sqlite3.Error, IndexError, ValueError, MemoryError):  # it is damaged already
            return data


def unsaved(data: bytes, chance: Random) -> bytes:
    """The editor's unsaved work: mostly one of the texts within it."""
    try:
        document = json.loads(data)
        texts, part = document[chance.choice(["on_disk", "edited"])], chance.choice(["map", "settings"])
        within = (xml if part == "map" else raw)(texts[part].encode(), chance)
        texts[part] = within.decode(errors="replace")
    except (ValueError, LookupError, TypeError, AttributeError):  # it is damaged already
        return data
    return json.dumps(document).encode("ascii") if chance.random() < 0.7 else json_document(data, chance)


def toml(keys: Sequence[str]) -> Damage:
    """`keys` may be added to any table."""

    def damage(data: bytes, chance: Random) -> bytes:
        try:
            document = tomllib.loads(data.decode("utf-8"))
        except ValueError:
            return data
        change(document, chance, [*VALUES, *keys[:20], datetime.date(2000, 1, 1), datetime.time(8, 30)], keys)
        return "".join(f"{_toml(key)} = {_toml(value)}\n" for key, value in document.items()).encode("utf-8")

    return damage


def change(document: object, chance: Random, values: Sequence[object], keys: Sequence[str] = ()) -> None:
    """Alter one value of nested lists and dicts, in place."""
    if not (slots := list(_slots(document))):
        return
    (holder, key), (other, its_key), how = chance.choice(slots), chance.choice(slots), chance.random()
    if how < 0.15:
        del holder[key]
    elif how < 0.3:
        holder[key] = copy.deepcopy(other[its_key])
    elif how < 0.45 and isinstance(holder, list):
        holder.append(copy.deepcopy(holder[key]))
    elif how < 0.45 and keys:
        holder[chance.choice(keys)] = copy.deepcopy(chance.choice([other[its_key], chance.choice(values)]))
    elif how < 0.8 and type(holder[key]) in (int, float):
        holder[key] = chance.choice([*NUMBERS, *FRACTIONS])
    else:
        holder[key] = copy.deepcopy(chance.choice(values))


def _slots(holder: Any) -> Iterator[tuple[Any, Any]]:  # noqa: ANN401
    if isinstance(holder, dict | list):
        for key in holder if isinstance(holder, dict) else range(min(len(holder), 24)):
            yield holder, key
            yield from _slots(holder[key])


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{" + ", ".join(f"{_toml(key)} = {_toml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(_toml, value)) + "]"
    return json.dumps(value, ensure_ascii=False) if isinstance(value, str | bool) else str(value)


def _nudged(chance: Random) -> Callable[[re.Match[str]], str]:
    """A plausible number in the wrong place does more harm than an absurd one."""
    factor, shift = chance.choice([1, 1, 1, 0, -1, 0.01, 0.5, 2, 10]), chance.choice([0, 0.001, 1, -9, 64])
    return lambda found: f"{float(found[0]) * factor + shift:g}"


def _replace_one(source: str, pattern: str, replacement: _Replacement, chance: Random) -> str:
    if not (spots := list(re.finditer(pattern, source))):
        return source
    spot = chance.choice(spots)
    new = replacement if isinstance(replacement, str) else replacement(spot)
    return source[: spot.start()] + new + source[spot.end() :]


def _rearranged(data: bytes, chance: Random) -> bytes:
    """An element removed, doubled, or copied to where another is."""
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, ValueError, LookupError):
        return data
    if pairs := [(parent, child) for parent in root.iter() for child in parent]:
        parent, child = chance.choice(pairs)
        if chance.random() < 0.4:
            parent.remove(child)
        else:
            alike = [holder for holder, other in pairs if other.tag == child.tag]
            chance.choice([parent, chance.choice(alike), chance.choice(pairs)[0]]).append(
                copy.deepcopy(child)
            )
    return bytes(ElementTree.tostring(root))
