"""The plan of the search: lottery, annealing, and CP-SAT where the market is small enough."""

from functools import cached_property
from math import inf
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..engine.arrays import Array
from ..engine.graph import Graph
from ..engine.structure import build
from ..errors import BudgetExceeded
from ..lattice.restriction import restrict
from ..model.demands import Demands
from ..model.facade import core
from ..model.market import Market
from ..model.request import Finding, SearchRecord
from . import lottery
from .anneal.cooling import WARM_STEPS_A_PAIR, Stage
from .clock import Clock
from .flow.maximum import maximum_matching
from .goals import Blocking, Goal, Size
from .incumbent import Incumbent
from .task import Task

if TYPE_CHECKING:
    from .integer.exact import Model

# The most pairs for which CP-SAT is tried, and its allowance in deterministic seconds.
SMALL_PAIRS, SMALL_WORK = 1_000, 4.0
MEDIUM_WORK = 1.5
DECIDABLE_PAIRS, DECIDING_WORK = 200_000, 8.0
MOST_PAIRS_FOR_FLOW = 2_000_000
LEAST_STEPS_A_PAIR = 300
BRIEF = 0.08
"""The share of the usual steps for the start, and for the second goal once the first is proved."""


class Found(NamedTuple):
    pairs: Array
    findings: tuple[Finding, ...]
    record: SearchRecord


