"""Sorts a drawing's layers into floors."""

from dataclasses import dataclass

from game.level.properties import Number, near_miss
from game.level.report import Report, printable, quoted
from game.level.tiled.drawing import Drawing, Layer
from game.level.tiled.header import SCALE_KEYS, read_ceiling
from game.support.text import name_key

ONLY_FLOOR = "ground"
_KEYS = ("elevation", "ceiling")
_ELEVATION = Number(-10_000, 10_000, "m")


@dataclass(frozen=True)
class Storey:
    name: str
    elevation: float
    ceiling: float
    group: Layer | None  # None in a map of one floor, which holds every layer


def find_storeys(drawing: Drawing, report: Report) -> list[Storey]:
    """Lowest first."""
    storeys: list[Storey] = []
    for layer in drawing.layers:
        for key, value in layer.properties.items():
            if key in SCALE_KEYS:
                report.problem(
                    layer.label, f"{quoted(value.name)} belongs to the map. Move it to Map Properties."
                )
            elif key not in _KEYS and layer.kind == "group" and (meant := near_miss(key, _KEYS)):
                report.problem(layer.label, f'unknown property {quoted(value.name)}. Did you mean "{meant}"?')
        if "elevation" not in layer.properties:
            continue
        if layer.kind != "group" or layer.group:
            report.problem(
                layer.label,
                'it has an "elevation", but only a top-level group layer can be a floor. Move the property '
                "to such a group.",
            )
            continue
        name, elevation, ceiling = printable(layer.name).strip(), 0.0, drawing.header.ceiling
        with report.checking(layer.label):
            elevation = _ELEVATION.read(layer.properties["elevation"])
            ceiling = read_ceiling(layer.properties, ceiling)
        if not name or any(name_key(name) == name_key(storey.name) for storey in storeys):
            report.problem(layer.label, "a floor needs a name that no other floor has. Rename the group.")
        storeys.append(Storey(name, elevation, ceiling, layer))
    return sorted(storeys, key=lambda storey: storey.elevation) or [
        Storey(ONLY_FLOOR, 0.0, drawing.header.ceiling, None)
    ]


def floor_of(layer: Layer, storeys: list[Storey]) -> int | None:
    top = layer.lineage[-1]
    return next((index for index, storey in enumerate(storeys) if storey.group in (None, top)), None)
