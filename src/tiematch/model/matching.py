"""A matching of a market, with what is known about it."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array
from .explanation import Explanation
from .market import Market
from .names import Name, Pair, Side, side_index
from .pairs import matching_numbers
from .verdict import Verdict, cutoffs, require_market
from .words import STABLE, counted


@dataclass(frozen=True)
class SearchRecord:
    """What the search for a weakly stable matching established."""

    aim: str
    size_bound: int
    """No weakly stable matching that meets `force` and `forbid` has more pairs."""
    blocking_bound: int
    """The best matching by this aim has at least this many strongly blocking pairs."""
    lottery_size: int
    """The pairs that deferred acceptance makes when ties are broken by the seed."""
    lottery_blocking: int
    """The strongly blocking pairs that it leaves."""
    ended_by: str
    """By "proof", "bound" (on the first goal), "budget", "time limit", "interrupt" or "lottery"."""


class Matching:
    """A set of acceptable pairs within all capacities. `solve` and `Lattice` make them.

    `Matching(market, pairs)` wraps pairs of your own, and raises `InputError` as `check` does.
    """

    market: Market
    proved_optimal: bool = False
    """Whether it is proved best by what `solve` was asked for, second criterion included."""
    explanation: Explanation | None = None
    """Why no strongly stable matching could be given, where `solve` found that none exists."""
    search: SearchRecord | None = None
    """Bounds and the comparison with a lottery, where `solve` gave a weakly stable matching."""
    _options: tuple[tuple[str, Any], ...] = ()
    """What it was asked for with, for the record in a written result."""

    def __init__(self, market: Market, pairs: Any) -> None:
        self.market = require_market(market)
        self._numbers = matching_numbers(market, pairs)

    @classmethod
    def _of(cls, market: Market, numbers: Array) -> Self:
        matching = cls.__new__(cls)
        matching.market = market
        matching._numbers = numbers
        return matching

    @cached_property
    def pairs(self) -> list[Pair]:
        """(left, right) names, by left agent in the market's order, then by its preference."""
        return self.market._named(self._numbers)

    @cached_property
    def verdict(self) -> Verdict:
        """What `check` says of it."""
        return Verdict(self.market, self._numbers)

    @property
    def stability(self) -> str | None:
        """The strongest that it has: "super", "strong" or "weak"; None if it has none."""
        return self.verdict.stability

    def partners(self, agent: Name, side: Side | None = None) -> list[Name]:
        """An agent's partners, best first. Give `side` if both sides have the name."""
        index, number = self.market._locate(agent, side)
        partners = self.market._graph.side(index).partner[self._entries(index, number)]
        return self.market._rosters[1 - index].of(partners)

    def unmatched(self, side: Side) -> list[Name]:
        """The agents of a side that have a seat to fill and no partner at all."""
        index = side_index(side)
        alone = (self._load(index) == 0) & (self.market._capacities[index] > 0)
        return self.market._rosters[index].of(np.flatnonzero(alone))

    def rank_counts(self, side: Side) -> dict[int, int]:
        """How many pairs a side ranks 1st, 2nd and so on; ranks that nobody got are left out."""
        times = np.bincount(self.market._graph.ranks(side_index(side), self._numbers))
        return {rank: int(times[rank]) for rank in np.flatnonzero(times).tolist()}

    def summary(self) -> str:
        """The guarantee, how many are placed, the ranks received and who is left out."""
        from .summary import summary

        return summary(self)

    def _load(self, side: int) -> Array:
        graph = self.market._graph
        return np.bincount(graph.agents(side, self._numbers), minlength=graph.side(side).count)

    def _fits(self) -> bool:
        """Whether the pairs are distinct and within all capacities."""
        seats = self.market._capacities
        within = all((self._load(side) <= seats[side]).all() for side in (0, 1))
        return within and bool((np.diff(self._numbers) > 0).all())

    @cached_property
    def _cutoffs(self) -> list[Array]:
        return [cutoffs(self.market._graph, side, self._numbers) for side in (0, 1)]

    @cached_property
    def _right_entries(self) -> Array:
        return np.sort(self.market._graph.left.twin[self._numbers])

    def _entries(self, side: int, agent: int) -> Array:
        """Where an agent's pairs stand in its own side's lists."""
        held = self._right_entries if side else self._numbers
        bounds = self.market._graph.side(side).start[agent : agent + 2].astype(held.dtype)
        first, end = np.searchsorted(held, bounds)
        return held[first:end]

    def __len__(self) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.pairs)

    @cached_property
    def _pair_set(self) -> frozenset[Pair]:
        return frozenset(self.market._named(self._numbers))

    def __contains__(self, pair: object) -> bool:
        return (tuple(pair) if isinstance(pair, list) else pair) in self._pair_set

    def __eq__(self, other: object) -> bool:
        """The same pairs."""
        return self._pair_set == other._pair_set if isinstance(other, Matching) else NotImplemented

    def __hash__(self) -> int:
        return hash(self._pair_set)

    def __repr__(self) -> str:
        stable = STABLE.get(self.stability or "", "not stable")
        return f"<Matching of {counted(len(self), 'pair')}, {stable}>"

    def _repr_html_(self) -> str:
        from ..report.notebook import matching_html

        return matching_html(self)
