"""Sound, on SDL's dummy device and with none."""

import os

import numpy as np
import pygame
import pytest
from scenes import hall, person

from game.components.station import Clock
from game.engine.world import single
from game.ui import sound
from game.ui.sound import Sound


class Player:
    def __init__(self, simulation):
        self.simulation, self.now = simulation, 0.0
        self.sound = Sound(now=lambda: self.now)
        self.frames(2)

    def frames(self, count, ticks=1, **options):
        for _ in range(count):
            self.simulation.step(ticks)
            self.now += 0.1
            with self.simulation.world:
                self.sound.update(**options)

    def hears(self):
        channels = map(pygame.mixer.Channel, range(pygame.mixer.get_num_channels()))
        lengths = [channel.get_sound().get_length() for channel in channels if channel.get_busy()]
        names = {round(len(make()) / sound.RATE, 2): make.__name__ for make in MAKERS}
        return sorted(names[round(length, 2)] for length in lengths)


MAKERS = sound.alarm, sound.chime, sound.squelch, sound.click


@pytest.fixture
def player(simulate, monkeypatch, request):
    monkeypatch.setenv("SDL_AUDIODRIVER", getattr(request, "param", "dummy"))
    player = Player(simulate(person(hall(60, 5), 2, 2), start="normal"))
    yield player
    player.sound.close()


@pytest.mark.parametrize("make", MAKERS)
def test_each_sound_is_audible_and_neither_clips_nor_pops(make):
    wave = make()
    pitch = np.fft.rfftfreq(len(wave), 1 / sound.RATE)[np.abs(np.fft.rfft(wave)).argmax()]
    assert 400 < pitch < 3000 and 0.1 < np.abs(wave).max() < 0.5 and wave[0] == wave[-1] == 0


def test_the_alarm_sounds_until_it_is_silenced_but_not_while_paused_or_muted(player):
    assert player.hears() == []
    player.simulation.send("alarm")
    player.frames(3)
    assert player.hears() == ["alarm"]
    player.frames(5, ticks=0)
    player.sound.radio()
    assert player.hears() == []
    player.frames(1)
    assert player.hears() == ["alarm"]
    player.frames(1, paused=True)
    assert player.hears() == []
    player.frames(1)
    player.sound.muted = True
    player.frames(1)
    assert player.hears() == []
    player.sound.muted = False
    player.frames(1)
    assert player.hears() == ["alarm"]
    player.simulation.send("silence")
    player.frames(1)
    assert player.hears() == []


def test_an_announcement_chimes_once_and_not_when_a_replay_jumps_past_it(player):
    player.simulation.send("announce")
    player.frames(1)
    assert player.hears() == ["chime"]
    player.sound.hush()
    player.frames(2)
    assert player.hears() == []
    player.simulation.send("announce", message="calm")
    with player.simulation.world:
        single(Clock).tick += 600
    player.frames(1, ticks=0)
    assert player.hears() == []


@pytest.mark.parametrize("player", ["no-such-driver"], indirect=True)
def test_everything_can_be_called_with_no_device(player):
    player.simulation.send("alarm")
    player.simulation.send("announce")
    player.frames(2)
    player.sound.click()
    player.sound.radio()
    player.sound.muted = True
    assert not player.sound.available


def test_a_driver_s_complaints_stay_off_the_terminal(monkeypatch, capfd):
    def complain(*_, **__):
        os.write(2, b"cannot find card")
        raise pygame.error

    monkeypatch.setattr(pygame.mixer, "init", complain)
    assert not Sound().available
    os.write(2, b"heard again")
    assert capfd.readouterr().err == "heard again"
