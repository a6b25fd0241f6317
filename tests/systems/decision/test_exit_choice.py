"""Which exit people make for, and how they learn of a better one."""

import numpy as np
import pytest
from minds import ALONE, SEEDS, UNSWAYED, advance, bound_for, light, taken, the, two_exits
from scenes import UNHARMED, person, put, read, watch, write

from game.air.contents import EXTINCTION, Air
from game.components.people import Emotion, ExitKnowledge, Intent, Memory
from game.engine.spatial.geometry import node_places
from game.level.sketch import Sketch

WEST, EAST = 0, 1
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def nearer_the_east(**crowd):
    return two_exits(24, 6, main=True).box("crowd", 15, 0, 19, 6, count=20, speed=0.3, **crowd)


def test_the_familiar_take_the_best_exit_and_strangers_the_way_they_came(simulate, seed):
    def eastbound(sketch, **options):
        return bound_for(advance(simulate(sketch, seed, **UNSWAYED, **options), 2), EAST)

    assert eastbound(nearer_the_east(), familiar=1) == 1
    assert eastbound(nearer_the_east(), familiar=0) == 0
    sketch = two_exits(24, 6, main=True).box("crowd", 5, 0, 9, 6, count=20, entrance="east")
    assert eastbound(sketch, familiar=0) == 1


def test_a_sign_shows_strangers_a_better_exit(simulate, seed):
    def eastbound(sign, **options):
        sketch = nearer_the_east().spot("sign", 9, 3, **sign)
        return bound_for(
            advance(
                simulate(
                    sketch,
                    seed,
                    familiar=0,
                    excitement=0.2,
                    field_of_view=False,
                    loyalty=0,
                    **UNSWAYED,
                    **options,
                ),
                5,
            ),
            EAST,
        )

    assert eastbound({"exit": "east"}) > 0.4
    assert eastbound({"exit": "east"}, signs=False) == 0
    assert eastbound({}) == 0  # it shows the exit nearest to itself
    assert eastbound({"exit": "east"}, ambient_smoke=0.8) > 0.3
    assert eastbound({"exit": "east", "lit": False}, ambient_smoke=0.8) == 0


def test_an_announcement_turns_people_round(simulate, seed):
    simulation = simulate(nearer_the_east(), seed, familiar=1, announcement_noticing=1, **UNSWAYED)
    advance(simulation, 2).send("announce", exit="west", languages="all")
    assert bound_for(advance(simulation, 4), WEST) == 1


def test_strangers_follow_a_crowd_and_more_so_in_panic(simulate, seed):
    def followers(**options):
        sketch = two_exits(40, 8, main=True).box("crowd", 28, 0, 34, 8, count=30, speed=0.1)
        sketch.box("crowd", 28, 0, 34, 8, count=60, speed=0.1, exit="east")
        simulation = simulate(sketch, seed, familiar=0, field_of_view=False, **ALONE, **UNHARMED, **options)
        return np.mean(read(advance(simulation, 6), Intent).destination[:30] == EAST)

    assert followers(following=0) == 0 < followers() < followers(urgency=1)


def test_the_panicked_are_drawn_along_with_the_herd(simulate, seed):
    def drift(herding):
        """Of one who crosses a stream that runs east."""
        sketch = two_exits(30, 12).box("exit", 10, 11.5, 20, 12, "south")
        person(sketch, 14, 2, exit="south", speed=0.5).box(
            "crowd", 4, 2.5, 16, 6, count=20, exit="east", speed=0.8
        )
        simulation = simulate(sketch, seed, urgency=1, herding=herding, **ALONE, **UNHARMED)
        return advance(simulation, 3).people().x[0] - 14

    assert drift(0.6) > drift(0) + 0.5


def test_loyalty_and_the_field_of_view_hold_a_choice(simulate, seed):
    def turns_back(x, **options):
        """Someone bound west is carried to `x`, past the middle at 20 m."""
        sketch = person(two_exits(40, 4), 10, 2, speed=0.1)
        simulation = advance(simulate(sketch, seed, familiar=1, **ALONE, **options), 1)
        put(simulation, [(x, 2)])
        return bound_for(advance(simulation, 2.5), EAST) == 1

    assert turns_back(21.7, field_of_view=False, loyalty=0)
    assert not turns_back(21.7, field_of_view=False)
    assert turns_back(30, field_of_view=False)
    assert not turns_back(30)


