"""Anneal on several threads. Their number is fixed by the request, so the cores change nothing."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from threading import Event

import numpy as np

from ...aims.aim import Aim
from ...engine.arrays import Array
from ..clock import Clock, OutOfTime
from ..cutoffs.pruning import narrowed
from ..incumbent import Incumbent
from ..search import Search
from ..threads import side_by_side
from .cooling import Recipe, Stage
from .stand_in import least_loads

MOST_WALKERS = 16
_HEAVIEST_COST = 2**30
_PLACE_WORTH = 10
_MOST_PAIRS_FOR_SOFT = 50_000
"""With more, a walk that gives up places for ranks has no time to win them back."""
_FIRM = 512
"""How much an earlier aim outweighs a later one, where it must not get worse."""


def is_size(aim: Aim) -> bool:
    return len(aim.goals) == 1 and aim.goals[0].counts_pairs


def recipes(aims: Sequence[Aim], at: int, loss: int, is_long: bool) -> list[Recipe]:
    """Ways to work on one aim. Those before it weigh far more, and the next one a little.

    A long walk has the steps to stay near the temperature at which the cutoffs set.
    """
    aim, costs = aims[at], aims[at].soft_costs()
    span = costs.span
    hot, cold = (
        aim.goals[0].temperatures(loss)
        if span == 1 or costs.blocking
        else (0.32 * span, 0.02 * span)
    )
    weight = _FIRM * span
    firm = costs
    for earlier in aims[:at][::-1]:
        if weight * earlier.soft_costs().span < _HEAVIEST_COST:
            firm = firm.plus(earlier.soft_costs(), weight)
            weight *= 16 * earlier.soft_costs().span
    found = [Recipe(firm, hot, cold)]
    if is_size(aims[0]) and aims[1:] and at < 2 and not aims[1].soft_costs().blocking:
        # With a place worth only a few ranks, the walk passes through smaller matchings.
        later = aims[1].soft_costs()._replace(unplaced=0)

        def soft(times: float, hot: float, cold: float) -> Recipe:
            worth = int(times * max(_PLACE_WORTH, later.span + 2))
            costs = later.plus(aims[0].soft_costs(), worth)._replace(prize=_HEAVIEST_COST)
            return Recipe(costs, hot * worth, cold * worth)

        if at == 0 and len(costs.pair) > _MOST_PAIRS_FOR_SOFT:
            return [*found, Recipe(firm, 12 * hot, 4 * cold)]
        if is_long and at == 0:
            return [soft(5, 0.19, 0.08), soft(100, 0.18, 0.08)]
        if is_long:
            return [soft(1.2, 0.16, 0.08), soft(1.2, 0.11, 0.05)]
        return [*found, soft(1, 0.15 if at else 0.3, 0.03)]
    return [*found, Recipe(firm, hot / 2, cold)]


def anneal(search: Search, at: int, share: float, start: Array, is_long: bool) -> list[Array]:
    """Spend this share of the clock on one aim. Gives each walker's best, which is offered too."""
    best, aims, clock, least = search.best, search.aims, search.clock, least_loads(search.task)
    goal = next((goal for goal in aims[at].goals if not best.reached(goal)), aims[at].goals[0])
    ways, stop = recipes(aims, at, best.loss.get(goal, 0), is_long), Event()
    is_narrowed = goal.graph.left.single and not least.any()
    low = np.array(narrowed(goal.graph).low) if is_narrowed else None
    count = 2 if clock.is_timed else 2 * max(1, min(MOST_WALKERS // 2, round(clock.effort**0.5)))

    def check(_: float) -> None:
        if stop.is_set():
            raise OutOfTime

    copies = [Incumbent(best.goals, best.is_allowed, best.least) for _ in range(count)]
    clocks: list[Clock] = []

    def walk(number: int, generator: np.random.Generator) -> None:
        clocks.append(own := clock.for_thread(share * 2 / count, check))
        recipe, demands = ways[number % len(ways)], search.task.demands
        with suppress(OutOfTime):
            Stage(copies[number], demands, least, low, own, generator, goal, recipe).run(start)

    before = clock.steps

    def tick() -> None:
        clock.steps = before
        clock.spend(sum(own.steps for own in clocks) // 2)

    try:
        side_by_side(
            [partial(walk, *item) for item in enumerate(search.random.spawn(count))], tick, stop.set
        )
    finally:
        found = [other.pairs for other in copies if other.pairs is not None]
        for pairs in found:
            search.offer(pairs)
    tick()
    return found
