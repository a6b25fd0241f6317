"""The floor plans of the measured crowds. People walk towards rising x."""

import math

from game.level.sketch import Sketch

GAP = "gap"  # the counter at a bottleneck's far end
UNHARMED = {"falls": False, "injuries": False}  # volunteers stop before anybody is hurt


def bottleneck(
    width: float, depth: float, people: int, *, room: float, density: float = 3.0, run_up: float = 0.5
) -> Sketch:
    """A crowd in a room `room` m wide, `run_up` m before a gap, with open floor and an exit beyond."""
    wall = math.ceil(people / density / room + run_up)
    beyond, side = wall + depth, (room - width) / 2
    return (
        Sketch()
        .box("walkable", 0, 0, beyond + 5, room)
        .box("wall", wall, 0, beyond, side)
        .box("wall", wall, room - side, beyond, room)
        .box("crowd", wall - run_up - people / density / room, 0, wall - run_up, room, "crowd", count=people)
        .line("counter", beyond, side, beyond, room - side, GAP)
        .box("exit", beyond + 4, 0, beyond + 5, room, "out")
    )


def corridor(length: float, width: float, people: int) -> Sketch:
    """Filled evenly from end to end."""
    return (
        Sketch()
        .box("walkable", 0, 0, length + 1, width)
        .box("crowd", 0, 0, length, width, "crowd", count=people)
        .box("exit", length, 0, length + 1, width, "out")
    )


def two_way_corridor(length: float, width: float, people: int) -> Sketch:
    """Two crowds, mixed evenly, each bound for the far end."""
    return (
        Sketch()
        .box("walkable", 0, 0, length + 2, width)
        .box("exit", 0, 0, 1, width, "west")
        .box("exit", length + 1, 0, length + 2, width, "east")
        .box("crowd", 1, 0, length + 1, width, "eastbound", count=people // 2, exit="east")
        .box("crowd", 1, 0, length + 1, width, "westbound", count=people - people // 2, exit="west")
    )
