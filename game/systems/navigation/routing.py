"""Keeps route fields for every outlook on the station that somebody holds.

An outlook is what someone believes: which doors are shut, and which hazards there are.
"""

from dataclasses import dataclass, field

import numpy as np

from game.air.contents import EXTINCTION, Air
from game.components.hazards import Hazards
from game.components.people import DANGERS, NOWHERE, Intent, Ints, Itinerary, Memory, Traits
from game.components.service import Barrier
from game.components.station import Steward, Ways
from game.engine.registry import STATE, component
from game.engine.system import System
from game.engine.world import each, replace, single
from game.level.model import Area, Level, Point
from game.routes.fields import NO_ROUTE, NO_WAY, Field, Routes, Slots, dangers_of
from game.routes.graph import Graph
from game.routes.network import FieldKey, Outlook, RouteNetwork
from game.systems.navigation.queues import no_queues

_SMOKE_STEP = 1.2  # times as much smoke, at which routes are solved again
_SHORTEST_EDITION = 8.0  # s between solving again for fires that merely grow
_FOR_ROUTES = ["x", "y", "floor", "bit", "barred_radius", "shunned_beyond", "shunning"]
_THICK = 1.0  # 1/m of smoke, which is shunned in full
_WORTH_SHUNNING = 0.1  # 1/m


@component(STATE, hashed=False)
@dataclass
class RoutePlanning:
    bare: Graph  # with no waypoints round hazards
    fields: dict[FieldKey, Field]
    serial: int  # of the next field
    barriers: dict[int, Area] = field(default_factory=dict)  # in the graph, by the number of their solid
    one_way: dict[int, Point] = field(default_factory=dict)  # the same
    demand: tuple[object, ...] = ()  # all that the choice of fields was made from
    # The hazards as routes know them. An edition lasts until their outline or, in time, their detail changes.
    edition_at: float = 0.0  # s
    outline: tuple[int, object] = (0, ())
    detail: tuple[object, ...] = ()


class Routing(System):
    @classmethod
    def own_components(cls) -> list[object]:
        routes, network = single(Routes), single(RouteNetwork)
        keys = network.first_keys(single(Ways).shut_at_start[: network.ways])
        fields = dict(zip(keys, routes.slots.fields[1:], strict=True))
        return [RoutePlanning(routes.graph, fields, len(routes.slots))]

    def process(self) -> None:
        planning, network, hazards = single(RoutePlanning), single(RouteNetwork), single(Hazards)
        walking = [steward for steward in each(Steward) if steward.walking and steward.goal]
        if not (hazards.bits or walking or planning.demand or single(Ways).changes[: network.ways].any()):
            return
        _review_barriers(planning)
        self._review_hazards(planning, hazards)
        outlooks = _sort_by_outlook(hazards.bits)
        _provide_fields(planning, outlooks, walking)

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
        if outline == planning.outline and not (overdue and hazards.bits):
            return
        planning.edition_at, planning.outline, planning.detail = now, outline, detail
        thickness = (
            np.clip((EXTINCTION * air.burnt - _WORTH_SHUNNING) / _THICK, 0, 3) if smoky else np.zeros(0)
        )
        smoke_cost, heeded = (
            (self.parameters.smoke_shunned * thickness).astype(np.float32),
            rows[rows["alters_routes"]],
        )
        graph = single(RouteNetwork).round_hazards(planning.bare, heeded)
        replace(
            single(Routes)._replace(
                graph=graph, dangers=dangers_of(heeded, air.grid, air.of_node, smoke_cost)
            )
        )
        planning.fields = {key: one for key, one in planning.fields.items() if not key.outlook.hazards}
        planning.demand, waypoint = (), single(Itinerary).waypoint
        waypoint[waypoint >= graph.fixed] = NO_WAY


def _review_barriers(planning: RoutePlanning) -> None:
    network = single(RouteNetwork)
    solids = dict(zip(network.numbering.barrier_solids, each(Barrier), strict=True))
    standing = {
        solid: barrier.place for solid, barrier in solids.items() if barrier.place and barrier.bars_routes
    }
    one_way = {solid: way for solid in standing if (way := solids[solid].towards)}
    if (standing, one_way) != (planning.barriers, planning.one_way):
        planning.barriers, planning.one_way, planning.bare = (
            standing,
            one_way,
            network.graph(standing, one_way),
        )
        planning.fields, planning.outline = {}, (0, None)
        replace(no_queues(single(Level), planning.bare.lines))
        single(Itinerary).waypoint[:], single(Itinerary).openings[:] = NO_WAY, NOWHERE


