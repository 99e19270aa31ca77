"""From the best flow to an allowed matching, by tightening each count that the flow breaks.

A group that is over its `most` was cut into pieces, and now has its room shared out among them. One
that is too small is closed, or made to fill. Whatever the flow keeps anyway is left alone.
"""

from dataclasses import replace

import numpy as np

from ...engine.arrays import Array
from ...rules.counts import Counts
from ..search import Method, Search
from ..start.starts import in_turn
from .network import Bounds, Network

MOST_ROUNDS = 24
SETTLED_SHARE = 3
"""In each round, one in so many of the small groups is closed, and as many are made to fill."""


def _shared_out(counts: Counts, piece: Array, over: Array, pairs: Array, rank: Array) -> Counts:
    """The pieces of the groups `over`. Each has room for what it holds of its group's best pairs."""
    own = counts.only(over)
    entries = np.isin(counts.group, over)
    keys, number = np.unique(
        own.group.astype(np.int64) << 32 | piece[entries] + 1, return_inverse=True
    )
    held = np.flatnonzero(np.isin(own.pair, pairs))
    held = held[np.lexsort((rank[own.pair[held]], own.group[held]))]
    group = own.group[held]
    kept = held[np.arange(len(held)) - np.searchsorted(group, group) < (own.most - own.base)[group]]
    most = np.bincount(number[kept], minlength=len(keys))
    return Counts.of(counts.size, keys, number, own.pair, most=most)


def _decided(counts: Counts, closing: Array, filling: Array) -> Counts:
    most, or_none = counts.most.copy(), counts.or_none.copy()
    least = counts.least.copy()
    most[closing], least[closing], or_none[filling] = 0, 0, False
    return replace(counts, least=least, most=most, or_none=or_none)


def _dive(search: Search) -> None:
    assert search.relaxed is not None
    task, goals, pairs = search.task, search.flowing, search.relaxed.pairs
    bounds, graph = Bounds.of(task), task.graph
    if search.best.pairs is not None and task.counts.has_gap.any():
        opened = bounds._replace(counts=task.counts.as_open_in(search.best.pairs))
        search.offer(Network(graph, opened, goals).optimum())
    network = Network(graph, bounds, goals)
    for _ in range(MOST_ROUNDS):
        search.tick()
        counts, loads = bounds.counts, bounds.counts.loads(pairs)
        over = np.flatnonzero(loads > counts.most)
        small = np.flatnonzero(counts.has_gap & (loads > 0) & (loads < counts.least))
        if not (len(over) or len(small)):
            break
        small = small[np.argsort(loads[small] / counts.least[small], kind="stable")]
        share = len(small) // SETTLED_SHARE + 1
        piece = network.forests.piece[: len(counts.pair)]
        pieces = _shared_out(counts, piece, over, pairs, graph.left.rank)
        # The last few may as well fill, if they can.
        attempts = ((small[: share - 1], small[-share:]), (small[:share], small[:0]))
        for closing, filling in attempts[not len(small) :]:
            decided = _decided(counts, closing, filling)
            most = np.where(
                np.isin(np.arange(len(counts)), over), counts.lengths + counts.base, decided.most
            )
            bounds = bounds._replace(counts=Counts.joined([replace(decided, most=most), pieces]))
            network = Network(graph, bounds, goals)
            if (found := network.optimum()) is not None:
                pairs = found
                break
            search.tick()
        else:
            break
    search.offer(pairs)
    if not search.offer(mended := in_turn(task, pairs)) and search.best.pairs is None:
        search.nearest = mended


def _is_broken(search: Search) -> bool:
    task, relaxed = search.task, search.relaxed
    return (
        task.stability == "none" and relaxed is not None and not task.counts.are_met(relaxed.pairs)
    )


DIVING = Method(_is_broken, _dive)
