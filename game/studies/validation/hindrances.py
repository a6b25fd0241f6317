"""Verification that what should slow a crowd does: a gap, a corner, oncoming people, a slow person."""

import itertools

import numpy as np

from game.engine.spatial.geometry import Doubles
from game.level.sketch import Sketch
from game.studies.validation.case import Basis, Case, Check, Finding, Plot, Series
from game.studies.validation.estimates import mean, ratios
from game.studies.validation.tracks import follow
from game.studies.validation.trial import Trial
from game.studies.validation.verification import ADULTS, evacuation_times, longer, never

_PACKED = 4.0  # people/m², where a test asks for the highest density
_FOLLOWERS = 24


def _two_rooms(length: float, width: float) -> Sketch:
    """Each 10 x 10 m, joined in the middle by a passage, with an exit along the second's far wall."""
    return (
        Sketch()
        .box("walkable", 0, 0, 10, 10)
        .box("walkable", 10, 5 - width / 2, 10 + length, 5 + width / 2)
        .box("walkable", 10 + length, 0, 20 + length, 10)
        .box("exit", 19.5 + length, 0, 20 + length, 10, "east")
    )


def _bottlenecks(trial: Trial) -> Finding:
    def time(length: float, width: float) -> Doubles:
        rooms = _two_rooms(length, width).box("crowd", 0, 0, 5, 10, "crowd", count=150)
        return evacuation_times(trial.summaries(f"gap-{length}-by-{width}", rooms, parameters=ADULTS))

    widths = (0.8, 1.0, 1.2)
    short, long = time(0.2, 1.0), {width: time(5.0, width) for width in widths}
    checks = [longer("extra time for a gap 5 m long over one of 0.2 m", long[1.0], short)]
    checks += [
        longer(f"extra time for a gap {narrow} m wide over one of {wide} m", long[narrow], long[wide])
        for narrow, wide in itertools.pairwise(widths)
    ]
    series = [
        Series("5 m long", widths, [times.mean() for times in long.values()]),
        Series("0.2 m long", [1.0], [short.mean()]),
    ]
    return Finding(checks, Plot("width (m)", "time to get out (s)", series))


def _large_corner(trial: Trial) -> Finding:
    def time(name: str, plan: Sketch) -> Doubles:
        plan.box("crowd", 0, 0, 6, 20, "crowd", count=500)
        return evacuation_times(trial.summaries(name, plan, parameters=ADULTS))

    def straight(length: int) -> Doubles:
        plan = Sketch().box("walkable", 0, 0, length + 1, 20).box("exit", length, 0, length + 1, 20, "out")
        return time(f"straight-{length}", plan)

    bent = Sketch().box("walkable", 0, 0, 54, 20).box("walkable", 34, 20, 54, 31)
    short, corner, long = straight(44), time("corner", bent.box("exit", 34, 30, 54, 31, "out")), straight(75)
    between = mean(100 * ratios(corner - short, long - short))
    series = [
        Series("straight", (44, 75), (short.mean(), long.mean())),
        Series("round the corner", (44, 75), [corner.mean()] * 2),
    ]
    return Finding(
        [Check("time round the corner, from the shorter straight time to the longer", between, 0, 100, "%")],
        Plot("length of the straight corridor (m)", "time to get out (s)", series),
    )


