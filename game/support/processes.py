"""Starts a helping process in the same way on every system."""

import contextlib
import multiprocessing
import signal
import threading
from collections.abc import Callable
from multiprocessing.process import BaseProcess

SPAWNING = multiprocessing.get_context("spawn")  # Windows cannot fork, and threads make it unsafe elsewhere


def start_process(work: Callable[..., object], *arguments: object) -> BaseProcess:
    """It is deaf to Ctrl-C, which is its parent's to act on."""
    process = SPAWNING.Process(target=_deaf, args=(work, *arguments), daemon=True)
    with contextlib.ExitStack() as restore:
        # Inherited, so that it prints no traceback while it is still importing.
        if threading.current_thread() is threading.main_thread():
            restore.callback(signal.signal, signal.SIGINT, signal.signal(signal.SIGINT, signal.SIG_IGN))
        process.start()
    return process


def _deaf(work: Callable[..., object], *arguments: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Windows does not pass it on
    work(*arguments)
