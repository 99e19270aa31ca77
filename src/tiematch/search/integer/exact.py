"""The allowed matchings as a CP-SAT model, for proofs of optimality and of impossibility."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from ...engine.arrays import Array
from ...engine.graph import Graph
from ...model.demands import Demands
from ...model.limits import Limits
from ..goals import Goal
from ..task import Task
from .stability import Stance, Supervision, plain_stances

_TICK_SECONDS = 0.2


class Answer(NamedTuple):
    pairs: Array | None
    """The best matching found."""
    least: int = 0
    """With a matching: a proven lower bound on the loss."""
    impossible: bool = False


class _Terms(NamedTuple):
    model: cp_model.CpModel
    chosen: list[Any]
    stances: list[list[Stance]]
    loads: tuple[list[tuple[Any, int]], ...]
    """By level: each agent's load, and the most that it can be."""
    gaps: list[Any]

    def linear(self, costs: Array) -> Any:
        return cp_model.LinearExpr.weighted_sum(self.chosen, costs.tolist())

    def blocking(self, kind: str) -> Any:
        blocks = [self.model.new_bool_var("") for _ in self.chosen]
        for block, chosen, left, right in zip(blocks, self.chosen, *self.stances, strict=True):
            for clause in _clauses(kind, left, right):
                self.model.add_bool_or([block, chosen, *clause])
        return sum(blocks)

    def squared_loads(self, level: int) -> Any:
        """Each square lies above the lines through its values at neighbouring whole numbers."""
        squares = [self.model.new_int_var(0, most * most, "") for _, most in self.loads[level]]
        for square, (load, most) in zip(squares, self.loads[level], strict=True):
            for n in range(most):
                self.model.add(square >= (2 * n + 1) * load - n * (n + 1))
        return sum(squares)

    def shortfall(self) -> Any:
        return sum(self.gaps)


def _clauses(kind: str, left: Stance, right: Stance) -> list[list[Any]]:
    """A pair outside does not block if each of these has a true literal."""
    if kind == "weak":
        return [left.is_content + right.is_content]
    if kind == "super":
        return [left.would_lose + right.would_lose]
    return [left.is_content + right.would_lose, left.would_lose + right.would_not_gain]


