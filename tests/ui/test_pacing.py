import math

import pytest

from game.text import clock_face
from game.ui.room.pacing import SPEEDS, Pacer

TICK = 0.05


class Machine:
    """A clock that moves only when a tick runs."""

    def __init__(self, cost=0.0):
        self.cost, self.ticks, self.ready = cost, 0, True
        self.pacer = Pacer(TICK, timer=lambda: self.ticks * self.cost)

    def step(self):
        self.ticks += self.ready
        return self.ready

    def run(self, frames, elapsed=1 / 60, budget=math.inf):
        for _ in range(frames):
            self.pacer.advance(elapsed, budget, self.step)

    @property
    def time_shown(self):
        return (self.ticks - 1 + self.pacer.fraction) * TICK


@pytest.mark.parametrize("speed", SPEEDS)
@pytest.mark.parametrize("rate", [7, 60, 144])
def test_the_picture_keeps_exact_time_at_any_frame_rate(speed, rate):
    machine = Machine()
    machine.pacer.speed = speed
    for frame in range(1, 2 * rate):
        machine.run(1, 1 / rate)
        assert machine.time_shown == pytest.approx(frame / rate * speed)
    assert machine.pacer.slowed_to is None


def test_a_slow_machine_slows_the_clock_and_says_by_how_much():
    machine = Machine(cost=0.004)
    machine.pacer.speed = 16
    machine.run(120, budget=0.009)
    assert machine.ticks == 2 * 120
    assert machine.pacer.slowed_to == pytest.approx(2 * TICK * 60)
    machine.cost = 0
    machine.run(70)
    assert machine.pacer.slowed_to is None


def test_a_tick_longer_than_the_budget_still_runs():
    machine = Machine(cost=1)
    machine.run(60, budget=0.004)
    assert machine.ticks == 20


def test_a_long_wait_is_not_made_up_in_a_rush():
    machine = Machine()
    machine.ready = False
    machine.run(300)
    assert machine.pacer.slowed_to == pytest.approx(0, abs=1e-6)
    machine.ready = True
    machine.run(1)
    assert 1 <= machine.ticks <= 3


def test_pausing_holds_the_picture_still():
    machine = Machine()
    machine.run(4)
    shown = machine.time_shown
    machine.pacer.paused = True
    machine.run(30)
    assert machine.time_shown == shown


@pytest.mark.parametrize(
    ("seconds", "face"), [(0, "00:00.0"), (59.95, "00:59.9"), (4.1, "00:04.1"), (3725.3, "62:05.3")]
)
def test_clock_face(seconds, face):
    assert clock_face(seconds, tenths=True) == face
