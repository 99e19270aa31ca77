"""The best lot for the worst-off left agent: by weights where there are any, and else by ranks."""

from collections.abc import Sequence
from typing import Self

import numpy as np

from ..engine.arrays import Array, owners
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim
from .goal import Form, Goal, Terms
from .ranks import unplaced_rank
from .weights import Scaled, has_weights

NOBODY = -(2**62)
"""The burden of someone who takes no part."""


class Burdens(Goal):
    """A left agent's *burden* is its `start`, plus the `costs` of its pairs."""

    suits_flows = False

    def __init__(self, choosing: Choosing, start: Array, costs: Array) -> None:
        super().__init__(choosing)
        self.start, self.costs = start, costs

    def burdens(self, pairs: Array) -> Array:
        burdens = self.start.copy()
        np.add.at(burdens, self.graph.agents(0, pairs), self.costs[pairs])
        return burdens

    def best_pairs(self) -> Array:
        """Those that each left agent would take, if it were alone."""
        lists, owner = self.graph.left, owners(self.graph.left.start)
        order = np.lexsort((self.costs, owner))
        has_seat = np.arange(len(order)) - lists.start[owner] < lists.capacity[owner]
        best: Array = order[has_seat & (self.costs[order] < 0)]
        return best

    def shares(self, pairs: Array) -> tuple[Array, Array]:
        lists = self.graph.left
        has_pairs = np.diff(lists.start) > 0
        return lists.start[:-1][has_pairs], np.maximum(self.burdens(pairs), 0)[has_pairs]

    def loss(self, pairs: Array) -> int:
        """As a goal, it is the total by which the burdens are above 0."""
        return int(np.maximum(self.burdens(pairs), 0).sum())

    def plain_bound(self) -> int:
        return self.loss(self.best_pairs())

    def form(self, terms: Terms) -> Form:
        return terms.excess(self.start, self.costs, None)

    def _start_in(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Array:
        """By the part's left agents. One with no pair there plays no part."""
        burdens, graph = self.burdens(pairs[:0] if outside is None else outside), choosing.graph
        start = np.full(graph.left.count, NOBODY)
        start[owners(graph.left.start)] = burdens[self.graph.agents(0, pairs)]
        return start

    def carried(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Self:
        return type(self)(choosing, self._start_in(choosing, pairs, outside), self.costs[pairs])


class Worst(Burdens):
    """The greatest burden, and at least `floor`, which is that of those whom it cannot change."""

    is_a_sum = False
    floor = NOBODY

    def loss(self, pairs: Array) -> int:
        return int(self.burdens(pairs).max(initial=self.floor))

    def form(self, terms: Terms) -> Form:
        return terms.excess(self.start, self.costs, self.plain_bound())

    def carried(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Self:
        other = super().carried(choosing, pairs, outside)
        elsewhere = self.burdens(pairs[:0] if outside is None else outside)
        elsewhere[self.graph.agents(0, pairs)] = NOBODY
        other.floor = int(elsewhere.max(initial=self.floor))
        return other


class Fair(Aim):
    name = "fair"
    superlative = "the best lot for the worst-off"
    measure = "The lot of the worst-off"
    harm = "leave the worst-off with less"
    options = ("weights", "unplaced_rank")
    anneals = False

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        seats, self._weights = core(market).capacities[0], None
        if has_weights(market, request):
            self._weights = Scaled(market, request)
            self.is_exact = self._weights.is_exact
            start, costs = 0 * seats, -self._weights.by_pair
        else:
            unplaced = unplaced_rank(market, request)
            start = unplaced * np.minimum(seats, 2**31)
            costs = choosing.graph.left.rank.astype(np.int64) - unplaced
        worst = Worst(choosing, np.where(seats > 0, start, NOBODY), costs)
        worst.floor = NOBODY if seats.any() else 0
        return (worst,)

    def value(self, losses: Sequence[int]) -> int | float:
        return losses[0] if self._weights is None else self._weights.total(-losses[0])

    @classmethod
    def remark(cls, market: Market, request: Request, pairs: int) -> str:
        if has_weights(market, request):
            return ", as a total weight"
        return f", as a sum of ranks with {unplaced_rank(market, request):,} for an empty seat"
