"""Anneal on several threads. Their number is fixed by the request, so the cores change nothing."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import suppress
from functools import partial
from math import inf
from threading import Event
from typing import TypeVar

import numpy as np

from ...engine.arrays import Array
from ..aims import Aim
from ..clock import Clock
from ..incumbent import Incumbent
from ..task import Task
from .cooling import Recipe, Stage
from .state import Costs

Result = TypeVar("Result")
MOST_WALKERS = 16
_HEAVIEST_COST = 2**30
_PLACE_WORTH = 10
_FIRM = 512
"""How much an earlier aim outweighs a later one, where it must not get worse."""
_TICK_SECONDS = 0.1


def side_by_side(
    jobs: Sequence[Callable[[], Result]], tick: Callable[[], object], stop: Event
) -> list[Result]:
    """This thread stays free to report progress and to see Ctrl-C, which sets `stop`."""
    with ThreadPoolExecutor(min(len(jobs), os.cpu_count() or 1)) as executor:
        running = [executor.submit(job) for job in jobs]
        try:
            while wait(running, _TICK_SECONDS).not_done:
                tick()
        except BaseException:
            stop.set()
            raise
    return [future.result() for future in running]


def _span(costs: Costs) -> int:
    return max(1, costs.unplaced, costs.blocking, int(costs.pair.max(initial=0)))


def recipes(aims: Sequence[Aim], at: int, loss: int, is_long: bool) -> list[Recipe]:
    """Ways to work on one aim. Those before it weigh far more, and the next one a little.

    A long walk has the steps to stay near the temperature at which the cutoffs set.
    """
    aim, costs = aims[at], aims[at].soft_costs()
    span = _span(costs)
    hot, cold = (
        aim.goals[0].temperatures(loss)
        if span == 1 or costs.blocking
        else (0.32 * span, 0.02 * span)
    )
    weight = _FIRM * span
    firm = costs
    for earlier in aims[:at][::-1]:
        if weight * _span(earlier.soft_costs()) < _HEAVIEST_COST:
            firm = firm.plus(earlier.soft_costs(), weight)
            weight *= 16 * _span(earlier.soft_costs())
    found = [Recipe(firm, hot, cold)]
    if aims[0].name == "size" and aims[1:] and at < 2 and not aims[1].soft_costs().blocking:
        # With a place worth only a few ranks, the walk passes through smaller matchings.
        later = aims[1].soft_costs()._replace(unplaced=0)

        def soft(times: float, hot: float, cold: float) -> Recipe:
            worth = int(times * max(_PLACE_WORTH, _span(later) + 2))
            costs = later.plus(aims[0].soft_costs(), worth)._replace(prize=_HEAVIEST_COST)
            return Recipe(costs, hot * worth, cold * worth)

        if is_long and at == 0:
            return [soft(3, 0.19, 0.08), soft(4.5, 0.19, 0.08)]
        if is_long:
            return [soft(1.2, 0.16, 0.08), soft(1.2, 0.11, 0.05)]
        return [*found, soft(1, 0.15 if at else 0.3, 0.03)]
    return [*found, Recipe(firm, hot / 2, cold)]


def anneal(
    task: Task,
    best: Incumbent,
    aims: Sequence[Aim],
    at: int,
    share: float,
    clock: Clock,
    random: np.random.Generator,
    start: Array,
    is_long: bool,
) -> list[Array]:
    """Spend this share of the clock on one aim. Gives each walker's best, which is offered too."""
    goal = next((goal for goal in aims[at].goals if not best.reached(goal)), aims[at].goals[0])
    ways, stop = recipes(aims, at, best.loss.get(goal, 0), is_long), Event()
    count = (
        2 * max(1, min(MOST_WALKERS // 2, round(min(clock.effort, 64) ** 0.5)))
        if clock.effort < inf
        else 2
    )

    def check(_: float) -> None:
        if stop.is_set():
            raise KeyboardInterrupt

    copies = [Incumbent(best.goals, best.is_allowed, best.least) for _ in range(count)]
    clocks: list[Clock] = []

    def walk(number: int, generator: np.random.Generator) -> None:
        clocks.append(own := clock.part(share * 2 / count, check))
        with suppress(KeyboardInterrupt):
            Stage(copies[number], task.demands, own, generator, goal, ways[number % len(ways)]).run(
                start, 1.0
            )

    before = clock.steps

    def tick() -> None:
        clock.steps = before
        clock.spend(sum(own.steps for own in clocks) // 2)

    try:
        side_by_side([partial(walk, *item) for item in enumerate(random.spawn(count))], tick, stop)
    finally:
        found = [other.pairs for other in copies if other.pairs is not None]
        for pairs in found:
            best.offer(pairs)
    tick()
    return found
