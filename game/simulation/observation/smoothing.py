"""Smoothing over cells of uneven shape, which goes round walls and not through them."""

from typing import Any

import numpy as np

from game.components.people import Ints
from game.engine.spatial.geometry import Doubles
from game.support.stepwise import Steps

_SHARED = 0.2  # of what a cell holds, given to each neighbour; two such steps have a variance of 0.8 m²
_SLIVER = 0.6  # m²
_ALONGSIDE = 0.9  # m between two cells' middles; whole cells are 1 m apart


def smoother(sides: Ints, places: Doubles, area: Doubles) -> Steps[Any]:
    """A matrix that spreads amounts over about a metre. Only the ratio of two spread amounts has meaning."""
    from scipy import sparse

    count, hosts = len(area), _hosts(sides, places, area)
    yield None
    pairs = np.sort(hosts[sides], axis=1)
    one, other = np.divmod(np.unique(pairs[pairs[:, 0] != pairs[:, 1]] @ (count, 1)), count)
    yield None
    neighbours = np.bincount(np.append(one, other), minlength=count)
    share = np.minimum(_SHARED, 1 / (1 + np.maximum(neighbours[one], neighbours[other])))
    flow = sparse.coo_array((share, (one, other)), shape=(count, count))
    step = flow + flow.T + sparse.diags_array(1 - flow.sum(axis=0) - flow.sum(axis=1))
    yield None
    pool = sparse.csr_array((np.ones(count), (hosts, np.arange(count))), shape=(count, count))
    gather = step @ pool
    yield None
    return (gather.T @ gather).tocsr()


def _hosts(sides: Ints, places: Doubles, area: Doubles) -> np.ndarray:
    """For each cell, the one that it counts as part of.

    Nobody's centre fits in a sliver along a wall, but its ground belongs to those who stand beside it.
    """
    own, other = np.vstack([sides, sides[:, ::-1]]).T
    apart = np.hypot(*(places[own, :2] - places[other, :2]).T)
    rank = np.argsort(np.argsort(area, kind="stable"))
    may = (area[own] < _SLIVER) & (rank[other] > rank[own]) & (apart < _ALONGSIDE)
    faces = np.flatnonzero(may & (places[own, 2] == places[other, 2]))
    faces = faces[np.argsort(apart[faces], kind="stable")]
    slivers, nearest = np.unique(own[faces], return_index=True)
    hosts = np.arange(len(area))
    hosts[slivers] = other[faces[nearest]]
    return np.asarray(np.where(hosts[hosts[hosts]] == hosts[hosts], hosts[hosts], np.arange(len(area))))
