"""The unit and scale that a plan is drawn in. A wrong one gives a map that looks right and runs wrong."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from game.level.limits import MAX_AREA, MAX_REACH
from game.level.shapes import Points
from game.support.errors import InputError, suggest
from game.support.text import name_key, parse_number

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
_ORDINARY = 10.0, 250.0  # m: outside this, a unit that is ten times out is as likely as such a building
_SMALLEST = 0.5  # m: one person
_IMPERIAL = ("in", "ft", "us-ft", "yd")
_SCALES = 1e-6, 1e6


@dataclass(frozen=True)
class Stated:
    """What a file says of its own coordinates."""

    units: str | None = None
    assumed: bool = False  # the unit is only the custom for such files
    metric: bool | None = None  # a DXF header's second opinion, $MEASUREMENT
    srid: int | None = None


@dataclass
class Measure:
    """How a plan's coordinates become metres, and what its user should hear of that."""

    unit: str
    scale: float = 1.0  # real lengths over drawn ones
    srid: int | None = None
    notes: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    plane: str = ""  # that it is reprojected onto, as a PROJ string
    _reprojection: tuple[Callable[[Points], Points], float] | None = None

    def reproject(self, convert: Callable[[Points], Points], metres_each: float, plane: str) -> None:
        self._reprojection, self.plane = (convert, metres_each), plane

    @property
    def metres_each(self) -> float:
        """The most that one of the source's units measures."""
        return self._reprojection[1] if self._reprojection else METRES[self.unit] * self.scale

    def to_metres(self, points: Points) -> Points:
        return self._reprojection[0](points) if self._reprojection else points * self.metres_each

    def __str__(self) -> str:
        if self.srid:
            return f"SRID {self.srid}"
        unit = "inches" if self.unit == "in" else self.unit
        return unit if self.scale == 1 else f"{unit} at 1:{self.scale:.10g}"


def parse_units(text: str) -> str:
    key = name_key(text)
    if (unit := _WORDS.get(key, key)) not in METRES:
        raise InputError(f'--units "{text}" is not a unit. {suggest("", METRES)}')
    return unit


def parse_scale(text: str) -> float:
    """Real lengths over drawn ones, from 100, 1:100 or 1/100."""
    terms = [term.strip() for term in re.split("[:/]", text)]
    if grouped := next((term for term in terms if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", term)), None):
        raise InputError(
            f'--scale "{text}" is ambiguous. Write {re.sub("[.,]", "", grouped)} with no separator, or give '
            "a fraction another digit."
        )
    try:
        drawn, real = map(parse_number, ["1", *terms] if len(terms) == 1 else terms)
    except ValueError:
        drawn = real = 0
    if drawn <= 0 or not _SCALES[0] <= real / drawn <= _SCALES[1]:
        raise InputError(
            f'--scale "{text}" is not a scale. Write 100 or 1:100 for a plan at a hundredth of its size.'
        )
    return real / drawn


def measure_drawn(
    path: Path, width: float, height: float, given: str | None, scale: float, stated: Stated
) -> Measure:
    """By the user's unit, or else by the file's if that makes a building of a plan this wide and high."""
    width, height = width * scale, height * scale
    unit = given or stated.units
    if unit is None:
        raise InputError(f"{path}: it does not say what unit it is drawn in. {_advice(width, height)}")
    measure = Measure(unit, scale)
    across, down = width * METRES[unit], height * METRES[unit]
    check_size(path, across, down, measure, trusted=given is not None)
    if given:
        if not stated.assumed and stated.units not in (None, given):
            measure.notes.append(f"--units overrides the file's own unit, which is {stated.units}.")
        return measure
    longer, others = max(across, down), _offers(width, height, but=unit)
    if stated.metric == (unit in _IMPERIAL):
        system = "metric" if stated.metric else "imperial"
        doubt = f"Its header is at odds: $INSUNITS says {Measure(unit)}, but $MEASUREMENT says {system}."
    elif longer > _ORDINARY[1] or (longer < _ORDINARY[0] and not stated.assumed):
        doubt = f"It is unusually {'large' if longer > _ORDINARY[1] else 'small'} for a building."
    else:
        return measure
    mend = f"If that is wrong, give {others or '--units or --scale'}."
    measure.warnings.append(f"{doubt} Read in {measure}, it measures {_size(across, down)}. {mend}")
    return measure


def check_size(path: Path, across: float, down: float, measure: Measure, *, trusted: bool = True) -> None:
    """Refuses a size, in metres, that no map can have; and unless `trusted`, one that no building has."""
    longer, page = max(across, down), (across + 2 * MARGIN + 2, down + 2 * MARGIN + 2)
    if not (max(page) <= MAX_REACH and page[0] * page[1] <= MAX_AREA):
        fault = f"over the limit of {MAX_AREA / 1e6:g} square km and {MAX_REACH / 1000:g} km a side"
    elif longer < _SMALLEST or not (trusted or _PLAUSIBLE[0] <= longer <= _PLAUSIBLE[1]):
        fault = "which is unlikely for a building"
    else:
        return
    if measure.srid:
        advice = "Check the SRID."
    else:
        advice = _advice(across / METRES[measure.unit], down / METRES[measure.unit])
    if longer > _PLAUSIBLE[1]:
        advice += " If the unit is right, leave out what lies far from the building."
    raise InputError(f"{path}: read in {measure}, it measures {_size(across, down)}, {fault}. {advice}")


def _advice(width: float, height: float) -> str:
    paper = "If it is drawn at a paper scale, give that too, as in --scale 1:100."
    if offers := _offers(width, height):
        return f"Give {offers}. {paper}"
    return (
        f"It spans {width:.6g} x {height:.6g} units. Give --units ({', '.join(METRES)}), or --srid 4326 for "
        f"longitude and latitude. {paper}"
    )


def _offers(width: float, height: float, but: str = "") -> str:
    return ", or ".join(
        f"--units {unit} for {_size(width * METRES[unit], height * METRES[unit])}"
        for unit in _USUAL
        if unit != but and _PLAUSIBLE[0] <= max(width, height) * METRES[unit] <= _PLAUSIBLE[1]
    )


def _size(*sides: float) -> str:
    return " x ".join(f"{side:,.1f}" if side >= 1 else f"{side:.2g}" for side in sides) + " m"
