"""A *goal* is one whole number to make small. Each method of search asks a goal what it needs.

An aim, which is what a user names, is one goal or several in order.
"""

from abc import ABC, abstractmethod
from copy import copy
from typing import NamedTuple, Protocol, Self

import numpy as np

from ..engine.arrays import Array, owners
from ..rules.choosing import Choosing
from ..rules.counts import Counts


class Form(NamedTuple):
    """A weighted sum of an integer program's variables."""

    variable: Array
    coefficient: Array
    constant: int = 0


class Terms(Protocol):
    """The sums that an integer program offers. Each is at least what it stands for."""

    def linear(self, costs: Array) -> Form: ...

    def blocking(self, kind: str) -> Form: ...

    def squares(self, counts: Counts) -> Form: ...

    def misses(self, counts: Counts) -> Form: ...

    def excess(self, start: Array, costs: Array, least: int | None) -> Form: ...


class Costs(NamedTuple):
    """What the annealing minimises. None is negative."""

    unplaced: int
    blocking: int
    """For each strongly blocking pair."""
    pair: Array
    prize: int = 0
    """For each agent placed. It counts only in which matching is kept as the best met."""

    @property
    def span(self) -> int:
        return max(1, self.unplaced, self.blocking, int(self.pair.max(initial=0)))

    def plus(self, other: "Costs", times: int) -> "Costs":
        return Costs(
            self.unplaced + times * other.unplaced,
            self.blocking + times * other.blocking,
            self.pair + times * other.pair,
        )


class Goal(ABC):
    most_pairs_to_prove = 8_000
    """Past this, CP-SAT seldom gets anywhere under stability."""
    suits_flows = True
    """Whether the loss is the sum of `pair_costs` and `seat_costs`, apart from a constant."""
    blocking: str | None = None
    """The kind of blocking pair that it counts, if it does."""
    is_a_sum = True
    """Whether the losses of independent parts add up to the whole's."""
    counts_pairs = False
    """Whether the loss is minus the number of pairs."""

    def __init__(self, choosing: Choosing, tally: Counts | None = None) -> None:
        self.choosing, self.graph = choosing, choosing.graph
        self.tally = Counts.none(self.graph.size) if tally is None else tally
        """The groups whose loads it prices."""

    @abstractmethod
    def shares(self, pairs: Array) -> tuple[Array, Array]:
        """A matching's loss, shared out: some pairs, and the part that arises at each."""

    def loss(self, pairs: Array) -> int:
        return int(self.shares(pairs)[1].sum())

    def plain_bound(self) -> int:
        """A loss that no matching goes below, seen without a search."""
        return 0

    @abstractmethod
    def form(self, terms: Terms) -> Form: ...

    def pair_costs(self, pairs: Array) -> Array:
        return np.zeros(len(pairs), np.int64)

    def seat_costs(self, groups: Array, seats: Array) -> Array:
        """What that seat, from 0, of each group of `tally` adds. It never falls as they fill."""
        return np.zeros(len(seats), np.int64)

    def annealing_costs(self) -> Costs:
        return Costs(0, 0, np.zeros(self.graph.size, np.int32))

    def temperatures(self, loss: int) -> tuple[float, float]:
        """The first and the last, in units of `annealing_costs`."""
        return 0.25, 0.1

    def carried(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Self:
        """The same goal on a part with these pairs, while those `outside` it are held."""
        other = copy(self)
        other.choosing, other.graph = choosing, choosing.graph
        other.tally = self.tally.carried(pairs, outside)
        return other


class Linear(Goal):
    """A sum over the pairs."""

    def shares(self, pairs: Array) -> tuple[Array, Array]:
        return pairs, self.pair_costs(pairs)

    def _all_costs(self) -> Array:
        return self.pair_costs(np.arange(self.graph.size))

    def plain_bound(self) -> int:
        """Each left agent takes its cheapest pairs."""
        lists, costs = self.graph.left, np.minimum(self._all_costs(), 0)
        if not costs.any():
            return 0
        if lists.single:
            return int(np.minimum.reduceat(costs, lists.start[:-1][np.diff(lists.start) > 0]).sum())
        owner = owners(lists.start)
        is_taken = np.arange(len(costs)) - lists.start[owner] < lists.capacity[owner]
        return int(costs[np.lexsort((costs, owner))][is_taken].sum())

    def form(self, terms: Terms) -> Form:
        return terms.linear(self._all_costs())

    def annealing_costs(self) -> Costs:
        costs = self._all_costs()
        shift = -int(costs.min(initial=0))
        return Costs(shift, 0, costs + shift)


class Priced(Linear):
    """With a cost given for each pair."""

    def __init__(self, choosing: Choosing, costs: Array) -> None:
        super().__init__(choosing)
        self._costs = costs.astype(np.int64)

    def pair_costs(self, pairs: Array) -> Array:
        costs: Array = self._costs[pairs]
        return costs

    def carried(self, choosing: Choosing, pairs: Array, outside: Array | None) -> Self:
        return type(self)(choosing, self._costs[pairs])


class Tallied(Goal):
    """A sum over the groups of `tally`, of what each one's load costs."""

    @abstractmethod
    def group_costs(self, pairs: Array) -> Array: ...

    def loss(self, pairs: Array) -> int:
        return int(self.group_costs(pairs).sum())

    def shares(self, pairs: Array) -> tuple[Array, Array]:
        """A group with no pairs costs the same in every matching, and has no share."""
        tally, is_filled = self.tally, self.tally.lengths > 0
        costs = self.group_costs(pairs)
        return tally.pair[tally.start[:-1][is_filled]], costs[is_filled]


class Misses(Tallied):
    """How far each group is from the nearest count that it allows."""

    def __init__(self, choosing: Choosing, tally: Counts) -> None:
        super().__init__(choosing, tally)
        self.suits_flows = not (tally.has_gap | tally.by_cells).any()

    def group_costs(self, pairs: Array) -> Array:
        return self.tally.misses(pairs)

    def plain_bound(self) -> int:
        return int(np.maximum(self.tally.floor - self.tally.reach(self.graph), 0).sum())

    def form(self, terms: Terms) -> Form:
        return terms.misses(self.tally)

    def seat_costs(self, groups: Array, seats: Array) -> Array:
        is_over, is_needed = seats >= self.tally.most[groups], seats < self.tally.floor[groups]
        costs: Array = is_over.astype(np.int64) - is_needed
        return costs
