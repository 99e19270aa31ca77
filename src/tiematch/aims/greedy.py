"""The most first choices, then the most second choices, and so on."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Array, distinct
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Costs, Goal, Linear
from .ranks import worst_rank


class AtRank(Linear):
    """How many pairs the left side gives one rank; negated, if more are wanted."""

    def __init__(self, choosing: Choosing, rank: int, sign: int) -> None:
        super().__init__(choosing)
        self.rank, self.sign = rank, sign

    def pair_costs(self, pairs: Array) -> Array:
        return np.where(self.graph.left.rank[pairs] == self.rank, self.sign, 0)


class Greedy(Aim):
    name = "greedy"
    superlative = "the most at rank 1, then at rank 2, and so on"
    measure = "The count at each rank"
    harm = "leave fewer at the best ranks"
    in_lattice = InLattice.FIRST
    follows_the_left = True

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        self._worst, self._used = worst_rank(market), distinct(choosing.graph.left.rank).tolist()
        return tuple(AtRank(choosing, rank, -1) for rank in self._used or [1])

    def value(self, losses: Sequence[int]) -> list[int]:
        at_rank = dict(zip(self._used, losses, strict=False))
        return [-at_rank.get(rank, 0) for rank in range(1, self._worst + 1)]

    def soft_costs(self) -> Costs:
        """Each rank is worth three of the next."""
        worth = 27 / 3.0 ** np.minimum(self.goals[0].graph.left.rank - 1, 9)
        return Costs(27, 0, (27 - worth).astype(np.int32))
