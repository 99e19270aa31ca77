"""Which group of the counts stands in a pair's way, and what its rule says of that."""

from functools import cached_property

import numpy as np

from ..engine.arrays import Array
from ..model.facade import core
from ..model.matching import Matching
from ..rules.wording import Cause, Group
from .popularity import listings

NONE = -1


class Groups:
    """Each array has, for each pair, one such group or `NONE`."""

    def __init__(self, matching: Matching) -> None:
        self._market, self._matching = core(matching.market), core(matching)
        self._graph, self._counts = self._market.graph, self._market.counts
        self._loads = self._counts.loads(self._matching.pairs)
        self._causes: dict[tuple[str, int], Cause] = {}

    def _by_pair(self, is_chosen: Array) -> Array:
        """From a flag for each member of each group."""
        found = np.full(self._graph.size, NONE)
        np.maximum.at(found, self._counts.pair[is_chosen], self._counts.group[is_chosen])
        return found

    @cached_property
    def closed(self) -> Array:
        """It is empty, and may not hold just one."""
        return self._by_pair((self._counts.has_gap & (self._loads == 0))[self._counts.group])

    @cached_property
    def unreachable(self) -> Array:
        """It is closed, and no matching could give it its least."""
        counts = self._counts
        is_unreachable = counts.has_gap & (self._loads == 0) & (self._reach < counts.least)
        return self._by_pair(is_unreachable[counts.group])

    @cached_property
    def barring(self) -> Array:
        """It is full, and the student has no place in it that is as bad, to give up for this."""
        counts, graph = self._counts, self._graph
        keys = graph.agents(0, counts.pair).astype(np.int64) << 32 | counts.group
        own, rank = np.unique(keys, return_inverse=True)[1], graph.ranks(0, counts.pair)
        is_held, worst = np.isin(counts.pair, self._matching.pairs), np.zeros(len(keys), np.int32)
        np.maximum.at(worst, own[is_held], rank[is_held])
        return self._by_pair(self._is_full & (worst[own] < rank))

    @cached_property
    def full(self) -> Array:
        """It is full. One that bars the pair comes first."""
        return np.where(self.barring != NONE, self.barring, self._by_pair(self._is_full))

    @cached_property
    def needing(self) -> Array:
        """The student would give up their one place for this, and leave the group too small."""
        counts, graph, pairs = self._counts, self._graph, self._matching.pairs
        would_be_short = (
            (self._loads <= counts.least)
            & ~(counts.or_none & (self._loads == 1))
            & ~counts.by_cells
        )
        student, place = graph.agents(0, np.arange(graph.size)), np.full(graph.left.count, NONE)
        place[student[pairs]] = pairs
        wanted = np.flatnonzero(((place != NONE) & (self._market.capacities[0] == 1))[student])
        at, group = counts.groups_of(place[student[wanted]])
        members = counts.pair.astype(np.int64) << 32 | counts.group
        leaves = ~np.isin(wanted[at].astype(np.int64) << 32 | group, members)
        found, is_needed = np.full(graph.size, NONE), leaves & would_be_short[group]
        np.maximum.at(found, wanted[at[is_needed]], group[is_needed])
        return found

    @cached_property
    def _is_full(self) -> Array:
        """For each member of each group."""
        is_full: Array = (self._loads >= self._counts.most)[self._counts.group]
        return is_full

    @cached_property
    def _reach(self) -> Array:
        return self._counts.reach(self._graph)

    @cached_property
    def _listings(self) -> Array:
        return listings(self._market)

    def cause(self, fact: str, pair: int) -> Cause:
        """For one of `causes.BY_RULES`, which must be true of the pair."""
        if fact in ("too few", "closed"):
            groups = self.unreachable if fact == "too few" else self.closed
        else:
            groups = self.needing if fact == "needed" else self.full
        key = fact, int(groups[pair])
        if key not in self._causes:
            self._causes[key] = self._worded(*key)
        return self._causes[key]

    def _worded(self, fact: str, number: int) -> Cause:
        counts = self._counts
        rule, subject = self._market.rules[counts.rule[number]], int(counts.subject[number])
        group = Group(
            rule.called(self._market.rosters, subject),
            int(counts.least[number]),
            int(counts.most[number]),
            int(self._reach[number]),
            int(self._listings[list(rule.projects(subject))].sum()),
        )
        if fact in ("too few", "closed"):
            return rule.why_closed(group)
        return rule.why_needed(group) if fact == "needed" else rule.why_full(group)
