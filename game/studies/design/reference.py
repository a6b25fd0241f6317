"""A measured evacuation curve, from a CSV file."""

import csv
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from game.level.limits import MAX_PEOPLE
from game.studies.analysis.curves import Curve
from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key, parse_number, read_text

_TIME, _OUT = "time_s", "out"
_LONGEST = 1e7  # s; more is a date, not a time since the cue
_HEADINGS = f'"{_TIME}" for a row a person, or "{_TIME},{_OUT}" for how many were out by each time'


def read_reference(path: Path) -> Curve:
    """Those who left between two counts are spread evenly over the time between."""
    rows = _rows(path)
    line, headings = next(rows, (1, []))
    headings = [name_key(heading) for heading in headings]
    if sorted(headings) not in ([_TIME], [_OUT, _TIME]):
        raise InputError(f"{path}: line {line} must name the columns, and no others: {_HEADINGS}.")
    points = []
    for line, cells in rows:
        where = f"{path}: line {line}"
        if len(cells) != len(headings):
            raise InputError(f"{where} needs one figure under each heading, {len(headings)} in all. Mend it.")
        row = {name: _number(cell, name, where) for name, cell in zip(headings, cells, strict=True)}
        points.append((row[_TIME], row.get(_OUT, 0.0), line))
    times, counts, lines = np.array(sorted(points)).reshape(-1, 3).T
    if _OUT not in headings:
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


def _rows(path: Path) -> Iterator[tuple[int, list[str]]]:
    """From the headings on, those that are not blank, each with its line's number."""
    lines = read_text(path).split("\n")
    above = next((number for number, line in enumerate(lines) if _TIME in name_key(line)), 0)
    # With one column, a comma can only be a decimal one.
    reader = csv.reader(lines[above:], delimiter=next((mark for mark in "\t;," if mark in lines[above]), ";"))
    try:
        for row in reader:
            while row and not row[-1].strip():
                row.pop()
            if row:
                yield above + reader.line_num, row
    except csv.Error as error:
        raise InputError(f"{path}: line {above + reader.line_num} is not CSV ({error}). Mend it.") from None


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
