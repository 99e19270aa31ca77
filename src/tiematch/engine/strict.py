"""A shortcut for markets with no tie at all, where the engine is just deferred acceptance.

Each receiver's seats are a max-heap by rank. A free seat holds NOBODY at rank infinity, so every
accepted offer replaces the top.
"""

import numpy as np

from .arrays import INFINITY, Array, filled, offsets, view
from .graph import Graph

try:
    import cython
except ImportError:
    from . import uncompiled as cython

NOBODY = -1
PROPOSERS_A_CALL = 4096
RANK, OWNER, PAIR = 0, 1, 2


class DeferredAcceptance:
    def __init__(self, graph: Graph) -> None:
        proposers, receivers = graph.left, graph.right
        self.start = view(proposers.start)
        self.partner = view(proposers.partner)
        self.partner_rank = view(proposers.partner_rank)
        self.quota = view(proposers.capacity)
        self.following = view(proposers.start.copy())
        self.bound = filled(receivers.count, INFINITY)
        self.seat_start = view(offsets(receivers.capacity))
        empty = np.array([INFINITY, NOBODY, NOBODY], np.int32)
        self.seats = view(np.tile(empty, (self.seat_start[receivers.count], 1)))
        self.done = 0

    def advance(self) -> bool:
        """Work for a moment, and say whether all is done."""
        count = len(self.quota)
        with cython.nogil:
            end = min(count, self.done + PROPOSERS_A_CALL)
            for first in range(self.done, end):
                for _ in range(self.quota[first]):
                    a = first
                    while a != NOBODY:
                        a = self.propose(a)
            self.done = end
        return end == count

    def propose(self, a: int) -> int:
        """Go down a's list to the first that accepts; give whoever is turned out."""
        pair = self.following[a]
        end = self.start[a + 1]
        while pair < end and self.partner_rank[pair] >= self.bound[self.partner[pair]]:
            pair += 1
        self.following[a] = pair + 1
        return self.seat(self.partner[pair], a, pair) if pair < end else NOBODY

    def seat(self, b: int, a: int, pair: int) -> int:
        top = self.seat_start[b]
        end = self.seat_start[b + 1]
        rank = self.partner_rank[pair]
        loser = self.seats[top, OWNER]
        hole = top
        child = top + 1
        while child < end:
            if child + 1 < end and self.seats[child + 1, RANK] > self.seats[child, RANK]:
                child += 1
            if self.seats[child, RANK] <= rank:
                break
            for field in range(PAIR + 1):
                self.seats[hole, field] = self.seats[child, field]
            hole = child
            child += child - top + 1
        self.seats[hole, RANK] = rank
        self.seats[hole, OWNER] = a
        self.seats[hole, PAIR] = pair
        self.bound[b] = self.seats[top, RANK]
        return loser

    def held_pairs(self) -> Array:
        pairs = np.asarray(self.seats)[:, PAIR]
        return np.sort(pairs[pairs != NOBODY])
