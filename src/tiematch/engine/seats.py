"""The receivers' half of the engine: who holds each seat, under bounds that only tighten.

Every stable matching has `t(b) <= receiver_bound[b]`, and gives proposer a a cutoff no better than
its current tie, the pairs `tie_start[a]:tie_end[a]`. An offered pair is *open* while its rank is
within b's bound. It is *loose* if it is at that bound and in a's current tie (never, for super
stability). Open pairs that are not loose are always held; loose ones are held as seats allow.

Only held pairs are stored, in `capacity + 1` slots a receiver. Those ranked above the bound form a
max-heap at the front. Those at the bound fill in from the back, the ones known not to be loose
first. With capacity 4, bound 5, and held ranks 1, 3, 5 (not loose) and 5 (loose):

    [3, 1, free, 5 loose, 5 firm]      above = 2, at_bound = 2, firm = 1

A loose pair that is not held is only a flag in `state`; it goes stale when the bound falls.

It owns the lists, each pair's `state`, the proposers' ties and their `waiting` stack, and the
receivers' bounds, levels and seats.
"""

import numpy as np

from .arrays import INFINITY, offsets, view, zeros
from .graph import Graph
from .rows import PROPOSER, RECEIVER, SEAT, zero_rows
from .states import CLOSED, FULL, HELD, LOOSE, OVERFULL

NO_LEVEL = -1


