"""An aim is what a user names: some goals in order, how its value is shown, and its words."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from copy import copy
from enum import Enum
from typing import Any, ClassVar, Self

import numpy as np

from ..engine.arrays import Array
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .goal import Costs, Goal, Priced

SOFT_SPAN = 64
"""The annealing's costs for one aim run from 0 to about this."""


class InLattice(Enum):
    """How the strongly stable matchings, or the super-stable ones, differ by an aim."""

    LEVEL = "they are all equal"
    FIRST = "the left side's optimum is the best"
    WEIGHTED = "its one goal's `pair_costs` choose"
    UNKNOWN = "the lattice cannot tell"


class Aim(ABC):
    name: ClassVar[str]
    superlative: ClassVar[str]
    """What the best matching has."""
    measure: ClassVar[str]
    """What its value is, at the start of a sentence."""
    harm: ClassVar[str]
    """What a change for the worse would do."""
    options: ClassVar[tuple[str, ...]] = ()
    """The fields of a request that it uses, and that not every aim does."""

    in_lattice: ClassVar[InLattice] = InLattice.UNKNOWN
    follows_the_left: ClassVar[bool] = False
    """Whether a matching is best by it if no left agent can do better, and the size is fixed."""
    anneals: ClassVar[bool] = True

    is_exact = True
    """If not, its goals only come near to what was asked for."""

    def __init__(self, market: Market, request: Request, choosing: Choosing) -> None:
        self.goals = self._goals(market, request, choosing)

    @abstractmethod
    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]: ...

    @classmethod
    def check(cls, market: Market, request: Request) -> None:
        """Raise `InputError` if it cannot serve this request, whose stability is settled."""

    @classmethod
    def remark(cls, market: Market, request: Request, pairs: int) -> str:
        """What must follow its value, for a matching of so many pairs, to make sense of it."""
        return ""

    def value(self, losses: Sequence[int]) -> Any:
        """As it is shown, from its goals' losses."""
        return losses[0]

    def soft_costs(self) -> Costs:
        """One cost that leans as the goals do, for the annealing."""
        costs = self.goals[0].annealing_costs()
        shrink = min(1, SOFT_SPAN / costs.span)
        pair = np.rint(costs.pair * shrink).astype(np.int32)
        return Costs(round(costs.unplaced * shrink), costs.blocking, pair)

    def carried(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Self:
        other = copy(self)
        other.goals = tuple(goal.carried(choosing, pairs, outside) for goal in self.goals)
        return other

    def priced(self, choosing: Choosing, pairs: Array) -> Self:
        """For linear goals: on a graph with other ranks, whose pairs stand for these of ours."""
        other = copy(self)
        other.goals = tuple(
            goal.carried(choosing, pairs, None)
            if goal.counts_pairs
            else Priced(choosing, goal.pair_costs(pairs))
            for goal in self.goals
        )
        return other


class ForGoal(Aim):
    """One goal that the search sets itself."""

    anneals = False

    def __init__(self, goal: Goal) -> None:
        self.goals = (goal,)

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return self.goals
