"""The report: one HTML file that needs nothing else."""

import re
from collections.abc import Sequence

import game
from game.studies.analysis import curves, statistics
from game.studies.analysis.findings import Findings
from game.studies.analysis.runs import Run, fates
from game.studies.design.study import Study
from game.studies.publishing import templates
from game.studies.reporting import plots, wording
from game.studies.reporting.plans import plans
from game.studies.running.job import ENGINE
from game.support.paths import as_typed


def render(study: Study, all_findings: Sequence[Findings], warnings: Sequence[str] = ()) -> str:
    """It holds nothing that differs between two identical studies, such as a date."""
    environment = templates(__package__)
    environment.globals.update(
        plots=plots,
        wording=wording,
        statistics=statistics,
        curves=curves,
        plans=plans,
        endings=fates,
        failures=_failures,
    )
    environment.filters.update(unbroken=_unbroken, as_typed=as_typed)
    return environment.get_template("report.html").render(
        study=study, all_findings=all_findings, warnings=warnings, version=game.__version__, engine=ENGINE
    )


def _unbroken(text: str) -> str:
    """A figure stays on one line with its unit."""
    return re.sub(r" (?=(%|s|m)(\W|$))|(?<=\bp) (?=[<=])|(?<=\bp [<=]) ", "\u00a0", text)


def _failures(runs: Sequence[Run]) -> list[list[Run]]:
    """Grouped by their error."""
    groups: dict[str, list[Run]] = {}
    for run in runs:
        if run.error is not None:
            groups.setdefault(run.error, []).append(run)
    return list(groups.values())
