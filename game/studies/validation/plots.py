"""A plot of results.json as SVG."""

import itertools
from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from game.studies.figures import INK, SERIES, as_svg

_MEASURED = ("--", "D"), (":", "x")
_BAND = "#dddddd"


def draw(plot: Mapping[str, Any], name: str) -> str:
    def fill(figure: Figure) -> None:
        _draw_series(figure.add_subplot(xlabel=plot["x_label"], ylabel=plot["y_label"]), plot["series"])
        figure.legend(loc="outside upper center", ncols=2)

    return as_svg(fill, name)


def _draw_series(axes: Axes, all_series: list[dict[str, Any]]) -> None:
    ours, measured = itertools.cycle(SERIES), itertools.cycle(_MEASURED)
    for series in all_series:
        x, y, label = np.array(series["x"], float), np.array(series["y"], float), series["label"]
        if series["lowest"] is not None and series["highest"] is not None:
            band = np.array(series["lowest"], float), np.array(series["highest"], float)
            if len(x) > 1:
                axes.fill_between(x, *band, color=_BAND, linewidth=0, label="accepted")
            else:
                axes.vlines(x, *band, color=_BAND, linewidth=10, label="accepted", zorder=1)
        if series["kind"] == "measured":
            dashes, marker = next(measured)
            axes.plot(x, y, dashes, marker=marker, color=INK, mfc="white", ms=5, lw=1, label=label)
        else:
            colour, marker = next(ours)
            axes.plot(x, y, marker=marker, color=colour, ms=4.5, lw=1.8, label=label, zorder=3)
    # From zero, so that a small difference looks small.
    axes.set_ylim(min(0.0, axes.dataLim.ymin), 1.08 * axes.get_ylim()[1])
