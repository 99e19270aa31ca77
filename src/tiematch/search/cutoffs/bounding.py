"""The cheapest flow on the live pairs, which bounds every matching within the narrowing's bounds.

It places whoever must be placed, and fills each right agent with a finite `high`. It is repaired
from the prices of a nearby flow, by the shortest paths that the annealing uses.
"""

import numpy as np

from ...engine.arrays import INFINITY, Array, zeros
from ..anneal.balancing import Balancing
from ..anneal.seating import Seating
from ..anneal.state import NOWHERE, PENALTY, UNUSABLE
from .narrowing import Narrowing

try:
    import cython
except ImportError:
    from ...engine import uncompiled as cython


class Bounding:
    """No cost is negative, and `idle` is that of having no place."""

    def __init__(self, narrowing: Narrowing, seating: Seating, costs: Array, idle: int) -> None:
        self.narrowing = narrowing
        self.seating = seating
        self.balancing = Balancing(seating)
        self.balancing.awake = self.seating.agent_count
        self.costs = costs.astype(np.longlong).data
        self.idle = idle
        self.total = 0
        self.actual = zeros(self.seating.host_count)
        self.blocking = zeros(self.seating.host_count)

    def solve(self, most: int, steps: int) -> bool:
        """Whether a flow costs at most `most`, and was found within so many steps.

        Either way, `total` is then a bound on its cost, unless it is beyond `most`.
        """
        with cython.nogil:
            last_step = self.seating.steps + steps
            self.seating.change = 0
            for b in range(self.seating.host_count):
                self.seating.cutoff[b] = self.narrowing.high[b]
                self.seating.price[b] = max(self.seating.price[b], self.seating.least_price(b))
                self.seating.change -= self.seating.price[b] * self.seating.room[b]
                self.seating.touch_host(b)
            for a in range(self.seating.agent_count):
                self.seat(a)
            is_found = self.balancing.balance(most, last_step)
            self.total = self.seating.change
            if not is_found and self.seating.steps <= last_step:
                self.total = max(self.total, most + 1)
            self.seating.keep()
        return is_found

    def seat(self, a: int) -> None:
        """In its cheapest place at the present prices, whether or not there is room."""
        self.seating.idle_cost[a] = PENALTY if self.narrowing.worst[a] < INFINITY else self.idle
        self.seating.reach[a] = self.seating.start[a]
        for pair in range(self.seating.start[a], self.seating.start[a + 1]):
            if self.narrowing.is_dead[pair]:
                self.seating.cost[pair] = UNUSABLE
            else:
                self.seating.cost[pair] = self.costs[pair]
                self.seating.reach[a] = pair + 1
        self.seating.steps += 4 + self.seating.start[a + 1] - self.seating.start[a]
        self.seating.own_cost[a] = self.seating.cost_of(a, self.seating.place[a])
        best = self.seating.cheapest(a)
        if best != self.seating.place[a]:
            self.seating.link(a, best)
        self.seating.change += self.seating.total(a)

    def exclude(self, gap: int) -> bool:
        """Rule out whatever would add more than `gap` to the flow's cost. Whether anything was."""
        found = False
        with cython.nogil:
            for a in range(self.seating.agent_count):
                most = self.seating.total(a) + gap
                for pair in range(self.seating.start[a], self.seating.reach[a]):
                    price = self.seating.price[self.seating.host[pair]]
                    if not self.narrowing.is_dead[pair] and self.costs[pair] + price > most:
                        self.narrowing.kill(a, pair)
                        found = True
                if self.idle > most and self.narrowing.worst[a] == INFINITY:
                    self.narrowing.require(a, INFINITY - 1)
                    found = True
            for b in range(self.seating.host_count):
                if self.seating.price[b] > gap and self.narrowing.high[b] == INFINITY:
                    self.narrowing.bound(b, 0, INFINITY - 1)
                    found = True
            self.seating.steps += len(self.costs)
        return found

    def count_blocking(self) -> None:
        """Set each right agent's `actual` cutoff in the flow, and its number of blocking pairs."""
        with cython.nogil:
            for b in range(self.seating.host_count):
                self.actual[b] = 0 if self.seating.load[b] == self.seating.room[b] else INFINITY
                self.blocking[b] = 0
            for a in range(self.seating.agent_count):
                pair = self.seating.place[a]
                if pair != NOWHERE:
                    b = self.seating.host[pair]
                    self.actual[b] = max(self.actual[b], self.seating.host_rank[pair])
            for a in range(self.seating.agent_count):
                for pair in range(self.seating.start[a], self.seating.start[a + 1]):
                    if not self.would_gain(a, pair):
                        break
                    b = self.seating.host[pair]
                    self.blocking[b] += self.seating.host_rank[pair] < self.actual[b]
            self.seating.steps += len(self.costs)

    def would_gain(self, a: int, pair: int) -> bool:
        place = self.seating.place[a]
        return place == NOWHERE or self.seating.rank[pair] < self.seating.rank[place]

    def median_rank(self, b: int) -> int:
        """Of b's blocking pairs, of which it has some."""
        before = (self.blocking[b] - 1) // 2
        entry = self.seating.entry_start[b]
        while True:
            before -= self.would_gain(
                self.seating.entry_agent[entry], self.seating.entry_pair[entry]
            )
            if before < 0:
                return self.seating.entry_rank[entry]
            entry += 1
