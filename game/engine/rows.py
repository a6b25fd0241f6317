"""Finds a person's row from their id. Ids grow for as long as people arrive, so this is a hash table."""

from typing import NamedTuple

import numpy as np

from game.components.people import NOWHERE, Ints
from game.engine.jit import inline
from game.engine.registry import SCRATCH, component


@component(SCRATCH)
class Rows(NamedTuple):
    """Where each person is in the crowd's columns this tick."""

    ids: Ints  # [slot], NOWHERE where it is free; their number is a power of two
    rows: Ints


def rows_for(people: int) -> Rows:
    """An empty table that stays under half full."""
    slots = 1 << (2 * people + 1).bit_length()
    return Rows(np.full(slots, NOWHERE, np.int32), np.full(slots, NOWHERE, np.int32))


@inline
def _slot_of(table: Rows, person: int) -> int:
    """Knuth's multiplicative hash, then the next slot that is theirs or free."""
    mask = len(table.ids) - 1
    slot = (int(person) * 2654435761 >> 11) & mask
    while table.ids[slot] != person and table.ids[slot] != NOWHERE:
        slot = (slot + 1) & mask
    return slot


@inline
def row_of(table: Rows, person: int) -> int:
    """NOWHERE for someone who is not inside."""
    slot = _slot_of(table, person)
    return NOWHERE if table.ids[slot] == NOWHERE else int(table.rows[slot])


@inline
def index_rows(ids: Ints, table: Rows) -> None:
    for slot in range(len(table.ids)):
        table.ids[slot] = NOWHERE
    for i in range(len(ids)):
        slot = _slot_of(table, ids[i])
        table.ids[slot], table.rows[slot] = ids[i], i
