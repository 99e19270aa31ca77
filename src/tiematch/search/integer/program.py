"""The matchings that meet the counts, as whole numbers under linear rows, for any solver."""

from typing import Any, NamedTuple

import numpy as np

from ...aims.goal import Form, Goal
from ...engine.arrays import Array, distinct, offsets, owners
from ...rules.counts import Counts
from ...sides.runs import entries_of, flags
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
        self._indicators: dict[tuple[int, bytes], int] = {}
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
        keys = row.astype(np.int64) << 32 | variable
        order = np.argsort(keys, kind="stable")
        first = np.flatnonzero(np.diff(keys[order], prepend=-1))  # A variable stands once in a row.
        coefficient = np.concatenate(factors).astype(np.int64)[order]
        if len(first) < len(order):
            coefficient, order = np.add.reduceat(coefficient, first), order[first]
        if len(low):
            self.blocks.append(Rows(row[order], variable[order], coefficient, low, high))

    def _loads(self, counts: Counts, groups: Array, sign: int = 1) -> _Term:
        """A row for each of these groups, with what it counts beyond its base."""
        own = counts.only(groups)
        is_pair = ~own.by_cells[own.group]
        cells = own.cells_as_groups()
        cells = cells.only(np.flatnonzero(cells.least <= cells.lengths))
        row = np.append(own.group[is_pair], cells.subject)
        return _Term(row, np.append(own.pair[is_pair], self._are_reached(cells)), sign)

    def _are_reached(self, cells: Counts) -> Array:
        """For each group, a variable that is 1 just if it holds its `least` pairs.

        Groups with the same pairs share one: a session's being open is one fact, whoever asks.
        """
        found, fresh = cells.pair[cells.start[:-1]].astype(np.int64), list[int]()
        for group in np.flatnonzero(cells.lengths > 1).tolist():
            pairs = np.sort(cells.pair[cells.start[group] : cells.start[group + 1]])
            key, number = (int(cells.least[group]), pairs.tobytes()), len(self.high) + len(fresh)
            found[group] = self._indicators.setdefault(key, number)
            if found[group] == number:
                fresh.append(group)
        if not fresh:
            return found
        own = cells.only(np.array(fresh))
        rows, is_reached = np.arange(len(own)), self._variables(np.ones(len(own), np.int64))
        held, spare = _Term(own.group, own.pair), own.reach(self._graph) - own.least + 1
        self._add(0 * rows, UNBOUNDED, held, _Term(rows, is_reached, -own.least))
        self._add(-UNBOUNDED, own.least - 1, held, _Term(rows, is_reached, -np.maximum(spare, 0)))
        # These are implied, for whole numbers; but they make the linear bound far tighter.
        for is_own, sign in ((own.least == 1, 1), (own.least == own.lengths, -1)):
            entries = np.flatnonzero(is_own[own.group])
            each, gate = np.arange(len(entries)), is_reached[own.group[entries]]
            self._add(
                -UNBOUNDED, 0 * each, _Term(each, own.pair[entries], sign), _Term(each, gate, -sign)
            )
        return found

    def _are_open(self, counts: Counts, groups: Array) -> Array:
        """For each of these groups, which have pairs, a variable that is 1 unless it is empty."""
        own = counts.only(groups)
        keys = distinct(own.group.astype(np.int64) << 32 | own.pair)
        return self._are_reached(
            Counts.of(own.size, groups, keys >> 32, keys & 0xFFFFFFFF, least=1)
        )

    def _keep(self, counts: Counts) -> None:
        if not counts:
            return
        every, gaps = np.arange(len(counts)), np.flatnonzero(counts.has_gap & (counts.lengths > 0))
        self._add(counts.floor - counts.base, counts.most - counts.base, self._loads(counts, every))
        rows, is_open = np.arange(len(gaps)), self._are_open(counts, gaps)
        self._add(
            0 * rows,
            UNBOUNDED,
            self._loads(counts, gaps),
            _Term(rows, is_open, -counts.least[gaps]),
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
        miss, loads = self._variables(np.maximum(reach, counts.least)), self._loads(counts, every)
        free, spared = (
            np.flatnonzero(counts.has_gap & own) for own in (~counts.is_spared, counts.is_spared)
        )
        is_taken, most = (
            self._variables(np.ones(len(free), np.int64)),
            np.minimum(counts.most, reach),
        )
        self._add(
            counts.floor - counts.base,
            UNBOUNDED,
            loads,
            _Term(every, miss),
            _Term(free, is_taken, -counts.least[free]),
            _Term(spared, self._are_open(counts, spared), -counts.least[spared]),
        )
        unless_taken = most * ~flags(len(counts), free) - counts.base
        self._add(
            -UNBOUNDED,
            unless_taken,
            loads,
            _Term(every, miss, -1),
            _Term(free, is_taken, -most[free]),
        )
        return Form(miss, np.ones(len(miss), np.int64))

    def excess(self, start: Array, costs: Array, least: int | None) -> Form:
        """Of each left agent's `start` plus its pairs' `costs`: the sum of what is above 0; or,
        given a `least` that it cannot be below, the greatest."""
        owner, level = owners(self._graph.left.start), least or 0
        most = start.copy()
        np.add.at(most, owner, np.maximum(costs, 0))
        agents = np.flatnonzero(most > level)
        row, pairs = entries_of(self._graph.left.start, agents)
        room = most[agents] - level
        above = self._variables(room if least is None else room.max(initial=0, keepdims=True))
        each = _Term(np.arange(len(agents)), np.broadcast_to(above, len(agents)), -1)
        self._add(-UNBOUNDED, level - start[agents], _Term(row, pairs, costs[pairs]), each)
        return Form(above, np.ones(len(above), np.int64), level)


def _exact_totals(row: Array, values: Array, count: int) -> Array:
    found = np.zeros(count, np.int64)
    np.add.at(found, row, values)
    return found


def without(rows: Rows, value: Array, is_free: Array, high: Array) -> Rows:
    """The rows that still say something, once each variable that is not free has its `value`."""
    count, free = len(rows.low), is_free[rows.variable]
    fixed = _exact_totals(rows.row[~free], (rows.coefficient * value[rows.variable])[~free], count)
    row, variable, coefficient = (column[free] for column in rows[:3])
    least, most = (
        _exact_totals(row, limit(coefficient, 0) * high[variable], count)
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
