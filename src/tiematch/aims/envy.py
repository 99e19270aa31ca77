"""The fewest pairs in which both would gain by pairing up."""

from ..errors import InputError, Option, Problem
from ..model.market import Market
from ..model.request import Request
from ..model.verdict import require_blocking_defined
from ..rules.choosing import Choosing
from .aim import Aim
from .blocking import BlockingPairs
from .goal import Goal


class Envy(Aim):
    name = "envy"
    superlative = "the fewest weakly blocking pairs"
    measure = "The number of weakly blocking pairs"
    harm = "leave more pairs who would both rather have each other"

    @classmethod
    def check(cls, market: Market, request: Request) -> None:
        require_blocking_defined(market)
        if request.stability != "none":
            cause = "the aim 'envy' counts weakly blocking pairs, and a stable matching has none"
            options = (Option("stability", "none"),)
            raise InputError(Problem(cause, None, "leave that aim out", options))

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return (BlockingPairs(choosing, "weak"),)
