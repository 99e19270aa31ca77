"""A matching of a market, with what is known about it."""

from collections.abc import Iterator
from copy import copy
from typing import Any

import numpy as np

from ..engine.arrays import Array
from ..sides.names import Name, Pair, Side, side_index
from ..words import STABLE, counted
from . import shown_ranks, views
from .explanation import Explanation
from .facade import core, wrap
from .market import Market, require_market
from .matching_data import MatchingData
from .pairs import matching_numbers
from .request import SearchRecord as SearchRecord  # Pickles of version 0.1 look for it here.
from .verdict import Verdict


class Matching:
    """A set of acceptable pairs within all capacities. It never changes once made.

    `Matching(market, pairs)` wraps pairs of your own, and raises `InputError` as `check` does.
    """

    def __init__(self, market: Market, pairs: Any) -> None:
        self.__core__ = MatchingData(require_market(market), matching_numbers(market, pairs))

    @property
    def market(self) -> Market:
        return self.__core__.market

    @property
    def pairs(self) -> list[Pair]:
        """A new list of (left, right) names, by left agent and then by its preference."""
        return list(self.__core__.named)

    @property
    def proved_optimal(self) -> bool:
        """Whether it is proved best by all that was asked for, under the demands given."""
        proof = self.__core__.proof
        return proof is not None and proof.is_whole(self.__core__.request)

    @property
    def aims(self) -> list[dict[str, Any]]:
        """For each aim that chose it: the `aim`, its `value`, the best `bound` known, and `proved`.

        No allowed matching that is as good by the earlier aims does better than the bound.
        """
        proof = self.__core__.proof
        return [
            {"aim": f.aim, "value": copy(f.value), "bound": copy(f.bound), "proved": f.proved}
            for f in (proof.findings if proof else ())
            if f.value is not None
        ]

    @property
    def explanation(self) -> Explanation | None:
        """Why no strongly stable matching could be given, where it was found that none exists."""
        return self.__core__.explanation

    @property
    def search(self) -> SearchRecord | None:
        """Bounds and the comparison with a lottery, where a weakly stable matching was sought."""
        return self.__core__.search

    @property
    def verdict(self) -> Verdict:
        """What `check` says of it."""
        return self.__core__.verdict

    @property
    def stability(self) -> str | None:
        """The strongest that it has: "super", "strong" or "weak"; None if it has none."""
        return self.verdict.stability

    def partners(self, agent: Name, side: Side | None = None) -> list[Name]:
        """An agent's partners, best first. Give `side` if both sides have the name."""
        market = core(self.market)
        index, number = market.locate(agent, side)
        partners = market.graph.side(index).partner[self.__core__.entries(index, number)]
        return market.rosters[1 - index].of(partners)

    def unmatched(self, side: Side) -> list[Name]:
        """The agents of a side that have a seat to fill and no partner at all."""
        index, market = side_index(side), core(self.market)
        alone = (self.__core__.load(index) == 0) & (market.capacities[index] > 0)
        return market.rosters[index].of(np.flatnonzero(alone))

    def rank_counts(self, side: Side) -> dict[int, int]:
        """How many pairs a side ranks 1st, 2nd and so on; ranks that nobody got are left out.

        So is a place that an organiser gave to someone who did not list it.
        """
        ranks = shown_ranks.of(core(self.market), side_index(side), self.__core__.pairs)
        times = np.bincount(ranks[ranks != shown_ranks.NO_RANK])
        return {rank: int(times[rank]) for rank in np.flatnonzero(times).tolist()}

    def summary(self) -> str:
        """The guarantee, how many are placed, the ranks received and who is left out."""
        return views.summary(self)

    def __len__(self) -> int:
        return len(self.__core__.pairs)

    def __iter__(self) -> Iterator[Pair]:
        return iter(self.__core__.named)

    def __contains__(self, pair: object) -> bool:
        return (tuple(pair) if isinstance(pair, list) else pair) in self.__core__.pair_set

    def __eq__(self, other: object) -> bool:
        """The same pairs."""
        if not isinstance(other, Matching):
            return NotImplemented
        return self.__core__.pair_set == other.__core__.pair_set

    def __hash__(self) -> int:
        return hash(self.__core__.pair_set)

    def __repr__(self) -> str:
        stable = STABLE.get(self.stability or "", "not stable")
        return f"<Matching of {counted(len(self), 'pair')}, {stable}>"

    def _repr_html_(self) -> str:
        return views.html(self)

    def __getstate__(self) -> dict[str, Any]:
        return self.__core__.state()

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__core__ = MatchingData.from_state(state)


def matching_of(market: Market, pairs: Array, *record: Any) -> Matching:
    """From ascending pair numbers that are known to fit, and the other fields of its core."""
    return wrap(Matching, MatchingData(market, pairs, *record))
