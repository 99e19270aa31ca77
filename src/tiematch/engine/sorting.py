"""Linear passes that turn unordered entries into preference lists."""

from .arrays import View, filled, zeros

try:
    import cython
except ImportError:
    from . import uncompiled as cython

COMPILED: bool = cython.compiled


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
                entry = position[back_owner[naming[k]]]
                if entry >= start[agent] and twin[entry] < 0:
                    twin[entry] = naming[k]
    return twin
