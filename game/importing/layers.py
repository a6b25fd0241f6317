"""The layers that a new map starts with."""

from game.level.classes import CLASSES
from game.level.sketch import ClassLayer

LAYERS = tuple(
    ClassLayer(kind, name, CLASSES[kind].colour)
    for kind, name in (
        ("walkable", "Floor"),
        ("wall", "Walls"),
        ("zone", "Zones"),
        ("camera", "Cameras"),
        ("lift", "Lifts"),
        ("platform", "Platforms"),
        ("gateline", "Gatelines"),
        ("door", "Doors"),
        ("entrance", "Entrances"),
        ("exit", "Exits"),
        ("crowd", "Crowds"),
    )
)
