"""The program with fractions allowed, by the dual simplex method. Its prices bound every matching."""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from ...aims.goal import Form
from ...engine.arrays import Array
from ..threads import side_by_side
from .program import Rows, without

_SETTINGS = "use_dual_simplex:true perturb_costs_in_dual_simplex:true"
"""Without the perturbation, the many equal costs make it stall: tenfold, and often far worse."""
_RELATIVE_ERROR = 1e-11


class Fractional(NamedTuple):
    value: Array
    reduced: Array
    """For each variable: what each unit away from its cheaper end adds to `bound`, at least."""
    bound: float

    @property
    def least(self) -> int:
        return ceil(self.bound)


def _stacked(blocks: Sequence[Rows]) -> Rows:
    first = np.cumsum([0, *(len(rows.low) for rows in blocks)])
    shifted = [rows._replace(row=rows.row + at) for rows, at in zip(blocks, first, strict=False)]
    return Rows(*map(np.concatenate, zip(*shifted, strict=True)))


def relaxed(
    blocks: Sequence[Rows],
    low: Array,
    high: Array,
    form: Form,
    allowance: tuple[float, float],
    tick: Callable[[], object],
) -> Fractional | None:
    """None if it has no solution, or the allowance ran out."""
    from ortools.linear_solver.python import model_builder_helper as helper

    rows = without(_stacked(blocks), low, low < high, high)
    costs = np.zeros(len(high))
    costs[form.variable] = form.coefficient
    model: Any = helper.ModelBuilderHelper()
    model.add_var_array_with_bounds(
        low.astype(float), high.astype(float), np.zeros(len(low), bool), ""
    )
    model.set_objective_coefficients(form.variable.tolist(), costs[form.variable].tolist())
    for least, most in zip(rows.low.tolist(), rows.high.tolist(), strict=True):
        row = model.add_linear_constraint()
        model.set_constraint_lower_bound(row, least)
        model.set_constraint_upper_bound(row, most)
    tick()
    for term in zip(*(column.tolist() for column in rows[:3]), strict=True):
        model.add_term_to_constraint(*term)
    solver: Any = helper.ModelSolverHelper("glop")
    work, seconds = allowance
    solver.set_solver_specific_parameters(f"{_SETTINGS} max_deterministic_time:{work}")
    solver.set_time_limit_in_seconds(min(seconds, 1e9))
    side_by_side([partial(solver.solve, model)], tick, solver.interrupt_solve)
    if solver.status() != helper.SolveStatus.OPTIMAL:
        return None
    prices = solver.dual_values() if len(rows.low) else np.zeros(0)
    reduced, bound = _priced(rows, low, high, costs, prices)
    return Fractional(solver.variable_values(), reduced, bound + form.constant)


def _priced(
    rows: Rows, low: Array, high: Array, costs: Array, prices: Array
) -> tuple[Array, float]:
    """Any prices on the rows give a bound. So it is worked out here, and owes nothing to the
    solver's tolerances."""
    charges = prices[rows.row] * rows.coefficient
    reduced = costs - np.bincount(rows.variable, charges, len(costs))
    terms = np.append(
        prices * np.where(prices > 0, rows.low, rows.high),
        reduced * np.where(reduced > 0, low, high),
    )
    size = np.abs(terms).sum() + np.abs(costs) @ high + np.abs(charges) @ high[rows.variable]
    return reduced, float(terms.sum() - _RELATIVE_ERROR * size - 1e-6)
