"""Number the agents by their names and the seed alone, so that no order of rows counts."""

from typing import Any

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, int32, owners
from ..sides.names import Roster
from .parts import Part, on_graph
from .task import Impossible, Task

_TENS = 10 ** np.arange(16, dtype=np.int64)


def shuffled(task: Task, rosters: tuple[Roster, Roster], seed: int) -> Part:
    """The whole task, in which each tie lists its members by their new numbers.

    Under stability, it lacks the pairs that a rule makes unacceptable. Raises `Impossible`.

    A lottery is published by its seed, so this draw must never change.
    """
    graph, random = task.graph, np.random.default_rng(seed)
    tickets = [_tickets(roster, random) for roster in rosters]
    left, right = tickets[0][owners(graph.left.start)], tickets[1][graph.left.partner]
    order = graphs.pair_order((left, right), (graph.left.count, graph.right.count))
    if task.stability != "none" and len(barred := task.choosing.barred):
        if np.isin(task.demands.force, barred).any():
            raise Impossible
        order = order[~np.isin(order, barred)]
    capacities = [graph.side(side).capacity[graphs.inverse(tickets[side])] for side in (0, 1)]
    drawn, taken = graphs.from_pairs(
        (left[order], right[order]),
        (graph.left.rank[order], graph.left.partner_rank[order]),
        (capacities[0], capacities[1]),
    )
    return on_graph(task, drawn, order[taken], graphs.inverse(tickets[1]), None)


def _tickets(roster: Roster, random: np.random.Generator) -> Array:
    """Names compare as text, so a market draws alike from Python and from its file."""
    names: Any = roster.names
    kinds = {int} if isinstance(names, range) else set(map(type, names))
    if kinds == {int} and len(names) and 0 <= min(names) <= max(names) < _TENS[-1]:
        by_name = _order_as_text(np.fromiter(names, np.int64, len(names)))
    else:
        keys: list[Any] = list(map(str, names))
        if len(kinds) > 1:  # There may be both 7 and "7".
            keys = [(str(name), isinstance(name, str)) for name in names]
        by_name = int32(sorted(range(len(keys)), key=keys.__getitem__))
    return graphs.inverse(by_name[random.permutation(len(roster))])


def _order_as_text(numbers: Array) -> Array:
    """By their digits, filled out with zeros; and of 1, 10 and 100, the shorter first."""
    more_digits = _TENS[1:].searchsorted(numbers, "right")
    return np.argsort(numbers * _TENS[-2 - more_digits] * len(_TENS) + more_digits)
