"""A debrief as pictures for the game, and as one HTML file that needs nothing else.

matplotlib is imported only when something is drawn: the processes that run comparisons never need it.
"""

import io
import re
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import game
from game.studies.publishing import publish_texts, templates
from game.support.text import clock_face
from game.training.debrief.model import Chart, Debrief
from game.training.points import unit_after, whole
from game.training.score import WITH_A_DEATH

if TYPE_CHECKING:
    from game.training.debrief.curves import Drawing


def charts(debrief: Debrief) -> list[Chart]:
    """Those that this debrief has, in the order to show them."""
    return [chart for chart, _, _ in _drawings(debrief).values()]


def chart_png(debrief: Debrief, key: str, width: int = 900) -> bytes:
    """On white, `width` pixels wide. It has no title or caption: those are in its Chart."""
    from game.studies.figures import drawn

    _, draw, inches = _drawings(debrief)[key]
    picture = io.BytesIO()
    with drawn(draw, inches) as figure:
        figure.savefig(picture, format="png", dpi=(width + 0.01) / inches[0])
    return picture.getvalue()


def write_html(debrief: Debrief, path: Path, inserts: Mapping[str, str] | None = None) -> None:
    """`path` gets the whole report or is left as it was. Raises InputError if it cannot be written.

    `inserts` are more "style", and markup that goes before the "findings" and after the "record" of events.
    """
    from game.studies.figures import as_svg

    environment = templates(__package__)
    environment.filters.update(
        clock=clock_face,
        unbroken=_unbroken,
        paragraphs=_paragraphs,
        figure=_figure,
        amount=_amount,
        whole=whole,
    )
    page = environment.get_template("report.html").render(
        debrief=debrief,
        inserts=inserts or {},
        drawn=[
            (chart, as_svg(draw, chart.key, inches)) for chart, draw, inches in _drawings(debrief).values()
        ],
        version=game.__version__,
        with_a_death=WITH_A_DEATH,
    )
    publish_texts({Path(path): page})


def _drawings(debrief: Debrief) -> dict[str, "Drawing"]:
    from game.training.debrief.curves import curves
    from game.training.debrief.floor_maps import floor_maps

    return {drawing[0].key: drawing for drawing in (*curves(debrief), *floor_maps(debrief))}


def _unbroken(text: str) -> str:
    """A figure stays on one line with its unit."""
    return re.sub(r"(?<=\d) (?=(s|m|min|people/m²)(?!\w))", "\u00a0", text)


def _paragraphs(text: str) -> list[str]:
    return [part for part in re.split(r"\n\s*\n", text) if part.strip()]


def _figure(value: float) -> str:
    return f"{value:,.1f}".removesuffix(".0")


def _amount(value: float, unit: str) -> str:
    figure = _figure(value)
    return f"{figure}\u00a0{unit_after(figure, unit)}"
