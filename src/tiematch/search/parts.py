"""A *part* is a task of its own, on some of another's pairs, while the rest stay as they are."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..aims.aim import Aim
from ..aims.goal import Goal
from ..engine import graph as graphs
from ..engine.arrays import Array, distinct, int32
from ..engine.graph import Graph
from ..model.demands import Demands
from ..model.verdict import cutoffs
from ..sides.runs import entries_of, flags
from .task import Task

Carried = TypeVar("Carried", Aim, Goal)
NO_PAIRS = int32([])


@dataclass(frozen=True, eq=False)
class Part:
    task: Task
    pairs: Array
    """Each pair's number in the whole."""
    outside: Array | None
    """The pairs of the whole that are held, and are not the part's to change. None if the part
    has every pair that can be held."""

    @cached_property
    def _order(self) -> Array:
        return np.argsort(self.pairs, kind="stable")

    def inward(self, pairs: Array) -> Array:
        """Those of these pairs of the whole that the part has, by its own numbers."""
        if not (len(pairs) and len(self.pairs)):
            return NO_PAIRS
        at = np.searchsorted(self.pairs[self._order], pairs)
        own = self._order[np.minimum(at, len(self.pairs) - 1)]
        return np.sort(own[self.pairs[own] == pairs])

    def outward(self, pairs: Array) -> Array:
        """The matching of the whole in which the part has this one."""
        return np.sort(
            np.append(self.pairs[pairs], NO_PAIRS if self.outside is None else self.outside)
        )

    def under(self, task: Task) -> "Part":
        """With another task on the same graph."""
        return replace(self, task=task)

    def carried(self, things: Sequence[Carried]) -> list[Carried]:
        return [thing.carried(self.task.choosing, self.pairs, self.outside) for thing in things]


def on_graph(
    whole: Task, graph: Graph, pairs: Array, projects: Array, outside: Array | None
) -> Part:
    """`graph` has these pairs and right agents of the whole; -1 is one with no rules.

    Its ranks become the whole's again, where making the graph closed their gaps.
    """
    ranks = [whole.graph.ranks(side, pairs) for side in (0, 1)]
    graph = graph.with_ranks(ranks[0], ranks[1][graph.right.twin])
    counts = whole.counts.carried(pairs, outside)
    task = replace(whole, choosing=whole.choosing.carried(graph, projects, pairs), counts=counts)
    numbering = Part(task, pairs, outside)
    demands = Demands(*map(numbering.inward, (whole.demands.force, whole.demands.forbid)))
    return numbering.under(replace(task, demands=demands))


def _graph_of(whole: Graph, pairs: Array, seats: Sequence[Array]) -> tuple[Graph, Array, Array]:
    """The graph of these pairs; and its pairs and right agents, by their numbers in the whole."""
    (left, students), (right, projects) = (
        np.unique(whole.agents(side, pairs), return_inverse=True) for side in (0, 1)
    )
    ranks = whole.ranks(0, pairs), whole.ranks(1, pairs)
    graph, taken = graphs.from_pairs((students, projects), ranks, (seats[0][left], seats[1][right]))
    return graph, pairs[taken], right


def apart(whole: Task, pairs: Array) -> Part:
    """For ascending pairs on which nothing else that may be held bears."""
    graph = whole.graph
    return on_graph(
        whole, *_graph_of(graph, pairs, (graph.left.capacity, graph.right.capacity)), NO_PAIRS
    )


def keeping(whole: Task, pairs: Array) -> Part:
    """With only these ascending pairs. No other may be held, or block."""
    graph = whole.graph
    return on_graph(
        whole, *_graph_of(graph, pairs, (graph.left.capacity, graph.right.capacity)), None
    )


def freed(whole: Task, held: Array, free: Array) -> Part:
    """Without stability: any pairs may be set free, and the seats are what the others leave."""
    graph, outside = whole.graph, held[~flags(whole.graph.size, free)[held]]
    seats = [
        lists.capacity - np.bincount(graph.agents(side, outside), minlength=lists.count)
        for side, lists in enumerate((graph.left, graph.right))
    ]
    free = free[(seats[0][graph.agents(0, free)] > 0) & (seats[1][graph.agents(1, free)] > 0)]
    return on_graph(whole, *_graph_of(graph, free, seats), outside)


def claims(task: Task, held: Array) -> Array:
    """A flag for each pair whose right side would take it, were its left agent unplaced."""
    graph = task.graph
    if task.choosing.is_plain:
        return np.asarray(graph.left.partner_rank < cutoffs(graph, 1, held)[graph.left.partner])
    margin, is_within = task.choosing.margins(held, np.arange(graph.size))
    return np.asarray((margin > 0) | is_within)


def around(whole: Task, held: Array, is_claim: Array, is_inside: Array) -> Part:
    """Under weak stability, where left agents have one seat: some right agents, whoever they
    hold, and the unplaced who list them. A supervisor has all its projects inside, or none.

    A pair across the edge is kept as a forbidden pair with an agent that would always gain, so
    that it blocks in the part just as it would in the whole.
    """
    graph, lists = whole.graph, whole.graph.left
    place = np.full(lists.count, -1, np.int32)
    place[graph.agents(0, held)] = held
    near = graph.right.twin[entries_of(graph.right.start, np.flatnonzero(is_inside))[1]]
    own = place[graph.agents(0, near)]
    is_free = (own < 0) | is_inside[lists.partner[own]]
    wanted = near[~is_free & (lists.rank[near] < lists.rank[own])]
    theirs = entries_of(lists.start, distinct(graph.agents(0, near[is_free])))[1]
    edge = np.append(wanted, theirs[~is_inside[lists.partner[theirs]] & is_claim[theirs]])
    seats = lists.capacity, np.where(is_inside, graph.right.capacity, graph.size)
    inner, pairs, projects = _graph_of(graph, np.sort(np.append(near[is_free], edge)), seats)
    outside = held[~is_inside[lists.partner[held]]]
    part = on_graph(whole, inner, pairs, np.where(is_inside[projects], projects, -1), outside)
    demands = part.task.demands | Demands(NO_PAIRS, part.inward(edge))
    return part.under(replace(part.task, demands=demands))
