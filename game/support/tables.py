"""Columns of text for a terminal, measured in its cells: a Chinese character takes two, an accent none."""

from collections.abc import Sequence
from itertools import dropwhile

WIDEST_NAME = 48  # cells, which leaves a figure room on a line of 80
_WIDEST_LABEL = WIDEST_NAME + 12  # cells: a name, with a word and quotes
_GAP = "..."  # which every encoding has


def shortened(name: str) -> str:
    """On one line, and without its middle if it is long: like names tend to differ at their ends."""
    from rich.cells import cell_len, chop_cells

    name = " ".join(name.split()) if "\n" in name or "\t" in name else name
    if cell_len(name) <= WIDEST_NAME:
        return name
    half = (WIDEST_NAME - len(_GAP)) // 2
    start = next(place for place in range(len(name), 0, -1) if cell_len(name[place - 1 :]) > half)
    end = "".join(dropwhile(lambda letter: not cell_len(letter), name[start:]))  # accents of a letter cut off
    return chop_cells(name, half)[0] + _GAP + end


def aligned(rows: Sequence[tuple[str, str]]) -> list[str]:
    """Each label, padded, and its value. A label that is too wide sticks out, and widens no other row."""
    from rich.cells import cell_len

    width = max((cells for label, _ in rows if (cells := cell_len(label)) <= _WIDEST_LABEL), default=0)
    return [f"{label}{' ' * (width - cell_len(label))}  {value}" for label, value in rows]
