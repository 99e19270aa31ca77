"""Ranks as people are shown them.

An organiser may give someone a place that they did not list. The search needs a rank for that pair,
so it stands after the person's list. It is no choice of theirs, and no figure may count it as one.
"""

import numpy as np

from ..engine.arrays import Array, owners
from .market_data import MarketData

NO_RANK = 0


def are_listed(market: MarketData, left: Array, right: Array) -> Array:
    """For each of these left agents, whether it listed the right agent beside it."""
    if not market.origin.unlisted:
        return np.ones(len(left), bool)
    width = len(market.rosters[1])
    unlisted = [agent * width + place for agent, place in market.origin.unlisted]
    return np.isin(left.astype(np.int64) * width + right, unlisted, invert=True)


def listed_entries(market: MarketData) -> Array:
    """Flags the entries of the left side's written lists that are the agents' own."""
    written = market.written[0]
    return are_listed(market, owners(written.start), written.partner)


def of(market: MarketData, side: int, pairs: Array) -> Array:
    """A side's rank of each pair, or `NO_RANK` where a left agent did not list its place."""
    graph = market.graph
    if side or not market.origin.unlisted:
        return graph.ranks(side, pairs)
    is_listed = are_listed(market, graph.agents(0, pairs), graph.agents(1, pairs))
    return np.where(is_listed, graph.ranks(0, pairs), NO_RANK)


def cells(market: MarketData, side: int, pairs: Array) -> list[int | str]:
    """The same for a table, with a blank for no rank."""
    return [rank or "" for rank in of(market, side, pairs).tolist()]


def unranked(market: MarketData, pairs: Array) -> Array:
    """Those of the pairs whose left agent did not list the right one."""
    found: Array = pairs[of(market, 0, pairs) == NO_RANK]
    return found
