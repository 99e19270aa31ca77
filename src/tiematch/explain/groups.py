"""Which group of the counts stands in a pair's way, and what its rule says of that."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..engine.arrays import Array, offsets
from ..model.facade import core
from ..model.matching import Matching
from ..rules.wording import Cause, Group
from ..sides.runs import entries_of, flags, totals
from ..words import listed
from .popularity import listings

NONE = -1


class Members(NamedTuple):
    """An item for each pair of each group, in the order of the pairs."""

    pair: Array
    group: Array
    is_held: Array
    worth: Array
    """What the group's count would gain by the pair; or lose without it, if it is held."""


class Groups:
    """Each public array has, for each pair outside the matching, one such group or `NONE`."""

    def __init__(self, matching: Matching) -> None:
        self._market, self._matching = core(matching.market), core(matching)
        self._graph, self._counts = self._market.graph, self._market.counts
        self._loads = self._counts.loads(self._matching.pairs)
        self._causes: dict[tuple[str, int], Cause] = {}

    @cached_property
    def _members(self) -> Members:
        counts, is_held = self._counts, flags(self._graph.size, self._matching.pairs)
        cells, matters = counts.cells, np.ones(len(counts.pair), bool)
        is_in = is_held[counts.pair[cells.entry]]
        others = totals(cells.number, is_in, len(cells.need))[cells.number] - is_in
        matters[cells.entry] = others + 1 == cells.need[cells.number]
        keys, at = np.unique(counts.pair.astype(np.int64) << 32 | counts.group, return_inverse=True)
        pair = keys >> 32
        return Members(pair, keys & 0xFFFFFFFF, is_held[pair], totals(at, matters, len(keys)))

    @cached_property
    def _held(self) -> Array:
        """By group: how many of its pairs are held."""
        return totals(self._members.group, self._members.is_held, len(self._counts))

    @cached_property
    def _is_quota(self) -> Array:
        """By group."""
        rules = self._market.rules
        is_quota: Array = self._counts.rule == tuple(rules).index(rules.quotas)
        return is_quota

    def _by_pair(self, is_chosen: Array, order: Array | None = None) -> Array:
        """From a flag for each member: the group that is least by `order`, or else the last."""
        members, found = self._members, np.full(self._graph.size, NONE)
        at = np.flatnonzero(is_chosen & ~members.is_held)
        keys = -members.group[at] if order is None else order[members.group[at]]
        at = at[np.lexsort((keys, members.pair[at]))]
        first = at[np.diff(members.pair[at], prepend=-1) > 0]
        found[members.pair[first]] = members.group[first]
        return found

    @cached_property
    def _is_closed(self) -> Array:
        """For each member."""
        counts, (_, group, _, worth) = self._counts, self._members
        is_closed: Array = (counts.has_gap & (self._held == 0))[group] & (
            worth < counts.least[group]
        )
        return is_closed

    @cached_property
    def closed(self) -> Array:
        """It is empty, and may not hold just this pair."""
        return self._by_pair(self._is_closed, self._counts.rule)

    @cached_property
    def unreachable(self) -> Array:
        """It is closed, and no matching could give it its least."""
        is_unreachable = (self._reach < self._counts.least)[self._members.group]
        return self._by_pair(self._is_closed & is_unreachable, self._counts.rule)

    @cached_property
    def _excess(self) -> Array:
        """For each member: how far the pair would take its group over the limit."""
        _, group, _, worth = self._members
        return np.where(worth > 0, (self._loads - self._counts.most)[group] + worth, 0)

    @cached_property
    def _is_barring(self) -> Array:
        """For each member. Giving up a place frees one count at most, unless it fills several."""
        (pair, group, is_held, worth), graph = self._members, self._graph
        keys = graph.agents(0, pair).astype(np.int64) << 32 | group
        own, rank = np.unique(keys, return_inverse=True)[1], graph.ranks(0, pair)
        worst, freed = np.zeros((2, len(keys)), np.int64)
        np.maximum.at(worst, own[is_held & (worth > 0)], rank[is_held & (worth > 0)])
        np.maximum.at(freed, own[is_held], worth[is_held])
        is_barring: Array = (self._excess > 0) & ((worst[own] < rank) | (self._excess > freed[own]))
        return is_barring

    @cached_property
    def barring(self) -> Array:
        """It is full, and the student has no place in it that is as bad, to give up for this."""
        return self._by_pair(self._is_barring)

    @cached_property
    def barring_cells(self) -> Array:
        """It bars the pair, and counts cells, as a limit on rooms does."""
        return self._by_pair(self._is_barring & self._counts.by_cells[self._members.group])

    @cached_property
    def banning(self) -> Array:
        """It is of a quota, and may hold nobody."""
        is_ban = self._is_quota & (self._counts.most == 0)
        return self._by_pair(is_ban[self._members.group] & (self._members.worth > 0))

    @cached_property
    def clashing(self) -> Array:
        """It is a quota on this student alone, and full of places that they rank higher."""
        counts = self._counts
        is_own = self._is_quota & ~counts.by_cells & (counts.agent_counts(self._graph, 0) == 1)
        is_own &= (self._held > 0) & (self._held == counts.most)
        return self._by_pair(self._is_barring & is_own[self._members.group], counts.subject)

    @cached_property
    def capping(self) -> Array:
        """It is a full quota: of several, that whose last member the project ranks highest."""
        (pair, group, is_held, _), worst = self._members, np.zeros(len(self._counts), np.int32)
        np.maximum.at(worst, group[is_held], self._graph.ranks(1, pair[is_held]))
        return self._by_pair((self._excess > 0) & self._is_quota[group], worst)

    @cached_property
    def full(self) -> Array:
        """It is full. One that bars the pair comes first."""
        return np.where(self.barring != NONE, self.barring, self._by_pair(self._excess > 0))

    @cached_property
    def needing(self) -> Array:
        """The student must give up a place for this, and any as bad leaves the group too small."""
        counts, graph, pairs = self._counts, self._graph, self._matching.pairs
        pair, group, is_held, worth = self._members
        rest = self._loads[group] - worth
        is_emptied = (rest == 0) & ((self._held == 1) | ~counts.is_spared)[group]
        is_needed = is_held & (worth > 0) & (rest < counts.least[group])
        is_needed &= ~(counts.or_none[group] & is_emptied)
        if not is_needed.any():
            return np.full(graph.size, NONE)

        student, load = graph.agents(0, np.arange(graph.size)), self._matching.load(0)
        wanted = np.flatnonzero((load >= self._market.capacities[0])[student])
        at, place = entries_of(offsets(load), student[wanted])
        wanted, place = wanted[at], np.sort(pairs)[place]
        is_as_bad = graph.ranks(0, place) >= graph.ranks(0, wanted)
        wanted, place = wanted[is_as_bad], place[is_as_bad]
        start = offsets(np.bincount(pair[is_needed], minlength=graph.size))
        at, member = entries_of(start, place)
        keys = wanted[at].astype(np.int64) << 32 | group[is_needed][member]
        keys, times = np.unique(keys, return_counts=True)
        is_by_all = times == np.bincount(wanted, minlength=graph.size)[keys >> 32]
        keys = keys[is_by_all & ~np.isin(keys, pair << 32 | group, assume_unique=True)]
        found = np.full(graph.size, NONE)
        np.maximum.at(found, keys >> 32, keys & 0xFFFFFFFF)
        return found

    @cached_property
    def _reach(self) -> Array:
        return self._counts.reach(self._graph)

    @cached_property
    def _listings(self) -> Array:
        return listings(self._market)

    def number(self, fact: str, pair: int) -> int:
        """The group that one of `causes.BY_RULES` is about. The fact must be true of the pair."""
        if fact in ("limit outranked", "limit tie") and self.capping[pair] != NONE:
            return int(self.capping[pair])
        if fact == "limit" and self.closed[pair] != NONE:
            return int(self.barring_cells[pair])
        return int(getattr(self, _ARRAYS.get(fact, "full"))[pair])

    def cause(self, fact: str, pair: int) -> Cause:
        if fact in ("reserved", "reserved tie"):
            student, project = (int(self._graph.agents(s, np.array([pair]))[0]) for s in (0, 1))
            reserves = self._market.rules.reserves
            return reserves.why_reserved(self._market, student, project, fact == "reserved tie")
        key = fact, self.number(fact, pair)
        if key not in self._causes:
            self._causes[key] = self._worded(*key)
        return self._causes[key]

    def _worded(self, fact: str, number: int) -> Cause:
        counts, market = self._counts, self._market
        rule, subject = market.rules[counts.rule[number]], int(counts.subject[number])
        group = Group(
            rule.called(market.rosters, subject),
            int(counts.least[number]),
            int(counts.most[number]),
            int(self._reach[number]),
            int(self._listings[list(rule.projects(subject))].sum()),
            subject,
        )
        if fact == "clash":
            pairs = counts.pair[counts.start[number] : counts.start[number + 1]]
            student = int(self._graph.agents(0, pairs)[0])
            held = np.intersect1d(pairs, self._matching.entries(0, student))
            names = list(map(market.rosters[1].called_at, self._graph.agents(1, held).tolist()))
            return market.rules.quotas.why_clash(
                group, market.rosters[0].called_at(student), listed(names)
            )
        if fact in ("too few", "closed"):
            return rule.why_closed(group)
        return rule.why_needed(group) if fact == "needed" else rule.why_full(group)


_ARRAYS = {
    "banned": "banning",
    "too few": "unreachable",
    "closed": "closed",
    "clash": "clashing",
    "needed": "needing",
}
