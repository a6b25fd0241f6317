"""Rooms for the engine's tests, and a watcher that checks the engine's guarantees at every tick."""

import json
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely

from game.components.people import Identity, Position
from game.engine.world import single
from game.level.sketch import Sketch
from game.scenario.loading import load_scenario

UNHARMED = {"falls": False, "injuries": False}
ADULTS = {"children": 0, "elderly": 0, "luggage": 0, "wheelchairs": 0}


def scenario_of(sketch, *, start="evacuate", until=600, events=(), **parameters):
    """Loaded from a map and a scenario file, as a user's would be."""
    lines = ["format = 1", 'map = "scene.tmx"']
    for event in events:
        lines += ["[[event]]", *(f"{key} = {json.dumps(value)}" for key, value in event.items())]
    with tempfile.TemporaryDirectory() as folder:
        sketch.save(Path(folder, "scene.tmx"))
        Path(folder, "scene.toml").write_text("\n".join(lines), encoding="utf-8")
        return load_scenario(Path(folder, "scene.toml"), start=start, until=until, parameters=parameters)


def hall(length, width):
    """An empty floor whose last metre is the exit."""
    return Sketch().box("walkable", 0, 0, length, width).box("exit", length - 1, 0, length, width, "out")


def room_with_gap(gap, people=0, *, size=8.0, depth=0.2, **crowd):
    """A square room with a gap in the middle of its east wall, a counter behind that, and an exit 3 m on."""
    side, beyond = (size - gap) / 2, size + depth
    sketch = hall(beyond + 4, size).line("counter", beyond, side, beyond, size - side, "gap")
    sketch.box("wall", size, 0, beyond, side).box("wall", size, size - side, beyond, size)
    return sketch.box("crowd", 0, 0, size - 0.5, size, "crowd", count=people, **crowd) if people else sketch


def person(sketch, x, y, **properties):
    """Adds one person, within a centimetre of a point. Ids follow the order of drawing."""
    return sketch.box("crowd", x - 0.01, y - 0.01, x + 0.01, y + 0.01, count=1, **properties)


def read(simulation, kind):
    """A copy of one of the crowd's components, in order of id."""
    with simulation.world:
        order = np.argsort(single(Identity).id)
        return kind(*(column[order] for column in single(kind)))


def write(simulation, kind, **columns):
    """Overwrites columns of a component with values given in order of id."""
    with simulation.world:
        order = np.argsort(single(Identity).id)
        for name, values in columns.items():
            getattr(single(kind), name)[order] = values


def put(simulation, places):
    """Moves everybody to exact points."""
    x, y = np.transpose(places)
    write(simulation, Position, x=x, y=y, previous_x=x, previous_y=y)


def crossings(summary, counter="gap"):
    return np.array(summary["counters"][counter]["times_s"])


def steady_flow(times):
    """People a second between the 10th and the 90th percentile."""
    first, last = round(0.1 * len(times)), round(0.9 * len(times)) - 1
    return (last - first) / (times[last] - times[first])


@dataclass
class Film:
    """Arrays are [tick, id], and NaN once a person is out."""

    time: np.ndarray
    x: np.ndarray
    y: np.ndarray
    velocity_x: np.ndarray
    velocity_y: np.ndarray
    load: np.ndarray
    summary: dict

    @property
    def speed(self):
        return np.hypot(self.velocity_x, self.velocity_y)

    def apart(self, one, other):
        return np.hypot(self.x[:, one] - self.x[:, other], self.y[:, one] - self.y[:, other])

    def y_on_passing(self, x):
        """For each person who gets there, their y when they first do."""
        beyond = self.x >= x
        return self.y[beyond.argmax(axis=0), np.arange(beyond.shape[1])][beyond.any(axis=0)]


def watch(simulation, until=np.inf):
    """Runs on, and checks that nobody is ever in or through a wall, lost, found again or NaN."""
    times, frames = [simulation.time], [simulation.people()]
    while simulation.ended is None and simulation.time < until - 1e-6:
        simulation.step()
        times.append(simulation.time)
        frames.append(simulation.people())
    summary = simulation.summary()
    counts = summary["people"]

    ticks = np.repeat(np.arange(len(frames)), [len(frame) for frame in frames])
    ids = np.concatenate([frame.id for frame in frames])
    columns = {}
    for name in ("x", "y", "velocity_x", "velocity_y", "load", "fear", "belief", "health", "floor"):
        values = np.concatenate([getattr(frame, name) for frame in frames])
        assert np.isfinite(values).all(), f"{name} is not finite"
        columns[name] = np.full((len(frames), counts["total"]), np.nan)
        columns[name][ticks, ids] = values

    present = ~np.isnan(columns["x"])
    assert present.sum() == len(ids), "two people share an id"
    assert not (present[1:] & ~present[:-1]).any(), "somebody came back"
    assert counts["total"] == counts["out"] + counts["inside"] + counts["dead"]
    assert present[-1].sum() == counts["inside"] + counts["dead"]
    assert counts["out"] == sum(way_out["count"] for way_out in summary["exits"].values())

    level, points = simulation.scenario.level, np.stack([columns["x"], columns["y"]], axis=-1)
    stride = 10 * simulation.scenario.parameters.tick + 1e-3  # nobody is faster than 10 m/s
    for index, floor in enumerate(level.floors):
        here = columns["floor"][:-1] == index
        stays, goes = here & present[1:], here & ~present[1:]
        steps = np.stack([points[:-1][stays], points[1:][stays]], axis=1)
        assert (np.linalg.norm(steps[:, 1] - steps[:, 0], axis=1) <= stride).all(), "somebody jumped"
        assert_on_floor(floor.walkable, steps, stride)
        exits = shapely.union_all([way_out.area for way_out in level.exits if way_out.floor == index])
        assert shapely.dwithin(exits, shapely.points(points[:-1][goes]), stride).all(), "somebody vanished"
    return Film(np.array(times), *(columns[name] for name in list(columns)[:5]), summary)


def assert_on_floor(floor, steps, stride):
    well_inside = floor.buffer(-1.01 * stride)
    near_a_wall = steps[~shapely.contains_xy(well_inside, *steps[:, 0].T)]
    shapely.prepare(floor)
    astray = ~shapely.contains_xy(floor, *near_a_wall[:, 1].T)
    moved = (near_a_wall[:, 0] != near_a_wall[:, 1]).any(axis=1)
    astray[moved] |= ~shapely.contains_properly(floor, shapely.linestrings(near_a_wall[moved]))
    assert not astray.any(), f"a step in or through a wall: {near_a_wall[astray][0].tolist()}"
