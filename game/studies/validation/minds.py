"""Verification of smoke, gas, groups, and what sways the choice between two equal exits."""

import math
from collections.abc import Sequence

import numpy as np

from game.components.people import COLLAPSE_BELOW
from game.level.sketch import Sketch
from game.studies.validation.case import Basis, Case, Check, Finding, Plot, Series, near
from game.studies.validation.estimates import in_every_run, mean, share
from game.studies.validation.tracks import follow
from game.studies.validation.trial import Trial
from game.studies.validation.verification import ADULTS

_SPEED = 1.25  # m/s
_SPEED_FACTORS = {0.5: 0.960, 1.0: 0.919, 3.0: 0.758, 7.5: 0.394, 10.0: 0.193}  # by extinction, 1/m
# (CO2 %, CO ppm, O2 %): s to a dose of 1
_DOSE_TIMES = {(2, 1000, 15): 981.7, (0, 0, 12): 1666.5, (0, 1000, 21): 1692.8, (3.43, 1000, 21): 846.5}
_EXPOSURE = 60.0  # s over which the rate of a dose is taken


def _smoke_speed(trial: Trial) -> Finding:
    corridor = Sketch().box("walkable", 0, 0, 20, 2).box("exit", 19, 0, 20, 2, "out")
    corridor.box("crowd", 0.9, 0.9, 1.1, 1.1, "walker", count=1, speed=_SPEED)
    factors = []
    for extinction in _SPEED_FACTORS:
        parameters = {**ADULTS, "ambient_smoke": extinction}
        shares = []
        for simulation in trial.simulations(f"k-{extinction:g}", corridor, parameters=parameters):
            simulation.run(2)
            start = simulation.people().x[0]
            simulation.run(10)
            shares.append(float(simulation.people().x[0] - start) / 8 / _SPEED)
        factors.append(mean(shares))
    checks = [
        near(f"share of the free speed at {extinction:g} /m", ours, published, 0.02)
        for (extinction, published), ours in zip(_SPEED_FACTORS.items(), factors, strict=True)
    ]
    series = [
        Series("Frantzich and Nilsson", list(_SPEED_FACTORS), list(_SPEED_FACTORS.values()), "measured"),
        Series("Wayout", list(_SPEED_FACTORS), [factor.value for factor in factors]),
    ]
    return Finding(checks, Plot("extinction (1/m)", "share of the free speed", series))


def _gas_dose(trial: Trial) -> Finding:
    room = Sketch().box("walkable", 0, 0, 10, 10).box("exit", 9, 0, 10, 1, "out")
    room.box("crowd", 4, 4, 6, 6, "occupant", count=1, speed=0)
    checks, shortest = [], min(_DOSE_TIMES.values())
    for (co2, co, o2), published in _DOSE_TIMES.items():
        air = {"ambient_co2": co2, "ambient_co": co, "ambient_o2": o2, "tolerance_spread": 0}
        name = f"co2-{co2:g}-co-{co}-o2-{o2}"
        times, collapses = [], []
        for simulation in trial.simulations(name, room, start="normal", until=1800, parameters=air):
            simulation.run(_EXPOSURE)
            dose = (1 - float(simulation.people().health[0])) / (1 - COLLAPSE_BELOW)
            times.append(_EXPOSURE / dose if dose else math.nan)
            if published == shortest:
                casualties = simulation.run(1.02 * published)["casualties"]
                down = next((c["time_s"] for c in casualties if c["severity"] == "collapsed"), math.nan)
                collapses.append(down)
        what = f"time to a dose of 1 in {co2:g} % CO2, {co} ppm CO and {o2} % O2"
        checks.append(near(what, mean(times), published, 0.01, "s"))
        if collapses:
            what = "time at which the occupant collapses in that air"
            checks.append(near(what, mean(collapses), published, 0.01, "s"))
    return Finding(checks)


