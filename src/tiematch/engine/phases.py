"""Augment from all the searching proposers at once, in the manner of Hopcroft and Karp.

Single searches read the same pairs again and again when many proposers are short together. A phase
puts the agents in layers by breadth-first search, then takes paths down the layers, reading each
pair once. It takes a free seat in any layer, and lowers no bound.
"""

from .arrays import zeros
from .graph import Graph
from .paths import Paths
from .states import LOOSE

NOBODY = -1
NO_LEVEL = -1
DEAD_END = -1


class Phases(Paths):
    def __init__(self, graph: Graph, strong: bool) -> None:
        Paths.__init__(self, graph, strong)
        self.searching = zeros(self.proposer_count)
        self.searching_count = 0
        self.shortfall = 0
        self.reached = zeros(self.proposer_count)
        self.reached_count = 0
        self.layer = zeros(self.proposer_count)
        self.next_pair = zeros(self.proposer_count)
        self.receiver_layer = zeros(self.receiver_count)
        self.next_seat = zeros(self.receiver_count)

    def phase(self) -> bool:
        """Say whether any path was found."""
        self.visit += 1
        self.reached_count = 0
        for i in range(self.searching_count):
            self.enter(self.searching[i], 0)
        done = 0
        found = False
        while done < self.reached_count:
            found |= self.spread_from(self.reached[done])
            done += 1
        if found:
            for i in range(self.searching_count):
                self.descend(self.searching[i])
            self.flatten_levels()
            self.count_shortfall()
        return found

    def count_shortfall(self) -> None:
        """Add up the seats that the searching proposers lack, and let go of those that are full."""
        self.shortfall = 0
        kept = 0
        for i in range(self.searching_count):
            a = self.searching[i]
            if self.holding[a] < self.quota[a]:
                self.shortfall += self.quota[a] - self.holding[a]
                self.searching[kept] = a
                kept += 1
            else:
                self.queued[a] = 0
        self.searching_count = kept

    def enter(self, a: int, layer: int) -> None:
        self.proposer_visit[a] = self.visit
        self.layer[a] = layer
        self.next_pair[a] = self.tie_start[a]
        self.reached[self.reached_count] = a
        self.reached_count += 1

    def spread_from(self, a: int) -> bool:
        """Put a's new receivers in its layer and their holders in the next. Say if one is free."""
        found = False
        for _ in range(self.tie_end[a] - self.tie_start[a]):
            pair = self.next_loose(a)
            if pair == NOBODY or self.receiver_visit[self.partner[pair]] == self.visit:
                continue
            b = self.partner[pair]
            end = self.seat_start[b + 1]
            self.receiver_visit[b] = self.visit
            self.receiver_layer[b] = self.layer[a]
            self.next_seat[b] = end - self.at_bound[b]
            found |= self.free_seats(b) > 0
            for seat in range(end - self.at_bound[b], end - self.firm[b]):
                holder = self.seat_owner[seat]
                self.steps += 1
                new = self.proposer_visit[holder] != self.visit
                if new and self.is_loose(holder, self.seat_pair[seat]):
                    self.enter(holder, self.layer[a] + 1)
        return found

    def descend(self, root: int) -> None:
        """Depth first, until the root is full or every way down from it is spent."""
        a = root
        while self.holding[root] < self.quota[root]:
            self.steps += 1
            pair = self.next_pair[a]
            if pair == self.tie_end[a]:
                self.layer[a] = DEAD_END
                if a == root:
                    break
                a = self.via_owner[self.partner[self.seat_pair[self.via_seat[a]]]]
                continue
            b = self.partner[pair]
            if self.state[pair] != LOOSE or self.receiver_layer[b] != self.layer[a]:
                self.next_pair[a] += 1
                continue
            self.via_pair[b] = pair
            self.via_owner[b] = a
            seat = self.next_seat[b]
            if self.free_seats(b) > 0:
                self.augment(root, b)
                a = root
            elif seat == self.seat_start[b + 1] - self.firm[b]:
                self.next_pair[a] += 1
            elif self.leads_down(seat, self.layer[a] + 1):
                a = self.seat_owner[seat]
                self.via_seat[a] = seat
            else:
                self.next_seat[b] += 1

    def leads_down(self, seat: int, layer: int) -> bool:
        """A holder whose pair is loose has been given a layer in this phase."""
        holder = self.seat_owner[seat]
        return self.layer[holder] == layer and self.is_loose(holder, self.seat_pair[seat])

    def flatten_levels(self) -> None:
        """Phases pay no heed to levels, so all open ties count as opened now."""
        if self.levelled and self.clock > 0:
            for a in range(self.proposer_count):
                self.stamp[a] = self.clock
            for b in range(self.receiver_count):
                if self.level[b] != NO_LEVEL:
                    self.level[b] = self.clock
