"""Improve a large matching a part at a time: CP-SAT rearranges those in a few right agents.

A part's market has those right agents, whoever they hold, and some unplaced agents that list them.
Pairs across its edge are kept as forbidden pairs with an agent that would always gain, so that they
block in the part just as they would in the whole.
"""

from collections.abc import Callable, Sequence
from functools import partial
from threading import Event

import numpy as np

from ..engine import graph as graphs
from ..engine.arrays import Array, distinct, offsets, owners
from ..model.demands import Demands
from ..model.verdict import cutoffs
from .anneal.walkers import side_by_side
from .clock import Clock
from .goals import Goal
from .incumbent import Incumbent
from .integer.exact import Model
from .task import Task

PARTS_AT_ONCE = 4
FREE_PAIRS = 300
WORK_A_PART = 0.15
"""In CP-SAT's deterministic seconds."""
STEPS_A_PART = 12_000_000
_MOST_GOALS = 4


def improve(
    task: Task,
    best: Incumbent,
    goals: Sequence[Goal],
    clock: Clock,
    random: np.random.Generator,
    is_done: Callable[[], bool],
) -> None:
    """For left agents with one seat, under weak stability or none."""
    stop = Event()
    while clock.progress < 0.95 and best.pairs is not None and not is_done():
        before = best.pairs
        outside = _claims(task, before)
        parts = [_Part(task, before, outside, random) for _ in range(PARTS_AT_ONCE)]
        jobs = [partial(part.rearranged, goals[:_MOST_GOALS], clock) for part in parts]
        for part, found in zip(parts, side_by_side(jobs, clock.tick, stop), strict=True):
            if found is not None and best.pairs is not None:
                best.offer(np.union1d(np.setdiff1d(best.pairs, part.held), found), or_equal=True)
        clock.spend(PARTS_AT_ONCE * (STEPS_A_PART + 10 * task.graph.size))


def _claims(task: Task, pairs: Array) -> Array:
    """A flag for each pair whose right side would take it, were its left agent unplaced."""
    graph = task.graph
    if task.limits:
        margin, is_within = task.limits.margins(pairs, np.arange(graph.size))
        return np.asarray((margin > 0) | is_within)
    return np.asarray(graph.left.partner_rank < cutoffs(graph, 1, pairs)[graph.left.partner])


def _entries(start: Array, agents: Array) -> Array:
    runs = offsets(np.diff(start)[agents])
    at = owners(runs)
    entries: Array = start[agents][at] + np.arange(len(at)) - runs[at]
    return entries


class _Part:
    def __init__(
        self, task: Task, pairs: Array, is_claim: Array, random: np.random.Generator
    ) -> None:
        graph, limits = task.graph, task.limits
        place = np.full(graph.left.count, -1)
        place[graph.agents(0, pairs)] = pairs
        inside = self._grown(task, place, random)
        near = graph.right.twin[_entries(graph.right.start, np.flatnonzero(inside))]
        agents = graph.agents(0, near)
        is_free = np.zeros(graph.left.count, bool)
        is_free[agents] = (place[agents] < 0) | inside[graph.left.partner[place[agents]]]
        own = _entries(graph.left.start, np.flatnonzero(is_free))
        kept = own[inside[graph.left.partner[own]]]
        edge = own[:0]
        if task.stability != "none":
            wanted = near[
                ~is_free[agents] & (graph.left.rank[near] < graph.left.rank[place[agents]])
            ]
            edge = np.append(wanted, own[~inside[graph.left.partner[own]] & is_claim[own]])
        chosen = np.append(kept, edge)
        (_, left), (hosts, right) = (
            np.unique(graph.agents(s, chosen), return_inverse=True) for s in (0, 1)
        )
        hosts, right = np.union1d(hosts, np.flatnonzero(inside)), graph.agents(1, chosen)
        seats = (
            np.ones(left.max(initial=-1) + 1, int),
            np.where(inside[hosts], graph.right.capacity[hosts], 1),
        )
        part, taken = graphs.from_pairs(
            (left, np.searchsorted(hosts, right)),
            (graph.ranks(0, chosen), graph.ranks(1, chosen)),
            seats,
        )
        self._pairs = chosen[taken]
        forbid = (taken >= len(kept)) | np.isin(self._pairs, task.demands.forbid)
        demands = Demands(
            np.flatnonzero(np.isin(self._pairs, task.demands.force)), np.flatnonzero(forbid)
        )
        rules = limits and limits.carried(part, np.where(inside[hosts], hosts, -1), self._pairs)
        self._task = Task(part, demands, task.stability, rules)
        self.held = np.intersect1d(kept, pairs)

    @staticmethod
    def _grown(task: Task, place: Array, random: np.random.Generator) -> Array:
        """From someone who could do better, through right agents that share applicants."""
        graph, limits = task.graph, task.limits
        lists, hosts = graph.left, graph.right
        has_list = np.diff(lists.start) > 0
        unplaced, behind = has_list & (place < 0), has_list & (place != lists.start[:-1])
        seeds = np.flatnonzero(
            unplaced
            if unplaced.any() and random.random() < 0.6
            else behind | ~behind.any() & has_list
        )
        inside, waiting, size = np.zeros(hosts.count, bool), [int(random.choice(seeds))], 0
        seen = set(waiting)
        while waiting and size < FREE_PAIRS:
            agent = waiting.pop(int(random.integers(min(len(waiting), 8))))
            fresh = lists.partner[lists.start[agent] : lists.start[agent + 1]][:6]
            while len(fresh := fresh[~inside[fresh]]):
                inside[fresh] = True
                held = hosts.partner[entries := _entries(hosts.start, fresh)][
                    place[hosts.partner[entries]] == hosts.twin[entries]
                ]
                size += 2 * len(held) + len(fresh)
                waiting += [a for a in held.tolist() if a not in seen]
                seen.update(held.tolist())
                if limits:  # A supervisor is in a part with all of its projects, or not at all.
                    fresh = distinct(
                        limits.project[np.isin(limits.supervisor, limits.links_of(fresh)[1])]
                    )
        return inside

    def rearranged(self, goals: Sequence[Goal], clock: Clock) -> Array | None:
        task, model = self._task, Model(self._task)
        own = [goal.carried(task.graph, task.limits, self._pairs) for goal in goals]
        pairs, most = np.flatnonzero(np.isin(self._pairs, self.held)), dict[Goal, int]()
        for goal in own:
            most[goal] = goal.loss(pairs)
            if most[goal] > goal.plain_bound():
                found = model.minimise(
                    goal, task.demands, most, pairs, WORK_A_PART, clock.seconds_left
                ).pairs
                pairs = pairs if found is None else found
                most[goal] = goal.loss(pairs)
        return self._pairs[pairs]
