"""Where counts say which right agents may be open, choose those first, and then place everyone.

That is an open timetable: so many rooms a day, and each topic so many times. Its days are all alike
to a linear bound, which is why it defeats an integer program. Here a *timetable* is a flag for each
*session*, which is a right agent that is a cell of such a group. Timetables are annealed, each
judged by a quick matching, and the best is then searched in full.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from itertools import cycle, takewhile
from math import exp

import numpy as np

from ..aims.goal import Linear
from ..engine.arrays import Array
from ..model.demands import Demands
from ..rules.counts import NEVER, Counts
from ..sides.runs import flags, totals
from .flow.network import Bounds, Network
from .integer.proving import SMALL_PAIRS
from .integer.rounding import only_bound
from .parts import NO_PAIRS, keeping
from .search import Method, Search
from .simplify import simplified
from .start.first_come import Turns
from .task import Impossible, Task

LEAST_PAIRS = 300
"""CP-SAT alone does as well on fewer."""
MOST_TRIES, PAIRS_IN_ALL = 2_000, 80_000_000
"""For one annealing. A large market has fewer tries."""
ORDERS = 6
"""Turns are taken in so many orders, so that it does not learn the luck of one."""
PAIRS_SEARCHED = 200_000
"""Over all the rounds. A large market has fewer."""
FLOW_COST = 15
"""How many times as long a flow takes as taking turns does."""
LONGEST_CHAIN = 12
"""Of sessions opened or closed in one move."""
MOST_ROUNDS, IDLE_ROUNDS = 10, 3
"""Of annealing and searching. It ends after so many with no gain, if the first goal is reached."""
FIRST_GOAL_WORTH = (1, 2, 1, 4)
"""By round, in units of the next goal's largest cost. It is low, as a search fills more seats."""
HEAT = 0.1
"""The first temperature, as a share of what a move usually changes."""


def _of_sessions(task: Task) -> Counts:
    """The groups whose cells are whole right agents. Here their `pair` is that agent."""
    counts, graph = task.counts, task.graph
    cells = counts.cells_as_groups()
    is_a_session = cells.is_of_whole_agents(graph, 1) & (cells.agent_counts(graph, 1) == 1)
    is_a_session &= cells.least < NEVER
    is_chosen = (
        counts.by_cells & ~counts.has_gap & (totals(cells.subject, ~is_a_session, len(counts)) == 0)
    )
    groups, own = np.flatnonzero(is_chosen), np.flatnonzero(is_chosen[cells.subject])
    sessions, group = (
        graph.left.partner[cells.pair[cells.start[own]]],
        np.searchsorted(groups, cells.subject[own]),
    )
    least, most = (counts.floor - counts.base)[groups], (counts.most - counts.base)[groups]
    return Counts.of(graph.right.count, groups, group, sessions, least, most)


