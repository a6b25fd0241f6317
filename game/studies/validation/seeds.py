"""The one rule for how many seeds a case is run on. It looks at the set-up, never at a result."""

import math

_PEOPLE = 1000  # to pass through a case's fullest room: chance averages out over people as over seeds
_FEWEST = 4  # with three, Student's factor is 4.3
_MOST = 40


def seeds_for(people: int, *, averages: bool) -> int:
    """A case that only sees a set value come out has no chance to average away, and gets the fewest."""
    return min(max(math.ceil(_PEOPLE / people), _FEWEST), _MOST) if averages else _FEWEST
