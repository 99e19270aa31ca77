"""What the methods share while they work on one task, and what a method is."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from ..aims.aim import Aim
from ..aims.goal import Goal
from ..engine.arrays import Array
from .clock import Clock, OutOfTime
from .incumbent import Incumbent
from .parts import Part
from .start import lottery
from .task import Task


class Relaxed(NamedTuple):
    """The best flow, which knows no stability and only the counts that nest."""

    pairs: Array
    losses: list[int]
    """In the leading goals for which it is a bound."""


class Search:
    """`spare` goals choose among matchings that the aims leave level. Nothing is proved of them."""

    def __init__(
        self,
        task: Task,
        aims: Sequence[Aim],
        spare: Sequence[Goal],
        clock: Clock,
        seed: Sequence[int],
    ) -> None:
        self.task, self.aims, self.spare, self.clock, self.seed = task, aims, spare, clock, seed
        self.goals = [goal for aim in aims for goal in aim.goals]
        self.best = Incumbent([*self.goals, *spare], task.allows)
        self.relaxed: Relaxed | None = None
        self.nearest: Array | None = None
        """A matching that was ahead of the best, but lacks some minimums or demands."""
        self.memo: dict[type, Any] = {}
        """What a method keeps from one of its runs to the next, by its class."""
        self.share_left = 1.0
        """Of the usual work. It is less once another search has worked on this one's behalf."""

    def within(self, part: Part, clock: Clock, seed: Sequence[int] = ()) -> "Search":
        aims, spare = part.carried(self.aims), part.carried(self.spare)
        return Search(part.task, aims, spare, clock, [*self.seed, *seed])

    @cached_property
    def random(self) -> np.random.Generator:
        return np.random.default_rng(self.seed)

    @cached_property
    def lottery(self) -> Array | None:
        return None if self.task.choosing.is_undefined else lottery.proposed(self.task)

    @property
    def flowing(self) -> list[Goal]:
        return [goal for goal in self.best.goals if goal.suits_flows]

    @property
    def is_done(self) -> bool:
        return all(map(self.best.reached, self.goals))

    def offer(self, pairs: Array | None) -> bool:
        """Whether it became the best."""
        best = self.best
        is_taken = pairs is not None and best.offer(pairs)
        for goal, loss in zip(
            best.goals, self.relaxed.losses if self.relaxed else (), strict=False
        ):
            best.prove(goal, loss)
            if best.loss.get(goal) != loss:
                break
        return is_taken

    def offer_or_keep(self, pairs: Array) -> None:
        """For a matching that may lack only minimums or demands, which a method may yet mend."""
        self.offer(pairs)
        if not self.task.allows(pairs) and self.is_ahead(pairs):
            self.nearest = pairs

    def is_ahead(self, pairs: Array | None) -> bool:
        """Whether its losses are less than the best's."""
        if pairs is None or self.best.pairs is None:
            return pairs is not None
        return [goal.loss(pairs) for goal in self.best.goals] < list(self.best.loss.values())

    def tick(self) -> None:
        """For quick methods, which go on past the time limit until there is some result."""
        if self.best.pairs is None:
            self.clock.tick()
        else:
            self.clock.check()

    def run(self, methods: Sequence["Method"]) -> None:
        """Each that applies, until the bounds meet. Raises `Impossible`."""
        for method in methods:
            is_late = self.clock.ran_out_of_time and self.best.pairs is not None
            if self.is_done or not self.share_left or is_late:
                return
            if method.applies(self):
                try:
                    method.run(self)
                except OutOfTime:
                    self.clock.tick()


class Method(NamedTuple):
    """It offers what it finds as it goes, so it may be stopped at any moment."""

    applies: Callable[[Search], bool]
    run: Callable[[Search], None]
