"""Arrange groups in a forest, in which two nodes are disjoint or one holds the other.

A group that crosses an earlier one is cut into *pieces*, one for each node that it meets. With
{1, 2, 3} placed, {3, 4} becomes {3} within it and {4} beside it. A piece keeps the group's `most`,
which it must obey too, and loses its `least`.
"""

from ...engine.arrays import View, filled, zeros

ROOT = -1


class Nesting:
    """`leaf` has each member's innermost node, and is changed. New nodes count from `first`."""

    def __init__(self, start: View, member: View, leaf: View, first: int) -> None:
        self.start = start
        self.member = member
        self.leaf = leaf
        self.count = first
        self.parent = filled(first + len(member), ROOT)
        self.group = filled(first + len(member), ROOT)
        self.is_whole = zeros(len(start) - 1)
        # For each entry of `member`, the node in which it was found: that tells its piece.
        self.found_in = zeros(len(member))
        # These three are by node, plus 1: the last group met there, its size, and its own node.
        self.seen = filled(first + len(member) + 1, ROOT)
        self.size = zeros(first + len(member) + 1)
        self.child = zeros(first + len(member) + 1)

    def add(self, order: View, most: View, is_needed: View) -> None:
        """A piece within its `most` gets no node, unless it is whole and `is_needed`."""
        for at in range(len(order)):
            group = order[at]
            pieces = 0
            for entry in range(self.start[group], self.start[group + 1]):
                self.found_in[entry] = self.leaf[self.member[entry]]
                slot = self.found_in[entry] + 1
                if self.seen[slot] != group:
                    self.seen[slot] = group
                    self.size[slot] = 0
                    self.child[slot] = ROOT
                    pieces += 1
                self.size[slot] += 1
            self.is_whole[group] = pieces <= 1
            for entry in range(self.start[group], self.start[group + 1]):
                slot = self.found_in[entry] + 1
                if self.size[slot] > most[group] or (pieces == 1 and is_needed[group]):
                    if self.child[slot] == ROOT:
                        self.child[slot] = self.count
                        self.parent[self.count] = slot - 1
                        self.group[self.count] = group
                        self.count += 1
                    self.leaf[self.member[entry]] = self.child[slot]
