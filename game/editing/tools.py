"""What can be drawn, and what a click or a drag with each tool makes."""

import math
from dataclasses import dataclass

from game.editing import doorways, edits
from game.editing.dragging import Snapping
from game.editing.forms import SMALLEST, Form, Frame, Kind, Point
from game.editing.markup import Key
from game.editing.plan import Plan

_DENSITY = 1.0  # people/m² in a new crowd: loose enough to fit round what is there
_DEMAND = "20"  # people a minute at a new entrance
_BETWEEN_DOORS = 1.0  # m of wall from a door to its copy
_CLEAR_OF_A_WALL = 0.3  # m from which a door or an exit goes to a wall, however close the view


@dataclass(frozen=True)
class Tool:
    name: str
    kind: str  # the class of what it makes
    size: Point  # m, of what a click makes
    key: str
    hint: str


TOOLS = {
    tool.name.lower(): tool
    for tool in (
        Tool("Wall", "wall", (0, 0), "W", "Drag from one end of the wall to the other, or click both ends"),
        Tool("Column", "wall", (0.6, 0.6), "C", "Click to place a column, or drag out from its middle"),
        Tool("Block", "wall", (2, 2), "B", "Drag out a solid block, such as a kiosk"),
        Tool("Door", "door", (1.2, 0.2), "D", "Click on a wall to make a door in it, or drag along the wall"),
        Tool("Exit", "exit", (2, 1), "E", "Click at the floor's edge, or drag out where people leave"),
        Tool("Entrance", "entrance", (3, 1), "N", "Click at the floor's edge, where people come and go"),
        Tool("Crowd", "crowd", (5, 5), "P", "Drag out the area where people stand at the start"),
        Tool("Floor", "walkable", (4, 4), "F", "Drag out more floor to walk on"),
    )
}  # fmt: skip


def sketch(tool: Tool, start: Point, end: Point | None, snapping: Snapping) -> Form | None:
    """What a drag would make; or, with no `end`, a click."""
    plan, floor, reach = snapping.plan, snapping.floor, max(2 * snapping.reach, _CLEAR_OF_A_WALL)
    first = snapping.point(start)
    if tool.name == "Wall":
        last = first if end is None else snapping.point(end, first)
        return Form.of("line", [first, last]) if math.dist(first, last) >= SMALLEST else None
    if tool.kind == "door":
        return _door(tool, start, end, snapping, reach)
    if tool.name == "Column":
        across = (
            tool.size[0] if end is None else max(snapping.length(2 * math.dist(first, end)), 2 * SMALLEST)
        )
        return _around(first, (across, across), "round")
    if end is not None:
        return Form.between(first, snapping.point(end))
    if tool.kind in ("exit", "entrance") and snapping.step:
        grid = snapping.length(start[0]), snapping.length(start[1])
        return doorways.against_edge(plan, floor, grid, tool.size, reach) or _around(first, tool.size)
    return _around(first, tool.size)


def make(plan: Plan, floor: int, tool: Tool, form: Form) -> tuple[Plan, Key]:
    name = "" if tool.kind in ("wall", "walkable") else edits.free_name(plan, tool.name)
    values = {}
    if tool.kind == "crowd":
        walls = [thing.body for thing in plan.near(floor, form.body()) if thing.kind == "wall"]
        room = form.body().intersection(plan.ground(floor))
        for wall in walls:
            room = room.difference(wall)
        values["count"] = str(min(max(round(_DENSITY * room.area), 1), 100_000))
    elif tool.kind == "entrance":
        values["demand"] = _DEMAND
    elif tool.kind == "door":
        plan = doorways.open_gap(plan, floor, form)
    return edits.add(plan, floor, tool.kind, form, name, **values)


def reshape(plan: Plan, key: Key, form: Form) -> tuple[Plan, Key]:
    if form.is_like(plan.things[key].form):
        return plan, key
    return (doorways.reshape_door if plan.things[key].kind == "door" else edits.reshape)(plan, key, form)


def copy(plan: Plan, key: Key, step: float) -> tuple[Plan, Key]:
    """A `step` away, in metres. A door's copy goes further along its wall, and makes its own gap."""
    thing = plan.things[key]
    if thing.kind != "door" or thing.floor is None or not thing.form.is_rectangle:
        return edits.duplicate(plan, key, (step, step))
    frame = doorways.lengthwise(thing.form)
    x, y = (frame.axes[0] * (frame.size[0] + _BETWEEN_DOORS)).tolist()
    plan, new = edits.duplicate(plan, key, (x, y))
    return doorways.open_gap(plan, thing.floor, plan.things[new].form), new


def slid_door(door: Form, by: Point, snapping: Snapping) -> Form:
    """Along its own wall, or into another that it is brought to."""
    frame = doorways.lengthwise(door)
    along, across = frame.local(frame.corner + by).tolist()
    reach = max(2 * snapping.reach, _CLEAR_OF_A_WALL)
    if not snapping.step:
        return door.moved(by)
    if abs(across) <= reach:
        return door.moved(frame.axes[0] * snapping.length(along))
    moved = door.moved((snapping.length(by[0]), snapping.length(by[1])))
    seated = doorways.seat(snapping.plan, snapping.floor, moved.centre, frame.size[0], reach)
    return moved if seated is None or not door.is_rectangle else Form(door.kind, seated.points)


def _door(tool: Tool, start: Point, end: Point | None, snapping: Snapping, reach: float) -> Form | None:
    grid = snapping.length(start[0]), snapping.length(start[1])
    seated = doorways.seat(snapping.plan, snapping.floor, grid, tool.size[0], reach)
    if end is None:
        return seated or _around(grid, tool.size)
    if seated:
        frame, (length, depth) = seated.frame, seated.frame.size
        along = snapping.length(float(frame.local(end)[0]) - length / 2)
        if abs(along) >= abs(frame.local(end)[1]):  # or it is meant across a passage, from wall to wall
            first, last = sorted((length / 2, length / 2 + along))
            return Form.filling(frame.part(first, 0, last, depth)) if last - first >= SMALLEST else None
    line = Form.of("line", [first_end := snapping.point(start), snapping.point(end, first_end)])
    axis = Frame(line.points[0], line.points[1] - line.points[0], line.points[0] * 0)
    half = tool.size[1] / 2
    return Form.filling(axis.part(0, -half, line.length, half)) if line.length > 2 * half else None


def _around(centre: Point, size: Point, kind: Kind = "box") -> Form:
    (x, y), (across, down) = centre, (size[0] / 2, size[1] / 2)
    return Form.between((x - across, y - down), (x + across, y + down), kind)