def _counterflow(trial: Trial) -> Finding:
    times, astray = {}, np.zeros(len(trial.seeds))
    for oncoming in (0, 10, 50, 100):
        rooms = _two_rooms(10, 2).box("exit", 0, 0, 0.5, 10, "west")
        rooms.box("crowd", 1, 0, 1 + 10 / _PACKED, 10, "eastbound", count=100, exit="east")
        if oncoming:
            depth = max(oncoming / 10 / _PACKED, 0.5)
            rooms.box("crowd", 29 - depth, 0, 29, 10, "westbound", count=oncoming, exit="west")
        crossed, lost = [], []
        for tracks in map(follow, trial.simulations(f"against-{oncoming}", rooms, parameters=ADULTS)):
            crossed.append(float(tracks.first_time(tracks.x > 20)[:100].max()))
            eastbound, (x, _) = np.arange(100 + oncoming) < 100, tracks.last_places()
            lost.append((tracks.inside[-1] | ((x > 15) != eastbound)).sum())
        times[oncoming] = np.array(crossed)
        astray += lost
    checks = [
        longer(f"extra time against {more} people over {fewer}", times[more], times[fewer])
        for fewer, more in itertools.pairwise(times)
    ]
    checks.append(never("people who never arrive", astray))
    series = [Series("Wayout", list(times), [each.mean() for each in times.values()])]
    return Finding(checks, Plot("people coming the other way", "time for 100 to cross (s)", series))


def _slow_person(trial: Trial) -> Finding:
    def times_out(name: str, **leader: float) -> Doubles:
        """Of the followers, a row for each run: the first out, the second and so on."""
        rooms = (
            Sketch()
            .box("walkable", 0, 0, 5, 4)
            .box("walkable", 5, 1.25, 17, 2.75)
            .box("walkable", 17, 0, 22, 4)
            .box("walkable", 22, 1.5, 23, 2.5)
            .box("exit", 22.5, 1.5, 23, 2.5, "out")
            .box("crowd", 4.4, 1.9, 4.6, 2.1, "leader", count=1, **leader)
            .box("crowd", 0, 0, 4, 4, "followers", count=_FOLLOWERS, speed=1.25)
        )
        runs = trial.simulations(name, rooms, until=300, parameters=ADULTS)
        return np.array([np.sort(follow(run).times_out()[1:]) for run in runs])

    behind, free = times_out("slow-leader", speed=0.8, radius=0.4), times_out("usual-leader", speed=1.25)
    out = list(range(1, _FOLLOWERS + 1))
    series = [
        Series("behind a slow, wide person", behind.mean(axis=0).tolist(), out),
        Series("behind one like them", free.mean(axis=0).tolist(), out),
    ]
    return Finding(
        [longer("extra time for the 24 behind a slow, wide person", behind[:, -1], free[:, -1])],
        Plot("time (s)", "people out", series),
    )


_MARGIN = "That a difference must be 2 % or more is ours."
CASES = (
    Case(
        "rimea-12",
        "Length and width of a bottleneck",
        "RiMEA 4.1, test 12",
        "150 adults cross from one room 10 x 10 m to another, by a gap 1 m wide and 0.2 or 5 m long, then "
        f"5 m long and 0.8 to 1.2 m wide. Times include the walk through the gap. {_MARGIN}",
        _bottlenecks,
        Basis.EXPECTED,
        people=150,
    ),
    Case(
        "rimea-15",
        "A large crowd round a corner",
        "RiMEA 4.1, test 15",
        "500 adults in corridors 20 m wide: 44 m straight, 75 m straight, and a right-angled corner that is "
        "44 m along its inner wall. Its time must lie between the two straight times.",
        _large_corner,
        Basis.EXPECTED,
        people=500,
    ),
    Case(
        "counterflow",
        "Counterflow between two rooms",
        "NIST TN 1822 and ISO 20414",
        "Two rooms 10 x 10 m and a corridor 10 x 2 m. 100 adults cross against 0, 10, 50 and 100, and are "
        f"timed until the last enters the far room. {_MARGIN}",
        _counterflow,
        Basis.EXPECTED,
        people=200,
    ),
    Case(
        "disability",
        "Behind a slow, wide person",
        "NIST TN 1822 and ISO 20414",
        "24 adults at 1.25 m/s follow one who is 0.8 m wide and moves at 0.8 m/s, through ISO's passage of "
        "12 x 1.5 m between two rooms 5 x 4 m. The published passage is a ramp, which slows that person "
        f"further; here it is level. Only the 24 are timed. {_MARGIN}",
        _slow_person,
        Basis.EXPECTED,
        people=25,
    ),
)
