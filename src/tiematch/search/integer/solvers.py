"""Rows in, values out, by one of the linear solvers that OR-Tools ships."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...engine.arrays import Array
from ..threads import side_by_side
from .program import Rows, without


class Problem(NamedTuple):
    """Each variable runs from `low` to `high`."""

    rows: Rows
    low: Array
    high: Array
    costs: Array

    @classmethod
    def of(cls, blocks: Sequence[Rows], low: Array, high: Array, costs: Array) -> "Problem":
        blocks = [Rows(*[np.zeros(0, np.int64)] * 5), *blocks]
        first = np.cumsum([0, *(len(rows.low) for rows in blocks)])
        shifted = [
            rows._replace(row=rows.row + at) for rows, at in zip(blocks, first, strict=False)
        ]
        stacked = Rows(*map(np.concatenate, zip(*shifted, strict=True)))
        return cls(without(stacked, low, low < high, high), low, high, costs)

    def only(self, is_free: Array, value: Array) -> "Problem":
        """On the free variables, numbered afresh, while the others have their `value`."""
        free, rows = np.flatnonzero(is_free), without(self.rows, value, is_free, self.high)
        rows = rows._replace(variable=np.searchsorted(free, rows.variable))
        return Problem(rows, self.low[free], self.high[free], self.costs[free])


class Solution(NamedTuple):
    value: Array | None
    prices: Array | None = None
    """By row, where fractions are allowed."""
    is_final: bool = False
    """Whether `value` is the best; or, if there is none, that there is no solution."""


def solve(problem: Problem, name: str, settings: str, tick: Callable[[], object]) -> Solution:
    """`name` is "glop" or "pdlp", which allow fractions, or "scip", which does not."""
    from ortools.linear_solver.python import model_builder_helper as helper

    rows, low, high, costs = problem
    if not len(rows.low):
        return Solution(np.where(costs < 0, high, low).astype(float), np.zeros(0), True)
    if (rows.low > rows.high).any() or not len(low):
        return Solution(None, is_final=True)
    model: Any = helper.ModelBuilderHelper()
    is_whole = np.full(len(low), name == "scip")
    model.add_var_array_with_bounds(low.astype(float), high.astype(float), is_whole, "")
    model.set_objective_coefficients(list(range(len(costs))), costs.tolist())
    for least, most in zip(rows.low.tolist(), rows.high.tolist(), strict=True):
        row = model.add_linear_constraint()
        model.set_constraint_lower_bound(row, least)
        model.set_constraint_upper_bound(row, most)
    tick()
    for term in zip(*(column.tolist() for column in rows[:3]), strict=True):
        model.add_term_to_constraint(*term)
    tick()
    solver: Any = helper.ModelSolverHelper(name)
    solver.set_solver_specific_parameters(settings)
    side_by_side([partial(solver.solve, model)], tick, solver.interrupt_solve)
    tick()
    status, is_best = solver.status(), solver.status() == helper.SolveStatus.OPTIMAL
    if name != "scip":
        return (
            Solution(solver.variable_values(), solver.dual_values(), True)
            if is_best
            else Solution(None)
        )
    if is_best or status == helper.SolveStatus.FEASIBLE:
        return Solution(solver.variable_values(), is_final=is_best)
    return Solution(None, is_final=status == helper.SolveStatus.INFEASIBLE)
