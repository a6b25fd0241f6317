"""Work that is too long for one frame, written as a generator that yields wherever it can be left."""

import math
import time
from collections.abc import Generator
from typing import Generic, TypeVar

Result = TypeVar("Result")

END_OF_FRAME = True  # yield it to do no more in this frame, if there is a budget
Steps = Generator[bool | None, None, Result]


class Task(Generic[Result]):
    def __init__(self, steps: Steps[Result]) -> None:
        self._steps = steps
        self.result: Result

    def advance(self, budget: float) -> bool:
        """By a step at least, and more until `budget` seconds are spent. Return whether it is done."""
        deadline = time.perf_counter() + budget
        try:
            while not ((next(self._steps) and budget < math.inf) or time.perf_counter() > deadline):
                pass
        except StopIteration as done:
            self.result = done.value
            return True
        return False


def at_once(steps: Steps[Result]) -> Result:
    task = Task(steps)
    task.advance(math.inf)
    return task.result
