"""Count, sample and weigh the closed sets of a connected part of the rotation order.

A closed set weighs the product of `inside[r]` over its rotations and `outside[r]` over the rest.
A *pivot* is either in, with all below it, or out, with all above it; what remains falls into
connected parts, and each part's total is remembered.
"""

from collections import defaultdict
from collections.abc import Iterator
from math import prod
from random import Random
from typing import NamedTuple

from .budget import Budget
from .order import bits, closures


class _Branch(NamedTuple):
    decided: int
    parts: list[int]
    total: int


class SetCounter:
    def __init__(
        self, arcs: list[tuple[int, int]], inside: list[int], outside: list[int], budget: Budget
    ) -> None:
        """`arcs` are sorted, and lead from a smaller number to a greater."""
        size = len(inside)
        self._cost = 1 + size // 1500
        budget.spend(size * size // 100 + len(arcs) * self._cost)
        self._below = closures(size, arcs)
        self._above = closures(size, ((head, tail) for tail, head in reversed(arcs)))
        self._factors = (inside, outside)
        self._weighted = sum(1 << r for r in range(size) if inside[r] > 1 or outside[r] > 1)
        self._whole = (1 << size) - 1
        self._branches: dict[int, tuple[_Branch, _Branch]] = {}
        stack = [self._solve(self._whole, budget)]
        while stack:
            part = next(stack[-1], None)
            if part is None:
                stack.pop()
            elif part not in self._branches:
                stack.append(self._solve(part, budget))
        self.total = self._total(self._whole)

    def _total(self, mask: int) -> int:
        taken, refused = self._branches[mask]
        return taken.total + refused.total

    def _solve(self, mask: int, budget: Budget) -> Iterator[int]:
        """Yields each part whose total it needs, in place of calling itself."""
        budget.spend((4 * mask.bit_count() + 20) * self._cost)
        pivot = max(
            bits(mask),
            key=lambda r: (self._below[r] & mask).bit_count() * (self._above[r] & mask).bit_count(),
        )
        branches = []
        for closure, factor in zip((self._below, self._above), self._factors, strict=True):
            decided = closure[pivot] & mask
            parts = self._parts(mask ^ decided)
            yield from parts
            total = prod(map(self._total, parts)) * prod(
                factor[r] for r in bits(decided & self._weighted)
            )
            budget.spend(total.bit_length() // 200 * (1 + len(parts)))
            branches.append(_Branch(decided, parts, total))
        self._branches[mask] = (branches[0], branches[1])

    def _parts(self, mask: int) -> list[int]:
        parts = []
        while mask:
            part = unexplored = mask & -mask
            while unexplored and part != mask:
                rotation = unexplored.bit_length() - 1
                found = (self._below[rotation] | self._above[rotation]) & mask & ~part
                unexplored ^= found | 1 << rotation
                part |= found
            parts.append(part)
            mask ^= part
        return parts

    def sample(self, random: Random) -> list[int]:
        """The rotations of a closed set, drawn in proportion to its weight."""
        chosen = 0
        pending = [self._whole]
        while pending:
            taken, refused = self._branches[pending.pop()]
            if random.randrange(taken.total + refused.total) < taken.total:
                chosen |= taken.decided
                pending += taken.parts
            else:
                pending += refused.parts
        return list(bits(chosen))

    def weights(self) -> list[int]:
        """For each rotation, the weight of the closed sets that hold it."""
        weights = [0] * len(self._below)
        around = defaultdict(int, {self._whole: 1})
        # A part was finished before any that needs it.
        for mask, branches in reversed(self._branches.items()):
            for rotation in bits(branches[0].decided):
                weights[rotation] += around[mask] * branches[0].total
            for branch in branches:
                for part in branch.parts:
                    around[part] += around[mask] * branch.total // self._total(part)
        return weights
