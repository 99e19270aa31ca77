"""Deferred acceptance for students with one seat, under supervisors' limits, with promotions.

A student whom every choice has refused is *promoted*: it starts again, and now wins ties against
those promoted less often. That is Király's way to place more. Other ties go to the lower number.

Each project's students are a max-heap by key, so its worst is on top. A supervisor who is over its
limit drops the worst of those tops, as in the algorithm of Abraham, Irving and Manlove. One that
has no order over its students drops the worst of the project that was just applied to.
"""

import numpy as np

from ...engine.arrays import Array, filled, offsets, view, zeros
from ...engine.graph import Graph

try:
    import cython
except ImportError:
    from ...engine import uncompiled as cython

NOBODY = -1
MOST_PROMOTIONS = 7
STUDENTS_A_CALL = 4096


class Promotions:
    """It owns the heaps, and each student's place, next pair and promotions left."""

    def __init__(
        self,
        graph: Graph,
        room: Array,
        standing: Array,
        head: Array,
        limit: Array,
        has_order: Array,
        promotions: int,
    ) -> None:
        """`head` has each project's supervisor, or NOBODY. `room` is 0 for a closed project."""
        self.start = view(graph.left.start)
        self.host = view(graph.left.partner)
        self.standing = view(standing)
        self.room = view(room)
        self.head = view(head)
        self.limit = view(limit)
        self.has_order = view(has_order)
        self.projects = view(np.argsort(head, kind="stable"))
        self.project_start = view(offsets(np.bincount(head + 1, minlength=len(limit) + 1))[1:])
        self.seat_start = view(offsets(room + 1))
        self.seats = zeros(self.seat_start[len(room)], np.longlong)
        self.load = zeros(len(room))
        self.total = zeros(len(limit))
        self.following = view(graph.left.start.copy())
        self.place = filled(graph.left.count, NOBODY)
        self.chances = filled(graph.left.count, min(promotions, MOST_PROMOTIONS))

    def run(self) -> Array:
        count = len(self.place)
        done = 0
        while done < count:
            end = min(count, done + STUDENTS_A_CALL)
            with cython.nogil:
                for first in range(done, end):
                    student = first
                    while student != NOBODY:
                        student = self.propose(student)
            done = end
        places = np.asarray(self.place)
        held: Array = places[places != NOBODY]
        return held

    def propose(self, student: int) -> int:
        """Apply to the next choice. Gives whoever must apply next."""
        if self.following[student] == self.start[student + 1]:
            if self.chances[student] == 0 or self.start[student] == self.start[student + 1]:
                return NOBODY
            self.chances[student] -= 1
            self.following[student] = self.start[student]
        pair = self.following[student]
        self.following[student] += 1
        project = self.host[pair]
        head = self.head[project]
        key = self.standing[pair]
        key = (key * (MOST_PROMOTIONS + 1) + self.chances[student]) * len(self.place) + student
        self.push(project, key)
        self.place[student] = pair
        if self.load[project] > self.room[project]:
            return self.pop(project)
        if head == NOBODY or self.total[head] <= self.limit[head]:
            return NOBODY
        if self.has_order[head]:
            for at in range(self.project_start[head], self.project_start[head + 1]):
                other = self.projects[at]
                if (
                    self.load[other] > 0
                    and self.seats[self.seat_start[other]] > self.seats[self.seat_start[project]]
                ):
                    project = other
        return self.pop(project)

    def push(self, project: int, key: int) -> None:
        top = self.seat_start[project]
        hole = self.load[project]
        while hole > 0 and self.seats[top + (hole - 1) // 2] < key:
            self.seats[top + hole] = self.seats[top + (hole - 1) // 2]
            hole = (hole - 1) // 2
        self.seats[top + hole] = key
        self.load[project] += 1
        if self.head[project] != NOBODY:
            self.total[self.head[project]] += 1

    def pop(self, project: int) -> int:
        top = self.seat_start[project]
        student = self.seats[top] % len(self.place)
        self.place[student] = NOBODY
        self.load[project] -= 1
        if self.head[project] != NOBODY:
            self.total[self.head[project]] -= 1
        size = self.load[project]
        key = self.seats[top + size]
        hole = 0
        while 2 * hole + 1 < size:
            child = 2 * hole + 1
            if child + 1 < size and self.seats[top + child + 1] > self.seats[top + child]:
                child += 1
            if self.seats[top + child] <= key:
                break
            self.seats[top + hole] = self.seats[top + child]
            hole = child
        self.seats[top + hole] = key
        return student
