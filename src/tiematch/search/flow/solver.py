"""One minimum-cost flow, by OR-Tools, after a reduction that makes it smaller.

In stable improvement most left agents have one seat and at most two ways to fill it. Such a node
is sent along its first arc, and the second becomes an arc from the first's head to its own.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array, int32, return_freed_memory
from ...engine.digraph import Digraph
from ...errors import InputError
from ...sides.runs import totals

_ARCS_WORTH_A_TRIM = 300_000
_BITS_A_TRY = 6


class CostsTooLarge(Exception):
    """For n nodes, the solver is only sure to take costs below 2^63 / (2 n^2)."""


class Arcs(NamedTuple):
    tail: Array
    head: Array
    room: Array
    cost: Array

    def only(self, kept: Array) -> "Arcs":
        return Arcs(*(column[kept] for column in self))


def largest_flow(arcs: Arcs, supply: Array) -> Array:
    """The flow on each arc, in the cheapest of the largest flows. The supplies are only limits."""
    flow = _solved(arcs, supply, True)
    assert flow is not None, "the empty flow is allowed"
    return flow


def cheapest_flow(arcs: Arcs, supply: Array) -> Array | None:
    """The flow on each arc; None if the supplies cannot be met."""
    first, second, rival = _simple_choices(arcs, supply)
    supply = supply + np.bincount(arcs.head[first], minlength=len(supply))
    supply[arcs.tail[first]] = 0
    is_kept = arcs.room > 0
    is_kept[first] = False
    place = np.cumsum(is_kept, dtype=np.int32)[second] - 1
    rest = arcs.only(is_kept)
    rest.tail[place], rest.room[place] = arcs.head[rival], 1
    rest.cost[place] -= arcs.cost[rival]
    if (found := _by_scaling(rest, supply)) is None:
        return None
    flow = np.zeros(len(is_kept), np.int32)
    flow[is_kept], flow[first] = found, 1
    flow[rival] -= flow[second]
    return flow


def _by_scaling(arcs: Arcs, supply: Array) -> Array | None:
    """Costs that are too large are first solved without their last bits.

    Under the prices of that flow, an arc whose cost outweighs all that those bits can add up to on
    a cycle has its flow already. The other arcs' costs are small, and are solved again.
    """
    flow, nodes, shift, shifted = np.zeros(len(arcs.tail), np.int32), len(supply), 0, 64
    numbers: Array | slice = slice(None)
    while True:
        try:
            found = _solved(
                arcs._replace(cost=arcs.cost >> shift) if shift else arcs, supply, False
            )
        except CostsTooLarge:
            shift += _BITS_A_TRY
            continue
        if found is None:
            return None
        flow[numbers] = found
        if not shift:
            return flow
        if shift >= shifted:
            raise InputError("weights: they are too fine for so large a market; round them")
        forward, backward, rough = found < arcs.room, found > 0, arcs.cost >> shift
        tails = np.append(arcs.tail[forward], arcs.head[backward])
        heads = np.append(arcs.head[forward], arcs.tail[backward])
        costs = np.append(rough[forward], -rough[backward])
        price = Digraph(nodes, tails, heads).potentials(costs, 2**62)
        assert price is not None, "an optimal flow has prices"
        cost = arcs.cost + ((price[arcs.tail] - price[arcs.head]) << shift)
        is_free = np.abs(cost) <= nodes << shift
        settled = found * ~is_free
        supply = supply + totals(arcs.head, settled, nodes) - totals(arcs.tail, settled, nodes)
        arcs, numbers = (
            arcs._replace(cost=cost).only(is_free),
            np.arange(len(flow))[numbers][is_free],
        )
        shifted, shift = shift, 0


def _simple_choices(arcs: Arcs, supply: Array) -> tuple[Array, Array, Array]:
    """Of the nodes that only choose: the first arcs, the second arcs, and the first beside each."""
    has_room = arcs.room > 0
    is_simple = (supply == 1) & (np.bincount(arcs.tail[has_room], minlength=len(supply)) <= 2)
    is_simple[arcs.head] = False
    own = int32(np.flatnonzero(is_simple[arcs.tail] & has_room))
    own = own[np.argsort(arcs.tail[own], kind="stable")]
    is_second = np.diff(arcs.tail[own], prepend=-1) == 0
    return own[~is_second], own[is_second], own[np.flatnonzero(is_second) - 1]


def _solved(arcs: Arcs, supply: Array, is_maximum: bool) -> Array | None:
    """Nodes that play no part are left out, since the solver's effort grows with their number."""
    from ortools.graph.python.min_cost_flow import SimpleMinCostFlow

    is_used = supply != 0
    is_used[arcs.tail] = is_used[arcs.head] = True
    number, solver = np.cumsum(is_used, dtype=np.int32) - 1, SimpleMinCostFlow()
    added = solver.add_arcs_with_capacity_and_unit_cost(
        number[arcs.tail], number[arcs.head], arcs.room.astype(np.int64), arcs.cost
    )
    solver.set_nodes_supplies(number[is_used], supply[is_used])
    if len(added) > _ARCS_WORTH_A_TRIM:
        return_freed_memory()
    status = solver.solve_max_flow_with_min_cost() if is_maximum else solver.solve()
    if status == solver.INFEASIBLE:
        return None
    if status == solver.BAD_COST_RANGE:
        raise CostsTooLarge
    assert status == solver.OPTIMAL, f"a flow ended with {status}"
    return int32(solver.flows(added))
