"""Runs of entries that lie end to end, as lists and groups do."""

import numpy as np

from ..engine import sorting
from ..engine.arrays import INFINITY, Array, int32, view


def entries_of(start: Array, runs: Array) -> tuple[Array, Array]:
    """For each entry of these runs: its run's position in `runs`, and where the entry stands."""
    if not start[-1]:
        return int32([]), int32([])
    at, entries = sorting.expand_runs(view(start), view(runs))
    return np.asarray(at), np.asarray(entries)


def flags(size: int, chosen: Array) -> Array:
    is_chosen = np.zeros(size, bool)
    is_chosen[chosen] = True
    return is_chosen


def totals(runs: Array, values: Array, count: int) -> Array:
    """For each of `count` runs, the sum of its whole `values`, which must be below 2^53."""
    return np.bincount(runs, values, count).astype(np.int64)


def order_by_members(runs: Array, members: Array, count: int, *keys: Array) -> Array:
    """An order of the runs that depends on their `keys` and members, and not on their numbers."""
    first = np.full(count, INFINITY, np.int32)
    np.minimum.at(first, runs, int32(members))  # Between two types it is many times slower.
    mixed = (members.astype(np.uint64) + np.uint64(1)) * np.uint64(0x9E3779B97F4A7C15)
    digest = np.zeros(count, np.uint64)
    np.add.at(digest, runs, (mixed ^ mixed >> np.uint64(29)) * mixed)
    return np.lexsort((*keys, digest, first))
