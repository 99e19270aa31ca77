"""The priority queue of a shortest-path search. Clearing it costs no more than filling it did."""

import numpy as np

from ...engine.arrays import zeros

UNREACHED = 2**62


class Frontier:
    """A binary heap of nodes by `distance`, which is `UNREACHED` for the others."""

    def __init__(self, nodes: int) -> None:
        self.distance = np.full(nodes, UNREACHED, np.longlong).data
        self.position = zeros(nodes)
        self.heap = zeros(nodes)
        self.settled = zeros(nodes)
        self.size = 0
        self.settled_count = 0

    def restart(self, root: int) -> None:
        for i in range(self.size):
            self.distance[self.heap[i]] = UNREACHED
        for i in range(self.settled_count):
            self.distance[self.settled[i]] = UNREACHED
        self.size = 0
        self.settled_count = 0
        self.lower(root, 0)

    def lower(self, node: int, distance: int) -> None:
        """Record a path to `node`, which is the shortest so far."""
        if self.distance[node] == UNREACHED:
            hole = self.size
            self.size += 1
        else:
            hole = self.position[node]
        self.distance[node] = distance
        while hole > 0 and self.distance[self.heap[(hole - 1) // 2]] > distance:
            self.put(self.heap[(hole - 1) // 2], hole)
            hole = (hole - 1) // 2
        self.put(node, hole)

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
