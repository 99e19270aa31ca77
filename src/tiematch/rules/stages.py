"""How a right agent with reserves chooses: it fills its seats in *stages*, one after another.

A stage takes the best of those whom it is for, and then the best of the rest. The open seats are a
stage that is for everyone. A left agent's *kind*, at one right agent, has a bit for each stage
there that is for it.
"""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby, pairwise
from typing import Self

import numpy as np

from ..engine.arrays import Array, int32, offsets
from ..engine.graph import Graph
from ..sides.runs import entries_of

MOST_RESERVES = 30
Crowd = tuple[tuple[int, ...], ...]
"""Some left agents: a rank, a kind, and how many have those."""


@dataclass(frozen=True, eq=False)
class Stages:
    start: Array
    """Right agent b's stages have `seats[start[b]:start[b + 1]]`. Without reserves it has none."""
    seats: Array
    kind: Array
    """By pair."""

    @classmethod
    @cache
    def none(cls) -> Self:
        return cls(int32([0]), int32([]), int32([]))

    @classmethod
    def of(
        cls, graph: Graph, seats: Sequence[Array], is_for: Sequence[Array], has_any: Array
    ) -> Self:
        """For each stage in turn: its seats by right agent, and a flag by left agent."""
        table = np.stack(seats, 1) * has_any[:, None]
        place, kind = np.zeros(graph.right.count, np.int32), np.zeros(graph.size, np.int32)
        for own, is_in in zip(table.T, is_for, strict=True):
            bit = (own > 0) << np.minimum(place, MOST_RESERVES)
            kind |= np.repeat(is_in, np.diff(graph.left.start)) * bit[graph.left.partner]
            place += own > 0
        return cls(offsets(place), int32(table[table > 0]), kind)

    def __bool__(self) -> bool:
        return len(self.seats) > 0

    @property
    def most_at_one(self) -> int:
        return int(np.diff(self.start).max(initial=0))

    def are_at(self, projects: Array) -> Array:
        return np.diff(self.start)[projects] > 0 if self else np.zeros(len(projects), bool)

    def carried(self, projects: Array, pairs: Array) -> "Stages":
        """For a graph whose right agents and pairs are these of ours; -1 is one with none."""
        if not self:
            return self
        at, entries = entries_of(self.start, projects[projects >= 0])
        lengths = np.bincount(np.flatnonzero(projects >= 0)[at], minlength=len(projects))
        return Stages(offsets(lengths), self.seats[entries], self.kind[pairs])

    def would_choose(self, graph: Graph, held: Array, asking: Array) -> Array:
        """For each pair `asking`, whose right agent is full and has stages: whether that would
        choose it, from among those `held` and this one, however its ties were broken."""
        project, rank = graph.left.partner, graph.left.partner_rank
        crowds, _ = _classes(project[held], rank[held], self.kind[held])
        by_project = {
            b: tuple(own[1:] for own in rows) for b, rows in groupby(crowds, lambda row: row[0])
        }
        askers, number = _classes(project[asking], self.kind[asking], rank[asking])
        spans, seats, is_chosen = list(pairwise(self.start.tolist())), self.seats.tolist(), []
        for (b, kind), rows in groupby(askers, lambda row: row[:2]):
            ranks, own = [row[2] for row in rows], seats[slice(*spans[b])]

            def is_refused(rank: int, kind: int = kind, own: list[int] = own, b: int = b) -> bool:
                return _may_refuse(own, by_project[b], rank, kind)

            chosen = 0 if is_refused(ranks[0]) else bisect_left(ranks, True, 1, key=is_refused)
            is_chosen += [True] * chosen + [False] * (len(ranks) - chosen)
        found: Array = np.array(is_chosen, bool)[number]
        return found


def _classes(first: Array, second: Array, third: Array) -> tuple[list[tuple[int, ...]], Array]:
    """The distinct rows, sorted, each followed by how often it stands; and each row's number."""
    sizes = [int(column.max(initial=0)) + 1 for column in (first, second, third)]
    if sizes[0] * sizes[1] * sizes[2] > 2**62:
        rows, number, times = np.unique(
            np.stack([first, second, third], 1), axis=0, return_inverse=True, return_counts=True
        )
        return list(zip(*rows.T.tolist(), times.tolist(), strict=True)), number.ravel()
    keys = np.ravel_multi_index((first, second, third), sizes)
    found, times = np.unique(keys, return_counts=True)
    columns = (column.tolist() for column in (*np.unravel_index(found, sizes), times))
    return list(zip(*columns, strict=True)), np.searchsorted(found, keys)


def _may_refuse(seats: Sequence[int], crowd: Crowd, rank: int, kind: int) -> bool:
    """Whether some way to break the ties gives the crowd all the seats, ahead of a newcomer.

    Each stage may take any of those who are level for its last seats: breaking ties by the order of
    being taken gives just that run. The depth is that of the stages.
    """
    waiting, seen = [iter([crowd])], set()
    while waiting:
        stage = len(waiting) - 1
        if (rest := next(waiting[-1], None)) is None:
            waiting.pop()
        elif stage == len(seats):
            return True
        elif (stage, rest) not in seen:
            seen.add((stage, rest))
            waiting.append(_left_over(rest, stage, seats[stage], (not kind >> stage & 1, rank)))
    return False


def _left_over(crowd: Crowd, stage: int, seats: int, newcomer: tuple[bool, int]) -> Iterator[Crowd]:
    """Each crowd that this stage can leave; none if it must take the newcomer."""

    def standing(row: tuple[int, ...]) -> tuple[bool, int]:
        return not row[1] >> stage & 1, row[0]

    ties = [(key, list(rows)) for key, rows in groupby(sorted(crowd, key=standing), standing)]
    for at, (key, level) in enumerate(ties):
        if key > newcomer:
            return
        if (seats := seats - sum(row[2] for row in level)) <= 0:
            behind = [row for _, rows in ties[at + 1 :] for row in rows]
            for counts in _shares(-seats, [row[2] for row in level]):
                own = [(*row[:2], n) for row, n in zip(level, counts, strict=True) if n]
                yield tuple(sorted(own + behind))
            return


def _shares(total: int, most: list[int]) -> Iterator[list[int]]:
    """Each way to make a total from one number for each limit. The later limits fill first."""
    waiting: list[tuple[list[int], int]] = [([], total)]
    while waiting:
        chosen, rest = waiting.pop()
        if len(chosen) == len(most):
            yield chosen
        else:
            least = max(0, rest - sum(most[len(chosen) + 1 :]))
            counts = range(min(rest, most[len(chosen)]), least - 1, -1)
            waiting += [([*chosen, n], rest - n) for n in counts]
