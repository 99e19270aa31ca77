"""A *goal* is one whole number to make small. Each method of search asks a goal what it needs.

An aim, which is what a user names, is one goal or several in order.
"""

from abc import ABC, abstractmethod
from copy import copy
from math import sqrt
from typing import Any, Protocol

import numpy as np

from ..engine.arrays import Array, owners
from ..engine.graph import Graph
from ..model.limits import Limits
from ..model.verdict import LEAST_GAINERS, rivals
from .anneal.state import Costs

PROJECTS, SUPERVISORS = 0, 1
"""The two levels at which there are loads."""


class Terms(Protocol):
    """The expressions that an exact model offers."""

    def linear(self, costs: Array) -> Any: ...

    def blocking(self, kind: str) -> Any: ...

    def squared_loads(self, level: int) -> Any: ...

    def shortfall(self) -> Any: ...


class Goal(ABC):
    most_pairs_to_prove = 8_000
    """Past this, CP-SAT seldom gets anywhere."""
    suits_flows = True
    """Whether the loss is the sum of `pair_costs` and `seat_costs`, apart from a constant."""
    levels: tuple[int, ...] = ()
    """Those at which it has `seat_costs`."""

    def __init__(self, graph: Graph, limits: Limits | None = None) -> None:
        self.graph, self.limits = graph, limits

    @abstractmethod
    def loss(self, pairs: Array) -> int: ...

    def plain_bound(self) -> int:
        """A loss that no matching goes below, seen without a search."""
        return 0

    @abstractmethod
    def expression(self, terms: Terms) -> Any: ...

    def pair_costs(self, pairs: Array) -> Array:
        return np.zeros(len(pairs), np.int64)

    def seat_costs(self, level: int, agents: Array, seats: Array) -> Array:
        """What each agent's seat with that number, from 0, adds. It never falls as they fill."""
        return np.zeros(len(seats), np.int64)

    def annealing_costs(self) -> Costs:
        return Costs(0, 0, np.zeros(self.graph.size, np.int32))

    def temperatures(self, loss: int) -> tuple[float, float]:
        """The first and the last, in units of `annealing_costs`."""
        return 0.25, 0.1

    def enough_pairs(self, least: int) -> int | None:
        """The number of pairs that shows the loss `least` to be reached, if one does."""
        return None

    def carried(self, graph: Graph, limits: Limits | None, pairs: Array) -> "Goal":
        """The same goal on a part of the market, whose pairs are these."""
        other = copy(self)
        other.graph, other.limits = graph, limits
        return other


class Linear(Goal):
    """A sum over the pairs."""

    def loss(self, pairs: Array) -> int:
        return int(self.pair_costs(pairs).sum())

    def carried(self, graph: Graph, limits: Limits | None, pairs: Array) -> Goal:
        return Priced(graph, self.pair_costs(pairs))

    def _all_costs(self) -> Array:
        return self.pair_costs(np.arange(self.graph.size))

    def plain_bound(self) -> int:
        """Each left agent takes its cheapest pairs."""
        lists, costs = self.graph.left, np.minimum(self._all_costs(), 0)
        if lists.single:
            return (
                int(np.minimum.reduceat(costs, lists.start[:-1][np.diff(lists.start) > 0]).sum())
                if len(costs)
                else 0
            )
        owner = owners(lists.start)
        is_taken = np.arange(len(costs)) - lists.start[owner] < lists.capacity[owner]
        return int(costs[np.lexsort((costs, owner))][is_taken].sum())

    def expression(self, terms: Terms) -> Any:
        return terms.linear(self._all_costs())

    def annealing_costs(self) -> Costs:
        costs = self._all_costs()
        shift = -int(costs.min(initial=0))
        return Costs(shift, 0, costs + shift)


