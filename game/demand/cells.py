"""Whole columns of a sheet as places, numbers and times. Each different cell is read once."""

import datetime
import math
import re
from collections.abc import Callable, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from game.demand.clock import DAY, as_time_of_day, time_of_day
from game.support.csv_reading import Sheet
from game.support.errors import InputError, suggest
from game.support.fields import show
from game.support.text import name_key, parse_number

Numbers = NDArray[np.float64]

LATEST = 7 * DAY  # s after the start of a run
_MOST_FAULTS = 12  # in one column; then the rest are only counted
_GROUPED = re.compile(r"[1-9]\d{0,2}(?P<mark>[.,])\d{3}((?P=mark)\d{3})*")
_DATED = re.compile(
    r"(?P<date>\d{1,4}[-./]\d{1,2}[-./]\d{1,4}),?[ T]+(?P<time>.+?) ?(?P<zone>Z|UTC|[+-]\d\d:?\d\d)?"
)
_TIME_WITHOUT_A_COLON = re.compile(r"0\d([.,]?\d\d){1,2}")


def read_column(sheet: Sheet, name: str, read: Callable[[str], float], *, required: bool = False) -> Numbers:
    """NaN for an empty cell. `read` raises a ValueError that completes "<column> is ..."."""
    cells, values = sheet.column(name), {"": math.nan}
    faults = {"": "empty. Fill it in, or remove the row."} if required and "" in cells else {}
    for cell in dict.fromkeys(cells):
        try:
            values[cell] = read(cell) if cell else math.nan
        except ValueError as error:
            faults[cell] = str(error)
            if len(faults) > _MOST_FAULTS:
                break
    if not faults:
        return np.fromiter(map(values.__getitem__, cells), float, len(cells))
    problems = [
        f'{sheet.at([index for index, cell in enumerate(cells) if cell == wrong])}: "{name}" is {fault}'
        for wrong, fault in list(faults.items())[:_MOST_FAULTS]
    ]
    more = f'{sheet.path}: there are more faults in "{name}". Mend these first.'
    raise InputError(*problems, *[more] * (len(faults) > _MOST_FAULTS))


def read_places(sheet: Sheet, name: str, places: Sequence[str], what: str) -> NDArray[np.int32]:
    """Indexes into `places`. `what` is their kind, as in "platform"."""
    numbers = {name_key(place): number for number, place in enumerate(places)}

    def read(cell: str) -> int:
        # A spreadsheet is told by an apostrophe that what follows is no formula.
        for spelling in cell, cell.removeprefix("'"):
            if name_key(spelling) in numbers:
                return numbers[name_key(spelling)]
        within = [place for place in places if f" {name_key(cell)} " in f" {name_key(place)} "]
        advice = f'Did you mean "{within[0]}"?' if len(within) == 1 else suggest(cell[:200], places)
        code_page = " If its letters look wrong here, save the file as UTF-8." * (not cell.isascii())
        cell = "".join(letter if letter.isprintable() else " " for letter in cell)
        raise ValueError(f"{show(cell)}, but the map has no {what} of that name. {advice}{code_page}")

    return read_column(sheet, name, read, required=True).astype(np.int32)


def read_people(sheet: Sheet, name: str, most: int, *, whole: bool) -> Numbers:
    number = _number_reader(sheet, name, whole)

    def read(cell: str) -> float:
        value = number(cell)
        if not 0 <= value <= most or (whole and not value.is_integer()):
            raise ValueError(f"{show(cell)}. It must be a {'whole ' * whole}number from 0 to {most:,}.")
        return value

    return read_column(sheet, name, read)


def read_times(sheet: Sheet, columns: Mapping[str, bool], clock: float | None) -> list[Numbers]:
    """Seconds of the run, for each column; `columns` says which are required. Earlier times are negative."""
    days = _days(sheet, [cell for name in columns for cell in set(sheet.column(name))])
    by_the_clock: dict[str, float] = {}

    def reader(name: str) -> Callable[[str], float]:
        number = _number_reader(sheet, name, whole=False)

        def read(cell: str) -> float:
            dated = _DATED.fullmatch(cell)
            if (time := time_of_day(dated["time"] if dated else cell)) is None:
                return _seconds(cell, number)
            if clock is None:
                raise ValueError(
                    f"{show(cell)}, a time of day, but the scenario does not say when it starts. Give it a "
                    f'line such as clock = "{as_time_of_day(time)}".'
                )
            by_the_clock[cell] = time + (days[dated["date"]] if dated else 0)
            return by_the_clock[cell] - clock

        return read

    times = [read_column(sheet, name, reader(name), required=required) for name, required in columns.items()]
    if by_the_clock and clock is not None and len(days) < 2 and max(by_the_clock.values()) <= DAY:
        _pass_midnight(sheet, list(columns), times, by_the_clock)
    elif not by_the_clock and np.nanmax([0.0, *np.concatenate(times)[:100_000]]) < 1:
        _refuse_shares_of_a_day(sheet, list(columns))
    return times


