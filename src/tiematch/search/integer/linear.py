"""The program with fractions allowed. Its prices bound every matching.

The simplex method gives a corner, with few fractions, but is slow on a large program with many
equal costs. There a first-order method (PDLP) gives the prices, and settles most variables, and the
simplex method gets the rest.
"""

from collections.abc import Callable, Sequence
from functools import partial
from math import ceil
from typing import Any, NamedTuple

import numpy as np

from ...aims.goal import Form
from ...engine.arrays import Array
from ..clock import Clock
from ..threads import side_by_side
from .program import Rows, without

SIMPLEX_ALONE = 12_000
"""The most variables for which the simplex method is tried first."""
SIMPLEX_AFTER = 30_000
"""The most that it is given after the first-order method."""
SIMPLEX_WORK = 4.0
"""In deterministic seconds."""
ROUGH, FINE = 1e-4, 1e-6
"""The first-order method's relative errors. The fine one takes about six times as long."""
FIRST_ORDER_WORK = 4e9
"""Passes over the program, times its size."""
SETTLED_VALUE, SETTLED_COST = 1e-3, 0.02
"""A variable is settled if it is this near a whole number, and its reduced cost is larger."""
_RELATIVE_ERROR = 1e-11


class Fractional(NamedTuple):
    value: Array
    reduced: Array
    """For each variable: what each unit away from its cheaper end adds to `bound`, at least."""
    bound: float
    is_exact: bool
    """Whether finer prices could give no better bound."""

    @property
    def least(self) -> int:
        return ceil(self.bound)


class Relaxation:
    """Each variable runs from `low` to `high`."""

    def __init__(
        self, blocks: Sequence[Rows], low: Array, high: Array, form: Form, clock: Clock
    ) -> None:
        blocks = [Rows(*[np.zeros(0, np.int64)] * 5), *blocks]
        first = np.cumsum([0, *(len(rows.low) for rows in blocks)])
        shifted = [
            rows._replace(row=rows.row + at) for rows, at in zip(blocks, first, strict=False)
        ]
        stacked = Rows(*map(np.concatenate, zip(*shifted, strict=True)))
        self._rows = without(stacked, low, low < high, high)
        self._low, self._high, self._clock, self._constant = low, high, clock, form.constant
        self._costs = np.zeros(len(high))
        self._costs[form.variable] = form.coefficient

    def solved(self, error: float) -> Fractional | None:
        """None if it has no solution, or the allowance ran out."""
        rows, low, high, costs = self._rows, self._low, self._high, self._costs
        is_small = error == ROUGH and len(low) <= SIMPLEX_ALONE
        if is_small and (found := self._by_simplex(rows, low, high, costs)) is not None:
            return Fractional(found[0], *self._priced(found[1]), True)
        passes = min(self._clock.effort * FIRST_ORDER_WORK / (len(rows.row) + len(low)), 1e6)
        settings = (
            f"termination_criteria {{kkt_matrix_pass_limit: {passes} simple_optimality_criteria "
            f"{{eps_optimal_absolute: {error} eps_optimal_relative: {error}}}}}"
        )
        if (found := self._run("pdlp", settings, rows, low, high, costs)) is None:
            return None
        value, (reduced, bound) = found[0], self._priced(found[1])
        whole = np.rint(value).astype(np.int64)
        is_free = (np.abs(value - whole) > SETTLED_VALUE) | (np.abs(reduced) < SETTLED_COST)
        free = np.flatnonzero(is_free := is_free & (low < high))
        if len(free) <= SIMPLEX_AFTER:
            rest = without(rows, whole, is_free, high)
            rest = rest._replace(variable=np.searchsorted(free, rest.variable))
            if (found := self._by_simplex(rest, low[free], high[free], costs[free])) is not None:
                value = whole.astype(float)
                value[free] = found[0]
        is_exact = ceil(bound) >= float(costs @ value) + self._constant - 1e-3
        return Fractional(value, reduced, bound, is_exact)

    def _by_simplex(self, rows: Rows, *columns: Array) -> tuple[Array, Array] | None:
        """Without the perturbation, equal costs make it stall: tenfold, and often far worse."""
        settings = "use_dual_simplex: true perturb_costs_in_dual_simplex: true"
        work = SIMPLEX_WORK * max(1, self._clock.effort)
        return self._run("glop", f"{settings} max_deterministic_time: {work}", rows, *columns)

    def _run(
        self, name: str, settings: str, rows: Rows, low: Array, high: Array, costs: Array
    ) -> tuple[Array, Array] | None:
        """The variables' values, and the rows' prices."""
        from ortools.linear_solver.python import model_builder_helper as helper

        if not len(rows.low):
            return np.where(costs < 0, high, low).astype(float), np.zeros(0)
        if (rows.low > rows.high).any():
            return None
        model: Any = helper.ModelBuilderHelper()
        _fill(model, rows, low, high, costs, self._clock.check)
        solver: Any = helper.ModelSolverHelper(name)
        solver.set_solver_specific_parameters(settings)
        side_by_side([partial(solver.solve, model)], self._clock.check, solver.interrupt_solve)
        if solver.status() != helper.SolveStatus.OPTIMAL:
            return None
        return solver.variable_values(), solver.dual_values()

    def _priced(self, prices: Array) -> tuple[Array, float]:
        """Any prices on the rows give a bound. So it is worked out here, and owes nothing to a
        solver's tolerances."""
        rows, costs, high = self._rows, self._costs, self._high
        charges = prices[rows.row] * rows.coefficient
        reduced = costs - np.bincount(rows.variable, charges, len(costs))
        terms = np.append(
            prices * np.where(prices > 0, rows.low, rows.high),
            reduced * np.where(reduced > 0, self._low, high),
        )
        size = np.abs(terms).sum() + np.abs(costs) @ high + np.abs(charges) @ high[rows.variable]
        return reduced, self._constant + float(terms.sum() - _RELATIVE_ERROR * size - 1e-6)


def _fill(
    model: Any, rows: Rows, low: Array, high: Array, costs: Array, tick: Callable[[], object]
) -> None:
    model.add_var_array_with_bounds(
        low.astype(float), high.astype(float), np.zeros(len(low), bool), ""
    )
    model.set_objective_coefficients(list(range(len(costs))), costs.tolist())
    for least, most in zip(rows.low.tolist(), rows.high.tolist(), strict=True):
        row = model.add_linear_constraint()
        model.set_constraint_lower_bound(row, least)
        model.set_constraint_upper_bound(row, most)
    tick()
    for term in zip(*(column.tolist() for column in rows[:3]), strict=True):
        model.add_term_to_constraint(*term)
    tick()
