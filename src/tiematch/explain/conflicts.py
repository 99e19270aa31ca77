"""Find the overfull ties that rule out a strongly stable or super-stable matching.

Each witness of the engine leads to one. A right agent that must be full and is not either lost a
tie that it could not hold whole, or is being kept waiting by a left agent whose own tie is too
large; a left agent that holds too many has such a tie too.
"""

import numpy as np

from ..engine import optimum
from ..engine.arrays import INFINITY, Array, distinct, owners
from ..engine.graph import Lists
from ..model.conflicts import Conflict
from ..model.facade import core
from ..model.market import Market
from ..sides.names import SIDES, Name

CASES_EXAMINED = 100


class Conflicts:
    """All conflicts of a market that has no stable matching of this kind."""

    def __init__(self, market: Market, strong: bool) -> None:
        self._market, self._strong = market, strong
        left, right = core(market).graph.left, core(market).graph.right
        low, high, held = optimum.rest(core(market).graph, strong)
        owner = owners(left.start)
        offered = left.rank <= low[owner]
        self._open = offered & (left.partner_rank <= high[left.partner])
        self._closed = offered & ~self._open
        self._held = np.zeros(len(offered), bool)
        self._held[held] = True

        holding = np.bincount(owner[held], minlength=left.count)
        load = np.bincount(left.partner[held], minlength=right.count)
        lacking = (high < INFINITY) & (load < right.capacity)
        self.pairs_needed = int(np.where(high < INFINITY, right.capacity, load).sum())
        self.pairs_possible = int(np.minimum(holding, left.capacity).sum())

        spare = self._open & ~self._held & lacking[left.partner]
        torn = holding > left.capacity
        torn[owner[spare]] = True
        lacking[left.partner[spare]] = False
        self._tie = (low, np.minimum(high, INFINITY - 1) + 1)
        self._claims = (self._open, offered & (left.partner_rank <= self._tie[1][left.partner]))
        sizes = (
            np.bincount(owner[self._claims[0]], minlength=left.count)[torn],
            np.bincount(left.partner[self._claims[1]], minlength=right.count)[lacking],
        )
        order = np.argsort(np.concatenate(sizes), kind="stable")[:CASES_EXAMINED]
        self.count = len(sizes[0]) + len(sizes[1])
        agents = np.concatenate([np.flatnonzero(torn), np.flatnonzero(lacking)])
        self._smallest = [(int(i >= len(sizes[0])), int(agents[i])) for i in order.tolist()]

    def clearest(self, limit: int) -> list[Conflict]:
        """Those that stand alone come first, then the smallest."""
        marked = [(self._conclusive(*host), host) for host in self._smallest]
        marked.sort(key=lambda item: not item[0])
        return [self._describe(*host, conclusive) for conclusive, host in marked[:limit]]

    def _list(self, side: int, agent: int) -> tuple[Array, Array]:
        """An agent's entries, and the pair number of each."""
        lists = core(self._market).graph.side(side)
        entries = np.arange(lists.start[agent], lists.start[agent + 1])
        return entries, lists.twin[entries] if side else entries

    def _claim_entries(self, side: int, agent: int) -> Array:
        entries, pairs = self._list(side, agent)
        claims: Array = entries[self._claims[side][pairs]]
        return claims

    def _as_good(self, other: Lists, entry: int, agent: int) -> Array:
        """The entries of `agent` that would keep it from blocking by its entry `entry`."""
        first, end = other.start[agent], other.start[agent + 1]
        edge = other.rank[entry] + self._strong
        entries = np.arange(first, first + np.searchsorted(other.rank[first:end], edge))
        result: Array = entries[entries != entry]
        return result

    def _conclusive(self, side: int, agent: int) -> bool:
        lists, other = core(self._market).graph.side(side), core(self._market).graph.side(1 - side)
        entries, _ = self._list(side, agent)
        return bool(
            (lists.rank[entries] < self._tie[side][agent]).sum() < lists.capacity[agent]
        ) and all(
            len(self._as_good(other, lists.twin[entry], lists.partner[entry]))
            < other.capacity[lists.partner[entry]]
            for entry in self._claim_entries(side, agent).tolist()
        )

    def _describe(self, side: int, agent: int, conclusive: bool) -> Conflict:
        graph, rosters = core(self._market).graph, core(self._market).rosters
        lists, other = graph.side(side), graph.side(1 - side)
        tie = int(self._tie[side][agent])
        claims = self._claim_entries(side, agent)
        in_tie = lists.rank[claims] == tie
        entries, pairs = self._list(side, agent)
        above = pairs[lists.rank[entries] < tie]
        elsewhere = np.concatenate(
            [self._as_good(other, lists.twin[e], lists.partner[e]) for e in claims.tolist()]
        )
        if side:
            refused, unavailable = elsewhere, above
        else:
            refused, unavailable = above, other.twin[elsewhere]
        refused = refused[self._closed[refused]]
        unavailable = unavailable[~self._held[unavailable] & ~self._closed[unavailable]]
        if side:
            unavailable = unavailable[~self._open[unavailable]]

        def names(of_side: int, numbers: Array) -> tuple[Name, ...]:
            agents = distinct(graph.agents(of_side, numbers))
            return () if conclusive else tuple(rosters[of_side].of(agents))

        return Conflict(
            agent=rosters[side].names[agent],
            side=SIDES[side],
            seats=int(core(self._market).capacities[side][agent]),
            rank=tie,
            tied=tuple(rosters[1 - side].of(lists.partner[claims[in_tie]])),
            ahead=tuple(rosters[1 - side].of(lists.partner[claims[~in_tie]])),
            conclusive=conclusive,
            oversubscribed=names(1, refused),
            drawn_away=names(0, unavailable),
        )
