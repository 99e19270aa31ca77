"""An aim about the worst-off is no sum. It is met by asking whether all can have so much.

Each question is a search of its own, in which the pairs that would leave someone with less are
forbidden, and what is still lacking is a sum to make 0.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ..aims.aim import Aim, ForGoal
from ..aims.fair import NOBODY, Burdens, Worst
from ..aims.goal import Priced
from ..engine.arrays import owners
from ..model.demands import Demands
from ..rules.counts import Counts
from ..sides.runs import entries_of, flags
from .integer.proving import SMALL_PAIRS
from .parts import NO_PAIRS
from .search import Method, Search
from .simplify import simplified
from .task import Impossible, Task

MOST_UNSETTLED = 4
"""It stops after so many questions that were answered neither way."""
EFFORT, TIME_SHARE = 0.5, 0.35
"""For each question."""


def _within(task: Task, worst: Worst, most: int) -> tuple[Task, Burdens | None]:
    """A task that allows all in which no burden is above `most`; and what it leaves to check."""
    graph, lists, best = task.graph, task.graph.left, worst.best_pairs()
    owner, least = owners(lists.start), worst.burdens(best)
    # A pair outside an agent's best takes a free seat, or that of the least of those.
    dearest = np.full(lists.count, NOBODY)
    np.maximum.at(dearest, owner[best], worst.costs[best])
    dearest[np.bincount(owner[best], minlength=lists.count) < lists.capacity] = 0
    is_dead = (least[owner] + worst.costs - dearest[owner] > most) & ~flags(graph.size, best)
    cheapest = np.full(lists.count, -1)
    np.minimum.at(cheapest, owner, worst.costs)
    needing = np.flatnonzero(worst.start > most)
    seats = -((worst.start[needing] - most) // cheapest[needing])
    minimums = Counts.of(graph.size, needing, *entries_of(lists.start, needing), least=seats)
    demands = task.demands | Demands(NO_PAIRS, np.flatnonzero(is_dead))
    narrower = replace(task, counts=Counts.joined([task.counts, minimums]), demands=demands)
    return narrower, None if lists.single else Burdens(
        task.choosing, worst.start - most, worst.costs
    )


class _Thresholds:
    def __init__(self, search: Search, strategy: Callable[[Search], None]) -> None:
        self._search, self._strategy = search, strategy
        self._at = next(at for at, aim in enumerate(search.aims) if isinstance(aim.goals[0], Worst))
        self._earlier, self._later = search.aims[: self._at], search.aims[self._at + 1 :]
        self._before = [goal for aim in self._earlier for goal in aim.goals]
        worst = search.aims[self._at].goals[0]
        assert isinstance(worst, Worst)
        self._worst = worst

    def _inner(self, task: Task, aims: Sequence[Aim], effort: float, share: float) -> Search:
        """Raises `Impossible`."""
        search, clock = self._search, self._search.clock
        counted = {goal.blocking for goal in search.goals if goal.blocking}
        spare = (
            search.spare if aims[-1] in self._later else [Priced(task.choosing, self._worst.costs)]
        )
        own = clock.inner(clock.usual_steps, effort, share)
        inner = Search(simplified(task, counted), aims, spare, own, search.seed)
        inner.offer(search.best.pairs)
        try:
            self._strategy(inner)
        finally:
            search.offer(inner.best.pairs)
        return inner

    def _asking(self, most: int, later: Sequence[Aim], effort: float, share: float) -> Search:
        task, lacking = _within(self._search.task, self._worst, most)
        nothing = Priced(task.choosing, np.zeros(task.graph.size))
        return self._inner(
            task, [*self._earlier, ForGoal(lacking or nothing), *later], effort, share
        )

    def _is_beyond_reach(self, most: int) -> bool:
        """Whether it is proved that nothing as good by the earlier aims keeps within `most`."""
        best = self._search.best
        try:
            inner = self._asking(most, (), EFFORT, TIME_SHARE)
        except Impossible:
            return True
        ours = [*(best.loss.get(goal) for goal in self._before), 0]
        for goal, loss in zip(inner.goals, ours, strict=True):
            if inner.best.least[goal] != loss:
                return loss is not None and inner.best.least[goal] > loss
        return False

    def run(self) -> None:
        search, best, worst = self._search, self._search.best, self._worst
        if not all(map(best.reached, self._before)) or best.pairs is None:
            first = self._earlier or [ForGoal(Priced(search.task.choosing, 0 * worst.costs))]
            inner = self._inner(search.task, first, 1, TIME_SHARE)
            for goal in self._before:
                best.prove(goal, inner.best.least[goal])
        if best.pairs is None:
            return
        low, unsettled = best.least[worst], 0
        asked = low  # The simplest bound can often be met.
        while low < best.loss[worst] and unsettled < MOST_UNSETTLED:
            search.clock.check()
            if self._is_beyond_reach(asked):
                best.prove(worst, asked + 1)
            elif best.loss[worst] > asked:
                unsettled += 1
            low = asked + 1 if best.loss[worst] > asked else low
            asked = (low + best.loss[worst] - 1) // 2
        if self._later:
            inner = self._asking(best.loss[worst], self._later, 1, 1)
            if best.is_proved(worst):
                for goal in (goal for aim in self._later for goal in aim.goals):
                    best.prove(goal, inner.best.least[goal])


def by_thresholds(strategy: Callable[[Search], None]) -> Method:
    def applies(search: Search) -> bool:
        return any(isinstance(goal, Worst) for goal in search.goals)

    def run(search: Search) -> None:
        _Thresholds(search, strategy).run()
        if search.task.graph.size > SMALL_PAIRS:
            search.share_left = 0

    return Method(applies, run)
