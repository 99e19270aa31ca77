"""Cool the annealing through one stage of a search, in as many rounds as the market needs."""

from collections.abc import Callable
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from ...aims.goal import Costs, Goal
from ...engine import audit
from ...engine.arrays import INFINITY, Array
from ...model.demands import Demands
from ..clock import Clock
from ..incumbent import Incumbent
from .annealing import Annealing
from .fillers import Filled
from .state import RoundState, set_up

STEPS_A_CALL = 10_000_000
ROUNDS = 50
ROUND_STEPS_A_PAIR = 400
SET_UP_STEPS = 25_000
SET_UP_STEPS_A_PAIR = 20
WARM_STEPS_A_PAIR = 5_000
"""With fewer steps than this a warm start would not cool in time."""


class Recipe(NamedTuple):
    """What to anneal, and between which temperatures."""

    costs: Costs
    hot: float
    cold: float


class Stage:
    """Improves `goal`, while each right agent keeps its `least` load.

    No stable matching has a cutoff below `low`, if that is given, so no move need try one.
    """

    def __init__(
        self,
        incumbent: Incumbent,
        demands: Demands,
        least: Array,
        low: Array | None,
        clock: Clock,
        random: np.random.Generator,
        goal: Goal,
        recipe: Recipe,
    ) -> None:
        self._incumbent, self._demands, self._goal = incumbent, demands, goal
        self._clock, self._random, self._recipe = clock, random, recipe
        self._filled = Filled(goal.graph, demands, recipe.costs, least) if least.any() else None
        self._low = low

    def run(self, pairs: Array) -> None:
        """From `pairs`, until the clock has run out."""
        clock, graph = self._clock, self._goal.graph
        planned = clock.steps_allowed
        self._call_steps = int(min(STEPS_A_CALL, planned / 200)) + 1
        self._heat = min(1.0, sqrt(planned / (WARM_STEPS_A_PAIR * graph.size)))
        single = graph.left.single, graph.right.single
        length = min(ROUND_STEPS_A_PAIR * graph.size + 2 * SET_UP_STEPS, planned / ROUNDS)
        length = inf if any(single) else max(length, 2 * SET_UP_STEPS_A_PAIR * graph.size)
        while clock.progress < 1 and not self._incumbent.reached(self._goal):
            mirrored = single[1] if single[0] != single[1] else self._random.random() < 0.5
            pairs = self._round(pairs, mirrored and self._filled is None, length)

    def _temperature(self) -> int:
        """In 256ths."""
        _, hot, cold = self._recipe
        remaining = 1 - self._clock.progress
        return int(256 * self._heat * (cold + (hot - cold) * remaining * remaining))

    def _round(self, pairs: Array, mirrored: bool, length: float) -> Array:
        incumbent, clock = self._incumbent, self._clock
        graph, demands, costs = self._goal.graph, self._demands, self._recipe.costs
        size, agents = graph.size, graph.right.count if mirrored else graph.left.count
        if filled := self._filled:
            graph, demands, costs, pairs = (
                filled.graph,
                filled.demands,
                filled.costs,
                filled.seated(pairs),
            )
        if mirrored:
            twin = graph.left.twin
            costs = costs._replace(pair=costs.pair[graph.right.twin])
            graph, pairs = graph.mirrored(), twin[pairs]
            demands = Demands(twin[demands.force], twin[demands.forbid])
        state = set_up(graph, demands, pairs, agents, self._random)
        if self._low is not None and not mirrored:
            state = state._replace(least_cutoff=np.maximum(state.least_cutoff, self._low))
        walk = Annealing(state, costs, int(self._random.integers(INFINITY)))
        check_totals = _totals_check(walk)
        frozen = len(state.pairs(state.place[:0]))
        enough = -incumbent.least[self._goal] - frozen if self._goal.counts_pairs else INFINITY
        clock.spend(SET_UP_STEPS + SET_UP_STEPS_A_PAIR * graph.size)
        try:
            while True:
                before = walk.seating.steps
                walk.advance(self._call_steps, self._temperature(), enough)
                check_totals()
                clock.spend(walk.seating.steps - before)
                if (
                    walk.seating.steps == before
                    or walk.seating.steps >= length
                    or clock.progress >= 1
                ):
                    break
        finally:
            incumbent.offer(_unmirrored(state, walk.best, mirrored, size))
        last = _unmirrored(state, walk.seating.place, mirrored, size)
        usable = self._demands.met_by(last)
        return last if usable else _unmirrored(state, state.place, mirrored, size)


def _unmirrored(state: RoundState, place: object, mirrored: bool, size: int) -> Array:
    """Pairs from the number `size` on are fillers'."""
    pairs = state.pairs(np.asarray(place))
    return np.sort(state.graph.left.twin[pairs]) if mirrored else pairs[pairs < size]


def _totals_check(walk: Annealing) -> Callable[[], None]:
    """`energy` counts from the walk's start. A recount is not charged to the walk."""

    def recount() -> tuple[int, int, int]:
        steps, totals = walk.seating.steps, walk.seating.recount()
        walk.seating.steps = steps
        return totals

    if not audit.ENABLED:
        return lambda: None
    start = recount()[0]
    return lambda: audit.require(
        recount() == (start + walk.energy, walk.seating.faults, walk.seating.placed),
        "the annealing's totals equal a recount",
    )
