"""The game's four sounds, synthesised at start. Nothing depends on their being heard."""

import contextlib
import math
import os
import time
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np
import pygame

from game.components.station import Alert, Broadcast, Clock
from game.engine.spatial.geometry import Doubles
from game.engine.world import each, single

RATE = 22_050  # samples/s
_STALLED = 0.35  # s without a tick that mean a pause; ticks are 0.2 s apart at the slowest speed
_FRESH = 2.0  # simulated s within which an announcement is new, and not one that a replay has jumped past
_STANDARD_ERROR = 2  # its file descriptor
_UNDER_A_CHIME = 0.3  # of the alarm's volume


def _times(seconds: float) -> Doubles:
    return np.arange(round(seconds * RATE), dtype=np.float64) / RATE


def _finished(wave: Doubles, peak: float) -> Doubles:
    """At a set loudness, and eased at both ends so that the speaker does not pop."""
    times = _times(len(wave) / RATE)
    wave = wave * np.minimum(np.minimum(times, times[::-1]) / 0.003, 1)
    return np.asarray(wave * peak / np.abs(wave).max())


def alarm() -> Doubles:
    """A sounder's rising sweep and a rest, to be looped. Quiet, since it may go on for many minutes."""
    times = _times(0.9)
    phase = math.tau * (520 * times + 260 * times**2)
    return np.append(_finished(np.sin(phase) + 0.25 * np.sin(3 * phase), 0.14), np.zeros(RATE // 3))


def chime() -> Doubles:
    """Three falling bell notes."""
    times, wave = _times(2.0), np.zeros(2 * RATE)
    for note, pitch in enumerate((784.0, 659.3, 523.3)):
        since = np.maximum(times - 0.32 * note, 0)
        for partial, strength in ((1, 1.0), (2, 0.25), (4.1, 0.06)):
            wave += strength * np.sin(math.tau * pitch * partial * since) * np.exp(-3.2 * partial * since)
    return _finished(wave, 0.35)


def squelch() -> Doubles:
    """A pip, then a burst of hiss in a radio's narrow band."""
    times = _times(0.24)
    spectrum = np.fft.rfft(np.random.default_rng(0).normal(size=len(times)))
    pitches = np.fft.rfftfreq(len(times), 1 / RATE)
    hiss = np.fft.irfft(spectrum * ((pitches > 500) & (pitches < 3000)), len(times))
    pip = 0.8 * np.sin(math.tau * 1250 * times)
    return _finished(np.where(times < 0.056, pip, hiss * np.exp(-6 * times)), 0.2)


def click() -> Doubles:
    times = _times(0.04)
    return _finished(np.sin(math.tau * 1700 * times) * np.exp(-140 * times), 0.2)


@contextlib.contextmanager
def _drivers_unheard() -> Iterator[None]:
    """With no sound card, ALSA writes its complaints straight to the process's standard error."""
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):  # a windowed program may have no standard error
            kept = os.dup(_STANDARD_ERROR)
            stack.callback(os.close, kept)
            stack.callback(os.dup2, kept, _STANDARD_ERROR)
            os.dup2(stack.enter_context(Path(os.devnull).open("wb")).fileno(), _STANDARD_ERROR)
        yield


class Sound:
    """With no sound device it does nothing, and `available` is false. `now` gives real seconds."""

    def __init__(self, muted: bool = False, now: Callable[[], float] = time.monotonic) -> None:
        self._muted, self._now = muted, now
        self._tick: int | None = None
        self._ticked_at = self._paused_at = -math.inf
        self._announced_at: float | None = None
        self._sounds: dict[Callable[[], Doubles], pygame.mixer.Sound] = {}
        try:
            pygame.mixer.quit()  # pygame.init() may have opened it in another format
            with _drivers_unheard():
                pygame.mixer.init(RATE, -16, 1, allowedchanges=0)
            for make in (alarm, chime, squelch, click):
                self._sounds[make] = pygame.mixer.Sound(buffer=(make() * 32767).astype(np.int16).tobytes())
        except (pygame.error, NotImplementedError):  # no device, or a pygame built with no mixer
            self._sounds.clear()

    @property
    def available(self) -> bool:
        return bool(self._sounds) and pygame.mixer.get_init() is not None

    @property
    def muted(self) -> bool:
        return self._muted

    @muted.setter
    def muted(self, muted: bool) -> None:
        self._muted = muted
        if muted:
            self.hush()

    def update(self, paused: bool = False) -> None:
        """Call once a frame, inside the world. A clock that stands still counts as `paused` too."""
        clock, now, announced_at = single(Clock), self._now(), single(Alert).announcement_at
        if self._tick is not None and clock.tick != self._tick:
            self._ticked_at = now
        self._tick = clock.tick
        if paused or now - self._ticked_at > _STALLED:
            self._paused_at = now
            self.hush()
            return
        self._paused_at = -math.inf
        if announced_at != self._announced_at:
            self._announced_at = announced_at
            if announced_at is not None and 0 <= clock.time - announced_at < _FRESH:
                self._play(chime)
        if not self.available:
            return
        if any(broadcast.message == "alarm" for broadcast in each(Broadcast)):
            self._play(alarm, loops=-1)
            self._sounds[alarm].set_volume(_UNDER_A_CHIME if self._sounds[chime].get_num_channels() else 1)
        else:
            self._sounds[alarm].stop()

    def click(self) -> None:
        self._play(click)

    def radio(self) -> None:
        self._play(squelch)

    def hush(self) -> None:
        """Stop all that is sounding, as on leaving a game for the menu."""
        if self.available:
            pygame.mixer.stop()

    def close(self) -> None:
        if self.available:
            pygame.mixer.quit()
        self._sounds.clear()

    def _play(self, make: Callable[[], Doubles], loops: int = 0) -> None:
        paused = self._now() - self._paused_at < _STALLED  # it lapses in a menu, where nothing updates
        if self.available and not (self._muted or paused or self._sounds[make].get_num_channels()):
            self._sounds[make].play(loops)
