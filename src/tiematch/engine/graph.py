"""A market as flat arrays, the same shape from either side."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from . import sorting
from .arrays import Array, for_both_sides, int32, lengths_of, offsets, owners, view


class Entries(NamedTuple):
    """One side's lists end to end, each best first. Agent a's is `start[a]:start[a + 1]`."""

    start: Array
    partner: Array
    rank: Array


@dataclass(frozen=True, eq=False)
class Lists:
    """One side's entries that are returned, with what the partner says of each."""

    start: Array
    partner: Array
    rank: Array
    partner_rank: Array
    twin: Array
    """Where the same pair stands in the other side's lists."""
    capacity: Array
    """At most one more than the list's length: beyond that, more seats change nothing."""
    has_ties: bool

    @property
    def count(self) -> int:
        return len(self.capacity)

    @property
    def entries(self) -> Entries:
        return Entries(self.start, self.partner, self.rank)

    @property
    def has_opinions(self) -> bool:
        """Whether any list has more than one tie."""
        filled = np.flatnonzero(lengths_of(self.start))
        return bool((self.rank[self.start[filled]] != self.rank[self.start[filled + 1] - 1]).any())

    @property
    def single(self) -> bool:
        """Whether no agent has more than one seat."""
        return bool(self.capacity.max(initial=0) <= 1)


@dataclass(frozen=True, eq=False)
class Graph:
    """A pair's number is its position in the left lists. An agent of capacity 0 has no pairs."""

    left: Lists
    right: Lists

    @property
    def size(self) -> int:
        return len(self.left.partner)

    def side(self, index: int) -> Lists:
        return self.right if index else self.left

    def mirrored(self) -> "Graph":
        return Graph(self.right, self.left)

    def agents(self, side: int, pairs: Array) -> Array:
        """The left (0) or right (1) agent of each pair."""
        agents: Array = (
            self.left.partner[pairs] if side else self.right.partner[self.left.twin[pairs]]
        )
        return agents

    def ranks(self, side: int, pairs: Array) -> Array:
        """The rank that the left (0) or right (1) agent of each pair gives it."""
        ranks: Array = (self.left.partner_rank if side else self.left.rank)[pairs]
        return ranks

    def find(self, left: Array, right: Array) -> Array:
        """The number of each (left, right) pair, or -1 where the graph lacks it."""
        asked = np.zeros(self.left.count, bool)
        asked[left] = True
        candidates = np.flatnonzero(np.repeat(asked, lengths_of(self.left.start)))
        if not len(candidates):
            return np.full(len(left), -1)
        width = np.int64(self.right.count)
        keys = self.agents(0, candidates) * width + self.agents(1, candidates)
        order = np.argsort(keys)
        wanted = left.astype(np.int64) * width + right
        at = order[np.minimum(np.searchsorted(keys, wanted, sorter=order), len(keys) - 1)]
        return np.where(keys[at] == wanted, candidates[at], -1)

    def with_ranks(self, left_rank: Array, right_rank: Array) -> "Graph":
        """The same lists under other ranks, given in each side's own order."""
        return _link(
            Entries(self.left.start, self.left.partner, left_rank),
            Entries(self.right.start, self.right.partner, right_rank),
            (self.left.twin, self.right.twin),
            (self.left.capacity, self.right.capacity),
        )


def sort_entries(owner: Array, partner: Array, rank: Array, count: int) -> tuple[Entries, Array]:
    """Lists from entries in any order, with ties numbered from 1, and the order that was used.

    Only the order of the ranks counts; entries in one tie stay in the order given.
    """
    key, key_count = _small_keys(rank)
    order, _ = sorting.sort_by(view(key), key_count, None)
    order, start = sorting.sort_by(view(owner), count, order)
    taken = np.asarray(order)
    numbered = key[taken]
    sorting.number_ties(start, numbered.data)
    return Entries(np.array(start), int32(partner)[taken], numbered), taken


