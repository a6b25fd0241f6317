"""The report: one HTML file that needs nothing else."""

from collections.abc import Mapping
from typing import Any

from game.studies.publishing import templates
from game.studies.validation import plots, wording
from game.support.fields import show


def render(results: Mapping[str, Any]) -> str:
    """`results` is what results.json holds."""
    environment = templates(__package__)
    environment.filters.update(show=show, svg=plots.draw)
    return environment.get_template("report.html").render(results, words=wording)
