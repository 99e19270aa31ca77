"""The ways of one block: all pairings in which each agent keeps its number of pairs.

Two ways differ by alternating cycles, which are the directed cycles when held pairs point from
right to left and the others from left to right.
"""

from collections.abc import Iterator

import numpy as np

from ..engine.arrays import Array
from ..engine.structure import Structure


class BlockGraph:
    """A block with its own numbering: pairs from 0, left agents from 0, then right agents."""

    def __init__(self, structure: Structure, block: int) -> None:
        self.span = structure.span(block)
        pairs = structure.blocks.pair[self.span]
        left, right = (
            np.unique(structure.graph.agents(side, pairs), return_inverse=True)[1]
            for side in (0, 1)
        )
        self.left_count = int(left.max()) + 1
        self.left: list[int] = left.tolist()
        self.right: list[int] = (right + self.left_count).tolist()
        self.held: list[bool] = structure.blocks.held[self.span].tolist()
        self.fixed = [False] * len(pairs)
        self.incident: list[list[int]] = [[] for _ in range(max(self.right) + 1)]
        for pair, (a, b) in enumerate(zip(self.left, self.right, strict=True)):
            self.incident[a].append(pair)
            self.incident[b].append(pair)

    def other_ways(self, held: Array) -> Iterator[bool]:
        """Write each further way into the structure-wide flags `held`, and at last the first again.

        A cycle's first pair splits the ways in two: those on either side of flipping the cycle.
        """
        flipped: list[tuple[list[int], list[int]]] = []
        fixed_here: list[int] = []
        while True:
            if cycle := self._find_cycle():
                self._flip(cycle)
                self.fixed[cycle[0]] = True
                flipped.append((cycle, fixed_here))
                fixed_here = []
                held[self.span] = self.held
                yield True
                continue
            for pair in fixed_here:
                self.fixed[pair] = False
            if not flipped:
                held[self.span] = self.held
                return
            cycle, fixed_here = flipped.pop()
            self._flip(cycle)
            fixed_here.append(cycle[0])

    def fix(self, demands: dict[int, bool]) -> bool:
        """Move to a way in which these pairs are held or not as asked; False if there is none."""
        for pair, wanted in demands.items():
            self.fixed[pair] = self.held[pair] == wanted
        for pair, wanted in demands.items():
            self.fixed[pair] = True
            if self.held[pair] != wanted:
                path = self._find_path(self._head(pair), self._tail(pair))
                if path is None:
                    return False
                self._flip([pair, *path])
                for passed in path:
                    self.fixed[passed] = passed in demands
        return True

    def _head(self, pair: int) -> int:
        return self.left[pair] if self.held[pair] else self.right[pair]

    def _tail(self, pair: int) -> int:
        return self.right[pair] if self.held[pair] else self.left[pair]

    def _arcs(self, node: int) -> Iterator[int]:
        on_right = node >= self.left_count
        return (p for p in self.incident[node] if self.held[p] == on_right and not self.fixed[p])

    def _flip(self, pairs: list[int]) -> None:
        for pair in pairs:
            self.held[pair] = not self.held[pair]

    def _find_cycle(self) -> list[int]:
        finished = -1
        depth: dict[int, int] = {}
        for root in range(self.left_count):
            if root in depth:
                continue
            depth[root] = 0
            stack, path = [(root, self._arcs(root))], list[int]()
            while stack:
                node, arcs = stack[-1]
                for pair in arcs:
                    target = self._head(pair)
                    if target not in depth:
                        depth[target] = len(stack)
                        stack.append((target, self._arcs(target)))
                        path.append(pair)
                        break
                    if depth[target] != finished:
                        return [*path[depth[target] :], pair]
                else:
                    depth[node] = finished
                    stack.pop()
                    del path[-1:]
        return []

    def _find_path(self, source: int, target: int) -> list[int] | None:
        reached_by = {source: -1}
        queue = [source]
        for node in queue:
            for pair in self._arcs(node):
                if (head := self._head(pair)) not in reached_by:
                    reached_by[head] = pair
                    queue.append(head)
            if target in reached_by:
                path = []
                while target != source:
                    path.append(reached_by[target])
                    target = self._tail(path[-1])
                return path
        return None
