"""Before any method runs: leave out the pairs that narrowing shows no stable matching to need."""

import numpy as np

from ...engine.arrays import INFINITY, Array
from ...engine.graph import Graph
from ..parts import NO_PAIRS, Part, keeping
from ..task import Impossible, Task
from .narrowing import Narrowing

LEAST_SHARE = 0.02
"""Of the pairs. Fewer are not worth a new graph."""


def narrowed(graph: Graph) -> Narrowing:
    narrowing = Narrowing(graph)
    narrowing.run()  # With no demands there is a stable matching, so it cannot fail.
    return narrowing


def dead_pairs(task: Task) -> Array:
    """Pairs of no allowed matching. Demands, and counts that leave stability as it is, only take
    stable matchings away, so narrowing holds with them too."""
    if task.stability != "weak" or task.choosing.alters("weak") or not task.graph.left.single:
        return NO_PAIRS
    return np.flatnonzero(narrowed(task.graph).is_dead)


def pruned(task: Task) -> Part | None:
    """A part with just the matchings that the task allows, or None. Raises `Impossible`.

    No stable matching has a dead pair, so each is one of the part. The part is narrowed in turn, to
    show that no dead pair blocks any of its own.
    """
    graph, dead = task.graph, dead_pairs(task)
    if np.isin(task.demands.force, dead).any():
        raise Impossible
    if not LEAST_SHARE * graph.size < len(dead) < graph.size:
        return None
    part = keeping(task, np.delete(np.arange(graph.size), dead))
    inner, every = narrowed(part.task.graph), np.arange(len(part.pairs))
    is_harmless = np.zeros(len(dead), bool)
    for side, ranks in enumerate((inner.worst, inner.high)):
        worst = np.full((graph.left, graph.right)[side].count, INFINITY)
        worst[graph.agents(side, part.pairs)] = np.asarray(ranks)[
            part.task.graph.agents(side, every)
        ]
        is_harmless |= worst[graph.agents(side, dead)] <= graph.ranks(side, dead)
    return part if is_harmless.all() else None
