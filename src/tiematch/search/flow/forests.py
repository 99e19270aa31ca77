"""The counts that nest, as a forest over each side's agents. A flow can keep just those."""

from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array, int32, offsets, owners, view
from ...engine.graph import Graph
from ...rules.counts import NO_LIMIT, Counts
from ...sides.runs import entries_of, totals
from .nesting import Nesting

ROOT = -1
"""As `Nesting` has it: the parent of a node that has none."""


class Forest(NamedTuple):
    """The first nodes are the agents, then come unions of agents, then groups within an agent."""

    leaf: Array
    """By pair: its innermost node."""
    parent: Array
    group: Array
    """By node; ROOT for an agent."""
    first_inner: int

    def sums(self, own: Array) -> Array:
        """By node: what it has of its own, and what all below it have."""
        found, nodes = own.astype(np.int64), np.flatnonzero(own * (self.parent != ROOT))
        values = own[nodes]
        while len(nodes):
            nodes = self.parent[nodes]
            found += totals(nodes, values, len(found))
            goes_on = self.parent[nodes] != ROOT
            values, nodes = values[goes_on], nodes[goes_on]
        return found

    def loads(self, pairs: Array) -> Array:
        return self.sums(np.bincount(self.leaf[pairs], minlength=len(self.parent)))


class Forests:
    """`is_whole` says which groups are kept exactly. `piece` tells the others' entries apart."""

    def __init__(
        self, graph: Graph, counts: Counts, is_priced: Array, keeps_every_piece: bool = False
    ) -> None:
        self._most = np.zeros(len(counts), int) if keeps_every_piece else counts.most - counts.base
        self._graph, self._counts = graph, counts
        self._is_needed = is_priced | (counts.floor > counts.base)
        self.is_whole, self.piece = np.ones(len(counts), bool), np.zeros(len(counts.pair), int)
        is_open = self._is_needed | (counts.most < NO_LIMIT)
        self.is_whole &= ~(counts.by_cells & is_open)
        is_open &= ~counts.by_cells
        right_outer = is_open & counts.is_of_whole_agents(graph, 1) if counts else is_open.copy()
        is_open &= ~right_outer
        is_left_inner = is_right_inner = left_outer = is_open
        if is_open.any():
            is_left_inner = is_open & (counts.agent_counts(graph, 0) == 1)
            left_outer = is_open & ~is_left_inner & counts.is_of_whole_agents(graph, 0)
            is_right_inner = is_open & ~is_left_inner & ~left_outer
        self.left = self._forest(0, left_outer, is_left_inner)
        self.right = self._forest(1, right_outer, is_right_inner)

    def _forest(self, side: int, is_outer: Array, is_inner: Array) -> Forest:
        graph, counts, lists = self._graph, self._counts, self._graph.side(side)
        leaf = graph.left.partner if side else owners(lists.start)
        parent, group = (np.full(lists.count, ROOT, np.int32) for _ in range(2))
        if is_outer.any():
            # A union of agents is nested by one pair of each.
            place = graph.left.twin[counts.pair] if side else counts.pair
            stands = is_outer[counts.group] & (place == lists.start[leaf[counts.pair]])
            start = offsets(np.bincount(counts.group[stands], minlength=len(counts)))
            outer = Nesting(view(start), view(leaf[counts.pair[stands]]), parent.data, lists.count)
            added = self._add(
                outer, is_outer, np.where(self._most < counts.lengths, 0, NO_LIMIT), lists.count
            )
            self._name_pieces(outer, stands, is_outer, leaf)
            parent, group = np.append(parent, added[0]), np.append(group, added[1])
        first_inner = len(parent)
        if is_inner.any():
            leaf = leaf.copy()
            inner = Nesting(view(counts.start), view(counts.pair), leaf.data, first_inner)
            added = self._add(inner, is_inner, self._most, first_inner)
            entries = entries_of(counts.start, np.flatnonzero(is_inner))[1]
            self.piece[entries] = np.asarray(inner.found_in)[entries]
            parent, group = np.append(parent, added[0]), np.append(group, added[1])
        return Forest(leaf, parent, group, first_inner)

    def _add(self, nesting: Nesting, is_own: Array, most: Array, first: int) -> tuple[Array, Array]:
        """The largest first, so that whatever nests stays whole."""
        groups = np.flatnonzero(is_own)
        order = groups[np.argsort(-self._counts.lengths[groups], kind="stable")]
        nesting.add(view(order), view(most), view(self._is_needed))
        self.is_whole[groups] = np.asarray(nesting.is_whole)[groups]
        made = slice(first, nesting.count)
        return int32(nesting.parent[made]), int32(nesting.group[made])

    def _name_pieces(self, outer: Nesting, stands: Array, is_outer: Array, agent: Array) -> None:
        """Each pair is in the piece of the pair that stood for its agent."""
        counts, entries = self._counts, np.flatnonzero(is_outer[self._counts.group])
        keys = counts.group.astype(np.int64) << 32 | agent[counts.pair]
        order = np.argsort(keys[stands])
        at = order[np.searchsorted(keys[stands][order], keys[entries])]
        self.piece[entries] = np.asarray(outer.found_in)[at]
