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


class Weights(Aim):
    name = "weights"
    superlative = "the greatest weight"
    measure = "The total weight"
    harm = "lower the total weight"
    option = "weights"
    in_lattice = InLattice.WEIGHTED

    @classmethod
    def check(cls, market: Market, request: Request) -> None:
        if request.weights is None:
            raise InputError(
                "the aim 'weights' needs a weight for each pair that matters; give the weights"
            )

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        graph = choosing.graph
        numbers, values = scaling.numbered(market, request.weights or {})
        values = [values[at] for at in np.flatnonzero(numbers >= 0).tolist()]
        agents = graph.left.count + graph.right.count + len(core(market).rules.supervisors.staff)
        room = Fraction(ROOM, max(graph.size, agents + 2))
        integers, self._scale, self.is_exact = scaling.as_integers(values, room)
        weight = np.zeros(graph.size, np.int64)
        weight[numbers[numbers >= 0]] = integers
        return (Priced(choosing, -weight),)

    def value(self, losses: Sequence[int]) -> int | float:
        total = -losses[0] / self._scale
        return int(total) if total.denominator == 1 or abs(total) > 1e300 else float(total)


class Kept(Weights):
    """The same aim, in the words for a round whose weights mark the places announced."""

    superlative = "the most places left as announced"
    measure = "The number of places left as announced"
    harm = "change a place that was already announced"
