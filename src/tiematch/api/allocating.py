"""`allocate`: a request in, a whole and checked allocation out."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from ..aims.table import AIMS
from ..engine.optimum import optimal_pairs
from ..errors import InputError, Option, Problem
from ..model import shown_ranks
from ..model.demands import Demands
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market, require_market
from ..model.matching import Matching, matching_of
from ..model.options import whole
from ..model.request import DEFAULT_AIMS, LOTTERIES, Proof, Request
from ..model.verdict import require_stability_defined
from ..search.task import Task
from ..sides.names import one_of, suggestion
from ..words import listed, quoted
from .requests import Progress, checked, with_checked_options
from .searching import found_by

STABILITIES = ("auto", "weak", "strong", "super", "none")
MOST_UNPLACED_RANK = 1_000_000


def allocate(
    market: Market,
    aims: str | Sequence[str] = DEFAULT_AIMS,
    stability: str = "auto",
    *,
    unplaced_rank: int | None = None,
    weights: Any = None,
    force: Any = None,
    forbid: Any = None,
    seed: int = 0,
    effort: float | None = None,
    time_limit: float | None = None,
    progress: Callable[[float], object] | None = None,
) -> Matching:
    """The best matching by some aims, under the market's rules.

    Each aim chooses among the matchings that are best by those before. Ranks are the left side's.

    - "size": the most pairs.
    - "ranks": the least sum of ranks. An empty left seat counts as `unplaced_rank`, by default one
      more than the largest rank in any left list.
    - "greedy": the most at rank 1, then at rank 2, and so on.
    - "generous": the most pairs, then the fewest at the worst rank, and so on.
    - "balance": the least sum of squared loads: the supervisors', or else the right agents'.
    - "weights": the greatest total of `weights`, which maps pairs to numbers; or of the market's.
    - "wishes": the least total miss of the soft rules. A market that has some gets this aim after
      "size", or else first, unless it is named.
    - "fair": the best lot for the worst-off left agent, by weights or else by ranks.
    - "blocking", "envy": the fewest strongly, or weakly, blocking pairs.

    "lottery" or "improved-lottery" may stand alone instead. `stability` is "weak", "strong",
    "super", "none", or "auto": "none" where the right side has no opinion, and else "weak". The
    other arguments are as for `solve`. The result's `aims` has each one's value and bound.

    Raises `NoStableMatching` where nothing meets the stability, minimums and demands, and
    `BudgetExceeded` where that could not be settled.
    """
    request = Request(
        stability,
        weights=weights,
        force=force,
        forbid=forbid,
        seed=seed,
        effort=effort,
        time_limit=time_limit,
        aims=checked_aims(aims),
        unplaced_rank=unplaced_rank,
    )
    return answer(require_market(market), request, progress)


def checked_aims(aims: Any) -> tuple[str, ...]:
    names = [name.strip() for name in aims.split(",")] if isinstance(aims, str) else aims
    if not isinstance(names, Sequence) or not names:
        raise InputError(f"the aims must be a list, in order, of {listed(list(AIMS), 9, 'or')}")
    for name in names:
        if name in LOTTERIES and len(names) > 1:
            raise InputError(f"{quoted(name)} stands in place of all the aims; give it alone")
        if name not in (*AIMS, *LOTTERIES):
            guess = suggestion(name, (*AIMS, *LOTTERIES))
            hint = f"{guess} The aims" if guess.endswith("?") else "the aims"
            raise InputError(f"{quoted(name)} is not an aim; {hint} are {listed(list(AIMS), 9)}")
    return tuple(dict.fromkeys(names))


def answer(market: Market, request: Request, progress: Progress = None) -> Matching:
    request = _settled(market, with_checked_options(market, request))
    used = {option for name in request.aims if name in AIMS for option in AIMS[name].options}
    known = dict.fromkeys(option for aim in AIMS.values() for option in aim.options)
    unused = tuple(
        name for name in known if name not in used and getattr(request, name) is not None
    )
    demands = Demands.of(market, request.force, request.forbid)
    task = Task.of(market, demands, str(request.stability))
    return allocated(market, request, task, request.aims, unused, progress)


def _settled(market: Market, given: Request) -> Request:
    stability = one_of("stability", given.stability or "auto", STABILITIES)
    first = given.aims[0]
    if stability == "auto":
        stability = "weak" if first in LOTTERIES else core(market).choosing.usual_stability
    if stability != "none":
        require_stability_defined(market, Option("stability", "none"), kind=stability)
    for name in given.aims:
        if name in AIMS:
            AIMS[name].check(market, replace(given, stability=stability))
    if first in LOTTERIES and stability != "weak":
        raise InputError(
            Problem("a lottery is weakly stable", options=(Option("stability", "weak"),))
        )
    if first in LOTTERIES and (given.has_demands or core(market).counts.has_minimums):
        cause = "a lottery cannot force or forbid pairs, or meet minimums"
        raise InputError(Problem(cause, options=(Option("aims", ",".join(DEFAULT_AIMS)),)))
    unplaced = None if given.unplaced_rank is None else whole("unplaced_rank", given.unplaced_rank)
    if (unplaced or 0) > MOST_UNPLACED_RANK:
        raise InputError(
            f"unplaced_rank is at most {MOST_UNPLACED_RANK:,}; to put places first, "
            "begin the aims with 'size'"
        )
    aims = _with_wishes(given.aims) if first not in LOTTERIES and has_wishes(market) else given.aims
    return replace(given, stability=stability, unplaced_rank=unplaced, aims=aims)


def has_wishes(market: Market) -> bool:
    rules = core(market).rules
    return rules.wishes.matters or any(quota.is_soft for quota in rules.quotas.quotas)


def _with_wishes(aims: tuple[str, ...]) -> tuple[str, ...]:
    if "wishes" in aims:
        return aims
    place = aims.index("size") + 1 if "size" in aims else 0
    return (*aims[:place], "wishes", *aims[place:])


def allocated(
    market: Market,
    request: Request,
    task: Task,
    aims: Sequence[str],
    unused: tuple[str, ...],
    progress: Progress,
    explanation: Explanation | None = None,
) -> Matching:
    """`solve` comes here too, where supervisors bar the engine."""
    found, graph = found_by(market, request, task, aims, progress), task.graph
    drawn = found.lottery
    firsts = 0 if drawn is None else int((shown_ranks.of(core(market), 0, drawn) == 1).sum())
    proof = Proof(
        task.stability,
        found.findings,
        unused,
        effort_lowered=found.request is not request and found.ended_by != "proof",
        ended_by=found.ended_by,
        lottery=None if drawn is None else (len(drawn), firsts),
    )
    is_loose = task.stability in ("weak", "none") and not task.choosing.alters("strong")
    if is_loose and optimal_pairs(graph, True) is None:
        explanation = Explanation(market, "strong")
    return checked(matching_of(market, found.pairs, found.request, proof, explanation))
