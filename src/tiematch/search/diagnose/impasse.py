"""Where no matching is allowed: which rules conflict, and the least change that would do."""

from collections.abc import Callable
from dataclasses import replace
from math import inf
from typing import Any

import numpy as np

from ...aims.aim import ForGoal
from ...aims.goal import Goal, Misses
from ...aims.size import Pairs
from ...engine.arrays import Array
from ...model.demands import Demands, narrowed
from ...model.explanation import Impasse
from ...rules.counts import NO_LIMIT, Counts
from ...rules.kinds import KINDS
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
MOST_QUESTIONS = 32, 100
"""Where there are restrictions: for narrowing the items, and then those. Each may need a program
built. Past this the set still conflicts, but a smaller one may too."""
_IS_NAMED = np.array([kind.version >= 3 for kind in KINDS.values()])
"""By a rule's place. Seats, closing and supervisors' limits are taken as given."""


class Diagnosis:
    """The *items* are the forced pairs, the forbidden ones, and each minimum that must be met.

    Once those are narrowed, so are the *restrictions*: the limits of quotas and of `apart`, and the
    groups of quotas and of `together` that need their minimum or nobody. Under stability they stay
    as they are, since they alter what blocks.
    """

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
        counts = task.counts
        is_open = _IS_NAMED[counts.rule] & (self.task.stability == "none")
        self._limits = np.flatnonzero(is_open & (counts.most < counts.lengths))
        self._gaps = np.flatnonzero(is_open & counts.has_gap)

    def _best(self, task: Task, goal: Goal) -> tuple[Array | None, bool]:
        """The best matching found, and whether it is proved so. Raises `Impossible`."""
        clock = self._clock.inner(default_steps(task.graph.size), SEARCH_EFFORT, SEARCH_TIME)
        search = Search(simplified(task, set()), [ForGoal(goal)], [], clock, [0])
        strategy.run(search)
        return search.best.pairs, search.is_done

    def _is_impossible(self, task: Task, work: float) -> bool:
        try:
            task = simplified(task, set())
        except Impossible:
            return True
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

    def _restricted(self, task: Task, limits: Array, gaps: Array) -> Task:
        """With only these of the restrictions."""
        least, most = task.counts.least.copy(), task.counts.most.copy()
        most[np.setdiff1d(self._limits, limits)] = NO_LIMIT
        least[np.setdiff1d(self._gaps, gaps)] = 0
        return replace(task, counts=replace(task.counts, least=least, most=most))

    def _restrictions(self, part: Task) -> tuple[Array, Array]:
        """The limits and the gaps that an impossible task needs, to be so."""
        split = len(self._limits)

        def chosen(kept: Array) -> tuple[Array, Array]:
            return self._limits[kept[kept < split]], self._gaps[kept[kept >= split] - split]

        def with_only(kept: Array) -> Task:
            return self._restricted(part, *chosen(kept))

        return chosen(self._narrowed(split + len(self._gaps), with_only, MOST_QUESTIONS[1]))

    def _narrowed(self, count: int, with_only: Callable[[Array], Task], questions: float) -> Array:
        work, nothing = WORK / max(4, min(count, questions)), np.zeros(0, int)

        def is_impossible(kept: Array) -> bool:
            nonlocal questions
            questions -= 1
            if questions < 0 or self._clock.ran_out_of_time:
                return False
            return self._is_impossible(with_only(kept), work)

        return nothing if not count or is_impossible(nothing) else narrowed(count, is_impossible)

    def conflict(self) -> tuple[Demands, Impasse]:
        count, counts = sum(map(len, self._items)), self.task.counts
        questions = MOST_QUESTIONS[0] if len(self._limits) or len(self._gaps) else inf
        kept = self._narrowed(count, self._with_only, questions)
        part, groups = self._with_only(kept), self._chosen(kept)[2]
        limits, gaps = self._restrictions(part)
        part = self._restricted(part, limits, gaps)
        impasse = Impasse(
            _known_as(counts, groups),
            limits=_known_as(counts, limits),
            gaps=_known_as(counts, gaps),
            is_only_stability=self._is_only_stability,
            placed_without_stability=self._most_placed,
            has_minimums=counts.has_minimums,
        )
        if not len(groups):
            is_mendable = impasse.limits or impasse.gaps
            return part.demands, self._with_wider_advice(impasse) if is_mendable else impasse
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
                return impasse._replace(
                    lowered=_known_as(counts, counts.broken(found), counts.loads(found)),
                    is_least=is_least,
                    drops_stability=task is not self._asked,
                )
        return self._with_wider_advice(impasse)

    def _with_wider_advice(self, impasse: Impasse) -> Impasse:
        """From the matching that least misses the minimums and the restrictions together."""
        task, counts, nothing = self.task, self.task.counts, np.zeros(0, int)
        if not (len(self._limits) or len(self._gaps)):
            return impasse
        loose = self._restricted(task, nothing, nothing).counts
        loose = replace(loose, least=loose.least * loose.or_none)
        eased = np.flatnonzero((loose.least != counts.least) | (loose.most != counts.most))
        goal = Misses(task.choosing, counts.only(eased))
        try:
            found, is_least = self._best(replace(task, counts=loose), goal)
        except Impossible:
            return impasse
        if found is None:
            return impasse
        loads, is_short = counts.loads(found), counts.shortfalls(found) > 0
        return impasse._replace(
            lowered=_known_as(counts, np.flatnonzero(is_short & ~counts.or_none), loads),
            raised=_known_as(counts, np.flatnonzero(loads > counts.most), loads),
            dropped=_known_as(counts, np.flatnonzero(is_short & counts.or_none)),
            is_least=is_least and not len(self._gaps),
            drops_stability=task is not self._asked,
        )

    def _nearest(self, task: Task) -> tuple[Array | None, bool]:
        """The matching that is least short of the minimums, and whether that is proved."""
        counts = task.counts
        goal = Misses(task.choosing, counts.only(np.flatnonzero(counts.floor)))
        loose = replace(counts, least=counts.least * counts.or_none)
        try:
            return self._best(replace(task, counts=loose), goal)
        except Impossible:
            return None, False


def _known_as(counts: Counts, groups: Array, *more: Array) -> tuple[Any, ...]:
    """Each group's rule and subject, and its item of each further array."""
    columns = (column[groups].tolist() for column in (counts.rule, counts.subject, *more))
    return tuple(zip(*columns, strict=True))
