"""Without stability, the best fractional matching is nearly whole. A solver settles the rest.

It is given the few pairs nearest to the fractions, then more. A pair whose reduced cost exceeds the
gap to the best matching known can be in no better one. Once it has had all the others, its answer
is proved.
"""

from collections.abc import Sequence
from itertools import takewhile
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from ...aims.goal import Goal, Linear
from ...engine.arrays import Array
from ...sides.runs import flags
from ..flow.sharing import share_from
from ..search import Method, Search
from ..start.starts import in_turn
from .linear import FINE, ROUGH, Fractional, relaxed
from .program import Program
from .solvers import Problem, solve

if TYPE_CHECKING:
    from .model import Answer

LEAST_PAIRS, MOST_PAIRS = 500, 500_000
"""CP-SAT alone does as well on fewer."""
LARGE_PAIRS = 100_000
"""With more, rough prices and two tries must do."""
MOST_FRACTIONS = 2_500
"""With more, CP-SAT does no better than taking the pairs in the order of their fractions."""
WORK_BY_PAIRS = ((500, 1.5), (2_000, 2.0), (8_000, 2.0), (30_000, 2.0))
"""For each try: the pairs set free beside the fractional ones, and its deterministic seconds."""
SCIP_FROM, SCIP_NODES, SCIP_LARGEST_NUMBER = 2_000, 100, 10_000
"""SCIP's cuts close the larger tries sooner than CP-SAT does, unless groups may close or count
cells. It has so many nodes for a second of work. It works in doubles, so numbers must be small."""
FIRST_GOAL_WORTH = 20
"""In units of the next goal's largest cost. Any is sound; a small one may give a weak bound."""
_WHOLE, _LEVEL = 1e-6, 0.01


class _Rounding:
    def __init__(self, search: Search) -> None:
        self._search, self._best, self._program = search, search.best, Program(search.task)
        last = search.goals[-1]
        # Alone, these leave most pairs level, and a program with many equal costs is slow.
        needs_a_guide = last.counts_pairs or not isinstance(last, Linear)
        goals = search.best.goals if needs_a_guide else search.goals
        self._goals = list(takewhile(lambda goal: goal.blocking is None, goals))

    def run(self) -> None:
        """Each goal in turn, for as long as those before it are proved."""
        best, is_covered = self._best, False
        for at, goal in enumerate(self._goals):
            if self._search.is_done:
                return
            if not (best.reached(goal) or is_covered):
                is_covered = self._improve(goal, self._goals[:at], self._goals[at + 1 : at + 2])
            else:
                is_covered = False
            if not best.reached(goal):
                return

    def _improve(self, goal: Goal, earlier: list[Goal], following: list[Goal]) -> bool:
        """With the following goal, if it can be. Whether that one has nothing more to gain here."""
        best, held = self._best, {each: self._best.loss[each] for each in earlier}
        if not following or (weight := self._weight(goal, following[0])) is None:
            self._prove(goal, self._sum({goal: 1}, held).least())
            return False
        both = self._sum({goal: weight, following[0]: 1}, held)
        if (least := both.least()) is None:
            return False
        if not (best.reached(goal) or (goal.counts_pairs and has_stalled(self._search))):
            self._prove(goal, self._sum({goal: 1}, held).least())
        if best.pairs is None:
            return False
        self._prove(following[0], least - weight * best.loss[goal])
        is_level = abs(both.fractional_loss(goal) - best.loss[goal]) < _LEVEL
        return is_level or has_stalled(self._search) or self._search.task.graph.size > LARGE_PAIRS

    def _prove(self, goal: Goal, least: int | None) -> None:
        if least is not None:
            self._best.prove(goal, least)

    def _weight(self, first: Goal, second: Goal) -> int | None:
        """Of the first goal against the second; None if doubles could not hold their sum."""
        sizes = [np.abs(self._program.form(goal).coefficient) for goal in (first, second)]
        weight = FIRST_GOAL_WORTH * (int(sizes[1].max(initial=0)) + 1)
        return weight if weight * int(sizes[0].sum()) < 2**44 else None

    def _sum(self, weights: dict[Goal, int], held: dict[Goal, int]) -> "_Sum":
        return _Sum(self._search, self._program, weights, held)


