"""The least sum of the left side's ranks, in which an empty seat has a rank too."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Array
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Goal, Linear


def worst_rank(market: Market) -> int:
    return int(core(market).written[0].rank.max(initial=0))


def unplaced_rank(market: Market, request: Request) -> int:
    return worst_rank(market) + 1 if request.unplaced_rank is None else request.unplaced_rank


class RankSum(Linear):
    """The sum of the left side's ranks, less `unplaced` for each seat that is filled."""

    def __init__(self, choosing: Choosing, unplaced: int) -> None:
        super().__init__(choosing)
        self.unplaced = unplaced

    def pair_costs(self, pairs: Array) -> Array:
        costs: Array = self.graph.left.rank[pairs].astype(np.int64) - self.unplaced
        return costs


class Ranks(Aim):
    name = "ranks"
    superlative = "the least sum of ranks"
    measure = "The sum of ranks"
    harm = "make the ranks worse overall"
    options = ("unplaced_rank",)
    in_lattice = InLattice.FIRST
    follows_the_left = True

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        unplaced = unplaced_rank(market, request)
        self._if_empty = unplaced * _seats(market)
        return (RankSum(choosing, unplaced),)

    def value(self, losses: Sequence[int]) -> int:
        return self._if_empty + losses[0]

    @classmethod
    def remark(cls, market: Market, request: Request, pairs: int) -> str:
        if pairs == _seats(market):
            return ""
        return f", counting {unplaced_rank(market, request):,} for each one unplaced"


def _seats(market: Market) -> int:
    seats: int = sum(core(market).capacities[0].tolist())
    return seats
