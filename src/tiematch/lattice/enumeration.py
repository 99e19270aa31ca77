"""List closed sets and matchings lazily, with polynomial delay and memory."""

from collections.abc import Iterator

import numpy as np

from ..engine.arrays import Array
from ..engine.digraph import Digraph
from ..engine.structure import Structure
from .ways import BlockGraph


def closed_sets(structure: Structure) -> Iterator[Array]:
    """Flags for each closed set in lexicographic order, the empty one first. One array is reused.

    The next set applies the last rotation that can be applied once all after it are undone.
    """
    count = structure.rotation_count
    above = Digraph(count, structure.earlier, structure.later)
    followers = [above.neighbours(rotation) for rotation in range(count)]
    missing = np.bincount(structure.later, minlength=count).tolist()
    applied = bytearray(count)
    flags = np.frombuffer(applied, bool)
    while True:
        yield flags
        for rotation in reversed(range(count)):
            if applied[rotation] or not missing[rotation]:
                applied[rotation] ^= 1
                change = -1 if applied[rotation] else 1
                for follower in followers[rotation]:
                    missing[follower] += change
                if applied[rotation]:
                    break
        else:
            return


def matchings(structure: Structure) -> Iterator[Array]:
    """The pairs of each matching. Within a class, the blocks turn like an odometer's wheels."""
    held = structure.blocks.held.copy()
    graphs: dict[int, BlockGraph] = {}
    open_blocks = structure.open_blocks
    for applied in closed_sets(structure):
        yield structure.pairs(applied, held)
        if not len(open_blocks):
            continue
        blocks = open_blocks[structure.present(applied)[open_blocks]].tolist()
        wheels: dict[int, Iterator[bool]] = {}
        turning = 0
        while turning < len(blocks):
            block = blocks[turning]
            if block not in graphs:
                graphs[block] = BlockGraph(structure, block)
            if block not in wheels:
                wheels[block] = graphs[block].other_ways(held)
            if next(wheels[block], False):
                yield structure.pairs(applied, held)
                turning = 0
            else:
                del wheels[block]
                turning += 1
