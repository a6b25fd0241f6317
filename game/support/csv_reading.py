"""A table from a CSV file, as spreadsheets save one: with any separator, and a title above its headings."""

import csv
import difflib
import io
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key, read_text

MAX_ROWS = 1_000_000  # about all that a spreadsheet holds
_SEPARATORS = ",;\t|"
_USUAL_TITLE = 50  # lines within which a later one may name the columns better than an earlier
_FIGURE = re.compile(r"[\d.,:]*\d")  # a number or a time
_NEAR = 0.75  # how alike two words are, from 0 to 1, for one to be a slip for the other
_WORKBOOKS = ".xlsx", ".xlsm", ".xls", ".ods", ".numbers"
_MOST_NAMED = 8  # rows or columns in one message


@dataclass(frozen=True)
class Column:
    required: bool = False
    mistaken_for: tuple[str, ...] = ()  # other words that people head it with


@dataclass
class Sheet:
    path: Path
    separator: str
    rows: list[int]  # their numbers, as a spreadsheet shows them
    cells: dict[str, list[str]]  # of each column that was asked for and is there
    notes: list[str] = field(default_factory=list)

    def column(self, name: str) -> list[str]:
        return self.cells.get(name) or [""] * len(self.rows)

    def at(self, indexes: Sequence[int]) -> str:
        """The start of a message about some rows."""
        return f"{self.path}: {self.named(indexes)}"

    def named(self, indexes: Sequence[int]) -> str:
        more = len(indexes) - 1
        return f"row {self.rows[indexes[0]]}" + (f" (and {more:,} more)" if more else "")


def read_sheet(path: Path, columns: Mapping[str, Column]) -> Sheet:
    """Other columns are passed over with a note, unless one looks meant for a column that is missing."""
    separator, records = read_rows(path, columns)
    first, headings = next(records)
    sheet = Sheet(path, separator, [], {})
    places = _place_columns(headings, columns, f"{path}: row {first}", sheet)
    kept: list[list[str]] = [[] for _ in places]
    required = [place for name, place in places.items() if columns[name].required]
    while not headings[-1].strip():
        headings.pop()
    for number, cells in records:
        if len(cells) > len(headings) and "".join(cells[len(headings) :]).strip():
            raise InputError(
                f"{path}: row {number} has more cells than there are headings. Put quotation marks round a "
                f"cell that holds {show(separator)}, or give the column a heading."
            )
        cells += [""] * (len(headings) - len(cells))
        if cells[: len(headings)] == headings:  # where two files were joined
            continue
        if not all(cells[place].strip() for place in required) and _is_a_remark(cells):
            sheet.notes.append(f"{path}: row {number} is taken for a total or a remark, and left out.")
            continue
        sheet.rows.append(number)
        for column, place in zip(kept, places.values(), strict=True):
            column.append(cells[place].strip())
        if len(sheet.rows) > MAX_ROWS:
            raise InputError(
                f"{path}: it is over the limit of {MAX_ROWS:,} rows. Keep only the hours that you will run."
            )
    if not sheet.rows:
        raise InputError(f"{path}: there is no row under its headings. Add some.")
    sheet.cells, sheet.notes = dict(zip(places, kept, strict=True)), sheet.notes[:_MOST_NAMED]
    return sheet


def read_rows(path: Path, columns: Mapping[str, Column]) -> tuple[str, Iterator[tuple[int, list[str]]]]:
    """The separator; and from the headings on, the rows that are not blank, each with its number."""
    try:
        # Excel's plain "CSV" is in the code page of Windows. Names are checked, so a wrong guess cannot pass.
        text = read_text(path, otherwise="cp1252")
        above, separator = _find_headings(text, columns, path)
    except InputError:
        if path.suffix.lower() not in _WORKBOOKS:
            raise
        raise InputError(
            f'{path}: this is a workbook. Save its sheet as "CSV UTF-8", and name that file.'
        ) from None
    return separator, _records(text, above, separator, path)


