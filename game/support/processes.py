"""Starts helping processes, and waits for them, in the same way on every system."""

import contextlib
import multiprocessing
import signal
import threading
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection, wait
from multiprocessing.process import BaseProcess

SPAWNING = multiprocessing.get_context("spawn")  # Windows cannot fork, and threads make it unsafe elsewhere
_MOST_IN_ONE_WAIT = 61  # connections: Python's limit on Windows, whose own is 64 handles


def start_process(work: Callable[..., object], *arguments: object) -> BaseProcess:
    """It is deaf to Ctrl-C, which is its parent's to act on."""
    process = SPAWNING.Process(target=_deaf, args=(work, *arguments), daemon=True)
    with contextlib.ExitStack() as restore:
        # Inherited, so that it prints no traceback while it is still importing.
        if threading.current_thread() is threading.main_thread():
            restore.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        process.start()
    return process


def ready_among(connections: Sequence[Connection], seconds: float) -> list[Connection]:
    """Those that can be read, after waiting up to `seconds` for one. There may be any number."""
    starts = range(0, len(connections), _MOST_IN_ONE_WAIT)
    batches = [connections[start : start + _MOST_IN_ONE_WAIT] for start in starts] or [connections]
    ready: set[object] = set()
    for batch in batches:
        ready.update(wait(batch, 0 if ready else seconds / len(batches)))
    return [connection for connection in connections if connection in ready]


def _deaf(work: Callable[..., object], *arguments: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not pass it on
    work(*arguments)
