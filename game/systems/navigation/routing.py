"""Keeps a set of route fields for each outlook on the station that people hold.

An outlook is what someone believes: which doors are shut, and which hazards there are. Fields are
solved on another thread and taken up a fixed time later, so a frame need not wait for them and the run
does not depend on how long they took.

Errands have far more destinations than leaving does, so whoever knows of any change runs theirs by the truth.
"""

from functools import partial

import numpy as np

from game.air.contents import EXTINCTION, Air
from game.components.hazards import Hazards
from game.components.people import DANGERS, NOWHERE, Identity, Intent, Ints, Memory, Traits
from game.components.service import Barrier
from game.components.station import Steward, Ways
from game.engine.system import System
from game.engine.world import each, replace, single
from game.level.numbering import Numbering
from game.routes.danger import HazardCosts
from game.routes.fields import NO_ROUTE, Routes
from game.routes.network import FieldKey, RouteNetwork
from game.routes.planning import OrderedRoutes, Outlook, RoutePlanning
from game.routes.solving import Solving

_DELAY = 1.0  # s; about the time people take to react
_SMOKE_STEP = 1.2  # times as much smoke, at which routes are solved again
_SHORTEST_EDITION = 8.0  # s between solving again for fires that merely grow
_FOR_ROUTES = ["x", "y", "floor", "bit", "barred_radius", "shunned_beyond", "shunning"]
_THICK = 1.0  # 1/m of smoke, which is shunned in full
_WORTH_SHUNNING = 0.1  # 1/m


# By steward: the goal, and whether they shun fire.
_StaffErrands = dict[int, tuple[tuple[float, float, int], bool]]