class _Timetables:
    def __init__(self, search: Search, rules: Counts) -> None:
        self._search, self._rules, self._random = search, rules, search.random
        task, graph = search.task, search.task.graph
        self._sessions = np.flatnonzero(flags(rules.size, rules.pair))
        self._members = [own.tolist() for own in np.split(rules.pair, rules.start[1:-1])]
        self._groups = {
            b: rules.groups_of(np.array([b]))[1].tolist() for b in self._sessions.tolist()
        }
        self._least, self._most = rules.least.tolist(), rules.most.tolist()
        self._is_needed = flags(rules.size, rules.pairs_of(np.flatnonzero(rules.least > 0)))
        self._others = task.counts.only(np.setdiff1d(np.arange(len(task.counts)), rules.subject))
        self._goals = list(takewhile(lambda goal: isinstance(goal, Linear), search.best.goals))[:2]
        self._costs, self._turns = np.zeros(graph.size), list[Turns]()

    def _draw_turns(self, worth: int) -> None:
        task, graph = self._search.task, self._search.task.graph
        self._costs = np.zeros(graph.size)
        for goal in self._goals:
            own = goal.pair_costs(np.arange(graph.size))
            self._costs = worth * (np.abs(own).max() + 1) * self._costs + own
        is_usable = ~flags(graph.size, task.demands.forbid)
        orders = (np.lexsort((self._random.random(graph.size), self._costs)) for _ in range(ORDERS))
        self._turns = [Turns(graph, self._others, order[is_usable[order]]) for order in orders]

    def task(self, is_open: Array) -> Task:
        """Its closed sessions take nobody, and those that a minimum counts on take someone."""
        task, others = self._search.task, self._others
        graph, project = task.graph, task.graph.left.partner
        closed = np.flatnonzero(~is_open[project])
        must_run = is_open & self._is_needed
        pairs, running = np.flatnonzero(must_run[project]), np.flatnonzero(must_run)
        some = Counts.of(
            graph.size, running, np.searchsorted(running, project[pairs]), pairs, least=1
        )
        # A group with all the pairs of one of those is not empty.
        cells = totals(others.group, must_run[project[others.pair]], len(others))
        is_filled = others.is_of_whole_agents(graph, 1) & (cells > 0)
        counts = Counts.joined([replace(others, or_none=others.or_none & ~is_filled), some])
        return replace(task, counts=counts, demands=task.demands | Demands(NO_PAIRS, closed))

    def first(self) -> Array | None:
        """The most wanted sessions that the groups allow. Raises `Impossible`."""
        from .integer.model import choose

        graph, clock = self._search.task.graph, self._search.clock
        wanted = np.bincount(graph.left.partner, 1 / graph.left.rank**2.0, graph.right.count)
        chosen = choose(
            self._rules, np.rint(100 * wanted) + 1, clock.allowance(2, 0.2), clock.check
        )
        return None if chosen is None else chosen | ~flags(self._rules.size, self._sessions)

    def moved(self, is_open: Array) -> Array | None:
        """One session opens or closes; then others do, until the groups hold and no more fit."""
        is_open, loads = is_open.copy(), self._rules.loads(np.flatnonzero(is_open)).tolist()
        session, changed, due = int(self._random.choice(self._sessions)), set[int](), list[int]()
        while len(changed) < LONGEST_CHAIN:
            changed.add(session)
            is_open[session] = not is_open[session]
            for group in self._groups[session]:
                loads[group] += 1 if is_open[session] else -1
                due.append(group)
            broken = [g for g in due if not self._least[g] <= loads[g] <= self._most[g]]
            if broken:
                is_over = loads[broken[-1]] > self._most[broken[-1]]
                able = [
                    b
                    for b in self._members[broken[-1]]
                    if is_open[b] == is_over and b not in changed
                ]
            else:
                closed = (b for g in dict.fromkeys(due) for b in self._members[g] if not is_open[b])
                able = [
                    b
                    for b in closed
                    if b not in changed and all(loads[g] < self._most[g] for g in self._groups[b])
                ]
            if not able:
                return None if broken else is_open
            session = able[int(self._random.integers(len(able)))]
        return None

    def by_turns(self, is_open: Array) -> float:
        return float(sum(self._costs[turns.taken(is_open)].sum() for turns in self._turns))

    def by_flow(self, is_open: Array) -> float:
        task = self.task(is_open)
        pairs = Network(task.graph, Bounds.of(task), self._goals).optimum()
        if pairs is None:
            return np.inf
        self._search.offer(pairs)
        return float(self._costs[pairs].sum())

    def annealed(self, is_open: Array, worth: int) -> Array:
        """The best that it meets."""
        self._draw_turns(worth)
        search, graph = self._search, self._search.task.graph
        nests = Network(graph, Bounds.of(self.task(is_open)), ()).forests.is_whole.all()
        judge, pairs = (
            (self.by_flow, FLOW_COST * graph.size)
            if nests
            else (self.by_turns, ORDERS * graph.size)
        )
        tries = int(min(search.clock.effort, 10) * min(MOST_TRIES, PAIRS_IN_ALL / pairs))
        known = {is_open.tobytes(): (cost := judge(is_open))}
        changes, kept = list[float](), search.clock.seconds_left / 2
        for turn in range(tries):
            search.clock.tick()
            if search.clock.seconds_left < kept:
                break
            if (other := self.moved(is_open)) is None:
                continue
            if (key := other.tobytes()) not in known:
                known[key] = judge(other)
            change = known[key] - cost if known[key] != cost else 0
            if len(changes) < 100 and 0 < abs(change) < np.inf:
                changes.append(abs(change))
            heat = (
                HEAT * float(np.median(changes or [1])) * (1 - turn / tries) * (10 if nests else 1)
            )
            if change <= 0 or self._random.random() < exp(-change / heat):
                is_open, cost = other, known[key]
        return np.frombuffer(min(known, key=known.__getitem__), bool)


def _search_in_full(
    search: Search, task: Task, is_open: Array, strategy: Callable[[Search], None]
) -> bool:
    """Whether it gave the best matching so far."""
    clock, before = search.clock, search.best.loss
    counted = {goal.blocking for goal in search.goals if goal.blocking}
    # A closed session's pairs may still block, so they stay if those are counted.
    part = keeping(task, np.flatnonzero(is_open[task.graph.left.partner] | bool(counted)))
    with suppress(Impossible):
        part = part.under(simplified(part.task, counted))
        inner = search.within(part, clock.inner(clock.usual_steps, 0.5, 0.3))
        try:
            strategy(inner)
        finally:
            search.offer(None if inner.best.pairs is None else part.outward(inner.best.pairs))
    return search.best.loss != before


def by_timetables(strategy: Callable[[Search], None]) -> Method:
    def applies(search: Search) -> bool:
        task = search.task
        is_large = task.graph.size >= LEAST_PAIRS and task.stability == "none"
        return is_large and bool(task.counts.by_cells.any()) and bool(_of_sessions(task))

    def run(search: Search) -> None:
        timetables = _Timetables(search, _of_sessions(search.task))
        if (best := timetables.first()) is None:
            return
        affordable = min(search.clock.effort, 10) * PAIRS_SEARCHED / search.task.graph.size
        seen, idle = set(), 0
        for _, worth in zip(range(int(min(MOST_ROUNDS, affordable)) + 1), cycle(FIRST_GOAL_WORTH)):
            is_open, idle = timetables.annealed(best, worth), idle + 1
            search.clock.check()
            if is_open.tobytes() not in seen:
                seen.add(is_open.tobytes())
                if _search_in_full(search, timetables.task(is_open), is_open, strategy):
                    best, idle = is_open, 0
            first = search.goals[0]
            is_content = search.best.reached(first) or not first.counts_pairs
            if search.is_done or (idle >= IDLE_ROUNDS and is_content):
                break
        if search.best.pairs is not None and search.task.graph.size > SMALL_PAIRS:
            # What is left to gain is a bound: no other method can move a session.
            only_bound(search)
            search.clock.use_up()

    return Method(applies, run)
