"""The best flow bounds every matching, and is the answer if it is allowed."""

import numpy as np

from ...aims.goal import Priced
from ..cutoffs.pruning import dead_pairs
from ..search import Method, Relaxed, Search
from ..task import Impossible
from .improvement import MOST_PAIRS_FOR_FLOWS, improve
from .maximum import maximum_matching
from .network import Bounds, Network, leading


def _is_worth_a_flow(search: Search) -> bool:
    is_huge = search.task.graph.size > MOST_PAIRS_FOR_FLOWS
    return search.task.stability == "none" or search.best.pairs is None or not is_huge


def _relax(search: Search) -> None:
    task, first = search.task, leading(search.best.goals)
    goals = [*first, *(goal for goal in search.flowing if goal not in first)]
    if any(goal.blocking for goal in search.goals):
        # A flow can at least favour those whom the right side likes best.
        goals.append(Priced(task.choosing, task.graph.left.partner_rank))
    network = Network(task.graph, Bounds.of(task), goals)
    if (pairs := network.optimum()) is None:
        raise Impossible
    search.relaxed = Relaxed(pairs, [goal.loss(pairs) for goal in first[: network.served]])
    search.offer(pairs)


def _needs_a_maximum(search: Search) -> bool:
    return search.relaxed is None and search.goals[0].counts_pairs


def _bound_the_size(search: Search) -> None:
    barred = np.union1d(search.task.demands.forbid, dead_pairs(search.task))
    most = maximum_matching(search.task.graph, barred)
    search.best.prove(search.goals[0], -most)


def _is_unpolished(search: Search) -> bool:
    best = search.best
    return search.task.stability == "weak" and best.pairs is not None and not best.proved


def _polish(search: Search) -> None:
    assert search.best.pairs is not None
    improve(search, search.best.pairs)


def _lacks_a_second_bound(search: Search) -> bool:
    (first, *rest), best = search.goals, search.best
    if not (rest and first.counts_pairs and search.relaxed and best.pairs is not None):
        return False
    is_behind = search.relaxed.losses[0] != best.loss[first]
    return is_behind and rest[0].suits_flows and not best.reached(rest[0])


def _bound_the_second_goal(search: Search) -> None:
    """Its bound must cover every matching that is as large as ours."""
    task, (first, second, *_) = search.task, search.goals
    bounds = Bounds.of(task)._replace(pairs=-search.best.loss[first])
    network = Network(task.graph, bounds, [second])
    if network.served and (pairs := network.optimum()) is not None:
        search.best.prove(second, second.loss(pairs))


FLOW = Method(_is_worth_a_flow, _relax)
MAXIMUM = Method(_needs_a_maximum, _bound_the_size)
POLISH = Method(_is_unpolished, _polish)
SECOND_BOUND = Method(_lacks_a_second_bound, _bound_the_second_goal)