class Seats:
    def __init__(self, graph: Graph, strong: bool) -> None:
        proposers, receivers = graph.left, graph.right
        self.strong = strong
        self.proposer_count = proposers.count
        self.receiver_count = receivers.count
        self.start = view(proposers.start)
        self.partner = view(proposers.partner)
        self.rank = view(proposers.rank)
        self.partner_rank = view(proposers.partner_rank)
        self.quota = view(proposers.capacity)
        self.capacity = view(receivers.capacity)

        self.state = zeros(graph.size, np.uint8)
        self.proposer_rows = rows = zero_rows(proposers.count, PROPOSER)
        rows["tie_start"] = rows["tie_end"] = proposers.start[: proposers.count]
        self.tie_start = rows["tie_start"].data
        self.tie_end = rows["tie_end"].data
        self.holding = rows["holding"].data
        self.queued = zeros(proposers.count, np.uint8)
        self.waiting = zeros(proposers.count)
        self.waiting_count = 0

        # One row more, for the end of the last receiver's seats.
        rows = zero_rows(receivers.count + 1, RECEIVER)
        rows["seat_start"] = offsets(receivers.capacity + 1)
        self.seat_start = rows["seat_start"].data
        self.receiver_rows = rows = rows[: receivers.count]
        rows["bound"] = INFINITY
        self.receiver_bound = rows["bound"].data
        self.level = rows["level"].data
        self.clock = 0
        self.above = rows["above"].data
        self.at_bound = rows["at_bound"].data
        self.firm = rows["firm"].data

        rows = zero_rows(self.seat_start[receivers.count], SEAT)
        self.seat_pair = rows["pair"].data
        self.seat_owner = rows["owner"].data
        self.seat_rank = rows["rank"].data
        self.steps = 0
        self.log = zeros(0)
        self.log_count = -1

    def keep_log(self) -> None:
        """Note each step that tightens a bound, as (kind, proposer, receiver)."""
        self.log = zeros(3 * (6 * len(self.partner) + self.proposer_count + self.receiver_count))
        self.log_count = 0

    def note(self, kind: int, a: int, b: int) -> None:
        if self.log_count >= 0:
            self.log[self.log_count] = kind
            self.log[self.log_count + 1] = a
            self.log[self.log_count + 2] = b
            self.log_count += 3

    def offer(self, a: int, pair: int) -> None:
        """Open a pair, and settle its receiver."""
        b = self.partner[pair]
        q = self.partner_rank[pair]
        if q == self.receiver_bound[b] and self.strong:
            self.loosen(pair, b)
        elif q <= self.receiver_bound[b]:
            self.state[pair] = HELD
            self.holding[a] += 1
            if q < self.receiver_bound[b]:
                self.push_above(b, pair, a, q)
            else:
                self.seat_at_bound(b, pair, a)
            if self.above[b] == self.capacity[b]:
                self.note(FULL, self.seat_owner[self.seat_start[b]], b)
                self.lower(b, self.seat_rank[self.seat_start[b]])
            elif self.free_seats(b) < 0 and not self.release_one(b):
                self.note(OVERFULL, a, b)
                self.lower(b, self.receiver_bound[b] - 1)

    def lower(self, b: int, bound: int) -> None:
        """Lose the pairs at the old bound, and release those that the new one makes loose."""
        end = self.seat_start[b + 1]
        for seat in range(end - self.at_bound[b], end):
            self.lose(self.seat_owner[seat], self.seat_pair[seat])
        self.at_bound[b] = 0
        self.receiver_bound[b] = bound
        self.level[b] = NO_LEVEL
        top = self.seat_start[b]
        while self.above[b] > 0 and self.seat_rank[top] == bound:
            pair = self.seat_pair[top]
            a = self.seat_owner[top]
            self.pop_above(b)
            if self.is_loose(a, pair):
                self.release(a, pair, b)
            else:
                self.seat_at_bound(b, pair, a)
        self.firm[b] = self.at_bound[b]

    def release_one(self, b: int) -> bool:
        """Release a loose pair, if b holds one."""
        end = self.seat_start[b + 1]
        while self.firm[b] < self.at_bound[b]:
            seat = end - self.at_bound[b]
            pair = self.seat_pair[seat]
            a = self.seat_owner[seat]
            if self.is_loose(a, pair):
                self.at_bound[b] -= 1
                self.release(a, pair, b)
                return True
            self.firm[b] += 1
            self.move_seat(end - self.firm[b], seat)
            self.seat_pair[end - self.firm[b]] = pair
            self.seat_owner[end - self.firm[b]] = a
        return False

    def is_loose(self, a: int, pair: int) -> bool:
        """For an offered pair at its receiver's bound."""
        return self.strong and pair >= self.tie_start[a]

    def free_seats(self, b: int) -> int:
        return self.capacity[b] - self.above[b] - self.at_bound[b]

    def loosen(self, pair: int, b: int) -> None:
        self.state[pair] = LOOSE
        if self.level[b] == NO_LEVEL:
            self.level[b] = self.clock

    def release(self, a: int, pair: int, b: int) -> None:
        self.loosen(pair, b)
        self.holding[a] -= 1
        self.wake(a)

    def lose(self, a: int, pair: int) -> None:
        """The receiver has given up a held pair for good."""
        self.close(a, pair)

    def close(self, a: int, pair: int) -> None:
        self.state[pair] = CLOSED
        self.holding[a] -= 1
        self.wake(a)

    def wake(self, a: int) -> None:
        if not self.queued[a]:
            self.queued[a] = 1
            self.waiting[self.waiting_count] = a
            self.waiting_count += 1

    def seat_at_bound(self, b: int, pair: int, a: int) -> None:
        self.at_bound[b] += 1
        seat = self.seat_start[b + 1] - self.at_bound[b]
        self.seat_pair[seat] = pair
        self.seat_owner[seat] = a

    def move_seat(self, source: int, target: int) -> None:
        self.seat_pair[target] = self.seat_pair[source]
        self.seat_owner[target] = self.seat_owner[source]
        self.seat_rank[target] = self.seat_rank[source]

    def push_above(self, b: int, pair: int, a: int, q: int) -> None:
        top = self.seat_start[b]
        hole = self.above[b]
        self.above[b] += 1
        while hole > 0 and self.seat_rank[top + (hole - 1) // 2] < q:
            self.move_seat(top + (hole - 1) // 2, top + hole)
            hole = (hole - 1) // 2
        self.seat_pair[top + hole] = pair
        self.seat_owner[top + hole] = a
        self.seat_rank[top + hole] = q

    def pop_above(self, b: int) -> None:
        top = self.seat_start[b]
        self.above[b] -= 1
        size = self.above[b]
        if size > 0:
            hole = 0
            last_rank = self.seat_rank[top + size]
            while 2 * hole + 1 < size:
                child = top + 2 * hole + 1
                if child + 1 < top + size:  # A sum, as no processor could foresee a branch here.
                    child += self.seat_rank[child + 1] > self.seat_rank[child]
                if self.seat_rank[child] <= last_rank:
                    break
                self.move_seat(child, top + hole)
                hole = child - top
            self.move_seat(top + size, top + hole)
