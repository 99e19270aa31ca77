"""Set up a round of annealing, in which each left agent has one seat in play.

An agent with several seats keeps all its other partners for the round: those pairs are *frozen*.
"""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import INFINITY, Array, owners
from ...engine.graph import Graph
from ...model.demands import Demands
from ...model.verdict import cutoffs

NOWHERE = -1
PENALTY = 2**44
UNUSABLE = 2**60
"""The cost of a pair that may not be used now. No path through one is ever the shortest."""
FREE = 0
BARRED = 1
"""A pair that may not be used, but can still block."""
FROZEN = 2


class RoundState(NamedTuple):
    graph: Graph
    role: Array
    place: Array
    """Each left agent's pair in play, or NOWHERE."""
    worst_kept: Array
    """Its worst frozen rank; infinite if it has a free seat besides the one in play."""
    bound_to_sit: Array
    """Whether its pair in play is forced."""
    room: Array
    cutoff: Array
    least_cutoff: Array
    real_agents: int
    """Left agents from this number on only fill seats, and do not count as placed."""

    def pairs(self, place: Array) -> Array:
        return np.sort(np.append(np.flatnonzero(self.role == FROZEN), place[place != NOWHERE]))


def set_up(
    graph: Graph, demands: Demands, pairs: Array, real_agents: int, random: np.random.Generator
) -> RoundState:
    """`pairs` is a matching that meets the demands, stable or not."""
    left, right = graph.left, graph.right
    agents = graph.agents(0, pairs)
    forced = np.isin(pairs, demands.force)
    load = np.bincount(agents, minlength=left.count)
    # A full agent puts an unforced pair in play, most often its worst. So do a few of the others.
    worst_first = graph.ranks(0, pairs) * (random.random(left.count) < 0.7)[agents]
    order = np.lexsort((random.random(len(pairs)) - worst_first, forced, agents))
    first = order[np.flatnonzero(np.diff(agents[order], prepend=-1))]
    full = (load == left.capacity)[agents[first]]
    first = first[full | (~forced[first] & (random.random(len(first)) < 0.2))]
    place = np.full(left.count, NOWHERE, np.int32)
    place[agents[first]] = pairs[first]
    bound_to_sit = np.zeros(left.count, bool)
    bound_to_sit[agents[first]] = forced[first]

    frozen = np.delete(pairs, first)
    role = np.where(bound_to_sit[owners(left.start)], BARRED, FREE).astype(np.uint8)
    role[demands.forbid] = BARRED
    role[pairs[first]] = FREE
    role[frozen] = FROZEN
    worst, kept = [], []
    for side, lists in enumerate((left, right)):
        worst.append(np.zeros(lists.count, np.int32))
        np.maximum.at(worst[side], graph.agents(side, frozen), graph.ranks(side, frozen))
        kept.append(np.bincount(graph.agents(side, frozen), minlength=lists.count))
    return RoundState(
        graph,
        role,
        place,
        np.where(kept[0] + 1 < left.capacity, INFINITY, worst[0]),
        bound_to_sit.view(np.uint8),
        right.capacity - kept[1],
        cutoffs(graph, 1, pairs),
        worst[1],
        real_agents,
    )
