"""The allowed matchings as a CP-SAT model, for proofs of optimality and of impossibility."""

from collections.abc import Callable, Mapping
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from ...aims.goal import Goal
from ...engine.arrays import Array, offsets
from ...model.demands import Demands
from ...rules.counts import Counts
from ...sides.runs import flags
from ..task import Impossible, Task
from ..threads import side_by_side
from .program import Program, Rows, without
from .stability import Stances

_ROWS_A_TICK = 2_000


class Answer(NamedTuple):
    pairs: Array | None
    """The best matching found."""
    least: int = 0
    """With a matching: a proven lower bound on the loss."""
    impossible: bool = False
    is_final: bool = False
    """Whether it ended within its allowance."""


class Fixed(NamedTuple):
    """For each variable of a program: whether it may change, and else its value."""

    is_free: Array
    value: Array


def choose(
    counts: Counts, worth: Array, allowance: tuple[float, float], tick: Callable[[], object]
) -> Array | None:
    """A flag for each member of some plain counts, of much worth in all. Raises `Impossible`."""
    model = cp_model.CpModel()
    chosen = [model.new_bool_var("") for _ in range(counts.size)]
    for group, own in enumerate(np.split(counts.pair, counts.start[1:-1])):
        load = cp_model.LinearExpr.sum([chosen[member] for member in own])
        model.add_linear_constraint(load, int(counts.least[group]), int(counts.most[group]))
    model.maximize(cp_model.LinearExpr.weighted_sum(chosen, worth.astype(int).tolist()))
    solver, status = _solved(model, *allowance, tick)
    if status == cp_model.INFEASIBLE:
        raise Impossible
    return (
        None if status == cp_model.UNKNOWN else np.array([solver.value(own) > 0 for own in chosen])
    )


def _solved(
    model: cp_model.CpModel, work: float, seconds: float, tick: Callable[[], object]
) -> tuple[cp_model.CpSolver, Any]:
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    solver.parameters.max_deterministic_time = work
    solver.parameters.max_time_in_seconds = seconds
    solver.parameters.catch_sigint_signal = False
    (status,) = side_by_side([partial(solver.solve, model)], tick, solver.stop_search)
    assert status != cp_model.MODEL_INVALID, model.validate()
    return solver, status


class Model:
    """A limit on deterministic time makes each answer repeat, with one library.

    `tick` is called now and then, and may raise to end the work. Variables may be `fixed` only
    where nothing counts or forbids blocking pairs.
    """

    def __init__(
        self,
        task: Task,
        tick: Callable[[], object],
        program: Program | None = None,
        fixed: Fixed | None = None,
    ) -> None:
        self._task, self._tick, self._model = task, tick, cp_model.CpModel()
        self._program = program or Program(task)
        self._fixed = fixed or Fixed(np.zeros(0, bool), np.zeros(0, np.int64))
        self._variables: dict[int, Any] = {}
        self._known = self._blocks = 0
        self._stances: Stances | None = None
        self._counted: set[str] = set()
        self._follow_the_program()
        self._free = np.flatnonzero(self._fixed.is_free[: task.graph.size])
        if task.stability != "none":
            self._ready_stances().forbid(task.stability)

    def _ready_stances(self) -> Stances:
        if self._stances is None:
            chosen = [self._variables[pair] for pair in range(self._task.graph.size)]
            self._stances = Stances(self._model, chosen, self._task.choosing, self._tick)
        return self._stances

    def _follow_the_program(self) -> None:
        """Take in what it has gained since the last call: each goal's form adds to it."""
        program, model, (is_free, value) = self._program, self._model, self._fixed
        added = len(program.high) - len(value)
        self._fixed = Fixed(
            np.append(is_free, np.ones(added, bool)), np.append(value, np.zeros(added, int))
        )
        fresh = self._known + np.flatnonzero(self._fixed.is_free[self._known :])
        for at, (number, high) in enumerate(
            zip(fresh.tolist(), program.high[fresh].tolist(), strict=True)
        ):
            self._variables[number] = model.new_int_var(0, high, "")
            if not at % (10 * _ROWS_A_TICK):
                self._tick()
        for rows in program.blocks[self._blocks :]:
            self._add(model, rows)
        self._known, self._blocks = len(program.high), len(program.blocks)
        for kind, numbers in program.blocking_pairs.items():
            if kind not in self._counted:
                self._counted.add(kind)
                self._ready_stances().count(kind, [self._variables[n] for n in numbers.tolist()])

    def _sum(self, numbers: list[int], coefficients: list[int]) -> Any:
        return cp_model.LinearExpr.weighted_sum([self._variables[n] for n in numbers], coefficients)

    def _add(self, model: cp_model.CpModel, given: Rows) -> None:
        rows = without(given, self._fixed.value, self._fixed.is_free, self._program.high)
        numbers, coefficients = rows.variable.tolist(), rows.coefficient.tolist()
        spans = pairwise(offsets(np.bincount(rows.row, minlength=len(rows.low))).tolist())
        for at, ((first, end), low, high) in enumerate(
            zip(spans, rows.low.tolist(), rows.high.tolist(), strict=True)
        ):
            if first == end or low > high:
                model.add_bool_or([])
            else:
                model.add_linear_constraint(
                    self._sum(numbers[first:end], coefficients[first:end]), low, high
                )
            if not at % _ROWS_A_TICK:
                self._tick()

    def minimise(
        self,
        weights: Mapping[Goal, int],
        most: Mapping[Goal, int],
        hint: Array | None,
        allowance: tuple[float, float],
        demands: Demands | None = None,
    ) -> Answer:
        """The least weighted sum of losses, among matchings whose losses are within `most`.

        The allowance is of deterministic seconds, and of real ones. `demands` replace the task's.
        """
        held = [self._program.hold(goal, limit) for goal, limit in most.items()]
        form = self._program.weighed(dict(weights))
        self._follow_the_program()
        model, (is_free, value) = self._model.clone(), self._fixed
        for rows in held:
            self._add(model, rows)
        demands = self._task.demands if demands is None else demands
        for pairs, wanted in ((demands.force, 1), (demands.forbid, 0)):
            for pair in pairs[is_free[pairs]].tolist():
                model.add(self._variables[pair] == wanted)
        if hint is not None:
            is_held = flags(self._task.graph.size, hint)[self._free].tolist()
            for pair, is_chosen in zip(self._free.tolist(), is_held, strict=True):
                model.add_hint(self._variables[pair], is_chosen)
        free = is_free[form.variable]
        if free.any():
            model.minimize(self._sum(form.variable[free].tolist(), form.coefficient[free].tolist()))
        constant = form.constant + int(form.coefficient[~free] @ value[form.variable[~free]])
        return self._solve(model, constant, *allowance)

    def _solve(self, model: cp_model.CpModel, constant: int, work: float, seconds: float) -> Answer:
        solver, status = _solved(model, work, seconds, self._tick)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(None, 0, status == cp_model.INFEASIBLE, status == cp_model.INFEASIBLE)
        is_chosen = self._fixed.value[: self._task.graph.size] > 0
        is_chosen[self._free] = [
            solver.value(self._variables[pair]) for pair in self._free.tolist()
        ]
        least = constant + round(solver.best_objective_bound)
        return Answer(np.flatnonzero(is_chosen), least, is_final=status == cp_model.OPTIMAL)
