"""Without stability, the best fractional matching is nearly whole. CP-SAT settles the rest.

It is given the few pairs nearest to the fractions, then more. A pair whose reduced cost exceeds the
gap to the best matching known can be in no better one. Once it has had all the others, its answer
is proved.
"""

from itertools import takewhile
from math import inf

import numpy as np

from ...aims.goal import Goal
from ...engine.arrays import Array
from ...sides.runs import flags
from ..search import Method, Search
from .linear import Fractional, relaxed
from .program import Program

MOST_PAIRS = 200_000
LINEAR_WORK = 30.0
"""In deterministic seconds, as are the next."""
WORK_BY_PAIRS = ((500, 0.5), (2_000, 2.0), (8_000, 6.0))
"""How many pairs each try sets free, beside the fractional ones, and its allowance."""
FIRST_GOAL_WORTH = 20
"""In units of the next goal's largest cost. Any value is sound; a small one may give a weak bound."""
_WHOLE = 1e-6


class _Rounding:
    def __init__(self, search: Search) -> None:
        self._search, self._best, self._program = search, search.best, Program(search.task)
        self._goals = list(takewhile(lambda goal: goal.blocking is None, search.goals))

    def run(self) -> None:
        """Each goal in turn, for as long as those before it are proved."""
        best = self._best
        for at, goal in enumerate(self._goals):
            if best.reached(goal):
                continue
            held = {each: best.loss[each] for each in self._goals[:at]}
            if (following := self._goals[at + 1 : at + 2]) and (
                weight := self._weight(goal, *following)
            ):
                least = self._least({goal: weight, following[0]: 1}, held)
                if least is None:
                    return
                if not best.reached(goal):
                    self._prove(goal, self._least({goal: 1}, held))
                if best.pairs is not None:
                    self._prove(following[0], least - weight * best.loss[goal])
            else:
                self._prove(goal, self._least({goal: 1}, held))
            if not best.reached(goal):
                return

    def _prove(self, goal: Goal, least: int | None) -> None:
        if least is not None:
            self._best.prove(goal, least)

    def _weight(self, first: Goal, second: Goal) -> int | None:
        """Of the first goal against the second; None if doubles could not hold their sum."""
        sizes = [np.abs(self._program.form(goal).coefficient) for goal in (first, second)]
        weight = FIRST_GOAL_WORTH * (int(sizes[1].max(initial=0)) + 1)
        return weight if weight * int(sizes[0].sum()) < 2**44 else None

    def _least(self, weights: dict[Goal, int], held: dict[Goal, int]) -> int | None:
        """A bound on a weighted sum of losses. Every matching that is met on the way is offered."""
        from .model import Fixed, Model

        search, program, clock = self._search, self._program, self._search.clock
        task, rows = search.task, [program.hold(goal, most) for goal, most in held.items()]
        form = program.weighed(weights)
        low, high = 0 * program.high, program.high.copy()
        low[task.demands.force], high[task.demands.forbid] = 1, 0
        allowance = clock.allowance(LINEAR_WORK, 0.6)
        found = relaxed([*program.blocks, *rows], low, high, form, allowance, clock.check)
        if found is None:
            return None
        value = np.rint(found.value).astype(np.int64)
        hint, upper = self._best.pairs, inf

        def met(pairs: Array | None) -> None:
            nonlocal hint, upper
            search.offer(pairs)
            if (
                pairs is not None
                and task.allows(pairs)
                and all(g.loss(pairs) <= n for g, n in held.items())
            ):
                total = sum(weight * goal.loss(pairs) for goal, weight in weights.items())
                hint, upper = (pairs, total) if total < upper else (hint, upper)

        met(self._best.pairs)
        met(np.flatnonzero(value[: task.graph.size]))
        order, fractions = _nearest_first(search, found)
        for count, work in WORK_BY_PAIRS:
            if upper <= found.least:
                break
            is_open = (np.abs(found.reduced[order]) <= upper - 1 - found.bound) & (low < high)[
                order
            ]
            is_open[:fractions] = True
            is_free = flags(len(value), order[is_open][: fractions + count])
            is_free[task.graph.size :] = True
            model = Model(task, clock.check, program, Fixed(is_free, value))
            answer = model.minimise(weights, held, hint, clock.allowance(work, 0.5))
            before = upper
            met(answer.pairs)
            if is_open.sum() <= fractions + count:
                least = (
                    before
                    if answer.impossible
                    else answer.least
                    if answer.pairs is not None
                    else -inf
                )
                return (
                    int(max(found.least, min(before, least))) if min(before, least) < inf else None
                )
        return found.least


def _nearest_first(search: Search, found: Fractional) -> tuple[Array, int]:
    """The pairs, by their reduced cost and how far they are from a fraction; and how many are one."""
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


def _applies(search: Search) -> bool:
    task = search.task
    is_linear = task.stability == "none" and search.goals[0].blocking is None
    return is_linear and not task.is_plain and WORK_BY_PAIRS[0][0] < task.graph.size <= MOST_PAIRS


ROUNDING = Method(_applies, lambda search: _Rounding(search).run())
