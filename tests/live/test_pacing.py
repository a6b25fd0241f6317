import numpy as np
import pytest

from game.live.pacing import SPEEDS, Pacer
from game.support.text import clock_face

TICK = 0.05


class Machine:
    """Runs ticks beside the frames, each in `cost` seconds, as far as it has been asked to."""

    def __init__(self, cost=0.0):
        self.cost, self.done, self.target, self.spent = cost, 0, 0, 0.0
        self.pacer = Pacer(TICK)

    def run(self, frames, elapsed=1 / 60):
        """Returns how far the picture moved in each, in seconds."""
        positions = [self.pacer.position]
        for _ in range(frames):
            self.spent += elapsed
            while self.done < self.target and self.spent >= self.cost:
                self.done, self.spent = self.done + 1, self.spent - self.cost
            self.spent *= self.done < self.target
            self.target = self.pacer.advance(elapsed, self.done, min(self.cost, 1))
            assert self.pacer.position <= self.done
            positions.append(self.pacer.position)
        return np.diff(positions) * TICK


@pytest.mark.parametrize("speed", SPEEDS)
@pytest.mark.parametrize("rate", [7, 60, 144])
def test_the_picture_keeps_exact_time_at_any_frame_rate(speed, rate):
    machine = Machine(cost=0.3 * TICK / 16)
    machine.pacer.speed = speed
    moved = machine.run(6 * rate, 1 / rate)
    assert moved.sum() == pytest.approx(6 * speed) and moved[30:] == pytest.approx(speed / rate)
    assert machine.pacer.slowed_to is None


def test_ticks_that_take_most_of_their_time_still_keep_it():
    machine = Machine(cost=0.8 * TICK)
    assert machine.run(360)[180:] == pytest.approx(1 / 60)


def test_one_slow_tick_is_made_good():
    machine = Machine(cost=0.5 * TICK)
    moved = [machine.run(120)]
    machine.spent = -0.4
    moved = np.concatenate([*moved, machine.run(360)])
    assert moved[120:].min() < 0.1 / 60 and moved.max() <= 1.1 / 60 + 1e-9
    assert moved.sum() == pytest.approx(8)


@pytest.mark.parametrize(("cost", "speed"), [(0.07, 1), (0.3, 1), (0.01, 16)])
def test_a_slow_machine_slows_the_clock_evenly_and_says_by_how_much(cost, speed):
    machine = Machine(cost)
    machine.pacer.speed = speed
    speeds = machine.run(900)[600:] * 60
    assert speeds.mean() == pytest.approx(TICK / cost, rel=0.08)
    assert speeds.min() > 0.55 * speeds.mean() and speeds.max() < 1.45 * speeds.mean()
    assert machine.pacer.slowed_to == pytest.approx(TICK / cost, rel=0.1)
    assert machine.target - machine.pacer.position < 8  # or an order would be slow to show
    machine.cost = 0
    machine.run(100)
    assert machine.pacer.slowed_to is None


def test_a_long_wait_is_not_made_up_in_a_rush():
    machine = Machine(cost=1e9)
    machine.run(300)
    assert machine.pacer.slowed_to == pytest.approx(0, abs=1e-6)
    machine.cost = 0
    moved = machine.run(600)
    assert moved.max() == pytest.approx(1.1 / 60) and moved.sum() == pytest.approx(10.5)


@pytest.mark.parametrize(
    ("seconds", "face"), [(0, "00:00.0"), (59.95, "00:59.9"), (4.1, "00:04.1"), (3725.3, "62:05.3")]
)
def test_clock_face(seconds, face):
    assert clock_face(seconds, tenths=True) == face