def listing(words: Sequence[str]) -> str:
    shown = [show(word) for word in words[:_MOST_NAMED]] + ["others"] * (len(words) > _MOST_NAMED)
    return " and ".join(filter(None, [", ".join(shown[:-1]), shown[-1]]))


def _key(heading: str) -> str:
    return name_key(heading.replace("\u200b", "").lstrip("# \ufeff"))


def _find_headings(text: str, columns: Mapping[str, Column], path: Path) -> tuple[int, str]:
    """The index of the first line that names the most of our columns, and its separator."""
    words = {word for name, column in columns.items() for word in (name, *column.mistaken_for)}
    required = [name for name, column in columns.items() if column.required]
    most, found = (0, 0), None
    for index, line in enumerate(io.StringIO(text)):
        if index >= _USUAL_TITLE and most[0]:
            break
        # With one column, a comma can only be a decimal one.
        for separator in [mark for mark in _SEPARATORS if mark in line] or ";" * bool(line.strip()):
            cells = {_key(cell.strip(' "\n')) for cell in line.split(separator, 1000)}
            if (named := (len(cells.intersection(required)), len(words & cells))) > most:
                most, found = named, (index, separator)
    if found is None:
        raise InputError(f"{path}: no row names the columns. Head them {listing(required)}, in a row above.")
    return found


def _records(text: str, above: int, separator: str, path: Path) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(islice(io.StringIO(text), above, None), delimiter=separator, skipinitialspace=True)
    number, line = above, 0
    try:
        for number, cells in enumerate(reader, above + 1):
            # An open quotation mark takes the rows after it into its cell, with no complaint.
            if reader.line_num > line + 1 and _holds_rows(cells, separator):
                raise InputError(
                    f"{path}: row {number} opens a quotation mark and does not close it. Mend it."
                )
            line = reader.line_num
            if "".join(cells).strip():
                yield number, cells
    except csv.Error:
        raise InputError(
            f"{path}: row {number + 1} has a cell that is far too long. Look for an open quotation mark."
        ) from None


def _holds_rows(cells: list[str], separator: str) -> bool:
    """Whether a cell's later lines are as wide as its row, or else have a figure for a cell of their own."""
    later_lines = (line for cell in cells for line in cell.split("\n")[1:])
    return any(
        (line.count(separator) >= max(len(cells) - 1, 1) and re.search(r"\d", line))
        or any(_FIGURE.fullmatch(part.strip()) for part in line.split(separator))
        for line in later_lines
    )


def _place_columns(
    headings: list[str], columns: Mapping[str, Column], where: str, sheet: Sheet
) -> dict[str, int]:
    keys = [_key(heading) for heading in headings]
    problems = [
        f'{where}: two columns are headed "{name}". Keep one.' for name in columns if keys.count(name) > 1
    ]
    others = [
        heading.strip() for heading, key in zip(headings, keys, strict=True) if key and key not in columns
    ]
    for name, column in columns.items():
        slips = [heading for heading in others if _is_meant_for(_key(heading), name, column)]
        if slips and name not in keys:
            problems.append(
                f'{where}: unknown column {show(slips[0])}. Did you mean "{name}"? If not, remove it.'
            )
        elif column.required and name not in keys:
            problems.append(f'{where}: there is no column "{name}". Add it.')
    if problems:
        raise InputError(*problems)
    if others:
        subject = f"columns {listing(others)} are" if others[1:] else f"column {listing(others)} is"
        sheet.notes.append(f"{sheet.path}: the {subject} ignored.")
    return {name: keys.index(name) for name in columns if name in keys}


def _is_meant_for(key: str, name: str, column: Column) -> bool:
    words = re.findall(r"[^\W_]+", key)
    return (
        name in words
        or " ".join(words) in column.mistaken_for
        or sorted(key) == sorted(name)
        or bool(difflib.get_close_matches(key, [name], cutoff=_NEAR))
    )


def _is_a_remark(cells: list[str]) -> bool:
    first = next(cell for cell in cells if cell.strip())
    return bool(re.match(r"#|(grand |sub)?total\b|sum\b|source\b|notes?\b", name_key(first)))
