"""Verification of the use of exits: closed, assigned, chosen and capped."""

import math
from collections.abc import Sequence

import numpy as np

from game.level.sketch import Sketch
from game.studies.validation.case import Basis, Case, Check, Finding, Plot, Series
from game.studies.validation.estimates import in_every_run, mean, ratios
from game.studies.validation.measures import gap_flows
from game.studies.validation.rooms import GAP
from game.studies.validation.tracks import follow
from game.studies.validation.trial import Trial
from game.studies.validation.verification import ADULTS, evacuation_times, never

_WALL = 0.2  # m thick
_PORCH = 2.0  # m of open floor outside a door, so that people are not taken out while still in it
_DESIGN_FLOW = 1.33  # people/s through a 1 m door; IMO MSC.1/Circ.1533
_TO_MAIN_EXIT = (1, 2, 3, 4, 7, 8, 9, 10)  # RiMEA's room numbers
_CURVE_POINTS = 11


def _hall(doors: dict[str, tuple[float, int]]) -> Sketch:
    """30 x 20 m. Each 1 m door is given by its middle's x, and -1 for the top wall or 1 for the bottom."""
    hall = Sketch().box("walkable", 0, 0, 30, 20)
    for name, (x, side) in doors.items():
        inner, outer, out, end = (10 + side * (10 + beyond) for beyond in (0, _WALL, _PORCH, _PORCH + 0.5))
        hall.box("walkable", x - 0.5, inner, x + 0.5, outer).box("walkable", x - 1.5, outer, x + 1.5, end)
        hall.box("door", x - 0.5, inner, x + 0.5, outer, f"{name} door")
        hall.line("counter", x - 0.5, outer, x + 0.5, outer, name)
        hall.box("exit", x - 1.5, out, x + 1.5, end, name)
    return hall


def _passed(label: str, times: Sequence[float]) -> Series:
    """How many have crossed a counter, against time."""
    times = sorted(times)
    picked = np.unique(np.linspace(0, len(times) - 1, min(_CURVE_POINTS, len(times))).round().astype(int))
    return Series(label, [times[place] for place in picked], (picked + 1).tolist())


def _closed_doors(trial: Trial) -> Finding:
    doors = {"first": (7.5, -1), "second": (22.5, -1), "third": (7.5, 1), "fourth": (22.5, 1)}
    hall = _hall(doors).box("crowd", 0, 0, 30, 20, "crowd", count=1000).turned(0)
    closing = [{"at": 0, "do": "close", "target": f"{name} door"} for name in ("first", "second")]
    runs = {
        "four doors": trial.summaries("four-doors", hall, parameters=ADULTS),
        "two doors": trial.summaries("two-doors", hall, events=closing, parameters=ADULTS),
    }
    ratio = mean(ratios(evacuation_times(runs["two doors"]), evacuation_times(runs["four doors"])))
    series = [
        _passed(label, [time for counter in first["counters"].values() for time in counter["times_s"]])
        for label, (first, *_) in runs.items()
    ]
    return Finding(
        [Check("time with two doors over the time with four", ratio, 1.7, 2.3)],
        Plot("time (s)", "people out, first run", series),
    )


def _twelve_rooms(to_main_exit: Sequence[int]) -> tuple[Sketch, list[bool]]:
    """Rooms 1 to 6 face 7 to 12. Also, for each person, whether the main exit is theirs."""
    plan = (
        Sketch()
        .box("walkable", 0, 6.1, 20.5, 7.1)
        .box("walkable", 9, 0, 10.2, 6.1)
        .box("exit", 9, 0, 10.2, 1, "main")
        .box("exit", 19.5, 6.1, 20.5, 7.1, "secondary")
    )
    to_main: list[bool] = []
    for number in range(1, 13):
        row, column = divmod(number - 1, 6)
        left, top = 3 * column + (1.3 if column >= 3 else 0), (1.0, 7.2)[row]
        count, way_out = 1 if number == 3 else 2, "main" if number in to_main_exit else "secondary"
        plan.box("walkable", left, top, left + 2.9, top + 5)
        plan.box("walkable", left + 1, 5.9 + 0.4 * row, left + 1.9, 6.9 + 0.4 * row)
        plan.box("crowd", left, top, left + 2.9, top + 5, f"room {number}", count=count, exit=way_out)
        to_main += [way_out == "main"] * count
    return plan, to_main


