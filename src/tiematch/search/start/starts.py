"""Weakly stable matchings that cost little: the lottery, with promotions, and with closures."""

from collections.abc import Callable
from itertools import count, pairwise

import numpy as np

from ...engine.arrays import Array
from ...model.demands import Demands
from ...model.limits import Limits
from .. import lottery
from ..task import Task
from .promotions import Promotions

NOBODY = -1
_CLOSING_ROUNDS = 40


def proposed(task: Task, promotions: int = 0, is_closed: Array | None = None) -> Array:
    """Within all capacities and supervisors' limits, but with no regard to minimums or demands."""
    graph, limits = task.graph, task.limits
    room = graph.right.capacity if is_closed is None else graph.right.capacity * ~is_closed
    if limits and (limits.is_shared[limits.project] & limits.can_bind[limits.supervisor]).any():
        return _in_turn(limits, room)
    if not graph.left.single:
        barred = np.flatnonzero(room[graph.left.partner] == 0)
        return lottery.meeting_demands(graph, Demands(barred[:0], barred))
    if limits is None:
        nobody = np.full(graph.right.count, NOBODY)
        return Promotions(
            graph, room, graph.left.partner_rank, nobody, nobody[:0], nobody[:0], promotions
        ).run()
    head = np.where(limits.is_shared, NOBODY, limits.first_supervisor)
    return Promotions(
        graph, room, limits.standing, head, limits.capacity, limits.has_order, promotions
    ).run()


def _in_turn(limits: Limits, room: Array) -> Array:
    """Each student takes the best that is left. That is stable where nobody has an opinion."""
    graph, pairs = limits.graph, []
    seats, spare = room.tolist(), limits.capacity.tolist()
    heads: list[list[int]] = [[] for _ in seats]
    for project, supervisor in zip(
        limits.project.tolist(), limits.supervisor.tolist(), strict=True
    ):
        heads[project].append(supervisor)
    hosts = graph.left.partner.tolist()
    for first, end in pairwise(graph.left.start.tolist()):
        for pair in range(first, end):
            if seats[project := hosts[pair]] and all(spare[head] for head in heads[project]):
                seats[project] -= 1
                for head in heads[project]:
                    spare[head] -= 1
                pairs.append(pair)
                break
    return np.array(pairs, np.int32)


def with_closures(limits: Limits, attempt: Callable[[Array], Array | None]) -> Array | None:
    """Close the emptiest of the projects that are too small, a few at a time, until none is."""
    is_closed = np.zeros(len(limits.minimum), bool)
    for rounds in count(1):
        pairs = attempt(is_closed)
        load = None if pairs is None else limits.loads(pairs)[0]
        if (
            load is None
            or not (is_small := limits.closable & (load > 0) & (load < limits.minimum)).any()
        ):
            break
        small = np.flatnonzero(is_small)
        emptiest = small[np.argsort(load[small] / limits.minimum[small], kind="stable")]
        is_closed[emptiest[: len(small) // 4 + 1] if rounds < _CLOSING_ROUNDS else small] = True
        is_closed |= limits.closable & (load == 0) & (rounds >= _CLOSING_ROUNDS)
    return pairs
