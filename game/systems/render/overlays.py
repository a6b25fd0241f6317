"""The overlays: how each grades the floor and the people, and its legend.

A *grade* is a number whose whole part is the index of a colour. Its fraction only smooths the contours.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from game.air.contents import UNLIT
from game.components.people import Emotion, Floats, Health
from game.engine.spatial.geometry import Doubles
from game.engine.world import single
from game.level.model import Level
from game.simulation.observation.cells import Cells, extinction
from game.systems.render import measures, palette
from game.systems.render.palette import Colour

Bands = NDArray[np.intp]  # an index of a colour for each person; -1 for none

PRESSURE_WARNING = 0.02  # 1/s², at which turbulence set in (Helbing, Johansson and Al-Abideen 2007)
_PRESSURES = (0.01, PRESSURE_WARNING, 0.1)
_LOADS = (100.0, 500.0, 1500.0, 4000.0)  # N/m; the third is the default `harmless_load`
_FEARS = (0.1, 0.3, 0.5, 0.7)
_SIGHTS = (100.0, 30.0, 10.0, 3.0, 1.0)  # m; 10 is the usual design limit


class Overlay:
    title: str
    note: str  # one sentence to go with the legend
    colours: tuple[Colour, ...]
    labels: tuple[str, ...]
    opacity = 215  # of 255, on the floor
    spreads = False  # whether its grades are means, which stop at shut doors

    def legend(self, level: Level) -> list[tuple[Colour, str]]:
        return list(zip(self.colours, self.labels, strict=True))

    def grades(self, cells: Cells) -> Doubles | None:
        """For each cell; NaN where the floor is left bare."""
        return None

    def bands(self, rows: NDArray[np.intp]) -> Bands | None:
        """For these people, if they have values of their own. Otherwise they take their cell's."""
        return None


class LevelOfService(Overlay):
    title = "Level of service"
    note = (
        "Fruin's grades of crowding. Stairs allow more than walkways, and queues (dashed lines) more still."
    )
    colours = palette.SERVICE
    labels = ("A  Free", "B  Roomy", "C  Busy", "D  Crowded", "E  Shuffling, at capacity", "F  Jammed")
    spreads = True

    def grades(self, cells: Cells) -> Doubles:
        density, scales = measures.density(cells), measures.scales(cells)
        grades = np.full(cells.count, np.nan)
        for scale, limits in enumerate(measures.FRUIN.tolist()):
            here = scales == scale
            grades[here] = graded(density[here], limits)
        return grades


class ContactLoad(Overlay):
    title = "Contact load"
    note = "The force of bodies and walls on a person. Unlike crowd pressure, it shows a motionless crush."
    colours = palette.HEAT
    labels = (
        *(
            f"{low:,.0f} to {high:,.0f} N/m: {word}"
            for (low, high), word in zip(pairwise(_LOADS), ("touching", "pressed", "harmful"), strict=True)
        ),
        f"Over {_LOADS[-1]:,.0f} N/m: crushing",
    )

    def grades(self, cells: Cells) -> Doubles:
        return _above_the_first(measures.highest_load(cells), _LOADS)

    def bands(self, rows: NDArray[np.intp]) -> Bands:
        return band_of(single(Health).load[rows], _LOADS) - 1


class CrowdPressure(Overlay):
    title = "Crowd pressure"
    note = (
        f"Density times the variance of velocity, where there are {measures.PRESSURE_FROM:g} people/m² "
        "or more. It is zero in a motionless crush."
    )
    colours = palette.HEAT
    labels = (
        f"Dense, under {_PRESSURES[0]} /s²",
        f"{_PRESSURES[0]} to {_PRESSURES[1]} /s²",
        f"{_PRESSURES[1]} to {_PRESSURES[2]} /s²: warning",
        f"Over {_PRESSURES[2]} /s²: severe",
    )
    spreads = True

    def grades(self, cells: Cells) -> Doubles:
        return graded(measures.pressure(cells), _PRESSURES)


class Fear(Overlay):
    title = "Fear"
    note = "Each person's own fear, from 0 to 1. The floor shows the mean of those close by."
    colours = palette.FEAR
    opacity = 95
    spreads = True
    labels = (
        *(
            f"{word}: under {limit}"
            for word, limit in zip(("Calm", "Uneasy", "Afraid", "Very afraid"), _FEARS, strict=True)
        ),
        "Terrified",
    )

    def grades(self, cells: Cells) -> Doubles:
        return graded(measures.mean_fear(cells), _FEARS)

    def bands(self, rows: NDArray[np.intp]) -> Bands:
        return band_of(single(Emotion).fear[rows], _FEARS)


class Visibility(Overlay):
    title = "Smoke and visibility"
    note = "How far an unlit thing can be seen. Escape routes are usually designed for 10 m or more."
    colours = palette.VISIBILITY
    labels = (*(f"Sight {near:g} to {far:g} m" for far, near in pairwise(_SIGHTS)), "Sight under 1 m")

    def grades(self, cells: Cells) -> Doubles:
        return _above_the_first(extinction(), [UNLIT / sight for sight in _SIGHTS])


class ChosenExit(Overlay):
    title = "Chosen exit"
    note = "The exit that each person is making for. Numbers tell apart exits that share a colour."
    colours = palette.EXITS

    def legend(self, level: Level) -> list[tuple[Colour, str]]:
        exits = [(exit_colour(index), f"{index + 1}  {way.name}") for index, way in enumerate(level.exits)]
        return [*exits, (palette.UNGRADED, "Not making for an exit")]

    def bands(self, rows: NDArray[np.intp]) -> Bands:
        chosen = measures.chosen_exits()[rows]
        return np.where(chosen < 0, -1, chosen % len(self.colours)).astype(np.intp)


OVERLAYS: dict[str, Overlay] = {
    "service": LevelOfService(),
    "load": ContactLoad(),
    "pressure": CrowdPressure(),
    "fear": Fear(),
    "smoke": Visibility(),
    "exit": ChosenExit(),
}


def exit_colour(index: int) -> Colour:
    return palette.EXITS[index % len(palette.EXITS)]


def graded(values: Doubles, limits: Sequence[float]) -> Doubles:
    """0 at zero, 1 at the first limit, and so on."""
    steps = [*range(len(limits) + 1), len(limits) + 0.99]
    return np.asarray(np.interp(values, [0, *limits, 1.5 * limits[-1]], steps))


def band_of(values: Floats, limits: Sequence[float]) -> Bands:
    """How many of the limits each value has reached. Several times quicker than a search."""
    bands = np.zeros(len(values), np.int8)
    for limit in limits:
        bands += values >= np.float32(limit)
    return bands.astype(np.intp)


def _above_the_first(values: Doubles, limits: Sequence[float]) -> Doubles:
    grades = graded(values, limits) - 1
    return np.where(grades >= 0, grades, np.nan)
