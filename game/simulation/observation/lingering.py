"""Why people are not leaving, and what would move them."""

import numpy as np

from game.components.people import Activity, Emotion, Health, Intent, Journey, Perception, Posture
from game.components.station import Alert, Broadcast, Fire
from game.engine.world import each, single

_WORTH_TELLING, _MOST = 20, 0.3  # people; share of those inside who are conscious


def why_people_linger() -> str | None:
    """One line; None if nothing calls on them to leave, or few stay."""
    calls = [made for made in each(Broadcast) if made.message == "evacuate"]
    if single(Alert).drill or not (calls or len(each(Fire)) or single(Alert).alarm_at is not None):
        return None
    emotion, perception = single(Emotion), single(Perception)
    inside = ~single(Journey).outside & (single(Health).posture < Posture.COLLAPSED.value)
    staying = inside & (single(Intent).activity < Activity.LEAVING.value)
    unmoved = staying & (emotion.desire_to_leave < emotion.desire_to_stay)
    count, hearing = np.count_nonzero(unmoved), np.count_nonzero(unmoved & perception.hears_bell)
    enough = max(_WORTH_TELLING, _MOST * np.count_nonzero(inside))
    if count < enough:
        ready = np.count_nonzero(staying) - count
        return (
            f"{ready:,} mean to leave, and are gathering things and companions." if ready >= enough else None
        )
    if not calls and hearing >= _WORTH_TELLING:
        return (
            f"{hearing:,} hear the bell and carry on. They wait to be told: announce it (N), or send staff."
        )
    if not calls:
        looking = np.count_nonzero(unmoved & (perception.gravity > 0))
        seen = f"{looking:,} know of the fire, but it seems small" if looking else "The rest know of no fire"
        return f"{seen}. They will leave when it grows, or when they are told (N)."
    if all(made.exit is None or not made.explained for made in calls):
        return f"{count:,} have yet to act. Naming an exit and giving the reason moves them sooner (P)."
    return f"{count:,} have yet to take in the announcement. Staff, and more languages (L), would help."
