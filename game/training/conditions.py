"""What an exercise can ask about the current world: the orders given, the injects fired, and measures."""

import numpy as np
import shapely

from game.commands.checks import ZONE
from game.commands.doors import Open
from game.commands.escalators_and_lifts import RunEscalator
from game.components.flights import Flights, nearest_floors
from game.components.people import (
    NOWHERE,
    Activity,
    Flags,
    Intent,
    Journey,
    Perception,
    Position,
    Stage,
    Traits,
)
from game.components.records import MANAGER, Journal, Order, Survey
from game.components.service import Entrance, Gateline
from game.components.station import Door, Escalator, Exit, Fire, Steward
from game.engine.world import each, single
from game.level.model import Level
from game.scenario.exercise import Condition, Expectation
from game.support.text import name_key
from game.systems.hazards.items import near_a_suspicious_item
from game.systems.station.closures import closure_of
from game.systems.station.meters import EVERYBODY, admits


def orders_meeting(expectations: tuple[Expectation, ...]) -> list[Order]:
    """The crowd manager's that meet any of these; with none, all of theirs."""
    return [
        order
        for order in single(Journal).orders
        if order.source in MANAGER
        and (not expectations or any(e.met_by(order.command) for e in expectations))
    ]


def fired_at(name: str) -> float | None:
    injects = single(Journal).injects
    return next((f.time_s for f in injects if f.name and name_key(f.name) == name_key(name)), None)


def holds(condition: Condition) -> bool:
    value = _measure(condition)
    return (condition.above is None or value > condition.above) and (
        condition.below is None or value < condition.below
    )


def _measure(condition: Condition) -> float:
    level, zone, target = single(Level), condition.zone, condition.target
    match condition.measure:
        case "fire":
            return sum(fire.power for fire in each(Fire))
        case "signs":
            return single(Journal).cue_at is not None
        case "near_danger":
            return int(np.count_nonzero(near_a_suspicious_item() & (single(Traits).steward == NOWHERE)))
        case "leaving":
            return _percentage(single(Intent).activity == Activity.LEAVING, zone)
        case "informed":
            return _percentage(single(Perception).reassured, zone)
        case "allowed_in":
            return _allowed_in(target)
        case "open":
            ways: list[Door | Exit] = [*each(Door), *each(Exit)]
            index = Open.names["target"].index(target or "", level)
            return ways[index].open if index < len(ways) else not closure_of(index - len(ways))
        case "running":
            return each(Escalator)[RunEscalator.names["target"].index(target or "", level)].running
        case measure:
            return _surveyed(measure, zone)


def _surveyed(measure: str, name: str | None) -> float:
    survey = single(Survey)
    if name is None:
        return survey.latest("inside" if measure == "people" else measure.replace("_", " "))
    index = ZONE.index(name, single(Level))
    zone = single(Level).zones[index]
    if measure == "staff":
        spots = [s.whereabouts for s in each(Steward) if s.whereabouts]
        return sum(
            floor == zone.floor and bool(shapely.contains_xy(zone.area, x, y)) for x, y, floor in spots
        )
    people = survey.latest(f"zone {index}{' in danger' if measure == 'in_danger' else ''}")
    return people / zone.area.area if measure == "density" else people


def _percentage(marked: Flags, name: str | None) -> float:
    """Of the passengers in a zone or a street, or else inside; 0 if there are none."""
    journey, position = single(Journey), single(Position)
    among = (single(Traits).steward == NOWHERE) & (journey.stage != Stage.GOING_AWAY)
    if name is None:
        among &= ~journey.outside
    else:
        zone = single(Level).zones[ZONE.index(name, single(Level))]
        among &= nearest_floors(single(Flights), position) == zone.floor
        among &= shapely.contains_xy(zone.area, position.x, position.y)
    return 100 * float(marked[among].mean()) if among.any() else 0.0


def _allowed_in(name: str | None) -> float:
    """People a minute, by the controls that are in force and manned. With no name, at all entrances."""
    for gateline in each(Gateline):
        if name is not None and name_key(gateline.place.name) == name_key(name):
            return (
                0 if gateline.mode == "out" or (gateline.mode == "hold" and gateline.attended) else EVERYBODY
            )
    return sum(
        entrance.meter if entrance.meter is not None and entrance.attended else EVERYBODY
        for entrance in each(Entrance)
        if admits(entrance) and (name is None or name_key(entrance.place.name) == name_key(name))
    )
