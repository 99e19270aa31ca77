"""The fewest pairs in which one would gain by pairing up, and the other would not lose."""

from math import sqrt

import numpy as np

from ..engine.arrays import Array
from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..model.verdict import LEAST_GAINERS, require_blocking_defined, rivals
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Costs, Form, Goal, Terms


class BlockingPairs(Goal):
    most_pairs_to_prove = 2_500
    suits_flows = False
    blocking: str

    def __init__(self, choosing: Choosing, kind: str) -> None:
        super().__init__(choosing)
        self.blocking = kind

    def shares(self, pairs: Array) -> tuple[Array, Array]:
        outside, gainers = rivals(self.choosing, pairs)
        return outside, gainers >= LEAST_GAINERS[self.blocking]

    def form(self, terms: Terms) -> Form:
        return terms.blocking(self.blocking)

    def annealing_costs(self) -> Costs:
        return Costs(0, int(self.blocking == "strong"), np.zeros(self.graph.size, np.int32))

    def temperatures(self, loss: int) -> tuple[float, float]:
        """Moves change the number of blocking pairs by more where a host has many."""
        hot = max(0.5, 1.3 * sqrt(loss / min(self.graph.left.count, self.graph.right.count)))
        return hot, max(0.12, hot / 25)


class Blocking(Aim):
    name = "blocking"
    superlative = "the fewest strongly blocking pairs"
    measure = "The number of strongly blocking pairs"
    harm = "leave more pairs who could object"
    in_lattice = InLattice.LEVEL

    @classmethod
    def check(cls, market: Market, request: Request) -> None:
        require_blocking_defined(market)
        if core(market).choosing.stages:
            raise InputError("reserves do not define strong blocking; leave the aim 'blocking' out")

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return (BlockingPairs(choosing, "strong"),)
