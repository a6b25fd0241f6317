"""People help the fallen up, by IMPACT's Table 1 (van der Wal et al. 2017); companions and staff always."""

import numpy as np

from game.components.navigation import Manoeuvre, Move, propose, propose_standing
from game.components.people import (
    NOWHERE,
    Age,
    Burden,
    Cause,
    Health,
    Identity,
    Intent,
    Ints,
    Perception,
    Position,
    Posture,
    Traits,
)
from game.components.station import Steward, Tally
from game.engine.calling import call
from game.engine.chance import Purpose, draw
from game.engine.jit import called, inline, kernel, scratch
from game.engine.rows import Rows, row_of
from game.engine.spatial.geometry import Doubles, length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import each, single
from game.models.parameters import Parameters

# [helper is female, helper is elderly, of another cluster, the fallen is female, the fallen's Age]
HELPING_CHANCE = np.array(
    [
        [[[[0.30, 0.15, 0.30], [0.40, 0.30, 0.40]], [[0.25, 0.13, 0.25], [0.34, 0.25, 0.34]]],
         [[[0.15, 0.08, 0.15], [0.20, 0.15, 0.20]], [[0.13, 0.06, 0.13], [0.17, 0.13, 0.17]]]],
        [[[[0.15, 0.08, 0.15], [0.20, 0.15, 0.20]], [[0.13, 0.06, 0.13], [0.17, 0.13, 0.17]]],
         [[[0.08, 0.04, 0.08], [0.10, 0.08, 0.10]], [[0.06, 0.03, 0.06], [0.08, 0.06, 0.08]]]],
    ]
)  # fmt: skip
_NOTICED = 5.0  # m; IMPACT
# Assumed.
_LOOKED_FOR = 7.0  # m, by staff who were sent to help
SLOWING_TIME = 0.7  # s before reaching someone, or a spot
ARMS_LENGTH = 0.9  # m between centres
_LIFTING_TIME, _HAULING_TIME = 3.0, 45.0  # s: off the floor, and up from the track
_PERSEVERANCE = 20.0  # s before a helper gives up
_EACH_FOR_THEMSELVES = 0.7  # threat


class Helping(System):
    @classmethod
    def is_needed(cls) -> bool:
        return single(Parameters).helping

    def process(self) -> None:
        # A steward at a cordon or a fire, or on the way somewhere, does not turn aside.
        reach = [
            0.0
            if s.arrived_at is None or s.task in ("cordon", "extinguish")
            else _LOOKED_FOR
            if s.task == "help"
            else _NOTICED
            for s in each(Steward)
        ]
        ids, clock = single(Identity).id, self.clock
        single(Tally).helped += call(_help, self.seed, clock.tick, clock.time, np.array(reach, float), ids)


@inline
def can_help(health: Health, perception: Perception, i: int) -> bool:
    return bool(health.posture[i] == Posture.UPRIGHT and perception.threat[i] < _EACH_FOR_THEMSELVES)


@inline
def helping_chance(traits: Traits, helper: int, fallen: int) -> float:
    if traits.age[helper] == Age.CHILD or traits.burden[helper] == Burden.WHEELCHAIR:
        return 0.0
    if traits.steward[helper] != NOWHERE or (
        traits.group[helper] != NOWHERE and traits.group[helper] == traits.group[fallen]
    ):
        return 1.0
    elderly, stranger = traits.age[helper] == Age.ELDERLY, traits.cluster[helper] != traits.cluster[fallen]
    chances = HELPING_CHANCE[int(traits.female[helper]), int(elderly), int(stranger)]
    return float(chances[int(traits.female[fallen]), traits.age[fallen]])


@called
def go_to_the_fallen(table: Rows, position: Position, intent: Intent, i: int, manoeuvre: Manoeuvre) -> None:
    fallen = row_of(table, intent.helping[i])
    if fallen != NOWHERE:
        dx, dy = position.x[fallen] - position.x[i], position.y[fallen] - position.y[i]
        if length(dx, dy) > ARMS_LENGTH:
            propose(manoeuvre, i, Move.HELPING, dx, dy, 0.0, length(dx, dy) / SLOWING_TIME)
        else:
            propose_standing(manoeuvre, i, Move.HELPING)


@kernel
def _help(
    seed: int,
    tick: int,
    now: float,
    staff_reach: Doubles,
    ids: Ints,
    table: Rows,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    traits: Traits,
    perception: Perception,
    health: Health,
    intent: Intent,
) -> int:
    """Return how many have just been given a hand."""
    for i in range(len(ids)):
        if intent.helping[i] != NOWHERE:
            fallen = row_of(table, intent.helping[i])
            needed = fallen != NOWHERE and health.posture[fallen] == Posture.FALLEN
            if not (needed and can_help(health, perception, i) and now < intent.helping_until[i]):
                intent.helping[i] = NOWHERE

    found = scratch(MOST_NEIGHBOURS, np.int32)
    lifted = 0
    for fallen in range(len(ids)):
        if health.posture[fallen] != Posture.FALLEN:
            continue
        count = gather(neighbours, walls, position, fallen, _LOOKED_FOR, found)
        has_helper, volunteer, nearest = False, NOWHERE, np.inf
        for k in range(count):
            i = found[k]
            apart = length(position.x[i] - position.x[fallen], position.y[i] - position.y[fallen])
            if intent.helping[i] == ids[fallen]:
                has_helper = True
                up_at = now + (_HAULING_TIME if health.harm[fallen, Cause.TRACK] > 0.0 else _LIFTING_TIME)
                if apart < ARMS_LENGTH + 0.2 and health.down_until[fallen] > up_at:
                    health.down_until[fallen] = up_at
                    lifted += 1
            reach = _NOTICED if traits.steward[i] == NOWHERE else staff_reach[traits.steward[i]]
            free = intent.helping[i] == NOWHERE and intent.passed_by[i] != ids[fallen]
            # Keyed by the pair and not the tick: each makes up their mind once.
            willing = draw(seed, ids[i], ids[fallen], Purpose.HELP) < helping_chance(traits, i, fallen)
            if free and willing and can_help(health, perception, i) and apart < min(reach, nearest):
                volunteer, nearest = i, apart
        if not has_helper and volunteer != NOWHERE:
            intent.helping[volunteer] = intent.passed_by[volunteer] = ids[fallen]
            intent.helping_until[volunteer] = now + _PERSEVERANCE
    return lifted
