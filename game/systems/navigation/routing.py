"""Keeps a set of route fields for each view of the station that people hold.

A view is what someone believes: which doors are shut, and which fires and cordons there are. Fields are
solved on another thread and taken up a fixed time later, so a frame need not wait for them and the run
does not depend on how long they took.

Errands have far more destinations than leaving does, so whoever knows of any change runs theirs by the truth.
"""

from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.air.contents import EXTINCTION, Air
from game.components.people import ANY_FIRE, CORDONS, NOWHERE, Identity, Intent, Ints, Memory, Traits
from game.components.service import Barrier
from game.components.station import Clock, Steward, Ways
from game.engine.system import Context, System
from game.engine.world import each, single
from game.routes.danger import Hazards
from game.routes.fields import Routes
from game.routes.network import NO_ROUTE, FieldKey, RouteNetwork
from game.systems.hazards.fire import FLOOR, INCIDENT, RADIUS, X, Y, fire_table
from game.systems.station.staff import cordon_table

_DELAY = 1.0  # s; about the time people take to react
_RADIUS_STEP = 0.5  # m that a fire may grow before routes are solved again
_SMOKE_STEP = 1.2  # the same for the amount of smoke, as a ratio
_SHORTEST_EDITION = 8.0  # s between solving again for fires that merely grow
_THICK = 1.0  # 1/m of smoke, which is shunned in full
_WORTH_SHUNNING = 0.1  # 1/m


_StaffErrands = dict[
    int, tuple[tuple[float, float, int], bool]
]  # by steward: the goal, and whether they shun fire


class View(NamedTuple):
    shut: bytes  # a flag for each way but the exits
    hazards: int


@dataclass
class _Pending:
    due: int  # tick
    solving: Future[None]
    views: list[View]
    table: Ints
    slots: dict[FieldKey, int]
    errand_view: View
    ids: Ints
    view_of_id: Ints