class _Sum:
    """One weighted sum of losses to make small, among the matchings whose losses are `held`."""

    def __init__(
        self, search: Search, program: Program, weights: dict[Goal, int], held: dict[Goal, int]
    ) -> None:
        self._search, self._program, self._weights, self._held = search, program, weights, held
        rows, form = [program.hold(*item) for item in held.items()], program.weighed(weights)
        low, high = 0 * program.high, program.high.copy()
        low[search.task.demands.force], high[search.task.demands.forbid] = 1, 0
        self._is_open = low < high
        costs, self._constant = np.zeros(len(high)), form.constant
        costs[form.variable] = form.coefficient
        self._problem = Problem.of([*program.blocks, *rows], low, high, costs)
        self._hint: Array | None = None
        self._upper, self._value, self._has_stalled = inf, np.zeros(len(high)), has_stalled(search)
        self._meet(search.best.pairs)

    def _meet(self, pairs: Array | None) -> None:
        if pairs is None or not self._search.task.allows(pairs):
            return
        self._search.offer(pairs)
        total = sum(weight * goal.loss(pairs) for goal, weight in self._weights.items())
        if total < self._upper and all(goal.loss(pairs) <= n for goal, n in self._held.items()):
            self._hint, self._upper = pairs, total

    def fractional_loss(self, goal: Goal) -> float:
        form = self._program.form(goal)
        return float(form.constant + form.coefficient @ self._value[form.variable])

    def least(self) -> int | None:
        """A bound on the sum. Every matching that is met on the way is offered."""
        task, least = self._search.task, None
        for error in (ROUGH, FINE):
            if (found := relaxed(self._problem, error, self._search.clock)) is None:
                break
            found = found._replace(bound=found.bound + self._constant)
            self._value, value = found.value, found.value[: task.graph.size]
            self._meet(np.flatnonzero(value > 0.5))
            if self._upper > found.least:
                likely = np.flatnonzero(value > _WHOLE)
                self._meet(
                    rough := in_turn(task, likely[np.argsort(-value[likely], kind="stable")])
                )
            order, fractions = _nearest_first(self._search, found)
            if fractions > MOST_FRACTIONS:
                if self._upper > found.least and not self._has_stalled and task.allows(rough):
                    share_from(self._search, rough)
                self._search.memo[Program] = True
                return found.least
            if task.graph.size > LARGE_PAIRS * min(self._search.clock.effort, 10):
                return self._settled(found, order, fractions, WORK_BY_PAIRS[1:3])
            tries = WORK_BY_PAIRS if found.is_exact or error == FINE else WORK_BY_PAIRS[:1]
            least = self._settled(found, order, fractions, tries)
            if found.is_exact or least >= self._upper or self._has_stalled or self._search.is_done:
                break
        return least

    def _settled(
        self, found: Fractional, order: Array, fractions: int, tries: Sequence[tuple[int, float]]
    ) -> int:
        """A try that runs out of work ends them: a larger one would too."""
        task = self._search.task
        value = np.rint(found.value).astype(np.int64)
        for count, work in tries:
            if self._upper <= found.least or self._has_stalled or self._search.is_done:
                break
            before = self._upper
            may_change = np.abs(found.reduced[order]) <= before - 1 - found.bound
            # Any other is at its cheaper end in every better matching, and `value` must agree.
            may_change |= (found.reduced[order] < 0) != value[order]
            may_change[:fractions] = True
            may_change &= self._is_open[order]
            is_free = flags(len(value), order[may_change][: fractions + count])
            is_free[task.graph.size :] = True
            answer = self._with_free(is_free, value, work, count >= SCIP_FROM)
            self._meet(answer.pairs)
            if may_change.sum() <= fractions + count:
                if answer.impossible and before < inf:
                    return int(before)
                if answer.pairs is not None:
                    return int(max(found.least, min(before, answer.least)))
            self._has_stalled = not answer.is_final
            self._search.memo[Program] = self._has_stalled
        return found.least

    def _with_free(self, is_free: Array, value: Array, work: float, is_large: bool) -> "Answer":
        from .model import Answer, Fixed, Model

        task, clock, problem = self._search.task, self._search.clock, self._problem
        largest = max(
            np.abs(own).max(initial=0) for own in (problem.costs, problem.rows.coefficient)
        )
        every = task.counts, *(goal.tally for goal in (*self._weights, *self._held))
        has_closing = any(
            (own.by_cells | own.has_gap & (own.lengths > own.least)).any() for own in every
        )
        if not is_large or has_closing or largest > SCIP_LARGEST_NUMBER:
            model = Model(task, clock.check, self._program, Fixed(is_free, value))
            return model.minimise(self._weights, self._held, self._hint, clock.allowance(work, 0.5))
        nodes = int(SCIP_NODES * work * min(clock.effort, 100)) + 1
        settings = f"limits/gap = 0\nlimits/nodes = {nodes}\nmisc/catchctrlc = FALSE"
        found = solve(problem.only(is_free, value), "scip", settings, clock.check)
        if found.value is None:
            return Answer(None, impossible=found.is_final, is_final=found.is_final)
        value = value.copy()
        value[is_free] = np.rint(found.value)
        least = self._constant + round(float(problem.costs @ value)) if found.is_final else -(2**62)
        return Answer(np.flatnonzero(value[: task.graph.size]), least, is_final=found.is_final)


