"""The compact description of all stable matchings: rotations, their order, and blocks."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from . import audit, sorting
from .arrays import Array, int32, offsets, owners, view
from .cycles import Cycles
from .digraph import Digraph, distinct_arcs
from .graph import Graph
from .optimum import finds_none, optimal_pairs, run
from .precedence import Precedence
from .rotations import RotationSearch

START = -1
"""What a block of the first class enters with. It indexes the last flag of `Structure.present`."""
NEVER = -2
"""What a block of the last class leaves with."""


class Blocks(NamedTuple):
    """Block k has the pairs `pair[start[k]:start[k + 1]]`, and `held` marks one of its ways."""

    start: Array
    pair: Array
    held: Array
    enter: Array
    leave: Array


@dataclass(frozen=True, eq=False)
class Structure:
    """A stable matching is a closed set of rotations and one way for each block then present.

    Rotations are numbered in an order in which they can be applied.
    """

    graph: Graph
    rotation_count: int
    earlier: Array
    later: Array
    blocks: Blocks

    @cached_property
    def below(self) -> Digraph:
        """Arcs from each rotation to those that precede it."""
        return Digraph(self.rotation_count, self.later, self.earlier)

    @cached_property
    def block_of(self) -> Array:
        """The block of each position in `blocks.pair`."""
        return owners(self.blocks.start)

    @cached_property
    def open_blocks(self) -> Array:
        """The blocks that have more than one way."""
        return np.flatnonzero(np.diff(self.blocks.start) > 1)

    @cached_property
    def _by_pair(self) -> Array:
        return np.argsort(self.blocks.pair)

    def positions(self, pairs: Array) -> Array:
        """Where each pair stands in `blocks.pair`, or -1 if it is not stable."""
        stable = self.blocks.pair
        if not len(stable):
            return np.full(len(pairs), -1)
        at = np.searchsorted(stable, pairs, sorter=self._by_pair)
        at = self._by_pair[np.minimum(at, len(stable) - 1)]
        return np.where(stable[at] == pairs, at, -1)

    def span(self, block: int) -> slice:
        return slice(int(self.blocks.start[block]), int(self.blocks.start[block + 1]))

    def present(self, applied: Array) -> Array:
        """A flag for each block, given one for each rotation."""
        flags = np.concatenate([applied, [False, True]])
        present: Array = flags[self.blocks.enter] & ~flags[self.blocks.leave]
        return present

    def pairs(self, applied: Array, held: Array | None = None) -> Array:
        """The matching of a closed set, ascending; `held` chooses other ways than the stored."""
        chosen = self.blocks.held if held is None else held
        return np.sort(self.blocks.pair[chosen & self.present(applied)[self.block_of]])


def build(graph: Graph, strong: bool) -> Structure | None:
    """The structure, or None if no stable matching exists."""
    sides = graph.left, graph.right
    if all(lists.single and not lists.has_ties for lists in sides) and not audit.ENABLED:
        return _of_cycles(graph)
    log = RotationSearch(graph, strong)
    if finds_none(log, graph):
        return None
    log.begin()
    run(log, graph)
    order = Precedence(graph, log, strong)
    pair, left, right = (
        np.asarray(column)[: log.arrival_count]
        for column in (log.arrival_pair, log.arrival_left, log.arrival_right)
    )
    held = np.asarray(log.arrival_held)[: log.arrival_count].view(bool)
    rotation, rotation_count = np.asarray(log.move_rotation)[: log.move_count], log.rotation_count
    del log  # Its agents and stacks would add to the peak.
    earlier, later = distinct_arcs(*map(np.asarray, order.arcs()))
    start, taken = split(left, right, held, len(rotation))
    first = taken[start[:-1]]
    enter = rotation[left[first]]
    leave = np.asarray(order.departures(view(pair[first])))
    blocks = Blocks(start, pair[taken], held[taken], enter, leave)
    return Structure(graph, rotation_count, earlier, later, blocks)


def _of_cycles(graph: Graph) -> Structure:
    held = optimal_pairs(graph, strong=False)
    assert held is not None, "a market without ties has a stable matching"
    log = Cycles(graph, held)
    run(log, graph)
    arcs = (np.asarray(ends)[: log.arc_count] for ends in (log.earlier, log.later))
    earlier, later = distinct_arcs(*arcs)
    pair, enter = (
        np.concatenate([first, np.asarray(rest)[: log.arrival_count]])
        for first, rest in (
            (held, log.arrival_pair),
            (np.full(len(held), START, np.int32), log.arrival_rotation),
        )
    )
    leave = np.asarray(log.passed).take(graph.left.twin.take(pair))
    start = np.arange(len(pair) + 1, dtype=np.int32)
    blocks = Blocks(start, pair, np.ones(len(pair), bool), enter, leave)
    return Structure(graph, log.rotation_count, earlier, later, blocks)


def split(left: Array, right: Array, held: Array, node_count: int) -> tuple[Array, Array]:
    """Group pairs into blocks: each block's start, and the pairs' positions in block order.

    Pairs on alternating cycles form a block for each strong component. Any other held pair is a
    block alone, and any other pair is in no matching. A pair with `left == right` is on no cycle.
    """
    if held.all():
        return np.arange(len(held) + 1, dtype=np.int32), np.arange(len(held), dtype=np.int32)
    tails, heads = np.where(held, right, left), np.where(held, left, right)
    component = Digraph(node_count, tails, heads).components()
    label = component[left]
    cyclic = (label == component[right]) & (left != right)
    alone = np.flatnonzero(held & ~cyclic)
    order, start = sorting.sort_by(view(label[cyclic]), node_count, None)
    sizes = np.diff(start)
    sizes = np.concatenate([np.ones(len(alone), np.int32), sizes[sizes > 0]])
    taken = np.concatenate([alone, np.flatnonzero(cyclic)[np.asarray(order)]])
    return offsets(sizes), int32(taken)
