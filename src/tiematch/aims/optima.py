"""What `solve` calls an optimum, as an aim, for markets whose rules the lattice does not know."""

from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Goal, Priced


class RightRanks(Aim):
    name = "right"
    superlative = "the least sum of the right side's ranks"
    measure = "The sum of the right side's ranks"
    harm = "make the right side's ranks worse overall"
    in_lattice = InLattice.WEIGHTED

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return (Priced(choosing, choosing.graph.left.partner_rank),)


class Egalitarian(Aim):
    name = "egalitarian"
    superlative = "the least sum of both sides' ranks"
    measure = "The sum of both sides' ranks"
    harm = "make the ranks worse overall"
    in_lattice = InLattice.WEIGHTED

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        lists = choosing.graph.left
        return (Priced(choosing, lists.rank + lists.partner_rank),)
