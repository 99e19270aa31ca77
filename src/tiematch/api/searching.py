"""From a request to the strategy, and from what that found to a matching and its proof."""

from collections.abc import Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from ..aims.aim import Aim
from ..aims.generous import Generous
from ..aims.greedy import Greedy
from ..aims.ranks import Ranks, RankSum, worst_rank
from ..aims.table import kind_of
from ..engine.arrays import Array
from ..engine.sorting import COMPILED
from ..errors import BudgetExceeded, NoStableMatching
from ..lattice.lattice_data import LatticeData
from ..model.explanation import Explanation
from ..model.facade import core, wrap
from ..model.market import Market
from ..model.pairs import look_up
from ..model.request import LOTTERIES, Finding, Request
from ..search.clock import Clock, default_steps
from ..search.task import Impossible, Task
from .requests import Progress, Share

if TYPE_CHECKING:
    from ..search.search import Search

INTERPRETED_STEPS = 20_000_000


class Found(NamedTuple):
    pairs: Array
    request: Request
    """With the effort that was used."""
    findings: tuple[Finding, ...]
    ended_by: str
    lottery: Array | None


def found_by(
    market: Market, request: Request, task: Task, names: Sequence[str], progress: Progress
) -> Found:
    """The best by these aims, or by one lottery. Raises `NoStableMatching` or `BudgetExceeded`."""
    from ..search import strategy
    from ..search.anneal.schedule import usual_steps

    rosters, by_ranks = core(market).rosters, RankSum(task.choosing, worst_rank(market) + 1)
    if names[0] in LOTTERIES:
        clock = Clock(1, request.effort, request.time_limit, progress)
        improving = [] if names[0] == "lottery" else [by_ranks]
        drawn, pairs = strategy.by_lot(task, rosters, request.seed, improving, clock)
        return Found(pairs, request, (), "lottery", drawn)
    request = _affordable(market, request)
    aims = [kind_of(name, request)(market, request, task.choosing) for name in names]
    watched: list[Search] = []

    def report(share: float) -> None:
        assert progress is not None
        found = (_finding(own, own.aims[0]) for own in watched if own.best.pairs is not None)
        progress(Share.of(share, next(found, None)))

    steps = usual_steps(market.pair_count, aims)
    clock = Clock(steps, request.effort, request.time_limit, report if progress else None)
    # What the aims leave open goes to better ranks, so that no stable improvement is left.
    settling = (
        (Greedy, Generous) if request.unplaced_rank is not None else (Greedy, Generous, Ranks)
    )
    spare = [] if any(isinstance(aim, settling) for aim in aims) else [by_ranks]
    earlier = None
    if request.keeps_places:
        numbers = look_up(market, list(request.weights or ()), "weights")[2]
        earlier = numbers[numbers >= 0]
    try:
        outcome = strategy.best_of(
            task,
            rosters,
            aims,
            spare,
            request.seed,
            clock,
            earlier,
            request.is_repair,
            watched.append,
        )
    except Impossible:
        raise _refusal(market, task, clock) from None
    search = outcome.search
    if outcome.pairs is None:
        raise BudgetExceeded(
            "no matching that meets the stability, rules and demands was found, nor was it "
            "proved that there is none; allow more effort, or relax one of them"
        )
    if outcome.was_interrupted:
        ended_by = "interrupt"
    elif search.is_done:
        ended_by = "proof"
    else:
        ended_by = "time limit" if clock.ran_out_of_time else "budget"
    findings = tuple(_finding(search, aim) for aim in search.aims)
    return Found(outcome.pairs, request, findings, ended_by, outcome.lottery)


def _affordable(market: Market, request: Request) -> Request:
    """Interpreted, the usual work would take many minutes."""
    share = INTERPRETED_STEPS / default_steps(market.pair_count)
    if not COMPILED and share < 1 and request.effort is None and request.time_limit is None:
        return replace(request, effort=round(share, 3))
    return request


def _finding(search: "Search", aim: Aim) -> Finding:
    best, first = search.best, search.goals.index(aim.goals[0])
    losses = [best.loss[goal] for goal in aim.goals]
    is_exact = all(each.is_exact for each in search.aims[: search.aims.index(aim) + 1])
    bound: list[int] | None = [best.least[goal] for goal in aim.goals]
    if aim.goals[1:] and not all(map(best.reached, search.goals[: first + len(losses)])):
        # A profile is bounded by the best flow's, if that ties in the aims before.
        relaxed = search.relaxed.losses if search.relaxed else []
        is_level = relaxed[:first] == [best.loss[goal] for goal in search.goals[:first]]
        own = relaxed[first : first + len(losses)]
        bound = own if is_level and len(own) == len(losses) else None
    return Finding(
        aim.name,
        is_exact and best.is_proved(aim.goals[-1]),
        aim.value(losses),
        aim.value(bound) if bound is not None and is_exact else None,
    )


def _refusal(market: Market, task: Task, clock: Clock) -> NoStableMatching:
    from ..search.diagnose.impasse import Diagnosis

    if task.stability in ("strong", "super") and not task.choosing.alters(task.stability):
        try:
            LatticeData.of(market, task.stability, task.demands)
        except NoStableMatching as refusal:
            return refusal
    diagnosis = Diagnosis(task, clock)
    demands, impasse = diagnosis.conflict()
    grounds = core(demands.refusal(market, diagnosis.task.stability).explanation)
    return NoStableMatching(wrap(Explanation, grounds._replace(by_rules=impasse)))
