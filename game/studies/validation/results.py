"""What a run of the suite found, as plain data: results.json, from which the report is made."""

import math
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import game
from game.models import DEFAULT_MODEL
from game.studies.validation.case import Check, Plot
from game.studies.validation.runner import Outcome
from game.studies.validation.suite import CASES, PARTS

FORMAT = 1
MAPS = "maps"  # the folder beside results.json

Record = dict[str, Any]


def describe_run(cases: Iterable[Record], parameters: Mapping[str, object]) -> Record:
    """`cases` come from `describe_case`, in any order."""
    by_name = {case["name"]: case for case in cases}
    return {
        "format": FORMAT,
        "version": game.__version__,
        "model": DEFAULT_MODEL,
        "set": dict(parameters),
        "passed": all(case["passed"] for case in by_name.values()),
        "not_run": [case.name for case in CASES if case.name not in by_name],
        "cases": [by_name[case.name] for case in CASES if case.name in by_name],
    }


def describe_case(outcome: Outcome, maps: Path) -> Record:
    case, finding = outcome.case, outcome.finding
    return {
        "name": case.name,
        "part": PARTS[case.name],
        "title": case.title,
        "source": case.source,
        "set_up": case.set_up,
        "basis": case.basis.value,
        "seeds": case.seeds,
        "passed": finding.passed,
        "marginal": finding.marginal,
        "seconds": round(outcome.seconds, 1),
        "error": outcome.error,
        "traceback": outcome.traceback,
        "scenarios": sorted(f"{MAPS}/{case.name}/{path.name}" for path in (maps / case.name).glob("*.toml")),
        "checks": [_describe_check(check) for check in finding.checks],
        "plot": _describe_plot(finding.plot) if finding.plot else None,
    }


def _describe_check(check: Check) -> Record:
    figures = {name: _number(getattr(check, name)) for name in ("value", "lowest", "highest", "measured")}
    spread = {"interval": _numbers(check.figure.interval), "extremes": _numbers(check.figure.extremes)}
    verdict = {"passed": check.passed, "marginal": check.marginal}
    return {"what": check.what, **figures, **spread, "unit": check.unit, **verdict}


def _describe_plot(plot: Plot) -> Record:
    series = [
        {"label": series.label, "kind": series.kind}
        | {name: _numbers(getattr(series, name)) for name in ("x", "y", "lowest", "highest")}
        for series in plot.series
    ]
    return {"x_label": plot.x_label, "y_label": plot.y_label, "series": series}


def _number(value: float | None) -> float | None:
    """JSON has no NaN or infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def _numbers(values: Sequence[float] | None) -> list[float | None] | None:
    return None if values is None else [_number(value) for value in values]