def _assigned_exits(trial: Trial) -> Finding:
    swapped = [number for number in range(1, 13) if number not in _TO_MAIN_EXIT]
    checks = []
    for name, rooms in ("assigned", _TO_MAIN_EXIT), ("swapped", swapped):
        plan, to_main = _twelve_rooms(rooms)
        astray = []
        for tracks in map(follow, trial.simulations(name, plan, until=300)):
            x, y = tracks.last_places()
            astray.append((tracks.inside[-1] | np.where(to_main, y > 2, x < 18.5)).sum())
        checks.append(never(f"people who do not leave by their own exit, as {name}", astray))
    return Finding(checks)


def _chosen_exits(trial: Trial) -> Finding:
    hall = _hall({"nearer": (21.5, -1), "farther": (27.5, -1)})
    hall.box("crowd", 0, 0, 12.5, 20, "crowd", count=1000)
    runs = trial.summaries("choice", hall.turned(0), parameters=ADULTS)
    nearer = mean([100 * run["exits"]["nearer"]["count"] / run["people"]["total"] for run in runs])
    checks = [
        Check("share who take the nearer exit", nearer, 50, 95, "%"),
        never("people who never get out", [run["people"]["total"] - run["people"]["out"] for run in runs]),
    ]
    series = [_passed(f"{name} exit", counter["times_s"]) for name, counter in runs[0]["counters"].items()]
    return Finding(checks, Plot("time (s)", "people out, first run", series))


def _capped_door(trial: Trial) -> Finding:
    def room(**door: float) -> Sketch:
        outer = 8 + _WALL
        return (
            Sketch()
            .box("walkable", 0, 0, outer + _PORCH + 1, 5)
            .box("wall", 8, 0, outer, 2)
            .box("wall", 8, 3, outer, 5)
            .box("door", 8, 2, outer, 3, "door", **door)
            .line("counter", outer, 2, outer, 3, GAP)
            .box("crowd", 0, 0, 8, 5, "crowd", count=100)
            .box("exit", outer + _PORCH, 0, outer + _PORCH + 1, 5, "out")
        )

    capped = trial.summaries("capped", room(max_flow=_DESIGN_FLOW), parameters=ADULTS)
    free = trial.summaries("uncapped", room(), parameters=ADULTS)
    crossings = [run["counters"][GAP]["times_s"] for run in capped]
    whole = in_every_run([(len(times) - 1) / times[-1] if times else math.nan for times in crossings])
    checks = [
        Check("flow over a whole run", whole, 0.9 * _DESIGN_FLOW, _DESIGN_FLOW, "people/s"),
        Check("steady flow", mean(gap_flows(capped)), 0.9 * _DESIGN_FLOW, 1.02 * _DESIGN_FLOW, "people/s"),
        Check("steady flow with no cap", mean(gap_flows(free)), 1.02 * _DESIGN_FLOW, math.inf, "people/s"),
    ]
    series = [
        Series("1.33 people/s", (0, 99 / _DESIGN_FLOW), (1, 100), "measured"),
        _passed("with max_flow", crossings[0]),
        _passed("with no cap", free[0]["counters"][GAP]["times_s"]),
    ]
    return Finding(checks, Plot("time (s)", "people out, first run", series))


CASES = (
    Case(
        "rimea-9",
        "Closing two of four doors",
        "RiMEA 4.1, test 9",
        "1,000 adults in a room 30 x 20 m with two 1 m doors in each long wall; then one wall's doors are "
        "closed at the start. The time must about double; the 15 % either way is ours.",
        _closed_doors,
        Basis.EXPECTED,
        people=1000,
    ),
    Case(
        "rimea-10",
        "Assigned exits",
        "RiMEA 4.1, test 10",
        "23 people in twelve rooms on a 1 m corridor. Eight rooms are assigned the main exit and four the "
        "secondary one. Those are mostly the nearest, so we add a run with the assignments swapped.",
        _assigned_exits,
        Basis.SET_VALUE,
        people=23,
    ),
    Case(
        "rimea-11",
        "Choice of exit",
        "RiMEA 4.1, test 11",
        "1,000 adults at 4 people/m² on the left of a room 30 x 20 m, and two 1 m exits 5 m apart on its "
        "right. Most must take the nearer and some the farther; that some means 5 % or more is ours.",
        _chosen_exits,
        Basis.EXPECTED,
        people=1000,
    ),
    Case(
        "imo-door",
        "A door held to the design flow",
        "IMO MSC.1/Circ.1533, test 4",
        "100 adults in a room 8 x 5 m, and a 1 m door whose max_flow is 1.33 people/s. Over the whole run, "
        "the flow after the first person must not exceed that. The 10 % below it, the 2 % above it for "
        "steady flow, and the run with no cap are ours.",
        _capped_door,
        Basis.SET_VALUE,
        people=100,
        quick=True,
    ),
)
