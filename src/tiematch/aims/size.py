"""The most pairs."""

from collections.abc import Sequence

import numpy as np

from ..engine.arrays import Array, lengths_of
from ..model.market import Market
from ..model.request import Request
from ..rules.choosing import Choosing
from .aim import Aim, InLattice
from .goal import Goal, Linear


class Pairs(Linear):
    """Minus the number of pairs."""

    counts_pairs = True

    def loss(self, pairs: Array) -> int:
        return -len(pairs)

    def plain_bound(self) -> int:
        sides = (self.graph.left, self.graph.right)
        return -min(int(np.minimum(side.capacity, lengths_of(side.start)).sum()) for side in sides)

    def pair_costs(self, pairs: Array) -> Array:
        return np.full(len(pairs), -1, np.int64)


class Size(Aim):
    name = "size"
    superlative = "the most pairs"
    measure = "The number of pairs"
    harm = "leave someone with no place"
    in_lattice = InLattice.LEVEL
    follows_the_left = True

    def _goals(self, market: Market, request: Request, choosing: Choosing) -> tuple[Goal, ...]:
        return (Pairs(choosing),)

    def value(self, losses: Sequence[int]) -> int:
        return -losses[0]
