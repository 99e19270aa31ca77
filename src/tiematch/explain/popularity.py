"""Demand against seats, which can be seen before anything is run."""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import Array, owners
from ..engine.graph import repeats
from ..model import shown_ranks
from ..model.facade import core
from ..model.market import Market
from ..model.market_data import MarketData
from ..words import counted, plural
from .seats import usable_seats as usable_seats


class Demand(NamedTuple):
    name: str
    first: int
    """How many rank it first, alone or in a tie, and have a preference."""
    listed: int
    capacity: int
    minimum: int

    @property
    def remark(self) -> str:
        if self.listed < self.minimum:
            return "too few listed it"
        if not self.listed:
            return "nobody listed it" * bool(self.capacity)
        return "oversubscribed" * (self.first > self.capacity)


def _choices(market: MarketData) -> Array:
    """Flags the left side's entries, but for repeats, the unlisted and those of the seatless."""
    lists = market.written[0]
    takes_part = (market.capacities[0] > 0)[owners(lists.start)]
    is_own = shown_ranks.listed_entries(market) & ~repeats(lists, len(market.rosters[1]))
    is_choice: Array = takes_part & is_own
    return is_choice


def listings(market: MarketData) -> Array:
    """By right agent: how many of those who take part listed it."""
    return np.bincount(
        market.written[0].partner[_choices(market)], minlength=len(market.rosters[1])
    )


def has_no_preference(market: MarketData) -> Array:
    """By left agent: whether its list is one tie of the whole right side, of two or more.

    That is what an empty list becomes when the unlisted come last.
    """
    lists, (left, right) = market.written[0], map(len, market.rosters)
    if right < 2 or np.diff(lists.start).max(initial=0) < right:
        return np.zeros(left, bool)
    firsts = np.bincount(owners(lists.start)[_choices(market) & (lists.rank == 1)], minlength=left)
    is_level: Array = firsts == right
    return is_level


def table(market: Market) -> list[Demand]:
    """Someone with no seat, as after withdrawing, is not counted."""
    data = core(market)
    lists, projects = data.written[0], data.rosters[1]
    is_first = _choices(data) & (lists.rank == 1) & ~has_no_preference(data)[owners(lists.start)]
    first = np.bincount(lists.partner[is_first], minlength=len(projects))
    minimum = data.rules.minimums.minimum
    columns = first, listings(data), data.capacities[1], minimum
    return list(map(Demand, map(str, market.right), *(column.tolist() for column in columns)))


def overview(market: Market) -> str:
    capacities = core(market).capacities
    (wanted, seats), usable = (sum(own.tolist()) for own in capacities), usable_seats(market)
    text = f"The {plural(market.side_names[0])} need {counted(wanted, 'seat')}, and there are"
    text += f" {seats:,}"
    if usable < seats:
        text += f", but the supervisors' limits let at most {usable:,} be filled"
    if wanted <= usable:
        return f"{text}."
    if capacities[0].max() > 1:
        return f"{text}. That is {wanted - usable:,} too few."
    return f"{text}. At least {wanted - usable:,} must go without."