class Routing(System):
    def __init__(self, context: Context, interval: float | None = None) -> None:
        super().__init__(context, interval)
        self._solver = ThreadPoolExecutor(1, "wayout-routing")
        self._network, self._barriers = single(RouteNetwork), each(Barrier)
        self._ways = self._network.ways
        self.views = [
            View(single(Ways).shut_at_start[: self._ways].tobytes(), 0)
        ]  # the first is kept for good
        self._errand_view = self.views[0]
        self._slots: dict[FieldKey, int] = {}
        self._pending: _Pending | None = None
        self.hazards: Hazards | None = None
        self._edition, self._edition_at = 0, 0.0
        self._outline: tuple[object, ...] = (0, b"")
        self._detail: tuple[object, ...] = ()

    def is_ready(self, tick: int) -> bool:
        pending = self._pending
        waiting = pending is not None and tick >= pending.due and not pending.solving.done()
        return not waiting and self._network.errands_solved.done()

    def process(self) -> None:
        tick, memory = single(Clock).tick, single(Memory)
        self._network.errands_solved.result()
        if self._pending is not None and tick >= self._pending.due:
            self._pending.solving.result()
            self.views, self._slots = self._pending.views, self._pending.slots
            single(Routes).field[:] = self._pending.table
            self._errand_view = self._pending.errand_view
            _, rows, then = np.intersect1d(single(Identity).id, self._pending.ids, True, return_indices=True)
            memory.outlook[:] = 0  # for those who have come in since
            memory.outlook[rows] = self._pending.view_of_id[then]
            self._pending = None
        real = self._review_hazards()
        errands = {s.index: (s.goal, s.task != "extinguish") for s in each(Steward) if s.walking and s.goal}
        if not (real or errands or self._slots or single(Ways).changes[: self._ways].any()):
            return

        held, holder, counts = self._views_held(real)
        index = np.array(
            [self.views.index(view) if view in self.views else NOWHERE for view in held], np.int32
        )
        memory.outlook[:] = np.where(index[holder] == NOWHERE, memory.outlook, index[holder])
        if self._pending is None:
            self._order_fields(tick, real, held, holder, counts, errands)

    def close(self) -> None:
        self._solver.shutdown(wait=False, cancel_futures=True)

    def _review_hazards(self) -> int:
        """Start a new edition if the dangers have changed enough. Return the bits of those there are."""
        now, air, fires, cordons = single(Clock).time, single(Air), fire_table(), cordon_table()
        fires = fires[:, [X, Y, FLOOR, RADIUS, INCIDENT]]
        fires[:, RADIUS] = np.ceil(fires[:, RADIUS] / _RADIUS_STEP) * _RADIUS_STEP
        real = int(np.bitwise_or.reduce(fires[:, -1].astype(int), initial=CORDONS if len(cordons) else 0))
        smoky = air.ledger[0] > 0 and EXTINCTION * air.burnt.max() > _WORTH_SHUNNING
        smoke = int(np.log(air.ledger[0]) / np.log(_SMOKE_STEP)) if smoky else None
        outline, detail = (real, cordons.tobytes()), (fires.tobytes(), smoke)
        overdue = real and detail != self._detail and now >= self._edition_at + _SHORTEST_EDITION
        if outline != self._outline or overdue:
            self._edition, self._edition_at, self._outline, self._detail = (
                self._edition + 1,
                now,
                outline,
                detail,
            )
            thickness = np.clip((EXTINCTION * air.burnt - _WORTH_SHUNNING) / _THICK, 0, 3)
            smoke_cost = (self.parameters.smoke_shunned * thickness).astype(np.float32)
            shunned = fires if self.parameters.shuns_fire else fires[:0]
            self.hazards = Hazards(shunned, cordons, smoke_cost, air.of_node)
        return real

    def _views_held(self, real: int) -> tuple[list[View], Ints, Ints]:
        """The views there are, which of them each person holds, and how many hold each."""
        memory, ways = single(Memory), single(Ways)
        changed = np.flatnonzero(ways.changes[: self._ways])
        hazards = memory.hazards & np.uint8(real)
        # Any odd multipliers do: they only tell the views apart.
        weights = (np.random.default_rng(0).integers(2**54, size=len(changed)) | 1) << 8
        marks = (memory.news[:, changed] & 1) @ weights + hazards
        _, example, holder, counts = np.unique(
            marks, return_index=True, return_inverse=True, return_counts=True
        )
        shut = ways.shut_at_start[: self._ways] ^ (memory.news[example, : self._ways] & 1).astype(bool)
        views = [
            View(flags.tobytes(), int(known)) for flags, known in zip(shut, hazards[example], strict=True)
        ]
        return views, holder.astype(np.int32), counts.astype(np.int32)

    def _order_fields(
        self,
        tick: int,
        real: int,
        held: list[View],
        holder: Ints,
        counts: Ints,
        errands: _StaffErrands,
    ) -> None:
        network, ways, first = self._network, single(Ways), self.views[0]
        others = [held[index] for index in np.argsort(-counts, kind="stable") if held[index] != first]
        if len(others) > network.most_views:
            # Those who hold the rarest views are given the truth instead.
            truth = View(ways.shut_now()[: self._ways].tobytes(), real)
            others = [*[view for view in others if view != truth][: network.most_views - 1], truth]
        views = [first, *others]
        view_of_row = np.array(
            [views.index(view) if view in views else len(others) for view in held], np.int32
        )[holder]

        errand_view = View(ways.shut_now()[: self._ways].tobytes(), real & CORDONS)
        wanted = self._wanted_fields(views, view_of_row, errand_view, errands)
        keys = dict.fromkeys(wanted.values())
        same_views = set(views) <= set(self.views) and errand_view == self._errand_view
        if keys.keys() <= self._slots.keys() and same_views and (keys or not self._slots):
            solved = np.array([self.views.index(view) for view in views], np.int32)
            single(Memory).outlook[:] = solved[view_of_row]
            return
        free = iter(sorted(set(network.spare_slots) - set(self._slots.values())))
        slots = {key: self._slots[key] if key in self._slots else next(free) for key in keys}
        routes = single(Routes)
        table = np.broadcast_to(routes.field[0], routes.field.shape).copy()
        table[:, :, network.places :] = NO_ROUTE
        for place, key in wanted.items():
            # A steward's own field serves whatever view they come to hold before the next is solved.
            table[place if key.goal is None else (slice(None), *place[1:])] = slots[key]
        jobs = {key: slot for key, slot in slots.items() if key not in self._slots}
        ids = single(Identity).id.copy()
        solving = self._solver.submit(network.solve, jobs, self.hazards, routes)
        self._pending = _Pending(
            tick + self.parameters.ticks_in(_DELAY),
            solving,
            views,
            table,
            slots,
            errand_view,
            ids,
            view_of_row,
        )

    def _wanted_fields(
        self, views: list[View], view_of_row: Ints, errand_view: View, errands: _StaffErrands
    ) -> dict[tuple[int, int, int], FieldKey]:
        """By view, girth and destination."""
        network, traits, bound_for = self._network, single(Traits), single(Intent).destination
        wanted = {}
        for pair in np.unique(view_of_row * len(network.widths) + traits.girth).tolist():
            index, girth = divmod(pair, len(network.widths))
            for way_out in range(network.exits if index else 0):
                wanted[index, girth, way_out] = self._key(views[index], girth, way_out)
            # Those who know of a fire have done with errands.
            if index and errand_view != views[0] and not views[index].hazards & ANY_FIRE:
                in_use = set(bound_for[traits.girth == girth].tolist()) if girth else set(network.errands)
                for place in network.errands:
                    key = self._key(errand_view, girth, place)
                    if place in in_use or key in self._slots:
                        wanted[index, girth, place] = key
        for row in np.flatnonzero(np.isin(traits.steward, list(errands))).tolist():
            steward, index, girth = int(traits.steward[row]), int(view_of_row[row]), int(traits.girth[row])
            goal, shuns_fire = errands[steward]
            shut = np.frombuffer(views[index].shut, bool).copy()
            shut[network.numbering.gate_ways] = False  # staff have keys
            view = View(shut.tobytes(), views[index].hazards if shuns_fire else 0)
            wanted[index, girth, network.post(steward)] = self._key(view, girth, network.post(steward), goal)
        return wanted

    def key_in_use(self, view: View, destination: int) -> FieldKey:
        """That of the field which someone on foot with this view follows."""
        by_the_truth = destination >= self._network.exits and view != self.views[0]
        return self._key(self._errand_view if by_the_truth else view, 0, destination)

    def _key(
        self, view: View, girth: int, destination: int, goal: tuple[float, float, int] | None = None
    ) -> FieldKey:
        barriers = tuple(
            (*barrier.line[0], *barrier.line[1], barrier.place.floor)
            for barrier, way in zip(self._barriers, self._network.numbering.barrier_ways, strict=True)
            if view.shut[way] and barrier.line and barrier.place
        )
        edition = self._edition if view.hazards else 0
        return FieldKey(view.shut, view.hazards, edition, girth, destination, goal, barriers)
