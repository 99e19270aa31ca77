"""Turn Python preference lists into flat arrays: the one loop that touches every entry."""

from typing import Any

from ..engine.arrays import View, zeros

TIES = (list, tuple, set, frozenset)


def flatten(lists: list[Any], index: dict[Any, int]) -> tuple[View, View, View, list[Any]]:
    """Each list's start, the partners, their ranks, and (agent, entry) for what is not a name.

    A set has no order of its own, so its members are put in the order of `index`.
    """
    size = 0
    for choices in lists:
        for choice in choices:
            kind = type(choice)
            size += 1 if kind is str or kind is int or not isinstance(choice, TIES) else len(choice)
    start = zeros(len(lists) + 1)
    partner = zeros(size)
    rank = zeros(size)
    faults: list[Any] = []
    count = 0
    for agent in range(len(lists)):
        choices = lists[agent]
        number = 0
        for choice in choices:
            kind = type(choice)
            first = count
            if kind is str or kind is int or not isinstance(choice, TIES):
                partner[count] = look_up(choice, index, agent, faults)
                count += 1
            else:
                for member in choice:
                    partner[count] = look_up(member, index, agent, faults)
                    count += 1
                if kind is not list and isinstance(choice, (set, frozenset)):
                    members = sorted(partner[first:count])
                    for i in range(first, count):
                        partner[i] = members[i - first]
            if count > first:
                number += 1
            for i in range(first, count):
                rank[i] = number
        start[agent + 1] = count
    return start, partner, rank, faults


def look_up(name: Any, index: dict[Any, int], agent: int, faults: list[Any]) -> int:
    try:
        # True equals 1 as a key, but is never meant as agent 1.
        found = None if name is True or name is False else index.get(name)
    except TypeError:
        found = None
    if found is None:
        faults.append((agent, name))
        return 0
    return found