class Model:
    """A limit on deterministic time makes each answer repeat, with one library.

    `counts_blocking` prepares it for goals that count blocking pairs. With `may_fall_short`,
    minimums need not be met, and `Shortfall` is by how much they are not.
    """

    def __init__(
        self, task: Task, counts_blocking: bool = False, may_fall_short: bool = False
    ) -> None:
        graph, limits = task.graph, task.limits
        self._model = model = cp_model.CpModel()
        self._chosen = [model.new_bool_var("") for _ in range(graph.size)]
        self._gaps: list[Any] = []
        self._stances: list[list[Stance]] = []
        self.workers = 1
        """More than one take turns in a fixed order, whatever the number of cores."""
        self.tick: Callable[[], object] = lambda: None
        """It is called now and then during a solve, and may raise to end it."""
        lists = [self._lists(graph, side) for side in (0, 1)]
        self._loads = (
            [(sum(own), min(len(own), seats)) for own, seats in lists[1]],
            list[tuple[Any, int]](),
        )
        if task.stability != "none" or counts_blocking:
            self._stances = [plain_stances(model, self._chosen, graph, side) for side in (0, 1)]
        else:
            for own, seats in lists[0] + lists[1]:
                model.add(cp_model.LinearExpr.sum(own) <= seats)
        if limits:
            self._keep_to(limits, may_fall_short)
        if limits and self._stances:
            Supervision(model, self._chosen, limits, self._stances[1]).add(
                task.stability == "strong" or counts_blocking
            )
        for chosen, left, right in (
            zip(self._chosen, *self._stances, strict=True) if task.stability != "none" else ()
        ):
            for clause in _clauses(task.stability, left, right):
                model.add_bool_or([chosen, *clause])

    def _lists(self, graph: Graph, side: int) -> list[tuple[list[Any], int]]:
        lists = graph.side(side)
        chosen = [self._chosen[pair] for pair in lists.twin.tolist()] if side else self._chosen
        spans = zip(pairwise(lists.start.tolist()), lists.capacity.tolist(), strict=True)
        return [(chosen[first:end], seats) for (first, end), seats in spans]

    def _keep_to(self, limits: Limits, may_fall_short: bool) -> None:
        model, (projects, supervisors) = self._model, self._loads
        supervisors += [(0, 0)] * len(limits.capacity)
        for project, head in zip(limits.project.tolist(), limits.supervisor.tolist(), strict=True):
            (total, most), (load, seats) = supervisors[head], projects[project]
            supervisors[head] = total + load, min(most + seats, int(limits.capacity[head]))

        def at_least(load: Any, minimum: int, unless: Any = 0) -> None:
            self._gaps += [model.new_int_var(0, minimum, "")] * may_fall_short
            model.add(
                load + minimum * unless + (self._gaps[-1] if may_fall_short else 0) >= minimum
            )

        for (total, most), least in zip(supervisors, limits.least.tolist(), strict=True):
            model.add(total <= most)
            if least:
                at_least(total, least)
        for project in np.flatnonzero(limits.fixed_minimum).tolist():
            at_least(projects[project][0], int(limits.minimum[project]))
        lists = limits.graph.right
        for project in np.flatnonzero(limits.closable).tolist():
            (load, most), is_closed = projects[project], model.new_bool_var("")
            model.add(load <= most * (1 - is_closed))
            model.add(load >= int(limits.minimum[project]) * (1 - is_closed))
            for pair in lists.twin[lists.start[project] : lists.start[project + 1]].tolist():
                model.add_implication(is_closed, ~self._chosen[pair])
                for literals in self._stances[1][pair] if self._stances else ():
                    literals.append(is_closed)

    def within(
        self, demands: Demands, most: dict[Goal, int], work: float, seconds: float
    ) -> Answer:
        """Any matching whose losses are within `most`."""
        model = self._meeting(demands)
        for goal, limit in most.items():
            model.add(self._loss(model, goal) <= limit)
        return self._solve(model, work, seconds)

    def _loss(self, model: cp_model.CpModel, goal: Goal) -> Any:
        return goal.expression(_Terms(model, self._chosen, self._stances, self._loads, self._gaps))

    def any_matching(self, demands: Demands, work: float, seconds: float) -> Answer:
        return self.within(demands, {}, work, seconds)

    def minimise(
        self,
        goal: Goal,
        demands: Demands,
        most: dict[Goal, int],
        hint: Array | None,
        work: float,
        seconds: float,
    ) -> Answer:
        """The least loss in `goal`, among matchings whose losses are within `most`."""
        model = self._meeting(demands)
        held = set(hint.tolist()) if hint is not None else None
        for pair, chosen in enumerate(self._chosen if held is not None else ()):
            model.add_hint(chosen, pair in (held or ()))
        for each in dict.fromkeys([*most, goal]):
            loss = self._loss(model, each)
            if each in most:
                model.add(loss <= most[each])
            if each is goal:
                model.minimize(loss)
        return self._solve(model, work, seconds)

    def _meeting(self, demands: Demands) -> cp_model.CpModel:
        model = self._model.clone()
        for pairs, value in ((demands.force, 1), (demands.forbid, 0)):
            for pair in pairs.tolist():
                model.add(self._chosen[pair] == value)
        return model

    def _solve(self, model: cp_model.CpModel, work: float, seconds: float) -> Answer:
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = self.workers
        solver.parameters.interleave_search = self.workers > 1
        solver.parameters.linearization_level = 2
        solver.parameters.max_deterministic_time = work
        solver.parameters.max_time_in_seconds = seconds
        solver.parameters.catch_sigint_signal = False
        # The solver runs beside this thread, which stays free to see Ctrl-C.
        with ThreadPoolExecutor(1) as executor:
            running = executor.submit(solver.solve, model)
            try:
                while not wait([running], _TICK_SECONDS).done:
                    self.tick()
                status = running.result()
            finally:
                while not running.done():
                    solver.stop_search()
        assert status != cp_model.MODEL_INVALID, model.validate()
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Answer(None, impossible=status == cp_model.INFEASIBLE)
        pairs = np.flatnonzero([solver.value(chosen) for chosen in self._chosen])
        return Answer(pairs, round(solver.best_objective_bound))
