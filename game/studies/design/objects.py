"""Changes the named objects of a drawing, before a level is built from it. So it serves every class."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from game.level.build import build_level
from game.level.classes import PlaceClass
from game.level.model import Level
from game.level.properties import Value
from game.level.report import Report
from game.level.tiled.drawing import Drawing, Figure
from game.studies.design.drawn import Drawn, features_of, with_figure
from game.studies.design.openings import set_opening
from game.studies.design.outlines import Outline, reshape
from game.support.errors import InputError, Problems, suggest
from game.support.fields import check_fields, show
from game.support.text import name_key

_TYPES = {bool: "bool", int: "int", float: "float", str: "string"}


def altered_level(drawing: Drawing, changes: Mapping[tuple[str, str], object], path: Path) -> Level:
    """`changes` are values by object and key, both as `name_key` gives them."""
    by_object: dict[str, dict[str, object]] = {}
    for (name, key), value in changes.items():
        by_object.setdefault(name, {})[key] = value
    problems = Problems()
    openings: dict[str, float] = {}
    for name, values in by_object.items():
        if altered := problems.attempt(_alter, drawing, name, values, path):
            drawing, opening = altered
            if opening is not None:
                openings[name] = opening
    problems.raise_any()

    level = build_level(drawing, Report(path))
    # Last, so that each is measured between the walls as they now stand.
    for name, opening in openings.items():
        drawing, level = set_opening(drawing, level, _find(drawing, name, path), opening)
    return level


def _alter(
    drawing: Drawing, name: str, values: Mapping[str, object], path: Path
) -> tuple[Drawing, float | None]:
    drawn = _find(drawing, name, path)
    kind, where = drawn.kind, drawn.label
    own = {key: value for key, value in values.items() if key in kind.properties}
    rest = {key: value for key, value in values.items() if key not in own}
    if unknown := [key for key in rest if key not in Outline.model_fields]:
        offer = suggest(kind.mistaken.get(unknown[0], unknown[0]), [*kind.properties, *Outline.model_fields])
        raise InputError(f"{where} has no property {show(unknown[0])}. {offer}")
    outline = check_fields(Outline, rest, where)
    if kind.target and "area" in kind.shapes:  # a door or an exit
        # Stretching the object alone would leave the walls, and so the flow, as they were.
        if outline.height or outline.size or (outline.width and outline.opening):
            raise InputError(
                f'{where}: give only "width", which is the gap between its walls whichever way it faces. To '
                'change just its own area, give "left", "right", "top" or "bottom".'
            )
        outline = outline.model_copy(update={"opening": outline.opening or outline.width, "width": None})
    if not outline.present:
        return with_figure(drawing, drawn, None), None
    figure = reshape(_with_properties(drawn.figure, kind, own, where), drawn.frame, outline, where)
    return with_figure(drawing, drawn, figure), outline.opening


def _with_properties(figure: Figure, kind: PlaceClass, values: Mapping[str, object], where: str) -> Figure:
    """The level's builder judges the values, as it would those of the file."""
    ousted = kind.one_of if values.keys() & kind.one_of else ()
    properties = {key: value for key, value in figure.properties.items() if key not in ousted}
    for key, value in values.items():
        if type(value) not in _TYPES:
            raise InputError(f'{where}: "{key}" cannot be {show(value)}. Give a number, text, true or false.')
        properties[key] = Value(key, _TYPES[type(value)], value if isinstance(value, str) else show(value))
    return replace(figure, properties=properties)


def _find(drawing: Drawing, name: str, path: Path) -> Drawn:
    """`name` may also be Tiled's id, as "#12"."""
    figures = [(layer, figure) for layer in drawing.layers for figure in layer.figures]
    named = [pair for pair in figures if name in (name_key(pair[1].name), f"#{pair[1].id}")]
    if not named:
        offer = suggest(name, {figure.name for _, figure in figures if figure.name})
        raise InputError(f"{path.name} has no object named {show(name)}. {offer}")
    found = [
        Drawn(layer, figure, features[-1], drawing.header)
        for layer, figure in named
        if (features := features_of(layer, drawing.header, figure))
    ]
    if not found:
        raise InputError(f"in {path.name}, {show(name)} is only decoration. Give it a class in Tiled.")
    if len(found) > 1:
        raise InputError(
            f"in {path.name}, {show(name)} could mean {found[0].label} or {found[1].label}. Rename one, or "
            f'name it by its id, as "#{found[0].figure.id}".'
        )
    return found[0]
