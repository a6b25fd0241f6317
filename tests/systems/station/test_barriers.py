import numpy as np
import pytest
from scenes import hall, watch

from game import InputError


def crowd():
    return hall(20, 8).box("crowd", 1, 0, 9, 8, count=40)


def test_people_go_round_a_barrier_and_its_end_is_joined_to_the_wall(simulate):
    simulation = simulate(crowd())
    simulation.send("barrier", x=12, y=0.5, to_x=12, to_y=6)
    film = watch(simulation)
    assert film.summary["ended"] == "empty" and (film.y_on_passing(12) > 6).all()


@pytest.mark.parametrize("slant", [0, 1.5])
def test_a_barrier_put_up_through_a_crowd_flings_nobody_and_holds_until_cleared(simulate, slant):
    simulation = simulate(crowd())
    simulation.run(1)
    simulation.send("barrier", x=6, y=0, to_x=6 + slant, to_y=8)
    film = watch(simulation, 25)
    people = simulation.people()
    assert np.nanmax(film.speed) < 2.2 and len(people) > 10 and (people.x < 6 + slant * people.y / 8).all()
    simulation.send("clear_barrier", x=6, y=1)
    assert simulation.run()["ended"] == "empty"


def test_a_ninth_barrier_is_logged_and_a_cleared_one_can_go_up_elsewhere(simulate):
    simulation = simulate(crowd())
    for x in range(9):
        simulation.send("barrier", x=10 + x, y=3, to_x=10 + x, to_y=4)
    simulation.send("clear_barrier")
    simulation.send("barrier", x=12, y=2, to_x=12, to_y=8)
    film = watch(simulation)
    assert [entry["what"] for entry in film.summary["log"]] == ["no_barrier_left"]
    assert film.summary["ended"] == "empty" and (film.y_on_passing(12) < 2).all()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (dict(do="barrier", x=1, y=1, to_x=1, to_y=1), "0 m long"),
        (dict(do="barrier", x=30, y=1, to_x=32, to_y=1), "off the floor"),
        (dict(do="clear_barrier", x=3), 'both "x" and "y"'),
        (dict(do="gates", mode="hold"), "no gateline"),
        (dict(do="entrance", mode="meter"), '"rate"'),
        (dict(do="train", order="delay"), '"by"'),
        (dict(do="train", order="cancel", alighting=3), '"extra"'),
        (dict(do="lift", target="A", run="stop"), 'No lift is named "A"'),
    ],
)
def test_an_order_that_makes_no_sense_is_refused(simulate, command, words):
    with pytest.raises(InputError, match=words):
        simulate(hall(8, 4)).send(command.pop("do"), **command)
