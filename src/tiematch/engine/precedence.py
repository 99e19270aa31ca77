"""The order of the rotations, read from their log of moves in O(m).

Consecutive rotations that move one agent are ordered. Besides, a pair of ranks (p, q) asks that the
receiver's cutoff be at most Q before the proposer's reaches P, for (P, Q) = (p, q) and
(p + 1, q - 1); for super stability, (p, q - 1) alone. Where the log shows the receiver getting
there first, its rotation precedes the proposer's. Where it does not, the pair was held meanwhile.
"""

from .arrays import View, filled, view, zeros
from .graph import Graph
from .rotations import RotationSearch

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

NEVER = -2
BATCH = 16
"""How many agents' moves are brought into the cache together."""


class Precedence:
    def __init__(self, graph: Graph, log: RotationSearch, strong: bool) -> None:
        self.strong = strong
        self.proposer_count = graph.left.count
        self.receiver_count = graph.right.count
        self.start = view(graph.left.start)
        self.rank = view(graph.left.rank)
        self.twin = view(graph.left.twin)
        self.receiver_start = view(graph.right.start)
        self.receiver_rank = view(graph.right.rank)
        self.move_count = log.move_count
        self.move_rotation = log.move_rotation
        self.move_cutoff = log.move_cutoff
        self.next_move = log.next_move

        # For each receiver's entry, the rotation that first takes its cutoff to the entry's rank,
        # then the one that first takes it beyond; side by side, as they are read together.
        self.arrives = zeros(2 * graph.size)
        self.latest = filled(log.rotation_count, -1)
        self.earlier = zeros(log.move_count + 2 * graph.size)
        self.later = zeros(log.move_count + 2 * graph.size)
        self.count = 0
        self.ahead = zeros(BATCH)
        with cython.nogil:
            for b in range(self.receiver_count):
                if b % BATCH == 0:
                    self.fetch_moves(self.proposer_count + b, min(BATCH, self.receiver_count - b))
                self.time_receiver(b)

    def arcs(self) -> tuple[View, View]:
        """Earlier and later rotations. An arc may be given more than once."""
        with cython.nogil:
            for move in range(self.move_count):
                if self.next_move[move]:
                    self.add(self.move_rotation[move], self.move_rotation[self.next_move[move]])
            for a in range(self.proposer_count):
                if a % BATCH == 0:
                    self.fetch_moves(a, min(BATCH, self.proposer_count - a))
                if self.next_move[a]:
                    self.add_for_proposer(a)
        return self.earlier[: self.count], self.later[: self.count]

    def departures(self, pairs: View) -> View:
        """The rotation that takes each stable pair away, or NEVER."""
        size = len(pairs)
        result = zeros(size)
        with cython.nogil:
            for i in range(size):
                result[i] = self.arrives[2 * self.twin[pairs[i]] + 1]
        return result

    def fetch_moves(self, first: int, count: int) -> None:
        """Walk these agents' moves abreast. Followed alone, each link would wait for memory."""
        for i in range(count):
            self.ahead[i] = first + i
        while count > 0:
            going_on = 0
            for i in range(count):
                move = self.next_move[self.ahead[i]]
                if move:
                    prefetch(self.move_cutoff[move])
                    prefetch(self.move_rotation[move])
                    prefetch(self.next_move[move])
                    self.ahead[going_on] = move
                    going_on += 1
            count = going_on

    def time_receiver(self, b: int) -> None:
        move = self.proposer_count + b
        for entry in range(self.receiver_start[b + 1] - 1, self.receiver_start[b] - 1, -1):
            q = self.receiver_rank[entry]
            while self.move_cutoff[move] > q and self.next_move[move]:
                move = self.next_move[move]
            beyond = move
            if self.move_cutoff[move] == q and self.next_move[move]:
                beyond = self.next_move[move]
            self.arrives[2 * entry] = self.rotation_within(move, q)
            self.arrives[2 * entry + 1] = self.rotation_within(beyond, q - 1)

    def rotation_within(self, move: int, bound: int) -> int:
        return self.move_rotation[move] if self.move_cutoff[move] <= bound else NEVER

    def add_for_proposer(self, a: int) -> None:
        move = a
        for pair in range(self.start[a], self.start[a + 1]):
            if pair + BATCH < self.start[self.proposer_count]:
                prefetch(self.arrives[2 * self.twin[pair + BATCH]])
            p = self.rank[pair]
            while self.move_cutoff[move] < p and self.next_move[move]:
                move = self.next_move[move]
            if self.move_cutoff[move] < p:
                break
            if self.move_cutoff[a] > p:
                continue
            entry = 2 * self.twin[pair]
            if not self.strong:
                self.add(self.arrives[entry + 1], self.move_rotation[move])
                continue
            self.add(self.arrives[entry], self.move_rotation[move])
            if self.move_cutoff[move] > p:
                self.add(self.arrives[entry + 1], self.move_rotation[move])
            elif self.next_move[move]:
                self.add(self.arrives[entry + 1], self.move_rotation[self.next_move[move]])

    def add(self, earlier: int, later: int) -> None:
        if 0 <= earlier < later and self.latest[later] != earlier:
            self.latest[later] = earlier
            self.earlier[self.count] = earlier
            self.later[self.count] = later
            self.count += 1
