"""Scenarios and summaries in words."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from game.cli.terminal import printable
from game.support.plurals import counted
from game.support.tables import aligned, shortened

if TYPE_CHECKING:
    from game.level.model import Floor, Place
    from game.scenario.model import Scenario

_MOST_WARNINGS = 5
_SERVICE = {
    "entrances": "{entered:,} in; {queue:,} outside at the end, {longest_queue:,} at the most",
    "platforms": "{alighted:,} off, {boarded:,} on",
}
_ENDINGS = {
    "empty": "no living person is inside",
    "stuck": "those inside cannot get out",
    "time_limit": "the time limit was reached",
    "interrupted": "the run was interrupted",
}


def describe_summary(scenario: "Scenario", summary: Mapping[str, Any]) -> str:
    people = summary["people"]
    rows = [
        ("Ended", f"at {summary['simulated_s']:.1f} s: {_ENDINGS[summary['ended']]}"),
        ("People", "{total:,}: {out:,} out, {inside:,} inside, {dead:,} dead".format(**people)),
        ("Injured", f"{people['injured']:,}"),
        ("Falls", f"{summary['falls']:,}"),
        ("Evacuation time", _seconds(summary["evacuation_time_s"])),
        ("Mean response time", _seconds(summary["response_time_s"])),
    ]
    cut_off = dict.fromkeys(entry["name"] for entry in summary["log"] if entry["what"] == "cut_off")
    rows += [("Cut off", f'people had no other way while "{_name(name)}" was closed') for name in cut_off]
    rows += [(_label("Exit", name), f"{way['count']:,}") for name, way in summary["exits"].items()]
    rows += [
        (_label("Counter", name), _crossings(line["times_s"])) for name, line in summary["counters"].items()
    ]
    for kind, words in _SERVICE.items():
        rows += [
            (_label(kind[:-1].title(), name), words.format(**counts))
            for name, counts in summary[kind].items()
        ]
    if "score" in summary:
        verdict = {True: "passed", False: "failed", None: "incomplete: it was not played to its end"}
        rows.append(("Result", verdict[summary["passed"]]))
        rows += [("Critical error", printable(error["text"])) for error in summary["critical_errors"]]
        if summary["passed"] is not None:
            # Unrounded, or a near miss would read as the pass mark itself.
            rows.append(("Score", "{score:g} of 100; the pass mark is {pass_mark:g}".format(**summary)))
            rows += [
                (f"  {_name(mark['measure'])}", "{points:.1f} of {out_of:.1f}: {working}".format(**mark))
                for mark in summary["objectives"]
            ]
    title = f"{scenario.name} (model {summary['model']}, seed {summary['seed']})"
    return _table(title, [*_warnings(scenario, summary["stalls"]), *rows])


def _warnings(scenario: "Scenario", stalls: Sequence[Mapping[str, Any]]) -> list[tuple[str, str]]:
    from game.demand.clock import moment
    from game.systems.outcomes.stalls import Stall

    when, has_floors = partial(moment, clock=scenario.clock), len(scenario.level.floors) > 1
    told = [printable(Stall(**stall).in_words(when, has_floors)) for stall in stalls[:_MOST_WARNINGS]]
    if more := len(stalls) - len(told):
        told.append(f"--json lists {more:,} more.")
    return [("Warning", words) for words in told]


def describe_scenario(scenario: "Scenario", warnings: int = 0) -> str:
    level = scenario.level
    left, top, right, bottom = level.bounds
    walkable = sum(floor.walkable.area for floor in level.floors)
    rows = [
        ("Map", str(level.path)),
        ("Size", f"{right - left:.1f} x {bottom - top:.1f} m, {walkable:,.0f} square metres walkable"),
        ("People", f"{sum(crowd.count for crowd in level.crowds) + len(level.staff):,}"),
    ]
    places: dict[str, Sequence[Floor | Place]] = {
        "Floors": level.floors if len(level.floors) > 1 else (),
        "Entrances": level.entrances,
        "Exits": [way_out for way_out in level.exits if way_out not in level.entrances],
        "Doors": level.doors,
        "Gatelines": level.gatelines,
        "Platforms": level.platforms,
        "Stairs": [stairway for stairway in level.stairways if stairway.flights[0].kind == "stairs"],
        "Ramps": [stairway for stairway in level.stairways if stairway.flights[0].kind == "ramp"],
        "Escalators": level.escalators,
        "Lifts": level.lifts,
        "Counters": level.counters,
        "Zones": [zone for zone in level.zones if not zone.is_a_stop],
        "Stops": [zone for zone in level.zones if zone.is_a_stop],
        "Staff": level.staff,
        **{name.capitalize(): found for name, found in level.other_places.items()},
    }
    rows += [
        (kind, ", ".join(_name(place.name) for place in found)) for kind, found in places.items() if found
    ]
    rows += [("Model", scenario.model), ("Start", scenario.start), ("Until", f"{scenario.until:g} s")]
    rows += _listed_demand(scenario)
    rows += [(f"At {event.at:g} s", event.command.do) for event in scenario.events]
    verdict = f"it can run, with {counted(warnings, 'warning')}" if warnings else "no problems found"
    return _table(f"{scenario.name}: {verdict}", rows)


def _listed_demand(scenario: "Scenario") -> list[tuple[str, str]]:
    from game.demand.clock import as_time_of_day, moment

    when, rows = partial(moment, clock=scenario.clock), []
    if scenario.clock is not None:
        rows.append(("Clock", f"starts at {as_time_of_day(scenario.clock)}"))
    if scenario.trips and len(trips := scenario.trips.rows):
        span = f"from {when(trips['start'].min())} to {when(trips['end'].max())}"
        rows.append(("Trips", f"{trips['people'].sum():,.0f}, {span}"))
    if scenario.trains and len(arrivals := scenario.trains.rows["arrives"]):
        rows.append(("Trains", f"{len(arrivals):,}, from {when(arrivals.min())} to {when(arrivals.max())}"))
    return rows


def _name(name: str) -> str:
    return shortened(printable(name))


def _label(kind: str, name: str) -> str:
    return f'{kind} "{_name(name)}"'


def _seconds(value: float | None) -> str:
    return "none" if value is None else f"{value:.1f} s"


def _crossings(times: list[float]) -> str:
    return f"{len(times):,}, from {min(times):.1f} to {max(times):.1f} s" if times else "0"


def _table(title: str, rows: list[tuple[str, str]]) -> str:
    return "\n".join([title, *(f"  {line}" for line in aligned(rows))])
