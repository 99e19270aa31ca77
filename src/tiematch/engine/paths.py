"""Alternating paths over loose pairs, from one short proposer at a time.

One-to-one markets use the levels of Kavitha, Mehlhorn, Michail and Paluch. The clock ticks when a
tie is opened after a search; a receiver's level is the time of its oldest open pair. A search
visits receivers in falling order of the least level on their path. If it ends at level j, it has
scanned only ties opened since j, and that receiver's next level is later than now. So each receiver
pays for every pair at most once: O(nm) in all. With capacities the clock stands still, and the
search is breadth first.

It owns `stamp` and `cursor`, the visit marks, the `via_` links, the frontier and the buckets.
"""

import numpy as np

from .arrays import zeros
from .graph import Graph
from .rows import VIA, zero_rows
from .seats import Seats
from .states import CLOSED, CROWDED, HELD, HOLDS, LOOSE

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

NOBODY = -1
SHORT_RUN, LONG_RUN = 6, 12
"""Empty levels are skipped in runs of 2 to these powers."""


class Paths:
    def __init__(self, graph: Graph, seats: Seats) -> None:
        self.seats = seats
        receivers = self.seats.receiver_count
        self.levelled = graph.left.single and graph.right.single
        self.has_two_slots_each = bool((graph.right.capacity == 1).all())
        self.searched = False
        self.stamp = seats.proposer_rows["stamp"].data
        self.cursor = seats.proposer_rows["cursor"].data

        self.visit = 0
        self.proposer_visit = seats.proposer_rows["visit"].data
        self.receiver_visit = seats.receiver_rows["visit"].data
        self.via_seat = seats.proposer_rows["via_seat"].data
        via = zero_rows(receivers, VIA)
        self.via_pair = via["pair"].data
        self.via_owner = via["owner"].data
        self.frontier = zeros(receivers)
        self.frontier_count = 0
        # Receivers reached below the present level wait in one linked list a level, stored plus 1.
        self.put_off = zeros(receivers)
        self.put_off_count = 0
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

    def search(self, root: int) -> None:
        """Augment from a short proposer, or lower every receiver that it can reach."""
        self.visit += 1
        self.searched = self.levelled
        self.frontier_count = 0
        self.put_off_count = 0
        level = self.stamp[root]
        free = self.reach_from(root, level)
        done = 0
        brought_back = 0
        while free == NOBODY:
            if done < self.frontier_count:
                free = self.reach_through(self.frontier[done], level)
                done += 1
            elif brought_back < self.put_off_count:
                level = self.level_below(level)
                b = self.bucket[level] - 1
                while b != NOBODY and free == NOBODY:
                    free = self.admit(b)
                    brought_back += 1
                    b = self.next_in_bucket[b] - 1
            else:
                break
        for i in range(self.put_off_count):
            self.bucket[self.seats.level[self.put_off[i]]] = 0
        if free != NOBODY:
            self.augment(root, free)
        else:
            if self.seats.log_count >= 0 and self.frontier_count > 0:
                self.note_frontier()
            for i in range(self.frontier_count):
                self.seats.lower(self.frontier[i], self.seats.receiver_bound[self.frontier[i]] - 1)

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
            b = self.frontier[i]
            self.seats.note(HOLDS, NOBODY, b)
            end = self.seats.seat_start[b + 1]
            for seat in range(end - self.seats.at_bound[b], end - self.seats.firm[b]):
                if self.seats.is_loose(self.seats.seat_owner[seat], self.seats.seat_pair[seat]):
                    self.seats.note(HOLDS, self.seats.seat_owner[seat], b)

    def reach_from(self, a: int, level: int) -> int:
        """Follow a's loose pairs. Like the next two, it gives a free receiver or NOBODY."""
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
            self.via_pair[b] = pair
            self.via_owner[b] = a
            if self.seats.level[b] < level:
                self.put_off[self.put_off_count] = b
                self.put_off_count += 1
                self.next_in_bucket[b] = self.bucket[self.seats.level[b]]
                self.bucket[self.seats.level[b]] = b + 1
                self.short_run_visit[self.seats.level[b] >> SHORT_RUN] = self.visit
                self.long_run_visit[self.seats.level[b] >> LONG_RUN] = self.visit
            elif self.admit(b) != NOBODY:
                self.stop_after(a, pair, i + 1)
                return b
        self.seats.steps += length
        return NOBODY

    def admit(self, b: int) -> int:
        self.frontier[self.frontier_count] = b
        self.frontier_count += 1
        prefetch(self.seats.seat_owner[self.seats.seat_start[b + 1] - 1])
        return b if self.has_room(b) else NOBODY

    def reach_through(self, b: int, level: int) -> int:
        end = self.seats.seat_start[b + 1]
        for seat in range(end - self.seats.at_bound[b], end - self.seats.firm[b]):
            a = self.seats.seat_owner[seat]
            self.seats.steps += 1
            pair = self.seats.seat_pair[seat]
            # If a can leave this seat, then its tie lies round this pair.
            prefetch(self.seats.state[pair])
            prefetch(self.seats.partner[pair])
            prefetch(self.seats.partner_rank[pair])
            if self.proposer_visit[a] != self.visit and pair >= self.seats.tie_start[a]:
                self.via_seat[a] = seat
                free = self.reach_from(a, level)
                if free != NOBODY:
                    return free
        return NOBODY

    def augment(self, root: int, b: int) -> None:
        a = self.via_owner[b]
        self.seats.state[self.via_pair[b]] = HELD
        self.seats.seat_at_bound(b, self.via_pair[b], a)
        while a != root:
            seat = self.via_seat[a]
            given_up = self.seats.seat_pair[seat]
            self.seats.state[given_up] = LOOSE
            b = seat // 2 if self.has_two_slots_each else self.seats.partner[given_up]
            a = self.via_owner[b]
            self.seats.seat_pair[seat] = self.via_pair[b]
            self.seats.seat_owner[seat] = a
            self.seats.state[self.via_pair[b]] = HELD
        self.seats.holding[root] += 1
