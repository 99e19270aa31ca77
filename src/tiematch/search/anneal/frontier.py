"""The priority queue of a shortest-path search, cleared in constant time."""

import numpy as np

from ...engine.arrays import zeros


class Frontier:
    """A binary heap of nodes by `distance`. A node counts only if its `visit` is current."""

    def __init__(self, nodes: int) -> None:
        self.distance = zeros(nodes, np.longlong)
        self.visit = zeros(nodes, np.longlong)
        self.position = zeros(nodes)
        self.heap = zeros(nodes)
        self.settled = zeros(nodes)
        self.size = 0
        self.settled_count = 0
        self.search = 0

    def restart(self, root: int) -> None:
        self.search += 1
        self.size = 0
        self.settled_count = 0
        self.improves(root, 0)

    def improves(self, node: int, distance: int) -> bool:
        """Record a path to `node` if it is the shortest so far."""
        if self.visit[node] != self.search:
            self.visit[node] = self.search
            hole = self.size
            self.size += 1
        elif distance < self.distance[node]:
            hole = self.position[node]
        else:
            return False
        self.distance[node] = distance
        while hole > 0 and self.distance[self.heap[(hole - 1) // 2]] > distance:
            self.put(self.heap[(hole - 1) // 2], hole)
            hole = (hole - 1) // 2
        self.put(node, hole)
        return True

    def has_nearer(self, distance: int) -> bool:
        return self.size > 0 and self.distance[self.heap[0]] < distance

    def settle_nearest(self) -> int:
        nearest = self.heap[0]
        self.settled[self.settled_count] = nearest
        self.settled_count += 1
        self.size -= 1
        last = self.heap[self.size]
        hole = 0
        while 2 * hole + 1 < self.size:
            child = 2 * hole + 1
            other = min(child + 1, self.size - 1)
            if self.distance[self.heap[other]] < self.distance[self.heap[child]]:
                child = other
            if self.distance[self.heap[child]] >= self.distance[last]:
                break
            self.put(self.heap[child], hole)
            hole = child
        self.put(last, hole)
        return nearest

    def put(self, node: int, position: int) -> None:
        self.heap[position] = node
        self.position[node] = position
