"""The same allowed matchings, with fewer rules for the methods to mind."""

from dataclasses import replace

import numpy as np

from ..model.demands import Demands
from ..rules.choosing import Choosing
from ..rules.counts import NO_LIMIT, Counts
from ..sides.runs import flags
from .parts import NO_PAIRS
from .task import Impossible, Task


def simplified(task: Task, blocking: set[str]) -> Task:
    """`blocking` has the kinds of blocking pair that the goals count. Raises `Impossible`."""
    kinds = blocking | ({task.stability} - {"none"})
    choosing = _binding_choosing(task.choosing, kinds)
    return Task(choosing, *_binding_counts(task), task.stability)


def _binding_choosing(choosing: Choosing, kinds: set[str]) -> Choosing:
    if not any(map(choosing.alters, kinds)):
        return Choosing.plain(choosing.graph)
    if "strong" in kinds or not len(choosing.project):
        return choosing
    binds = choosing.can_bind[choosing.supervisor]
    return replace(choosing, project=choosing.project[binds], supervisor=choosing.supervisor[binds])


def _binding_counts(task: Task) -> tuple[Counts, Demands]:
    """A group that must be empty has its pairs forbidden. Bounds that cannot be broken go."""
    counts, graph = task.counts, task.graph
    if not counts:
        return counts, task.demands
    is_dead = flags(graph.size, task.demands.forbid)
    while True:
        unbounded = counts.reach(graph, ~is_dead)
        reach = np.minimum(unbounded, counts.most)
        if (counts.floor > reach).any():
            raise Impossible
        is_full = counts.most == counts.base
        dying = counts.pair[
            (counts.least > reach)[counts.group] | is_full[counts.group] & (counts.need == 1)
        ]
        if is_dead[dying].all():
            break
        is_dead[dying] = True
    least = np.where(counts.has_gap & (counts.least <= reach), counts.least, counts.floor)
    most = np.where(unbounded > counts.most, counts.most, NO_LIMIT)
    counts = replace(counts, least=least, most=most, or_none=counts.has_gap)
    binding = counts.only(np.flatnonzero((least > counts.base) | (most < NO_LIMIT)))
    return binding, task.demands | Demands(NO_PAIRS, np.flatnonzero(is_dead))
