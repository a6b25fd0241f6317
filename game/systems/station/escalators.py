"""Starts, stops and reverses escalators."""

from game.components.flights import Flights, belt_speed
from game.components.station import Escalator, Ways
from game.engine.world import each, single
from game.level.model import Level
from game.level.numbering import Numbering


def run_escalator(index: int, running: int) -> None:
    """`running` is 1 for the way it is drawn, -1 for the other way, and 0 to stop."""
    level, escalator = single(Level), each(Escalator)[index]
    for end, against in enumerate((-1, 1)):  # nobody may enter where it delivers
        single(Ways).set(single(Numbering).escalator_ways[2 * index + end], running == against)
    escalator.running, escalator.last_ran = running, running or escalator.last_ran
    single(Flights).belt[level.flights.index(escalator.place)] = belt_speed(escalator.place, running)
