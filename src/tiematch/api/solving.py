"""A request in, a whole and checked result out. This is all that a front end calls."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..aims.blocking import BlockingPairs
from ..engine.optimum import optimal_pairs
from ..errors import BudgetExceeded, InputError, NoStableMatching, Option, Problem
from ..lattice.lattice_data import LatticeData
from ..model.demands import Demands
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market, require_market
from ..model.matching import Matching, matching_of
from ..model.request import OPTIMA, Finding, Proof, Request, SearchRecord
from ..model.verdict import require_stability_defined
from ..search.task import Task
from ..sides.names import SIDES, one_of
from . import allocating
from .requests import Progress, checked, with_checked_options
from .searching import found_by

STABILITIES = ("strong", "super", "weak", "best")
_AIMS_IN_ORDER = {
    "size": ("size", "blocking"),
    "blocking": ("blocking", "size"),
    "lottery": ("lottery",),
}
AIMS = tuple(_AIMS_IN_ORDER)


def solve(
    market: Market,
    stability: str = "strong",
    optimal: str = "left",
    *,
    weights: Any = None,
    force: Any = None,
    forbid: Any = None,
    aim: str = "size",
    seed: int = 0,
    effort: float | None = None,
    time_limit: float | None = None,
    progress: Callable[[float], object] | None = None,
) -> Matching:
    """One stable matching.

    `stability` is "strong" or "super", which raise `NoStableMatching` where none exists; "weak";
    or "best", which is strong where that is possible and weak where it is not.

    Among strongly or super-stable matchings, `optimal` is "left", "right", "egalitarian" (least sum
    of ranks) or "min-regret" (least worst rank). `weights` maps pairs to numbers, and asks for the
    greatest total instead. `force` and `forbid` are pairs that must, or must not, be in it.

    Among weakly stable matchings, `aim` is "size" (most pairs, then fewest strongly blocking
    pairs), "blocking" (the other way round) or "lottery" (deferred acceptance, with no search).
    `effort` multiplies the search's work. `time_limit` makes it run for that many seconds;
    without one, the same market, `seed` and libraries give the same matching. `progress` is called
    with the share done. Ctrl-C ends the search with the best so far.

    It keeps to supervisors' limits, but passes over minimums: those are for `allocate`.

    The summary names any option that had no effect.
    """
    one_of("stability", stability, STABILITIES)
    one_of("optimal", optimal, OPTIMA)
    one_of("aim", aim, AIMS)
    request = Request(
        stability,
        optimal=None if optimal == "left" else optimal,
        aim=None if aim == "size" and stability != "best" else aim,
        weights=weights,
        force=force,
        forbid=forbid,
        seed=seed,
        effort=effort,
        time_limit=time_limit,
    )
    return _answer(require_market(market), request, progress)


def answer(market: Market, request: Request, progress: Progress = None) -> Matching:
    """Raises `NoStableMatching`, `BudgetExceeded` or `InputError`."""
    if request.aims:
        return allocating.answer(market, request, progress)
    return checked(_answer(market, request, progress))


def _answer(market: Market, request: Request, progress: Progress) -> Matching:
    """One side's plain optimum can cost less than its check, which then waits until it is shown."""
    request = _settled(market, request)
    kind = "super" if request.stability == "super" else "strong"
    if core(market).choosing.without_closing().alters(kind):
        return _under_rules(market, request, progress)
    if request.stability == "weak":
        return _searched(market, request, progress, _refusal(market, request))
    try:
        return _optimum(market, request)
    except NoStableMatching as refusal:
        if request.stability != "best":
            raise
        explanation = refusal.explanation
    return _searched(market, request, progress, explanation)


def _task(market: Market, request: Request, stability: str) -> Task:
    demands = Demands.of(market, request.force, request.forbid)
    return Task.of(market, demands, stability).without_minimums()


def _passed_over(request: Request) -> tuple[str, ...]:
    """The options that choose among strongly stable matchings."""
    return tuple(name for name in ("weights", "optimal") if getattr(request, name) is not None)