def _nearest_first(search: Search, found: Fractional) -> tuple[Array, int]:
    """The pairs, by reduced cost and distance from a fraction; and the number of fractions."""
    graph = search.task.graph
    value, reduced = found.value[: graph.size], np.abs(found.reduced[: graph.size])
    is_fraction, every = np.abs(value - np.rint(value)) > _WHOLE, np.arange(graph.size)
    agents = [graph.agents(side, every) for side in (0, 1)]

    def beside(side: int, is_chosen: Array) -> Array:
        is_beside: Array = flags(graph.side(side).count, agents[side][is_chosen])[agents[side]]
        return is_beside

    is_own = beside(0, is_fraction)
    is_near = beside(1, is_fraction)
    is_next = beside(0, is_near & (value > 0.5))
    # An agent can move only if the pair that it holds is free too.
    is_held, cost = value > 0.5, np.full(graph.left.count, inf)
    np.minimum.at(cost, agents[0][~is_held], reduced[~is_held])
    reduced = np.where(is_held, np.maximum(reduced, cost[agents[0]]), reduced)
    distance = np.select([is_own, is_near | is_next], [1, 3], 9)
    unit = (
        np.median(positive) if len(positive := reduced[(reduced > _WHOLE) & (reduced < inf)]) else 1
    )
    key = np.where(is_fraction, -1, (reduced / unit + 0.1) * distance)
    return np.argsort(key, kind="stable"), int(is_fraction.sum())


def only_bound(search: Search) -> None:
    """Make it take the linear bound, and try no rounding."""
    search.memo[Program] = True


def has_stalled(search: Search) -> bool:
    """Whether even a part of the program was too much, so that the whole would be."""
    return bool(search.memo.get(Program))


def _applies(search: Search) -> bool:
    task = search.task
    is_linear = task.stability == "none" and search.goals[0].blocking is None
    return is_linear and not task.is_plain and LEAST_PAIRS <= task.graph.size <= MOST_PAIRS


ROUNDING = Method(_applies, lambda search: _Rounding(search).run())
