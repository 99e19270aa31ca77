"""Reserves as a market with no rules: each stage becomes a right agent of its own.

A left agent would rather be in an earlier stage of the same right agent, and a stage ranks first
those whom it is for. So in a weakly stable matching of that market each stage holds the best who
reach it, and the matching is stable under the reserves too. The converse can fail, since each
newcomer may be refused by another way to break the ties. So this gives matchings, and no bound.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from ..aims.goal import Linear, Priced
from ..engine import graph as graphs
from ..engine.arrays import Array, offsets
from ..model.demands import Demands
from ..rules.choosing import Choosing
from ..rules.counts import Counts
from ..sides.runs import entries_of, flags
from .integer.proving import SMALL_PAIRS
from .parts import NO_PAIRS
from .search import Method, Search
from .task import Impossible, Task

TIME_SHARE = 0.7


def _split(task: Task) -> tuple[Task, Array]:
    """The plain task, and the pair that each of its own stands for."""
    graph, stages = task.graph, task.choosing.stages
    has_stages = np.diff(stages.start) > 0
    first = offsets(np.maximum(np.diff(stages.start), 1))
    seats = np.zeros(first[-1], np.int64)
    seats[first[:-1]] = graph.right.capacity
    seats[entries_of(first, np.flatnonzero(has_stages))[1]] = stages.seats
    pair, host = entries_of(first, graph.left.partner)
    project = graph.left.partner[pair]
    stage = host - first[project]
    is_behind = has_stages[project] & (stages.kind[pair] >> stage & 1 == 0)
    ranks = (
        graph.left.rank[pair] * stages.most_at_one + stage,
        graph.left.partner_rank[pair] + is_behind * graph.right.rank.max(),
    )
    split, order = graphs.from_pairs(
        (graph.agents(0, pair), host), ranks, (graph.left.capacity, seats)
    )
    forbid = np.flatnonzero(flags(graph.size, task.demands.forbid)[pair[order]])
    plain = Choosing.plain(split), Counts.none(split.size), Demands(NO_PAIRS, forbid)
    return Task(*plain, "weak"), pair[order]


def by_splitting(strategy: Callable[[Search], None]) -> Method:
    def applies(search: Search) -> bool:
        task = search.task
        is_linear = all(
            isinstance(aim.goals[0], Linear) and not aim.goals[1:] for aim in search.aims
        )
        is_suited = task.stability == "weak" and task.graph.left.single and is_linear
        return is_suited and bool(task.choosing.stages) and task.graph.size > SMALL_PAIRS

    def run(search: Search) -> None:
        (task, original), clock = _split(search.task), search.clock
        aims = [aim.priced(task.choosing, original) for aim in search.aims]
        spare = [Priced(task.choosing, goal.pair_costs(original)) for goal in search.spare]
        inner = Search(
            task, aims, spare, clock.inner(clock.usual_steps, 1, TIME_SHARE), search.seed
        )
        try:
            with suppress(Impossible):
                strategy(inner)
        finally:
            found = None if inner.best.pairs is None else np.sort(original[inner.best.pairs])
            search.offer(found)
        if found is not None and search.task.allows(found):
            clock.use_up()

    return Method(applies, run)
