"""Take each pair in turn that the seats, and every group's `most`, still have room for."""

import numpy as np

from ...engine.arrays import Array, View, offsets, owners, view
from ...engine.graph import Graph
from ...rules.counts import Counts


def first_come(graph: Graph, counts: Counts, order: Array) -> Array:
    """Of the pairs in `order`, each of which stands once: those taken, ascending."""
    at, group = counts.groups_of(order)
    is_taken = np.zeros(len(order), np.uint8)
    take(
        view(owners(graph.left.start)[order]),
        view(graph.left.partner[order]),
        view(offsets(np.bincount(at, minlength=len(order)))),
        view(group),
        view(graph.left.capacity.copy()),
        view(graph.right.capacity.copy()),
        view(counts.most - counts.base),
        is_taken.data,
    )
    return np.sort(order[is_taken.view(bool)])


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