def test_a_queue_sends_people_to_a_farther_exit(simulate, seed):
    def diverted(**options):
        sketch = Sketch().box("walkable", 1, 0, 17, 8).box("walkable", 0, 3.7, 2, 4.3)
        sketch.box("exit", 0, 3.7, 0.5, 4.3, "west").box("exit", 16.5, 0, 17, 8, "east")
        sketch.box("crowd", 1, 0, 6, 8, count=110)
        simulation = advance(simulate(sketch, seed, familiar=1, **UNSWAYED, **options), 10)
        return bound_for(simulation, EAST)

    assert diverted(congestion_weight=0) == 0
    assert diverted() > 0.1


def test_an_exit_once_seen_is_remembered(simulate, seed):
    def remembered(**options):
        sketch = two_exits(44, 6, main=True).box("wall", 30, 0, 30.2, 4.5)
        simulation = simulate(person(sketch, 33, 1, speed=0.1), seed, familiar=0, **ALONE, **options)
        assert read(advance(simulation, 1.5), Memory).exits[0, EAST] == ExitKnowledge.SEEN
        put(simulation, [(25, 1)])
        return read(advance(simulation, 3), Memory).exits[0, EAST] == ExitKnowledge.SEEN

    assert remembered() and not remembered(remembers_exits=False)


def test_a_shut_door_is_learnt_by_going_there(simulate, seed):
    def furthest_west(**options):
        sketch = two_exits(18, 6).box("wall", 4, 0, 4.2, 4.5).box("wall", 2, 1.5, 2.2, 6)
        person(sketch.box("door", 2, 0, 2.2, 1.5, "door"), 6, 3, speed=2.0, delay=2)
        simulation = simulate(sketch, seed, familiar=1, **ALONE, **options)
        simulation.send("close", target="door")
        film = watch(simulation, 30)
        assert taken(film.summary, "east") == 1
        return np.nanmin(film.x)

    assert furthest_west() < 4.2
    if seed == SEEDS[0]:
        assert furthest_west(needs_cues=False, field_of_view=False) > 4.2


def test_word_of_a_shut_exit_reaches_those_who_cannot_see_it(simulate, seed):
    def informed(**options):
        sketch = two_exits(20, 3).box("crowd", 1, 0, 12, 3, count=40, speed=0)
        simulation = simulate(sketch, seed, sight=3, **ALONE, **options)
        simulation.send("close", target="west")
        return read(advance(simulation, 8), Memory).news[simulation.people().x > 4, -2 + WEST].mean()

    assert informed(contagion=False) == 0 and informed() > 0.3


def test_a_known_fire_blocks_a_route(simulate, seed):
    def eastbound(**options):
        sketch = two_exits(30, 2).box("crowd", 9, 0, 12, 2, count=5, speed=0.3)
        simulation = simulate(sketch, seed, familiar=1, smoke=False, **UNSWAYED, **options)
        light(simulation, 4, 1, power=1000)
        return bound_for(advance(simulation, 5), EAST)

    assert (eastbound(), eastbound(shuns_fire=False)) == (1, 0)


def test_smoke_is_shunned(simulate, seed):
    def eastbound(**options):
        """The fire is in a side room, whose smoke fills the way west."""
        sketch = two_exits(36, 2).box("walkable", 1, 2.2, 7, 5).box("walkable", 4, 1, 6, 3)
        sketch.box("crowd", 14, 0, 16, 2, count=5, speed=0.01)
        simulation = simulate(
            sketch,
            seed,
            familiar=1,
            needs_cues=False,
            field_of_view=False,
            shuns_fire=False,
            **UNSWAYED,
            **options,
        )
        light(simulation, 1.5, 4.5, power=1500)
        return bound_for(advance(simulation, 12), EAST)

    assert (eastbound(), eastbound(smoke_shunned=0)) == (1, 0)


def test_speed_recovers_in_clean_air(simulate, seed):

    def speeds(**options):
        sketch = person(two_exits(24, 2), 2, 1, speed=1.25, exit="east")
        simulation = simulate(sketch, seed, smoke=False, injuries=False, running_factor=1, **ALONE, **options)
        air = the(simulation, Air)
        _, x, _ = node_places(air.grid, np.arange(len(air.of_node)))
        air.burnt[np.setdiff1d(air.of_node[x < 6], [0])], air.ledger[0] = 3 / EXTINCTION, 1
        write(simulation, Emotion, fear=0)
        return [advance(simulation, time).people().velocity_x[0] for time in (3, 8)]

    assert speeds() == pytest.approx([1.25 * 0.758, 1.25], rel=0.02)
    assert speeds(smoke_slows=False) == pytest.approx([1.25, 1.25], rel=0.02)
