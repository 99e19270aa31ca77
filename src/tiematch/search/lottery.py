"""Number the agents by lot, and break ties by those numbers."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, int32, owners
from ..engine.graph import Graph
from ..engine.optimum import optimal_pairs
from ..model.demands import Demands
from ..model.facade import core
from ..model.market import Market
from ..sides.names import Roster
from .task import Task


@dataclass(frozen=True, eq=False)
class ShuffledMarket:
    """A market renumbered by its names and the seed alone, so that no order of rows counts.

    Each tie lists its members by their numbers.
    """

    graph: Graph
    original: Array
    """Each pair's number in the market."""
    hosts: Array
    """Each right agent's number in the market."""

    def task(self, given: Task) -> Task:
        """Its ranks are as written, where the shuffled graph has closed their gaps."""
        ranks = [given.graph.ranks(side, self.original) for side in (0, 1)]
        graph = self.graph.with_ranks(ranks[0], ranks[1][self.graph.right.twin])
        limits = given.limits and given.limits.carried(graph, self.hosts, self.original)
        return Task(graph, self.demands(given.demands), given.stability, limits)

    def demands(self, given: Demands) -> Demands:
        number = graphs.inverse(self.original) if given else self.original
        return Demands(np.sort(number[given.force]), np.sort(number[given.forbid]))


def shuffled(market: Market, random: np.random.Generator) -> ShuffledMarket:
    graph = core(market).graph
    tickets = [_tickets(roster, random) for roster in core(market).rosters]
    left, right = tickets[0][owners(graph.left.start)], tickets[1][graph.left.partner]
    order = graphs.pair_order((left, right), (graph.left.count, graph.right.count))
    capacities = [graph.side(side).capacity[graphs.inverse(tickets[side])] for side in (0, 1)]
    drawn, taken = graphs.from_pairs(
        (left[order], right[order]),
        (graph.left.rank[order], graph.left.partner_rank[order]),
        (capacities[0], capacities[1]),
    )
    return ShuffledMarket(drawn, order[taken], graphs.inverse(tickets[1]))


def _tickets(roster: Roster, random: np.random.Generator) -> Array:
    """Names compare as text, so a market draws alike from Python and from its file."""
    if isinstance(roster.names, range):
        by_name = np.argsort(np.arange(len(roster)).astype(bytes), kind="stable")
    else:
        keys: list[Any] = list(map(str, roster.names))
        if len(set(keys)) < len(keys):  # Such as 7 and "7".
            keys = [(str(name), isinstance(name, str)) for name in roster.names]
        by_name = int32(sorted(range(len(keys)), key=keys.__getitem__))
    return graphs.inverse(by_name[random.permutation(len(roster))])


def deferred_acceptance(graph: Graph) -> Array:
    """The left side proposes, and every tie is taken in the order in which it is listed."""
    position = np.arange(graph.size, dtype=np.int32)
    pairs = optimal_pairs(graph.with_ranks(position, position), strong=False)
    assert pairs is not None, "a market without ties has a stable matching"
    return pairs


def meeting_demands(graph: Graph, demands: Demands) -> Array:
    """Deferred acceptance with forced pairs put first and forbidden ones left out.

    The result meets the demands, if the forced pairs fit, but need not be stable.
    """
    kept = np.delete(np.arange(graph.size), demands.forbid)
    unforced = ~np.isin(kept, demands.force)
    changed, taken = graphs.from_pairs(
        (graph.agents(0, kept), graph.agents(1, kept)),
        (kept * unforced + unforced, (graph.left.twin[kept] + 1) * unforced),
        (graph.left.capacity, graph.right.capacity),
    )
    return np.sort(kept[taken[deferred_acceptance(changed)]])
