# cython: boundscheck=False
"""Repair the minimum-cost flow after a few agents were reseated, by shortest paths over hosts.

A host over capacity sends a guest away and its price rises. One with a free seat draws a guest in
and its price falls. Either only adds to `change`, so a repair stops as soon as that passes its
limit. Agents from number `awake` on stay where they are: waking them one by one reaches the first
optimum through matchings that are all usable.

It owns `awake`, the frontier and the `via_` links.
"""

from ...engine.arrays import zeros
from .frontier import Frontier
from .seating import Seating
from .state import NOWHERE


class Balancing:
    def __init__(self, seating: Seating) -> None:
        self.seating = seating
        self.awake = 0
        self.frontier = Frontier(self.seating.host_count + 1)
        self.via_agent = zeros(self.seating.host_count)
        self.via_pair = zeros(self.seating.host_count)

    def balance(self, limit: int, last_step: int) -> bool:
        """Whether all hosts were balanced with `change` within `limit`, and in time."""
        self.seating.steps += self.seating.touched_host_count
        # Paths touch more hosts, but put none of them out of balance.
        for i in range(self.seating.touched_host_count):
            b = self.seating.touched_hosts[i]
            while self.seating.load[b] > self.seating.room[b]:
                if self.seating.steps > last_step or not self.send_away(
                    b, limit - self.seating.change
                ):
                    return False
        for i in range(self.seating.touched_host_count):
            b = self.seating.touched_hosts[i]
            while self.seating.load[b] < self.seating.room[b] and self.seating.price[
                b
            ] > self.seating.least_price(b):
                if self.seating.steps > last_step or not self.draw_in(
                    b, limit - self.seating.change
                ):
                    return False
        return self.seating.change <= limit

    def send_away(self, root: int, allowed: int) -> bool:
        """Along the cheapest path to a free seat or out of the matching, if it is allowed."""
        if allowed < 0:
            return False
        shortest = allowed // (self.seating.load[root] - self.seating.room[root]) + 1
        last_agent = NOWHERE
        last_pair = NOWHERE
        self.frontier.restart(root)
        while self.frontier.has_nearer(shortest):
            b = self.frontier.settle_nearest()
            here = self.frontier.distance[b]
            a = self.seating.first_guest[b]
            self.seating.steps += 10
            while a != NOWHERE and here < shortest:
                if a < self.awake:
                    base = here - self.seating.own_cost[a] - self.seating.price[b]
                    if base + self.seating.idle_cost[a] < shortest:
                        shortest = base + self.seating.idle_cost[a]
                        last_agent = a
                        last_pair = NOWHERE
                    self.seating.steps += self.seating.reach[a] - self.seating.start[a]
                    for pair in range(self.seating.start[a], self.seating.reach[a]):
                        target = self.seating.host[pair]
                        distance = base + self.seating.cost[pair] + self.seating.price[target]
                        if distance >= min(shortest, self.frontier.distance[target]):
                            continue
                        if self.seating.load[target] < self.seating.room[target]:
                            shortest = distance
                            last_agent = a
                            last_pair = pair
                        else:
                            self.frontier.lower(target, distance)
                            self.via_agent[target] = a
                            self.via_pair[target] = pair
                self.seating.steps += 3
                a = self.seating.next_guest[a]
        if last_agent == NOWHERE:
            return False
        self.shift_prices(shortest, 1)
        while True:
            b = self.seating.seated_at[last_agent]
            self.seating.move(last_agent, last_pair)
            if b == root:
                return True
            last_agent = self.via_agent[b]
            last_pair = self.via_pair[b]

    def draw_in(self, root: int, allowed: int) -> bool:
        """Along the cheapest path from an unplaced agent or from a seat that can stay free."""
        if allowed < 0:
            return False
        shortest = allowed // (self.seating.room[root] - self.seating.load[root]) + 1
        source = NOWHERE
        newcomer = NOWHERE
        self.frontier.restart(root)
        while self.frontier.has_nearer(shortest):
            b = self.frontier.settle_nearest()
            base = self.frontier.distance[b] + self.seating.price[b]
            if base - self.seating.least_price(b) < shortest:
                shortest = base - self.seating.least_price(b)
                source = b
                newcomer = NOWHERE
            self.seating.steps += 10
            for entry in range(self.seating.entry_start[b], self.seating.entry_start[b + 1]):
                if self.seating.entry_rank[entry] > self.seating.cutoff[b]:
                    break
                a = self.seating.entry_agent[entry]
                pair = self.seating.entry_pair[entry]
                self.seating.steps += 2
                origin = self.seating.seated_at[a]
                distance = base + self.seating.cost[pair] - self.seating.own_cost[a]
                distance -= self.seating.price[origin]
                if distance >= min(shortest, self.frontier.distance[origin]) or a >= self.awake:
                    continue
                if origin == self.seating.host_count:
                    shortest = distance
                    source = b
                    newcomer = entry
                else:
                    self.frontier.lower(origin, distance)
                    self.via_agent[origin] = a
                    self.via_pair[origin] = pair
        if source == NOWHERE:
            return False
        self.shift_prices(shortest, -1)
        if newcomer != NOWHERE:
            self.seating.move(self.seating.entry_agent[newcomer], self.seating.entry_pair[newcomer])
        while source != root:
            self.seating.move(self.via_agent[source], self.via_pair[source])
            source = self.seating.host[self.via_pair[source]]
        return True

    def shift_prices(self, shortest: int, sign: int) -> None:
        """Make the path found free of charge, and leave no other move profitable."""
        for i in range(self.frontier.settled_count):
            b = self.frontier.settled[i]
            if self.frontier.distance[b] < shortest:
                self.seating.add_to_price(b, sign * (shortest - self.frontier.distance[b]))
