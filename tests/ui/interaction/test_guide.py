"""Briefings and guided steps."""

import pytest

from game.scenario.loading import load_scenario
from game.simulation.observation.roles import INSTRUCTOR, TRAINEE
from game.support.errors import InputError
from game.ui.panels.guidance import highlighted

STEPS = """
[[step]]
say = "Read <b>&%{x}"
[[step]]
say = "Zoom"
awaits = "zoom"
[[step]]
say = "Wait"
awaits = "time"
until = 2
[[step]]
say = "Hold"
awaits = "order"
expects = { do = "gates", mode = "hold" }
"""


def ringed(player):
    player.frames()
    with player.world:
        return tuple(round(value) for value in highlighted(player.screen.guide, player.session).center)


def test_each_step_stays_until_it_is_done_and_the_clock_waits_for_it(sit_down, exercise):
    player = sit_down(exercise(STEPS))
    assert "Brief <b>&%{x}" in player.shown() and player.session.role == TRAINEE
    player.frames(3, 0.1)
    player.press("return", "z")
    player.frames(3, 0.1)
    assert "Read <b>&%{x}" in player.shown() and player.simulation.time == 0
    player.press("return", "return", "tab", *["+"] * 4)
    assert "STEP 2 OF 4" in player.shown()
    player.press("x")
    player.play_until(lambda: player.screen.guide.number == 3)
    player.press("g", "3", "q")
    player.frames(3, 0.1)
    assert "STEP 4 OF 4" in player.shown() and player.simulation.time == 2
    for _ in range(2):  # the ring leads to the page, and then to the order
        player.click_pixel(ringed(player))
    player.frames(2, 0.1)
    assert player.orders[-1].command.mode == "hold" and "STEP" not in player.shown()
    assert player.simulation.time > 2


def test_a_slow_reader_misses_nothing_that_a_later_step_waits_for(sit_down, exercise):
    player = sit_down(exercise('[[step]]\nsay = "Faster"\nawaits = "speed"' + STEPS))
    player.press("return")
    player.play_until(lambda: player.simulation.time >= 2)
    player.frames(3, 0.1)
    assert player.simulation.time == 2 and "Waiting for you" in player.shown()


def test_r_asks_before_it_throws_an_exercise_away(sit_down, exercise):
    player = sit_down(exercise(STEPS), role=INSTRUCTOR)
    player.press("return")
    player.push("End the guide")
    player.frames(3, 0.1)
    first = player.screen
    player.press("r", "escape")
    assert player.screen is first
    player.press("r", "return")
    player.wait_until(lambda: "BRIEFING" in player.shown())
    assert player.simulation.time == 0 and player.session.role == INSTRUCTOR


@pytest.mark.parametrize(
    "step", ['awaits = "time"', "until = 3", 'awaits = "time"\nuntil = 3\nclock = "waits"']
)
def test_a_step_that_could_never_end_is_refused(exercise, step):
    with pytest.raises(InputError, match="step 1"):
        load_scenario(exercise(f'[[step]]\nsay = "Wait"\n{step}'))


def test_the_tutorial_asks_for_what_its_plan_does():
    exercise = load_scenario("tutorial").exercise
    asked = [step.expects for step in exercise.steps if step.expects]
    assert len(asked) == len(exercise.plan) == 3
    assert all(expects[0].met_by(order.command) for expects, order in zip(asked, exercise.plan, strict=True))
