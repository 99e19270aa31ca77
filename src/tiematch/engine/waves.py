"""Search from a few dozen short proposers abreast, so that their waits for memory overlap.

On a large market one search waits for memory at every step of its path. A *wave* grows a tree from
each root, breadth first, and fetches together what several trees will read next. No agent joins two
trees, so every path that is found can be used. A tree that finds none may only have met another, so
a wave lowers no bound: that is left to single searches.

It owns each tree's last link and steps, the tree of each link, and the pause after a poor wave.
"""

import numpy as np

from .arrays import View, zeros
from .paths import Paths
from .seats import Seats

try:
    import cython
except ImportError:
    from . import uncompiled as cython

if not cython.compiled:
    from .rows import prefetch

NOBODY = -1
WIDTH = 64
"""The most roots of a wave. With more, what they reach leaves the cache before it is used again."""
BATCH = 16
"""How many links are fetched for together."""
SEATS_FETCHED = 8
"""Of each receiver."""
LONGEST_PAUSE = 64
"""Poor waves in a row pause for 1, 2, 4... times the steps that the last wasted, up to this."""


class Waves:
    def __init__(self, seats: Seats, paths: Paths) -> None:
        self.seats, self.paths = seats, paths
        self.free = zeros(WIDTH)
        self.spent = zeros(WIDTH, np.longlong)
        self.tree = zeros(self.seats.receiver_count)
        self.pause = 1
        self.resumes_at = 0

    def wave(self, roots: View, first: int, end: int) -> int:
        """From `roots[first:end]`, while the levels are all 0. Gives the number of seats filled."""
        self.plant(roots, first, end)
        done = 0
        while done < self.paths.link_count:
            last = min(done + BATCH, self.paths.link_count)
            self.fetch(done, last)
            for link in range(done, last):
                tree = self.tree[link]
                if self.free[tree] == NOBODY:
                    links, steps = self.paths.link_count, self.seats.steps
                    self.free[tree] = self.paths.reach_through(link, 0)
                    self.credit(tree, links, steps)
            done = last
        return self.harvest(end - first)

    def plant(self, roots: View, first: int, end: int) -> None:
        self.paths.begin_visit()
        for i in range(first, end):
            self.paths.proposer_visit[roots[i]] = self.paths.visit
            self.paths.fetch_pair(self.paths.cursor[roots[i]])
        for i in range(first, end):
            self.paths.fetch_receivers(roots[i])
        for tree in range(end - first):
            links, steps = self.paths.link_count, self.seats.steps
            self.free[tree] = self.paths.reach_from(roots[first + tree], NOBODY, NOBODY, 0)
            self.spent[tree] = 0
            self.credit(tree, links, steps)

    def credit(self, tree: int, links: int, steps: int) -> None:
        """The links made and the steps taken since these counts are the tree's."""
        for link in range(links, self.paths.link_count):
            self.tree[link] = tree
        self.spent[tree] += self.seats.steps - steps

    def fetch(self, first: int, last: int) -> None:
        """For these links: first the holders of the seats, then the receivers that they like."""
        for turn in range(2):
            for link in range(first, last):
                if self.free[self.tree[link]] != NOBODY:
                    continue
                b = self.paths.link_receiver[link]
                end = self.seats.seat_start[b + 1]
                start = end - self.seats.at_bound[b]
                for seat in range(start, min(end - self.seats.firm[b], start + SEATS_FETCHED)):
                    a = self.seats.seat_owner[seat]
                    if turn == 0:
                        prefetch(self.seats.tie_start[a])
                        self.paths.fetch_pair(self.seats.seat_pair[seat])
                    elif self.seats.seat_pair[seat] >= self.seats.tie_start[a]:
                        self.paths.fetch_receivers(a)

    def harvest(self, trees: int) -> int:
        filled = 0
        useful = 0
        wasted = 0
        for tree in range(trees):
            if self.free[tree] == NOBODY:
                wasted += self.spent[tree]
            else:
                filled += 1
                useful += self.spent[tree]
                self.paths.augment(self.free[tree])
        if wasted < useful:
            self.pause = 1
        else:
            self.resumes_at = self.seats.steps + self.pause * wasted + 1
            self.pause = min(2 * self.pause, LONGEST_PAUSE)
        return filled
