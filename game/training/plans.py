"""The orders that stand in for a trainee: none, the exercise's reference plan, or evacuating at once."""

from dataclasses import replace

from game.commands.alarms import Announce, SoundAlarm
from game.scenario.exercise import Inject, Timing
from game.scenario.model import Scenario
from game.support.errors import InputError
from game.support.fields import choose
from game.support.text import name_key

PLANS = ("none", "reference", "evacuate")


def with_plan(scenario: Scenario, name: str) -> Scenario:
    plan, exercise = choose(name, PLANS, '"plan"'), scenario.exercise
    if plan == "none":
        return replace(scenario, plan=())
    if exercise is None:
        raise InputError(
            f"{scenario.name}: a plan is for an exercise, and this is none. `wayout list` names the "
            f"bundled ones."
        )
    if plan == "reference":
        if not exercise.plan:
            raise InputError(f"{scenario.name}: it has no reference plan. Add its orders as [[plan]] tables.")
        return replace(scenario, plan=exercise.plan)
    cue = Timing(at=_first_cue(exercise.injects))
    return replace(scenario, plan=(Inject(cue, SoundAlarm()), Inject(cue, Announce())))


def _first_cue(injects: tuple[Inject, ...]) -> float:
    """The soonest that one can come, in seconds. What it waits for by `when` or `once` cannot be foreseen."""
    soonest: dict[str, float] = {}  # by name
    cues = []
    for timing in (inject.timing for inject in injects):
        due = max(timing.at, 0.0 if timing.after is None else soonest[name_key(timing.after)]) + timing.wait
        if timing.name is not None:
            soonest[name_key(timing.name)] = due
        if timing.cue:
            cues.append(due)
    return min(cues, default=0.0)
