"""A matching of a market, with what is known about it."""

from collections.abc import Iterator, Sequence
from copy import copy
from typing import Any

import numpy as np

from ..engine.arrays import Array
from ..sides.names import SIDES, Name, Pair, Side, side_index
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

    `Matching(market, pairs)` wraps pairs of your own. It takes and refuses what `check` does.
    """

    def __init__(self, market: Market, pairs: Any) -> None:
        self.__core__ = MatchingData(require_market(market), matching_numbers(market, pairs))

    @property
    def market(self) -> Market:
        """The market that it is a matching of."""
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

    def to_frame(self) -> Any:
        """A pandas frame with the columns `left`, `right`, `left_rank` and `right_rank`.

        There is a row for each pair, in the order of `pairs`; then one for each agent of
        `unmatched`, left and then right, with the other cells missing. `left_rank` is the rank that
        the left agent gives its partner, and is missing for a place that it did not list.
        Whatever takes pairs takes this frame back.
        """
        try:
            import pandas
        except ImportError as error:
            raise ImportError("to_frame needs pandas; run: pip install pandas") from error

        market, pairs = core(self.market), self.__core__.pairs
        left, right = (market.rosters[s].of(market.graph.agents(s, pairs)) for s in (0, 1))
        left_alone, right_alone = self.unmatched("left"), self.unmatched("right")
        left_gaps, right_gaps = [None] * len(left_alone), [None] * len(right_alone)
        names = ([*left, *left_alone, *right_gaps], [*right, *left_gaps, *right_alone])
        columns: dict[str, Any] = {
            side: pandas.Series(own, dtype=_column_type(roster.names))
            for side, own, roster in zip(SIDES, names, market.rosters, strict=True)
        }
        for index, side in enumerate(SIDES):
            shown = shown_ranks.of(market, index, pairs).tolist()
            ranks = [None if rank == shown_ranks.NO_RANK else rank for rank in shown]
            ranks += left_gaps + right_gaps
            columns[f"{side}_rank"] = pandas.Series(ranks, dtype="Int64")
        return pandas.DataFrame(columns)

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


def _column_type(names: Sequence[Name]) -> str | None:
    """One in which integers stay exact beside a missing cell. None leaves text to pandas."""
    if all(isinstance(name, str) for name in names):
        return None
    return "Int64" if all(isinstance(n, int) and abs(n) < 2**63 for n in names) else "object"


def matching_of(market: Market, pairs: Array, *record: Any) -> Matching:
    """From ascending pair numbers that are known to fit, and the other fields of its core."""
    return wrap(Matching, MatchingData(market, pairs, *record))
