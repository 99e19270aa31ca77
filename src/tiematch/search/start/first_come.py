"""Take each pair in turn that the seats, and every group's `most`, still have room for."""

import numpy as np

from ...engine.arrays import Array, View, offsets, owners, view
from ...engine.graph import Graph
from ...rules.counts import NO_LIMIT, Counts


class Turns:
    """For the pairs in `order`, each of which stands once. It ignores groups that count cells."""

    def __init__(self, graph: Graph, counts: Counts, order: Array) -> None:
        at, group = counts.groups_of(order)
        self._graph, self._order = graph, order
        self._room = np.where(counts.by_cells, NO_LIMIT, counts.most - counts.base)
        self._turns = (
            view(owners(graph.left.start)[order]),
            view(graph.left.partner[order]),
            view(offsets(np.bincount(at, minlength=len(order)))),
            view(group),
        )

    def taken(self, is_open: Array | bool = True) -> Array:
        """In their order. `is_open` flags the right agents that take anyone."""
        is_taken = np.zeros(len(self._order), np.uint8)
        seats = self._graph.left.capacity.copy(), self._graph.right.capacity * is_open
        left, right, start, group = self._turns
        take(
            left,
            right,
            start,
            group,
            view(seats[0]),
            view(seats[1]),
            view(self._room),
            is_taken.data,
        )
        taken: Array = self._order[is_taken.view(bool)]
        return taken


def first_come(graph: Graph, counts: Counts, order: Array) -> Array:
    """The pairs taken, ascending."""
    return np.sort(Turns(graph, counts, order).taken())


def take(
    left: View,
    right: View,
    start: View,
    group: View,
    left_room: View,
    right_room: View,
    room: View,
    is_taken: View,
) -> None:
    """Turn t is for `left[t]` and `right[t]`, in the groups `group[start[t]:start[t + 1]]`."""
    for turn in range(len(left)):
        fits = left_room[left[turn]] > 0 and right_room[right[turn]] > 0
        for entry in range(start[turn], start[turn + 1]):
            fits = fits and room[group[entry]] > 0
        if fits:
            is_taken[turn] = 1
            left_room[left[turn]] -= 1
            right_room[right[turn]] -= 1
            for entry in range(start[turn], start[turn + 1]):
                room[group[entry]] -= 1
