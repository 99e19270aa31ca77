"""The annealing knows seats, demands and a least load for each right agent. Other rules are held
still for it: each right agent that they touch keeps whom it has, and one that is closed stays so.
"""

import numpy as np

from ...engine.arrays import Array
from ...sides.runs import flags
from .. import parts
from ..parts import Part
from ..search import Search
from ..task import Task

MOST_HELD_STILL = 0.5
"""The share of the pairs. Past it, the annealing has too little to work on."""


def _is_a_minimum(task: Task) -> Array:
    """By group: whether it only gives one right agent a least load."""
    counts, graph = task.counts, task.graph
    is_an_agent = counts.is_of_whole_agents(graph, 1) & (counts.agent_counts(graph, 1) == 1)
    is_a_minimum: Array = is_an_agent & (counts.most >= counts.reach(graph))
    return is_a_minimum


def has_only_minimums(task: Task) -> bool:
    return not _is_held_still(task).any()


def _is_held_still(task: Task) -> Array:
    """By right agent."""
    graph, counts = task.graph, task.counts
    is_still = flags(graph.right.count, task.choosing.project)
    is_still |= task.choosing.stages.are_at(np.arange(graph.right.count))
    is_still[graph.left.partner[task.choosing.caps.pair]] = True
    if counts:
        is_still[graph.left.partner[counts.pairs_of(np.flatnonzero(~_is_a_minimum(task)))]] = True
    return is_still


def is_possible(search: Search) -> bool:
    task, graph = search.task, search.task.graph
    if task.stability != "weak" or not any(aim.anneals for aim in search.aims):
        return False
    still = int(np.diff(graph.right.start)[_is_held_still(task)].sum())
    return not still or (graph.left.single and still <= MOST_HELD_STILL * graph.size)


def is_enough(search: Search) -> bool:
    """Whether it can reach every allowed matching, and serves every aim."""
    task, serves_all = search.task, all(aim.anneals for aim in search.aims)
    return (
        task.stability == "weak"
        and serves_all
        and task.choosing.is_plain
        and has_only_minimums(task)
    )


def least_loads(task: Task) -> Array:
    """By right agent, in a task whose counts are all minimums, of right agents that are open."""
    least, counts = np.zeros(task.graph.right.count, np.int64), task.counts
    is_filled = counts.lengths > 0
    agents = task.graph.left.partner[counts.pair[counts.start[:-1][is_filled]]]
    np.maximum.at(least, agents, (counts.least - counts.base)[is_filled])
    return least


def round_the_rules(task: Task, pairs: Array) -> list[Part]:
    """Parts, each within the last. The annealing can take the innermost; or the task, if none."""
    found = []
    if (is_still := _is_held_still(task)).any():
        found.append(parts.around(task, pairs, parts.claims(task, pairs), ~is_still))
        task, pairs = found[-1].task, found[-1].inward(pairs)
    if task.choosing.closable.any():
        is_closed = task.choosing.closable & (task.choosing.loads(pairs)[0] == 0)
        found.append(parts.apart(task, np.flatnonzero(~is_closed[task.graph.left.partner])))
    return found
