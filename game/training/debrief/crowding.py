"""Findings on where and when people stood in a dangerous density."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from game.engine.geometry import Doubles, node_places
from game.level.model import Level
from game.systems.casualties import place_name
from game.systems.survey import DANGEROUS_DENSITY, INTERVAL
from game.text import clock_face
from game.training.debrief import words
from game.training.debrief.model import Finding, Run

DENSITY = f"{DANGEROUS_DENSITY:g} people/m²"
WORTH_TELLING = 120.0  # person-seconds; less comes and goes at the doors of any train

_LULL = 5.0  # s with nobody affected, that do not end a spell
_MOST_PLACES = 3
_MOST_OF_IT = 0.8  # share of the station's crowding that zones must hold, to speak for it
_BY_A_FLIGHT = 3.0  # m


@dataclass(frozen=True)
class Spell:
    start: float  # s
    end: float  # s: the first second after it
    peak: float  # people
    peak_at: float


def worst_spell(times: Doubles, people: Doubles) -> Spell | None:
    """The stretch with the most person-seconds."""
    rows = np.flatnonzero(people > 0)
    if not len(rows):
        return None
    stretches = np.split(rows, np.flatnonzero(np.diff(times[rows]) > _LULL + INTERVAL) + 1)
    worst = max(stretches, key=lambda stretch: people[stretch].sum())
    top = worst[people[worst].argmax()]
    return Spell(
        float(times[worst[0]]), float(times[worst[-1]]) + INTERVAL, float(people[top]), float(times[top])
    )


def person_seconds(run: Run, column: str) -> float:
    return float(run.survey.series(column).sum()) * INTERVAL


def crowding_findings(runs: Sequence[Run], level: Level) -> list[Finding]:
    own = runs[0]
    columns = {f"zone {index} in danger": zone for index, zone in enumerate(level.zones)}
    amounts = {column: [person_seconds(run, column) for run in runs] for column in columns}
    chosen: list[str] = []
    # This run's own trouble comes first. Of two zones that overlap, the worse speaks for both.
    for column in sorted(
        columns, key=lambda c: (amounts[c][0] < WORTH_TELLING, -amounts[c][0], -max(amounts[c]))
    ):
        zone = columns[column]
        repeats = any(
            columns[other].floor == zone.floor and columns[other].area.intersection(zone.area).area > 1
            for other in chosen
        )
        if max(amounts[column]) >= WORTH_TELLING and not repeats and len(chosen) < _MOST_PLACES:
            chosen.append(column)
    findings = [_finding(runs, column, f"Crowding: {columns[column].name}", " there") for column in chosen]
    untold = any(
        (whole := person_seconds(run, "in danger")) >= WORTH_TELLING
        and sum(amounts[column][place] for column in chosen) < _MOST_OF_IT * whole
        for place, run in enumerate(runs)
    )
    if untold or not chosen:
        topic = "Crowding: the whole station" if chosen else "Crowding"
        findings.append(_finding(runs, "in danger", topic, "", _densest(own, level)))
    return findings


def _finding(runs: Sequence[Run], column: str, topic: str, there: str, more: str = "") -> Finding:
    def briefly(run: Run) -> str:
        people = run.survey.series(column)
        did = f"stood at {DENSITY} or more" if run is runs[0] else "did"
        if not people.any():
            return f"nobody{there} {did}"
        return (
            f"up to {words.people(people.max())} {did}"
            f", for {words.span(np.count_nonzero(people) * INTERVAL)} in all ({_minutes(run, column)})"
        )

    own = runs[0]
    times, people = own.survey.series("time"), own.survey.series(column)
    spell = worst_spell(times, people)
    if spell is None or person_seconds(own, column) < WORTH_TELLING:
        text = words.sentence(briefly(own))
    else:
        length, in_all = spell.end - spell.start, np.count_nonzero(people) * INTERVAL
        lasting = "until the run ended" if spell.end > times[-1] else f"until {clock_face(spell.end)}"
        alone = not people[(times < spell.start) | (times >= spell.end)].any()
        text = (
            f"{'People' if alone else 'In the worst spell, people'}{there} stood at {DENSITY} or more from "
            f"{words.when(spell.start, own)}, {lasting} ({words.span(length)}): "
            f"{words.people(spell.peak)} at "
            f"once at {clock_face(spell.peak_at)}. "
        ) + (
            f"That is {_minutes(own, column)}."
            if alone
            else f"With other spells it came to {words.span(in_all)} and {_minutes(own, column)}."
        )
    tone = words.tone(runs, lambda run: person_seconds(run, column), WORTH_TELLING)
    return Finding(topic, text, (words.others(runs, briefly) + more).strip(), tone)


def _minutes(run: Run, column: str) -> str:
    minutes = person_seconds(run, column) / 60
    return "under 1 person-minute" if minutes < 1 else f"{minutes:,.{int(minutes < 10)}f} person-minutes"


def _densest(run: Run, level: Level) -> str:
    survey = run.survey
    cell = int(survey.peak_density.argmax())
    if not survey.peak_density[cell]:
        return ""
    floor, x, y = (part[0] for part in node_places(survey.grid, np.array([cell])))
    point = shapely.Point(x, y)
    beside = [
        f.name
        for f in level.flights
        if floor in (f.floor, f.to) and f.footprint.distance(point) < _BY_A_FLIGHT
    ]
    place = beside[0] if beside else place_name(level, int(floor), point)
    storey = f" on {level.floors[floor].name}" if len(level.floors) > 1 else ""
    return (
        f" The highest density in this run was {floor_to_tenth(float(survey.peak_density[cell]))} "
        "people/m², at "
        f"{clock_face(float(survey.peak_density_at[cell]))}, at x {x:.0f}, y {y:.0f} m{storey}"
        + (f" ({place})." if place else ".")
    )


def floor_to_tenth(density: float) -> str:
    """Rounded down, or 3.96 would read as the 4 that it never reached."""
    return f"{int(density * 10 + 1e-4) / 10:.1f}"
