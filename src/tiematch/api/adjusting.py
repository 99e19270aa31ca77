"""After a change to a round: a new allocation that stays near the one before."""

from contextlib import suppress
from dataclasses import replace

from ..errors import BudgetExceeded
from ..model.market import Market
from ..model.matching import Matching
from ..model.request import Request
from . import allocating
from .requests import Progress

SMALL_CHANGE = 0.05
"""The share of the earlier places that a repair may change. Past it, a whole search may pay."""
FEW_PLACES = 10


def answer(market: Market, request: Request, progress: Progress = None) -> Matching:
    """The request's weights mark the earlier pairs.

    A repair uses only the quick and the exact methods. A long search would often find an
    allocation that is slightly better and wholly different, and so move everyone for one place.
    """
    earlier = request.weights or {}
    with suppress(BudgetExceeded):
        found = allocating.answer(market, replace(request, is_repair=True), progress)
        undone = sum(pair not in found for pair in earlier)
        is_small = undone <= max(FEW_PLACES, SMALL_CHANGE * len(earlier))
        if found.proved_optimal or is_small:
            return found
    return allocating.answer(market, request, progress)
