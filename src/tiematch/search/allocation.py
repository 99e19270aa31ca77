"""The plan of an allocation: exact where that is cheap, and else a search from good starts."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property, partial
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from ..engine.arrays import Array
from ..engine.structure import build
from ..errors import BudgetExceeded
from ..lattice import objectives
from ..lattice.restriction import restrict
from ..model.demands import Demands
from ..model.market import Market
from ..model.request import LOTTERIES, Finding, Request
from . import lottery
from .aims import Aim, aims_of, default_unplaced_rank
from .anneal import walkers
from .clock import DEFAULT_STEPS, Clock
from .flow import network as flows
from .flow.improvement import fully_improved
from .flow.maximum import maximum_matching
from .flow.network import Bounds, Network
from .goals import Blocking, Goal, Priced, Ranks, Shortfall, Size
from .incumbent import Incumbent
from .start import starts
from .task import Task

if TYPE_CHECKING:
    from .integer.exact import Model

# The most pairs for which CP-SAT is tried, and its allowance for a goal in deterministic seconds.
SMALL_PAIRS, SMALL_WORK = 1_000, 4.0
MEDIUM_WORK = 1.5
RULED_PAIRS, RULED_WORK = 12_000, 15.0
DECIDABLE_PAIRS, DECIDING_WORK = 200_000, 20.0
MOST_PAIRS_FOR_BOUNDS = 1_000_000
PROMOTIONS = 4
BY_RANK = ("size", "ranks", "greedy", "generous")


class Impossible(Exception):
    """It is proved that the task allows no matching."""


class Allocated(NamedTuple):
    pairs: Array
    findings: tuple[Finding, ...]
    ended_by: str
    lottery: Array | None


class Allocator:
    """It works on the market as the seed shuffles it, so that no order of rows counts."""

    def __init__(
        self, market: Market, request: Request, given: Task, names: Sequence[str], clock: Clock
    ) -> None:
        self._clock, self._random, self._names = clock, np.random.default_rng(request.seed), names
        drawn = lottery.shuffled(market, self._random)
        self._task = task = drawn.task(given)
        self._original = drawn.original
        if len(names) == 1 and names[0] in BY_RANK[1:]:
            # Ranks keep improving for longer than the size does, and their steps are quicker.
            clock.usual_steps = min(DEFAULT_STEPS, 3 * clock.usual_steps)
        elif names[0] == "size" and clock.usual_steps == DEFAULT_STEPS:
            # Each of two aims gets about the work that `solve` gives to one.
            clock.usual_steps = DEFAULT_STEPS * 11 // 5
        wanted = [name for name in names if name not in LOTTERIES]
        self._aims = aims_of(wanted, market, request, task, drawn.original)
        self._goals = [goal for aim in self._aims for goal in aim.goals]
        # What the aims leave open goes to better ranks, so that no stable improvement is left.
        is_ranked = "ranks" in names and request.unplaced_rank is None
        spare = (
            []
            if is_ranked or {"greedy", "generous"} & set(names)
            else [Ranks(task.graph, default_unplaced_rank(market))]
        )
        self._best = Incumbent([*self._goals, *spare], task.allows)
        self._flowing = [goal for goal in self._best.goals if goal.suits_flows]
        self._relaxed: list[int] = []
        """The losses of the best flow, in the leading goals that flows serve."""

    @cached_property
    def _lottery(self) -> Array | None:
        limits = self._task.limits
        return None if limits and limits.is_undefined else starts.proposed(self._task)

    @property
    def _is_done(self) -> bool:
        return all(map(self._best.reached, self._goals))

    def run(self) -> Allocated:
        """Raises `Impossible` or `BudgetExceeded`."""
        best, is_interrupted = self._best, False
        if self._names[0] in LOTTERIES:
            return self._result(self._drawn_by_lot(), (), "lottery")
        try:
            self._search()
        except KeyboardInterrupt:
            if best.pairs is None:
                raise
            is_interrupted = True
        if best.pairs is None:
            raise BudgetExceeded(
                "no matching that meets the stability, rules and demands was found, nor was it "
                "proved that there is none; allow more effort, or relax one of them"
            )
        ended_by = "time limit" if self._clock.ran_out_of_time else "budget"
        ended_by = "interrupt" if is_interrupted else "proof" if self._is_done else ended_by
        return self._result(best.pairs, tuple(map(self._finding, self._aims)), ended_by)

    def _result(self, pairs: Array, findings: tuple[Finding, ...], ended_by: str) -> Allocated:
        original, drawn = self._original, self._lottery
        return Allocated(
            np.sort(original[pairs]),
            findings,
            ended_by,
            None if drawn is None else np.sort(original[drawn]),
        )

    def _drawn_by_lot(self) -> Array:
        assert self._lottery is not None
        if self._names[0] == "lottery":
            return self._lottery
        return self._improved(self._lottery, [Size(self._task.graph), *self._best.goals], True)

    def _finding(self, aim: Aim) -> Finding:
        best = self._best
        losses, first = [best.loss[goal] for goal in aim.goals], self._goals.index(aim.goals[0])
        is_proved = best.is_proved(aim.goals[-1]) and all(
            a.is_exact for a in self._aims[: self._aims.index(aim) + 1]
        )
        bound: list[int] | None = [best.least[goal] for goal in aim.goals]
        if aim.goals[1:] and bound != losses:
            # A profile is bounded by the best flow's, if that ties in the aims before.
            is_level = self._relaxed[:first] == [best.loss[goal] for goal in self._goals[:first]]
            relaxed = self._relaxed[first : first + len(losses)]
            bound = relaxed if is_level and len(relaxed) == len(losses) else None
        is_sound = bound is not None and aim.is_exact
        return Finding(
            aim.name, is_proved, aim.shown(losses), aim.shown(bound or []) if is_sound else None
        )

    def _offer(self, pairs: Array | None) -> None:
        best = self._best
        if pairs is not None:
            best.offer(pairs)
        for goal, loss in zip(best.goals, self._relaxed, strict=False):
            best.prove(goal, loss)
            if best.loss.get(goal) != loss:
                break

    def _search(self) -> None:
        task, limits = self._task, self._task.limits
        is_strict = task.stability in ("strong", "super")
        if task.has_left_optimum and self._lottery is not None and self._best.offer(self._lottery):
            for aim in takewhile(lambda aim: aim.name in BY_RANK, self._aims):
                for goal in aim.goals:
                    self._best.prove(goal, self._best.loss[goal])
            if self._is_done:
                return
        if is_strict and not (limits and limits.alters(task.stability)):
            self._from_the_lattice()
            return
        if task.stability == "weak":
            self._start()
        if not self._is_done:
            self._relax()
        if not self._is_done and task.stability != "weak":
            self._start()
        is_small = task.graph.size <= SMALL_PAIRS
        if self._best.pairs is None:
            self._decide()
        if is_small or is_strict or not self._can_anneal:
            self._prove()
        if self._can_anneal:
            self._anneal()
        elif not is_strict:
            self._rearrange()
        self._finish()

    def _from_the_lattice(self) -> None:
        """All these matchings give each agent one load, and the first class has the best ranks."""
        task, best = self._task, self._best
        whole = build(task.graph, task.stability == "strong")
        structure = whole and restrict(whole, task.demands.force, task.demands.forbid)
        if structure is None:
            raise Impossible
        first = np.zeros(structure.rotation_count, bool)
        pairs = structure.pairs(first)
        for at, aim in enumerate(self._aims):
            if aim.name == "weights":
                weight = -aim.goals[0].pair_costs(structure.blocks.pair)
                is_ranked = any(a.name in ("ranks", "greedy", "generous") for a in self._aims[:at])
                pairs = (
                    structure.pairs(first, objectives.best_ways(structure, weight))
                    if is_ranked
                    else objectives.heaviest(structure, weight)
                )
        if not task.allows(pairs):
            raise Impossible  # By the minimums.
        best.offer(pairs)
        for goal in self._goals:
            best.prove(goal, best.loss[goal])

    def _improved(self, pairs: Array, goals: Sequence[Goal], nobody_loses: bool = False) -> Array:
        weak = replace(self._task, stability="weak")
        rounds = fully_improved(weak, pairs, goals, nobody_loses) if goals else ()
        for better in rounds:
            self._offer(pairs := better)
            self._clock.tick()
            if self._clock.ran_out_of_time and self._best.pairs is not None:
                break
        return pairs

    def _start(self) -> None:
        task, limits = self._task, self._task.limits
        if self._lottery is None:
            return
        for promotions in (0, PROMOTIONS) if task.graph.left.single else (0,):
            pairs: Array | None = (
                self._lottery if not promotions else starts.proposed(task, promotions)
            )
            if limits and limits.closable.any():
                pairs = starts.with_closures(limits, partial(starts.proposed, task, promotions))
            if pairs is not None and limits and not limits.are_met(pairs):
                pairs = self._improved(pairs, [Shortfall(task.graph, limits)])
            if pairs is not None and not task.demands.met_by(pairs):
                pairs = self._towards_the_demands(pairs)
            self._offer(pairs)
            if (
                pairs is not None
                and not self._is_done
                and (promotions or task.graph.size < MOST_PAIRS_FOR_BOUNDS)
            ):
                self._improved(pairs, self._flowing)
            if self._is_done:
                break

    def _towards_the_demands(self, pairs: Array) -> Array:
        task, nothing = self._task, self._task.demands.force[:0]
        costs = np.zeros(task.graph.size, int)
        costs[task.demands.force], costs[task.demands.forbid] = -1, 1
        free = replace(task, demands=Demands(nothing, nothing), stability="weak")
        return [pairs, *fully_improved(free, pairs, [Priced(task.graph, costs)])][-1]

    def _relax(self) -> None:
        """The best flow bounds every matching, and is the answer if it is allowed."""
        task, best, limits = self._task, self._best, self._task.limits
        if (
            task.stability != "none"
            and task.graph.size > MOST_PAIRS_FOR_BOUNDS
            and best.pairs is not None
        ):
            if isinstance(self._goals[0], Size) and task.is_plain:
                best.prove(self._goals[0], -maximum_matching(task.graph, task.demands.forbid))
            return
        leading = flows.leading(best.goals)
        # Where blocking pairs are counted, a flow can at least favour the right side's best.
        favoured = [Priced(task.graph, task.graph.left.partner_rank)] * any(
            isinstance(g, Blocking) for g in self._goals
        )
        goals = [*leading, *(goal for goal in self._flowing if goal not in leading), *favoured]
        if (pairs := Network(task, Bounds.of(task), goals).optimum()) is None:
            raise Impossible
        self._relaxed = [goal.loss(pairs) for goal in leading]
        self._offer(pairs)
        if limits and limits.closable.any() and task.stability == "none" and not self._is_done:

            def attempt(is_closed: Array) -> Array | None:
                bounds = Bounds.of(task)
                bounds.usable[is_closed[task.graph.left.partner]] = False
                return Network(task, bounds, goals).optimum()

            self._offer(starts.with_closures(limits, attempt))

    @property
    def _can_anneal(self) -> bool:
        return self._task.stability == "weak" and self._task.is_plain

    @cached_property
    def _model(self) -> "Model":
        from .integer.exact import Model

        model = Model(self._task, any(isinstance(goal, Blocking) for goal in self._goals))
        model.tick = self._clock.tick
        return model

    def _allowance(self, work: float, share: float) -> tuple[float, float]:
        return work * self._clock.effort, share * self._clock.seconds_left

    def _decide(self) -> None:
        """Find any allowed matching, or prove that there is none."""
        task = self._task
        if self._can_anneal and task.graph.size > SMALL_PAIRS:
            self._walk(0, 0.1, lottery.meeting_demands(task.graph, task.demands))
        if self._best.pairs is None and task.graph.size <= DECIDABLE_PAIRS:
            answer = self._model.any_matching(task.demands, *self._allowance(DECIDING_WORK, 0.6))
            if answer.impossible:
                raise Impossible
            self._offer(answer.pairs)

    def _prove(self) -> None:
        """Each goal in turn, for as long as those before it are proved, and then one more."""
        best, size = self._best, self._task.graph.size
        is_only_way = not self._can_anneal
        most = DECIDABLE_PAIRS if self._task.stability in ("strong", "super") else RULED_PAIRS
        work = RULED_WORK if is_only_way else SMALL_WORK if size <= SMALL_PAIRS else MEDIUM_WORK
        for at, goal in enumerate(self._goals):
            if best.pairs is None or best.reached(goal):
                continue
            is_settled = all(map(best.reached, self._goals[:at]))
            if size > (most if is_only_way else goal.most_pairs_to_prove) or not (
                is_settled or (at == 1 and is_only_way)
            ):
                return
            held = {each: best.loss[each] for each in best.up_to(goal)}
            answer = self._model.minimise(
                goal, self._task.demands, held, best.pairs, *self._allowance(work, 0.5)
            )
            if answer.pairs is not None:
                self._offer(answer.pairs)
                best.prove(goal, answer.least)

    def _walk(self, at: int, share: float, start: Array, is_long: bool = False) -> None:
        found = walkers.anneal(
            self._task, self._best, self._aims, at, share, self._clock, self._random, start, is_long
        )
        self._offer(None)
        if self._task.graph.size < MOST_PAIRS_FOR_BOUNDS:
            for pairs in found:
                self._improved(pairs, self._flowing)

    def _anneal(self) -> None:
        best, aims = self._best, [a for a in self._aims if a.name != "balance"][:3]
        is_roomy = self._clock.steps_allowed > 40_000 * self._task.graph.size
        shares = ([], [1.0], [0.75, 0.25], [0.6, 0.25, 0.15])[len(aims)]
        kept = 0.75 if len(aims) < len(self._aims) else 1.0  # The rest is for `_rearrange`.
        for aim, share in zip(aims, shares, strict=False):
            # One place more comes by luck, so the size gets more tries than other aims.
            tries = (0.04, 0.32, 0.32, 0.32) if aim.name == "size" else (0.06, 0.47, 0.47)
            parts = tries if aim is aims[0] else (0.9, 0.1)
            for part in parts if is_roomy else (1.0,):
                if (
                    best.pairs is not None
                    and not all(map(best.reached, aim.goals))
                    and not self._clock.ran_out_of_time
                ):
                    self._walk(
                        self._aims.index(aim),
                        kept * share * part,
                        best.pairs,
                        is_roomy and part > 0.2,
                    )
            if self._task.graph.size > SMALL_PAIRS and aim is aims[0]:
                self._prove()
        if len(aims) < len(self._aims):
            self._rearrange()

    def _rearrange(self) -> None:
        goals = list(takewhile(lambda goal: not isinstance(goal, Blocking), self._goals))
        if self._task.graph.left.single and not all(map(self._best.reached, goals)):
            from .neighbourhoods import improve

            improve(
                self._task,
                self._best,
                goals,
                self._clock,
                self._random,
                lambda: all(map(self._best.reached, goals)),
            )

    def _finish(self) -> None:
        task, best = self._task, self._best
        self._offer(None)
        if best.pairs is None:
            return
        if task.stability == "weak" and not best.proved:
            self._improved(best.pairs, self._flowing)
        first, *rest = self._goals
        is_behind = isinstance(first, Size) and self._relaxed[:1] not in ([], [best.loss[first]])
        if is_behind and rest and rest[0].suits_flows and not best.reached(rest[0]):
            # The second goal's bound must cover every matching that is as large as ours.
            bounds = Bounds.of(task)._replace(pairs=len(best.pairs))
            if (pairs := Network(task, bounds, rest[:1]).optimum()) is not None:
                best.prove(rest[0], rest[0].loss(pairs))
