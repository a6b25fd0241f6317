"""From a level's name or file, and the caller's choices, to a checked Scenario."""

import difflib
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, ConfigDict, Field

from game.commands.parsing import parse_command
from game.demand.files import read_demand
from game.demand.model import with_demand
from game.level import load_level
from game.level.model import Level
from game.models import DEFAULT_MODEL, MODELS, Parameters
from game.scenario.exercise import Exercise
from game.scenario.exercise_file import LISTS, read_exercise
from game.scenario.file import ScenarioFile, Settings, read_document, tables_in
from game.scenario.model import Event, Scenario, Variety
from game.support.bundled import MAP_SUFFIXES, SCENARIO_SUFFIX, bundled_levels, bundled_maps, playable
from game.support.errors import InputError, Problems
from game.support.fields import check_fields, choose, show
from game.support.paths import named_in
from game.support.text import name_key


class _Timing(BaseModel):
    model_config = ConfigDict(allow_inf_nan=False)

    at: float = Field(ge=0)


def load_scenario(
    level: str | os.PathLike[str],
    *,
    start: Literal["normal", "evacuate"] | None = None,
    model: str | None = None,
    until: float | None = None,
    parameters: Mapping[str, object] | None = None,
) -> Scenario:
    """Load a bundled level, a Tiled map or a scenario file. The other arguments override the file.

    A bare map is a drill unless `start` says otherwise. Raises InputError with every problem found.
    """
    path = find_level(level)
    problems = Problems()
    if is_scenario_file(path):
        document = read_document(path)
        _refuse_a_study(document, path)
        file = problems.attempt(check_fields, ScenarioFile, document, str(path))
    else:
        file = ScenarioFile(map=path.name, start="evacuate")
        document = {}

    # Each part is read from the document itself, so that a fault in one does not hide those in another.
    parts = {name_key(key): value for key, value in document.items()}
    chosen = {key: value for key, value in {"start": start, "until": until}.items() if value is not None}
    settings = problems.attempt(check_fields, Settings, chosen, "option", _settings_of(file))
    name = _choose_model(parts.get("model"), model, path, problems)
    loaded = problems.attempt(_load_map, path, parts.get("map"))
    values = MODELS[name]
    if loaded and loaded.population:
        values = (
            problems.attempt(_lay_parameters, dict(loaded.population), f"{loaded.path}: the map", values)
            or values
        )
    for where, layer in (f"{path}: [parameters]", parts.get("parameters")), ("parameter", parameters):
        if isinstance(layer, Mapping):
            values = problems.attempt(_lay_parameters, layer, where, values) or values
    if not isinstance(parameters, Mapping | None):
        problems.add(f'parameters cannot be {show(parameters)}. Pass a dict such as {{"falls": False}}.')
    events = read_events(parts.get("event"), path, problems)
    demand = read_demand(parts, path, loaded, problems)
    loaded = loaded and with_demand(loaded, demand.trips, demand.trains)
    exercise = problems.attempt(read_exercise, parts, str(path), loaded, _settings_of(file).until)
    tables = {key: parts[key] for key in ("exercise", *LISTS) if key in parts}

    problems.raise_any()
    assert settings is not None and loaded is not None
    return Scenario(
        name=next((known for known, file in playable().items() if file == path), path.name),
        level=loaded,
        model=name,
        parameters=values,
        start=settings.start,
        until=settings.until,
        events=events,
        exercise=exercise,
        variety=Variety(tables) if tables.get("draw") else None,
        clock=demand.clock,
        trips=demand.trips,
        trains=demand.trains,
        notes=(*demand.notes, *demand.too_late_for(settings.until)),
    )


def drawn_by(scenario: Scenario, seed: int) -> Scenario:
    """With the times, places and branches that this seed gives its exercise."""
    variety, old = scenario.variety, scenario.exercise
    if variety is None or old is None or variety.seed == seed:
        return scenario

    def read(**more: object) -> Exercise:
        exercise = read_exercise(variety.tables | more, scenario.name, scenario.level, old.length, seed)
        assert exercise is not None
        return exercise

    plan = read(plan=variety.followed).plan if scenario.plan and variety.followed else scenario.plan
    return replace(scenario, exercise=read(), plan=plan, variety=replace(variety, seed=seed))


