import threading

import numpy as np
import pytest
from scenes import read, room_with_gap

from game.components.people import CROWD_COMPONENTS, Identity
from game.engine.crowd import remove, reorder
from game.engine.workers import Workers
from game.engine.world import World, single


@pytest.mark.parametrize("leaving", [0, 1, 17, 39, 40])
def test_people_keep_their_own_rows_when_others_leave(simulate, leaving):
    simulation, random = simulate(room_with_gap(1, 40)), np.random.default_rng(leaving)
    simulation.step(30)
    before = [read(simulation, kind) for kind in CROWD_COMPONENTS]
    with simulation.world:
        reorder(random.permutation(40))
        rows = np.sort(random.choice(40, leaving, replace=False))
        stay = np.setdiff1d(np.arange(40), single(Identity).id[rows])
        remove(rows)
    for old in before:
        for old_column, column in zip(old, read(simulation, type(old)), strict=True):
            np.testing.assert_array_equal(column, old_column[stay])


@pytest.mark.parametrize("threads", [1, 2, 3, 7])
@pytest.mark.parametrize("rows", [0, 1, 16, 17, 1000])
def test_threads_share_out_every_row_once(threads, rows):
    def visit(start, stop):
        visits[start:stop] += 1
        visitors.add(threading.current_thread())

    visits, visitors, workers = np.zeros(rows), set(), Workers(threads)
    workers.expect(100_000)
    with World() as world:
        world.calls[visit] = visit, ()  # as if it were a kernel that is bound
        workers.run(visit, rows)
    workers.close()
    assert (visits == 1).all()
    assert (len(visitors) > 1) == (threads > 1 and rows > 16)
