"""Scores and their figures as they are shown. The menu needs this before the engine is loaded."""

ROUNDING = 0.05  # points
_SINGULARS = {"points of harm": "point of harm", "person-minutes": "person-minute", "people": "person"}


def whole(points: float, out_of: float) -> str:
    """To the nearest point, except that what fell short of full marks is never shown as full marks."""
    return f"{min(round(points), round(out_of) - (points < out_of - ROUNDING and out_of >= 1))}"


def score_shown(total: float, pass_mark: float) -> str:
    """Rounded down below the pass mark, or a fail by a fraction would read as the pass mark itself."""
    return whole(total, 100) if total >= pass_mark else str(int(total))


def times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")


def people(count: float) -> str:
    return "1 person" if round(count) == 1 else f"{count:,.0f} people"


def unit_after(figure: str, unit: str) -> str:
    """A mark's unit, in the singular if the figure is shown as 1."""
    return _SINGULARS.get(unit, unit) if figure == "1" else unit
