"""Deferred acceptance, with every tie broken by the agents' numbers, which were drawn by lot."""

import numpy as np

from ...engine import graph as graphs
from ...engine.arrays import Array
from ...engine.graph import Graph
from ...engine.optimum import optimal_pairs
from ...model.demands import Demands
from ...rules.counts import Counts
from ..task import Task
from .admissions import Admissions
from .first_come import first_come
from .promotions import Promotions


def proposed(task: Task, promotions: int = 0, is_closed: Array | None = None) -> Array:
    """Stable, within all capacities and supervisors' limits, but blind to minimums and demands.

    `is_closed` flags the right agents that take nobody.
    """
    graph, choosing = task.graph, task.choosing
    room = graph.right.capacity if is_closed is None else graph.right.capacity * ~is_closed
    if choosing.is_tangled:  # Nobody has an opinion, so taking turns is stable.
        limits = Counts.joined([choosing.as_counts(choosing.can_bind), choosing.caps])
        return first_come(graph, limits, np.flatnonzero(room[graph.left.partner]))
    if choosing.caps or choosing.stages:
        return Admissions(choosing, room, promotions).run()
    if not graph.left.single:
        barred = np.flatnonzero(room[graph.left.partner] == 0)
        return meeting_demands(graph, Demands(barred[:0], barred))
    return Promotions(
        graph,
        room,
        choosing.standing,
        choosing.binding_supervisor,
        choosing.capacity,
        choosing.has_order,
        promotions,
    ).run()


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
