"""Turns recipes into scenarios, reading each file once."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path, PurePosixPath
from typing import Any, TypeVar, cast

from game.level.build import build_level
from game.level.model import Level
from game.level.report import Report
from game.level.tiled.drawing import Drawing
from game.level.tiled.reader import read_drawing
from game.models import MODELS, Parameters
from game.scenario.loading import find_level, is_scenario_file, load_scenario
from game.scenario.model import Scenario
from game.studies.analysis.curves import Curve
from game.studies.design.events import alter_events
from game.studies.design.objects import altered_level
from game.studies.design.recipes import Recipe
from game.studies.design.reference import read_reference
from game.support.bundled import MAP_SUFFIXES, SCENARIO_SUFFIX
from game.support.errors import InputError, Problems
from game.support.fields import check_fields, choose
from game.support.paths import named_in

Made = TypeVar("Made")


class Workshop:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._made: dict[Hashable, Any] = {}

    def scenario(self, recipes: Sequence[Recipe], until: float | None) -> Scenario:
        """Of two recipes that set one thing, the later counts."""
        settings = {key: value for recipe in recipes for key, value in recipe.settings.items()}
        parameters = {key: value for recipe in recipes for key, value in recipe.parameters.items()}
        objects = {key: value for recipe in recipes for key, value in recipe.objects.items()}
        if "scenario" not in settings:
            slip = " If this file is itself a scenario, name it in a study." * ("map" in settings)
            raise InputError(
                f'"scenario" is missing. Add it: a scenario, a Tiled map or a bundled level.{slip}'
            )
        model = choose(settings["model"], MODELS, '"model"') if "model" in settings else None
        base = self._load(self._find(settings["scenario"]), model)

        problems = Problems()
        start = problems.attempt(choose, settings.get("start", base.start), ("normal", "evacuate"), '"start"')
        parts: dict[str, Any] = {
            "start": start,
            "until": base.until if until is None else until,
            "parameters": problems.attempt(
                check_fields, Parameters, parameters, "parameter", base.parameters
            ),
            "events": problems.attempt(alter_events, base.events, recipes),
            "level": problems.attempt(self._level, settings.get("map"), base, objects),
        }
        problems.raise_any()
        return replace(base, **parts)

    def reference(self, name: str) -> Curve:
        path = named_in(self._folder, name.strip())
        return self._once(("reference", path), lambda: read_reference(path))

    def _find(self, name: str) -> Path:
        name = name.strip()
        is_file = name.lower().endswith((*MAP_SUFFIXES, SCENARIO_SUFFIX))
        return find_level(named_in(self._folder, name) if is_file else name)

    def _load(self, path: Path, model: str | None = None) -> Scenario:
        return self._once(("scenario", path, model), lambda: load_scenario(path, model=model))

    def _level(self, name: str | None, base: Scenario, objects: Mapping[tuple[str, str], object]) -> Level:
        path = base.level.path if name is None else self._find(name)
        if is_scenario_file(path):
            path = self._load(path).level.path
        drawing = self._once(("drawing", path), lambda: _read(path))
        key = "level", path, repr(sorted(objects.items()))
        return self._once(key, lambda: _portable(altered_level(drawing, objects, path)))

    def _once(self, key: Hashable, make: Callable[[], Made]) -> Made:
        if key not in self._made:
            try:
                self._made[key] = make()
            except InputError as error:
                self._made[key] = error
        if isinstance(self._made[key], InputError):
            raise self._made[key]
        return cast(Made, self._made[key])


def _read(path: Path) -> Drawing:
    report = Report(path)
    drawing = read_drawing(report)
    try:
        report.raise_problems()
    except InputError:
        build_level(drawing, report)  # raises them again, with those that the rest of the map has
        raise
    return drawing


def _portable(level: Level) -> Level:
    """With no pictures and no path of this system's kind, so that any other machine can take it."""
    floors = tuple(replace(floor, artwork=()) for floor in level.floors)
    decks = tuple(replace(deck, artwork=()) for deck in level.flight_decks)
    return replace(level, path=cast(Path, PurePosixPath(level.path.name)), floors=floors, flight_decks=decks)
