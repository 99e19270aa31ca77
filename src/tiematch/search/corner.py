"""Where rules bind little or not at all, search as if there were none, and mend what breaks."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Array
from ..sides.runs import flags
from .parts import Part
from .search import Method, Search
from .start.starts import start_near
from .task import Task

MOST_BROKEN = 0.25
"""The share of the pairs that lie in groups which a plain start breaks. Past it, rules lead."""
TIME_SHARE = 0.6
SHARE_AFTER_MENDING = 0.5
"""Of the usual work, for the search under the rules, which then starts from a good matching."""


def _share_broken(task: Task, pairs: Array) -> float:
    broken = task.counts.pairs_of(task.counts.broken(pairs))
    return float(flags(task.graph.size, broken).mean())


def without_rules(quick: Sequence[Method], thorough: Sequence[Method]) -> Method:
    """The search that it makes is, step for step, that of the same market with no rules."""

    def applies(search: Search) -> bool:
        task = search.task
        return task.stability == "weak" and not task.is_plain and search.clock.progress < 1

    def run(search: Search) -> None:
        task, clock = search.task, search.clock
        whole = Part(task.without_rules(), np.arange(task.graph.size), None)
        plain = search.within(whole, clock.inner(clock.usual_steps, 1, TIME_SHARE))
        try:
            plain.run(quick)
            if plain.best.pairs is None:
                return
            # Under caps no annealing can follow, so even a rough guide to the ties is worth having.
            if _share_broken(task, plain.best.pairs) > MOST_BROKEN and not task.choosing.caps:
                return
            plain.run(thorough)
        finally:
            search.offer(plain.best.pairs)
        if not (is_met := task.allows(plain.best.pairs)):
            start_near(search, plain.best.pairs)
        if task.choosing.is_plain:  # Every allowed matching is then one of the plain search's.
            for goal, own in zip(search.goals, plain.goals, strict=True):
                search.best.prove(goal, plain.best.least[own])
                if search.best.loss.get(goal) != plain.best.loss[own]:
                    break
        search.share_left = 0 if is_met and not clock.is_timed else SHARE_AFTER_MENDING

    return Method(applies, run)
