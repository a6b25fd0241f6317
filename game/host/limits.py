"""How much, and how often, one client may ask."""

import time
from collections import OrderedDict
from collections.abc import Callable

MOST_SEATS = 60
MOST_GAMES = 16  # each is a process of some hundreds of megabytes
LONGEST_MESSAGE = 16_384  # bytes, on a socket or in a trainee's request
LONGEST_PATH = 1000  # letters; Python refuses to read a number of over 4,300
LONGEST_CONSOLE_REQUEST = 2**20  # bytes; an exercise from the forms is far smaller
_MOST_ADDRESSES = 10_000  # remembered at once


class Allowance:
    """A token bucket: `burst` at once, and then `rate` a second."""

    def __init__(self, rate: float, burst: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._rate, self._burst, self._clock = rate, burst, clock
        self._left, self._counted_at = burst, clock()

    @property
    def left(self) -> float:
        now = self._clock()
        self._left = min(self._left + (now - self._counted_at) * self._rate, self._burst)
        self._counted_at = now
        return self._left

    def take(self) -> bool:
        allowed = self.left >= 1
        self._left -= allowed
        return allowed

    def spend(self, amount: float) -> None:
        """Even if that leaves a debt."""
        self._left = self.left - amount

    def seconds_until(self, amount: float) -> float:
        return max(amount - self.left, 0) / self._rate


class AllowanceByAddress:
    """One for each address, so that a client who uses theirs up takes nothing from the others."""

    def __init__(self, rate: float, burst: float) -> None:
        self._rate, self._burst = rate, burst
        self._known: OrderedDict[str, Allowance] = OrderedDict()

    def of(self, address: str) -> Allowance:
        allowance = self._known.setdefault(address, Allowance(self._rate, self._burst))
        self._known.move_to_end(address)
        if len(self._known) > _MOST_ADDRESSES:
            self._known.popitem(last=False)
        return allowance
