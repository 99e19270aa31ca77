"""The plan of the search: lottery, annealing, and CP-SAT where the market is small enough."""

from functools import cached_property
from math import inf
from typing import TYPE_CHECKING

import numpy as np

from ..engine.arrays import Array
from ..engine.graph import Graph
from ..engine.structure import build
from ..errors import BudgetExceeded
from ..lattice.restriction import restrict
from ..model.demands import Demands
from ..model.market import Market
from ..model.matching import Matching, SearchRecord
from . import lottery
from .clock import Clock
from .record import Record, score
from .rounds import WARM_STEPS_A_PAIR, Stage

if TYPE_CHECKING:
    from .exact import Model

# The most pairs for which CP-SAT is tried, and its allowance in deterministic seconds.
SMALL_PAIRS, SMALL_WORK = 1_000, 4.0
MEDIUM_PAIRS, MEDIUM_WORK = {"size": 8_000, "blocking": 2_500}, 1.5
DECIDABLE_PAIRS, DECIDING_WORK = 200_000, 8.0
LEAST_STEPS_A_PAIR = 300
BRIEF = 0.08
"""The share of the usual steps for the start, and for the second goal once the first is proved."""


class Search:
    """`strong` says whether a strongly stable matching meets the demands."""

    def __init__(
        self, market: Market, demands: Demands, strong: bool, aim: str, seed: int, clock: Clock
    ) -> None:
        self._market, self._given, self._aim, self._clock = market, demands, aim, clock
        self._random = np.random.default_rng(seed)
        self._drawn = lottery.draw(market, self._random)
        self._graph, self._demands = self._drawn.graph, self._drawn.demands(demands)
        self._lottery = lottery.deferred_acceptance(self._graph)
        self._record = Record(self._graph, self._demands, aim, int(not strong))
        self._record.offer(self._lottery)
        self._latest = self._lottery
        if strong and aim != "lottery":
            pairs = _strongly_stable(self._graph, self._demands)
            self._record.offer(pairs)
            if aim == "blocking":
                # All strongly stable matchings have one size.
                self._record.prove("size", -len(pairs), given_other=True)

    def run(self) -> Matching:
        record = self._record
        if self._overfull(self._given):
            raise self._given.narrowed(self._overfull).refusal(self._market, "weak")
        try:
            record.bound_by_maximum_matching()
            ended_by = "lottery" if self._aim == "lottery" else self._improve()
        except KeyboardInterrupt:
            if record.pairs is None:
                raise
            ended_by = "interrupt"
        if record.pairs is None:
            raise BudgetExceeded(
                "no weakly stable matching that meets force and forbid was found, nor was it "
                "proved that there is none; allow more effort, or drop some of those pairs"
            )
        matching = Matching._of(self._market, np.sort(self._drawn.original[record.pairs]))
        matching.proved_optimal = record.proved and self._aim != "lottery"
        by_lot = score(self._graph, self._lottery)
        assert by_lot is not None, "deferred acceptance gives a weakly stable matching"
        matching.search = SearchRecord(
            self._aim, record.size_bound, record.least["blocking"], *by_lot, ended_by
        )
        return matching

    def _improve(self) -> str:
        record, clock, size = self._record, self._clock, self._graph.size
        first, second = record.goals
        if record.pairs is None:
            self._latest = lottery.meeting_demands(self._graph, self._demands)
        brief = max(
            BRIEF * clock.usual_steps, min(LEAST_STEPS_A_PAIR * size, clock.usual_steps / 5)
        )
        if min(clock.steps_allowed, 100 * clock.usual_steps) < 4 * WARM_STEPS_A_PAIR * size:
            ends = [0.8] if size > SMALL_PAIRS else [BRIEF, 0.8]
        else:
            ends = [BRIEF, 0.3, 0.52, 0.75] if first == "size" else [BRIEF, 0.5, 0.94]
        for until in ends:
            self._anneal(first, until, brief if until == BRIEF else inf)
            if until == ends[0]:
                self._decide()
                self._prove(first)
        if record.pairs is not None:
            self._anneal(second, 1.0, brief if record.reached(first) else inf)
            if record.reached(first) and size <= SMALL_PAIRS:
                self._prove(second)
        if record.proved:
            return "proof"
        return "time limit" if clock.timed else "bound" if record.reached(first) else "budget"

    def _anneal(self, goal: str, until: float, most_steps: float) -> None:
        if not self._record.reached(goal):
            start = self._latest if self._record.pairs is None else self._record.pairs
            stage = Stage(self._record, self._clock, self._random, goal)
            self._latest = stage.run(start, until, most_steps)

    @cached_property
    def _model(self) -> "Model":
        from .exact import Model

        return Model(self._graph)

    def _allowance(self, work: float, share: float) -> tuple[float, float]:
        return work * self._clock.effort, share * self._clock.seconds_left

    def _prove(self, goal: str) -> None:
        record, size = self._record, self._graph.size
        if record.pairs is None or record.reached(goal) or size > MEDIUM_PAIRS[goal]:
            return
        held = {g: record.loss[g] for g in record.goals[: record.goals.index(goal) + 1]}
        allowance = (SMALL_WORK, 0.7) if size <= SMALL_PAIRS else (MEDIUM_WORK, 0.3)
        answer = self._model.minimise(
            goal, self._demands, held, record.pairs, *self._allowance(*allowance)
        )
        if answer.pairs is not None:
            record.offer(answer.pairs)
            record.prove(goal, answer.least, given_other=goal != record.goals[0])

    def _decide(self) -> None:
        """Where annealing has not met the demands, meet them or prove that impossible."""
        if self._record.pairs is not None or self._graph.size > DECIDABLE_PAIRS:
            return
        answer = self._model.any_matching(self._demands, *self._allowance(DECIDING_WORK, 0.5))
        if answer.pairs is not None:
            self._record.offer(answer.pairs)
        elif answer.impossible:
            raise self._given.narrowed(self._impossible).refusal(self._market, "weak")

    def _impossible(self, part: Demands) -> bool:
        share = 0.5 / len(self._given)
        allowance = self._allowance(DECIDING_WORK * share, share)
        return self._model.any_matching(self._drawn.demands(part), *allowance).impossible

    def _overfull(self, demands: Demands) -> bool:
        """Whether no matching at all, stable or not, meets them."""
        graph = self._market._graph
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