class Routing(System):
    def is_ready(self) -> bool:
        planning = single(RoutePlanning)
        ordered, first = planning.ordered, planning.first_errands
        waiting = ordered is not None and self.clock.tick >= ordered.due and not ordered.solving.is_done
        return not waiting and (first is None or first.is_done)

    def process(self) -> None:
        planning, memory = single(RoutePlanning), single(Memory)
        if planning.first_errands:
            replace(single(Routes).with_fields(planning.first_errands.fields()))
            planning.first_errands = None
        if planning.ordered and self.clock.tick >= planning.ordered.due:
            _take_up(planning, planning.ordered)
        real = single(Hazards).bits
        if real or planning.outline[0]:
            self._review_hazards(planning, single(Hazards))
        errands = {s.index: (s.goal, s.task != "extinguish") for s in each(Steward) if s.walking and s.goal}
        if not (real or errands or planning.slots or single(Ways).changes[: single(RouteNetwork).ways].any()):
            return

        held, holder, counts = self._outlooks_held(real)
        solved = planning.outlooks
        index = np.array([solved.index(one) if one in solved else NOWHERE for one in held], np.int32)
        memory.outlook[:] = np.where(index[holder] == NOWHERE, memory.outlook, index[holder])
        if planning.ordered is None:
            self._order_fields(real, held, holder, counts, errands)

    def _review_hazards(self, planning: RoutePlanning, hazards: Hazards) -> None:
        """Start a new edition if they have changed enough."""
        now, air, rows = self.clock.time, single(Air), hazards.rows
        steady, growing = (
            tuple(rows[rows["grows"] == grows][_FOR_ROUTES].tolist()) for grows in (False, True)
        )
        smoky = air.ledger[0] > 0 and EXTINCTION * air.burnt.max() > _WORTH_SHUNNING
        smoke = int(np.log(air.ledger[0]) / np.log(_SMOKE_STEP)) if smoky else None
        outline, detail = (hazards.bits, steady), (growing, smoke)
        overdue = detail != planning.detail and now >= planning.edition_at + _SHORTEST_EDITION
        if outline != planning.outline or overdue:
            planning.edition, planning.edition_at = planning.edition + 1, now
            planning.outline, planning.detail = outline, detail
            thickness = np.clip((EXTINCTION * air.burnt - _WORTH_SHUNNING) / _THICK, 0, 3)
            smoke_cost = (self.parameters.smoke_shunned * thickness).astype(np.float32)
            planning.hazards = HazardCosts(hazards, smoke_cost, air.of_node)

    def _outlooks_held(self, real: int) -> tuple[list[Outlook], Ints, Ints]:
        """The outlooks there are, which of them each person holds, and how many hold each."""
        memory, ways, network = single(Memory), single(Ways), single(RouteNetwork)
        changed = np.flatnonzero(ways.changes[: network.ways])
        hazards = memory.hazards & real
        # Any odd multipliers do: they only tell the outlooks apart.
        weights = (np.random.default_rng(0).integers(2**54, size=len(changed)) | 1) << 8
        marks = (memory.news[:, changed] & 1) @ weights + hazards
        _, example, holder, counts = np.unique(
            marks, return_index=True, return_inverse=True, return_counts=True
        )
        shut = ways.shut_at_start[: network.ways] ^ (memory.news[example, : network.ways] & 1).astype(bool)
        outlooks = [
            Outlook(flags.tobytes(), int(known)) for flags, known in zip(shut, hazards[example], strict=True)
        ]
        return outlooks, holder.astype(np.int32), counts.astype(np.int32)

    def _order_fields(
        self,
        real: int,
        held: list[Outlook],
        holder: Ints,
        counts: Ints,
        errands: _StaffErrands,
    ) -> None:
        network, ways, planning = single(RouteNetwork), single(Ways), single(RoutePlanning)
        first = planning.outlooks[0]
        others = [held[index] for index in np.argsort(-counts, kind="stable") if held[index] != first]
        if len(others) > network.most_outlooks:
            # Those who hold the rarest outlooks are given the truth instead.
            truth = Outlook(ways.shut_now()[: network.ways].tobytes(), real)
            others = [
                *[outlook for outlook in others if outlook != truth][: network.most_outlooks - 1],
                truth,
            ]
        outlooks = [first, *others]
        outlook_of_row = np.array(
            [outlooks.index(outlook) if outlook in outlooks else len(others) for outlook in held], np.int32
        )[holder]

        errand_outlook = Outlook(ways.shut_now()[: network.ways].tobytes(), real & ~DANGERS)
        wanted = self._wanted_fields(outlooks, outlook_of_row, errand_outlook, errands)
        keys = dict.fromkeys(wanted.values())
        same_outlooks = set(outlooks) <= set(planning.outlooks) and errand_outlook == planning.errand_outlook
        if keys.keys() <= planning.slots.keys() and same_outlooks and (keys or not planning.slots):
            solved = np.array([planning.outlooks.index(outlook) for outlook in outlooks], np.int32)
            single(Memory).outlook[:] = solved[outlook_of_row]
            return
        free = iter(sorted(set(network.spare_slots) - set(planning.slots.values())))
        slots = {key: planning.slots[key] if key in planning.slots else next(free) for key in keys}
        in_use = single(Routes).field
        table = np.broadcast_to(in_use[0], in_use.shape).copy()
        table[:, :, network.places :] = NO_ROUTE
        for place, key in wanted.items():
            # A steward's own field serves whatever outlook they come to hold before the next is solved.
            table[place if key.goal is None else (slice(None), *place[1:])] = slots[key]
        jobs = {key: slot for key, slot in slots.items() if key not in planning.slots}
        planning.ordered = OrderedRoutes(
            due=self.clock.tick + self.parameters.ticks_in(_DELAY),
            solving=Solving(partial(network.solve, jobs, planning.hazards)),
            outlooks=tuple(outlooks),
            table=table,
            slots=slots,
            errand_outlook=errand_outlook,
            ids=single(Identity).id.copy(),
            outlook_of_id=outlook_of_row,
        )

    def _wanted_fields(
        self, outlooks: list[Outlook], outlook_of_row: Ints, errand_outlook: Outlook, errands: _StaffErrands
    ) -> dict[tuple[int, int, int], FieldKey]:
        """By outlook, girth and destination."""
        network, traits, bound_for = single(RouteNetwork), single(Traits), single(Intent).destination
        wanted = {}
        for pair in np.unique(outlook_of_row * len(network.widths) + traits.girth).tolist():
            index, girth = divmod(pair, len(network.widths))
            for way_out in range(network.exits if index else 0):
                wanted[index, girth, way_out] = _key(outlooks[index], girth, way_out)
            # Those who know of a danger have done with errands.
            if index and errand_outlook != outlooks[0] and not outlooks[index].hazards & DANGERS:
                in_use = set(bound_for[traits.girth == girth].tolist()) if girth else set(network.errands)
                for place in network.errands:
                    key = _key(errand_outlook, girth, place)
                    if place in in_use or key in single(RoutePlanning).slots:
                        wanted[index, girth, place] = key
        for row in np.flatnonzero(np.isin(traits.steward, list(errands))).tolist():
            steward, index, girth = int(traits.steward[row]), int(outlook_of_row[row]), int(traits.girth[row])
            goal, shuns_fire = errands[steward]
            shut = np.frombuffer(outlooks[index].shut, bool).copy()
            shut[network.numbering.gate_ways] = False  # staff have keys
            outlook = Outlook(shut.tobytes(), outlooks[index].hazards if shuns_fire else 0)
            wanted[index, girth, network.post(steward)] = _key(outlook, girth, network.post(steward), goal)
        return wanted


def _take_up(planning: RoutePlanning, ordered: OrderedRoutes) -> None:
    freed = set(planning.slots.values()) - set(ordered.slots.values())
    replace(single(Routes).with_fields(ordered.solving.fields(), freed)._replace(field=ordered.table))
    planning.outlooks, planning.slots, planning.ordered = ordered.outlooks, ordered.slots, None
    planning.errand_outlook, memory = ordered.errand_outlook, single(Memory)
    _, rows, then = np.intersect1d(single(Identity).id, ordered.ids, True, return_indices=True)
    memory.outlook[:] = 0  # for those who have come in since
    memory.outlook[rows] = ordered.outlook_of_id[then]


def key_in_use(outlook: Outlook, destination: int) -> FieldKey:
    """That of the field which someone on foot with this outlook follows."""
    planning = single(RoutePlanning)
    by_the_truth = destination >= single(RouteNetwork).exits and outlook != planning.outlooks[0]
    return _key(planning.errand_outlook if by_the_truth else outlook, 0, destination)


def _key(
    outlook: Outlook, girth: int, destination: int, goal: tuple[float, float, int] | None = None
) -> FieldKey:
    barriers = tuple(
        (*barrier.line[0], *barrier.line[1], barrier.place.floor)
        for barrier, way in zip(each(Barrier), single(Numbering).barrier_ways, strict=True)
        if outlook.shut[way] and barrier.line and barrier.place
    )
    edition = single(RoutePlanning).edition if outlook.hazards else 0
    return FieldKey(outlook.shut, outlook.hazards, edition, girth, destination, goal, barriers)
