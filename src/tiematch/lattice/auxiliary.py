"""The auxiliary market of the paper's section 3, for one-to-one markets."""

import numpy as np

from ..engine.arrays import INFINITY, owners
from ..engine.optimum import optimal_pairs
from ..errors import InputError
from ..model.demands import Demands
from ..model.facade import core, wrap
from ..model.market import Market, require_market
from ..model.market_data import MarketData
from ..model.matching import Matching
from ..sides.names import Pair, one_of


def auxiliary_market(market: Market, pair: Pair, stability: str = "strong") -> Market:
    """The market without a pair's two agents, and without all that would let them be tempted away.

    If any stable matching holds `pair`, then those that do are exactly this market's stable
    matchings with `pair` added. The agents stay, and ties are numbered afresh. O(m).
    """
    graph = core(require_market(market)).graph
    strong = one_of("stability", stability, ("strong", "super")) == "strong"
    if any(capacities.max(initial=0) > 1 for capacities in core(market).capacities):
        raise InputError(
            "the auxiliary market is for one-to-one markets; with capacities, use "
            "solve(market, force=[pair])"
        )
    number = Demands.of(market, [pair], None).force
    agents = (owners(graph.left.start), graph.left.partner)
    ranks = (graph.left.rank, graph.left.partner_rank)
    kept = np.ones(graph.size, bool)
    for side, other in ((0, 1), (1, 0)):
        its_own = agents[side] == agents[side][number]
        rivals = its_own & (ranks[side] <= ranks[side][number])
        # A rival that ties with the partner may settle for as good; one ranked higher needs better.
        may_tie = strong & (ranks[side][rivals] == ranks[side][number])
        worst = np.full(graph.side(other).count, INFINITY)
        worst[agents[other][rivals]] = ranks[other][rivals] - 1 + may_tie
        kept &= ~its_own & (ranks[other] <= worst[agents[other]])
    return wrap(
        Market,
        MarketData.from_pairs(
            core(market).rosters,
            (agents[0][kept], agents[1][kept]),
            (ranks[0][kept], ranks[1][kept]),
            core(market).capacities,
        ),
    )


def left_optimal_with(market: Market, pair: Pair, stability: str = "strong") -> Matching | None:
    """The left-optimal matching that holds `pair`, or None, by the auxiliary market. O(nm)."""
    smaller = auxiliary_market(market, pair, stability)
    rest = optimal_pairs(core(smaller).graph, stability == "strong")
    if rest is None:
        return None
    matching = Matching(market, [*core(smaller).named(rest), pair])
    return matching if matching.stability in (stability, "super") else None
