"""Simulated annealing over the hosts' cutoffs, with a minimum-cost flow for each setting.

A move shifts a few cutoffs. If that leaves a fault, it may go on as deferred acceptance would:
a host with too many claims lowers its cutoff, and one with a free seat raises it. All arithmetic is
in integers, so the same seed gives the same walk, compiled or not.

It owns the random state, the running `energy`, and the best places met.
"""

import numpy as np

from ...aims.goal import Costs
from ...engine.arrays import INFINITY, Array, lengths_of, view, zeros
from ...engine.graph import Lists
from .balancing import Balancing
from .seating import Seating
from .state import FREE, FROZEN, NOWHERE, PENALTY, RoundState

try:
    import cython
except ImportError:
    from ...engine import uncompiled as cython

MODULUS = 2**31 - 1
MOST_STEPS_A_MOVE = 20_000_000
DRAWS = 4096
# The chances, in percent, that a move goes on to mend its faults, or takes in more.
CHAIN = 15
ANOTHER_HOST = 25
ANOTHER_TIE, ANOTHER_FINE_TIE = 50, 90
STRIDES_A_ROOT = 3
"""Where a host has many ties, a cutoff moves by about the root of their number, divided by this."""
MOST_LINKS = 10
MOST_FAULTS = 2


def _chances_of_another_tie(hosts: Lists) -> Array:
    """By host. A walk in strides of one or two would take too long to cross a long strict list."""
    ties, is_filled = np.ones(hosts.count), lengths_of(hosts.start) > 0
    ties[is_filled] = hosts.rank[hosts.start[1:][is_filled] - 1].clip(1)
    percent: Array = 100 - 100 * STRIDES_A_ROOT // np.sqrt(ties)
    return percent.clip(ANOTHER_TIE, ANOTHER_FINE_TIE)


