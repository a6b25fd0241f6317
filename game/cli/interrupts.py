"""Ctrl-C, a request to terminate and a terminal that is closed all end a command in the same way."""

import contextlib
import functools
import signal
import threading
import traceback
from collections.abc import Callable, Iterator

import typer

from game.cli import terminal

_NAMES = "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"  # Windows lacks the third, and only it has the last
_RETRY = 0.05  # s


def explained(command: Callable[..., None]) -> Callable[..., None]:
    """The same command, saying so if it is stopped where it has nothing to save."""

    @functools.wraps(command)
    def explaining(**arguments: object) -> None:
        try:
            command(**arguments)
        except KeyboardInterrupt:
            terminal.warn("Interrupted.")
            raise typer.Exit(terminal.INTERRUPTED) from None

    return explaining


@contextlib.contextmanager
def immediate() -> Iterator[None]:
    """Each raises KeyboardInterrupt, so that drafts are removed and processes ended on the way out."""

    def stop() -> None:
        if not any(frame.f_code.co_name == "_find_and_load" for frame, _ in traceback.walk_stack(None)):
            raise KeyboardInterrupt
        # Not during an import: a compiled library would turn it into an ImportError and a traceback.
        later = threading.Timer(_RETRY, signal.raise_signal, [signal.SIGINT])
        timers.callback(later.cancel)
        later.start()

    with _handled_by(stop), contextlib.ExitStack() as timers:
        yield


@contextlib.contextmanager
def deferred() -> Iterator[threading.Event]:
    """Each only sets the event, so that the work can stop at a good moment. A second Ctrl-C raises."""
    asked = threading.Event()

    def ask() -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    # Only a person's repeat is meant: `timeout` and a closing terminal each send their signal twice.
    with _handled_by(asked.set), _handled_by(ask, ("SIGINT",)):
        yield asked


@contextlib.contextmanager
def closing_a_window() -> Iterator[Callable[[], bool]]:
    """For a window to ask whether it should close, which it does as by its button, keeping what it holds."""
    with deferred() as asked:
        yield asked.is_set
    if asked.is_set():
        raise typer.Exit(terminal.INTERRUPTED)


@contextlib.contextmanager
def _handled_by(action: Callable[[], None], names: tuple[str, ...] = _NAMES) -> Iterator[None]:
    with contextlib.ExitStack() as restore:
        for number in (getattr(signal, name) for name in names if hasattr(signal, name)):
            ignored = signal.getsignal(number) == signal.SIG_IGN
            if not (ignored and number.name == "SIGHUP"):  # as `nohup` asks
                restore.callback(signal.signal, number, signal.signal(number, lambda *_: action()))
        yield
