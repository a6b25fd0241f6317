"""One person's components, in words and units. Call inside the simulation's world."""

import math

import numpy as np

from game.air.contents import UNLIT
from game.components.people import (
    ANY_FIRE,
    CORDONS,
    HURT_BELOW,
    NOWHERE,
    Activity,
    Age,
    Burden,
    Cause,
    Emotion,
    ExitKnowledge,
    Health,
    Intent,
    Memory,
    Perception,
    Position,
    Posture,
    Radius,
    Traits,
    Velocity,
)
from game.components.station import Steward
from game.engine.world import each, single
from game.level.model import Level
from game.population.cultures import CLUSTERS
from game.systems.render import palette
from game.systems.render.crowd import row_of
from game.systems.render.staff import doing
from game.text import clock_face

Section = tuple[
    str, list[tuple[str, str]]
]  # a heading over names and values; a nameless value fills its line

_COMPASS = ("east", "south-east", "south", "south-west", "west", "north-west", "north", "north-east")
_CLEAR = 100.0  # m of sight, beyond which smoke is not worth a mention
_STILL = 0.05  # m/s
_PEOPLE = {
    Age.CHILD: ("Boy", "Girl"),
    Age.ADULT: ("Man", "Woman"),
    Age.ELDERLY: ("Elderly man", "Elderly woman"),
}
_BURDENS = {Burden.NONE: "", Burden.LUGGAGE: " with luggage", Burden.WHEELCHAIR: " in a wheelchair"}
_POSTURES = {Posture.FALLEN: "fallen", Posture.COLLAPSED: "collapsed", Posture.DEAD: "dead"}


def describe(person: int, level: Level) -> list[Section]:
    row = row_of(person)
    title = next((s.place.name for s in each(Steward) if s.person == person), f"Person {person}")
    if row is None:
        return [(title, [("", "Has left by an exit.")])]
    position, velocity, emotion = single(Position), single(Velocity), single(Emotion)
    traits, health = single(Traits), single(Health)

    who = _PEOPLE[Age(traits.age[row])][int(traits.female[row])] + _BURDENS[Burden(traits.burden[row])]
    place = [("x, y", f"{position.x[row]:.1f}, {position.y[row]:.1f} m")]
    if len(level.floors) > 1:
        place.append(
            (
                "Floor",
                (
                    level.floors[position.floor[row]]
                    if position.flight[row] == NOWHERE
                    else level.flights[position.flight[row]]
                ).name,
            )
        )
    speed = math.hypot(velocity.x[row], velocity.y[row])
    bearing = _COMPASS[round(math.atan2(velocity.y[row], velocity.x[row]) / math.tau * 8) % 8]
    mood = [name for least, name, _ in palette.FEAR_BANDS if emotion.fear[row] >= least][-1].lower()
    state = _POSTURES.get(
        Posture(health.posture[row]), "injured" if health.level[row] < HURT_BELOW else "well"
    )
    return [
        (
            title,
            [("", who), *_background(row)],
        ),
        ("Intent", _intent(row, level)),
        ("Awareness", _awareness(row, level)),
        ("Position", place),
        ("Velocity", [("Speed", f"{speed:.2f} m/s {bearing}" if speed >= _STILL else "still")]),
        ("Radius", [("Body", f"{single(Radius).metres[row]:.2f} m, {traits.mass[row]:.0f} kg")]),
        (
            "Emotion",
            [
                ("Fear", f"{emotion.fear[row]:.2f}, {mood}"),
                ("Belief in danger", f"{emotion.belief[row]:.2f}"),
                (
                    "Wish to leave, stay",
                    f"{emotion.desire_to_leave[row]:.2f}, {emotion.desire_to_stay[row]:.2f}",
                ),
                ("Urgency", f"{emotion.urgency[row]:.2f}"),
            ],
        ),
        (
            "Health",
            [
                ("Level", f"{health.level[row]:.0%}, {state}"),
                ("Load", f"{health.load[row]:,.0f} N/m"),
                *_harm(row),
            ],
        ),
    ]


def _background(row: int) -> list[tuple[str, str]]:
    traits = single(Traits)
    english = "English" if traits.speaks_english[row] else "no English"
    language = ("Language", f"{CLUSTERS[traits.cluster[row]].title()}, {english}")
    if traits.steward[row] != NOWHERE:
        return [("", "Member of staff")]
    company = "alone"
    if traits.group[row] != NOWHERE:
        others = np.count_nonzero(traits.group == traits.group[row]) - 1
        company = f"with {others} still inside" if others else "the others are out"
    return [
        ("", "Knows the station" if traits.familiar[row] else "A stranger here"),
        language,
        ("Group", company),
    ]


def _intent(row: int, level: Level) -> list[tuple[str, str]]:
    if single(Health).posture[row] == Posture.DEAD:
        return [("", "None")]
    intent = single(Intent)
    places, destination = (*level.exits, *level.zones), int(intent.destination[row])
    name = places[destination].name if 0 <= destination < len(places) else None
    match Activity(intent.activity[row]):
        case Activity.ON_DUTY:
            words = f"On duty: {doing(each(Steward)[single(Traits).steward[row]])}"
        case Activity.LEAVING:
            words = f"Leaving by {name}" if name else "Wants to leave, but knows no way"
        case Activity.ERRAND:
            words = f"Walking to {name}" if name else "Walking"
        case other:
            words = other.name.capitalize()
    lines = [("", words + (", following their group" if intent.follows[row] else ""))]
    if intent.helping[row] != NOWHERE:
        lines.append(("", f"Helping person {intent.helping[row]} up"))
    if intent.decided_at[row] >= 0:
        lines.append(("Chose to leave at", clock_face(float(intent.decided_at[row]))))
    return lines


def _awareness(row: int, level: Level) -> list[tuple[str, str]]:
    perception, memory = single(Perception), single(Memory)
    cues = {
        "flames": perception.sees_fire[row],
        "word or sign of fire": memory.hazards[row] & ANY_FIRE and not perception.sees_fire[row],
        "alarm": perception.heard_alarm[row],
        "announcement": perception.reassured[row],
        "a call to leave": perception.told_to_leave[row],
        "staff": perception.with_staff[row],
        "a cordon": memory.hazards[row] & CORDONS,
        "someone down": perception.sees_fallen[row],
    }
    lines = [("", f"Noticed: {', '.join(cue for cue, noticed in cues.items() if noticed) or 'nothing'}")]
    for verb, knowledge in (("Trusts", ExitKnowledge.TRUSTED), ("Has seen", ExitKnowledge.SEEN)):
        names = [level.exits[index].name for index in np.flatnonzero(memory.exits[row] == knowledge)]
        if names:
            lines.append(
                ("", f"{verb}: {'every exit' if len(names) == len(level.exits) > 1 else ', '.join(names)}")
            )
    if memory.advised_exit[row] != NOWHERE:
        lines.append(("Told to use", level.exits[memory.advised_exit[row]].name))
    sight = UNLIT / max(float(perception.smoke[row]), 1e-9)
    return [*lines, ("Smoke", "none" if sight > _CLEAR else f"can see {sight:.{int(sight < 10)}f} m")]


def _harm(row: int) -> list[tuple[str, str]]:
    """The health lost to each cause, the greatest first."""
    harm = single(Health).harm[row]
    causes = [f"{Cause(c).name.lower()} {harm[c]:.0%}" for c in np.argsort(-harm) if harm[c] >= 0.005]
    return [("", f"Harmed by {', '.join(causes)}")] if causes else []
