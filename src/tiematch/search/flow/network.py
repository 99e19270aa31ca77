"""Minimum-cost flows for goals in order, with no regard to stability.

Each left agent sends its seats along pairs, or to *idle*. Right agents pass them on, through a
supervisor if they have one, to the sink. Goals are packed into one cost as far as 64 bits allow.
The rest are solved in further stages, each on the arcs that the last left free: its optimal face.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array, int32, offsets, owners
from ...engine.digraph import Digraph
from ..goals import PROJECTS, SUPERVISORS, Goal, Size
from ..task import Task
from .solver import Arcs, cheapest_flow, largest_flow

COST_ROOM = 2**52
"""For the largest cost times the number of nodes."""
_STEPS_AN_ARC = 60


class Bounds(NamedTuple):
    """What a matching must hold, beside keeping within the capacities."""

    usable: Array
    needed: Array
    """These two have a flag for each pair."""
    left: Array
    right: Array
    supervisors: Array
    """These three have each agent's least load."""
    pairs: int = 0

    @classmethod
    def of(cls, task: Task) -> "Bounds":
        """The demands and the minimums. A project that may close is given none."""
        graph, limits = task.graph, task.limits
        usable, needed = np.ones(graph.size, bool), np.zeros(graph.size, bool)
        usable[task.demands.forbid], needed[task.demands.force] = False, True
        left, right = (np.zeros(lists.count, np.int64) for lists in (graph.left, graph.right))
        if limits is None:
            return cls(usable, needed, left, right, right[:0])
        # A flow sees only a project's first supervisor, so the others' minimums must go.
        is_blind = limits.supervisor != limits.first_supervisor[limits.project]
        least = limits.least.copy()
        least[limits.supervisor[is_blind]] = 0
        return cls(usable, needed, left, limits.fixed_minimum.copy(), least)


def is_exact(task: Task) -> bool:
    """Whether the flows are just the matchings that meet the rules; else they are more."""
    limits = task.limits
    if limits is None:
        return True
    matters = limits.can_bind | (limits.least > 0)
    is_tangled = (limits.is_shared[limits.project] & matters[limits.supervisor]).any()
    return not (is_tangled or limits.closable.any())


def leading(goals: Sequence[Goal]) -> list[Goal]:
    """Those before the first that a flow cannot serve."""
    return list(takewhile(lambda goal: goal.suits_flows, goals))


