"""The least total miss of the soft rules."""

from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim
from .goal import Goal, Misses


class Wishes(Aim):
    name = "wishes"
    superlative = "the fewest wishes missed"
    measure = "The number of wishes missed"
    harm = "miss more wishes"
    anneals = False

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return (Misses(choosing, core(market).wished),)
