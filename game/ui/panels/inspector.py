"""One person's page. A trainee is told only what a camera would show."""

import math

import numpy as np

from game.air.contents import UNLIT
from game.components.people import (
    HURT_BELOW,
    NOWHERE,
    Age,
    Burden,
    Cause,
    Emotion,
    ExitKnowledge,
    Health,
    Intent,
    Memory,
    Perception,
    Posture,
    Traits,
    Velocity,
)
from game.components.station import Steward
from game.engine.world import single
from game.level.model import Level
from game.population.cultures import CLUSTERS
from game.support.text import clock_face
from game.systems.render import palette
from game.systems.render.crowd import row_of
from game.ui.kit import theme
from game.ui.kit.rows import Fact, Heading, Row, Text, bullet, card, meter, note, title
from game.ui.panels import motives
from game.ui.room.session import Session

_CLEAR = 100.0  # m of sight, beyond which smoke is not worth a mention
_PEOPLE = {
    Age.CHILD: ("Boy", "Girl"),
    Age.ADULT: ("Man", "Woman"),
    Age.ELDERLY: ("Elderly man", "Elderly woman"),
}
_BURDENS = {Burden.NONE: "", Burden.LUGGAGE: " with luggage", Burden.WHEELCHAIR: " in a wheelchair"}
_POSTURES = {Posture.FALLEN: "fallen", Posture.COLLAPSED: "collapsed", Posture.DEAD: "dead"}


def person_page(person: int, session: Session) -> list[Row]:
    row, level = row_of(person), session.level
    if row is None or not session.sees_person(row):
        gone = "Out of sight of your cameras and staff." if session.trainee else "Is not in the station."
        return [title("Passenger"), Text(gone)]
    traits, emotion, velocity = single(Traits), single(Emotion), single(Velocity)
    who = title(_PEOPLE[Age(traits.age[row])][int(traits.female[row])] + _BURDENS[Burden(traits.burden[row])])
    doing = motives.seen_doing(row, level, session.trainee)
    upright = single(Health).posture[row] == Posture.UPRIGHT
    mood = [name for least, name, _ in palette.FEAR_BANDS if emotion.fear[row] >= least][-1].lower()
    speed = Fact("Speed", f"{math.hypot(velocity.x[row], velocity.y[row]):.1f} m/s")
    if session.trainee:
        looks = [Fact("Looks", mood + ", and hurt" * bool(single(Health).level[row] < HURT_BELOW)), speed]
        rest = "A camera shows no more. The replay tells what each person knew, and why they acted."
        return [who, card(Text(doing, bold=True)), *(looks if upright else ()), note(rest)]
    if single(Health).posture[row] == Posture.DEAD:
        return [who, card(Text(doing, bold=True)), *_health(row)]
    aim = motives.purpose(row, level)
    first, second = (aim, doing) if upright else (doing, aim)
    return [
        who,
        card(Text(first, bold=True), Text(second, theme.MUTED)),
        Heading("Why"),
        *(bullet(Text(reason)) for reason in motives.reasons(row, level)),
        Heading("Feelings"),
        meter("Fear", f"{emotion.fear[row]:.0%}, {mood}", float(emotion.fear[row]), theme.WARNING),
        meter("Belief in danger", f"{emotion.belief[row]:.0%}", float(emotion.belief[row])),
        meter("Wish to leave", f"{emotion.desire_to_leave[row]:.0%}", float(emotion.desire_to_leave[row])),
        meter("Hurry", f"{emotion.urgency[row]:.0%}", float(emotion.urgency[row])),
        Heading("Body"),
        *_health(row),
        speed,
        Heading("Background"),
        *(Fact(*fact) for fact in _background(row, level)),
    ]


def staff_condition(steward: Steward) -> list[Row]:
    """Staff have no fear or belief to show: they act on orders, and on whether they know of danger."""
    row = row_of(steward.person)
    return (
        []
        if row is None
        else [Fact("Knows of danger", "yes" if steward.alerted else "no"), *_health(row)[:1]]
    )


def _health(row: int) -> list[Row]:
    health = single(Health)
    level, harm = float(health.level[row]), health.harm[row]
    state = _POSTURES.get(Posture(health.posture[row]), "injured" if level < HURT_BELOW else "well")
    causes = [f"{Cause(c).name.lower()} {harm[c]:.0%}" for c in np.argsort(-harm) if harm[c] > 0.005]
    sight = UNLIT / max(float(single(Perception).smoke[row]), 1e-9)
    return [
        Fact("Health", f"{level:.0%}, {state}", theme.TEXT if state == "well" else theme.DANGER),
        *([Fact("Harmed by", ", ".join(causes))] if causes else []),
        Fact("Pressed by", f"{health.load[row]:,.0f} N/m" if health.load[row] >= 1 else "nothing"),
        Fact("Smoke", "none" if sight > _CLEAR else f"can see {sight:.{int(sight < 10)}f} m"),
    ]


def _background(row: int, level: Level) -> list[tuple[str, str]]:
    traits, memory, decided_at = single(Traits), single(Memory), float(single(Intent).decided_at[row])
    company = "alone"
    if traits.group[row] != NOWHERE:
        others = np.count_nonzero(traits.group == traits.group[row]) - 1
        company = f"with {others} still inside" if others else "the others are out"
    english = "speaks English" if traits.speaks_english[row] else "no English"
    facts = {
        "Journey": motives.journey_of(row, level),
        "Travels": company,
        "Knows the station": "yes" if traits.familiar[row] else "no",
        "Culture": f"{CLUSTERS[traits.cluster[row]].title()}, {english}",
        "Chose to leave at": clock_face(decided_at) if decided_at >= 0 else None,
        "Told to use": None
        if memory.advised_exit[row] == NOWHERE
        else level.exits[memory.advised_exit[row]].name,
    }
    for verb, knowledge in (("Trusts", ExitKnowledge.TRUSTED), ("Has only seen", ExitKnowledge.SEEN)):
        names = [level.exits[index].name for index in np.flatnonzero(memory.exits[row] == knowledge)]
        facts[verb] = "every exit" if len(names) == len(level.exits) > 1 else ", ".join(names)
    return [(name, value) for name, value in facts.items() if value]
