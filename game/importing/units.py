"""The unit a plan is drawn in. A wrong one gives a map that looks right and runs wrong."""

from pathlib import Path

from game.level.limits import MAX_AREA, MAX_REACH
from game.support.errors import InputError, suggest
from game.support.text import name_key

METRES = {
    "mm": 0.001,
    "cm": 0.01,
    "dm": 0.1,
    "m": 1.0,
    "km": 1000.0,
    "in": 0.0254,
    "ft": 0.3048,
    "us-ft": 1200 / 3937,
    "yd": 0.9144,
}
MARGIN = 3  # m of page round a plan: room to draw an exit outside a doorway

_WORDS = {
    **{
        f"{prefix}{metre}": f"{prefix[:1]}m"
        for prefix in ("milli", "centi", "deci", "", "kilo")
        for metre in ("metre", "metres", "meter", "meters")
    },
    **{"inch": "in", "inches": "in", "foot": "ft", "feet": "ft", "yard": "yd", "yards": "yd"},
}
_USUAL = ("mm", "cm", "m", "in", "ft")
_PLAUSIBLE = 3.0, 1500.0  # m along the longer side: from a small room to a large airport
_SMALLEST = 0.5  # m: one person


def parse_units(text: str) -> str:
    key = name_key(text)
    if (unit := _WORDS.get(key, key)) not in METRES:
        raise InputError(f'--units "{text}" is not a unit. {suggest("", METRES)}')
    return unit


def settle_units(path: Path, width: float, height: float, given: str | None, stated: str | None) -> str:
    """The user's unit, or else the file's if that makes a building of a plan this wide and high."""
    unit = given or stated
    if unit is None:
        raise InputError(f"{path}: it does not say what unit it is drawn in. {_offer(width, height)}")
    across, down = width * METRES[unit], height * METRES[unit]
    longer, page = max(across, down), (across + 2 * MARGIN + 2, down + 2 * MARGIN + 2)
    if max(page) > MAX_REACH or page[0] * page[1] > MAX_AREA:
        fault = f"over the limit of {MAX_AREA / 1e6:g} square km and {MAX_REACH / 1000:g} km a side"
    elif longer < _SMALLEST or not (given or _PLAUSIBLE[0] <= longer <= _PLAUSIBLE[1]):
        fault = "which is unlikely for a building"
    else:
        return unit
    stray = (
        " If the unit is right, leave out what lies far from the building." if longer > _PLAUSIBLE[1] else ""
    )
    raise InputError(
        f"{path}: read in {unit}, it measures {_size(width, height, unit)}, {fault}. "
        f"{_offer(width, height)}{stray}"
    )


def _offer(width: float, height: float) -> str:
    low, high = _PLAUSIBLE
    fitting = [unit for unit in _USUAL if low <= max(width, height) * METRES[unit] <= high]
    if not fitting:
        return (
            f"It spans {width:.6g} x {height:.6g} units. Give --units ({', '.join(METRES)}); longitude and "
            "latitude must be projected first."
        )
    return (
        "Give " + ", or ".join(f"--units {unit} for {_size(width, height, unit)}" for unit in fitting) + "."
    )


def _size(width: float, height: float, unit: str) -> str:
    sides = width * METRES[unit], height * METRES[unit]
    return " x ".join(f"{side:,.1f}" if side >= 1 else f"{side:.2g}" for side in sides) + " m"
