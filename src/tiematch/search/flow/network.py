"""Minimum-cost flows for goals in order, with no regard to stability.

Each left agent sends its seats along pairs, or to *idle*. They pass down the left side's forest of
counts, and up the right side's to the sink. Goals are packed into one cost as far as 64 bits allow.
The rest are solved in further stages, each on the arcs that the last left free: its optimal face.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple

import numpy as np

from ...aims.goal import Goal
from ...engine.arrays import Array, int32, offsets, owners
from ...engine.digraph import Digraph
from ...engine.graph import Graph
from ...rules.counts import Counts
from ..task import Task
from .forests import ROOT, Forest, Forests
from .solver import Arcs, CostsTooLarge, cheapest_flow, largest_flow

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
    """These two have each agent's least load."""
    counts: Counts
    """A group that may be empty is given no least."""
    pairs: int = 0

    @classmethod
    def of(cls, task: Task) -> "Bounds":
        graph = task.graph
        usable, needed = np.ones(graph.size, bool), np.zeros(graph.size, bool)
        usable[task.demands.forbid], needed[task.demands.force] = False, True
        left, right = (np.zeros(lists.count, np.int64) for lists in (graph.left, graph.right))
        return cls(usable, needed, left, right, task.counts)


class _Loads(NamedTuple):
    """The arcs that carry the loads of one forest's nodes. A priced node has one for each seat."""

    forest: Forest
    node: Array
    seat: Array
    low: Array
    high: Array