class Search:
    """`strong` says whether a strongly stable matching meets the demands."""

    def __init__(
        self, market: Market, demands: Demands, strong: bool, aim: str, seed: int, clock: Clock
    ) -> None:
        self._market, self._given, self._aim, self._clock = market, demands, aim, clock
        self._random = np.random.default_rng(seed)
        self._drawn = lottery.shuffled(market, self._random)
        self._graph, self._demands = self._drawn.graph, self._drawn.demands(demands)
        self._task = Task(self._graph, self._demands)
        self._lottery = self._latest = lottery.deferred_acceptance(self._graph)
        self._size, self._blocking = Size(self._graph), Blocking(self._graph)
        goals = (self._size, self._blocking)
        self._best = best = Incumbent(
            goals[::-1] if aim == "blocking" else goals, self._task.allows
        )
        self._size_bound = -best.least[self._size]
        best.prove(self._blocking, int(not strong))
        best.offer(self._lottery)
        if strong and aim != "lottery":
            pairs = _strongly_stable(self._graph, self._demands)
            best.offer(pairs)
            if aim == "blocking":
                # All strongly stable matchings have one size.
                best.prove(self._size, -len(pairs))

    def run(self) -> Found:
        best = self._best
        if self._overfull(self._given):
            raise self._given.narrowed(self._overfull).refusal(self._market, "weak")
        try:
            if not best.reached(self._size) and self._graph.size <= MOST_PAIRS_FOR_FLOW:
                self._size_bound = maximum_matching(self._graph, self._demands.forbid)
                best.prove(self._size, -self._size_bound)
            ended_by = "lottery" if self._aim == "lottery" else self._improve()
        except KeyboardInterrupt:
            if best.pairs is None:
                raise
            ended_by = "interrupt"
        if best.pairs is None:
            raise BudgetExceeded(
                "no weakly stable matching that meets force and forbid was found, nor was it "
                "proved that there is none; allow more effort, or drop some of those pairs"
            )
        names = {self._size: "size", self._blocking: "blocking"}
        findings = tuple(
            Finding(names[goal], best.is_proved(goal), abs(best.loss[goal]), abs(best.least[goal]))
            for goal in (() if self._aim == "lottery" else best.goals)
        )
        record = SearchRecord(
            self._aim,
            -best.least[self._size] if best.goals[0] is self._size else self._size_bound,
            best.least[self._blocking],
            len(self._lottery),
            self._blocking.loss(self._lottery),
            ended_by,
        )
        return Found(np.sort(self._drawn.original[best.pairs]), findings, record)

    def _improve(self) -> str:
        best, clock, size = self._best, self._clock, self._graph.size
        first, second = best.goals
        if best.pairs is None:
            self._latest = lottery.meeting_demands(self._graph, self._demands)
        brief = max(
            BRIEF * clock.usual_steps, min(LEAST_STEPS_A_PAIR * size, clock.usual_steps / 5)
        )
        if min(clock.steps_allowed, 100 * clock.usual_steps) < 4 * WARM_STEPS_A_PAIR * size:
            ends = [0.8] if size > SMALL_PAIRS else [BRIEF, 0.8]
        else:
            ends = [BRIEF, 0.3, 0.52, 0.75] if first is self._size else [BRIEF, 0.5, 0.94]
        for until in ends:
            self._anneal(first, until, brief if until == BRIEF else inf)
            if until == ends[0]:
                self._decide()
                self._prove(first)
        if best.pairs is not None:
            self._anneal(second, 1.0, brief if best.reached(first) else inf)
            if best.reached(first) and size <= SMALL_PAIRS:
                self._prove(second)
        if best.proved:
            return "proof"
        if clock.ran_out_of_time:
            return "time limit"
        return "bound" if best.reached(first) else "budget"

    def _anneal(self, goal: Goal, until: float, most_steps: float) -> None:
        if not self._best.reached(goal):
            start = self._latest if self._best.pairs is None else self._best.pairs
            stage = Stage(self._best, self._demands, self._clock, self._random, goal)
            self._latest = stage.run(start, until, most_steps)

    @cached_property
    def _model(self) -> "Model":
        from .integer.exact import Model

        return Model(self._task)

    def _allowance(self, work: float, share: float) -> tuple[float, float]:
        return work * self._clock.effort, share * self._clock.seconds_left

    def _prove(self, goal: Goal) -> None:
        best, size = self._best, self._graph.size
        if best.pairs is None or best.reached(goal) or size > goal.most_pairs_to_prove:
            return
        held = {each: best.loss[each] for each in best.up_to(goal)}
        allowance = (SMALL_WORK, 0.7) if size <= SMALL_PAIRS else (MEDIUM_WORK, 0.3)
        answer = self._model.minimise(
            goal, self._demands, held, best.pairs, *self._allowance(*allowance)
        )
        if answer.pairs is not None:
            best.offer(answer.pairs)
            best.prove(goal, answer.least)

    def _decide(self) -> None:
        """Where annealing has not met the demands, meet them or prove that impossible."""
        if self._best.pairs is not None or self._graph.size > DECIDABLE_PAIRS:
            return
        answer = self._model.any_matching(self._demands, *self._allowance(DECIDING_WORK, 0.5))
        if answer.pairs is not None:
            self._best.offer(answer.pairs)
        elif answer.impossible:
            raise self._given.narrowed(self._impossible).refusal(self._market, "weak")

    def _impossible(self, part: Demands) -> bool:
        share = 0.5 / len(self._given)
        allowance = self._allowance(DECIDING_WORK * share, share)
        return self._model.any_matching(self._drawn.demands(part), *allowance).impossible

    def _overfull(self, demands: Demands) -> bool:
        """Whether no matching at all, stable or not, meets them."""
        graph = core(self._market).graph
        return bool(np.isin(demands.force, demands.forbid).any()) or any(
            (
                np.bincount(graph.agents(s, demands.force), minlength=lists.count) > lists.capacity
            ).any()
            for s, lists in enumerate((graph.left, graph.right))
        )


def _strongly_stable(graph: Graph, demands: Demands) -> Array:
    """Found again in the drawn numbering, so that the order of rows has no say in its blocks."""
    whole = build(graph, strong=True)
    structure = whole and restrict(whole, demands.force, demands.forbid)
    assert structure is not None, "the caller found one"
    return structure.pairs(np.zeros(structure.rotation_count, bool))
