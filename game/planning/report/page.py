"""The station report: one HTML file that needs nothing else."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

import game
from game.planning import capacity
from game.planning.findings import LEVELS, findings_of
from game.planning.gathering import Gathered
from game.planning.ground import BEYOND_WAITING, in_the_street
from game.planning.journey_times import Clearance, mean_clearance
from game.planning.report import charts, maps, wording
from game.studies.publishing import templates
from game.support.text import capitalised
from game.systems.render.measures import FRUIN, QUEUE, WALKWAY, scales


@dataclass(frozen=True)
class PlatformTrains:
    name: str
    trains: int
    alighted: int
    boarded: int
    left_behind: int
    mean: float | None  # s to clear
    longest: Clearance | None
    is_open_ended: bool  # the mean counts a train that was not clear when the run ended
    overlaps: int


def render(gathered: Gathered, ended: str) -> str:
    """`ended` is the summary's word. The page holds nothing that differs between two identical runs."""
    findings, times = findings_of(gathered), wording.Times(gathered.scenario.clock)
    environment = templates(__package__)
    environment.globals.update(wording=wording, maps=maps, charts=charts, capacity=capacity)
    environment.filters.update(
        duration=wording.duration,
        in_all=wording.time_in_all,
        percent=wording.percent,
        people=wording.people,
        when=times,
        whole="{:,.0f}".format,
    )
    is_measured = len(gathered.readings) > 1
    return environment.get_template("report.html").render(
        gathered=gathered,
        scenario=gathered.scenario,
        level=gathered.scenario.level,
        period=gathered.period,
        ended=ended,
        findings=findings,
        times=times,
        is_measured=is_measured,
        is_drill=gathered.scenario.start == "evacuate",
        floors=maps.floor_maps(gathered, findings) if is_measured else [],
        timeline=charts.timeline(gathered, times) if is_measured else "",
        shares=list(_shares_of_time(gathered)),
        platforms=list(_by_platform(findings.trains)),
        levels=LEVELS,
        fruin=FRUIN.tolist(),
        beyond_waiting=BEYOND_WAITING,
        version=game.__version__,
    )


def _shares_of_time(gathered: Gathered) -> Iterator[tuple[str, str, float, list[float]]]:
    """For each kind of ground: its name, its scale, the person-seconds on it, and their shares by level."""
    level, cells, scale = gathered.scenario.level, gathered.cells, scales(gathered.cells)
    street, parts = in_the_street(cells), []
    deck = np.where(street | (cells.flight >= 0) | (cells.landing >= 0), -1, cells.places[:, 2])
    for floor in reversed(range(len(level.floors))):
        name = f"{level.floors[floor].name}: " if len(level.floors) > 1 else ""
        parts.append((f"{name}walking areas", "walkway", (deck == floor) & (scale == WALKWAY)))
        parts.append((f"{name}waiting areas", "queue", (deck == floor) & (scale == QUEUE)))
    kinds = np.array([*(flight.kind for flight in level.flights), ""])[cells.flight]
    parts += [("stairs", "stairs", kinds == "stairs"), ("escalators", "queue", kinds == "escalator")]
    parts.append(("ramps and landings", "walkway", (kinds == "ramp") | (cells.landing >= 0)))
    parts.append(("streets outside", "walkway", street))
    for name, scale_name, own in parts:
        spent = gathered.occupancy.person_seconds[own].sum(axis=0, dtype=float)
        if spent.any():
            yield capitalised(name), scale_name, float(spent.sum()), (spent / spent.sum()).tolist()


def _by_platform(trains: list[Clearance]) -> Iterator[PlatformTrains]:
    for name in sorted({train.platform for train in trains}, key=lambda name: (len(name), name)):
        own = [train for train in trains if train.platform == name]
        timed = [train for train in own if train.seconds is not None]
        yield PlatformTrains(
            name,
            len(own),
            sum(train.alighted for train in own),
            sum(train.boarded for train in own),
            sum(train.left_behind for train in own),
            mean_clearance(own),
            max(timed, key=lambda train: train.seconds or 0.0, default=None),
            mean_clearance(own) != mean_clearance(train for train in own if train.is_clear),
            sum(train.overlaps for train in own),
        )
