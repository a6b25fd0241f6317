"""Scenes under a named model, and a way to run chosen systems alone."""

import json
import tempfile
from pathlib import Path

import esper
import numpy as np
from scenes import read

from game.components.people import Position, Velocity
from game.scenario.loading import load_scenario
from game.simulation.simulation import Simulation


def start(model, sketch, *, fire=None, seed=1, threads=1, until=600, **parameters):
    lines = ['map = "scene.tmx"', f"model = {json.dumps(model)}", 'start = "evacuate"']
    if fire is not None:
        lines += ["[[event]]", "at = 0", 'do = "fire"', f"x = {fire[0]}", f"y = {fire[1]}"]
    with tempfile.TemporaryDirectory() as folder:
        sketch.save(Path(folder, "scene.tmx"))
        Path(folder, "scene.toml").write_text("\n".join(lines), encoding="utf-8")
        scenario = load_scenario(Path(folder, "scene.toml"), until=until, parameters=parameters)
    return Simulation(scenario, seed, threads)


def process(simulation, *systems):
    with simulation.world:
        for system in systems:
            esper.get_processor(system).process()


def places_of(simulation):
    position = read(simulation, Position)
    return np.column_stack([position.x, position.y]).astype(float)


def velocities_of(simulation):
    return np.column_stack(read(simulation, Velocity)).astype(float)
