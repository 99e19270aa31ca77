"""What every request goes through, whichever call it is for."""

from collections.abc import Callable
from dataclasses import replace

from ..engine.sorting import COMPILED
from ..lattice.weights import checked_weights
from ..model.market import Market
from ..model.matching import Matching
from ..model.options import positive, whole
from ..model.pairs import as_pairs
from ..model.request import Request
from ..search.clock import Clock, default_steps

INTERPRETED_STEPS = 20_000_000
Progress = Callable[[float], object] | None


def with_checked_options(market: Market, given: Request) -> Request:
    force, forbid = (
        tuple(as_pairs(() if pairs is None else pairs, name))
        for name, pairs in (("force", given.force), ("forbid", given.forbid))
    )
    return replace(
        given,
        force=force,
        forbid=forbid,
        weights=None if given.weights is None else checked_weights(market, given.weights),
        seed=whole("seed", given.seed),
        effort=None if given.effort is None else positive("effort", given.effort),
        time_limit=None if given.time_limit is None else positive("time_limit", given.time_limit),
    )


def clock_for(market: Market, request: Request, progress: Progress) -> tuple[Clock, Request]:
    """Interpreted, the usual work would take many minutes. The result records what was used."""
    share = INTERPRETED_STEPS / default_steps(market.pair_count)
    if not COMPILED and share < 1 and request.effort is None and request.time_limit is None:
        request = replace(request, effort=round(share, 3))
    return Clock(market.pair_count, request.effort, request.time_limit, progress), request


def checked(matching: Matching) -> Matching:
    _ = matching.verdict
    return matching