def _small_keys(rank: Array) -> tuple[Array, int]:
    if not len(rank):
        return int32(rank), 0
    if rank.dtype.kind in "iu":
        least, most = int(rank.min()), int(rank.max())
        if least >= 0 and most <= len(rank) + 1000:
            return int32(rank), most + 1
    values, inverse = np.unique(rank, return_inverse=True)
    return int32(inverse), len(values)


def inverse(order: Array) -> Array:
    position = np.empty(len(order), np.int32)
    position[order] = np.arange(len(order), dtype=np.int32)
    return position


def order_by(key: Array, count: int) -> Array:
    """A stable argsort, in linear time, of keys from 0 to `count - 1`."""
    return np.asarray(sorting.sort_by(view(key), count, None)[0])


def pair_order(agents: tuple[Array, Array], counts: tuple[int, int]) -> Array:
    """The order that sorts pairs by left agent, then by right agent."""
    order, _ = sorting.sort_by(view(agents[1]), counts[1], None)
    return np.asarray(sorting.sort_by(view(agents[0]), counts[0], order)[0])


def from_pairs(
    agents: tuple[Array, Array], ranks: tuple[Array, Array], capacities: tuple[Array, Array]
) -> tuple[Graph, Array]:
    """One entry a pair, in any order; also gives the entry of each pair number.

    The caller deals with repeats and capacity 0.
    """
    (left, left_order), (right, right_order) = for_both_sides(
        lambda s: sort_entries(agents[s], agents[1 - s], ranks[s], len(capacities[s])),
        len(ranks[0]),
    )
    right_twin = inverse(left_order)[right_order]
    del right_order
    return _link(left, right, (inverse(right_twin), right_twin), capacities), left_order


def from_entries(left: Entries, right: Entries, capacities: tuple[Array, Array]) -> Graph:
    """Keep the entries that are returned, between agents that have seats. Ranks stay as given."""
    twin = twins(left, right)
    kept = twin >= 0
    if not (capacities[0].all() and capacities[1].all()):
        kept &= (capacities[0] > 0)[owners(left.start)] & (capacities[1] > 0)[left.partner]
    if not (kept.all() and len(twin) == len(right.partner)):
        twin = twin[kept]
        kept_right = np.zeros(len(right.partner), bool)
        kept_right[twin] = True
        twin = offsets(kept_right)[twin]
        left, right = select(left, kept), select(right, kept_right)
    return _link(left, right, (twin, inverse(twin)), capacities)


def twins(own: Entries, other: Entries) -> Array:
    """For each entry, the entry that returns it, or -1 if none does or it is a repeat."""
    return np.asarray(
        sorting.find_twins(
            view(own.start),
            view(own.partner),
            view(owners(other.start)),
            view(other.partner),
            len(other.start) - 1,
        )
    )


def repeats(entries: Entries, partner_count: int) -> Array:
    """A flag for each entry whose partner stands earlier in the same list."""
    flags = sorting.find_repeats(view(entries.start), view(entries.partner), partner_count)
    return np.asarray(flags).view(bool)


def select(entries: Entries, kept: Array) -> Entries:
    return Entries(offsets(kept)[entries.start], entries.partner[kept], entries.rank[kept])


def _link(
    left: Entries, right: Entries, twin: tuple[Array, Array], capacities: tuple[Array, Array]
) -> Graph:
    def lists(side: int) -> Lists:
        own, other = (right, left) if side else (left, right)
        capacity = int32(np.minimum(capacities[side], lengths_of(own.start) + 1))
        level = np.zeros(len(own.rank) + 1, bool)
        np.equal(own.rank[1:], own.rank[:-1], out=level[1:-1])
        level[own.start] = False
        partner_rank = np.asarray(sorting.gather(view(other.rank), view(twin[side])))
        return Lists(*own, partner_rank, twin[side], capacity, bool(level.any()))

    return Graph(*for_both_sides(lists, len(left.rank)))
