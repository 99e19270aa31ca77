"""The proposers' half of the engine: open ties and search alternating paths until all rest.

It owns only the schedule: `unwoken`, `in_round`, the clock's ticks, and the choice among a single
search, a wave and a phase.
"""

import numpy as np

from .arrays import INFINITY, Array, zeros
from .graph import Graph
from .paths import Paths
from .phases import Phases
from .seats import Seats
from .states import HELD, SHORT
from .waves import Waves

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

STEPS_A_CALL = 500_000
PHASE_PRICE = 1
"""What a phase costs, in passes over the pairs."""
LEAST_FOR_WAVES = 100_000
"""With fewer pairs, little time is spent waiting for memory."""
AHEAD = 4
"""How many turns apart it fetches an agent's row, its pairs and their receivers."""


class Proposals:
    def __init__(self, graph: Graph, strong: bool, seats: Seats | None = None) -> None:
        self.seats = seats or Seats(graph, strong)
        self.paths = Paths(graph, self.seats)
        self.phases = Phases(self.seats, self.paths)
        self.waves = Waves(self.seats, self.paths)
        self.unwoken = self.seats.proposer_count
        self.phase_price = PHASE_PRICE * graph.size
        self.last_phase = graph.size * (self.seats.proposer_count + self.seats.receiver_count)
        # Until then the clock stands still: levels bound the worst case, but slow the usual one.
        self.last_wave = self.last_phase if graph.size >= LEAST_FOR_WAVES else -1
        self.is_tick_due = False
        self.usual_cost = 0
        self.in_round = False

    def advance(self) -> bool:
        """Work for a moment, and say whether all is done. Python sees Ctrl-C between calls."""
        with cython.nogil:
            limit = self.seats.steps + STEPS_A_CALL
            done = False
            while not done and self.seats.steps < limit:
                done = self.work(limit)
        return done

    def step(self) -> bool:
        """The least work that leaves the state whole, for `audit`."""
        return self.work(self.seats.steps + 1)

    def work(self, limit: int) -> bool:
        """One round: every offer that needs no search, then every search. That keeps levels few.

        A phase takes the place of the searches where those, at their recent cost, would be dearer.
        Waves and phases stop after n·m steps, so that the levels' bound holds from there.
        """
        while not self.in_round and self.seats.waiting_count + self.unwoken > 0:
            if self.seats.steps >= limit:
                return False
            if self.seats.waiting_count == 0:
                self.wake_next()
            self.serve_waiting()
        if not self.in_round:
            self.in_round = True
            self.phases.shortfall = self.phases.let_go_of_full(0)
        while self.phases.searching_count > 0:
            if self.seats.steps >= limit:
                return False
            if (
                self.usual_cost * self.phases.shortfall <= self.phase_price
                or self.seats.steps > self.last_phase
            ):
                if not self.serve_abreast(0):
                    self.search_singly()
            elif not self.phases.phase():
                self.usual_cost = 0
        self.in_round = False
        return self.seats.waiting_count == 0

    def wake_next(self) -> None:
        a = self.seats.proposer_count - self.unwoken
        if self.unwoken > AHEAD:
            first = self.seats.start[a + AHEAD]
            for pair in range(first, min(first + 2, self.seats.start[a + AHEAD + 1])):
                b = self.seats.partner[pair]
                prefetch(self.seats.receiver_bound[b])
                if self.paths.has_two_slots_each:
                    prefetch(self.seats.seat_pair[2 * b])
        self.seats.wake(a)
        self.unwoken -= 1

    def search_singly(self) -> None:
        a = self.phases.searching[self.phases.searching_count - 1]
        held = self.seats.holding[a]
        before = self.seats.steps
        self.serve_searching()
        self.phases.shortfall -= self.seats.quota[a] - held
        if self.seats.holding[a] > held:
            cost = self.seats.steps - before + self.seats.tie_end[a] - self.seats.tie_start[a]
            self.usual_cost = (7 * self.usual_cost + cost) // 8

    def serve_waiting(self) -> None:
        """One step for the last proposer woken: take free seats, queue to search, or move on."""
        self.seats.waiting_count -= 1
        a = self.seats.waiting[self.seats.waiting_count]
        if self.seats.waiting_count >= 3 * AHEAD:
            self.fetch_for_waiting(self.seats.waiting_count)
        self.seats.steps += 1
        if self.seats.holding[a] < self.seats.quota[a] and self.paths.take_free_seats(a):
            self.phases.searching[self.phases.searching_count] = a
            self.phases.searching_count += 1
        else:
            self.seats.queued[a] = 0
            if self.seats.holding[a] < self.seats.quota[a]:
                self.move_on(a)

    def fetch_for_waiting(self, top: int) -> None:
        prefetch(self.seats.tie_start[self.seats.waiting[top - 3 * AHEAD]])
        cursor = self.paths.cursor[self.seats.waiting[top - 2 * AHEAD]]
        if cursor < len(self.seats.state):
            self.paths.fetch_pair(cursor)
        self.paths.fetch_receivers(self.seats.waiting[top - AHEAD])

    def serve_abreast(self, mark: int) -> bool:
        """A wave from the last who search, of those above this mark. Say whether one was due."""
        end = self.phases.searching_count
        first = max(mark, end - len(self.waves.free))
        before = self.seats.steps
        if end - first < 2 or not self.waves.resumes_at <= before <= self.last_wave:
            return False
        filled = self.waves.wave(self.phases.searching, first, end)
        self.phases.let_go_of_full(first)
        self.phases.shortfall -= filled
        if filled:
            self.usual_cost = (self.seats.steps - before) // filled
        return True

    def serve_searching(self) -> None:
        self.phases.searching_count -= 1
        a = self.phases.searching[self.phases.searching_count]
        self.seats.queued[a] = 0
        self.paths.search(a)
        self.is_tick_due = self.paths.levelled and self.seats.steps > self.last_wave
        if self.seats.holding[a] < self.seats.quota[a]:
            self.seats.wake(a)

    def move_on(self, a: int) -> None:
        """Offer a's next tie that anyone would consider. At the end a rests, with an empty tie."""
        considered = False
        while not considered and self.open_tie(a):
            for pair in range(self.seats.tie_start[a], self.seats.tie_end[a]):
                if (
                    self.seats.partner_rank[pair]
                    <= self.seats.receiver_bound[self.seats.partner[pair]]
                ):
                    self.seats.wake(a)
                    self.seats.offer(a, pair)
                    considered = True

    def open_tie(self, a: int) -> bool:
        first = self.seats.tie_end[a]
        end = first
        while end < self.seats.start[a + 1] and self.seats.rank[end] == self.seats.rank[first]:
            end += 1
        if end > self.seats.tie_start[a]:
            self.seats.note(SHORT, a, a)
        self.seats.tie_start[a] = first
        self.seats.tie_end[a] = end
        self.paths.cursor[a] = first
        self.seats.steps += end - first
        if self.is_tick_due and end > first:
            self.seats.clock += 1
            self.is_tick_due = False
        self.paths.stamp[a] = self.seats.clock
        return end > first

    def has_witness(self) -> bool:
        """Whether the state at rest proves that no stable matching exists."""
        found = False
        for a in range(self.seats.proposer_count):
            found |= self.seats.holding[a] > self.seats.quota[a]
        for b in range(self.seats.receiver_count):
            found |= self.seats.receiver_bound[b] != INFINITY and self.seats.free_seats(b) > 0
        return found

    def is_refuted(self) -> bool:
        """Whether the receivers that must be full need more pairs than the proposers can have.

        Both counts only move one way, so this settles the matter long before the engine rests.
        """
        spare = 0
        with cython.nogil:
            for a in range(self.seats.proposer_count):
                is_spent = self.seats.tie_start[a] == self.seats.start[a + 1]
                spare += (
                    min(self.seats.holding[a], self.seats.quota[a])
                    if is_spent
                    else self.seats.quota[a]
                )
            for b in range(self.seats.receiver_count):
                is_full = self.seats.receiver_bound[b] != INFINITY
                spare -= self.seats.capacity[b] if is_full else self.seats.above[b]
        return spare < 0

    def held_pairs(self) -> Array:
        """In ascending order, at a cost that follows the offers made, not the size of the graph."""
        pairs = zeros(int(np.sum(self.seats.holding)))
        count = 0
        with cython.nogil:
            for a in range(self.seats.proposer_count):
                pair = self.seats.tie_end[a]
                count += self.seats.holding[a]
                for i in range(self.seats.holding[a]):
                    pair -= 1
                    while self.seats.state[pair] != HELD:
                        pair -= 1
                    pairs[count - 1 - i] = pair
        return np.asarray(pairs)