def _groups(trial: Trial) -> Finding:
    def spreads(name: str, **party: str) -> list[float]:
        room = Sketch().box("walkable", 0, 0, 15, 20).box("walkable", 7, 20, 8, 21)
        room.box("exit", 7, 20.5, 8, 21, "out")
        room.box("crowd", 5.5, 0, 9.5, 2, "quick", count=4, speed=_SPEED, **party)
        room.box("crowd", 5.5, 0, 9.5, 2, "slow", count=1, speed=0.5, **party)
        runs = trial.simulations(name, room, until=120, parameters=ADULTS)
        return [float(np.ptp(follow(run, 0.25).times_out())) for run in runs]

    together, apart = in_every_run(spreads("together", group="party")), in_every_run(spreads("apart"))
    return Finding(
        [
            Check("time from the first of the group out to the last", together, -math.inf, 10, "s"),
            Check("that time when they are no group", apart, 10, math.inf, "s"),
        ]
    )


def _between_two_exits(**chooser: str) -> Sketch:
    """The chooser, drawn first, stands at the back of a room with an exit in each of the far corners."""
    room = Sketch().box("walkable", 0, 0, 10, 15)
    room.box("exit", 0, 14, 0.5, 15, "left").box("exit", 9.5, 14, 10, 15, "right")
    return room.box("crowd", 4.99, 0.99, 5.01, 1.01, "chooser", count=1, speed=_SPEED, delay=1.5, **chooser)


def _goes_right(trial: Trial, name: str, room: Sketch, familiar: float) -> list[bool]:
    choices = []
    for simulation in trial.simulations(name, room, parameters={**ADULTS, "familiar": familiar}):
        simulation.run(5)
        choices.append(bool(simulation.people().x[0] > 5))
    return choices


def _swayed(what: str, alone: Sequence[bool], swayed: Sequence[bool]) -> Finding:
    unswayed = "share who take the right-hand exit, with nothing to choose between them"
    rise = mean(100 * np.subtract(swayed, alone, dtype=float))
    return Finding(
        [
            Check(unswayed, share(alone), 30, 70, "%"),
            Check(f"rise in that share when {what}", rise, 10, math.inf, "points"),
        ]
    )


def _influence(trial: Trial) -> Finding:
    led = _between_two_exits().box(
        "crowd", 4.99, 1.99, 5.01, 2.01, "other", count=1, speed=_SPEED, exit="right"
    )
    alone = _goes_right(trial, "alone", _between_two_exits(), 1)
    return _swayed("another person makes for it", alone, _goes_right(trial, "led", led, 1))


def _affiliation(trial: Trial) -> Finding:
    neither = _goes_right(trial, "both-familiar", _between_two_exits(), 1)
    one = _goes_right(trial, "one-familiar", _between_two_exits(entrance="right"), 0)
    return _swayed("it is the only familiar one", neither, one)


_TWO_EXITS = (
    "One adult at the back of a room 10 x 15 m, midway between two equal exits. The "
    "side they are on 3.5 s after setting off counts as their choice."
)
CASES = (
    Case(
        "smoke-speed",
        "Walking speed in smoke",
        "Frantzich and Nilsson 2003, as in NIST TN 1822",
        "One adult with a free speed of 1.25 m/s is timed over 8 s in a corridor of even smoke. The engine "
        "uses the same formula, so this verifies the code and not the formula.",
        _smoke_speed,
        Basis.SET_VALUE,
        people=1,
    ),
    Case(
        "gas-dose",
        "Incapacitation by gas",
        "Purser's dose, as in NIST TN 1822",
        "One person of median tolerance stands in even air. The dose then grows steadily, so the time to "
        "reach 1 is taken from the first minute; the shortest case is also run until they collapse. The "
        "engine uses the same formula, so this verifies the code and not the formula.",
        _gas_dose,
        Basis.SET_VALUE,
        people=1,
    ),
    Case(
        "groups",
        "A group keeps together",
        "NIST TN 1822 and ISO 20414",
        "Four adults at 1.25 m/s and one at 0.5 m/s cross a room 15 x 20 m to a 1 m exit, as one group and "
        "then as strangers.",
        _groups,
        Basis.EXPECTED,
        people=5,
    ),
    Case(
        "influence",
        "Social influence on the choice of exit",
        "NIST TN 1822 and ISO 20414",
        f"{_TWO_EXITS} Then again, behind someone who makes for one of them. The margins are ours.",
        _influence,
        Basis.EXPECTED,
        people=2,
    ),
    Case(
        "affiliation",
        "A familiar exit is preferred",
        "NIST TN 1822 and ISO 20414",
        f"{_TWO_EXITS} They know both, and then only the one they came in by. The margins are ours.",
        _affiliation,
        Basis.EXPECTED,
        people=1,
    ),
)
