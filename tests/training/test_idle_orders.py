"""An order that changes nothing is no answer to a cue."""

import any_orders
import pytest
from exercises import BARE, objective, tables

from game.commands.parsing import parse_command
from game.commands.table import COMMANDS
from game.components.records import Journal
from game.engine.world import single

CUE = tables("inject", 'at = 1; cue = true; say = "Trouble"')
HOLD, NORMAL = ({"do": "gates", "mode": mode} for mode in ("hold", "normal"))
SPOT = {"x": 6, "y": 8, "floor": "Hall"}

# In turn, each changes something. Given twice, it does so only once.
CHANGES = [
    HOLD,
    {"do": "entrance", "mode": "meter", "rate": 30},
    {"do": "entrance", "mode": "meter", "rate": 20},
    {"do": "entrance", "mode": "exit_only"},
    *({"do": verb, "target": target} for target in ("Door", "Down") for verb in ("close", "open")),
    {"do": "escalator", "target": "Down", "run": "stop"},
    {"do": "lift", "target": "Lift", "run": "stop"},
    {"do": "train", "order": "run_through"},
    {"do": "barrier", **SPOT, "to_x": 7, "to_y": 8},
    {"do": "barrier", **SPOT, "to_x": 7, "to_y": 8, "towards": "north"},
    {"do": "clear_barrier"},
    {"do": "cordon", **SPOT, "radius": 2},
    {"do": "clear_cordon"},
    {"do": "announce", "message": "inform"},
    {"do": "announce", "message": "inform", "languages": ["all"]},
    {"do": "alarm"},
    {"do": "silence"},
    {"do": "staff", "who": "Host", "task": "calm"},
    {"do": "staff", "who": "Host", "task": "calm", **SPOT},
    {"do": "call", "service": "police"},
    {"do": "answer", "reply": "no"},
]


def test_every_order_is_idle_just_when_things_are_already_as_it_asks(exercise):
    question = tables("inject", 'name = "q"; say = "Shall I?"; proposes = { do = "alarm" }')
    simulation = exercise(BARE + question, sketch=any_orders.station())
    simulation.run(0.1)

    def is_idle(fields):
        order = simulation.apply(parse_command(fields), "program")
        with simulation.world:
            return any(one is order for one in single(Journal).idle)

    for fields in CHANGES:
        assert (is_idle(fields), is_idle(fields)) == (False, True), fields
    assert not any(is_idle({"do": "train", "order": "delay", "by": 9}) for _ in range(2))
    orders = {verb for verb, kind in COMMANDS.items() if kind.given_by}
    assert orders - {fields["do"] for fields in CHANGES} == {"report"}


@pytest.mark.parametrize("expects", ["", 'expects = "gates"'])
def test_the_time_to_act_runs_until_an_order_changes_something(exercise, expects):
    simulation = exercise(BARE + CUE + objective("time_to_act", 10, expects))
    simulation.run(2)
    simulation.apply(parse_command(NORMAL), "trainee")
    (mark,) = simulation.run(4)["objectives"]
    assert (mark["points"], mark["working"]) == (0, "first sign at 00:01; the order at 00:02 changed nothing")
    for _ in range(2):  # a double click loses nothing
        simulation.apply(parse_command(HOLD), "trainee")
    (mark,) = simulation.run(5)["objectives"]
    assert (mark["value"], mark["points"]) == (3, 70)


@pytest.mark.parametrize(
    ("expects", "before", "order", "value"),
    [
        ("", [], {"do": "report", "who": "Host"}, None),
        ('expects = "report"', [], {"do": "report", "who": "Host"}, 1),
        ("", [{"do": "fail", "what": "power"}], HOLD, None),
        ("", [{"do": "close", "target": "Door"}], {"do": "close", "target": "Door"}, None),
    ],
)
def test_what_counts_as_acting(exercise, expects, before, order, value):
    simulation = exercise(BARE + CUE + objective("time_to_act", 10, expects), sketch=any_orders.station())
    simulation.run(2)
    for fields in before:
        simulation.apply(parse_command(fields), "instructor")
    simulation.apply(parse_command(order), "program")
    assert simulation.run(2.1)["objectives"][0]["value"] == value


def test_an_order_that_takes_time_is_judged_when_it_takes_effect(exercise):
    simulation = exercise(BARE + CUE + objective("time_to_act", 10, 'expects = "entrance"'))
    simulation.run(2)
    simulation.apply(parse_command({"do": "entrance", "mode": "open"}), "trainee")
    assert simulation.run(18)["objectives"][0]["value"] is None
