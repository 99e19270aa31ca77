"""Where no matching is allowed: which rules conflict, and the least change that would do."""

from dataclasses import replace

import numpy as np

from ...aims.aim import ForGoal
from ...aims.goal import Goal, Misses
from ...aims.size import Pairs
from ...engine.arrays import Array
from ...model.demands import Demands, narrowed
from ...model.explanation import Impasse
from ...sides.runs import flags
from .. import strategy
from ..clock import Clock, OutOfTime, default_steps
from ..flow.network import Bounds, Network
from ..search import Search
from ..simplify import simplified
from ..task import Impossible, Task

WORK = 8.0
"""CP-SAT's deterministic seconds, shared among the questions that narrow a conflict."""
SEARCH_EFFORT, SEARCH_TIME = 0.25, 0.3
"""For each of the few searches here: the share of the usual effort, and of the time left."""


class Diagnosis:
    """The *items* are the forced pairs, the forbidden ones, and each minimum that must be met."""

    def __init__(self, task: Task, clock: Clock) -> None:
        self._asked, self._clock, self.task = task, clock, task
        self._is_only_stability, self._most_placed = False, None
        if task.stability != "none":
            unstable = replace(task, stability="none")
            try:
                pairs, is_best = self._best(unstable, Pairs(task.choosing))
            except Impossible:
                self.task = unstable
            else:
                self._is_only_stability = pairs is not None
                self._most_placed = len(pairs) if pairs is not None and is_best else None
        self._items = [task.demands.force, task.demands.forbid, np.flatnonzero(task.counts.floor)]

    def _best(self, task: Task, goal: Goal) -> tuple[Array | None, bool]:
        """The best matching found, and whether it is proved so. Raises `Impossible`."""
        clock = self._clock.inner(default_steps(task.graph.size), SEARCH_EFFORT, SEARCH_TIME)
        search = Search(simplified(task, set()), [ForGoal(goal)], [], clock, [0])
        strategy.run(search)
        return search.best.pairs, search.is_done

    def _is_impossible(self, task: Task, work: float) -> bool:
        found = Network(task.graph, Bounds.of(task), [Pairs(task.choosing)]).optimum()
        if found is None or task.allows(found):
            return found is None
        from ..integer.model import Model

        allowance = work * min(self._clock.effort, 100), self._clock.seconds_left
        try:
            return Model(task, self._clock.check).minimise({}, {}, None, allowance).impossible
        except OutOfTime:
            return False

    def _chosen(self, kept: Array) -> list[Array]:
        ends = np.cumsum([len(items) for items in self._items])
        is_kept = np.split(flags(ends[-1], kept), ends[:-1])
        return [items[own] for items, own in zip(self._items, is_kept, strict=True)]

    def _with_only(self, kept: Array) -> Task:
        force, forbid, groups = self._chosen(kept)
        counts = self.task.counts
        least = counts.least * (flags(len(counts), groups) | counts.or_none)
        return replace(
            self.task, demands=Demands(force, forbid), counts=replace(counts, least=least)
        )

    def conflict(self) -> tuple[Demands, Impasse]:
        count, counts = sum(map(len, self._items)), self.task.counts

        def is_impossible(kept: Array) -> bool:
            if self._clock.ran_out_of_time:
                return False
            return self._is_impossible(self._with_only(kept), WORK / max(4, count))

        nothing = np.zeros(0, int)
        kept = nothing if not count or is_impossible(nothing) else narrowed(count, is_impossible)
        part, groups = self._with_only(kept), self._chosen(kept)[2]
        impasse = Impasse(
            tuple(zip(counts.rule[groups].tolist(), counts.subject[groups].tolist(), strict=True)),
            is_only_stability=self._is_only_stability,
            placed_without_stability=self._most_placed,
            has_minimums=counts.has_minimums,
        )
        if not len(groups):
            return part.demands, impasse
        found, is_least = self._nearest(part)
        if found is not None and is_least:
            filled = np.minimum(counts.loads(found), counts.least)[groups]
            impasse = impasse._replace(most=int(filled.sum()))
        return part.demands, self._with_advice(impasse)

    def _with_advice(self, impasse: Impasse) -> Impasse:
        """Each lowered minimum is a load of one matching, which shows that the change would do."""
        counts = self.task.counts
        for task in dict.fromkeys((self._asked, self.task)):
            found, is_least = self._nearest(task)
            if found is not None:
                loads, short = counts.loads(found), counts.broken(found)
                columns = (
                    column[short].tolist() for column in (counts.rule, counts.subject, loads)
                )
                return impasse._replace(
                    lowered=tuple(zip(*columns, strict=True)),
                    is_least=is_least,
                    drops_stability=task is not self._asked,
                )
        return impasse

    def _nearest(self, task: Task) -> tuple[Array | None, bool]:
        """The matching that is least short of the minimums, and whether that is proved."""
        counts = task.counts
        goal = Misses(task.choosing, counts.only(np.flatnonzero(counts.floor)))
        loose = replace(counts, least=counts.least * counts.or_none)
        try:
            return self._best(replace(task, counts=loose), goal)
        except Impossible:
            return None, False
