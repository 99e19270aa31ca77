"""Linear passes that turn unordered entries into preference lists."""

from .arrays import View, filled, zeros

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

COMPILED: bool = cython.compiled
AHEAD = 32
"""How many items ahead a pass that reads at random prefetches."""


def sort_by(key: View, key_count: int, order: "View | None") -> tuple[View, View]:
    """Counting sort of `order` (or of 0, 1, ...) by `key`: the new order and each key's start."""
    size = len(key)
    start = zeros(key_count + 2)
    result = zeros(size)
    given = order is not None
    before = key if order is None else order
    with cython.nogil:
        for i in range(size):
            start[key[i] + 2] += 1
        for k in range(key_count):
            start[k + 2] += start[k + 1]
        for i in range(size):
            item = before[i] if given else i
            slot = key[item] + 1
            result[start[slot]] = item
            start[slot] += 1
    return result, start[: key_count + 1]


def gather(values: View, positions: View) -> View:
    """`values[positions]`, which NumPy is slow to do with int32 positions that lie far apart."""
    size = len(positions)
    result = zeros(size)
    with cython.nogil:
        for i in range(size):
            if i + AHEAD < size:
                prefetch(values[positions[i + AHEAD]])
            result[i] = values[positions[i]]
    return result


def expand_runs(start: View, runs: View) -> tuple[View, View]:
    """For each entry of these runs: its run's position in `runs`, and where the entry stands."""
    count = len(runs)
    size = 0
    with cython.nogil:
        for i in range(count):
            size += start[runs[i] + 1] - start[runs[i]]
    position = zeros(size)
    entries = zeros(size)
    size = 0
    with cython.nogil:
        for i in range(count):
            for entry in range(start[runs[i]], start[runs[i] + 1]):
                position[size] = i
                entries[size] = entry
                size += 1
    return position, entries


def find_entries(
    start: View, partner: View, partner_count: int, agents: View, partners: View
) -> View:
    """For each of these agents, the first entry of its list that names that partner, or -1."""
    count = len(start) - 1
    asked, asked_start = sort_by(agents, count, None)
    position = filled(partner_count, -1)
    found = filled(len(agents), -1)
    with cython.nogil:
        for agent in range(count):
            for i in range(start[agent + 1] - 1, start[agent] - 1, -1):
                position[partner[i]] = i
            for k in range(asked_start[agent], asked_start[agent + 1]):
                if position[partners[asked[k]]] >= start[agent]:
                    found[asked[k]] = position[partners[asked[k]]]
    return found


def number_ties(start: View, rank: View) -> None:
    """Replace each list's ascending ranks, in place, by 1, 2, ... with equal ones kept equal."""
    count = len(start) - 1
    with cython.nogil:
        for agent in range(count):
            number = 0
            previous = 0
            for i in range(start[agent], start[agent + 1]):
                if number == 0 or rank[i] != previous:
                    number += 1
                previous = rank[i]
                rank[i] = number


def find_repeats(start: View, partner: View, partner_count: int) -> View:
    """A flag for each entry that names a partner already named earlier in the same list."""
    count = len(start) - 1
    named_by = filled(partner_count, -1)
    repeated = zeros(len(partner), "u1")
    with cython.nogil:
        for agent in range(count):
            for i in range(start[agent], start[agent + 1]):
                if named_by[partner[i]] == agent:
                    repeated[i] = 1
                named_by[partner[i]] = agent
    return repeated


def find_twins(
    start: View, partner: View, back_owner: View, back_partner: View, partner_count: int
) -> View:
    """For each entry, the first entry of the other side that returns it, or -1.

    A repeated entry has no twin.
    """
    count = len(start) - 1
    naming, naming_start = sort_by(back_partner, count, None)
    position = filled(partner_count, -1)
    twin = filled(len(partner), -1)
    with cython.nogil:
        for agent in range(count):
            for i in range(start[agent + 1] - 1, start[agent] - 1, -1):
                position[partner[i]] = i
            for k in range(naming_start[agent], naming_start[agent + 1]):
                if k + AHEAD < naming_start[count]:
                    prefetch(back_owner[naming[k + AHEAD]])
                entry = position[back_owner[naming[k]]]
                if entry >= start[agent] and twin[entry] < 0:
                    twin[entry] = naming[k]
    return twin
