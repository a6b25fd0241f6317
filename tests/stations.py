"""Small working stations for tests."""

from game.level.sketch import Sketch

ODD = "<b>&%{x}"


def halt(*, demand=0, gates=None, length=30, **platform):
    """A hall 10 m wide with an entrance at its west end, then a platform along the north side."""
    sketch = Sketch().box("walkable", 0, 2, 20 + length, 12)
    sketch.box("entrance", 0, 2, 2, 12, "Street", **({"demand": demand} if demand else {}))
    sketch.line("platform", 20, 2, 20 + length, 2, "P1", **{"timetable": 60, "every": 90, **platform})
    if gates is not None:
        sketch.line("gateline", 12, 2, 12, 12, "Gates", inside="east", **gates)
    return sketch


def two_floors(*, stairs=True, lift=None):
    """A platform level below a hall, each 24 by 10 m. The exit is at the hall's west end."""
    sketch = Sketch(floors={"Below": -6.0, "Hall": 0.0})
    for floor in ("Below", "Hall"):
        sketch.box("walkable", 0, 0, 24, 10, floor=floor)
    sketch.box("exit", 0, 0, 1, 10, "Street", floor="Hall")
    if stairs:
        sketch.line("stairs", 16, 8.5, 8, 8.5, "Stairs", floor="Below", to="Hall", width=2.4)
    if lift is not None:
        sketch.box("lift", 12, 0, 14, 2, "Lift", floor="Below", **lift)
    return sketch


def figures(simulation, kind):
    """The summary's figures for the only entrance, gateline, platform or lift."""
    (only,) = simulation.summary()[kind].values()
    return only
