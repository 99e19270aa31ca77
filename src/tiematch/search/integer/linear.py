"""The program with fractions allowed. Its prices bound every matching.

The simplex method gives a corner, with few fractions, but is slow on a large program with many
equal costs. There a first-order method (PDLP) gives the prices, and settles most variables, and the
simplex method gets the rest.
"""

from math import ceil
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array
from ..clock import Clock
from .solvers import Problem, Solution, solve

SIMPLEX_ALONE = 20_000
"""The most variables for which the simplex method is tried first."""
SIMPLEX_AFTER = 60_000
"""The most that it is given after the first-order method."""
SIMPLEX_ALONE_WORK, SIMPLEX_AFTER_WORK = 1.0, 8.0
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


def relaxed(problem: Problem, error: float, clock: Clock) -> Fractional | None:
    """None if it has no solution, or the allowance ran out."""
    rows, low, high, costs = problem
    if error == ROUGH and len(low) <= SIMPLEX_ALONE:
        found = _by_simplex(problem, SIMPLEX_ALONE_WORK, clock)
        if found.value is not None and found.prices is not None:
            return Fractional(found.value, *_priced(problem, found.prices), True)
    passes = min(clock.effort * FIRST_ORDER_WORK / (len(rows.row) + len(low)), 1e6)
    settings = (
        f"termination_criteria {{kkt_matrix_pass_limit: {passes} simple_optimality_criteria "
        f"{{eps_optimal_absolute: {error} eps_optimal_relative: {error}}}}}"
    )
    value, prices, _ = solve(problem, "pdlp", settings, clock.check)
    if value is None or prices is None:
        return None
    (reduced, bound), whole = _priced(problem, prices), np.rint(value).astype(np.int64)
    is_free = (np.abs(value - whole) > SETTLED_VALUE) | (np.abs(reduced) < SETTLED_COST)
    is_free &= low < high
    if is_free.sum() <= SIMPLEX_AFTER:
        rest = _by_simplex(problem.only(is_free, whole), SIMPLEX_AFTER_WORK, clock).value
        if rest is not None:
            value = whole.astype(float)
            value[is_free] = rest
    return Fractional(value, reduced, bound, ceil(bound) >= float(costs @ value) - 1e-3)


def _by_simplex(problem: Problem, work: float, clock: Clock) -> Solution:
    """Without the perturbation, equal costs make it stall: tenfold, and often far worse."""
    settings = "use_dual_simplex: true perturb_costs_in_dual_simplex: true"
    limit = f"max_deterministic_time: {work * max(1, clock.effort)}"
    return solve(problem, "glop", f"{settings} {limit}", clock.check)


def _priced(problem: Problem, prices: Array) -> tuple[Array, float]:
    """Any prices on the rows give a bound. So it is worked out here, and owes nothing to a
    solver's tolerances."""
    rows, low, high, costs = problem
    charges = prices[rows.row] * rows.coefficient
    reduced = costs - np.bincount(rows.variable, charges, len(costs))
    terms = np.append(
        prices * np.where(prices > 0, rows.low, rows.high),
        reduced * np.where(reduced > 0, low, high),
    )
    size = np.abs(terms).sum() + np.abs(costs) @ high + np.abs(charges) @ high[rows.variable]
    return reduced, float(terms.sum() - _RELATIVE_ERROR * size - 1e-6)
