"""Route fields that are being solved on another thread."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import Any

from game.engine.workers import give_way
from game.routes.fields import Field


class Solving:
    """It stands for its result, which does not depend on when that is ready. So worlds can share it."""

    def __init__(self, solve: Callable[[], dict[int, Field]], modest: bool = False) -> None:
        """A `modest` one gives way to other threads."""
        thread = ThreadPoolExecutor(1, "wayout-routing", give_way if modest else None)
        self._result = thread.submit(solve)
        thread.shutdown(wait=False)

    @property
    def is_done(self) -> bool:
        return self._result.done()

    def fields(self) -> dict[int, Field]:
        """By slot. It waits for them."""
        return self._result.result()

    def __reduce__(self) -> tuple[Any, ...]:
        return Solving, (partial(dict, self.fields()),)
