"""The most pairs that any matching has, stable or not."""

import numpy as np

from ...engine.arrays import Array, int32, owners
from ...engine.graph import Graph


def maximum_matching(graph: Graph, without: Array) -> int:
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
    return int(flow.optimal_flow()) if flow.solve(source, sink) == flow.OPTIMAL else graph.size
