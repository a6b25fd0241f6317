"""How the classes look in Tiled, and the layers that a new map starts with."""

from game.level.sketch import ClassLayer

COLOURS = {
    "walkable": "#c9a227",
    "wall": "#3e4755",
    "door": "#2a9fd6",
    "exit": "#00a050",
    "crowd": "#e0552b",
    "counter": "#c2188f",
    "zone": "#8a63d2",
    "staff": "#f08c00",
    "sign": "#0b7a5c",
    "detector": "#b3001b",
    "fuel": "#8c5a2b",
    "stairs": "#1f4fd8",
    "escalator": "#00a6a6",
    "camera": "#495057",
    "lift": "#5c7cfa",
    "entrance": "#74b816",
    "gateline": "#d6336c",
    "platform": "#e6b800",
}
OTHER_COLOUR = "#707070"

LAYERS = tuple(
    ClassLayer(kind, name, COLOURS[kind])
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
