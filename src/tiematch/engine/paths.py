"""Alternating paths over loose pairs, from one short proposer at a time.

One-to-one markets use the levels of Kavitha, Mehlhorn, Michail and Paluch. The clock ticks when a
tie is opened after a search; a receiver's level is the time of its oldest open pair. A search
visits receivers in falling order of the least level on their path. If it ends at level j, it has
scanned only ties opened since j, and that receiver's next level is later than now. So each receiver
pays for every pair at most once: O(nm) in all. With capacities the clock stands still, and the
search is breadth first.

It owns `stamp` and `cursor`, the visit marks, the links, the frontier and the buckets.
"""

import numpy as np

from .arrays import zeros
from .graph import Graph
from .rows import LINK, zero_rows
from .seats import Seats
from .states import CLOSED, CROWDED, HELD, HOLDS, LOOSE

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

NOBODY = -1
RECEIVERS_FETCHED = 4
SHORT_RUN, LONG_RUN = 6, 12
"""Empty levels are skipped in runs of 2 to these powers."""


class Paths:
    def __init__(self, graph: Graph, seats: Seats) -> None:
        self.seats = seats
        receivers = self.seats.receiver_count
        self.levelled = graph.left.single and graph.right.single
        self.has_two_slots_each = bool((graph.right.capacity == 1).all())
        self.stamp = seats.proposer_rows["stamp"].data
        self.cursor = seats.proposer_rows["cursor"].data

        self.visit = 0
        self.proposer_visit = seats.proposer_rows["visit"].data
        self.receiver_visit = seats.receiver_rows["visit"].data
        # Links lie in the order in which they are made, so a path is followed back with few waits.
        links = zero_rows(receivers + 1, LINK)
        self.link_owner = links["owner"].data
        self.link_seat = links["seat"].data
        self.link_parent = links["parent"].data
        self.link_pair = links["pair"].data
        self.link_receiver = links["receiver"].data
        self.link_count = 0
        self.frontier = zeros(receivers)
        self.frontier_count = 0
        # Links to receivers below the present level wait in one list a level, stored plus 1.
        self.bucket = zeros(graph.size + 2 if self.levelled else 1)
        self.next_in_bucket = zeros(receivers)
        # For each run of levels, the last search that put a receiver off to one of them.
        self.short_run_visit = zeros((len(self.bucket) >> SHORT_RUN) + 1, np.longlong)
        self.long_run_visit = zeros((len(self.bucket) >> LONG_RUN) + 1, np.longlong)

    def is_still_loose(self, pair: int) -> bool:
        """For a pair that is flagged loose. If the flag is stale, the pair is closed."""
        if self.seats.partner_rank[pair] == self.seats.receiver_bound[self.seats.partner[pair]]:
            return True
        self.seats.state[pair] = CLOSED
        return False

    def fetch_pair(self, pair: int) -> None:
        prefetch(self.seats.state[pair])
        prefetch(self.seats.partner[pair])
        prefetch(self.seats.partner_rank[pair])

    def fetch_receivers(self, a: int) -> None:
        """The first few that a scan of a's tie will meet."""
        cursor = self.cursor[a]
        end = self.seats.tie_end[a]
        length = end - self.seats.tie_start[a]
        for i in range(min(length, RECEIVERS_FETCHED)):
            pair = cursor + i if cursor + i < end else cursor + i - length
            prefetch(self.seats.receiver_bound[self.seats.partner[pair]])

    def stop_after(self, a: int, pair: int, steps: int) -> None:
        """Scans go round a tie from where the last stopped, lest a long one be read many times."""
        self.cursor[a] = pair + 1 if pair + 1 < self.seats.tie_end[a] else self.seats.tie_start[a]
        self.seats.steps += steps

    def take_free_seats(self, a: int) -> bool:
        """Take seats that no search could better. Say if a is still short, with pairs to try."""
        untried = False
        end = self.seats.tie_end[a]
        length = end - self.seats.tie_start[a]
        cursor = self.cursor[a]
        for i in range(length):
            pair = cursor + i if cursor + i < end else cursor + i - length
            if self.seats.state[pair] == LOOSE and self.is_still_loose(pair):
                b = self.seats.partner[pair]
                if self.has_room(b) and self.seats.level[b] >= self.stamp[a]:
                    self.seats.state[pair] = HELD
                    self.seats.seat_at_bound(b, pair, a)
                    self.seats.holding[a] += 1
                    if self.seats.holding[a] == self.seats.quota[a]:
                        self.stop_after(a, pair, i + 1)
                        return False
                else:
                    untried = True
        self.seats.steps += length
        return untried

    def has_room(self, b: int) -> bool:
        """As `free_seats(b) > 0`, but from b's row alone."""
        capacity = self.seats.seat_start[b + 1] - self.seats.seat_start[b] - 1
        return self.seats.above[b] + self.seats.at_bound[b] < capacity

    def begin_visit(self) -> None:
        self.visit += 1
        self.link_count = 0
        self.frontier_count = 0

    def search(self, root: int) -> None:
        """Augment from a short proposer, or lower every receiver that it can reach."""
        self.begin_visit()
        level = self.stamp[root]
        free = self.reach_from(root, NOBODY, NOBODY, level)
        done = 0
        while free == NOBODY:
            if done < self.frontier_count:
                free = self.reach_through(self.frontier[done], level)
                done += 1
            elif self.frontier_count < self.link_count:
                level = self.level_below(level)
                link = self.bucket[level] - 1
                self.bucket[level] = 0
                while link != NOBODY and free == NOBODY:
                    free = self.admit(link)
                    link = self.next_in_bucket[link] - 1
            else:
                break
        if self.frontier_count < self.link_count:
            for link in range(self.link_count):
                self.bucket[self.seats.level[self.link_receiver[link]]] = 0
        if free != NOBODY:
            self.augment(free)
        else:
            if self.seats.log_count >= 0 and self.frontier_count > 0:
                self.note_frontier()
            for i in range(self.frontier_count):
                b = self.link_receiver[self.frontier[i]]
                self.seats.lower(b, self.seats.receiver_bound[b] - 1)

    def level_below(self, level: int) -> int:
        """The next that has a receiver waiting. There is one."""
        while True:
            level -= 1
            self.seats.steps += 1
            if self.long_run_visit[level >> LONG_RUN] != self.visit:
                level = level >> LONG_RUN << LONG_RUN
            elif self.short_run_visit[level >> SHORT_RUN] != self.visit:
                level = level >> SHORT_RUN << SHORT_RUN
            elif self.bucket[level]:
                return level

    def note_frontier(self) -> None:
        self.seats.note(CROWDED, NOBODY, NOBODY)
        for i in range(self.frontier_count):
            b = self.link_receiver[self.frontier[i]]
            self.seats.note(HOLDS, NOBODY, b)
            end = self.seats.seat_start[b + 1]
            for seat in range(end - self.seats.at_bound[b], end - self.seats.firm[b]):
                if self.seats.is_loose(self.seats.seat_owner[seat], self.seats.seat_pair[seat]):
                    self.seats.note(HOLDS, self.seats.seat_owner[seat], b)

    def reach_from(self, a: int, seat: int, parent: int, level: int) -> int:
        """Follow a's loose pairs. Like the next two, it gives a link to a free seat, or NOBODY."""
        self.proposer_visit[a] = self.visit
        end = self.seats.tie_end[a]
        length = end - self.seats.tie_start[a]
        cursor = self.cursor[a]
        for i in range(length):
            pair = cursor + i if cursor + i < end else cursor + i - length
            if self.seats.state[pair] != LOOSE:
                continue
            b = self.seats.partner[pair]
            if self.has_two_slots_each:  # Then b's seat is known before its row has come.
                prefetch(self.seats.seat_owner[2 * b + 1])
            if not self.is_still_loose(pair) or self.receiver_visit[b] == self.visit:
                continue
            self.receiver_visit[b] = self.visit
            link = self.link_count
            self.link_count += 1
            self.link_owner[link] = a
            self.link_seat[link] = seat
            self.link_parent[link] = parent
            self.link_pair[link] = pair
            self.link_receiver[link] = b
            if self.seats.level[b] < level:
                self.next_in_bucket[link] = self.bucket[self.seats.level[b]]
                self.bucket[self.seats.level[b]] = link + 1
                self.short_run_visit[self.seats.level[b] >> SHORT_RUN] = self.visit
                self.long_run_visit[self.seats.level[b] >> LONG_RUN] = self.visit
            elif self.admit(link) != NOBODY:
                self.stop_after(a, pair, i + 1)
                return link
        self.seats.steps += length
        return NOBODY

    def admit(self, link: int) -> int:
        b = self.link_receiver[link]
        self.frontier[self.frontier_count] = link
        self.frontier_count += 1
        prefetch(self.seats.seat_owner[self.seats.seat_start[b + 1] - 1])
        return link if self.has_room(b) else NOBODY

    def reach_through(self, link: int, level: int) -> int:
        b = self.link_receiver[link]
        end = self.seats.seat_start[b + 1]
        for seat in range(end - self.seats.at_bound[b], end - self.seats.firm[b]):
            a = self.seats.seat_owner[seat]
            self.seats.steps += 1
            pair = self.seats.seat_pair[seat]
            # If a can leave this seat, then its tie lies round this pair.
            self.fetch_pair(pair)
            if self.proposer_visit[a] != self.visit and pair >= self.seats.tie_start[a]:
                free = self.reach_from(a, seat, link, level)
                if free != NOBODY:
                    return free
        return NOBODY

    def augment(self, link: int) -> None:
        self.seats.state[self.link_pair[link]] = HELD
        self.seats.seat_at_bound(
            self.link_receiver[link], self.link_pair[link], self.link_owner[link]
        )
        while self.link_parent[link] != NOBODY:
            seat = self.link_seat[link]
            link = self.link_parent[link]
            self.seats.state[self.seats.seat_pair[seat]] = LOOSE
            self.seats.state[self.link_pair[link]] = HELD
            self.seats.seat_pair[seat] = self.link_pair[link]
            self.seats.seat_owner[seat] = self.link_owner[link]
        self.seats.holding[self.link_owner[link]] += 1
