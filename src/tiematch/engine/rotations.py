"""Every rotation, by one path-based component search (Gabow) over "if x moves, so does y".

The search starts from the proposer-optimal class. A *group* on the stack is a set of agents assumed
to move together. Its pending implications and its short proposers lie above the marks that it set
on those stacks, so merging groups only drops marks. An implication is a pair, whose state tells
its kind: OFFERED and PASSED point at the receiver, HELD (a lost pair) at the proposer. It is judged
against the committed cutoffs, and carried out only once its target is in the top group.

Agents are numbered together: proposers, then receivers. The result is a log of *moves* (an agent's
new cutoff) and of *arrivals* (a pair newly held or newly tight). The first class is rotation -1,
and an agent's move in it has the agent's own number.

It owns the stacks, the committed cutoffs (`cutoff`, `cut_start`, `cut_end`) and the log. The
two classes here inherit only to override: `lose`; and `move_on` and `work`.
"""

import numpy as np

from .arrays import INFINITY, zeros
from .graph import Graph
from .proposals import Proposals
from .rows import COMMITTED, zero_rows
from .seats import Seats
from .states import CLOSED, FROZEN, HELD, LOOSE, OFF_STACK, OFFERED, PASSED

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

AHEAD = 8
"""How many places ahead, on a stack, it fetches what it will read."""


class Implications(Seats):
    """Seats that, once the search has `begun`, stack each lost pair instead of closing it."""

    def __init__(self, graph: Graph, strong: bool) -> None:
        Seats.__init__(self, graph, strong)
        self.begun = False
        # A pair carries one implication at a time.
        self.pending_pair = zeros(graph.size)
        self.pending_owner = zeros(graph.size)
        self.pending_count = 0

    def imply(self, a: int, pair: int, kind: int) -> None:
        self.state[pair] = kind
        self.pending_pair[self.pending_count] = pair
        self.pending_owner[self.pending_count] = a
        self.pending_count += 1

    def lose(self, a: int, pair: int) -> None:
        """The proposer keeps a lost pair until the merge: it may move without the receiver."""
        if self.begun:
            # Soon a moves on, to the pairs just after this one.
            prefetch(self.tie_start[a])
            prefetch(self.start[a + 1])
            prefetch(self.rank[pair])
            prefetch(self.partner[pair])
            prefetch(self.partner_rank[pair])
            self.imply(a, pair, HELD)
        else:
            self.close(a, pair)


