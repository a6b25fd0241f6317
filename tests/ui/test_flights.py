"""Stairs and escalators in the window."""

from scenes import ADULTS

from game.components.station import Escalator
from game.level.sketch import Sketch
from game.systems.render.crowd import shown_on


def sketch():
    sketch = Sketch(floors={"Platform": 0, "Street": 4}).box("crowd", 5, 3, 7, 5, floor="Platform", count=1)
    sketch.box("walkable", 0, 0, 8, 8, floor="Platform").box("walkable", 18, 0, 26, 8, floor="Street")
    sketch.line("escalator", 8, 4, 18, 4, "Up", floor="Platform", to="Street")
    return sketch.box("exit", 25, 0, 26, 8, floor="Street")


def test_a_rider_shows_on_both_floors(simulate):
    simulation = simulate(sketch(), **ADULTS)
    seen = []
    for time in (0, 12):
        simulation.run(time)
        with simulation.world:
            seen.append([bool(shown_on(floor)[0]) for floor in (0, 1)])
    assert seen == [[True, False], [True, True]]


def test_right_clicks_stop_and_reverse_an_escalator(sit_down, tmp_path):
    player = sit_down(sketch().save(tmp_path / "flight.tmx"))
    states = []
    for _ in range(3):
        player.click(12, 4, button=3)
        states.append(player.read(Escalator)[0].running)
    assert states == [0, -1, 0]
