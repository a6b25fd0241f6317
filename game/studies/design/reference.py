"""A measured evacuation curve, from a CSV file."""

import re
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from game.level.limits import MAX_PEOPLE
from game.studies.analysis.curves import Curve
from game.support.csv_reading import Column, read_rows
from game.support.errors import InputError
from game.support.fields import show
from game.support.text import name_key, parse_number

_TIME, _OUT = "time_s", "out"
_COLUMNS = {_TIME: Column(required=True), _OUT: Column()}
_NUMBER = re.compile(r"[+-]?[.,]?\d[\d.,]*")
_LONGEST = 1e7  # s; more is a date, not a time since the cue
_HEADINGS = f'"{_TIME}" for a row a person, or "{_TIME},{_OUT}" for how many were out by each time'


def read_reference(path: Path) -> Curve:
    """Those who left between two counts are spread evenly over the time between."""
    points = []
    for row, cells in _figures(path):
        figures = {name: _number(cell, name, f"{path}: row {row}") for name, cell in cells.items()}
        points.append((figures[_TIME], figures.get(_OUT, np.nan), row))
    times, counts, rows = np.array(sorted(points)).reshape(-1, 3).T
    if np.isnan(counts).all():
        curve: Curve = times
    elif (drops := np.flatnonzero(np.diff(counts) < 0)).size:
        raise InputError(
            f'{path}: row {rows[drops[0] + 1]:.0f}: "{_OUT}" is less than at an earlier time. Give the '
            "number out so far, not that since the last row."
        )
    else:
        curve = _spread(np.append(0.0, times), np.append(0.0, counts))
    if len(curve) < 2 or curve[0] == curve[-1]:
        raise InputError(f"{path}: a curve needs at least two people, out at different times. Add rows.")
    return curve


def _figures(path: Path) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's cells under our headings, with its number. Other columns are passed over."""
    _, records = read_rows(path, _COLUMNS)
    (first, headings), *rows = ((number, _trimmed(cells)) for number, cells in records)
    keys = [name_key(heading) for heading in headings]
    if keys.count(_TIME) != 1 or keys.count(_OUT) > 1:
        raise InputError(f"{path}: row {first} must name the columns, each once: {_HEADINGS}.")
    ours = {key: place for place, key in enumerate(keys) if key in (_TIME, _OUT)}
    # Passing over a count with another heading would take each row for one person.
    for place, heading in enumerate(headings) if _OUT not in ours else ():
        if place != ours[_TIME] and _is_numeric([_cell(cells, place) for _, cells in rows]):
            raise InputError(
                f"{path}: row {first} must name the columns: {show(heading)} holds numbers. If they are how "
                f'many were out by then, head it "{_OUT}". If each row is one person, remove it.'
            )
    after = max(ours.values()) + 1
    for row, cells in rows:
        found = {key: _cell(cells, place) for key, place in ours.items()}
        # A remark may spill into further cells, but so does a figure that a decimal comma has split.
        is_split = len(cells) > len(headings) and any(map(_NUMBER.fullmatch, cells[after:]))
        if is_split or (any(found.values()) and not all(found.values())):
            raise InputError(
                f"{path}: row {row} needs one figure under each heading, {' and '.join(ours)}. Mend it."
            )
        if any(found.values()):
            yield row, found
        elif _OUT not in ours or any(map(_NUMBER.fullmatch, cells)):
            raise InputError(f'{path}: row {row} has no "{_TIME}". Give one, or remove the row.')


def _trimmed(row: list[str]) -> list[str]:
    cells = [cell.strip() for cell in row]
    while not cells[-1]:
        cells.pop()
    return cells


def _cell(cells: list[str], place: int) -> str:
    return cells[place] if place < len(cells) else ""


def _is_numeric(column: list[str]) -> bool:
    """Whether it holds only numbers, or mostly such as "12 people"."""
    filled = [cell for cell in column if cell]
    mostly = 2 * sum(bool(_NUMBER.match(cell)) for cell in filled) > len(column)
    return mostly or (bool(filled) and all(map(_NUMBER.fullmatch, filled)))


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
