"""Branching on cutoffs, as a method: it proves a weakly stable matching best, or gives a bound."""

from functools import partial
from itertools import takewhile

import numpy as np

from ...aims.goal import Goal, Linear
from ..search import Method, Search
from ..task import Impossible
from .tree import MOST_COST, Tree

MOST_PAIRS = 200_000
BRIEF_SHARE, LONG_SHARE = 0.02, 0.8
"""Of the annealing's usual work: before that has run, and after its first try."""
PROMISING, PROMISING_FOR_SIZE = 0.6, 0.3
"""The long run goes on if the bound has come this share of the way to the best matching."""
TRIAL_SHARE, TRIAL_SHARE_FOR_SIZE = 0.15, 0.06
"""Of the usual work: how long it runs before that is asked. A bound on size moves more seldom."""
TIME_SHARE = 0.3
STEPS_A_TICK = 5_000_000


class _Packed:
    """The leading linear goals as one cost, in which each outweighs all that follow."""

    def __init__(self, search: Search) -> None:
        graph = search.task.graph
        self.weights: dict[Goal, int] = {}
        self._spans: dict[Goal, int] = {}
        costs, every, agents = (
            np.zeros(graph.size, np.int64),
            np.arange(graph.size),
            graph.left.count,
        )
        for goal in takewhile(lambda goal: isinstance(goal, Linear), search.goals):
            own = goal.pair_costs(every)
            weight = agents * int(own.max(initial=0) - own.min(initial=0)) + 1
            largest = int(np.abs(costs).max(initial=0)) * weight + int(np.abs(own).max(initial=0))
            if 2 * agents * largest >= MOST_COST:
                break
            costs = costs * weight + own
            self.weights = {each: n * weight for each, n in self.weights.items()} | {goal: 1}
            self._spans[goal] = agents * int(own.max(initial=0))
        self.idle = -int(costs.min(initial=0))
        self.costs, self._shift = costs + self.idle, agents * self.idle

    def cost(self, losses: dict[Goal, int]) -> int:
        return self._shift + sum(weight * losses[goal] for goal, weight in self.weights.items())

    def prove(self, search: Search, least: int) -> None:
        """From a bound on the cost: each goal's, given that those before are no worse than ours."""
        rest, goals, best = least - self._shift, list(self.weights), search.best
        for at, goal in enumerate(goals):
            later = sum(self.weights[each] * self._spans[each] for each in goals[at + 1 :])
            best.prove(goal, -((later - rest) // self.weights[goal]))
            if best.pairs is None:
                return
            rest -= self.weights[goal] * best.loss[goal]


def _branch(search: Search, share: float) -> None:
    task, best, clock = search.task, search.best, search.clock
    if Tree not in search.memo:
        packed = _Packed(search)
        search.memo[Tree] = (
            packed,
            Tree(task.graph, task.demands, packed.costs, packed.idle, search.offer),
        )
    packed, tree = search.memo[Tree]
    usual, kept = min(clock.effort, 10) * clock.usual_steps, (1 - TIME_SHARE) * clock.seconds_left
    trial, promising = TRIAL_SHARE, PROMISING
    if search.goals[0].counts_pairs:
        trial, promising = TRIAL_SHARE_FOR_SIZE, PROMISING_FOR_SIZE
    while not all(map(best.reached, packed.weights)):
        if best.pairs is not None:
            tree.upper = min(tree.upper, packed.cost(best.loss))
        tree.grow(int(min(STEPS_A_TICK, share * usual)) + 1)
        if tree.least == MOST_COST:
            raise Impossible
        packed.prove(search, tree.least)
        clock.check()
        first = tree.first_bound or 0
        is_promising = tree.least - first >= promising * (tree.upper - first)
        if (
            tree.steps > usual * (share if is_promising else min(share, trial))
            or clock.seconds_left < kept
        ):
            return


def applies(search: Search) -> bool:
    task, first = search.task, search.goals[0]
    is_suited = task.stability == "weak" and task.is_plain and task.graph.left.single
    return is_suited and isinstance(first, Linear) and task.graph.size <= MOST_PAIRS


BRIEF_BRANCHING = Method(applies, partial(_branch, share=BRIEF_SHARE))
BRANCHING = Method(applies, partial(_branch, share=LONG_SHARE))
