# cython: boundscheck=False
"""Under given cutoffs, what each seat costs and who sits where. Every change can be undone.

Each left agent has one seat to fill; the right agents are its *hosts*. A pair ranked above its
host's cutoff is a *claim*: the agent must get a place that it likes as much. A pair at or above the
cutoff may be used. The pairs that would block strongly depend only on the agent's own place, so
they add to its cost. Leaving a claim unmet, or a seat free under a finite cutoff, costs `PENALTY`.

Hosts have prices, and each agent sits where cost plus price is least. `change` is how far the
Lagrangian bound, the sum of those least totals less the price of all seats, has moved since `keep`
or `undo`. It is the change in cost once no host is over capacity or idle at a price.

It owns the lists, cutoffs, prices, costs and places, and the log for `undo`.
"""

import numpy as np

from ...aims.goal import Costs
from ...engine.arrays import INFINITY, View, filled, view, zeros
from .state import FREE, FROZEN, NOWHERE, PENALTY, UNUSABLE, RoundState


class Seating:
    def __init__(self, state: RoundState, costs: Costs) -> None:
        agents, hosts = state.graph.left, state.graph.right
        self.agent_count = agents.count
        self.real_agents = state.real_agents
        self.host_count = hosts.count
        self.start = view(agents.start)
        self.host = view(agents.partner)
        self.rank = view(agents.rank)
        self.host_rank = view(agents.partner_rank)
        self.entry_start = view(hosts.start)
        self.entry_agent = view(hosts.partner)
        self.entry_rank = view(hosts.rank)
        self.entry_pair = view(hosts.twin)
        self.role = state.role.data
        self.bound_to_sit = state.bound_to_sit.data
        self.worst_kept = view(state.worst_kept)
        self.room = view(state.room)
        self.least_cutoff = view(state.least_cutoff)
        self.unplaced_cost = costs.unplaced
        self.blocking_cost = costs.blocking
        self.pair_cost = view(costs.pair)

        self.cutoff = view(state.cutoff.copy())
        # Having no place counts as one more host, which is free of charge.
        self.price = zeros(hosts.count + 1, np.longlong)
        self.load = zeros(hosts.count)
        self.first_guest = filled(hosts.count, NOWHERE)
        self.next_guest = zeros(agents.count)
        self.previous_guest = zeros(agents.count)
        self.place = filled(agents.count, NOWHERE)
        self.seated_at = filled(agents.count, hosts.count)
        self.placed = 0
        self.cost = np.full(state.graph.size, UNUSABLE, np.longlong).data
        self.own_cost = zeros(agents.count, np.longlong)
        self.idle_cost = zeros(agents.count, np.longlong)
        # An agent's pairs from here on are behind one of its claims, and so unusable.
        self.reach = zeros(agents.count)

        self.change = 0
        self.steps = 0
        self.agent_mark = zeros(agents.count, np.uint8)
        self.touched_agents = zeros(agents.count)
        self.touched_agent_count = 0
        self.old_place = zeros(agents.count)
        self.host_mark = zeros(hosts.count, np.uint8)
        self.touched_hosts = zeros(hosts.count)
        self.touched_host_count = 0
        self.old_price = zeros(hosts.count, np.longlong)
        self.old_cutoff = zeros(hosts.count)
        self.faults = 0
        self.seat_all(view(state.place))

    def seat_all(self, place: View) -> None:
        """Start from these places where they can be used, and count the penalties."""
        for a in range(self.agent_count):
            self.cost_list(a)
            if place[a] != NOWHERE and self.cost[place[a]] != UNUSABLE:
                self.link(a, place[a])
            elif self.idle_cost[a] == PENALTY:
                self.faults += 1
        for b in range(self.host_count):
            if self.load[b] < self.room[b] and self.cutoff[b] != INFINITY:
                self.price[b] = -PENALTY
                self.faults += self.room[b] - self.load[b]

    def recount(self) -> tuple[int, int, int]:
        """The cost, the faults and the number placed, worked out afresh for the audit."""
        energy, faults, placed = 0, 0, 0
        load = np.zeros(self.host_count, int)
        for a in range(self.agent_count):
            self.cost_list(a)
            pair = self.place[a]
            if pair != NOWHERE:
                placed += a < self.real_agents
                load[self.host[pair]] += 1
                energy += self.cost[pair]
                faults += self.cost[pair] == UNUSABLE
            elif self.idle_cost[a] == PENALTY:
                faults += 1
            else:
                energy += self.idle_cost[a]
        for b in range(self.host_count):
            if load[b] > self.room[b] or self.cutoff[b] != INFINITY:
                faults += abs(self.room[b] - int(load[b]))
        return energy, faults, placed

    def cost_list(self, a: int) -> None:
        """A tie at a time; those no worse than the partners that a keeps count as one."""
        end = self.start[a]
        willing = 0
        claims = 0
        while end < self.start[a + 1] and claims == 0:
            first = end
            level = max(self.worst_kept[a], self.rank[first])
            willing_level = 0
            claims_level = 0
            while end < self.start[a + 1] and self.rank[end] <= level:
                margin = self.cutoff[self.host[end]] - self.host_rank[end]
                if margin >= 0 and self.role[end] != FROZEN:
                    if self.rank[end] < level:
                        willing += 1
                        claims += min(margin, 1)
                    else:
                        willing_level += 1
                        claims_level += min(margin, 1)
                end += 1
            for pair in range(first, end):
                own_claim = min(self.cutoff[self.host[pair]] - self.host_rank[pair], 1)
                self.cost[pair] = UNUSABLE
                if own_claim >= 0 and self.role[pair] == FREE:
                    if self.rank[pair] < level and claims == own_claim:
                        blocking = willing + claims_level - 1
                        self.cost[pair] = self.pair_cost[pair] + self.blocking_cost * blocking
                    elif self.rank[pair] == level and claims == 0:
                        blocking = willing + claims_level - own_claim
                        self.cost[pair] = self.pair_cost[pair] + self.blocking_cost * blocking
            willing += willing_level
            claims += claims_level
        for pair in range(end, self.reach[a]):
            self.cost[pair] = UNUSABLE
        self.reach[a] = end
        self.steps += 2 * (end - self.start[a]) + 8
        if claims > 0 or self.bound_to_sit[a]:
            self.idle_cost[a] = PENALTY
        else:
            self.idle_cost[a] = self.unplaced_cost + self.blocking_cost * willing
        self.own_cost[a] = self.cost_of(a, self.place[a])

    def cost_of(self, a: int, pair: int) -> int:
        return self.idle_cost[a] if pair == NOWHERE else self.cost[pair]

    def total(self, a: int) -> int:
        """The cost and price of a's place."""
        return self.own_cost[a] + self.price[self.seated_at[a]]

    def reseat(self, a: int) -> None:
        """Cost a's list afresh and give it its cheapest place, whether or not there is room."""
        self.change -= self.total(a)
        self.touch_agent(a)
        self.agent_mark[a] = 2
        self.cost_list(a)
        best = self.cheapest(a)
        if best != self.place[a]:
            self.move(a, best)
        self.change += self.total(a)

    def cheapest(self, a: int) -> int:
        """Its place at the present prices. Of equals, it keeps the pair that it has."""
        best = NOWHERE
        least = self.idle_cost[a]
        for pair in range(self.start[a], self.reach[a]):
            total = self.cost[pair] + self.price[self.host[pair]]
            best = pair if total < least else best
            least = min(least, total)
        return self.place[a] if self.total(a) == least else best

    def first_entry(self, b: int, rank: int) -> int:
        """The first of b's entries with this rank or a worse one."""
        low = self.entry_start[b]
        high = self.entry_start[b + 1]
        while low < high:
            middle = low + (high - low) // 2
            if self.entry_rank[middle] < rank:
                low = middle + 1
            else:
                high = middle
        return low

    def matters(self, entry: int) -> bool:
        pair = self.entry_pair[entry]
        return pair < self.reach[self.entry_agent[entry]] and self.role[pair] != FROZEN

    def set_cutoff(self, b: int, cutoff: int) -> None:
        self.touch_host(b)
        entry = self.first_entry(b, min(cutoff, self.cutoff[b]))
        worst = max(cutoff, self.cutoff[b])
        self.cutoff[b] = cutoff
        if self.price[b] < self.least_price(b):
            self.add_to_price(b, -self.price[b])
            entry = self.entry_start[b]
        while entry < self.entry_start[b + 1] and self.entry_rank[entry] <= worst:
            self.steps += 1
            if self.matters(entry):
                self.reseat(self.entry_agent[entry])
            entry += 1

    def least_price(self, b: int) -> int:
        """The only price at which b may have a free seat."""
        return 0 if self.cutoff[b] == INFINITY else -PENALTY

    def add_to_price(self, b: int, amount: int) -> None:
        self.touch_host(b)
        self.price[b] += amount
        self.change += amount * (self.load[b] - self.room[b])

    def move(self, a: int, pair: int) -> None:
        self.touch_agent(a)
        if self.place[a] != NOWHERE:
            self.touch_host(self.seated_at[a])
        if pair != NOWHERE:
            self.touch_host(self.host[pair])
        self.link(a, pair)

    def link(self, a: int, pair: int) -> None:
        self.steps += 8
        if self.place[a] != NOWHERE:
            b = self.seated_at[a]
            self.load[b] -= 1
            self.placed -= a < self.real_agents
            if self.first_guest[b] == a:
                self.first_guest[b] = self.next_guest[a]
            else:
                self.next_guest[self.previous_guest[a]] = self.next_guest[a]
            if self.next_guest[a] != NOWHERE:
                self.previous_guest[self.next_guest[a]] = self.previous_guest[a]
        self.place[a] = pair
        self.own_cost[a] = self.cost_of(a, pair)
        self.seated_at[a] = self.host_count
        if pair != NOWHERE:
            b = self.host[pair]
            self.seated_at[a] = b
            self.load[b] += 1
            self.placed += a < self.real_agents
            self.next_guest[a] = self.first_guest[b]
            if self.first_guest[b] != NOWHERE:
                self.previous_guest[self.first_guest[b]] = a
            self.first_guest[b] = a

    def touch_agent(self, a: int) -> None:
        """Its mark is 1, or 2 once its list has been costed afresh."""
        if not self.agent_mark[a]:
            self.agent_mark[a] = 1
            self.old_place[a] = self.place[a]
            self.touched_agents[self.touched_agent_count] = a
            self.touched_agent_count += 1

    def touch_host(self, b: int) -> None:
        if not self.host_mark[b]:
            self.host_mark[b] = 1
            self.old_price[b] = self.price[b]
            self.old_cutoff[b] = self.cutoff[b]
            self.touched_hosts[self.touched_host_count] = b
            self.touched_host_count += 1

    def undo(self) -> None:
        for i in range(self.touched_host_count):
            b = self.touched_hosts[i]
            self.price[b] = self.old_price[b]
            self.cutoff[b] = self.old_cutoff[b]
        for i in range(self.touched_agent_count):
            a = self.touched_agents[i]
            if self.place[a] != self.old_place[a]:
                self.link(a, self.old_place[a])
            if self.agent_mark[a] == 2:
                self.cost_list(a)
        self.keep()

    def keep(self) -> None:
        for i in range(self.touched_host_count):
            self.host_mark[self.touched_hosts[i]] = 0
        for i in range(self.touched_agent_count):
            self.agent_mark[self.touched_agents[i]] = 0
        self.touched_host_count = 0
        self.touched_agent_count = 0
        self.change = 0
