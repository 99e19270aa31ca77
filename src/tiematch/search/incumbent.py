"""The best matching so far, and what is proved about any other."""

from collections.abc import Callable, Mapping, Sequence

from ..aims.goal import Goal
from ..engine.arrays import Array


class Incumbent:
    """Only a matching that `is_allowed` is kept, so a search may end at any moment.

    Matchings compare by their loss in each goal in turn. `least[goal]` bounds the loss of every
    allowed matching that is as good as this one in the goals before.
    """

    def __init__(
        self,
        goals: Sequence[Goal],
        is_allowed: Callable[[Array], bool],
        least: Mapping[Goal, int] | None = None,
    ) -> None:
        self.goals, self.is_allowed = tuple(goals), is_allowed
        self.least = dict(least or {goal: goal.plain_bound() for goal in goals})
        # One assignment changes both, so Ctrl-C cannot part them.
        self._best: tuple[Array | None, dict[Goal, int]] = (None, {})

    @property
    def pairs(self) -> Array | None:
        return self._best[0]

    @property
    def loss(self) -> dict[Goal, int]:
        return self._best[1]

    def offer(self, pairs: Array, or_equal: bool = False) -> bool:
        """Whether it took the place of the best."""
        if pairs is self.pairs:
            return or_equal
        if not self.is_allowed(pairs):
            return False
        loss = {goal: goal.loss(pairs) for goal in self.goals}
        better = self.pairs is None or list(loss.values()) < list(self.loss.values())
        better |= or_equal and loss == self.loss
        if better:
            self._best = (pairs, loss)
        return better

    def prove(self, goal: Goal, least: int) -> None:
        self.least[goal] = max(self.least[goal], least)

    def reached(self, goal: Goal) -> bool:
        return self.loss.get(goal) == self.least[goal]

    def up_to(self, goal: Goal) -> tuple[Goal, ...]:
        return self.goals[: self.goals.index(goal) + 1]

    def is_proved(self, goal: Goal) -> bool:
        return all(map(self.reached, self.up_to(goal)))

    @property
    def proved(self) -> bool:
        return all(map(self.reached, self.goals))
