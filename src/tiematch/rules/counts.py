"""What every rule comes down to: of these groups of pairs, each holds between so many and so many.

A project that needs 3 students or closes is one group: its pairs, with `least` 3 and `or_none`. A
supervisor's limit is another: the pairs of all their projects, with a `most`.

Some groups count *cells* instead of pairs. A cell counts once, when it holds as many pairs as it
`need`s. The rooms of a day are one group, with a cell for each session. A cell that needs `NEVER`
does not count, but keeps its group from being empty: so a project that closes is spared a quota.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Any, NamedTuple, Self

import numpy as np

from ..engine.arrays import Array, distinct, int32, lengths_of, offsets, owners
from ..engine.graph import Graph, inverse, order_by
from ..sides.runs import entries_of, flags, order_by_members, totals

NO_LIMIT = NEVER = 2**31 - 1
_BY_ENTRY = ("pair", "cell", "need")
_BY_GROUP = ("least", "most", "or_none", "by_cells", "base", "rule", "subject")


class Cells(NamedTuple):
    """Those of the groups that count cells. The first two fields have an item for each member."""

    entry: Array
    number: Array
    group: Array
    need: Array


@dataclass(frozen=True, eq=False)
class Counts:
    """Group g has the entries `start[g]:start[g + 1]` of `pair`, `cell` and `need`.

    The later fields have an item for each group.
    """

    size: int
    """The number of pairs in the graph."""
    start: Array
    pair: Array
    cell: Array
    need: Array
    least: Array
    most: Array
    or_none: Array
    """Whether it may be empty instead of reaching `least`."""
    by_cells: Array
    base: Array
    """In a part of a market: what the group counts outside that part."""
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
        cell: Array | None = None,
        need: Any = 1,
    ) -> Self:
        """`group`, `pair` and any `cell` are by entry. The others may be one value for all."""
        zero, order = np.zeros(len(subjects), np.int64), order_by(group, len(subjects))
        return cls(
            size,
            offsets(np.bincount(group, minlength=len(zero))),
            int32(pair[order]),
            int32((pair if cell is None else cell)[order]),
            np.full(len(pair), need, np.int32)[order],
            zero + np.minimum(least, NO_LIMIT),
            zero + np.minimum(most, NO_LIMIT),
            zero + or_none > 0,
            zero + (cell is not None) > 0,
            zero,
            zero,
            subjects,
        )

    @classmethod
    @lru_cache
    def none(cls, size: int) -> Self:
        nothing, zero = int32([]), np.zeros(0, np.int64)
        by_entry, no_flags = (nothing, nothing, nothing), zero > 0
        return cls(size, int32([0]), *by_entry, zero, zero, no_flags, no_flags, zero, zero, zero)

    @classmethod
    def joined(cls, parts: Sequence["Counts"]) -> "Counts":
        if len(filled := [part for part in parts if part]) < 2:
            return (filled or parts)[0]
        columns = ([getattr(part, name) for part in parts] for name in _BY_ENTRY + _BY_GROUP)
        start = offsets(np.concatenate([part.lengths for part in parts]))
        return cls(parts[0].size, start, *map(np.concatenate, columns))

    def __len__(self) -> int:
        return len(self.least)

    @cached_property
    def group(self) -> Array:
        """By entry."""
        return owners(self.start)

    @property
    def lengths(self) -> Array:
        return lengths_of(self.start)

    @cached_property
    def cells(self) -> Cells:
        entry = entries_of(self.start, np.flatnonzero(self.by_cells))[1]
        keys = self.group[entry].astype(np.int64) << 32 | self.cell[entry]
        _, first, number = np.unique(keys, return_index=True, return_inverse=True)
        return Cells(entry, number, self.group[entry[first]], self.need[entry[first]])

    def cells_as_groups(self) -> "Counts":
        """A group for each cell, whose `least` is what it needs and whose subject is its group."""
        entry, number, group, need = self.cells
        return Counts.of(self.size, group, number, self.pair[entry], least=need)

    @cached_property
    def is_spared(self) -> Array:
        """Whether a group can count 0 without being empty."""
        return flags(len(self), self.group[self.need == NEVER])

    @cached_property
    def floor(self) -> Array:
        """What each group counts at least, whether or not it may be empty."""
        return np.where(self.or_none & (self.base == 0), 0, self.least)

    @cached_property
    def has_gap(self) -> Array:
        """Whether a group may be empty, or reach its least, but not be anything between."""
        has_gap: Array = self.or_none & (self.base == 0) & (self.least + self.is_spared > 1)
        return has_gap

    @property
    def has_minimums(self) -> bool:
        return bool(self.least.any())

    def pairs_of(self, groups: Array) -> Array:
        pairs: Array = self.pair[entries_of(self.start, groups)[1]]
        return pairs

    def held(self, pairs: Array) -> Array:
        """How many of each group's entries a matching holds."""
        return totals(self.group, flags(self.size, pairs)[self.pair], len(self))

    def _in_cells(self, is_held: Array) -> Array:
        """By cell, from a flag for each entry."""
        return totals(self.cells.number, is_held[self.cells.entry], len(self.cells.need))

    def _counted(self, is_held: Array) -> Array:
        loads = totals(self.group, is_held, len(self))
        if self.by_cells.any():
            cells = totals(self.cells.group, self._in_cells(is_held) >= self.cells.need, len(self))
            loads = np.where(self.by_cells, cells, loads)
        counted: Array = self.base + loads
        return counted

    def loads(self, pairs: Array) -> Array:
        """What each group counts in a matching."""
        return self._counted(flags(self.size, pairs)[self.pair]) if self else self.base

    def shortfalls(self, pairs: Array) -> Array:
        """How far each group is below its least, unless it may be empty, and is."""
        return self._shortfalls(pairs, self.loads(pairs))

    def _shortfalls(self, pairs: Array, loads: Array) -> Array:
        is_empty = loads == 0
        if self.is_spared.any():
            is_empty &= self.held(pairs) == 0
        return np.where(self.or_none & is_empty, 0, np.maximum(self.least - loads, 0))

    def misses(self, pairs: Array) -> Array:
        """How far each group's count is from the nearest that it allows."""
        if not self:
            return self.base
        short = self._shortfalls(pairs, loads := self.loads(pairs))
        short = np.where(self.has_gap & ~self.is_spared, np.minimum(short, loads), short)
        misses: Array = short + np.maximum(loads - self.most, 0)
        return misses

    def broken(self, pairs: Array) -> Array:
        """The groups whose bounds a matching does not keep."""
        return np.flatnonzero(self.misses(pairs))

    def are_met(self, pairs: Array) -> bool:
        return not len(self.broken(pairs))

    def without_minimums(self) -> Self:
        return replace(self, least=0 * self.least)

    def unbounded(self) -> Self:
        return replace(self, least=0 * self.least, most=np.full(len(self), NO_LIMIT))

    def as_open_in(self, pairs: Array) -> "Counts":
        """Each group with a gap stays empty if it is so in this matching, and else must fill."""
        if not self.has_gap.any():
            return self
        is_closed = self.has_gap & (self.held(pairs) == 0)
        own = self
        if (is_closed & self.by_cells).any():
            own = self._with_entries(~(self._repeats() & is_closed[self.group]))
            own = replace(own, need=np.where(is_closed[own.group], 1, own.need))
        return replace(
            own,
            least=np.where(is_closed, 0, self.least),
            most=np.where(is_closed, 0, self.most),
            or_none=self.or_none & ~self.has_gap,
            by_cells=self.by_cells & ~is_closed,
        ).plainest()

    def plainest(self) -> "Counts":
        """The same, but a group that cannot be empty counts pairs if each of its cells is one."""
        if not self.by_cells.any():
            return self
        is_idle = (self.need == NEVER) & (self.by_cells & ~self.or_none)[self.group]
        own = self._with_entries(~is_idle)
        counting = totals(own.cells.group, own.cells.need == 1, len(own))
        repeats = totals(own.group, Counts._repeats(own), len(own))
        return replace(own, by_cells=own.by_cells & ((counting != own.lengths) | (repeats > 0)))

    def _repeats(self) -> Array:
        """By entry: whether its pair stands in an earlier cell of the same group."""
        entry = self.cells.entry
        keys = self.group[entry].astype(np.int64) << 32 | self.pair[entry]
        return flags(len(self.pair), np.delete(entry, np.unique(keys, return_index=True)[1]))

    def _with_entries(self, is_kept: Array) -> Self:
        kept = {name: getattr(self, name)[is_kept] for name in _BY_ENTRY}
        return replace(self, start=offsets(is_kept)[self.start], **kept)

    def only(self, groups: Array) -> Self:
        """These groups, in this order."""
        entries = entries_of(self.start, groups)[1]
        kept = {name: getattr(self, name)[groups] for name in _BY_GROUP}
        kept |= {name: getattr(self, name)[entries] for name in _BY_ENTRY}
        return replace(self, start=offsets(self.start[groups + 1] - self.start[groups]), **kept)

    @cached_property
    def _by_pair(self) -> tuple[Array, Array]:
        start = offsets(np.bincount(self.pair, minlength=self.size))
        return start, order_by(self.pair, self.size)

    def entries_at(self, pairs: Array) -> tuple[Array, Array]:
        """For each entry of each of these pairs: the pair's position in `pairs`, and the entry."""
        if not self:
            return self.pair, self.pair
        start, entries = self._by_pair
        at, places = entries_of(start, pairs)
        return at, entries[places]

    def groups_of(self, pairs: Array) -> tuple[Array, Array]:
        """As `entries_at`, with each entry's group."""
        at, entries = self.entries_at(pairs)
        return at, self.group[entries]

    def _agents(self, graph: Graph, side: int, entries: Any) -> tuple[Array, Array, Array]:
        """For each agent of each group: the group, the agent, and its number of these entries."""
        keys = self.group[entries].astype(np.int64) << 32 | graph.agents(side, self.pair[entries])
        keys.sort()
        is_edge = np.ones(len(keys) + 1, bool)
        np.not_equal(keys[1:], keys[:-1], out=is_edge[1:-1])
        start = is_edge.nonzero()[0]
        keys = keys[start[:-1]]
        return keys >> 32, keys & 0xFFFFFFFF, lengths_of(start)

    def agent_counts(self, graph: Graph, side: int) -> Array:
        """How many of a side's agents have a pair in each group."""
        return np.bincount(self._agents(graph, side, slice(None))[0], minlength=len(self))

    def is_of_whole_agents(self, graph: Graph, side: int) -> Array:
        """Whether each group counts all the pairs of some agents of a side."""
        group, agent, _ = self._agents(graph, side, slice(None))
        degree = lengths_of(graph.side(side).start)[agent]
        is_whole: Array = (totals(group, degree, len(self)) == self.lengths) & ~self.by_cells
        return is_whole

    def reach(self, graph: Graph, is_usable: Array | None = None) -> Array:
        """The most that each group can count, by its usable pairs and either side's seats."""
        entries = np.ones(len(self.pair), bool) if is_usable is None else is_usable[self.pair]
        reach = self._counted(entries)
        for side in (0, 1):
            group, agent, own = self._agents(graph, side, entries & ~self.by_cells[self.group])
            seats = totals(group, np.minimum(graph.side(side).capacity[agent], own), len(self))
            reach = np.where(self.by_cells, reach, np.minimum(reach, self.base + seats))
        return reach

    def carried(self, pairs: Array, outside: Array | None = None) -> "Counts":
        """For a graph whose pairs are these of ours, while those `outside` it are held.

        Groups with none of its pairs are left out; but with no `outside`, it is all that there is,
        and they stay. Their order no longer depends on that in which the rules were given.
        """
        if not self:
            return Counts.none(len(pairs))
        at, entries = self.entries_at(pairs)
        kept = np.arange(len(self)) if outside is None else distinct(self.group[entries])
        own = {name: getattr(self, name)[kept] for name in _BY_GROUP}
        need = self.need[entries]
        if outside is not None and len(outside):
            is_held = flags(self.size, outside)[self.pair]
            own["base"] = self._counted(is_held)[kept]
            if self.by_cells.any():
                is_open = self.is_spared & (totals(self.group, is_held, len(self)) > 0)
                own["or_none"] = own["or_none"] & ~is_open[kept]
                there = np.zeros(len(self.pair), np.int32)
                there[self.cells.entry] = self._in_cells(is_held)[self.cells.number]
                need = np.where(need == NEVER, NEVER, need - there[entries])
                at, entries, need = at[need > 0], entries[need > 0], need[need > 0]
        number = self.group[entries]
        if len(kept) < len(self):
            number = np.searchsorted(kept, number)
        keys = (own[name] for name in ("least", "most", "or_none", "by_cells", "rule"))
        order = order_by_members(number, at, len(kept), *keys)
        group = inverse(order)[number]
        found = Counts.of(len(pairs), kept, group, at, cell=self.cell[entries], need=need)
        return replace(found, **{name: values[order] for name, values in own.items()})
