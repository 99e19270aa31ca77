"""Even loads: the least sum of squares, over the supervisors or else the right agents."""

import numpy as np

from ..engine.arrays import Array
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from ..rules.counts import Counts
from .aim import Aim, InLattice
from .goal import Form, Goal, Tallied, Terms


class Squares(Tallied):
    def group_costs(self, pairs: Array) -> Array:
        return self.tally.loads(pairs) ** 2

    def form(self, terms: Terms) -> Form:
        return terms.squares(self.tally)

    def seat_costs(self, groups: Array, seats: Array) -> Array:
        return 2 * seats.astype(np.int64) + 1


class Balance(Aim):
    name = "balance"
    superlative = "the most even loads"
    measure = "The sum of squared loads"
    harm = "make the loads less even"
    in_lattice = InLattice.LEVEL
    anneals = False

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        graph, supervisors = choosing.graph, core(market).rules.supervisors
        if not supervisors.is_empty:
            return (Squares(choosing, supervisors.counts(core(market))),)
        agents, pairs = np.arange(graph.right.count), np.arange(graph.size)
        return (Squares(choosing, Counts.of(graph.size, agents, graph.left.partner, pairs)),)