class Ranks(Linear):
    """The sum of the left side's ranks, less `unplaced` for each seat that is filled."""

    def __init__(self, graph: Graph, unplaced: int) -> None:
        super().__init__(graph)
        self.unplaced = unplaced

    def pair_costs(self, pairs: Array) -> Array:
        return self.graph.left.rank[pairs].astype(np.int64) - self.unplaced


class AtRank(Linear):
    """How many pairs the left side gives one rank; negated, if more are wanted."""

    def __init__(self, graph: Graph, rank: int, sign: int) -> None:
        super().__init__(graph)
        self.rank, self.sign = rank, sign

    def pair_costs(self, pairs: Array) -> Array:
        return np.where(self.graph.left.rank[pairs] == self.rank, self.sign, 0)

    def plain_bound(self) -> int:
        return super().plain_bound() if self.sign < 0 else 0


class Priced(Linear):
    def __init__(self, graph: Graph, costs: Array) -> None:
        super().__init__(graph)
        self._costs = costs.astype(np.int64)

    def pair_costs(self, pairs: Array) -> Array:
        return self._costs[pairs]


class Balance(Goal):
    """The sum of squared loads: the supervisors', or else the right agents'."""

    def __init__(self, graph: Graph, limits: Limits | None) -> None:
        super().__init__(graph, limits)
        self.levels = (SUPERVISORS if limits and len(limits.capacity) else PROJECTS,)
        self.suits_flows = not (limits and limits.is_shared.any())

    def loss(self, pairs: Array) -> int:
        load = np.bincount(self.graph.left.partner[pairs], minlength=self.graph.right.count)
        load = self.limits.totals(load) if self.limits and self.levels[0] else load
        return int(load @ load)

    def expression(self, terms: Terms) -> Any:
        return terms.squared_loads(self.levels[0])

    def seat_costs(self, level: int, agents: Array, seats: Array) -> Array:
        return (2 * seats.astype(np.int64) + 1) * (level in self.levels)


class Shortfall(Goal):
    """How far all are below their minimums. It serves where those are not yet met."""

    levels = (PROJECTS, SUPERVISORS)
    limits: Limits

    def loss(self, pairs: Array) -> int:
        return sum(int(short.sum()) for short in self.limits.shortfalls(pairs))

    def expression(self, terms: Terms) -> Any:
        return terms.shortfall()

    def seat_costs(self, level: int, agents: Array, seats: Array) -> Array:
        """A flow cannot close a project, so it takes all that it may use as open."""
        needed: Array = (self.limits.minimum, self.limits.least)[level][agents]
        return -(seats < needed).astype(np.int64)


class Size(Linear):
    """Minus the number of pairs."""

    def loss(self, pairs: Array) -> int:
        return -len(pairs)

    def plain_bound(self) -> int:
        sides = (self.graph.left, self.graph.right)
        return -min(int(np.minimum(side.capacity, np.diff(side.start)).sum()) for side in sides)

    def pair_costs(self, pairs: Array) -> Array:
        return np.full(len(pairs), -1, np.int64)

    def enough_pairs(self, least: int) -> int:
        return -least


class Blocking(Goal):
    """The number of pairs that block one kind of stability."""

    most_pairs_to_prove = 2_500
    suits_flows = False

    def __init__(self, graph: Graph, kind: str = "strong", limits: Limits | None = None) -> None:
        super().__init__(graph, limits)
        self.kind = kind

    def loss(self, pairs: Array) -> int:
        return int((rivals(self.graph, pairs, self.limits)[1] >= LEAST_GAINERS[self.kind]).sum())

    def expression(self, terms: Terms) -> Any:
        return terms.blocking(self.kind)

    def annealing_costs(self) -> Costs:
        return Costs(0, int(self.kind == "strong"), np.zeros(self.graph.size, np.int32))

    def temperatures(self, loss: int) -> tuple[float, float]:
        """Moves change the number of blocking pairs by more where a host has many."""
        hot = max(0.5, 1.3 * sqrt(loss / min(self.graph.left.count, self.graph.right.count)))
        return hot, max(0.12, hot / 25)
