"""Bounds on the right agents' cutoffs that hold in every weakly stable matching, and only tighten.

Each left agent has one seat. A right agent's *cutoff* is the worst rank that it holds if it is
full, and infinity if not. A matching is weakly stable just when each pair ranked above its right
agent's cutoff has its left agent placed at least as well. With `low` <= cutoff <= `high`:

1. A pair ranked above `low` has its left agent placed at least as well: worse pairs are *dead*.
2. A pair ranked below `high` is dead.
3. The cutoff is no better than the rank at which the live pairs first fill the right agent.
4. It is no worse than the rank at which pairs that are their left agent's *only best* fill it.
5. If all of a left agent's live pairs are worse than some pair, that pair is not above the cutoff.
6. A left agent that must be placed, and has one live pair, holds it: that is not below the cutoff.

For example, x has one seat and ranks a, b, c in turn, and b lists only x. By 4, `high` is 2; so by
2, the pair of c and x is dead.
"""

import numpy as np

from ...engine.arrays import INFINITY, filled, view
from ...engine.graph import Graph

try:
    import cython
except ImportError:
    from ...engine import uncompiled as cython

NONE = -1


class Narrowing:
    """All that changes is in `state`, so that a copy of it is a node of a search.

    Its parts are `low` and `high`; by left agent, the `worst` rank that it may get, which is
    infinite if it may go unplaced, and its `only_best` pair; and `is_dead`, by pair.
    """

    def __init__(self, graph: Graph) -> None:
        agents, hosts = graph.left, graph.right
        self.agent_count = agents.count
        self.host_count = hosts.count
        self.start = view(agents.start)
        self.host = view(agents.partner)
        self.rank = view(agents.rank)
        self.host_rank = view(agents.partner_rank)
        self.entry_start = view(hosts.start)
        self.entry_agent = view(hosts.partner)
        self.entry_rank = view(hosts.rank)
        self.entry_pair = view(hosts.twin)
        self.seats = view(hosts.capacity)
        sizes = [hosts.count, hosts.count, agents.count, agents.count, graph.size]
        self.state = np.repeat(np.array([0, INFINITY, INFINITY, NONE, 0], np.int32), sizes)
        parts = np.split(self.state, np.cumsum(sizes)[:-1])
        self.low = parts[0].data
        self.high = parts[1].data
        self.worst = parts[2].data
        self.only_best = parts[3].data
        self.is_dead = parts[4].data
        # Those to look at again: the agents on a stack, the hosts in a ring.
        self.agents_due = view(np.arange(agents.count))
        self.agent_is_due = filled(agents.count, 1)
        self.agents_due_count = agents.count
        self.hosts_due = view(np.arange(hosts.count))
        self.host_is_due = filled(hosts.count, 1)
        self.first_host_due = 0
        self.hosts_due_count = hosts.count
        self.has_failed = False
        self.steps = 0

    def run(self) -> bool:
        """Until nothing changes. False if no weakly stable matching is within the bounds."""
        with cython.nogil:
            while self.agents_due_count > 0 or self.hosts_due_count > 0:
                if self.agents_due_count > 0:
                    self.agents_due_count -= 1
                    a = self.agents_due[self.agents_due_count]
                    self.agent_is_due[a] = 0
                    if not self.has_failed:
                        self.look_at_agent(a)
                else:
                    b = self.hosts_due[self.first_host_due]
                    self.first_host_due = (self.first_host_due + 1) % self.host_count
                    self.hosts_due_count -= 1
                    self.host_is_due[b] = 0
                    if not self.has_failed:
                        self.look_at_host(b)
        is_possible = not self.has_failed
        self.has_failed = False
        return is_possible

    def bound(self, b: int, low: int, high: int) -> None:
        if low > self.low[b] or high < self.high[b]:
            self.low[b] = max(low, self.low[b])
            self.high[b] = min(high, self.high[b])
            self.wake_host(b)

    def kill(self, a: int, pair: int) -> None:
        if not self.is_dead[pair]:
            self.is_dead[pair] = 1
            self.wake_agent(a)
            self.wake_host(self.host[pair])

    def require(self, a: int, rank: int) -> None:
        """It must be placed at this rank or better."""
        if rank < self.worst[a]:
            self.worst[a] = rank
            self.wake_agent(a)

    def wake_agent(self, a: int) -> None:
        if not self.agent_is_due[a]:
            self.agent_is_due[a] = 1
            self.agents_due[self.agents_due_count] = a
            self.agents_due_count += 1

    def wake_host(self, b: int) -> None:
        if not self.host_is_due[b]:
            self.host_is_due[b] = 1
            self.hosts_due[(self.first_host_due + self.hosts_due_count) % self.host_count] = b
            self.hosts_due_count += 1

    def look_at_agent(self, a: int) -> None:
        best = NONE
        best_rank = INFINITY
        as_good = 0
        live = 0
        for pair in range(self.start[a], self.start[a + 1]):
            if self.rank[pair] > self.worst[a] and not self.is_dead[pair]:
                self.is_dead[pair] = 1
                self.wake_host(self.host[pair])
            if not self.is_dead[pair]:
                live += 1
                if self.rank[pair] <= best_rank:
                    best = pair
                    best_rank = self.rank[pair]
                    as_good += 1
        self.steps += 8 + 2 * (self.start[a + 1] - self.start[a])
        for pair in range(self.start[a], self.start[a + 1]):
            if self.rank[pair] >= best_rank:
                break
            self.bound(self.host[pair], 0, self.host_rank[pair])
        if as_good == 1 and self.only_best[a] != best:
            self.wake_host(self.host[best])
        self.only_best[a] = best if as_good == 1 else NONE
        if self.worst[a] < INFINITY and live == 0:
            self.has_failed = True
        if self.worst[a] < INFINITY and live == 1:
            self.bound(self.host[best], self.host_rank[best], INFINITY)

    def look_at_host(self, b: int) -> None:
        live = 0
        only_best = 0
        for entry in range(self.entry_start[b], self.entry_start[b + 1]):
            a = self.entry_agent[entry]
            pair = self.entry_pair[entry]
            rank = self.entry_rank[entry]
            # Until the live pairs have filled it, the cutoff is at least this rank.
            if live < self.seats[b]:
                self.low[b] = max(self.low[b], rank)
            if self.is_dead[pair]:
                continue
            if rank > self.high[b]:
                self.is_dead[pair] = 1
                self.wake_agent(a)
                continue
            live += 1
            only_best += self.only_best[a] == pair
            if only_best == self.seats[b]:
                self.high[b] = min(self.high[b], rank)
        if live < self.seats[b]:
            self.low[b] = INFINITY
        if self.low[b] > self.high[b]:
            self.has_failed = True
        for entry in range(self.entry_start[b], self.entry_start[b + 1]):
            if self.entry_rank[entry] >= self.low[b]:
                break
            self.require(self.entry_agent[entry], self.rank[self.entry_pair[entry]])
        self.steps += 8 + 2 * (self.entry_start[b + 1] - self.entry_start[b])
