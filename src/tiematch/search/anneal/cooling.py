"""Cool the annealing through one stage of a search, in as many rounds as the market needs."""

from collections.abc import Callable
from math import inf, sqrt
from typing import NamedTuple

import numpy as np

from ...engine import audit
from ...engine.arrays import INFINITY, Array
from ...model.demands import Demands
from ..clock import Clock
from ..goals import Goal
from ..incumbent import Incumbent
from .annealing import Annealing
from .state import Costs, RoundState, set_up

FIRST_GOAL_WEIGHT = 2**16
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
    """Improves `goal`. By default, if that is the second goal, the first may not get worse."""

    def __init__(
        self,
        incumbent: Incumbent,
        demands: Demands,
        clock: Clock,
        random: np.random.Generator,
        goal: Goal,
        recipe: Recipe | None = None,
    ) -> None:
        self._incumbent, self._demands, self._goal = incumbent, demands, goal
        self._clock, self._random = clock, random
        self._costs, self._recipe = recipe.costs if recipe else goal.annealing_costs(), recipe
        if recipe is None and goal is not incumbent.goals[0]:
            self._costs = self._costs.plus(incumbent.goals[0].annealing_costs(), FIRST_GOAL_WEIGHT)

    def run(self, pairs: Array, until: float, most_steps: float = inf) -> Array:
        """From `pairs` until the clock's progress is `until`; gives the matching it ends on."""
        clock, graph = self._clock, self._goal.graph
        self._began, self._until = (clock.progress, clock.steps), until
        self._most_steps = most_steps
        left = until - clock.progress
        planned = min(most_steps, left * clock.steps_allowed) if left > 0 else 0.0
        self._call_steps = int(min(STEPS_A_CALL, planned / 200)) + 1
        self._heat = min(1.0, sqrt(planned / (WARM_STEPS_A_PAIR * graph.size)))
        single = graph.left.single, graph.right.single
        length = min(ROUND_STEPS_A_PAIR * graph.size + 2 * SET_UP_STEPS, planned / ROUNDS)
        length = inf if any(single) else max(length, 2 * SET_UP_STEPS_A_PAIR * graph.size)
        while self._fraction() < 1 and not self._incumbent.reached(self._goal):
            mirrored = single[1] if single[0] != single[1] else self._random.random() < 0.5
            pairs = self._round(pairs, mirrored, length)
        return pairs

    def _fraction(self) -> float:
        progress, steps = self._began
        if self._clock.progress >= self._until:
            return 1.0
        by_clock = (self._clock.progress - progress) / (self._until - progress)
        return max(by_clock, (self._clock.steps - steps) / self._most_steps)

    def _temperature(self) -> int:
        """In 256ths."""
        hot, cold = self._goal.temperatures(self._incumbent.loss.get(self._goal, 0))
        hot, cold = self._recipe[1:] if self._recipe else (hot, cold)
        remaining = 1 - min(1.0, self._fraction())
        return int(256 * self._heat * (cold + (hot - cold) * remaining * remaining))

    def _round(self, pairs: Array, mirrored: bool, length: float) -> Array:
        incumbent, clock = self._incumbent, self._clock
        graph, demands, costs = self._goal.graph, self._demands, self._costs
        if mirrored:
            twin = graph.left.twin
            costs = costs._replace(pair=costs.pair[graph.right.twin])
            graph, pairs = graph.mirrored(), twin[pairs]
            demands = Demands(twin[demands.force], twin[demands.forbid])
        setting = set_up(graph, demands, pairs, self._random)
        walk = Annealing(setting, costs, int(self._random.integers(INFINITY)))
        check_totals = _totals_check(walk)
        frozen = len(setting.pairs(setting.place[:0]))
        wanted = self._goal.enough_pairs(incumbent.least[self._goal])
        enough = INFINITY if wanted is None else wanted - frozen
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
                    or self._fraction() >= 1
                ):
                    break
        finally:
            incumbent.offer(_unmirrored(setting, walk.best, mirrored))
        last = _unmirrored(setting, walk.seating.place, mirrored)
        usable = self._demands.met_by(last)
        return last if usable else _unmirrored(setting, setting.place, mirrored)


def _unmirrored(setting: RoundState, place: object, mirrored: bool) -> Array:
    pairs = setting.pairs(np.asarray(place))
    return np.sort(setting.graph.left.twin[pairs]) if mirrored else pairs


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
