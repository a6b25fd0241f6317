"""The scenario file: its text, its version and its top-level keys."""

import re
import tomllib
from collections.abc import Iterator
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from game.models import DEFAULT_MODEL
from game.scenario.model import DEFAULT_UNTIL
from game.support.errors import InputError, Problems
from game.support.fields import check_fields, show
from game.support.text import name_key, read_text

FORMAT = 1
MAX_SCENARIO_BYTES = 4 * 2**20  # some 70,000 events
MAX_TEXT = 20_000  # letters in a key or a value
MAX_ITEMS = 2000  # in a table or a list, the file's events aside

# The parser takes time and memory by the square of a key's parts.
_ENDLESS_KEY = re.compile(r"""(?:\.[ \t]*+(?:[\w-]++|"(?:[^"\\\n]|\\.)*+"|'[^'\n]*+')[ \t]*+){100}""")
_TOO_DEEP = "a value is far too long or too deeply nested. Remove it."

# What people type that TOML refuses, and the mend; the first that matches the line is offered.
_SLIPS = (
    (r"[\u2018\u2019\u201c\u201d\u201e]", 'Use straight quotes ("), not curly ones.'),
    (r"[\u00a0\u200b\u202f\u3000]", "It holds an unusual space; retype its spaces."),
    (r"=\s*\d+:\d", 'Put a time of day in quotes, as in clock = "07:35".'),
    (r"=\s*[+-]?\d+,\d", "Write numbers with a decimal point and no commas, as in 12.5."),
    (r"=\s*[+-]?\.\d", "Write a digit before the decimal point, as in 0.5."),
    (r"=\s*(True|TRUE|False|FALSE)\b", "Write true and false in small letters."),
    (r'=\s*"[^"]*\\', "Write paths with forward slashes (/)."),
    (r"=\s*[+-]?[\d.]+\s*[^\W\d_]", "Write the number alone, with no unit."),
    (r"=\s*(?!true\b|false\b)[^\W\d_]", 'Put text in quotes, as in do = "alarm".'),
)


class Settings(BaseModel):
    """What a scenario file sets and a caller may override."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False)

    start: Literal["normal", "evacuate"] = "normal"
    until: float = Field(DEFAULT_UNTIL, ge=0)


class ScenarioFile(Settings):
    format: int = Field(FORMAT, ge=1)
    map: str = Field(description='a Tiled map or a bundled level, as in map = "hall.tmx"')
    model: str = DEFAULT_MODEL
    clock: object = None
    trips: str | None = Field(None, description='a CSV file, as in trips = "trips.csv"')
    trains: str | None = Field(None, description='a CSV file, as in trains = "trains.csv"')
    parameters: dict[str, object] = Field({}, description="a table, under the line [parameters]")
    event: list[object] = Field([], description="a list of tables, each under its own line [[event]]")
    exercise: dict[str, object] = Field({}, description="a table, under the line [exercise]")
    objective: list[object] = Field([], description="a list of tables, each under its own line [[objective]]")
    inject: list[object] = Field([], description="a list of tables, each under its own line [[inject]]")
    plan: list[object] = Field([], description="a list of tables, each under its own line [[plan]]")
    draw: list[object] = Field([], description="a list of tables, each under its own line [[draw]]")
    forbidden: list[object] = Field([], description="a list of tables, each under its own line [[forbidden]]")
    required: list[object] = Field([], description="a list of tables, each under its own line [[required]]")
    role: list[object] = Field([], description="a list of tables, each under its own line [[role]]")
    step: list[object] = Field([], description="a list of tables, each under its own line [[step]]")


class _Version(BaseModel):
    format: int = Field(FORMAT, ge=1)


def read_document(path: Path, kind: str = "scenarios", newest: int = FORMAT) -> dict[str, object]:
    """The file's keys and values, not yet checked, if it is TOML in a format we know."""
    text = read_text(path, MAX_SCENARIO_BYTES)
    if _ENDLESS_KEY.search(text):
        raise InputError(f"{path}: {_TOO_DEEP}")
    try:
        document = tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {_explain_syntax(str(error), text)}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: {_TOO_DEEP}") from None

    # Alone and first: the keys of a newer format would only be reported as so many mistakes.
    stated = {key: value for key, value in document.items() if name_key(key) == "format"}
    version = check_fields(_Version, stated, str(path)).format
    if version > newest:
        raise InputError(
            f'{path}: "format" is {show(version)}, but this Wayout reads {kind} up to format {newest}. '
            "Upgrade Wayout to open it."
        )
    _check_sizes(document, path)
    return document


def tables_in(
    items: object, where: str, problems: Problems, heading: str = ""
) -> Iterator[tuple[dict[str, object], str]]:
    """The tables of a list, each with how a message points at it. `where` ends in their noun."""
    for number, item in enumerate(items if isinstance(items, list) else [], start=1):
        if isinstance(item, dict):
            yield item, f"{where} {number}"
        else:
            line = f", under the line [[{heading}]]" * bool(heading)
            problems.add(f"{where} {number} cannot be {show(item)}. Write it as a table{line}.")


def _check_sizes(document: dict[str, object], path: Path) -> None:
    events = next((value for key, value in document.items() if name_key(key) == "event"), None)
    waiting: list[tuple[str, object]] = [("the file", document)]
    while waiting:
        subject, value = waiting.pop()
        if isinstance(value, str) and len(value) > MAX_TEXT:
            raise InputError(f"{path}: {subject} is over the limit of {MAX_TEXT:,} letters. Shorten it.")
        if isinstance(value, list | dict) and len(value) > MAX_ITEMS and value is not events:
            raise InputError(f"{path}: {subject} is over the limit of {MAX_ITEMS:,} entries. Remove some.")
        if isinstance(value, dict):
            waiting += [pair for key, item in value.items() for pair in (("a key", key), (show(key), item))]
        elif isinstance(value, list):
            waiting += [(subject, item) for item in value]


def _explain_syntax(message: str, text: str) -> str:
    reason, _, place = message.partition(" (at ")
    lines = text.rstrip("\n").split("\n")
    found = re.match(r"line (\d+)", place)
    number = min(int(found[1]), len(lines)) if found else len(lines)
    line = lines[number - 1]
    mend = "Each line should be key = value, a [table] heading or a # comment."
    if reason.startswith(("Cannot overwrite", "Cannot declare")):
        mend = "Give each key and table once, and start each event with [[event]]."
    else:
        mend = next((advice for pattern, advice in _SLIPS if re.search(pattern, line)), mend)
    return f"line {number} is not valid TOML ({reason}): `{line.strip()[:80]}`. {mend}"