class RotationSearch(Proposals):
    """Run it to rest as `Proposals`, call `begin`, and run it to rest again."""

    def __init__(self, graph: Graph, strong: bool) -> None:
        self.implied = Implications(graph, strong)
        Proposals.__init__(self, graph, strong, self.implied)
        agents = self.seats.proposer_count + self.seats.receiver_count
        self.next_root = 0
        rows = zero_rows(agents, COMMITTED)
        self.cutoff = rows["cut"][self.seats.proposer_count :].data
        self.cut_start = rows["cut"][: self.seats.proposer_count].data
        self.cut_end = rows["cut_end"][: self.seats.proposer_count].data

        self.depth = rows["depth"].data  # `begin` fills it.
        self.stack = zeros(agents)
        self.stack_count = 0
        self.group_count = 0
        self.stack_mark = zeros(agents + 1)
        self.pending_mark = zeros(agents)
        self.waiting_mark = zeros(agents)
        self.searching_mark = zeros(agents)

        self.rotation_count = -1
        self.last_move = rows["last_move"].data
        self.move_count = 0
        self.move_rotation = zeros(agents + 2 * graph.size)
        self.move_cutoff = zeros(agents + 2 * graph.size)
        self.next_move = zeros(agents + 2 * graph.size)
        self.arrival_count = 0
        self.arrival_pair = zeros(graph.size)
        self.arrival_held = zeros(graph.size, np.uint8)
        self.arrival_left = zeros(graph.size)
        self.arrival_right = zeros(graph.size)

    def begin(self) -> None:
        """Log the first class, and freeze the agents that have a free seat in it."""
        self.implied.begun = True
        self.stack_count = self.seats.proposer_count + self.seats.receiver_count
        self.group_count = 1
        for agent in range(self.stack_count):
            self.stack[agent] = agent
        for a in range(self.seats.proposer_count):
            self.cut_end[a] = self.seats.start[a]
        self.commit()
        for agent in range(self.move_count):
            if self.move_cutoff[agent] == INFINITY:
                self.depth[agent] = FROZEN

    def work(self, limit: int) -> bool:
        if not self.implied.begun:
            return Proposals.work(self, limit)
        while self.seats.steps < limit:
            self.seats.steps += 1
            top = self.group_count - 1
            if top < 0:
                if self.next_root == self.seats.receiver_count:
                    return True
                if self.depth[self.seats.proposer_count + self.next_root] == FROZEN:
                    self.next_root += 1
                else:
                    self.push(self.seats.proposer_count + self.next_root)
            elif self.implied.pending_count > self.pending_mark[top]:
                self.follow_implication()
            elif self.stack_mark[top] == self.stack_count - 1:
                # A receiver alone still has its lost pairs pending, so this is a proposer.
                self.move_on(self.stack[self.stack_count - 1])
            elif self.seats.waiting_count > self.waiting_mark[top]:
                self.serve_waiting()
            elif self.phases.searching_count > self.searching_mark[top]:
                if not self.serve_abreast(self.searching_mark[top]):
                    self.serve_searching()
            else:
                self.commit()
        return False

    def follow_implication(self) -> None:
        pair = self.implied.pending_pair[self.implied.pending_count - 1]
        a = self.implied.pending_owner[self.implied.pending_count - 1]
        if self.implied.pending_count > 2 * AHEAD:
            self.fetch_for_pending(self.implied.pending_count - 1)
        kind = self.seats.state[pair]
        target = a if kind == HELD else self.seats.proposer_count + self.seats.partner[pair]
        if kind != HELD and not self.applies(kind, pair):
            self.implied.pending_count -= 1
            self.seats.state[pair] = CLOSED
        elif self.depth[target] == FROZEN:
            self.freeze()
        elif self.depth[target] == OFF_STACK:
            self.push(target)
        else:
            while self.stack_mark[self.group_count - 1] > self.depth[target]:
                self.group_count -= 1
            self.implied.pending_count -= 1
            if kind == HELD:
                self.seats.close(a, pair)
            else:
                self.seats.state[pair] = CLOSED
                if kind == OFFERED:
                    self.seats.offer(a, pair)
                    self.seats.wake(a)

    def fetch_for_pending(self, top: int) -> None:
        self.paths.fetch_pair(self.implied.pending_pair[top - 2 * AHEAD])
        a = self.implied.pending_owner[top - AHEAD]
        b = self.seats.partner[self.implied.pending_pair[top - AHEAD]]
        prefetch(self.depth[a])
        prefetch(self.seats.holding[a])
        prefetch(self.cutoff[b])
        prefetch(self.seats.receiver_bound[b])

    def applies(self, kind: int, pair: int) -> bool:
        """Whether a pair offered or passed obliges its receiver to move."""
        q = self.seats.partner_rank[pair]
        cutoff = self.cutoff[self.seats.partner[pair]]
        if kind == PASSED:
            return q == cutoff
        return q < cutoff or (q == cutoff and not self.seats.strong)

    def push(self, agent: int) -> None:
        self.stack_mark[self.group_count] = self.stack_count
        self.pending_mark[self.group_count] = self.implied.pending_count
        self.waiting_mark[self.group_count] = self.seats.waiting_count
        self.searching_mark[self.group_count] = self.phases.searching_count
        self.group_count += 1
        self.depth[agent] = self.stack_count
        self.stack[self.stack_count] = agent
        self.stack_count += 1
        if agent < self.seats.proposer_count:
            self.seats.tie_start[agent] = self.cut_start[agent]
            self.move_on(agent)
        else:
            b = agent - self.seats.proposer_count
            self.seats.lower(b, self.cutoff[b] - 1)

    def move_on(self, a: int) -> None:
        if not self.implied.begun:
            Proposals.move_on(self, a)
        elif self.seats.tie_end[a] == self.seats.start[a + 1]:
            self.freeze()
        else:
            for pair in range(self.seats.tie_start[a], self.seats.tie_end[a]):
                if (
                    self.seats.strong
                    and self.seats.state[pair] != HELD
                    and self.applies(PASSED, pair)
                ):
                    self.implied.imply(a, pair, PASSED)
            self.open_tie(a)
            for pair in range(self.seats.tie_start[a], self.seats.tie_end[a]):
                b = self.seats.partner[pair]
                prefetch(self.seats.receiver_bound[b])
                if self.applies(OFFERED, pair):
                    prefetch(self.seats.seat_pair[self.seats.seat_start[b]])
                    prefetch(self.seats.seat_pair[self.seats.seat_start[b + 1] - 1])
                    self.implied.imply(a, pair, OFFERED)
            # Alone in its group, a is not short yet; the loss that pushed it will wake it.
            if self.stack_mark[self.group_count - 1] < self.stack_count - 1:
                self.seats.wake(a)

    def freeze(self) -> None:
        """Nobody on the stack can ever move. What they tried is never read, so it is not undone.

        But a proposer's tie is emptied, as for all who are off the stack. One that ran off its list
        still has its committed tie open, and a receiver that moves later would take its pairs there
        for loose and release them.
        """
        for i in range(self.stack_count):
            agent = self.stack[i]
            self.depth[agent] = FROZEN
            if agent < self.seats.proposer_count:
                self.seats.tie_start[agent] = self.seats.tie_end[agent]
        self.stack_count = 0
        self.group_count = 0
        self.implied.pending_count = 0
        self.seats.waiting_count = 0
        self.phases.searching_count = 0

    def commit(self) -> None:
        self.group_count -= 1
        first = self.stack_mark[self.group_count]
        for i in range(first, self.stack_count):
            if i + AHEAD < self.stack_count:
                prefetch(self.next_move[self.last_move[self.stack[i + AHEAD]]])
            self.log_move(self.stack[i])
        for i in range(first, self.stack_count):
            if i + 3 * AHEAD < self.stack_count:
                self.fetch_arrivals(i)
            if self.stack[i] < self.seats.proposer_count:
                self.log_arrivals(self.stack[i])
        self.stack_count = first
        self.rotation_count += 1

    def fetch_arrivals(self, i: int) -> None:
        """For the proposers further up the stack: their rows, then pairs, then receivers."""
        far = self.stack[i + 3 * AHEAD]
        middle = self.stack[i + 2 * AHEAD]
        near = self.stack[i + AHEAD]
        if far < self.seats.proposer_count:
            prefetch(self.seats.tie_end[far])
            prefetch(self.cut_end[far])
        if middle < self.seats.proposer_count and self.seats.tie_end[middle] > 0:
            self.paths.fetch_pair(self.seats.tie_end[middle] - 1)
        if near < self.seats.proposer_count:
            for pair in range(self.cut_end[near], self.seats.tie_end[near]):
                if self.seats.state[pair] != CLOSED:
                    b = self.seats.partner[pair]
                    prefetch(self.seats.receiver_bound[b])
                    prefetch(self.cutoff[b])

    def log_move(self, agent: int) -> None:
        if agent >= self.seats.proposer_count:
            cutoff = self.seats.receiver_bound[agent - self.seats.proposer_count]
            self.cutoff[agent - self.seats.proposer_count] = cutoff
        elif self.seats.tie_start[agent] < self.seats.tie_end[agent]:
            cutoff = self.seats.rank[self.seats.tie_start[agent]]
        else:
            cutoff = INFINITY
        if self.rotation_count >= 0:
            self.next_move[self.last_move[agent]] = self.move_count
        self.last_move[agent] = self.move_count
        self.move_rotation[self.move_count] = self.rotation_count
        self.move_cutoff[self.move_count] = cutoff
        self.move_count += 1
        self.depth[agent] = OFF_STACK

    def log_arrivals(self, a: int) -> None:
        """A tight pair is logged with the two moves that it joins; any other with a's, twice."""
        for pair in range(self.cut_end[a], self.seats.tie_end[a]):
            if self.seats.state[pair] == CLOSED:
                continue
            b = self.seats.partner[pair]
            tight = self.seats.partner_rank[pair] == self.seats.receiver_bound[
                b
            ] and self.seats.is_loose(a, pair)
            if self.seats.state[pair] == HELD or (tight and self.seats.state[pair] == LOOSE):
                other = self.seats.proposer_count + b if tight else a
                self.arrival_pair[self.arrival_count] = pair
                self.arrival_held[self.arrival_count] = self.seats.state[pair] == HELD
                self.arrival_left[self.arrival_count] = self.last_move[a]
                self.arrival_right[self.arrival_count] = self.last_move[other]
                self.arrival_count += 1
        # With an empty current tie, no committed pair counts as loose.
        self.cut_start[a] = self.seats.tie_start[a]
        self.cut_end[a] = self.seats.tie_end[a]
        self.seats.tie_start[a] = self.seats.tie_end[a]