class Network:
    """The first arcs are the pairs `_pairs`; then come each side's loads; then the idle seats."""

    def __init__(self, graph: Graph, bounds: Bounds, goals: Sequence[Goal]) -> None:
        self._goals, self._size = goals, graph.size
        self._counts = counts = Counts.joined(
            [bounds.counts, *(goal.tally.unbounded() for goal in goals)]
        )
        self._first_priced = np.cumsum([len(bounds.counts), *(len(goal.tally) for goal in goals)])
        self.forests = Forests(graph, counts, np.arange(len(counts)) >= len(bounds.counts))
        self._pairs = pairs = int32(np.flatnonzero(bounds.usable))
        self._is_possible = not (bounds.needed & ~bounds.usable).any()
        self._is_possible &= bool((counts.floor <= counts.base + counts.lengths).all())
        left, right = self.forests.left, self.forests.right
        first_right, source = len(left.parent), len(left.parent) + len(right.parent)
        idle, sink = source + 1, source + 2

        low, high = self._node_bounds(left, graph.left.capacity, bounds.left)
        is_root = (left.parent == ROOT) & (left.group == ROOT)
        roots = np.flatnonzero(is_root)
        self._supply = np.zeros(sink + 1, np.int64)
        self._supply[roots] = high[roots]
        self._supply[source] = high[(left.parent == ROOT) & ~is_root].sum()
        self._supply[sink] = -(total := int(self._supply.sum()))
        down = self._load_arcs(left, np.flatnonzero(~is_root), low, high)
        up = self._load_arcs(
            right,
            np.arange(len(right.parent)),
            *self._node_bounds(right, graph.right.capacity, bounds.right),
        )
        self._loads, self._first_idle = (down, up), len(pairs) + len(down.node) + len(up.node)
        above, onward = left.parent[down.node], right.parent[up.node]
        arcs = (
            (
                left.leaf[pairs],
                first_right + right.leaf[pairs],
                bounds.needed[pairs],
                bounds.usable[pairs],
            ),
            (np.where(above == ROOT, source, above), down.node, down.low, down.high),
            (
                first_right + up.node,
                np.where(onward == ROOT, sink, first_right + onward),
                up.low,
                up.high,
            ),
            (roots, np.full(len(roots), idle), 0 * roots, (high - low)[roots]),
            ([source, idle], [idle, sink], [0, 0], [self._supply[source], total - bounds.pairs]),
        )
        self._tail, self._head, self._low, self._high = (
            np.concatenate(list(map(int32, column))) for column in zip(*arcs, strict=True)
        )
        self._is_possible &= bool((self._low <= self._high).all())
        has_floor = self._low.any() or bounds.left.any() or bounds.pairs
        self._is_a_maximum = bool(goals) and goals[0].counts_pairs and not has_floor
        """Whether the next stage asks only for the cheapest of the largest flows."""
        self._most_pairs_in_a_cycle = 2 * min(first_right, len(right.parent)) + 6

    def _node_bounds(self, forest: Forest, capacity: Array, least: Array) -> tuple[Array, Array]:
        counts, agents, group = self._counts, len(capacity), forest.group[len(capacity) :]
        high = forest.loads(self._pairs)
        np.minimum(high[:agents], capacity, out=high[:agents])
        outer = slice(agents, forest.first_inner)
        high[outer] = forest.sums(high * (forest.group == ROOT))[outer]
        np.minimum(high[agents:], (counts.most - counts.base)[group], out=high[agents:])
        floor = np.maximum(counts.floor - counts.base, 0) * self.forests.is_whole
        low = np.append(least, floor[group])
        self._is_possible &= bool((low <= high).all())
        return low, np.maximum(high, 0)

    def _load_arcs(self, forest: Forest, nodes: Array, low: Array, high: Array) -> _Loads:
        is_priced = forest.group[nodes] >= self._first_priced[0]
        start = offsets(np.where(is_priced, high[nodes], 1))
        at = owners(start)
        node, seat = nodes[at], np.arange(len(at)) - start[at]
        return _Loads(forest, node, seat, low[node], np.where(is_priced[at], 1, high[node]))

    @property
    def is_exact(self) -> bool:
        """Whether the flows are just the matchings within the bounds; else they are more."""
        return bool(self.forests.is_whole.all()) and not self._counts.has_gap.any()

    @property
    def served(self) -> int:
        """The number of leading goals that it prices exactly."""
        cut = np.append(np.flatnonzero(~self.forests.is_whole), len(self._counts))
        return int(
            np.searchsorted(self._first_priced[1:], cut[cut >= self._first_priced[0]][0], "right")
        )

    def _costs(self, at: int) -> Array:
        goal, (first, end) = self._goals[at], self._first_priced[at : at + 2]
        costs = np.zeros(len(self._tail), np.int64)
        costs[: len(self._pairs)] = goal.pair_costs(self._pairs)
        if goal.tally:
            group = np.concatenate([loads.forest.group[loads.node] for loads in self._loads])
            own = np.flatnonzero((first <= group) & (group < end))
            seat = np.concatenate([loads.seat for loads in self._loads])[own]
            seat += self._counts.base[group[own]]
            costs[len(self._pairs) + own] = goal.seat_costs(group[own] - first, seat)
        return costs

    def _stages(self) -> Iterator[Array]:
        """Packed costs for the arcs still free. A weight outweighs any cycle of the later goals."""
        packed, free = None, self._low < self._high
        for at, goal in enumerate(self._goals):
            costs = self._costs(at)
            if not (span := int(np.abs(costs[free]).max(initial=0))):
                continue
            weight = span * (self._most_pairs_in_a_cycle + len(goal.tally)) + 1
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
            if self._is_a_maximum and self._take_the_largest(costs):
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

    def _take_the_largest(self, costs: Array) -> bool:
        """With the number of pairs settled, the size's great weight can come off their costs."""
        count, self._is_a_maximum = len(self._pairs), False
        kept = np.flatnonzero(self._high[: self._first_idle])
        arcs = Arcs(self._tail, self._head, self._high, costs).only(kept)
        arcs.cost[:count] -= costs[:count].min(initial=0)
        try:
            self._follow(self._pairs[largest_flow(arcs, self._supply)[:count] > 0])
        except CostsTooLarge:
            return False
        return True

    def _follow(self, pairs: Array) -> None:
        """Take the flow of a matching that is within the bounds."""
        self._flow = flow = np.zeros(len(self._tail), np.int32)
        flow[np.searchsorted(self._pairs, pairs)] = 1
        loads = [own.forest.loads(pairs)[own.node] - own.seat for own in self._loads]
        arcs, idle = slice(len(self._pairs), self._first_idle), slice(self._first_idle, -1)
        flow[arcs] = np.clip(np.concatenate(loads), 0, self._high[arcs])
        sent = np.bincount(self._tail, flow, len(self._supply))
        flow[idle] = (self._supply - sent)[self._tail[idle]]
        flow[-1] = flow[idle].sum()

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
            if depth == self.served or not self._keep_optimal(self._costs(depth), patience):
                return kept, depth
            depth += 1


def leading(goals: Sequence[Goal]) -> list[Goal]:
    """Those before the first that a flow cannot serve."""
    return list(takewhile(lambda goal: goal.suits_flows, goals))
