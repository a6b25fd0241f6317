"""Gatelines and their lanes, as kernels take them."""

from typing import NamedTuple

import numpy as np

from game.components.people import Flags, Ints
from game.engine.spatial.edges import Edges, edges_of
from game.engine.spatial.geometry import Doubles
from game.level.model import GatelineEdge, Level

_WALKING_THROUGH = 1.2  # s a person at an open gate: 50 a minute, the middle of Fruin's free turnstile


class Gates(NamedTuple):
    edges: Edges
    first_lane: Ints  # gateline g has the lanes first_lane[g] to first_lane[g + 1]
    gateline: Ints  # [lane]
    along: Doubles  # [lane]: m
    width: Doubles  # [lane]: m
    usual_way: Ints  # [lane]: as the map has it
    # The rest changes.
    service: Doubles  # [gateline]: s a person
    held: Flags  # [gateline]: lets nobody in
    way: Ints  # [lane]: 1 inwards, -1 outwards, 0 either
    next_at: Doubles  # [lane]: s at which it takes the next person
    last_inwards: Flags  # [lane]: the way that the last one went
    waiting_since: Doubles  # [lane, inwards]: s since somebody has been at its mouth; else infinite
    passed: Ints  # [gateline, inwards]


def gates_of(level: Level) -> Gates:
    lines, counts = level.gatelines, [len(gateline.lanes) for gateline in level.gatelines]
    lanes = [lane for gateline in lines for lane in gateline.lanes]
    return Gates(
        edges=edges_of(lines),
        first_lane=np.cumsum([0, *counts], dtype=np.int32),
        gateline=np.repeat(np.arange(len(lines), dtype=np.int32), counts),
        along=np.array([lane.along for lane in lanes], float),
        width=np.array([lane.width for lane in lanes], float),
        usual_way=np.array([lane.way for lane in lanes], np.int32),
        service=np.zeros(len(lines)),
        held=np.zeros(len(lines), bool),
        way=np.zeros(len(lanes), np.int32),
        next_at=np.zeros(len(lanes)),
        last_inwards=np.zeros(len(lanes), bool),
        waiting_since=np.full((len(lanes), 2), np.inf),
        passed=np.zeros((len(lines), 2), np.int32),
    )


def set_mode(gates: Gates, index: int, place: GatelineEdge, mode: str) -> tuple[bool, bool]:
    """Return whether the gateline is then shut inwards, and outwards."""
    lanes = slice(gates.first_lane[index], gates.first_lane[index + 1])
    gates.way[lanes] = {"open": 0, "in": 1, "out": -1}.get(mode, [lane.way for lane in place.lanes])
    gates.service[index] = min(_WALKING_THROUGH, place.service) if mode == "open" else place.service
    gates.held[index] = mode == "hold"
    return mode == "hold" or bool((gates.way[lanes] == -1).all()), bool((gates.way[lanes] == 1).all())
