"""Deferred acceptance for projects with caps or reserves, with any seats on the left.

A project takes each applicant in, and then lets go of the worst in the innermost limit that is
passed: a cap, its seats, or its supervisor's. With reserves, the applicant tries each stage in
turn, and whoever a stage lets go tries the next. Ties and promotions are as in `promotions.py`.

Each stage is a heap. For a cap, finding the worst reads all of the project's seats.
"""

import numpy as np

from ...engine.arrays import Array, filled, offsets, owners, view, zeros
from ...rules.choosing import Choosing

try:
    import cython
except ImportError:
    from ...engine import uncompiled as cython

NOBODY = -1
CHANCES = 8
NOT_FOR_IT = 2**62


class Admissions:
    """`room` is 0 for a closed project. `promotions` must be 0 where any student has more seats."""

    def __init__(self, choosing: Choosing, room: Array, promotions: int) -> None:
        graph, stages, supervisor = choosing.graph, choosing.stages, choosing.binding_supervisor
        self.start = view(graph.left.start)
        self.seats = view(graph.left.capacity)
        self.student = view(owners(graph.left.start))
        self.project = view(graph.left.partner)
        self.standing = view(choosing.standing)
        self.following = view(graph.left.start.copy())
        self.chances = filled(graph.left.count, promotions)
        self.key = zeros(graph.size, np.longlong)
        self.room = view(room)
        self.first_seat = view(offsets(room + 1))
        self.seated = zeros(self.first_seat[len(room)])
        self.load = zeros(len(room))
        self.supervisor = view(supervisor)
        self.supervisor_room = view(choosing.capacity.copy())
        self.has_order = view(choosing.has_order)
        self.projects = view(np.argsort(supervisor, kind="stable"))
        self.first_project = view(
            offsets(np.bincount(supervisor + 1, minlength=len(choosing.capacity) + 1))[1:]
        )
        caps = choosing.caps.only(np.argsort(choosing.caps.lengths, kind="stable"))
        pair, cap = caps.groups_of(np.arange(graph.size))
        self.first_cap = view(offsets(np.bincount(pair, minlength=graph.size)))
        self.cap = view(cap)
        self.cap_room = view(caps.most.copy())
        self.first_stage = view(stages.start if stages else np.zeros(len(room) + 1))
        self.first_place = view(offsets(stages.seats))
        self.stage_load = zeros(len(stages.seats))
        self.place_pair = filled(self.first_place[len(stages.seats)], NOBODY)
        self.place_key = zeros(len(self.place_pair), np.longlong)
        self.kind = view(stages.kind)

    def run(self) -> Array:
        for first in range(len(self.seats)):
            with cython.nogil:
                for _ in range(self.seats[first]):
                    student = first
                    while student != NOBODY:
                        student = self.propose(student)
        first_seat = np.asarray(self.first_seat)
        project = owners(first_seat)
        is_taken = np.arange(len(project)) - first_seat[project] < np.asarray(self.load)[project]
        staged = np.asarray(self.place_pair)
        return np.sort(np.append(np.asarray(self.seated)[is_taken], staged[staged != NOBODY]))

    def propose(self, student: int) -> int:
        """Apply to the next choice. Gives whoever must apply next."""
        if self.following[student] == self.start[student + 1]:
            if self.chances[student] == 0 or self.start[student] == self.start[student + 1]:
                return NOBODY
            self.chances[student] -= 1
            self.following[student] = self.start[student]
        pair = self.following[student]
        self.following[student] += 1
        project = self.project[pair]
        if self.room[project] == 0:
            return student
        key = self.standing[pair]
        self.key[pair] = (key * CHANCES + self.chances[student]) * len(self.seats) + student
        if self.first_stage[project] < self.first_stage[project + 1]:
            pair = self.through_the_stages(pair)
            return NOBODY if pair == NOBODY else self.student[pair]
        self.seated[self.first_seat[project] + self.load[project]] = pair
        self.count(pair, 1)
        return self.release(self.beyond_a_limit(pair))

    def count(self, pair: int, change: int) -> None:
        project = self.project[pair]
        self.load[project] += change
        if self.supervisor[project] != NOBODY:
            self.supervisor_room[self.supervisor[project]] -= change
        for entry in range(self.first_cap[pair], self.first_cap[pair + 1]):
            self.cap_room[self.cap[entry]] -= change

    def release(self, pair: int) -> int:
        if pair == NOBODY:
            return NOBODY
        seat = self.first_seat[self.project[pair]]
        self.count(pair, -1)
        last = seat + self.load[self.project[pair]]
        while self.seated[seat] != pair:
            seat += 1
        self.seated[seat] = self.seated[last]
        return self.student[pair]

    def beyond_a_limit(self, pair: int) -> int:
        """The pair that must go, if any."""
        project = self.project[pair]
        for entry in range(self.first_cap[pair], self.first_cap[pair + 1]):
            if self.cap_room[self.cap[entry]] < 0:
                return self.worst_in(project, self.cap[entry], pair)
        supervisor = self.supervisor[project]
        if self.load[project] > self.room[project]:
            return self.worst_in(project, NOBODY, pair)
        if supervisor == NOBODY or self.supervisor_room[supervisor] >= 0:
            return NOBODY
        for entry in range(self.first_project[supervisor], self.first_project[supervisor + 1]):
            if self.has_order[supervisor] or self.projects[entry] == project:
                pair = self.worst_in(self.projects[entry], NOBODY, pair)
        return pair

    def worst_in(self, project: int, cap: int, worst: int) -> int:
        """Of `worst` and those in the project; if a cap is given, only those in that."""
        for seat in range(self.first_seat[project], self.first_seat[project] + self.load[project]):
            pair = self.seated[seat]
            if self.key[pair] > self.key[worst]:
                is_in = cap == NOBODY
                for entry in range(self.first_cap[pair], self.first_cap[pair + 1]):
                    is_in = is_in or self.cap[entry] == cap
                if is_in:
                    worst = pair
        return worst

    def through_the_stages(self, pair: int) -> int:
        """The pair that no stage takes, if any. A full stage has its worst in its first place."""
        first = self.first_stage[self.project[pair]]
        for stage in range(first, self.first_stage[self.project[pair] + 1]):
            key = self.key[pair] + (0 if self.kind[pair] >> (stage - first) & 1 else NOT_FOR_IT)
            top, end = self.first_place[stage], self.first_place[stage + 1]
            if top + self.stage_load[stage] < end:
                self.stage_load[stage] += 1
                place = end - self.stage_load[stage]
            elif key < self.place_key[top]:
                place = top
            else:
                continue
            # Sink it into the heap below that place, which is whole: it fills from the end.
            loser = self.place_pair[place]
            while top + 2 * (place - top) + 1 < end:
                child = top + 2 * (place - top) + 1
                if child + 1 < end and self.place_key[child + 1] > self.place_key[child]:
                    child += 1
                if self.place_key[child] <= key:
                    break
                self.place_key[place] = self.place_key[child]
                self.place_pair[place] = self.place_pair[child]
                place = child
            self.place_key[place] = key
            self.place_pair[place] = pair
            if loser == NOBODY:
                return NOBODY
            pair = loser
        return pair