def _under_rules(market: Market, request: Request, progress: Progress) -> Matching:
    """The engine knows no rules, so each criterion becomes aims of the allocator."""
    is_weak = request.stability == "weak" or (
        request.stability == "best" and core(market).choosing.stages
    )
    require_stability_defined(market, kind="weak" if is_weak else "strong")
    explanation = None
    if not is_weak:
        if request.criterion in ("min-regret", "random"):
            raise InputError(
                f"{request.criterion!r} needs the lattice, which does not know "
                "the market's rules; choose otherwise"
            )
        kind = "super" if request.stability == "super" else "strong"
        aims: tuple[str, ...] = ("ranks" if request.criterion == "left" else request.criterion,)
        unused = ("aim",) if request.aim else ()
        try:
            return allocating.allocated(
                market, request, _task(market, request, kind), aims, unused, progress
            )
        except NoStableMatching as refusal:
            if request.stability != "best":
                raise
            explanation = refusal.explanation
        except BudgetExceeded:
            if request.stability != "best":
                raise
    task, aims = _task(market, request, "weak"), _AIMS_IN_ORDER[request.aim or "size"]
    if core(market).choosing.stages:  # Reserves define no strongly blocking pair.
        aims = tuple(name for name in aims if name != "blocking")
    return allocating.allocated(
        market, request, task, aims, _passed_over(request), progress, explanation
    )


def _settled(market: Market, given: Request) -> Request:
    """With every option checked, and the stability chosen."""
    stability = given.stability or ("weak" if given.aim == "lottery" else "best")
    request = replace(with_checked_options(market, given), stability=stability)
    if request.stability == "weak" and request.criterion != "left":
        cause = f"{request.criterion!r} chooses among strongly or super-stable matchings"
        aim = Option("aim", "lottery" if request.criterion == "random" else "size")
        raise InputError(Problem(f"{cause}, so leave it out under weak stability", options=(aim,)))
    if request.optimal == "random":
        return replace(request, stability="super" if request.stability == "super" else "strong")
    if request.aim == "lottery" and request.has_demands:
        options = (Option("aim", "size"), Option("aim", "blocking"))
        raise InputError(Problem("a plain lottery cannot force or forbid pairs", options=options))
    return request


def _optimum(market: Market, request: Request) -> Matching:
    kind = "super" if request.stability == "super" else "strong"
    unused = ("aim",) if request.aim else ()
    if request.has_demands or request.criterion not in SIDES:
        demands = Demands.of(market, request.force, request.forbid)
        return checked(LatticeData.of(market, kind, demands).choose(request, unused))
    pairs = optimal_pairs(core(market).graph, kind == "strong", SIDES.index(request.criterion))
    if pairs is None:
        raise NoStableMatching(Explanation(market, kind))
    proof = Proof(kind, (Finding(request.criterion, True),), unused)
    return matching_of(market, pairs, request, proof)


def _refusal(market: Market, request: Request) -> Explanation | None:
    """Why no strongly stable matching meets the demands; None if one does."""
    try:
        _optimum(market, Request("strong", force=request.force, forbid=request.forbid))
    except NoStableMatching as refusal:
        explanation: Explanation = refusal.explanation
        return explanation
    return None


def _searched(
    market: Market, request: Request, progress: Progress, explanation: Explanation | None
) -> Matching:
    from ..search.flow.maximum import maximum_matching

    aim, task = request.aim or "size", _task(market, request, "weak")
    found = found_by(market, request, task, _AIMS_IN_ORDER[aim], progress)
    bounds = {finding.aim: finding.bound for finding in found.findings}
    is_bounded = found.ended_by == "budget" and found.findings[0].proved
    assert found.lottery is not None, "no supervisor binds, so stability is defined"
    record = SearchRecord(
        aim,
        bounds["size"] if aim == "size" else maximum_matching(task.graph, task.demands.forbid),
        bounds.get("blocking", int(explanation is not None)),
        len(found.lottery),
        BlockingPairs(task.choosing, "strong").loss(found.lottery),
        "bound" if is_bounded else found.ended_by,
    )
    is_lowered = found.request is not request
    proof = Proof("weak", found.findings, _passed_over(request), effort_lowered=is_lowered)
    return checked(matching_of(market, found.pairs, found.request, proof, explanation, record))
