"""Choose among the engine, the lattice and the search."""

from collections.abc import Callable
from typing import Any

from .engine.optimum import optimal_pairs
from .errors import InputError, NoStableMatching
from .lattice.lattice import OPTIMA, Lattice
from .model.demands import Demands
from .model.explanation import Explanation
from .model.market import Market
from .model.matching import Matching
from .model.names import SIDES, one_of
from .model.options import positive, whole
from .model.pairs import as_pairs
from .model.verdict import require_market

STABILITIES = ("strong", "super", "weak", "best")
AIMS = ("size", "blocking", "lottery")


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
    `effort` multiplies the search's work. `time_limit` makes it run for that many seconds instead;
    without one, the same market and `seed` always give the same matching. `progress` is called with
    the share done. Ctrl-C ends the search with the best so far.
    """
    require_market(market)
    one_of("stability", stability, STABILITIES)
    one_of("optimal", optimal, OPTIMA)
    one_of("aim", aim, AIMS)
    seed = whole("seed", seed)
    effort = None if effort is None else positive("effort", effort)
    time_limit = None if time_limit is None else positive("time_limit", time_limit)
    force, forbid = (
        as_pairs(() if pairs is None else pairs, name)
        for name, pairs in (("force", force), ("forbid", forbid))
    )
    if stability == "weak" and (weights is not None or optimal != "left"):
        raise InputError(
            "optimal and weights choose among strongly or super-stable matchings; for weak "
            "stability, choose with aim"
        )
    if aim == "lottery" and (force or forbid):
        raise InputError("a plain lottery cannot force or forbid pairs; aim at size or blocking")
    matching = explanation = None
    try:
        kind = "super" if stability == "super" else "strong"
        matching = _optimum(market, kind, optimal, weights, force, forbid)
    except NoStableMatching as refusal:
        if stability in ("strong", "super"):
            raise
        explanation = refusal.explanation
    if matching is None or stability == "weak":
        from .search.clock import Clock
        from .search.weak import Search

        clock = Clock(market.pair_count, effort, time_limit, progress)
        demands = Demands.of(market, force, forbid)
        matching = Search(market, demands, matching is not None, aim, seed, clock).run()
        matching.explanation = explanation
    matching._options = (
        ("stability", stability),
        ("optimal", optimal if weights is None else "weights"),
        ("aim", aim),
        ("seed", seed),
        ("effort", effort),
        ("time_limit", time_limit),
        ("force", force),
        ("forbid", forbid),
    )
    return matching


def _optimum(
    market: Market, stability: str, optimal: str, weights: Any, force: Any, forbid: Any
) -> Matching:
    if force or forbid or weights is not None or optimal not in SIDES:
        lattice = Lattice(market, stability, force=force, forbid=forbid)
        return lattice.optimum(optimal, weights=weights)
    pairs = optimal_pairs(market._graph, stability == "strong", SIDES.index(optimal))
    if pairs is None:
        raise NoStableMatching(Explanation(market, stability))
    matching = Matching._of(market, pairs)
    matching.proved_optimal = True
    return matching
