"""The matchings that meet the counts, as whole numbers under linear rows, for any solver."""

from typing import Any, NamedTuple

import numpy as np

from ...aims.goal import Form, Goal
from ...engine.arrays import Array, offsets, owners
from ...rules.counts import Counts
from ...sides.runs import entries_of, totals
from ..task import Task

UNBOUNDED = 2**60


class Rows(NamedTuple):
    """Row r keeps the sum of its terms within `low[r]` and `high[r]`. `row` ascends."""

    row: Array
    variable: Array
    coefficient: Array
    low: Array
    high: Array


class _Term(NamedTuple):
    """For some rows, a variable each, and its coefficients or one for all."""

    row: Array
    variable: Array
    coefficient: Any = 1


class Program:
    """Each variable runs from 0 to its `high`. The first are the pairs. It knows no demands."""

    def __init__(self, task: Task) -> None:
        self._graph = graph = task.graph
        self.high = np.ones(graph.size, np.int64)
        self.blocks: list[Rows] = []
        self.blocking_pairs: dict[str, Array] = {}
        """By kind, a variable for each pair. Whoever knows stability must tie them to it."""
        self._forms: dict[Goal, Form] = {}
        for side, lists in enumerate((graph.left, graph.right)):
            crowded = np.flatnonzero(np.diff(lists.start) > lists.capacity)
            row, entries = entries_of(lists.start, crowded)
            pairs = lists.twin[entries] if side else entries
            self._add(-UNBOUNDED, lists.capacity[crowded], _Term(row, pairs))
        self._keep(task.counts)

    def _variables(self, high: Array) -> Array:
        first, self.high = len(self.high), np.append(self.high, high)
        return np.arange(first, len(self.high))

    def _add(self, low: Any, high: Any, *terms: _Term) -> None:
        """At least one of the bounds has an item for each row."""
        low, high = (np.array(bound, np.int64) for bound in np.broadcast_arrays(low, high))
        row, variable = (np.concatenate([term[at] for term in terms]) for at in (0, 1))
        factors = [np.broadcast_to(term.coefficient, len(term.row)) for term in terms]
        order = np.argsort(row, kind="stable")
        coefficient = np.concatenate(factors).astype(np.int64)[order]
        self.blocks.append(Rows(row[order], variable[order], coefficient, low, high))

    def _loads(self, counts: Counts, groups: Array, sign: int = 1) -> _Term:
        """A row for each of these groups, with what it holds beyond its base."""
        row, entries = entries_of(counts.start, groups)
        return _Term(row, counts.pair[entries], sign)

    def _keep(self, counts: Counts) -> None:
        if not counts:
            return
        every = np.arange(len(counts))
        self._add(counts.floor - counts.base, counts.most - counts.base, self._loads(counts, every))
        gaps = np.flatnonzero(counts.has_gap)
        rows, is_open = np.arange(len(gaps)), self._variables(np.ones(len(gaps), np.int64))
        loads, reach = self._loads(counts, gaps), np.minimum(counts.reach(self._graph), counts.most)
        self._add(0 * rows, UNBOUNDED, loads, _Term(rows, is_open, -counts.least[gaps]))
        self._add(-UNBOUNDED, 0 * rows, loads, _Term(rows, is_open, -reach[gaps]))
        # Implied by the last, for whole numbers; but they make the linear bound far tighter.
        each = np.arange(len(loads.row))
        self._add(
            -UNBOUNDED, 0 * each, _Term(each, loads.variable), _Term(each, is_open[loads.row], -1)
        )

    def form(self, goal: Goal) -> Form:
        if goal not in self._forms:
            self._forms[goal] = goal.form(self)
        return self._forms[goal]

    def weighed(self, weights: dict[Goal, int]) -> Form:
        """The sum of some goals' losses, each times its weight."""
        forms = [(self.form(goal), weight) for goal, weight in weights.items()]
        costs = np.zeros(len(self.high), np.int64)
        for form, weight in forms:
            costs[form.variable] += weight * form.coefficient
        used = np.flatnonzero(costs)
        return Form(used, costs[used], sum(weight * form.constant for form, weight in forms))

    def hold(self, goal: Goal, most: int) -> Rows:
        """The row that keeps a goal's loss within `most`."""
        form = self.form(goal)
        bounds = np.array([-UNBOUNDED]), np.array([most - form.constant])
        return Rows(0 * form.variable, form.variable, form.coefficient, *bounds)

    def linear(self, costs: Array) -> Form:
        used = np.flatnonzero(costs)
        return Form(used, costs[used])

    def blocking(self, kind: str) -> Form:
        ones = np.ones(self._graph.size, np.int64)
        self.blocking_pairs[kind] = self._variables(ones)
        return Form(self.blocking_pairs[kind], ones)

    def squares(self, counts: Counts) -> Form:
        """Each square lies above the lines through its values at neighbouring whole numbers."""
        reach, every = counts.reach(self._graph), np.arange(len(counts))
        load, square = self._variables(reach), self._variables(reach * reach)
        self._add(counts.base, counts.base, _Term(every, load), self._loads(counts, every, -1))
        start = offsets(reach)
        group = owners(start)
        rows = np.arange(len(group))
        n = rows - start[group]
        self._add(
            -n * (n + 1),
            UNBOUNDED,
            _Term(rows, square[group]),
            _Term(rows, load[group], -2 * n - 1),
        )
        return Form(square, np.ones(len(square), np.int64))

    def misses(self, counts: Counts) -> Form:
        """A group with a gap counts from its least if it is taken as open, and else from 0."""
        reach, every = counts.reach(self._graph), np.arange(len(counts))
        miss, gaps = (
            self._variables(np.maximum(reach, counts.least)),
            np.flatnonzero(counts.has_gap),
        )
        is_open = self._variables(np.ones(len(gaps), np.int64))
        loads, most = self._loads(counts, every), np.minimum(counts.most, reach)
        self._add(
            counts.floor - counts.base,
            UNBOUNDED,
            loads,
            _Term(every, miss),
            _Term(gaps, is_open, -counts.least[gaps]),
        )
        self._add(
            -UNBOUNDED,
            most * ~counts.has_gap - counts.base,
            loads,
            _Term(every, miss, -1),
            _Term(gaps, is_open, -most[gaps]),
        )
        return Form(miss, np.ones(len(miss), np.int64))


def without(rows: Rows, value: Array, is_free: Array, high: Array) -> Rows:
    """The rows that still say something, once each variable that is not free has its `value`."""
    count, free = len(rows.low), is_free[rows.variable]
    fixed = np.zeros(count, np.int64)
    np.add.at(fixed, rows.row[~free], (rows.coefficient * value[rows.variable])[~free])
    row, variable, coefficient = (column[free] for column in rows[:3])
    least, most = (
        totals(row, limit(coefficient, 0) * high[variable], count)
        for limit in (np.minimum, np.maximum)
    )
    is_kept = (fixed + least < rows.low) | (fixed + most > rows.high)
    terms = is_kept[row]
    return Rows(
        (np.cumsum(is_kept) - 1)[row[terms]],
        variable[terms],
        coefficient[terms],
        np.maximum(rows.low - fixed, least - 1)[is_kept],
        np.minimum(rows.high - fixed, most + 1)[is_kept],
    )
