import numpy as np
import pytest
import shapely
from scenes import watch

from game.level.sketch import Sketch

SHOP = shapely.box(14, 7, 19, 11)


@pytest.mark.parametrize("seed", [1, 2])
def test_on_an_ordinary_day_people_move_about_and_nobody_leaves(simulate, seed):
    sketch = Sketch().box("walkable", 0, 0, 20, 12).box("wall", 12, 3, 12.2, 12).add("zone", SHOP)
    sketch.box("exit", 0, 4, 1, 7).box("exit", 15, 0, 18, 0.6).box("zone", 2, 1, 8, 11)
    film = watch(simulate(sketch.box("crowd", 2, 0, 11, 12, count=60), seed, start="normal"), 120)
    assert film.summary["people"]["out"] == film.summary["falls"] == film.summary["people"]["injured"] == 0
    assert film.summary["response_time_s"] is None
    assert 0.1 < (film.speed > 0.3).mean() < 0.7
    assert (np.ptp(film.x, axis=0) + np.ptp(film.y, axis=0) > 1).all()
    assert shapely.contains_xy(SHOP, film.x, film.y).any(axis=0).sum() >= 5
