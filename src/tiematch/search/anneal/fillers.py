"""Least loads, in terms that the annealing knows.

A right agent with c seats that needs m gets c - m *fillers*: left agents that list only it, whom it
ranks last, and who cost the same in or out. One more, who may never sit, keeps it full. So it has
at least m real partners, and its spare seats go to anyone who wants them.
"""

import numpy as np

from ...aims.goal import Costs
from ...engine import graph as graphs
from ...engine.arrays import Array, offsets, owners
from ...engine.graph import Graph
from ...model.demands import Demands


class Filled:
    """The real agents and pairs keep their numbers."""

    def __init__(self, graph: Graph, demands: Demands, costs: Costs, least: Array) -> None:
        self._real, needing = graph, np.flatnonzero(least)
        start = offsets((graph.right.capacity - least)[needing] + 1)
        self._host = host = needing[owners(start)]
        self._turn = np.arange(len(host)) - start[owners(start)]
        self._is_guard = np.diff(host, append=-1) != 0
        last = np.full(len(host), graph.right.rank.max() + 1)
        self.graph, _ = graphs.from_pairs(
            (
                np.append(owners(graph.left.start), graph.left.count + np.arange(len(host))),
                np.append(graph.left.partner, host),
            ),
            (np.append(graph.left.rank, 0 * last), np.append(graph.left.partner_rank, last)),
            (np.append(graph.left.capacity, np.ones(len(host), int)), graph.right.capacity),
        )
        guards = graph.size + np.flatnonzero(self._is_guard)
        self.demands = Demands(demands.force, np.append(demands.forbid, guards))
        self.costs = costs._replace(pair=np.append(costs.pair, np.full(len(host), costs.unplaced)))

    def seated(self, pairs: Array) -> Array:
        """A real matching, with fillers in as many of its free seats as they can take."""
        lists = self._real.right
        free = lists.capacity - np.bincount(self._real.left.partner[pairs], minlength=lists.count)
        sits = (self._turn < free[self._host]) & ~self._is_guard
        return np.append(pairs, self._real.size + np.flatnonzero(sits))
