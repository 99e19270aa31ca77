"""Methods that give a first matching at once: the lottery, promotions, and taking turns."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import count

import numpy as np

from ...aims.goal import Misses, Priced
from ...engine import graph as graphs
from ...engine.arrays import Array, owners
from ...model.demands import Demands
from ...rules.counts import NEVER, NO_LIMIT, Counts
from ...sides.runs import flags
from ..flow.improvement import MOST_PAIRS_FOR_FLOWS, fully_improved, improve
from ..parts import NO_PAIRS, on_graph
from ..search import Method, Search
from ..task import Task
from .first_come import first_come
from .lottery import proposed

PROMOTIONS = 4
INSTANT_FLOW_PAIRS = 2_000
"""With so few, the flow comes as soon as any other start."""
CLOSING_SHARE = 4
"""One in so many of the groups that are too small closes in each round."""
CLOSING_ROUNDS = 40
"""After so many, all of them do, so that it ends."""


def with_closures(task: Task, attempt: Callable[[Array], Array]) -> Array:
    """Close the emptiest of the groups that are too small, a few at a time, until none is.

    `attempt` gives a matching with none of the pairs that are flagged.
    """
    counts, is_barred = task.counts, np.zeros(task.graph.size, bool)
    for rounds in count(1):
        pairs = attempt(is_barred)
        loads = counts.loads(pairs)
        is_short = counts.has_gap & (loads < counts.least)
        if not len(small := np.flatnonzero(is_short & (counts.held(pairs) > 0))):
            break
        emptiest = small[np.argsort(loads[small] / counts.least[small], kind="stable")]
        closing = emptiest[: len(small) // CLOSING_SHARE + 1]
        barred = counts.pairs_of(closing if rounds < CLOSING_ROUNDS else np.flatnonzero(is_short))
        if is_barred[barred].all():
            break
        is_barred[barred] = True
    return pairs


def in_turn(task: Task, favoured: Array = NO_PAIRS) -> Array:
    """Forced pairs go first, then the `favoured` in turn, then all first choices, and so on."""
    graph = task.graph
    turn = graph.left.rank.copy()
    turn[favoured] = np.arange(-len(favoured), 0)
    turn[task.demands.force] = -len(favoured) - 1
    order = np.argsort(turn, kind="stable")
    order = order[~flags(graph.size, task.demands.forbid)[order]]
    order = order[~_beyond_the_cells(task.counts, order)[order]]
    return with_closures(
        task, lambda is_barred: first_come(graph, task.counts, order[~is_barred[order]])
    )


def _beyond_the_cells(counts: Counts, order: Array) -> Array:
    """A flag for each pair of a cell that its group has no room for. Early cells get the room."""
    if not (counts.by_cells & (counts.most < NO_LIMIT)).any():
        return np.zeros(counts.size, bool)
    cells, turn = counts.cells_as_groups(), np.full(counts.size, counts.size)
    turn[order] = np.arange(len(order))
    early = np.bincount(cells.group, 1 / (1.0 + turn[cells.pair]) ** 0.5, len(cells))
    ranked = np.lexsort((-early, cells.least == NEVER, cells.subject))
    group = cells.subject[ranked]
    is_late = (
        np.arange(len(group)) - np.searchsorted(group, group) >= (counts.most - counts.base)[group]
    )
    return flags(counts.size, cells.pairs_of(ranked[is_late & (cells.least[ranked] < NEVER)]))


def _stable(task: Task, promotions: int) -> Array:
    """Weakly stable, and within every count but the minimums that must be met."""
    choosing, project = task.choosing, task.graph.left.partner

    def attempt(is_barred: Array) -> Array:
        is_closed = flags(len(choosing.closable), project[is_barred]) & choosing.closable
        return proposed(task, promotions, is_closed)

    if not choosing.closable.any():
        return proposed(task, promotions)
    counts, forbidden = task.counts, flags(task.graph.size, task.demands.forbid)
    is_a_project = counts.is_of_whole_agents(task.graph, 1)
    closing = replace(task, counts=counts.only(np.flatnonzero(counts.has_gap & is_a_project)))
    # A project whose pairs are all forbidden is closed from the first.
    is_usable = flags(len(choosing.closable), project[~forbidden])[project]
    return with_closures(closing, lambda is_barred: attempt(is_barred | ~is_usable))


def _last(search: Search, rounds: Iterator[Array], first: Array) -> Array:
    last = first
    for pairs in rounds:
        last = pairs
        search.tick()
    return last


def _offer_mended(search: Search, pairs: Array) -> Array:
    """Bring a weakly stable matching as near to the minimums and demands as exchanges can."""
    task = replace(search.task, stability="weak")
    free = replace(task, demands=Demands(NO_PAIRS, NO_PAIRS))
    if not task.counts.are_met(pairs):
        opened = task.counts.as_open_in(pairs)
        lacking, free = (
            Misses(task.choosing, opened),
            replace(free, counts=opened.without_minimums()),
        )
        pairs = _last(search, fully_improved(free, pairs, [lacking]), pairs)
        free = replace(free, counts=task.counts)
    if not task.demands.met_by(pairs):
        costs = np.zeros(task.graph.size, int)
        costs[task.demands.force], costs[task.demands.forbid] = -1, 1
        pairs = _last(search, fully_improved(free, pairs, [Priced(task.choosing, costs)]), pairs)
    search.offer_or_keep(pairs)
    return pairs


def start_near(search: Search, wished: Array) -> None:
    """From a matching that knew no rules: deferred acceptance with each tie broken its way."""
    task, graph, choosing = search.task, search.task.graph, search.task.choosing
    is_wished, agents = flags(graph.size, wished), (owners(graph.left.start), graph.left.partner)
    supervisor = choosing.binding_supervisor[graph.left.partner]
    is_kept = is_wished | choosing.has_already(wished, agents[0], supervisor)
    ranks = 2 * graph.left.rank + ~is_wished, 2 * graph.left.partner_rank + ~is_kept
    strict, pairs = graphs.from_pairs(agents, ranks, (graph.left.capacity, graph.right.capacity))
    leaning = replace(task, choosing=replace(choosing, standing=2 * choosing.standing + ~is_kept))
    part = on_graph(leaning, strict, pairs, np.arange(graph.right.count), None)
    near = part.outward(_stable(part.task, 0))
    search.offer(near)
    improve(search, _offer_mended(search, near))
    if (task.counts.loads(wished) <= task.counts.most).all():  # It may do better to close nothing.
        improve(search, _offer_mended(search, wished))


def start_from(search: Search, earlier: Array) -> None:
    """From the result before a change, as much of it as still fits."""
    fitting = in_turn(search.task, earlier)
    search.offer_or_keep(fitting)
    if search.task.stability != "none" and search.lottery is not None:
        start_near(search, np.intersect1d(fitting, np.append(earlier, search.task.demands.force)))


def _draw_lots(search: Search) -> None:
    search.offer(search.lottery)


def _propose(search: Search) -> None:
    task, is_huge = search.task, search.task.graph.size >= MOST_PAIRS_FOR_FLOWS
    # The first round gains nearly all, and the polish at the end takes the rest.
    rounds = 1 if is_huge and task.stability == "weak" else None
    for promotions in (0, PROMOTIONS) if task.graph.left.single else (0,):
        pairs = _offer_mended(search, _stable(task, promotions))
        if not search.is_done and (promotions or not is_huge):
            improve(search, pairs, rounds)
        if search.is_done:
            return
        search.tick()


def _cares_what_blocks(search: Search) -> bool:
    is_counted = any(goal.blocking for goal in search.goals)
    return (search.task.stability != "none" or is_counted) and search.lottery is not None


def _take_turns(search: Search) -> None:
    search.offer_or_keep(in_turn(search.task))


def _waits_for_a_flow(search: Search) -> bool:
    task = search.task
    return task.stability == "none" and not task.is_plain and task.graph.size > INSTANT_FLOW_PAIRS


LOTTERY = Method(lambda search: True, _draw_lots)
PROPOSALS = Method(_cares_what_blocks, _propose)
TURNS = Method(_waits_for_a_flow, _take_turns)
