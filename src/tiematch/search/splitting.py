"""Split a task into parts that nothing joins, and search each on its own.

Every goal is a sum over such parts, so the best of the whole is made of the best of each.
"""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Array, offsets, owners
from ..engine.digraph import Digraph
from ..sides.runs import totals
from .clock import Clock, OutOfTime, default_steps
from .parts import Part, apart
from .search import Method, Search

MOST_PARTS = 5_000
"""Past this, small parts share a search: each search costs some milliseconds."""
MAIN_SHARE = 0.9
"""One open part with this share of the pairs is not worth a copy of its own."""
MOST_WHOLES = 8
"""Together, the parts may take this many times the work that the whole would."""
LEAST_EFFORT = 0.05


def _components(search: Search) -> Array:
    """For each pair, a number that it shares with all that agents, groups or supervisors join."""
    task, graph = search.task, search.task.graph
    agents, nodes = graph.left.count, graph.left.count + graph.right.count
    tails, heads = [owners(graph.left.start)], [agents + graph.left.partner]
    for counts in (task.counts, *(goal.tally for goal in search.best.goals)):
        tails.append(nodes + counts.group)
        heads.append(agents + graph.left.partner[counts.pair])
        nodes += len(counts)
    tails.append(nodes + task.choosing.supervisor)
    heads.append(agents + task.choosing.project)
    nodes += len(task.choosing.capacity)
    joins = Digraph(nodes, np.concatenate(tails + heads), np.concatenate(heads + tails))
    component: Array = joins.components()[tails[0]]
    return component


def _is_open(search: Search, component: Array) -> Array:
    """By component. One is settled if the best matching does as well there as the best flow."""
    count, best, relaxed = int(component.max()) + 1, search.best.pairs, search.relaxed
    has_pairs = np.bincount(component, minlength=count) > 0
    if best is None or relaxed is None:
        return has_pairs
    is_open = np.zeros(count, bool)
    for at, goal in enumerate(search.goals):
        if goal.blocking is None and at >= len(relaxed.losses):
            return has_pairs
        pairs, shares = goal.shares(best)
        excess = totals(component[pairs], shares, count)
        if goal.blocking is None:
            pairs, shares = goal.shares(relaxed.pairs)
            excess -= totals(component[pairs], shares, count)
        is_open |= excess != 0
    return is_open


def open_parts(search: Search) -> list[Array] | None:
    """The pairs of each part that is not settled, the smallest first; None if it is not split."""
    if not all(goal.is_a_sum for goal in search.goals):
        return None
    component = _components(search)
    sizes = np.bincount(component) * _is_open(search, component)
    order = np.flatnonzero(sizes)[np.argsort(sizes[sizes > 0], kind="stable")]
    if len(order) == 1 and sizes.max() >= MAIN_SHARE * len(component):
        return None
    number = np.full(len(sizes), len(order))
    number[order] = np.arange(len(order))
    if len(order) > MOST_PARTS:
        number[order] = np.cumsum(sizes[order]) * (MOST_PARTS - 1) // sizes.sum()
    start = offsets(np.bincount(number[component], minlength=len(order) + 1))
    found = np.split(np.argsort(number[component], kind="stable"), start[1:-1])[:-1]
    return [pairs for pairs in found if len(pairs)]


class Apart:
    """The searches of the open parts, and the matching of the whole that they make."""

    def __init__(self, whole: Search, parts: list[Array]) -> None:
        self._whole, self._parts, self._start = whole, parts, whole.best.pairs
        self._searches: list[tuple[Part, Search]] = []
        self._is_held = np.zeros(whole.task.graph.size, bool)
        if self._start is not None:
            self._is_held[self._start] = True
        self._pairs_left = self._open_pairs = sum(map(len, parts))

    def run(self, quick: Sequence[Method], thorough: Sequence[Method]) -> None:
        """Where the whole has no matching yet, every part gets one before any is searched."""
        try:
            for number, pairs in enumerate(self._parts):
                self._whole.tick()
                self._begin(number, pairs, quick)
                if self._start is not None:
                    self._go_on(self._searches[-1][1], thorough)
            if self._start is None:
                self._join()
                for _, search in self._searches:
                    self._whole.tick()
                    self._go_on(search, thorough)
        except OutOfTime:
            pass
        finally:
            self._join()

    def _clock(self, pairs: int) -> Clock:
        whole, steps = self._whole.clock, default_steps(pairs)
        effort = max(LEAST_EFFORT, min(1, MOST_WHOLES * pairs / self._open_pairs))
        steps = steps * whole.usual_steps // default_steps(self._whole.task.graph.size)
        return whole.inner(steps, effort, pairs / self._pairs_left)

    def _begin(self, number: int, pairs: Array, quick: Sequence[Method]) -> None:
        part = apart(self._whole.task, pairs)
        search = self._whole.within(part, self._whole.clock, [number + 1])
        if self._start is not None:
            search.offer(np.flatnonzero(self._is_held[part.pairs]))
        self._searches.append((part, search))
        search.run(quick)

    def _go_on(self, search: Search, thorough: Sequence[Method]) -> None:
        search.clock = self._clock(search.task.graph.size)
        self._pairs_left -= search.task.graph.size
        search.run(thorough)

    def _join(self) -> None:
        whole, is_whole = self._whole, len(self._searches) == len(self._parts)
        for part, search in self._searches:
            if search.best.pairs is not None:
                self._is_held[part.pairs] = False
                self._is_held[part.pairs[search.best.pairs]] = True
            is_whole &= search.best.pairs is not None
        pairs = np.flatnonzero(self._is_held)
        whole.offer(pairs)
        # A gain in one part could pay for a loss in another, so bounds add up only so far.
        for at, goal in enumerate(whole.goals if is_whole else ()):
            owns = ((search.best, search.goals[at]) for _, search in self._searches)
            gap = sum(best.loss[own] - best.least[own] for best, own in owns)
            whole.best.prove(goal, goal.loss(pairs) - gap)
            if gap:
                return
