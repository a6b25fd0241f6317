"""The runs side by side."""

from collections import Counter
from collections.abc import Callable, Sequence

from game.components.station import Casualty
from game.level.model import Level
from game.records.recording.bookmarks import floor_to_tenth, is_managing
from game.support.text import clock_face
from game.training.debrief.crowding import DENSITY, person_seconds
from game.training.debrief.findings import severities
from game.training.debrief.model import Row, Run

_ENDINGS = {"empty": "empty", "stuck": "stuck", "time_limit": "time up", None: "stopped"}


def figures(runs: Sequence[Run]) -> tuple[Row, ...]:
    def row(title: str, value: Callable[[Run], float], *, always: bool = False) -> list[Row]:
        values = [value(run) for run in runs]
        shown = ("under 1" if 0 < found < 1 else f"{found:,.0f}" for found in values)
        return [Row(title, tuple(shown))] if always or any(values) else []

    def minutes(column: str) -> Callable[[Run], float]:
        return lambda run: person_seconds(run, column) / 60

    densities = (floor_to_tenth(float(run.survey.peak_density.max())) for run in runs)
    return (
        Row("Ended at", tuple(f"{clock_face(run.duration)}, {_ENDINGS[run.ended]}" for run in runs)),
        *row("Orders given", lambda run: sum(map(is_managing, run.journal.orders)), always=True),
        *row("People hurt", lambda run: len(run.casualties), always=True),
        *row("Of them, dead", lambda run: sum(casualty.severity == "dead" for casualty in run.casualties)),
        *row("Falls, with or without injury", lambda run: run.falls),
        Row("Highest density, people/m²", tuple(densities)),
        *row(f"Person-minutes at {DENSITY} or more", minutes("in danger"), always=True),
        *row(
            "Hardest push, even a single bump, N/m",
            lambda run: float(run.survey.peak_load.max()),
            always=True,
        ),
        *row("Person-minutes in smoke", minutes("in smoke")),
        *row("Person-minutes queueing outside", minutes("outside")),
        *row("Person-minutes held at gates", minutes("held at gates")),
        *row("People who chose to evacuate", lambda run: run.survey.latest("evacuees")),
        *row("Out by an exit", lambda run: sum(run.exits), always=True),
        *row("Boarded", lambda run: run.boarded),
        *row("Inside at the end", lambda run: run.inside, always=True),
    )


def casualties(runs: Sequence[Run], level: Level) -> tuple[Row, ...]:
    """A row for each cause and place, this run's largest first."""

    def title(casualty: Casualty) -> str:
        parts = [casualty.place or "no named place", *([casualty.floor] if len(level.floors) > 1 else [])]
        return f"{casualty.cause.capitalize()}: {', '.join(dict.fromkeys(parts))}"

    counts = [Counter(map(title, run.casualties)) for run in runs]
    titles = sorted(set().union(*counts), key=lambda name: ([-count[name] for count in counts], name))
    return tuple(
        Row(
            name,
            tuple(
                severities([c.severity for c in run.casualties if title(c) == name]) or "none" for run in runs
            ),
        )
        for name in titles
    )
