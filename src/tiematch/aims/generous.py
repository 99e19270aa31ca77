"""The most pairs, then the fewest at the worst rank, then at the next worst, and so on."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import distinct
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import SOFT_SPAN, Aim, InLattice
from .goal import Costs, Goal
from .greedy import AtRank
from .ranks import worst_rank
from .size import Pairs


class Generous(Aim):
    name = "generous"
    superlative = "the most pairs, then the fewest at the worst rank, and so on"
    measure = "The count at each rank"
    harm = "leave someone with no place, or more at the worst ranks"
    in_lattice = InLattice.FIRST
    follows_the_left = True

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        self._worst, self._used = worst_rank(market), distinct(choosing.graph.left.rank).tolist()
        return (Pairs(choosing), *(AtRank(choosing, rank, 1) for rank in self._used[:0:-1]))

    def value(self, losses: Sequence[int]) -> list[int]:
        at_rank = dict(zip(self._used[:0:-1], losses[1:], strict=True))
        if self._used:
            at_rank[self._used[0]] = -sum(losses)
        return [at_rank.get(rank, 0) for rank in range(1, self._worst + 1)]

    def soft_costs(self) -> Costs:
        """Each rank costs twice the one before."""
        rank = self.goals[0].graph.left.rank
        behind = np.minimum(rank.max(initial=1) + 1 - rank, 9)
        return Costs(SOFT_SPAN, 0, (SOFT_SPAN / 2.0**behind).astype(np.int32))
