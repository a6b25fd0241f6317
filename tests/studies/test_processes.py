import contextlib
import threading
from multiprocessing import Pipe
from multiprocessing.connection import wait

from game.studies import processes


class ThreadWorker(processes._Worker):
    """Cheaper than a process, and waited on in the same way."""

    def __init__(self):
        self.connection, theirs = Pipe()
        threading.Thread(target=processes._serve, args=(theirs,), daemon=True).start()

    def close(self):
        self.connection.close()


def test_more_workers_than_windows_can_wait_on_at_once(monkeypatch):
    def as_on_windows(connections, timeout):
        assert len(connections) <= 61
        return wait(connections, timeout)

    monkeypatch.setattr("game.support.processes.wait", as_on_windows)
    monkeypatch.setattr(processes, "_Worker", ThreadWorker)
    with contextlib.closing(processes.Processes(str, 130)) as pool:
        for task in range(200):
            pool.submit(task)
        ended = {}
        while pool.unfinished:
            ended.update(pool.collect())
    assert ended == {task: str(task) for task in range(200)}
