"""Improve a large matching a part at a time: CP-SAT rearranges those in a few right agents."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from itertools import takewhile
from threading import Event

import numpy as np

from ...aims.aim import ForGoal
from ...aims.goal import Goal, Misses
from ...engine.arrays import Array, distinct
from ...sides.runs import entries_of, flags
from .. import parts
from ..anneal import stand_in
from ..clock import Clock, OutOfTime
from ..parts import Part
from ..search import Method, Search
from ..task import Task
from ..threads import side_by_side

PARTS_AT_ONCE = 4
FREE_PAIRS = 300
WORK_A_PART = 0.15
"""In CP-SAT's deterministic seconds."""
STEPS_A_PART, STEPS_A_PAIR = 12_000_000, 20_000
"""What a part is charged: the more of these."""
MOST_GOALS = 4
CHOICES_FOLLOWED = 6
"""A part grows by so many of the best choices of each agent that it meets."""
IDLE_ROUNDS, PAIRS_AN_IDLE_ROUND = 6, 2_000
"""It gives up after so many rounds with no gain, and one more for so many pairs."""
REPAIR_SHARE = 0.5


class _Growth:
    """Parts round one matching."""

    def __init__(self, task: Task, pairs: Array, random: np.random.Generator) -> None:
        self._task, self._pairs, self._random = task, pairs, random
        self._is_held = flags(task.graph.size, pairs)
        load = np.bincount(task.graph.agents(0, pairs), minlength=task.graph.left.count)
        self._has_room = load < np.minimum(task.graph.left.capacity, np.diff(task.graph.left.start))
        self._is_claim = parts.claims(task, pairs) if task.stability != "none" else None

    def discontented(self) -> int:
        """A left agent who could do better; more often than not, one with an empty seat."""
        graph, lists = self._task.graph, self._task.graph.left
        agents = graph.agents(0, self._pairs)
        behind = agents[lists.rank[self._pairs] > lists.rank[lists.start[agents]]]
        wanting = np.flatnonzero(self._has_room)
        if len(wanting) and (self._random.random() < 0.6 or not len(behind)):
            return int(self._random.choice(wanting))
        return int(self._random.choice(behind if len(behind) else agents))

    def part(self, first: Array) -> Part:
        """From these right agents, through the choices of those whom they hold."""
        task, graph, random = self._task, self._task.graph, self._random
        is_inside, size, fresh = np.zeros(graph.right.count, bool), 0, first
        waiting: list[int] = []
        seen: set[int] = set()
        while True:
            while len(fresh := fresh[~is_inside[fresh]]):
                is_inside[fresh] = True
                near = graph.right.twin[entries_of(graph.right.start, fresh)[1]]
                held = graph.agents(0, near[self._is_held[near]]).tolist()
                size += 2 * len(held) + len(fresh)
                waiting += [agent for agent in held if agent not in seen]
                seen.update(held)
                fresh = self._siblings(fresh)
            if size >= FREE_PAIRS or not waiting:
                break
            fresh = self.choices(waiting.pop(int(random.integers(min(len(waiting), 8)))))
        if self._is_claim is not None:
            return parts.around(task, self._pairs, self._is_claim, is_inside)
        near = np.sort(
            graph.right.twin[entries_of(graph.right.start, np.flatnonzero(is_inside))[1]]
        )
        is_free = self._has_room.copy()
        is_free[list(seen)] = True
        return parts.freed(task, self._pairs, near[is_free[graph.agents(0, near)]])

    def choices(self, agent: int) -> Array:
        lists = self._task.graph.left
        own: Array = lists.partner[lists.start[agent] : lists.start[agent + 1]]
        return own[: CHOICES_FOLLOWED * int(lists.capacity[agent])]

    def _siblings(self, projects: Array) -> Array:
        choosing = self._task.choosing
        supervisors = choosing.links_of(projects)[1]
        return distinct(
            choosing.project[flags(len(choosing.capacity), supervisors)[choosing.supervisor]]
        )


