"""What every rule comes down to: of these groups of pairs, each holds between so many and so many.

A project that needs 3 students or closes is one group: its pairs, with `least` 3 and `or_none`. A
supervisor's limit is another: the pairs of all their projects, with a `most`.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, offsets, owners
from ..engine.graph import Graph
from ..sides.runs import entries_of, flags, order_by_members, totals

NO_LIMIT = 2**31 - 1
_BY_GROUP = ("least", "most", "or_none", "base", "rule", "subject")


@dataclass(frozen=True, eq=False)
class Counts:
    """Group g has the pairs `pair[start[g]:start[g + 1]]`. Later fields have an item a group."""

    size: int
    """The number of pairs in the graph."""
    start: Array
    pair: Array
    least: Array
    most: Array
    or_none: Array
    """Whether it may be empty instead of reaching `least`."""
    base: Array
    """In a part of a market: what the group holds outside that part."""
    rule: Array
    """The place in `Rules` of the rule that owns it, which has the words for it."""
    subject: Array
    """What that rule knows it by, such as the number of a project."""

    @classmethod
    def of(
        cls,
        size: int,
        subjects: Array,
        group: Array,
        pair: Array,
        least: Any = 0,
        most: Any = NO_LIMIT,
        or_none: Any = False,
    ) -> Self:
        """`group` and `pair` have an item for each member. A bound may be one number for all."""
        zero = np.zeros(len(subjects), np.int64)
        return cls(
            size,
            offsets(np.bincount(group, minlength=len(zero))),
            int32(pair[np.argsort(group, kind="stable")]),
            zero + np.minimum(least, NO_LIMIT),
            zero + np.minimum(most, NO_LIMIT),
            zero + or_none > 0,
            zero,
            zero,
            subjects,
        )

    @classmethod
    def none(cls, size: int) -> Self:
        zero = np.zeros(0, np.int64)
        return cls(size, int32([0]), int32([]), zero, zero, zero > 0, zero, zero, zero)

    @classmethod
    def joined(cls, parts: Sequence["Counts"]) -> "Counts":
        if len(filled := [part for part in parts if part]) < 2:
            return (filled or parts)[0]
        return cls(
            parts[0].size,
            offsets(np.concatenate([part.lengths for part in parts])),
            *(
                np.concatenate([getattr(part, name) for part in parts])
                for name in ("pair", *_BY_GROUP)
            ),
        )

    def __len__(self) -> int:
        return len(self.least)

    @cached_property
    def group(self) -> Array:
        """For each item of `pair`."""
        return owners(self.start)

    @property
    def lengths(self) -> Array:
        return np.diff(self.start)

    @cached_property
    def floor(self) -> Array:
        """What each group holds at least, whether or not it may be empty."""
        return np.where(self.or_none & (self.base == 0), 0, self.least)

    @cached_property
    def has_gap(self) -> Array:
        """Whether a group may be empty, or reach its least, but not have a count between."""
        has_gap: Array = self.or_none & (self.base == 0) & (self.least > 1)
        return has_gap

    def pairs_of(self, groups: Array) -> Array:
        pairs: Array = self.pair[entries_of(self.start, groups)[1]]
        return pairs

    def loads(self, pairs: Array) -> Array:
        """What each group holds in a matching."""
        if not self:
            return self.base
        loads: Array = self.base + totals(self.group, flags(self.size, pairs)[self.pair], len(self))
        return loads

    def shortfalls(self, loads: Array) -> Array:
        return np.where(self.or_none & (loads == 0), 0, np.maximum(self.least - loads, 0))

    def misses(self, loads: Array) -> Array:
        """How far each load is from the nearest that its group allows."""
        short = self.shortfalls(loads)
        short = np.where(self.has_gap, np.minimum(short, loads), short)
        misses: Array = short + np.maximum(loads - self.most, 0)
        return misses

    def broken(self, pairs: Array) -> Array:
        """The groups whose bounds a matching does not keep."""
        return np.flatnonzero(self.misses(self.loads(pairs)))

    def are_met(self, pairs: Array) -> bool:
        return not len(self.broken(pairs))

    @property
    def has_minimums(self) -> bool:
        return bool(self.least.any())

    def without_minimums(self) -> Self:
        return replace(self, least=0 * self.least)

    def only(self, groups: Array) -> Self:
        """These groups, in this order."""
        kept = {name: getattr(self, name)[groups] for name in _BY_GROUP}
        return replace(
            self,
            start=offsets(self.start[groups + 1] - self.start[groups]),
            pair=self.pairs_of(groups),
            **kept,
        )

    @cached_property
    def _by_pair(self) -> tuple[Array, Array]:
        start = offsets(np.bincount(self.pair, minlength=self.size))
        return start, self.group[np.argsort(self.pair, kind="stable")]

    def groups_of(self, pairs: Array) -> tuple[Array, Array]:
        """For each group of each of these pairs: the pair's position in `pairs`, and the group."""
        if not self:
            return self.pair, self.pair
        start, groups = self._by_pair
        at, entries = entries_of(start, pairs)
        return at, groups[entries]

    def as_open_in(self, pairs: Array) -> Self:
        """Each group with a gap stays empty if it is so in this matching, and else must fill."""
        is_closed = self.has_gap & (self.loads(pairs) == 0)
        return replace(
            self,
            least=np.where(is_closed, 0, self.least),
            most=np.where(is_closed, 0, self.most),
            or_none=self.or_none & ~self.has_gap,
        )

    def unbounded(self) -> Self:
        return replace(self, least=0 * self.least, most=np.full(len(self), NO_LIMIT))

    def _agents(self, graph: Graph, side: int, entries: Any) -> tuple[Array, Array, Array]:
        """For each agent of each group: the group, the agent, and its number of these entries."""
        keys = self.group[entries].astype(np.int64) << 32 | graph.agents(side, self.pair[entries])
        keys.sort()
        first = np.flatnonzero(np.diff(keys, prepend=-1))
        return keys[first] >> 32, keys[first] & 0xFFFFFFFF, np.diff(first, append=len(keys))

    def agent_counts(self, graph: Graph, side: int) -> Array:
        """How many of a side's agents have a pair in each group."""
        return np.bincount(self._agents(graph, side, slice(None))[0], minlength=len(self))

    def is_of_whole_agents(self, graph: Graph, side: int) -> Array:
        """Whether each group is all the pairs of some agents of a side."""
        group, agent, _ = self._agents(graph, side, slice(None))
        degree = np.diff(graph.side(side).start)[agent]
        is_whole: Array = totals(group, degree, len(self)) == self.lengths
        return is_whole

    def reach(self, graph: Graph, is_usable: Array | None = None) -> Array:
        """The most that the seats of either side let each group hold."""
        found, entries = [], slice(None) if is_usable is None else is_usable[self.pair]
        for side in (0, 1):
            group, agent, pairs = self._agents(graph, side, entries)
            seats = np.minimum(graph.side(side).capacity[agent], pairs)
            found.append(totals(group, seats, len(self)))
        reach: Array = self.base + np.minimum(*found)
        return reach

    def carried(self, pairs: Array, outside: Array | None = None) -> "Counts":
        """For a graph whose pairs are these of ours, while those `outside` it are held.

        A group with none of them is left out, unless the graph is the whole. The groups' order no
        longer depends on the order in which the rules were given.
        """
        if not self:
            return Counts.none(len(pairs))
        at, group = self.groups_of(pairs)
        kept = np.arange(len(self)) if len(pairs) == self.size else distinct(group)
        number = np.searchsorted(kept, group)
        own = {name: getattr(self, name)[kept] for name in _BY_GROUP}
        if outside is not None and len(outside):
            own["base"] = self.loads(outside)[kept]
        found = replace(Counts.of(len(pairs), kept, number, at), **own)
        keys = found.least, found.most, found.or_none, found.rule
        return found.only(order_by_members(number, at, len(kept), *keys))
