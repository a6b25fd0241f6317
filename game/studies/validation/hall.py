"""What minds and fire must show in a hall of 600 people. No measurement stands behind these cases."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from game.engine.spatial.geometry import Doubles
from game.level.sketch import Sketch
from game.simulation.simulation import Simulation
from game.studies.validation.case import Basis, Case, Check, Finding, Plot, Series
from game.studies.validation.estimates import Figure, in_every_run, mean, ratios
from game.studies.validation.trial import Table, Trial
from game.studies.validation.verification import never

_PEOPLE = 600
_CORNER_FIRE: Table = {"at": 0, "do": "fire", "x": 8, "y": 8, "growth": "medium"}
_CENTRAL_FIRE: Table = {"at": 0, "do": "fire", "x": 22, "y": 14, "growth": "fast"}
_DIRECTIONS: Table = {"at": 0, "do": "announce", "exit": "south", "explain": True}
_BEST_MANAGED = 45.0, 330.0  # s: half PD 7974-6's time for the first to move, and its time for the last
_DOORWAY = 22.0, 32.0  # m: the middle of the south exit's gap
_AT_THE_EXIT = 8.0  # m
_QUIET_TIME = 180.0  # s


def _hall(width: float = 2.0, exits: int = 4) -> Sketch:
    """40 x 30 m, with an exit 1 m behind the middle of each wall. The south one is the main one."""
    hall = Sketch().box("walkable", 2, 2, 42, 32).box("crowd", 2, 2, 42, 32, "crowd", count=_PEOPLE)
    left, right, top, bottom = 22 - width / 2, 22 + width / 2, 17 - width / 2, 17 + width / 2
    ways = {
        "south": ((left, 32, right, 34), (left, 33, right, 34)),
        "north": ((left, 0, right, 2), (left, 0, right, 1)),
        "west": ((0, top, 2, bottom), (0, top, 1, bottom)),
        "east": ((42, top, 44, bottom), (43, top, 44, bottom)),
    }
    for name, (passage, way_out) in list(ways.items())[:exits]:
        hall.box("walkable", *passage).box("exit", *way_out, name, main=name == "south")
    return hall


@dataclass(frozen=True)
class _Run:
    summary: dict[str, Any]
    start: Doubles  # [id]: x, y
    decided: Doubles  # [id]: s, to the second; NaN for never
    speeds: Doubles  # of everybody, each second
    most_fear: float
    fallen_at: Doubles  # x, y of each fall


def _observe(simulation: Simulation, until_all_decide: bool = False) -> _Run:
    people = simulation.people()
    start, decided = np.column_stack([people.x, people.y]).astype(float), np.full(len(people), np.nan)
    down, speeds, most_fear, fallen_at = np.zeros(len(people), bool), [], 0.0, []
    while simulation.ended is None and not (until_all_decide and people.leaving.all()):
        simulation.step(simulation.scenario.parameters.ticks_in(1))
        people = simulation.people()
        undecided = np.zeros(len(decided), bool)
        undecided[people.id] = ~people.leaving
        decided[~undecided & np.isnan(decided)] = simulation.time
        speeds.append(np.hypot(people.velocity_x, people.velocity_y)[people.leaving])
        most_fear = max(most_fear, float(people.fear.max(initial=0)))
        fallen_at.append(np.column_stack([people.x, people.y])[(people.posture == 1) & ~down[people.id]])
        down[people.id] = people.posture == 1
    return _Run(simulation.summary(), start, decided, np.concatenate(speeds), most_fear, np.vstack(fallen_at))


def _runs(
    trial: Trial,
    name: str,
    hall: Sketch,
    *,
    until_all_decide: bool = False,
    **scenario: Any,  # noqa: ANN401
) -> list[_Run]:
    simulations = trial.simulations(name, hall, start="normal", **scenario)
    return [_observe(simulation, until_all_decide) for simulation in simulations]


def _gain(what: str, worse: Sequence[float], better: Sequence[float]) -> Check:
    """Seed by seed, on the same crowd: it must be 5 % or more on every one."""
    with np.errstate(divide="ignore", invalid="ignore"):
        gains = 100 * (1 - np.array(better, float) / np.array(worse, float))
    return Check(what, in_every_run(gains), 5, math.inf, "%")


def _responses(runs: Sequence[_Run]) -> list[float]:
    return [run.summary["response_time_s"] or math.nan for run in runs]


def _set_off(label: str, runs: Sequence[_Run]) -> Series:
    times = np.sort(np.concatenate([run.decided for run in runs]))[::18]
    return Series(label, times.tolist(), np.linspace(0, 100, len(times)).tolist())


def _no_cue(trial: Trial) -> Finding:
    runs = _runs(trial, "quiet", _hall(), until=_QUIET_TIME)
    return Finding(
        [
            never("people who leave or decide to", [np.isfinite(run.decided).sum() for run in runs]),
            Check("highest fear of anybody", in_every_run([run.most_fear for run in runs]), -math.inf, 0.01),
        ]
    )


def _alarm(trial: Trial) -> Finding:
    runs = _runs(trial, "alarm", _hall(), events=[{"at": 0, "do": "alarm"}, _DIRECTIONS])
    counts = [run.summary["people"] for run in runs]
    spreads = [float(np.ptp(np.nanpercentile(run.decided, [10, 90]))) for run in runs]
    speed = in_every_run([np.percentile(run.speeds, 95) for run in runs])
    checks = [
        never("people who never get out", [count["total"] - count["out"] for count in counts]),
        Check("95th percentile of the speed of those leaving", speed, -math.inf, 2, "m/s"),
        never("people hurt", [count["injured"] + count["dead"] for count in counts]),
        Check("mean response time", mean(_responses(runs)), *_BEST_MANAGED, "s"),
        Check(
            "response times from the 10th to the 90th percentile", in_every_run(spreads), 10, math.inf, "s"
        ),
    ]
    return Finding(checks, Plot("time (s)", "share who have set off (%)", [_set_off("Wayout", runs)]))


def _word_of_fire(trial: Trial) -> Finding:
    def runs(name: str, *alarms: Table, whole: bool = False, **parameters: float) -> list[_Run]:
        events = [_CORNER_FIRE, *alarms]
        return _runs(trial, name, _hall(), until_all_decide=not whole, events=events, parameters=parameters)

    def busiest_exit(results: Sequence[_Run]) -> list[float]:
        return [max(way_out["count"] for way_out in run.summary["exits"].values()) for run in results]

    def lag(run: _Run) -> float:
        distance = np.hypot(*(run.start - (8, 8)).T)
        return float(np.mean(run.decided[distance > 25]) - np.mean(run.decided[distance < 10]))

    plain, unshared = runs("fire", whole=True), runs("no-contagion", contagion=False)
    strangers = runs("all-strangers", whole=True, familiar=0)
    early, late = (
        runs(f"alarm-at-{at}", {"at": at, "do": "alarm"}, {**_DIRECTIONS, "at": at}) for at in (5, 30)
    )
    checks = [
        Check(
            "later start of those over 25 m from the fire than within 10 m",
            in_every_run([*map(lag, plain)]),
            5,
            math.inf,
            "s",
        ),
        _gain("cut in response time by contagion", _responses(unshared), _responses(plain)),
        _gain("cut by an alarm and directions at 5 s against at 30 s", _responses(late), _responses(early)),
        _gain(
            "cut in the busiest exit's count by familiarity, against none",
            busiest_exit(strangers),
            busiest_exit(plain),
        ),
    ]
    series = [
        _set_off("no alarm", plain),
        _set_off("no contagion", unshared),
        _set_off("alarm and directions at 5 s", early),
    ]
    return Finding(checks, Plot("time (s)", "share who have set off (%)", series))


def _crush(trial: Trial) -> Finding:
    def runs(name: str, hall: Sketch, *events: Table) -> list[_Run]:
        return _runs(trial, name, hall, events=[_CENTRAL_FIRE, *events])

    def harmed(results: Sequence[_Run]) -> list[float]:
        return [
            len(run.summary["casualties"]) if run.summary["ended"] != "time_limit" else math.nan
            for run in results
        ]

    def share_at_the_exit(by_run: Sequence[Doubles]) -> Figure:
        close = [(np.hypot(*(places - _DOORWAY).T) < _AT_THE_EXIT).sum() for places in by_run]
        return mean(100 * ratios(close, [len(places) for places in by_run]))

    def crushed_at(run: _Run) -> Doubles:
        crushed = (each for each in run.summary["casualties"] if each["cause"] in ("crush", "trampling"))
        return np.reshape([(each["x"], each["y"]) for each in crushed], (-1, 2))

    with_door, with_staff = _hall(1, 1), _hall(1, 1)
    with_door.box("walkable", 42, 24, 44, 26).box("exit", 43, 24, 44, 26, "east")
    with_door.box("door", 42, 24, 42.2, 26, "east door", open=False)
    for x in (17, 22, 27):
        with_staff.spot("staff", x, 27)
    plain, staffed = runs("one-exit", _hall(1, 1)), runs("staff", with_staff)
    opened = runs("second-exit", with_door, {"at": 40, "do": "open", "target": "east door"})
    fallen, crushed = [run.fallen_at for run in plain], [crushed_at(run) for run in plain]
    checks = [
        Check("falls", in_every_run([run.summary["falls"] for run in plain]), 1, math.inf),
        Check("share of falls within 8 m of the exit", share_at_the_exit(fallen), 80, math.inf, "%"),
        Check("people crushed or trampled", mean([len(places) for places in crushed]), 1, math.inf),
        Check("share of them within 8 m of the exit", share_at_the_exit(crushed), 80, math.inf, "%"),
        _gain("cut in casualties by opening a second exit", harmed(plain), harmed(opened)),
        Check(
            "share of the casualties left with staff posted",
            mean(100 * ratios(harmed(staffed), harmed(plain))),
            50,
            math.inf,
            "%",
        ),
    ]
    seeds = [run.summary["seed"] for run in plain]
    plans = {"one exit": plain, "a second exit": opened, "staff": staffed}
    return Finding(
        checks,
        Plot("seed", "casualties", [Series(name, seeds, harmed(plan)) for name, plan in plans.items()]),
    )


_SOURCE = "our own expectation"
_HALL = f"{_PEOPLE} people on an ordinary day in a hall 40 x 30 m"
CASES = (
    Case(
        "hall-quiet",
        "No cue, no flight",
        _SOURCE,
        f"{_HALL}, for {_QUIET_TIME:g} s. It has four 2 m exits. Without a cue the equations keep belief and "
        "fear at 0, so this shows only that nothing ordinary is taken for one.",
        _no_cue,
        Basis.SET_VALUE,
        people=_PEOPLE,
    ),
    Case(
        "hall-alarm",
        "An alarm and an announcement are walked out",
        _SOURCE,
        f"{_HALL}. It has four 2 m exits. Both start at once, and there is no fire. The announcement names "
        "an exit and gives the reason.",
        _alarm,
        Basis.EXPECTED,
        people=_PEOPLE,
    ),
    Case(
        "hall-fire",
        "Word of a fire spreads",
        _SOURCE,
        f"{_HALL}. It has four 2 m exits, and a fire of medium growth starts near a corner. Each comparison "
        "is made on the same crowds, and must hold on every seed.",
        _word_of_fire,
        Basis.EXPECTED,
        people=_PEOPLE,
    ),
    Case(
        "hall-crush",
        "A fast fire and one narrow exit",
        _SOURCE,
        f"{_HALL}, with a fast fire in their midst. It has one 1 m exit. Then "
        "a 2 m door is opened at 40 s, or three staff stand 5 m before the exit. Each comparison is made on "
        "the same crowds, and that with the door must hold on every seed.",
        _crush,
        Basis.EXPECTED,
        people=_PEOPLE,
    ),
)
