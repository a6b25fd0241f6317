"""A measured evacuation curve, from a CSV file."""

import csv
import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from game.level.limits import MAX_PEOPLE
from game.studies.analysis.curves import Curve
from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key, parse_number, read_text

_TIME, _OUT = "time_s", "out"
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*")
_LONGEST = 1e7  # s; more is a date, not a time since the cue
_HEADINGS = f'"{_TIME}" for a row a person, or "{_TIME},{_OUT}" for how many were out by each time'


def read_reference(path: Path) -> Curve:
    """Those who left between two counts are spread evenly over the time between."""
    points = []
    for line, cells in _figures(path):
        row = {name: _number(cell, name, f"{path}: line {line}") for name, cell in cells.items()}
        points.append((row[_TIME], row.get(_OUT, np.nan), line))
    times, counts, lines = np.array(sorted(points)).reshape(-1, 3).T
    if np.isnan(counts).all():
        curve: Curve = times
    elif (drops := np.flatnonzero(np.diff(counts) < 0)).size:
        raise InputError(
            f'{path}: line {lines[drops[0] + 1]:.0f}: "{_OUT}" is less than at an earlier time. Give the '
            "number out so far, not that since the last row."
        )
    else:
        curve = _spread(np.append(0.0, times), np.append(0.0, counts))
    if len(curve) < 2 or curve[0] == curve[-1]:
        raise InputError(f"{path}: a curve needs at least two people, out at different times. Add rows.")
    return curve


def _figures(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's cells under our headings, with its line's number. Other columns are passed over."""
    (first, headings), *rows = list(_rows(path)) or [(1, [])]
    keys = [name_key(heading) for heading in headings]
    if keys.count(_TIME) != 1 or keys.count(_OUT) > 1:
        raise InputError(f"{path}: line {first} must name the columns, each once: {_HEADINGS}.")
    ours = {key: place for place, key in enumerate(keys) if key in (_TIME, _OUT)}
    # Passing over a count with another heading would take each row for one person.
    for place, heading in enumerate(headings) if _OUT not in ours else ():
        if place != ours[_TIME] and _is_numeric([_cell(cells, place) for _, cells in rows]):
            raise InputError(
                f"{path}: line {first} must name the columns: {show(heading)} holds numbers. If they are how "
                f'many were out by then, head it "{_OUT}". If each row is one person, remove it.'
            )
    after = max(ours.values()) + 1
    for line, cells in rows:
        found = {key: _cell(cells, place) for key, place in ours.items()}
        # A remark may spill into further cells, but so does a figure that a decimal comma has split.
        is_split = len(cells) > len(headings) and any(map(_NUMBER.fullmatch, cells[after:]))
        if is_split or (any(found.values()) and not all(found.values())):
            raise InputError(
                f"{path}: line {line} needs one figure under each heading, {' and '.join(ours)}. Mend it."
            )
        if any(found.values()):
            yield line, found
        elif _OUT not in ours or any(map(_NUMBER.fullmatch, cells)):
            raise InputError(f'{path}: line {line} has no "{_TIME}". Give one, or remove the line.')


def _cell(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _is_numeric(column: list[str]) -> bool:
    """Whether it holds only numbers, or mostly such as "12 people"."""
    filled = [cell for cell in column if cell]
    mostly = 2 * sum(bool(_NUMBER.match(cell)) for cell in filled) > len(column)
    return mostly or (bool(filled) and all(map(_NUMBER.fullmatch, filled)))


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    """From the headings on, those that are not blank, each with its line's number."""
    lines = read_text(path).split("\n")
    above, mark = _find_headings(lines)
    reader = csv.reader((f"{line}\n" for line in lines[above:]), delimiter=mark, skipinitialspace=True)
    line = above + 1
    try:
        for row in reader:
            # An open quotation mark takes the lines after it into its cell, with no complaint.
            for swallowed in lines[line : above + reader.line_num]:
                if mark in swallowed and any(
                    _NUMBER.fullmatch(cell.strip()) for cell in swallowed.split(mark)
                ):
                    raise InputError(
                        f"{path}: line {line} opens a quotation mark and does not close it. Mend it."
                    )
            cells = [cell.strip() for cell in row]
            while cells and not cells[-1]:
                cells.pop()
            if cells:
                yield line, cells
            line = above + reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"{path}: line {line} is not CSV ({error}). Mend it.") from None


def _find_headings(lines: list[str]) -> tuple[int, str]:
    """The index of their line, and the mark that parts them."""
    for index, line in enumerate(lines):
        # With one column, a comma can only be a decimal one, so the semicolon is tried first.
        for mark in ";\t,":
            if _TIME in (name_key(cell).strip('"') for cell in line.split(mark)):
                return index, mark
    return 0, ";"


def _number(cell: str, heading: str, where: str) -> float:
    try:
        value = parse_number(cell)
    except ValueError as error:
        raise InputError(f'{where}: "{heading}" is {error}') from None
    if heading == _TIME and not 0 <= value <= _LONGEST:
        raise InputError(
            f'{where}: "{_TIME}" cannot be {show(cell)}. Give the seconds since the first fire, alarm or '
            "drill start."
        )
    if heading == _OUT and not (value.is_integer() and 0 <= value <= MAX_PEOPLE):
        raise InputError(
            f'{where}: "{_OUT}" cannot be {show(cell)}. Give a whole number up to {MAX_PEOPLE:,}.'
        )
    return value


def _spread(times: Curve, counts: Curve) -> Curve:
    people = np.arange(1, counts[-1] + 1)
    after = np.searchsorted(counts, people)
    share_to_come = (counts[after] - people) / (counts[after] - counts[after - 1])
    return np.asarray(times[after] - share_to_come * (times[after] - times[after - 1]))
