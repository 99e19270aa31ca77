"""Augment from all the searching proposers in one pass, in the manner of Pothen and Fan.

Single searches read the same pairs again and again when many proposers are short together. A phase
goes depth first, and no later search in it reads a pair or a seat that an earlier one has passed,
so it takes O(m). It looks ahead for a free seat at each proposer, and reads the ties forwards and
backwards in turn. It lowers no bound.

Where few proposers can be filled, one search spoils the graph for the rest. So after a poor phase,
the next keeps to the layers of a breadth-first search, as those of Hopcroft and Karp do.

It owns the `searching` stack, the layers, and the depth-first cursors and path flags.
"""

import numpy as np

from .arrays import zeros
from .paths import Paths
from .seats import Seats
from .states import CLOSED, LOOSE

NOBODY = -1
NO_LEVEL = -1
POOR = 3
"""A poor phase fills less than one in this many of the seats lacking."""


class Phases:
    def __init__(self, seats: Seats, paths: Paths) -> None:
        self.seats, self.paths = seats, paths
        self.searching = zeros(self.seats.proposer_count)
        self.searching_count = 0
        self.shortfall = 0
        self.backwards = False
        self.layered = False
        self.layer = zeros(self.seats.proposer_count)
        self.receiver_layer = zeros(self.seats.receiver_count)
        self.reached = zeros(self.seats.proposer_count)
        self.next_glance = zeros(self.seats.proposer_count)
        self.untried = zeros(self.seats.proposer_count)
        self.next_seat = zeros(self.seats.receiver_count)
        self.on_path = zeros(self.seats.proposer_count, np.uint8)
        self.receiver_on_path = zeros(self.seats.receiver_count, np.uint8)

    def phase(self) -> bool:
        """Say whether any path was found. If none was, none exists."""
        if self.layered:
            self.lay_out()
        self.paths.visit += 1
        self.backwards = not self.backwards
        for i in range(self.searching_count):
            a = self.searching[i]
            while self.seats.holding[a] < self.seats.quota[a]:
                free = self.descend(a)
                if free == NOBODY:
                    break
                for link in range(free + 1):
                    self.on_path[self.paths.link_owner[link]] = 0
                    self.receiver_on_path[self.paths.link_receiver[link]] = 0
                self.paths.augment(free)
        before = self.shortfall
        self.shortfall = self.let_go_of_full(0)
        self.flatten_levels()
        self.layered = 0 < (before - self.shortfall) * POOR < before
        return self.shortfall < before

    def lay_out(self) -> None:
        """Give each proposer within reach its distance from those that search."""
        self.paths.visit += 1
        count = self.searching_count
        for i in range(count):
            a = self.searching[i]
            self.reached[i] = a
            self.paths.proposer_visit[a] = self.paths.visit
            self.layer[a] = 0
        done = 0
        while done < count:
            a = self.reached[done]
            done += 1
            self.seats.steps += self.seats.tie_end[a] - self.seats.tie_start[a]
            for pair in range(self.seats.tie_start[a], self.seats.tie_end[a]):
                b = self.seats.partner[pair]
                if (
                    self.paths.receiver_visit[b] == self.paths.visit
                    or self.seats.state[pair] != LOOSE
                ):
                    continue
                if self.seats.partner_rank[pair] != self.seats.receiver_bound[b]:
                    continue
                self.paths.receiver_visit[b] = self.paths.visit
                self.receiver_layer[b] = self.layer[a]
                end = self.seats.seat_start[b + 1]
                for seat in range(end - self.seats.at_bound[b], end - self.seats.firm[b]):
                    holder = self.seats.seat_owner[seat]
                    if self.paths.proposer_visit[holder] != self.paths.visit and self.may_leave(
                        seat
                    ):
                        self.paths.proposer_visit[holder] = self.paths.visit
                        self.layer[holder] = self.layer[a] + 1
                        self.reached[count] = holder
                        count += 1

    def may_leave(self, seat: int) -> bool:
        return self.seats.seat_pair[seat] >= self.seats.tie_start[self.seats.seat_owner[seat]]

    def let_go_of_full(self, first: int) -> int:
        """Among those who search, from this place on. Gives the seats that the others lack."""
        lacking = 0
        kept = first
        for i in range(first, self.searching_count):
            a = self.searching[i]
            if self.seats.holding[a] < self.seats.quota[a]:
                lacking += self.seats.quota[a] - self.seats.holding[a]
                self.searching[kept] = a
                kept += 1
            else:
                self.seats.queued[a] = 0
        self.searching_count = kept
        return lacking

    def descend(self, root: int) -> int:
        """The last link of a path from the root to a free seat, or NOBODY. Link i is at depth i."""
        link = 0
        is_found = self.enter(link, root, NOBODY)
        while not is_found:
            seat = self.seat_onward(link)
            if seat != NOBODY:
                link += 1
                is_found = self.enter(link, self.seats.seat_owner[seat], seat)
                continue
            self.on_path[self.paths.link_owner[link]] = 0
            if link == 0:
                return NOBODY
            link -= 1
            self.receiver_on_path[self.paths.link_receiver[link]] = 0
        return link

    def enter(self, link: int, a: int, seat: int) -> bool:
        """Put a on the path, and take a free seat beside it, if any. Stale pairs are closed."""
        self.on_path[a] = 1
        self.paths.link_owner[link] = a
        self.paths.link_seat[link] = seat
        self.paths.link_parent[link] = link - 1
        end = self.seats.tie_end[a]
        if self.paths.proposer_visit[a] != self.paths.visit:
            self.paths.proposer_visit[a] = self.paths.visit
            self.next_glance[a] = self.seats.tie_start[a]
            self.untried[a] = end - self.seats.tie_start[a]
            self.seats.steps += self.untried[a]
        for pair in range(self.next_glance[a], end):
            if self.seats.state[pair] != LOOSE:
                continue
            b = self.seats.partner[pair]
            if self.seats.partner_rank[pair] != self.seats.receiver_bound[b]:
                self.seats.state[pair] = CLOSED
            elif self.seats.above[b] + self.seats.at_bound[b] < self.seats.capacity[b]:
                self.next_glance[a] = pair + 1
                self.paths.link_pair[link] = pair
                self.paths.link_receiver[link] = b
                return True
        self.next_glance[a] = end
        return False

    def seat_onward(self, link: int) -> int:
        """The next seat that the link's owner could take from a holder off the path, or NOBODY."""
        a = self.paths.link_owner[link]
        while self.untried[a] > 0:
            self.seats.steps += 1
            untried = self.untried[a]
            pair = (
                self.seats.tie_start[a] + untried - 1
                if self.backwards
                else self.seats.tie_end[a] - untried
            )
            b = self.seats.partner[pair]
            in_layer = not self.layered or self.receiver_layer[b] == self.layer[a]
            if in_layer and self.seats.state[pair] == LOOSE and not self.receiver_on_path[b]:
                end = self.seats.seat_start[b + 1]
                if self.paths.receiver_visit[b] != self.paths.visit:
                    self.paths.receiver_visit[b] = self.paths.visit
                    self.next_seat[b] = end - self.seats.at_bound[b]
                for seat in range(self.next_seat[b], end - self.seats.firm[b]):
                    holder = self.seats.seat_owner[seat]
                    self.next_seat[b] = seat + 1
                    if self.layered and self.layer[holder] != self.layer[a] + 1:
                        continue
                    if not self.on_path[holder] and self.may_leave(seat):
                        self.receiver_on_path[b] = 1
                        self.paths.link_pair[link] = pair
                        self.paths.link_receiver[link] = b
                        return seat
            self.untried[a] = untried - 1
        return NOBODY

    def flatten_levels(self) -> None:
        """Phases pay no heed to levels, so all open ties count as opened now."""
        if self.paths.levelled and self.seats.clock > 0:
            for a in range(self.seats.proposer_count):
                self.paths.stamp[a] = self.seats.clock
            for b in range(self.seats.receiver_count):
                if self.seats.level[b] != NO_LEVEL:
                    self.seats.level[b] = self.seats.clock