class Network:
    """The first arcs are the pairs `_pairs`; then come loads, by level; then the idle seats."""

    def __init__(self, task: Task, bounds: Bounds, goals: Sequence[Goal]) -> None:
        graph, limits = task.graph, task.limits
        self._goals, self._size = goals, graph.size
        self._is_possible = not (bounds.needed & ~bounds.usable).any()
        self._pairs = pairs = int32(np.flatnonzero(bounds.usable))
        owner, host = graph.agents(0, pairs), graph.left.partner[pairs]
        agents, hosts, heads = graph.left.count, graph.right.count, len(bounds.supervisors)
        idle, sink = agents + hosts + heads, agents + hosts + heads + 1
        seats = np.minimum(graph.left.capacity, np.bincount(owner, minlength=agents))
        room = np.minimum(graph.right.capacity, np.bincount(host, minlength=hosts))
        above = np.full(hosts, -1) if limits is None else limits.first_supervisor
        most = np.bincount(above + 1, room, heads + 1)[1:].astype(np.int64)
        most = most if limits is None else np.minimum(most, limits.capacity)
        total = int(seats.sum())
        arcs: list[tuple[Array, Array, Array, Array]]
        arcs = [(owner, agents + host, bounds.needed[pairs], np.ones(len(pairs), np.int8))]
        self._seats: list[tuple[Array, Array]] = []
        for level, first, onward, low, high in (
            (
                PROJECTS,
                agents,
                np.where(above < 0, sink, agents + hosts + above),
                bounds.right,
                room,
            ),
            (SUPERVISORS, agents + hosts, np.full(heads, sink), bounds.supervisors, most),
        ):
            self._is_possible &= bool((low <= high).all())
            at, seat = np.arange(len(high)), 0 * high
            if any(level in goal.levels for goal in goals):  # An arc for each seat.
                at = owners(offsets(high))
                seat = np.arange(len(at)) - offsets(high)[at]
                low, high = seat < low[at], np.ones(len(at), np.int8)
            self._seats.append((at, seat))
            arcs.append((first + at, onward[at], low, high))
        arcs.append((np.arange(agents), np.full(agents, idle), 0 * seats, seats - bounds.left))
        arcs.append((int32([idle]), int32([sink]), int32([0]), int32([total - bounds.pairs])))
        self._tail, self._head, self._low, self._high = (
            np.concatenate(list(map(int32, column))) for column in zip(*arcs, strict=True)
        )
        self._is_possible &= bool((self._low <= self._high).all())
        self._supply = np.zeros(sink + 1, np.int64)
        self._supply[:agents], self._supply[sink] = seats, -total
        self._first_idle = len(self._tail) - agents - 1
        has_floor = self._low.any() or bounds.left.any() or bounds.pairs
        self._is_a_maximum = bool(goals) and isinstance(goals[0], Size) and not has_floor
        """Whether the next stage asks only for the cheapest of the largest flows."""
        self._longest_cycle = 2 * min(agents, hosts + heads) + 6

    def _costs(self, goal: Goal) -> Array:
        costs = [goal.pair_costs(self._pairs)]
        costs += [goal.seat_costs(level, *seats) for level, seats in enumerate(self._seats)]
        return np.concatenate([*costs, np.zeros(len(self._tail) - sum(map(len, costs)), np.int64)])

    def _stages(self) -> Iterator[Array]:
        """Packed costs for the arcs still free. A weight outweighs any cycle of the later goals."""
        packed, free = None, self._low < self._high
        for goal in self._goals:
            costs = self._costs(goal)
            if not (span := int(np.abs(costs[free]).max(initial=0))):
                continue
            weight = span * self._longest_cycle + 1
            if packed is None:
                packed = costs
            elif (int(np.abs(packed[free]).max()) + 1) * weight * len(self._supply) < COST_ROOM:
                packed = packed * weight + costs
            else:
                yield packed
                self._keep_optimal(packed, 2**62)
                free = self._low < self._high
                packed = costs if costs[free].any() else None
            del costs
        yield np.zeros(len(self._tail), np.int64) if packed is None else packed

    def optimum(self) -> Array | None:
        """The pairs of the best flow; None if no flow keeps within the bounds."""
        for costs in self._stages() if self._is_possible else ():
            if self._is_a_maximum:
                self._take_the_largest(costs)
                continue
            arcs = Arcs(self._tail, self._head, self._high - self._low, costs)
            if (flow := cheapest_flow(arcs, self._supply_above_the_floors())) is None:
                return None
            self._flow = self._low + flow
        return self._pairs[self._flow[: len(self._pairs)] > 0] if self._is_possible else None

    def _supply_above_the_floors(self) -> Array:
        nodes = len(self._supply)
        sent, taken = (np.bincount(ends, self._low, nodes) for ends in (self._tail, self._head))
        return self._supply + (taken - sent).astype(np.int64)

    def _take_the_largest(self, costs: Array) -> None:
        """With the number of pairs settled, the size's great weight can come off their costs."""
        count, self._is_a_maximum = len(self._pairs), False
        kept = np.flatnonzero(self._high[: self._first_idle])
        arcs = Arcs(self._tail, self._head, self._high, costs).only(kept)
        arcs.cost[:count] -= costs[:count].min(initial=0)
        self._follow(self._pairs[largest_flow(arcs, self._supply)[:count] > 0])

    def _follow(self, pairs: Array) -> None:
        """Take the flow of a matching that is within the bounds."""
        nodes = len(self._supply)
        self._flow = flow = np.zeros(len(self._tail), np.int32)
        flow[np.searchsorted(self._pairs, pairs)] = 1
        first = len(self._pairs)
        for at, seat in self._seats:
            arcs, inflow = slice(first, first + len(at)), np.bincount(self._head, flow, nodes)
            flow[arcs] = np.clip(inflow[self._tail[arcs]] - seat, 0, self._high[arcs])
            first += len(at)
        flow[first:-1] = (self._supply - np.bincount(self._tail, flow, nodes))[self._tail[first:-1]]
        flow[-1] = flow[first:-1].sum()

    def _residual(self) -> tuple[Array, Array, Digraph]:
        forward, backward = (
            np.flatnonzero(self._flow < self._high),
            np.flatnonzero(self._flow > self._low),
        )
        tails = np.append(self._tail[forward], self._head[backward])
        heads = np.append(self._head[forward], self._tail[backward])
        return forward, backward, Digraph(len(self._supply), tails, heads)

    def _keep_optimal(self, costs: Array, most_steps: int) -> bool:
        """Fix each arc that no optimal flow changes. False if ours is not seen to be optimal."""
        forward, backward, residual = self._residual()
        price = residual.potentials(np.append(costs[forward], -costs[backward]), most_steps)
        if price is not None:
            fixed = costs + price[self._tail] != price[self._head]
            self._low[fixed] = self._high[fixed] = self._flow[fixed]
        return price is not None

    def first_losses(self, pairs: Array) -> tuple[Array, int]:
        """For each pair, how many leading goals some flow that holds it can keep at their best.

        That is -1 if no flow holds it. The matching `pairs` must be within the bounds. It is seen
        to be optimal in as many goals as the second result says, and no count exceeds that.
        """
        self._follow(pairs)
        count, flow = len(self._pairs), self._flow
        kept, depth = np.full(self._size, -1, np.int32), 0
        while True:
            component = self._residual()[2].components()
            is_open = (self._low < self._high) & (component[self._tail] == component[self._head])
            kept[self._pairs[(is_open | (flow > 0))[:count]]] = depth
            patience = _STEPS_AN_ARC * len(flow) + 1_000_000
            if depth == len(self._goals) or not self._keep_optimal(
                self._costs(self._goals[depth]), patience
            ):
                return kept, depth
            depth += 1
