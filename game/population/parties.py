"""Who travels with whom."""

from typing import TYPE_CHECKING

import numpy as np

from game.components.people import NOWHERE, Flags, Identity, Ints, Position, Traits
from game.components.station import Parties
from game.engine.chance import Purpose, draw
from game.engine.jit import inline, kernel, scratch
from game.engine.spatial.geometry import length
from game.engine.spatial.neighbours import MOST_NEIGHBOURS, Neighbours, gather, list_people
from game.engine.spatial.walls import Walls
from game.engine.world import replace, single
from game.level.model import Level
from game.support.text import name_key

if TYPE_CHECKING:
    from game.models.parameters import Parameters

_TOGETHER = 3.0  # m within which people who start together are found
_PACE = 0.4  # of the way from the slowest member's speed to the fastest's; IMPACT's eq. 8


def form_parties(
    level: Level,
    parameters: "Parameters",
    seed: int,
    crowd: Ints,
    walls: Walls,
    neighbours: Neighbours,
    position: Position,
    traits: Traits,
) -> Parties:
    """Fill in `traits.group` and the groups' common speed. Rows must still be in order of id."""
    names = sorted({name_key(area.group) for area in level.crowds if area.group})
    named = [names.index(name_key(area.group)) if area.group else NOWHERE for area in level.crowds]
    traits.group[:] = np.array(named, np.int32)[crowd]
    # Where the map fixes speed or delay it wants just that from each person.
    mixes = np.array([(area.group, area.speed, area.delay) == (None,) * 3 for area in level.crowds], bool)
    free = mixes[crowd] & (traits.steward == NOWHERE)
    list_people(position, neighbours, False)
    count = _join_neighbours(
        seed, parameters.for_kernels(), len(names), neighbours, walls, position, crowd, free, traits.group
    )

    drawn = traits.group >= len(names)
    slowest, fastest = np.full(count, np.inf, np.float32), np.zeros(count, np.float32)
    np.minimum.at(slowest, traits.group[drawn], traits.walking_speed[drawn])
    np.maximum.at(fastest, traits.group[drawn], traits.walking_speed[drawn])
    group = traits.group[drawn]
    traits.walking_speed[drawn] = slowest[group] + _PACE * (fastest[group] - slowest[group])

    members = np.flatnonzero(traits.group != NOWHERE)
    # Children last, so that a grown-up leads.
    members = members[np.lexsort((traits.age[members] == 0, traits.group[members]))]
    first = np.searchsorted(traits.group[members], np.arange(count + 1))
    return Parties(first.astype(np.int32), members.astype(np.int32))


def add_parties(leaders: Ints, sizes: Ints, stride: int) -> None:
    """The ids of each one's members rise from its leader's by `stride`."""
    if len(leaders):
        parties, ends = single(Parties), np.cumsum(sizes)
        members = np.repeat(leaders, sizes) + stride * (np.arange(ends[-1]) - np.repeat(ends - sizes, sizes))
        first = np.concatenate([parties.first, parties.first[-1] + ends])
        replace(Parties(first.astype(np.int32), np.concatenate([parties.members, members]).astype(np.int32)))


def drop_parties_gone() -> None:
    parties = single(Parties)
    sizes = np.diff(parties.first)
    party = np.repeat(np.arange(len(sizes)), sizes)
    kept = np.bincount(party, np.isin(parties.members, single(Identity).id), len(sizes)) > 0
    replace(Parties(np.cumsum([0, *sizes[kept]], dtype=np.int32), parties.members[kept[party]]))


@inline
def party_size(tuning: "Parameters", chance: float) -> int:
    return tuning.smallest_group + int((tuning.largest_group - tuning.smallest_group + 1) * chance)


@kernel
def _join_neighbours(
    seed: int,
    tuning: "Parameters",
    count: int,
    neighbours: Neighbours,
    walls: Walls,
    position: Position,
    crowd: Ints,
    free: Flags,
    group: Ints,
) -> int:
    """Number new groups from `count` on, until enough of the free are in one; return the new count."""
    found = scratch(MOST_NEIGHBOURS, np.int32)
    wanted = 0.0
    for k in range(len(group)):
        i = neighbours.row[k]  # in order of place, which spreads the groups evenly
        wanted += tuning.groups * free[i]
        size = party_size(tuning, draw(seed, count, 0, Purpose.GROUP))
        if wanted < size or not free[i] or group[i] != NOWHERE:
            continue
        near = gather(neighbours, walls, position, i, _TOGETHER, found)
        joined = 1
        while joined < size:
            companion, nearest = NOWHERE, np.inf
            for j in found[:near]:
                apart = length(position.x[j] - position.x[i], position.y[j] - position.y[i])
                if free[j] and group[j] == NOWHERE and crowd[j] == crowd[i] and apart < nearest:
                    companion, nearest = j, apart
            if companion == NOWHERE:
                break
            group[companion] = count
            joined += 1
        if joined > 1:
            group[i] = count
            count += 1
            wanted -= joined
    return count
