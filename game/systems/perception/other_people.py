"""What each person reads in the people around them, as far as walls and smoke allow."""

from typing import TYPE_CHECKING

import numpy as np

from game.air.contents import UNLIT
from game.components.people import (
    NOWHERE,
    Activity,
    Emotion,
    Health,
    Identity,
    Intent,
    Ints,
    Perception,
    Position,
    Posture,
    Steering,
)
from game.components.station import Clock, Turns
from game.engine.chance import Purpose, draw
from game.engine.jit import kernel, scratch
from game.engine.jit.vectors import WIDTH, batch, how_many, keep, spread, take, total, where
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather
from game.engine.spatial.walls import Walls
from game.engine.system import System
from game.engine.world import single

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_GETTING_NOWHERE = 2.0  # s held up, after which a person's choice of exit draws nobody; assumed
_WITHIN_REACH = 1.0  # m at which others are felt and heard in any smoke


class Company(System):
    def process(self) -> None:
        rows = single(Turns).thinking
        self.workers.run(
            _read_others, len(rows), rows, self.tuning, self.seed, single(Clock).tick, single(Neighbours),
            single(Walls), single(Identity).id, single(Position), single(Emotion), single(Health),
            single(Intent), single(Steering), single(Perception),
        )  # fmt: skip


@kernel
def _read_others(
    start: int,
    stop: int,
    rows: Ints,
    tuning: "Parameters",
    seed: int,
    tick: int,
    neighbours: Neighbours,
    walls: Walls,
    ids: Ints,
    position: Position,
    emotion: Emotion,
    health: Health,
    intent: Intent,
    steering: Steering,
    perception: Perception,
) -> None:
    found, votes = scratch(MOST_NEIGHBOURS, np.int32), scratch(MOST_NEIGHBOURS, np.int32)
    for i in rows[start:stop]:
        visibility = UNLIT / max(perception.smoke[i] * tuning.smoke_hides, 1e-9)
        reach = min(tuning.social_range, max(visibility, _WITHIN_REACH))
        count = gather(neighbours, walls, position, i, reach, found)
        beliefs = fears = spread(0.0)
        others = leaving = down = voters = 0
        for k in range(0, count, WIDTH):
            j, real = batch(found, k, count, i)
            posture = take(health.posture, j)
            down += how_many(real & (posture != Posture.UPRIGHT.value))
            alive = real & (posture != Posture.DEAD.value)
            beliefs = beliefs + where(alive, take(emotion.belief, j), 0.0)
            fears = fears + where(alive, take(emotion.fear, j), 0.0)
            leaves = alive & (take(intent.activity, j) == Activity.LEAVING.value)
            others, leaving = others + how_many(alive), leaving + how_many(leaves)
            if how_many(leaves):
                on_their_way = leaves & (take(steering.held_up, j) < _GETTING_NOWHERE)
                voters = keep(take(intent.destination, j), on_their_way, votes, voters)
        # Boyer and Moore's majority vote: what is left of `lead` is the majority's margin, or more.
        popular, lead = NOWHERE, 0
        for vote in votes[:voters]:
            popular = vote if lead == 0 else popular
            lead += 1 if vote == popular else -1
        belief, fear = emotion.belief[i] + total(beliefs), emotion.fear[i] + total(fears)
        perception.sees_fallen[i] = down > 0
        perception.popular_exit[i], perception.popular_share[i] = popular, lead / max(others, 1)
        if tuning.contagion:
            perception.others_belief[i] = belief / (others + 1)
            perception.others_fear[i] = fear / (others + 1)
            perception.others_leaving[i] = leaving / (others + 1)
            pick = draw(seed, ids[i], tick, Purpose.INFORMANT)
            told = count > 0 and pick < tuning.word_of_mouth
            perception.informant[i] = found[int(pick / tuning.word_of_mouth * count)] if told else NOWHERE
