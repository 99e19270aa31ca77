"""From the best flow to an allowed matching: each group left too small closes, or fills."""

from dataclasses import replace

import numpy as np

from ...engine.arrays import Array
from ...rules.counts import Counts
from ..search import Method, Search
from ..start.starts import in_turn
from .network import Bounds, Network

MOST_ROUNDS = 24
MOST_PAIRS_IN_ALL = 1_000_000
"""Over all the rounds' flows. A large market has fewer rounds, and closes the rest at a stroke."""
SETTLED_SHARE = 3
"""In each round, one in so many of the small groups is closed, and as many are made to fill."""


def _decided(counts: Counts, closing: Array, filling: Array) -> Counts:
    least, most, or_none = counts.least.copy(), counts.most.copy(), counts.or_none.copy()
    least[closing], most[closing], or_none[filling] = 0, 0, False
    return replace(counts, least=least, most=most, or_none=or_none)


def _dive(search: Search) -> None:
    assert search.relaxed is not None
    task, graph, pairs = search.task, search.task.graph, search.relaxed.pairs
    bounds = Bounds.of(task)
    for _ in range(min(MOST_ROUNDS, MOST_PAIRS_IN_ALL // graph.size)):
        counts, loads = bounds.counts, bounds.counts.loads(pairs)
        small = np.flatnonzero(
            counts.has_gap & ~counts.by_cells & (loads > 0) & (loads < counts.least)
        )
        if not len(small):
            break
        small = small[np.argsort(loads[small] / counts.least[small], kind="stable")]
        share = len(small) // SETTLED_SHARE + 1
        # The last few may as well fill, if they can.
        for closing, filling in ((small[: share - 1], small[-share:]), (small[:share], small[:0])):
            search.tick()
            bounds = bounds._replace(counts=_decided(counts, closing, filling))
            if (found := Network(graph, bounds, search.flowing).optimum()) is not None:
                pairs = found
                break
        else:
            break
    search.offer(pairs)
    search.offer_or_keep(in_turn(task, pairs))


def _is_broken(search: Search) -> bool:
    if search.task.stability != "none" or search.relaxed is None:
        return False
    return not search.task.counts.are_met(search.relaxed.pairs)


DIVING = Method(_is_broken, _dive)