def _seconds(cell: str, number: Callable[[str], float]) -> float:
    forms = "Write a time of day such as 07:35 or 07:35:10, or the seconds since the start."
    if _TIME_WITHOUT_A_COLON.fullmatch(cell):
        raise ValueError(f"{show(cell)}, which looks like a time of day with no colon. {forms}")
    try:
        value = number(cell)
    except ValueError as error:
        raise (
            error if _GROUPED.fullmatch(cell) else ValueError(f"{show(cell)}, which is not a time. {forms}")
        ) from None
    if not 0 <= value <= LATEST:
        raise ValueError(f"{show(cell)}, which is not within {LATEST / DAY:g} days of the start. {forms}")
    return value


def _refuse_shares_of_a_day(sheet: Sheet, names: list[str]) -> None:
    """What a spreadsheet saves for a time whose cell is formatted as a number."""
    for name in names:
        for index, cell in enumerate(sheet.column(name)):
            if re.fullmatch(r"0?[.,]\d{3,}", cell):
                raise InputError(
                    f'{sheet.at([index])}: "{name}" is {show(cell)}, which looks like a share of a day. '
                    "Format the column as a time, and save it again."
                )


def _pass_midnight(
    sheet: Sheet, names: list[str], times: list[Numbers], by_the_clock: Mapping[str, float]
) -> None:
    """In a file that never counts past 24:00, what is over half a day before the clock is the next day's."""
    for name, column in zip(names, times, strict=True):
        early = np.flatnonzero(column < -DAY / 2)
        column[early[[sheet.cells[name][index] in by_the_clock for index in early.tolist()]]] += DAY


def _days(sheet: Sheet, cells: list[str]) -> dict[str, float]:
    """For each date as it is written, the seconds from the first."""
    dated = [found for cell in cells if (found := _DATED.fullmatch(cell))]
    written = sorted({found["date"] for found in dated})
    if zones := sorted({found["zone"] for found in dated if found["zone"]}):
        if zones[1:]:
            raise InputError(
                f"{sheet.path}: its times are in several time zones. Write all in the station's."
            )
        sheet.notes.append(f'{sheet.path}: times are taken as written, and the zone "{zones[0]}" is ignored.')
    if len(written) < 2:
        return dict.fromkeys(written, 0.0)
    try:
        dates = {date: datetime.date.fromisoformat(date) for date in written}
    except ValueError:
        raise InputError(
            f"{sheet.path}: it has several dates, such as {written[0]} and {written[1]}, in which days "
            "cannot be told from months. Write them as 2030-01-31, or keep the rows of one day."
        ) from None
    first = min(dates.values())
    if (max(dates.values()) - first).days * DAY >= LATEST:
        raise InputError(
            f"{sheet.path}: its dates run from {first} to {max(dates.values())}, and the limit is "
            f"{LATEST / DAY:g} days. Keep the rows of the days that you will run."
        )
    sheet.notes.append(f"{sheet.path}: it has {len(dates):,} dates. The run starts on the first, {first}.")
    return {date: DAY * (day - first).days for date, day in dates.items()}


def _number_reader(sheet: Sheet, name: str, whole: bool) -> Callable[[str], float]:
    """Whether the mark in 1,200 or 1.200 parts thousands or decimals is told by the rest of the column."""
    cells = set(sheet.column(name)) - {""}
    plain = {cell for cell in cells if not _GROUPED.fullmatch(cell)}
    decimal = {mark for mark in ".," if any(re.fullmatch(rf"[\d.,]*\d\{mark}\d+", cell) for cell in plain)}
    if sheet.separator == "," and not (decimal or whole):
        decimal = {"."}

    def read(cell: str) -> float:
        if both := re.fullmatch(r"([1-9]\d{0,2}(?:([.,])\d{3})+)(?!\2)[.,](\d+)", cell):
            return float(f"{both[1].replace(both[2], '')}.{both[3]}")
        if not (grouped := _GROUPED.fullmatch(cell)):
            return parse_number(cell)
        mark = grouped["mark"]
        if cell.count(mark) == 1 and decimal == {mark}:
            return float(cell.replace(mark, "."))
        if cell.count(mark) > 1 or len(decimal) == 1 or (whole and (plain or not cell.endswith("000"))):
            return float(cell.replace(mark, ""))
        raise ValueError(
            f"{show(cell)}, which could mean {cell.replace(mark, '')} or {float(cell.replace(mark, '.')):g}. "
            "Format the column with no mark for thousands, and with two decimals at most."
        )

    return read
