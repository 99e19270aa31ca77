"""Flows that keep even the counts that do not nest, round an allowed matching.

Such a group is cut into pieces that do nest. Each piece may keep what it holds, and the group's
spare room is shared out among them by lot. What one flow leaves unused is shared out again.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from ...engine.arrays import Array
from ...rules.counts import NO_LIMIT, Counts
from ...sides.runs import flags, totals
from ..search import Method, Search
from .forests import Forests
from .network import Bounds, Network

BRIEF_ROUNDS, MOST_ROUNDS = 3, 60
MOST_IDLE_ROUNDS = 3
MOST_PAIRS_IN_ALL = 3_000_000
"""Over all the rounds' flows, at the usual effort."""
NOISE = 3
"""In ranks: how far chance can outweigh a better rank, in who gets the spare room."""


def _first(counts: Counts, is_chosen: Array, key: Array, how_many: Array) -> Array:
    """By entry: whether it is among so many of its group's chosen ones, with the least keys."""
    entries = np.flatnonzero(is_chosen)
    entries = entries[np.lexsort((key[entries], counts.group[entries]))]
    group = counts.group[entries]
    turn = np.arange(len(group)) - np.searchsorted(group, group)
    return flags(len(is_chosen), entries[turn < how_many[group]])


def _without_cells(counts: Counts, pairs: Array) -> Counts:
    """Where it matters to its group, a cell that counts in this matching must, and no other may."""
    cells = counts.cells_as_groups()
    does_count, group = cells.loads(pairs) >= cells.least, cells.subject
    most = np.where(~does_count & (counts.most < NO_LIMIT)[group], cells.least - 1, NO_LIMIT)
    cells = replace(cells, least=cells.least * (does_count & (counts.least > 0)[group]), most=most)
    return Counts.joined([counts.only(np.flatnonzero(~counts.by_cells)), cells])


def _nested(search: Search, pairs: Array) -> Counts:
    """Counts that nest, which `pairs` meets, and which imply the task's."""
    graph, counts = search.task.graph, _without_cells(search.task.counts.as_open_in(pairs), pairs)
    forests = Forests(graph, counts, np.ones(len(counts), bool), keeps_every_piece=True)
    cut = counts.only(np.flatnonzero(~forests.is_whole))
    keys = cut.group.astype(np.int64) << 32 | forests.piece[~forests.is_whole[counts.group]] + 1
    keys, piece = np.unique(keys, return_inverse=True)
    is_held, loads = flags(graph.size, pairs)[cut.pair], cut.loads(pairs)
    key = graph.left.rank[cut.pair] + NOISE * search.random.random(len(cut.pair))
    if search.relaxed:
        key -= NOISE * flags(graph.size, search.relaxed.pairs)[cut.pair]
    may_hold = is_held | _first(cut, ~is_held, key, cut.most - loads)
    must_hold = _first(cut, is_held, key, cut.floor - cut.base)
    least, most = (totals(piece, own, len(keys)) for own in (must_hold, may_hold))
    pieces = Counts.of(graph.size, keys, piece, cut.pair, least, most)
    return Counts.joined([counts.only(np.flatnonzero(forests.is_whole)), pieces])


def share_from(search: Search, pairs: Array, rounds: int = MOST_ROUNDS) -> None:
    """From an allowed matching, which need not be the best so far."""
    task, goals, idle = search.task, search.best.goals, 0
    affordable = min(search.clock.effort, 10) * MOST_PAIRS_IN_ALL / task.graph.size
    losses = [goal.loss(pairs) for goal in goals]
    for _ in range(int(min(rounds, affordable + 1))):
        counts, idle = _nested(search, pairs), idle + 1
        found = Network(
            task.graph, Bounds.of(replace(task, counts=counts)), search.flowing
        ).optimum()
        if (
            found is not None
            and task.allows(found)
            and (own := [goal.loss(found) for goal in goals]) <= losses
        ):
            pairs, losses, idle = found, own, idle if own == losses else 0
            search.offer(found)
        is_all_whole = len(counts) == len(task.counts)
        if idle == MOST_IDLE_ROUNDS or is_all_whole or search.is_done:
            return
        search.tick()


def _share(search: Search, rounds: int) -> None:
    assert search.best.pairs is not None
    share_from(search, search.best.pairs, rounds)


def _applies(search: Search) -> bool:
    task = search.task
    return task.stability == "none" and bool(task.counts) and search.best.pairs is not None


BRIEF_SHARING = Method(_applies, partial(_share, rounds=BRIEF_ROUNDS))
SHARING = Method(_applies, partial(_share, rounds=MOST_ROUNDS))
