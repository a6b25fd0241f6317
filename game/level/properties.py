"""The kinds of custom property, and how misspelt words are recognised."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from game.level.report import Flaw, quoted
from game.support.text import name_key, parse_number

_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Value:
    """A custom property as the file has it."""

    name: str
    type: str  # Tiled's: string, int, float, bool, object, class, list, ...
    text: str

    @property
    def is_set(self) -> bool:
        # Tiled saves an empty string, or a reference to object 0, for "nothing".
        return self.type in ("class", "list") or self.text.strip() not in (
            ("", "0") if self.type == "object" else ("",)
        )

    def plain(self) -> str:
        if self.type in ("class", "list", "object"):
            raise Flaw(f"{quoted(self.name)} has the type {self.type}. Add it again as a plain value.")
        return self.text.strip()


Properties = dict[str, Value]  # by name_key


@dataclass(frozen=True)
class Number:
    low: float
    high: float
    unit: str
    whole: bool = False

    def read(self, value: Value) -> float:
        text = value.plain()
        if self.whole and value.type == "string" and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text):
            raise Flaw(
                f'{quoted(value.name)} is "{text}", which could mean {text.replace(".", "")} or '
                f"{float(text):g}. Write a whole number with no separator."
            )
        try:
            number = parse_number(text)
        except ValueError as error:
            raise Flaw(f"{quoted(value.name)} is {error}") from None
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            kind = "a whole number" if self.whole else "a number"
            span = f"from {self.low:,.10g} to {self.high:,.10g} {self.unit}".strip()
            raise Flaw(f"{quoted(value.name)} is {number:.10g}. Make it {kind} {span}.")
        return int(number) if self.whole else number


@dataclass(frozen=True)
class Numbers:
    """One or more, parted by spaces or semicolons."""

    each: Number

    def read(self, value: Value) -> tuple[float, ...]:
        words = [word for word in re.split(r",?\s+|;", value.plain()) if word]
        return tuple(self.each.read(Value(value.name, "string", word)) for word in words)


@dataclass(frozen=True)
class Choice:
    words: tuple[str, ...]

    def read(self, value: Value) -> str:
        if (word := name_key(value.plain())) not in self.words:
            raise Flaw(
                f"{quoted(value.name)} is {quoted(value.text)}. Make it one of: {', '.join(self.words)}."
            )
        return word


class Switch:
    def read(self, value: Value) -> bool:
        if (truth := _TRUTH.get(name_key(value.plain()))) is None:
            raise Flaw(f"{quoted(value.name)} is {quoted(value.text)}. Make it true or false.")
        return truth


class Text:
    def read(self, value: Value) -> str:
        return value.plain()


class Reference:
    """A name, or the id of an object picked in Tiled."""

    def read(self, value: Value) -> str | int:
        if value.type != "object":
            return value.plain()
        return int(Number(1, 2**31, "", whole=True).read(Value(value.name, "int", value.text)))


def near_miss(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word`, a name_key, is a slip of the keyboard away from."""
    return _near_miss(word, tuple(choices))


@lru_cache(maxsize=4096)
def _near_miss(word: str, choices: tuple[str, ...]) -> str | None:
    bare = re.sub(r"[\W_]", "", word)
    for slips in (0, 1, 2):
        for choice in choices:
            target = choice.replace("_", "")
            # Two slips turn a short word into too many others: floor and door, text and exit.
            if (slips < 2 or len(target) >= 7) and _within(bare, target, slips):
                return choice
    return None


def _within(first: str, second: str, slips: int) -> bool:
    """A slip adds, drops or changes a letter, or swaps two."""
    if abs(len(first) - len(second)) > slips:
        return False
    while first and second and first[0] == second[0]:
        first, second = first[1:], second[1:]
    if slips == 0 or not first or not second:
        return max(len(first), len(second)) <= slips
    rests = [(first[1:], second), (first, second[1:]), (first[1:], second[1:])]
    if first[:2] == second[1::-1]:
        rests.append((first[2:], second[2:]))
    return any(_within(*rest, slips - 1) for rest in rests)
