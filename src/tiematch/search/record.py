"""The best weakly stable matching so far, and what is proved about any other."""

import numpy as np

from ..engine.arrays import Array, int32, owners
from ..engine.graph import Graph
from ..model.demands import Demands
from ..model.verdict import rivals

MOST_PAIRS_FOR_FLOW = 2_000_000


def score(graph: Graph, pairs: Array) -> tuple[int, int] | None:
    """The number of pairs and of strongly blocking pairs; None unless it is weakly stable."""
    for side in (0, 1):
        lists = graph.side(side)
        if (np.bincount(graph.agents(side, pairs), minlength=lists.count) > lists.capacity).any():
            return None
    _, gainers = rivals(graph, pairs)
    return None if (gainers == 2).any() else (len(pairs), int(gainers.sum()))


class Record:
    """Only a matching that passes the check is kept, so the search may end at any moment.

    A matching's *loss* has an entry for each of `goals`, and less is better: minus its size, and
    its strongly blocking pairs. `least[goal]` bounds that entry for the best matching.
    """

    def __init__(self, graph: Graph, demands: Demands, aim: str, least_blocking: int) -> None:
        self.graph, self.demands = graph, demands
        self.goals = ("blocking", "size") if aim == "blocking" else ("size", "blocking")
        self.size_bound = _seats(graph)
        self.least = {"size": -self.size_bound, "blocking": least_blocking}
        self._best: tuple[Array | None, dict[str, int]] = (None, {})

    @property
    def pairs(self) -> Array | None:
        return self._best[0]

    @property
    def loss(self) -> dict[str, int]:
        return self._best[1]

    def offer(self, pairs: Array) -> None:
        found = score(self.graph, pairs) if self.demands.met_by(pairs) else None
        if found is not None:
            loss = {"size": -found[0], "blocking": found[1]}
            if self.pairs is None or self._key(loss) < self._key(self.loss):
                self._best = (pairs, loss)

    def _key(self, loss: dict[str, int]) -> list[int]:
        return [loss[goal] for goal in self.goals]

    def prove(self, goal: str, least: int, *, given_other: bool = False) -> None:
        self.least[goal] = max(self.least[goal], least)
        if goal == "size" and not given_other:
            self.size_bound = min(self.size_bound, -least)

    def reached(self, goal: str) -> bool:
        return self.loss.get(goal) == self.least[goal]

    @property
    def proved(self) -> bool:
        return all(map(self.reached, self.goals))

    def bound_by_maximum_matching(self) -> None:
        if not self.reached("size") and self.graph.size <= MOST_PAIRS_FOR_FLOW:
            self.prove("size", -_maximum_matching(self.graph, self.demands.forbid))


def _seats(graph: Graph) -> int:
    sides = (graph.left, graph.right)
    return min(int(np.minimum(lists.capacity, np.diff(lists.start)).sum()) for lists in sides)


def _maximum_matching(graph: Graph, without: Array) -> int:
    from ortools.graph.python.max_flow import SimpleMaxFlow

    left, right = graph.left, graph.right
    agents, hosts = np.arange(left.count), left.count + np.arange(right.count)
    source, sink = left.count + right.count, left.count + right.count + 1
    usable = np.ones(graph.size, np.int64)
    usable[without] = 0
    flow = SimpleMaxFlow()
    for tails, heads, capacities in (
        (np.full(left.count, source), agents, left.capacity),
        (owners(left.start), left.count + left.partner, usable),
        (hosts, np.full(right.count, sink), right.capacity),
    ):
        flow.add_arcs_with_capacity(int32(tails), int32(heads), capacities.astype(np.int64))
    return int(flow.optimal_flow()) if flow.solve(source, sink) == flow.OPTIMAL else _seats(graph)
