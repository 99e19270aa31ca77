"""Stable improvement: the best matching that keeps the reasons for which this one is stable.

Each agent that would rather have some right agent is refused for a reason: that one is full, down
to a *threshold*, or its supervisor is. A matching that keeps those full and within their
thresholds, and gives each left agent what it could claim above them, is weakly stable too. These
form a flow. With nobody allowed to lose, this is Erdil and Ergin's improvement cycles, all at once.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import cycle, islice
from typing import Any

import numpy as np

from ...aims.goal import Goal
from ...engine.arrays import INFINITY, Array, owners
from ...model.verdict import cutoffs
from ...rules.choosing import Choosing
from ...rules.counts import Counts
from ...sides.runs import flags
from ..search import Search
from ..task import Task
from .network import Bounds, Network

MOST_PAIRS_FOR_FLOWS = 1_000_000
"""Past this, a flow takes long enough to be kept for where it gains most."""


def _bounds(task: Task, pairs: Array, nobody_loses: bool, by_supervisor: bool) -> Bounds:
    """For one round, from a weakly stable matching.

    Where both would do as the reason, `by_supervisor` takes the supervisor and not the project.
    """
    graph, lists = task.graph, task.graph.left
    bounds = Bounds.of(task)._replace(counts=task.counts.as_open_in(pairs))
    owner, is_held = owners(lists.start), np.zeros(graph.size, bool)
    is_held[pairs] = True
    own_cutoff = cutoffs(graph, 0, pairs)
    wanted = np.flatnonzero((lists.rank < own_cutoff[owner]) & ~is_held)
    if not task.choosing.is_plain:
        is_claim, stay_full = _keep_reasons(task.choosing, pairs, wanted, bounds, by_supervisor)
        bounds = bounds._replace(counts=Counts.joined([bounds.counts, stay_full]))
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


def _keep_reasons(
    choosing: Choosing, pairs: Array, wanted: Array, bounds: Bounds, by_supervisor: bool
) -> tuple[Array, Counts]:
    """Add the thresholds of projects and supervisors to the bounds.

    Gives a flag for each claim, and a count for each supervisor or cap that must stay full.
    """
    graph, standing = choosing.graph, choosing.standing
    project, rank, owner = graph.left.partner, graph.left.partner_rank, owners(graph.left.start)
    (load, total), worst = choosing.loads(pairs), choosing.worst(pairs)[1]
    is_closed, is_full = choosing.closable & (load == 0), load >= graph.right.capacity
    is_still = choosing.stages.are_at(project)
    wanted = wanted[~is_closed[project[wanted]] & ~is_still[wanted]]
    wanted, cap_limit, full_caps = _keep_caps(choosing, pairs, wanted)
    # The last item of each of these stands for having no supervisor.
    supervisor_of = choosing.binding_supervisor[project]
    is_spent = np.append(total >= choosing.capacity, False)
    has_order = np.append(choosing.has_order, False)[supervisor_of[wanted]]
    is_by_supervisor = ~is_full[project[wanted]] & has_order & ~choosing.is_shared[project[wanted]]
    if by_supervisor:
        is_own = choosing.has_already(pairs, owner[wanted], supervisor_of[wanted])
        is_below = standing[wanted] >= np.append(worst, 0)[supervisor_of[wanted]]
        is_by_supervisor |= has_order & is_spent[supervisor_of[wanted]] & is_below & ~is_own
    ours, theirs = wanted[~is_by_supervisor], wanted[is_by_supervisor]
    threshold = _least(len(load), project[ours], rank[ours])
    supervisor_threshold = _least(len(total) + 1, supervisor_of[theirs], standing[theirs])
    is_kept = threshold < INFINITY
    np.maximum(bounds.right, graph.right.capacity * (is_kept & is_full), out=bounds.right)
    stays_full = supervisor_threshold < INFINITY
    stays_full[choosing.binding_supervisor[is_kept & ~is_full]] = True
    spent = choosing.as_counts((stays_full & is_spent)[:-1])
    bounds.usable[
        (rank > np.minimum(threshold[project], cap_limit))
        | (standing > supervisor_threshold[supervisor_of])
        | is_closed[project]
    ] = False
    is_unrefused = (rank < np.minimum(threshold[project], cap_limit)) & ~is_closed[project]
    if (
        choosing.stages
    ):  # No threshold says whom reserves refuse, so those projects stay as they are.
        still, is_held = np.flatnonzero(is_still), flags(graph.size, pairs)
        bounds.needed[still] |= is_held[still]
        bounds.usable[still] &= is_held[still]
        is_unrefused[still] = choosing.margins(pairs, still).margin > 0
    # A supervisor's being full is no reason to refuse one of its own students.
    edge = np.flatnonzero((standing == supervisor_threshold[supervisor_of]) & (supervisor_of >= 0))
    groups, group = np.unique(
        owner[edge].astype(np.int64) << 32 | supervisor_of[edge], return_inverse=True
    )
    best = _least(len(groups), group[is_unrefused[edge]], graph.left.rank[edge][is_unrefused[edge]])
    bounds.usable[edge[graph.left.rank[edge] > best[group]]] = False
    is_claim: Array = is_unrefused & (standing < supervisor_threshold[supervisor_of])
    stay_full = Counts.joined([spent, full_caps])
    return is_claim, replace(stay_full, least=stay_full.most)


def _keep_caps(choosing: Choosing, pairs: Array, wanted: Array) -> tuple[Array, Any, Counts]:
    """The wanted pairs that no cap refuses; each pair's threshold in its caps; and those caps."""
    caps, rank = choosing.caps, choosing.graph.left.partner_rank
    if not caps:
        return wanted, INFINITY, caps
    at, cap, worst = choosing.full_caps(pairs, wanted)
    reason, refuses = np.full(len(wanted), -1), worst <= rank[wanted[at]]
    np.maximum.at(reason, at[refuses], cap[refuses])
    threshold = _least(len(caps), reason[reason >= 0], rank[wanted[reason >= 0]])
    limit = _least(caps.size, caps.pair, threshold[caps.group])
    return wanted[reason < 0], limit, caps.only(np.flatnonzero(threshold < INFINITY))


def fully_improved(
    task: Task, pairs: Array, goals: Sequence[Goal], nobody_loses: bool = False
) -> Iterator[Array]:
    """Better and better matchings, until no round gains."""
    ways = (False, True) if task.choosing.can_bind.any() else (False,)
    loss, idle = [goal.loss(pairs) for goal in goals], 0
    for by_supervisor in cycle(ways):
        bounds = _bounds(task, pairs, nobody_loses, by_supervisor)
        found = Network(task.graph, bounds, goals).optimum()
        fresh = loss if found is None else [goal.loss(found) for goal in goals]
        if found is not None and fresh < loss and task.allows(found):
            pairs, loss, idle = found, fresh, 0
            yield pairs
        elif (idle := idle + 1) == len(ways):
            return


def improve(search: Search, pairs: Array, most_rounds: int | None = None) -> None:
    """Offer all that comes of a weakly stable matching."""
    task = replace(search.task, stability="weak")
    if not search.flowing:
        return
    for better in islice(fully_improved(task, pairs, search.flowing), most_rounds):
        search.offer(better)
        search.tick()
