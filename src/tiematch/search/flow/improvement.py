"""Stable improvement: the best matching that keeps the reasons for which this one is stable.

Each agent that would rather have some right agent is refused for a reason: that one is full, down
to a *threshold*, or its supervisor is. A matching that keeps those full and within their
thresholds, and gives each left agent what it could claim above them, is weakly stable too. These
form a flow. With nobody allowed to lose, this is Erdil and Ergin's improvement cycles, all at once.
"""

from collections.abc import Iterator, Sequence
from itertools import cycle

import numpy as np

from ...engine.arrays import INFINITY, Array, owners
from ...model.limits import Limits
from ...model.verdict import cutoffs
from ..goals import Goal, Shortfall
from ..task import Task
from .network import Bounds, Network


def _bounds(
    task: Task, pairs: Array, goals: Sequence[Goal], nobody_loses: bool, by_supervisor: bool
) -> Bounds:
    """For one round, from a weakly stable matching. With `Shortfall` first, minimums may be unmet.

    Where both would do as the reason, `by_supervisor` takes the supervisor and not the project.
    """
    graph, limits = task.graph, task.limits
    lists, bounds = graph.left, Bounds.of(task)
    if limits and isinstance(goals[0], Shortfall):
        bounds.right[:], bounds.supervisors[:] = 0, 0
    owner, is_held = owners(lists.start), np.zeros(graph.size, bool)
    is_held[pairs] = True
    own_cutoff = cutoffs(graph, 0, pairs)
    wanted = np.flatnonzero((lists.rank < own_cutoff[owner]) & ~is_held)
    if limits:
        is_claim = _keep_rules(limits, pairs, wanted, bounds, by_supervisor)
        if not isinstance(goals[0], Shortfall):
            np.maximum(
                bounds.right,
                limits.minimum * (limits.loads(pairs)[0] > 0) * limits.closable,
                out=bounds.right,
            )
    else:
        threshold = _least(graph.right.count, lists.partner[wanted], lists.partner_rank[wanted])
        bounds.right[:] = graph.right.capacity * (threshold < INFINITY)
        limit = threshold[lists.partner]
        bounds.usable[lists.partner_rank > limit] = False
        is_claim = lists.partner_rank < limit
    claims = np.flatnonzero(is_claim & (lists.rank >= own_cutoff[owner]))
    worst = own_cutoff if nobody_loses else _least(lists.count, owner[claims], lists.rank[claims])
    bounds.left[:] = lists.capacity * (worst < INFINITY)
    bounds.usable[lists.rank > worst[owner]] = False
    # One with several seats keeps what it could claim above its worst.
    bounds.needed[(is_claim | nobody_loses) & is_held & (lists.rank < worst[owner])] = True
    return bounds


def _least(count: int, agents: Array, values: Array) -> Array:
    least = np.full(count, INFINITY, np.int32)
    np.minimum.at(least, agents, values)
    return least


def _keep_rules(
    limits: Limits, pairs: Array, wanted: Array, bounds: Bounds, by_supervisor: bool
) -> Array:
    """Add the thresholds of projects and supervisors to the bounds. Gives a flag for each claim."""
    graph, standing = limits.graph, limits.standing
    host, rank, owner = graph.left.partner, graph.left.partner_rank, owners(graph.left.start)
    (load, total), worst = limits.loads(pairs), limits.worst(pairs)[1]
    is_closed, is_full = limits.closable & (load == 0), load >= graph.right.capacity
    wanted = wanted[~is_closed[host[wanted]]]
    # The last item of each of these stands for having no supervisor.
    head = limits.first_supervisor[host]
    is_spent = np.append(total >= limits.capacity, False)
    has_order = np.append(limits.has_order, False)[head[wanted]]
    by_head = ~is_full[host[wanted]] & has_order & ~limits.is_shared[host[wanted]]
    if by_supervisor:
        is_own = limits.has_already(pairs, owner[wanted], head[wanted])
        is_below = standing[wanted] >= np.append(worst, 0)[head[wanted]]
        by_head |= has_order & is_spent[head[wanted]] & is_below & ~is_own
    ours, theirs = wanted[~by_head], wanted[by_head]
    threshold = _least(len(load), host[ours], rank[ours])
    head_threshold = _least(len(total) + 1, head[theirs], standing[theirs])
    is_kept = threshold < INFINITY
    np.maximum(bounds.right, graph.right.capacity * (is_kept & is_full), out=bounds.right)
    stays_full = head_threshold < INFINITY
    stays_full[limits.first_supervisor[is_kept & ~is_full]] = True
    np.maximum(
        bounds.supervisors, limits.capacity * (stays_full & is_spent)[:-1], out=bounds.supervisors
    )
    bounds.usable[
        (rank > threshold[host]) | (standing > head_threshold[head]) | is_closed[host]
    ] = False
    is_unrefused = (rank < threshold[host]) & ~is_closed[host]
    # A supervisor's being full is no reason to refuse one of its own students.
    edge = np.flatnonzero((standing == head_threshold[head]) & (head >= 0))
    groups, group = np.unique(owner[edge].astype(np.int64) << 32 | head[edge], return_inverse=True)
    best = _least(len(groups), group[is_unrefused[edge]], graph.left.rank[edge][is_unrefused[edge]])
    bounds.usable[edge[graph.left.rank[edge] > best[group]]] = False
    is_claim: Array = is_unrefused & (standing < head_threshold[head])
    return is_claim


def fully_improved(
    task: Task, pairs: Array, goals: Sequence[Goal], nobody_loses: bool = False
) -> Iterator[Array]:
    """Better and better matchings, until no round gains."""
    ways = (False, True) if task.limits and task.limits.can_bind.any() else (False,)
    loss, idle = [goal.loss(pairs) for goal in goals], 0
    for by_supervisor in cycle(ways):
        found = Network(
            task, _bounds(task, pairs, goals, nobody_loses, by_supervisor), goals
        ).optimum()
        fresh = loss if found is None else [goal.loss(found) for goal in goals]
        if found is not None and fresh < loss and task.fits(found) and task.is_stable(found):
            pairs, loss, idle = found, fresh, 0
            yield pairs
        elif (idle := idle + 1) == len(ways):
            return