def _sort_by_outlook(real: int) -> list[Outlook]:
    """Give each person the number of theirs. The first is the station as it starts."""
    memory, ways, count = single(Memory), single(Ways), single(RouteNetwork).ways
    changed, hazards = np.flatnonzero(ways.changes[:count]), memory.hazards & real
    # Any odd multipliers do: they only tell the outlooks apart.
    weights = (np.random.default_rng(0).integers(2**46, size=len(changed)) | 1) << 16
    marks = (memory.news[:, changed] & 1) @ weights + hazards
    distinct, example, holder = np.unique(marks, return_index=True, return_inverse=True)
    shut = ways.shut_at_start[:count] ^ (memory.news[example, :count] & 1).astype(bool)
    held = [Outlook(flags.tobytes(), int(known)) for flags, known in zip(shut, hazards[example], strict=True)]
    memory.outlook[:] = (np.cumsum(distinct != 0) * (distinct != 0))[holder]
    first = Outlook(ways.shut_at_start[:count].tobytes(), 0)
    return [first, *(outlook for outlook in held if outlook != first)]


def _provide_fields(planning: RoutePlanning, outlooks: list[Outlook], walking: list[Steward]) -> None:
    """Those who know of a danger have done with errands, but for the one that they are on."""
    network, traits, outlook_of = single(RouteNetwork), single(Traits), single(Memory).outlook
    girths, bound_for = len(network.widths), single(Intent).destination
    kinds = outlook_of * girths + traits.girth
    alarmed = np.array([bool(outlook.hazards & DANGERS) for outlook in outlooks])[outlook_of]
    errands = np.unique((kinds * network.destinations + bound_for)[alarmed & (bound_for >= network.exits)])
    held, posts = np.unique(kinds).tolist(), _keys_of_staff(outlooks, outlook_of, walking)
    if planning.demand == (demand := (outlooks, held, errands.tolist(), posts)):
        return

    wanted = {
        (0, key.girth, key.destination): key
        for key in network.first_keys(np.frombuffer(outlooks[0].shut, bool))
    }
    for index, girth in (divmod(kind, girths) for kind in held):
        for place in (*range(network.exits), *(() if outlooks[index].hazards & DANGERS else network.errands)):
            wanted[index, girth, place] = FieldKey(outlooks[index], girth, place)
    for kind, place in (divmod(errand, network.destinations) for errand in errands.tolist()):
        if place in network.errands:
            wanted[*divmod(kind, girths), place] = FieldKey(outlooks[kind // girths], kind % girths, place)
    keys = list(dict.fromkeys([*wanted.values(), *posts]))
    routes, missing = single(Routes), [key for key in keys if key not in planning.fields]
    fresh = network.solve(routes.graph, routes.dangers, missing, planning.serial, planning.fields)
    solved = planning.fields | dict(zip(missing, fresh, strict=True))
    planning.fields, planning.demand = {key: solved[key] for key in keys}, demand
    planning.serial += len(missing)

    slots = {key: slot for slot, key in enumerate(keys, start=1)}
    table = np.full((len(outlooks), girths, network.destinations), NO_ROUTE, np.int32)
    for (index, girth, place), key in wanted.items():
        table[index or slice(None), girth, place] = slots[key]  # the first stands in for those not solved
    for key in posts:
        table[:, key.girth, key.destination] = slots[key]
    replace(
        routes._replace(field=table, slots=Slots([routes.slots.fields[NO_ROUTE], *planning.fields.values()]))
    )


def _keys_of_staff(outlooks: list[Outlook], outlook_of: Ints, walking: list[Steward]) -> list[FieldKey]:
    network, traits, keys = single(RouteNetwork), single(Traits), []
    for steward in walking:
        for row in np.flatnonzero(traits.steward == steward.index).tolist():
            believed = outlooks[outlook_of[row]]
            shut = np.frombuffer(believed.shut, bool).copy()
            shut[network.numbering.gate_ways] = False  # staff have keys
            outlook = Outlook(shut.tobytes(), 0 if steward.task == "extinguish" else believed.hazards)
            keys.append(FieldKey(outlook, int(traits.girth[row]), network.post(steward.index), steward.goal))
    return keys