def _rearranged(part: Part, held: Array, goals: Sequence[Goal], clock: Clock, stop: Event) -> Array:
    from .model import Model

    def tick() -> None:
        if stop.is_set():
            raise OutOfTime

    model, most = Model(part.task, tick), dict[Goal, int]()
    for goal in part.carried(goals):
        most[goal] = goal.loss(held)
        if most[goal] > goal.plain_bound():
            found = model.minimise({goal: 1}, most, held, (WORK_A_PART, clock.seconds_left)).pairs
            held = held if found is None else found
            most[goal] = goal.loss(held)
    return held


def _improve(
    search: Search, goals: Sequence[Goal], first: Callable[[_Growth], Array], enough: Sequence[Goal]
) -> None:
    best, clock, stop = search.best, search.clock, Event()
    patience = max(1, clock.effort) * (IDLE_ROUNDS + search.task.graph.size / PAIRS_AN_IDLE_ROUND)
    idle = 0
    while clock.progress < 0.95 and best.pairs is not None and not all(map(best.reached, enough)):
        if idle > patience:
            return
        loss = best.loss
        before, growth = best.pairs, _Growth(search.task, best.pairs, search.random)
        chosen = [growth.part(first(growth)) for _ in range(PARTS_AT_ONCE)]
        held = [part.inward(before) for part in chosen]
        jobs = [
            partial(_rearranged, *given, goals[:MOST_GOALS], clock, stop)
            for given in zip(chosen, held, strict=True)
        ]
        for part, old, new in zip(
            chosen, held, side_by_side(jobs, clock.tick, stop.set), strict=True
        ):
            if not np.array_equal(old, new):
                is_held = flags(search.task.graph.size, best.pairs)
                is_held[part.pairs[old]], is_held[part.pairs[new]] = False, True
                best.offer(np.flatnonzero(is_held), or_equal=True)
        search.offer(None)
        idle = idle + 1 if best.loss == loss else 0
        own = sum(max(STEPS_A_PART, STEPS_A_PAIR * part.task.graph.size) for part in chosen)
        clock.spend(own + PARTS_AT_ONCE * 10 * search.task.graph.size)


def _goals(search: Search) -> list[Goal]:
    return list(takewhile(lambda goal: goal.blocking is None, search.goals))


def _has_parts(task: Task) -> bool:
    is_suited = task.stability == "none" or (task.stability == "weak" and task.graph.left.single)
    return is_suited and task.graph.size > 0


def _rearrange(search: Search) -> None:
    goals = _goals(search)
    _improve(search, goals, lambda growth: growth.choices(growth.discontented()), goals)


def _repair(search: Search) -> None:
    """Round each group that is short, with the minimums as a goal in place of a rule."""
    task, clock, graph = search.task, search.clock, search.task.graph
    assert search.nearest is not None
    counts = task.counts.as_open_in(search.nearest)
    misses, loose = Misses(task.choosing, counts), replace(task, counts=counts.without_minimums())
    own = clock.inner(clock.usual_steps, REPAIR_SHARE, REPAIR_SHARE)
    inner = Search(loose, [ForGoal(misses)], _goals(search), own, search.seed)
    inner.offer(search.nearest)

    def short(_: _Growth) -> Array:
        assert inner.best.pairs is not None
        group = inner.random.choice(counts.broken(inner.best.pairs), 1)
        projects = distinct(graph.left.partner[counts.pairs_of(group)])
        pairs = graph.right.twin[entries_of(graph.right.start, projects[:CHOICES_FOLLOWED])[1]]
        agents = graph.agents(0, inner.random.permutation(pairs)[:CHOICES_FOLLOWED])
        held = inner.best.pairs[np.isin(graph.agents(0, inner.best.pairs), agents)]
        return np.union1d(
            inner.random.permutation(projects)[:CHOICES_FOLLOWED], graph.left.partner[held]
        )

    try:
        _improve(inner, inner.best.goals, short, [misses])
    finally:
        search.offer(inner.best.pairs)


def _lacks_only_minimums(search: Search) -> bool:
    return search.best.pairs is None and search.nearest is not None and _has_parts(search.task)


def _is_left_to_parts(search: Search) -> bool:
    """The annealing does better, where it has the whole market and every aim."""
    return _has_parts(search.task) and not stand_in.is_enough(search)


REPAIR = Method(_lacks_only_minimums, _repair)
NEIGHBOURHOODS = Method(_is_left_to_parts, _rearrange)