class Annealing:
    """`best` holds the places of the cheapest matching met, once `best_faults` is 0."""

    def __init__(self, state: RoundState, costs: Costs, seed: int) -> None:
        self.seating = Seating(state, costs)
        self.balancing = Balancing(self.seating)
        self.random = seed % (MODULUS - 1) + 1
        # Quantiles of the exponential distribution, in 256ths.
        quantiles = -256 * np.log((np.arange(DRAWS) + 0.5) / DRAWS)
        self.exponential = quantiles.round().astype(np.int32).data
        self.another_tie = view(_chances_of_another_tie(state.graph.right))
        self.energy = 0
        self.prize = costs.prize
        self.best_energy = -self.prize * self.seating.placed
        self.best_faults = self.seating.faults
        self.best_placed = self.seating.placed
        self.best = np.array(self.seating.place).data
        self.strayed = zeros(self.seating.agent_count, np.uint8)
        self.strays = zeros(self.seating.agent_count)
        self.stray_count = 0

    def advance(self, steps: int, temperature: int, enough_placed: int) -> None:
        """Work for about `steps`, at a `temperature` in 256ths of a unit of cost."""
        with cython.nogil:
            end = self.seating.steps + steps
            while self.seating.steps < end and (
                self.best_faults > 0 or self.best_placed < enough_placed
            ):
                self.seating.steps += 30
                if self.balancing.awake < self.seating.agent_count:
                    self.balancing.awake += 1
                    self.seating.reseat(self.balancing.awake - 1)
                    self.conclude(
                        self.balancing.balance(0, self.seating.steps + 1000 * MOST_STEPS_A_MOVE)
                    )
                else:
                    limit = temperature * self.exponential[self.below(DRAWS)] // 65536
                    self.conclude(self.try_move(limit))

    def below(self, count: int) -> int:
        self.random = self.random * 48271 % MODULUS
        return self.random % count

    def chance(self, percent: int) -> bool:
        return self.below(100) < percent

    def try_move(self, limit: int) -> bool:
        last_step = self.seating.steps + MOST_STEPS_A_MOVE
        upward = self.below(2)
        b = self.below(self.seating.host_count)
        links = 1 + self.below(MOST_LINKS) if self.chance(CHAIN) else 0
        if self.seating.faults > 0 and self.below(2):
            self.touch_faults()
            self.mend_a_fault(upward)
            limit += PENALTY // 2
        else:
            self.shift(b, upward, self.stride(b))
            while self.chance(ANOTHER_HOST):
                b = self.rival(b)
                self.shift(b, self.below(2), self.stride(b))
        while self.balancing.balance(limit + min(links, MOST_FAULTS) * PENALTY, last_step):
            if self.seating.change <= limit:
                return True
            if self.seating.change < PENALTY // 2 or not self.mend_a_fault(upward):
                break
            links -= 1
        return False

    def stride(self, b: int) -> int:
        ties = 1
        while self.chance(self.another_tie[b]):
            ties += 1
        return ties

    def rival(self, b: int) -> int:
        """Another host of someone near b's cutoff."""
        size = self.seating.entry_start[b + 1] - self.seating.entry_start[b]
        if size == 0:
            return b
        entry = self.seating.first_entry(b, self.seating.cutoff[b]) + self.below(5) - 2
        a = self.seating.entry_agent[
            max(self.seating.entry_start[b], min(entry, self.seating.entry_start[b + 1] - 1))
        ]
        return self.seating.host[
            self.seating.start[a] + self.below(self.seating.reach[a] - self.seating.start[a])
        ]

    def shift(self, b: int, upward: int, ties: int) -> bool:
        """Move a cutoff by some of the ties that matter, but never back within one move."""
        cutoff = self.seating.cutoff[b]
        before = self.seating.old_cutoff[b] if self.seating.host_mark[b] else cutoff
        if before > cutoff if upward else before < cutoff:
            return False
        first = self.seating.first_entry(b, cutoff)
        entry = first if upward else first - 1
        while ties > 0 and self.seating.entry_start[b] <= entry < self.seating.entry_start[b + 1]:
            if self.seating.entry_rank[entry] != cutoff and self.seating.matters(entry):
                cutoff = self.seating.entry_rank[entry]
                ties -= 1
            entry += 1 if upward else -1
            self.seating.steps += 1
        if ties > 0:
            cutoff = INFINITY if upward else cutoff
        cutoff = max(cutoff, self.seating.least_cutoff[b])
        if cutoff == self.seating.cutoff[b]:
            return False
        self.seating.set_cutoff(b, cutoff)
        return True

    def touch_faults(self) -> None:
        """Bring one old fault of each kind within the view of `mend_a_fault`."""
        first = self.below(self.seating.agent_count)
        for i in range(self.seating.agent_count):
            self.seating.steps += 1
            if self.has_unmet_claim((first + i) % self.seating.agent_count):
                self.seating.touch_agent((first + i) % self.seating.agent_count)
                break
        first = self.below(self.seating.host_count)
        for i in range(self.seating.host_count):
            self.seating.steps += 1
            if self.has_free_seat((first + i) % self.seating.host_count):
                self.seating.touch_host((first + i) % self.seating.host_count)
                break

    def has_unmet_claim(self, a: int) -> bool:
        return self.seating.place[a] == NOWHERE and self.seating.idle_cost[a] == PENALTY

    def has_free_seat(self, b: int) -> bool:
        return self.seating.load[b] < self.seating.room[b] and self.seating.cutoff[b] != INFINITY

    def mend_a_fault(self, upward: int) -> bool:
        """Faults that continue the move's own direction come first."""
        if upward:
            return self.fill_a_seat() or self.meet_a_claim()
        return self.meet_a_claim() or self.fill_a_seat()

    def fill_a_seat(self) -> bool:
        for i in range(self.seating.touched_host_count - 1, -1, -1):
            self.seating.steps += 1
            if self.has_free_seat(self.seating.touched_hosts[i]) and self.shift(
                self.seating.touched_hosts[i], 1, 1
            ):
                return True
        return False

    def meet_a_claim(self) -> bool:
        for i in range(self.seating.touched_agent_count - 1, -1, -1):
            a = self.seating.touched_agents[i]
            self.seating.steps += 1
            if not self.has_unmet_claim(a):
                continue
            size = self.seating.reach[a] - self.seating.start[a]
            first = self.below(size)
            for k in range(size):
                pair = self.seating.start[a] + (first + k) % size
                b = self.seating.host[pair]
                margin = self.seating.cutoff[b] - self.seating.host_rank[pair]
                if margin > 0 and self.seating.role[pair] != FROZEN and self.shift(b, 0, 1):
                    return True
                if margin < 0 and self.seating.bound_to_sit[a] and self.seating.role[pair] == FREE:
                    self.seating.set_cutoff(b, self.seating.host_rank[pair])
                    return True
        return False

    def conclude(self, accepted: bool) -> None:
        if accepted:
            self.account()
            self.seating.keep()
        else:
            self.seating.undo()

    def account(self) -> None:
        """Add the move to the totals. Only agents that strayed from `best` are copied to it."""
        faults = (abs(self.seating.change) + PENALTY // 2) // PENALTY
        if self.seating.change < 0:
            faults = -faults
        self.seating.faults += faults
        self.energy += self.seating.change - faults * PENALTY
        for i in range(self.seating.touched_agent_count):
            a = self.seating.touched_agents[i]
            if self.seating.place[a] != self.seating.old_place[a] and not self.strayed[a]:
                self.strayed[a] = 1
                self.strays[self.stray_count] = a
                self.stray_count += 1
        energy = self.energy - self.prize * self.seating.placed
        if self.seating.faults < self.best_faults or (
            self.seating.faults == self.best_faults and energy <= self.best_energy
        ):
            self.best_faults = self.seating.faults
            self.best_energy = energy
            self.best_placed = self.seating.placed
            for i in range(self.stray_count):
                self.best[self.strays[i]] = self.seating.place[self.strays[i]]
                self.strayed[self.strays[i]] = 0
            self.stray_count = 0