def find_level(level: str | os.PathLike[str]) -> Path:
    """The file that a bundled name or a path stands for."""
    path = Path(level)
    if path.suffix.lower() in (*MAP_SUFFIXES, SCENARIO_SUFFIX):
        if not os.path.exists(path):  # noqa: PTH110 - Path.exists raises on a name that is too long
            raise InputError(f"{path}: there is no such file. {_offer_instead(path)}")
        return path
    if bundled := _bundled(os.fspath(level), playable()):
        return bundled
    raise InputError(
        f"{show(os.fspath(level))} is not a bundled level, a Tiled map ({', '.join(MAP_SUFFIXES)}) or a "
        f"scenario ({SCENARIO_SUFFIX}). {_offer_instead(path)}"
    )


def is_scenario_file(path: Path) -> bool:
    return path.suffix.lower() == SCENARIO_SUFFIX


def _refuse_a_study(document: Mapping[str, object], path: Path) -> None:
    keys = set(map(name_key, document))
    if keys & {"factor", "experiment"} or ("scenario" in keys and "map" not in keys):
        raise InputError(
            f'{path}: this looks like a study, not a scenario. Give it to "wayout study", with --check to '
            'run nothing. A scenario names its map with "map".'
        )


def _bundled(name: str, files: Mapping[str, Path]) -> Path | None:
    return next((path for stem, path in files.items() if name_key(stem) == name_key(name)), None)


def _offer_instead(path: Path) -> str:
    """A level near `path` in spelling, from its folder or else among the bundled ones."""
    try:
        beside = [file.name for file in path.parent.iterdir()]
    except (OSError, ValueError):
        beside = []
    levels = [name for name in beside if name.lower().endswith((*MAP_SUFFIXES, SCENARIO_SUFFIX))]
    if nearest := difflib.get_close_matches(path.name, [*levels, *playable()], n=1):
        return f'Did you mean "{nearest[0]}"?'
    return f"Check the name and the folder, or use a bundled level: {', '.join(bundled_levels())}."


def _settings_of(file: ScenarioFile | None) -> Settings:
    return Settings(start=file.start, until=file.until) if file else Settings()


def _choose_model(stated: object, chosen: str | None, path: Path, problems: Problems) -> str:
    name = DEFAULT_MODEL
    if isinstance(stated, str):
        name = problems.attempt(choose, stated, MODELS, f'{path}: "model"') or name
    if chosen is not None:
        name = problems.attempt(choose, chosen, MODELS, 'option: "model"') or name
    return name


def _lay_parameters(layer: Mapping[str, object], where: str, base: Parameters) -> Parameters:
    problems = Problems()
    misplaced = {key for key in layer if key in ScenarioFile.model_fields.keys() - Parameters.model_fields}
    for key in sorted(misplaced):
        problems.add(
            f'{where}: "{key}" is not a parameter. Give it as an option of its own, or in a scenario file '
            "above the first [table]."
        )
    rest = {key: value for key, value in layer.items() if key not in misplaced}
    laid = problems.attempt(check_fields, Parameters, rest, where, base)
    problems.raise_any()
    return laid or base


def read_events(tables: object, path: Path | str, problems: Problems) -> tuple[Event, ...]:
    events = []
    for table, where in tables_in(tables, f"{path}: event", problems, "event"):
        when = {key: value for key, value in table.items() if name_key(key) == "at"}
        what = {key: value for key, value in table.items() if key not in when}
        timing = problems.attempt(check_fields, _Timing, when, where)
        command = problems.attempt(parse_command, what, where)
        if timing is not None and command is not None:
            events.append(Event(timing.at, command))
    return tuple(sorted(events, key=lambda event: event.at))


def _load_map(path: Path, named: object) -> Level | None:
    """The map at `path`, or the one that the scenario there names."""
    if not is_scenario_file(path):
        return load_level(path)
    if not isinstance(named, str):
        return None  # already reported, with the file's other keys
    if bundled := _bundled(named, bundled_maps()):
        return load_level(bundled)
    if bundled := _bundled(named, bundled_levels()):
        return _load_map(bundled, read_document(bundled).get("map"))
    beside = named_in(path.parent, named.strip())
    if beside.suffix.lower() not in MAP_SUFFIXES:
        raise InputError(
            f'{path}: "map" is {show(named)}, which is not a bundled level or a Tiled map '
            f"({', '.join(MAP_SUFFIXES)}). {_offer_instead(beside)}"
        )
    if not os.path.exists(beside):  # noqa: PTH110
        raise InputError(f'{path}: "map" names {beside}, but there is no such file. {_offer_instead(beside)}')
    return load_level(beside)
