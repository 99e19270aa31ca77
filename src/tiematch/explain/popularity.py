"""Demand against seats, which can be seen before anything is run."""

from typing import NamedTuple

import numpy as np

from ..model.facade import core
from ..model.market import Market
from ..words import counted, plural


class Demand(NamedTuple):
    name: str
    first: int
    """How many rank it first, alone or in a tie."""
    listed: int
    capacity: int
    minimum: int
    may_close: bool

    @property
    def remark(self) -> str:
        if self.listed < self.minimum:
            return "too few listed it"
        if not self.listed:
            return "nobody listed it" * bool(self.capacity)
        return "oversubscribed" * (self.first > self.capacity)


def table(market: Market) -> list[Demand]:
    """Someone with no seat, as after withdrawing, is not counted."""
    data = core(market)
    lists, rules = data.written[0], data.rules.minimums
    counts = np.repeat(data.capacities[0] > 0, np.diff(lists.start))
    first, listed = (
        np.bincount(lists.partner[own], minlength=len(market.right))
        for own in (counts & (lists.rank == 1), counts)
    )
    columns = first, listed, data.capacities[1], rules.minimum, rules.may_close
    return list(map(Demand, map(str, market.right), *(column.tolist() for column in columns)))


def overview(market: Market) -> str:
    wanted, seats = (sum(own.tolist()) for own in core(market).capacities)
    text = f"The {plural(market.side_names[0])} need {counted(wanted, 'seat')}, and there are"
    return f"{text} {seats:,}." + f" At least {wanted - seats:,} must go without." * (
        wanted > seats
    )
