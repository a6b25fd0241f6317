"""What a person is doing, and why, in a sentence or two."""

import math
from collections.abc import Sequence

import numpy as np

from game.commands.alarms import MESSAGES
from game.components.gates import Gates
from game.components.people import (
    ANY_FIRE,
    NOWHERE,
    Activity,
    Emotion,
    ExitKnowledge,
    Health,
    Instruction,
    Intent,
    Journey,
    Memory,
    Passage,
    Perception,
    Position,
    Posture,
    Stage,
    Steering,
    Traits,
    Velocity,
)
from game.components.service import Gateline, Lift, Platform
from game.components.station import Alert
from game.engine.world import each, single
from game.level.model import Level, Place
from game.level.wording import suited
from game.systems.social_force.pressing import FRONT_IN_SIGHT

_STILL = 0.15  # m/s
_SERIOUS, _EAGER = 0.5, 0.4
_DOWN = {
    Posture.FALLEN: "Has fallen",
    Posture.COLLAPSED: "Has collapsed, and cannot rise",
    Posture.DEAD: "Is dead",
}
_GATES_AGAINST = {True: ("hold", "out"), False: ("in",)}  # by whether they are going in


def seen_doing(row: int, level: Level, knows_health: bool) -> str:
    """What anyone watching could tell."""
    passage, intent, position = single(Passage), single(Intent), single(Position)
    if (posture := Posture(single(Health).posture[row])) != Posture.UPRIGHT:
        return _DOWN[posture] if knows_health else "Is on the ground"
    if intent.helping[row] != NOWHERE:
        return "Helping someone up"
    if intent.carrying[row] != NOWHERE:
        return "Helping to carry a wheelchair user on the stairs"
    if math.isfinite(passage.borne_from[row]):
        return "Being helped on the stairs"
    if math.isfinite(passage.stranded_at[row]):
        return "Waiting at the stairs for someone to carry them"
    if (landing := passage.landing[row]) != NOWHERE:
        lift = next(lift for lift in each(Lift) if landing in lift.landings)
        return f"Taking {lift.place.name}" + ", which has stopped" * (not lift.running)
    if (lane := passage.lane[row]) != NOWHERE:
        gates = each(Gateline)[single(Gates).gateline[lane]]
        if gates.worked_mode in _GATES_AGAINST[bool(passage.inwards[row])]:
            return f"Held up at {gates.place.name}, where nobody is let through their way"
        return f"Going {'in' if passage.inwards[row] else 'out'} through {gates.place.name}"
    if position.flight[row] != NOWHERE:
        return f"On {level.flights[position.flight[row]].name}"
    velocity = single(Velocity)
    return "Walking" if math.hypot(velocity.x[row], velocity.y[row]) > _STILL else "Standing"


def purpose(row: int, level: Level) -> str:
    intent, emotion = single(Intent), single(Emotion)
    # As RouteNetwork numbers them. The ends of platforms, which come next, are told by the journey.
    places, destination = (*level.exits, *level.zones), int(intent.destination[row])
    bound = places[destination].name if 0 <= destination < len(places) else None
    if intent.activity[row] == Activity.LEAVING:
        return f"Leaving by {bound}" if bound else "Wants to leave, but knows no way out"
    if emotion.readiness[row] > 0 and emotion.desire_to_leave[row] >= emotion.desire_to_stay[row]:
        return "Getting ready to leave"
    journey = single(Journey)
    platform = each(Platform)[journey.platform[row]] if journey.platform[row] != NOWHERE else None
    train = f"the {platform.place.vehicle} at {platform.place.name}" if platform else suited("a train", level)
    stop = level.zones[journey.stop[row]] if journey.stop[row] != NOWHERE else None
    match Stage(journey.stage[row]):
        case Stage.TO_STOP if stop:
            return f"On the way to {stop.name}"
        case Stage.AT_STOP if stop:
            return (
                f"Waiting in {stop.name} for {train} to be called"
                if stop.board
                else f"Stopping at {stop.name}"
            )
        case Stage.TO_PLATFORM:
            return f"On the way to {train}"
        case Stage.ON_PLATFORM:
            return f"Waiting for {train}"
        case Stage.BOARDING:
            return f"Boarding {train}"
        case Stage.TO_ENTRANCE if bound:
            return f"In the street, making for {bound}"
        case Stage.GOING_AWAY:
            return "Walking away up the street"
        case Stage.TO_EXIT if bound:
            return f"On the way out by {bound}"
    if intent.activity[row] == Activity.ERRAND and bound:
        return f"On the way to {bound}"
    return "Strolling" if intent.activity[row] == Activity.STROLLING else "Waiting"


def journey_of(row: int, level: Level) -> str | None:
    journey = single(Journey)
    if journey.stage[row] == Stage.NONE:
        return None
    start = _name(level.exits, journey.came_in_by[row]) or _name(level.platforms, journey.came_from[row])
    end = (
        _name(level.platforms, journey.platform[row])
        if journey.departs[row]
        else _name(level.exits, journey.exit[row])
    )
    return " ".join(words for words in (start and f"from {start}", end and f"to {end}") if words) or None


def reasons(row: int, level: Level) -> list[str]:
    """What they have taken in that bears on it. The model keeps no record of which cue tipped them."""
    perception, memory, intent, traits = single(Perception), single(Memory), single(Intent), single(Traits)
    leaving = intent.activity[row] == Activity.LEAVING
    cues = {
        "This is a drill": single(Alert).drill,
        "Can see flames": perception.sees_danger[row],
        "Knows of a fire": memory.hazards[row] & ANY_FIRE and not perception.sees_danger[row],
        "Takes it for nothing serious": 0 < perception.gravity[row] < _SERIOUS,
        "Hears the alarm, but waits to be told": perception.hears_bell[row]
        and not (perception.heard_alarm[row] or perception.told_to_leave[row] or leaving),
        "Has noticed the alarm": perception.heard_alarm[row],
        "Has been told to leave": perception.told_to_leave[row],
        "Has understood the announcement": perception.reassured[row] and not perception.told_to_leave[row],
        **{
            f"Has been asked to {MESSAGES[asked.name.lower()]}": perception.instructions[row] & asked
            for asked in Instruction
            if asked > Instruction.INFORM
        },
        "Is eager to get there": single(Emotion).eagerness[row] > _EAGER,
        "Cannot see the front of the crowd": single(Emotion).eagerness[row] > _EAGER
        and single(Steering).depth[row] > FRONT_IN_SIGHT,
        "Sees others leaving": perception.others_leaving[row] > (0.5 if leaving else 0.0),
        "Is close to staff": perception.with_staff[row],
        "Sees someone down": perception.sees_fallen[row],
    }
    found = [cue for cue, holds in cues.items() if holds] or [
        "Was alarmed by something earlier" if leaving else "Has noticed nothing wrong"
    ]
    way_out = int(intent.destination[row])
    if intent.follows[row]:
        found.append("Follows their group")
    elif leaving and 0 <= way_out < len(level.exits):
        trusted = memory.exits[row] == ExitKnowledge.TRUSTED
        choice = {
            "Was told to use this exit": memory.advised_exit[row] == way_out,
            "The map gives them this exit": traits.only_exit[row] == way_out,
            "Those near by are making for this exit": perception.popular_exit[row] == way_out,
            "It is the only exit that they trust": trusted[way_out] and np.count_nonzero(trusted) == 1,
            "It seems the best exit of those they know": True,
        }
        found.append(next(reason for reason, holds in choice.items() if holds))
    return found


def _name(places: Sequence[Place], index: int) -> str | None:
    return None if index == NOWHERE else places[index].name
