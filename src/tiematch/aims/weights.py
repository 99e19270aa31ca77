"""The greatest total of the numbers that the user gives to pairs."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from ..errors import InputError
from ..lattice import weights as scaling
from ..model.facade import core
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Goal, Priced

ROOM = 2**52
"""For the largest weight times the size of the market. CP-SAT compares totals as doubles."""


def has_weights(market: Market, request: Request) -> bool:
    return request.weights is not None or core(market).rules.facts.weights is not None


class Scaled:
    """The request's weights, or else the market's, as a whole number for each pair."""

    def __init__(self, market: Market, request: Request) -> None:
        graph, rules = core(market).graph, core(market).rules
        if request.weights is None and (kept := rules.facts.weights) is not None:
            numbers, values = graph.find(kept.left, kept.right), kept.value.tolist()
        else:
            numbers, values = scaling.numbered(market, request.weights or {})
        values = [values[at] for at in np.flatnonzero(numbers >= 0).tolist()]
        agents = graph.left.count + graph.right.count + len(rules.supervisors.roster)
        room = Fraction(ROOM, max(graph.size, agents + 2))
        known = list(dict.fromkeys((type(value), value) for value in values))
        integers, self._scale, self.is_exact = scaling.as_integers([own for _, own in known], room)
        integer = dict(zip(known, integers, strict=True))
        self.by_pair = np.zeros(graph.size, np.int64)
        self.by_pair[numbers[numbers >= 0]] = [integer[type(value), value] for value in values]

    def total(self, scaled: int) -> int | float:
        total = scaled / self._scale
        return int(total) if total.denominator == 1 or abs(total) > 1e300 else float(total)


class Weights(Aim):
    name = "weights"
    superlative = "the greatest weight"
    measure = "The total weight"
    harm = "lower the total weight"
    options = ("weights",)
    in_lattice = InLattice.WEIGHTED

    @classmethod
    def check(cls, market: Market, request: Request) -> None:
        if not has_weights(market, request):
            raise InputError(
                "the aim 'weights' needs a weight for each pair that matters; give the weights"
            )

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        self._weights = Scaled(market, request)
        self.is_exact = self._weights.is_exact
        return (Priced(choosing, -self._weights.by_pair),)

    def value(self, losses: Sequence[int]) -> int | float:
        return self._weights.total(-losses[0])


class Kept(Weights):
    """The same aim, in the words for a round whose weights mark the places given earlier."""

    superlative = "the most places left as they were"
    measure = "The number of places left as they were"
    harm = "move someone from a place that they had before the latest change"
