"""The structure of the matchings that hold some pairs and avoid others.

A forced pair's block has entered and not left; a block with no permitted way leaves if it enters.
With two more nodes, *always* and *never*, these are arcs of the order. Rotations on one cycle
merge, those with *always* are applied, and those with *never* are gone.
"""

from collections import defaultdict

import numpy as np

from ..engine.arrays import Array, int32
from ..engine.digraph import Digraph, distinct_arcs
from ..engine.structure import NEVER, START, Blocks, Structure, split
from .ways import BlockGraph


def restrict(structure: Structure, force: Array, forbid: Array) -> Structure | None:
    """None if no matching meets the demands, which are pair numbers."""
    forced, forbidden = structure.positions(force), structure.positions(forbid)
    forbidden = forbidden[forbidden >= 0]
    if (forced < 0).any() or np.isin(forced, forbidden).any():
        return None
    held, impossible = _choose_ways(structure, forced, forbidden)
    component = implications(structure, impossible, structure.block_of[forced]).components()
    if component[START] == component[NEVER]:
        return None
    # Every node leads to *always* and *never* leads to all, so they are numbered first and last.
    renamed = int32(np.where(component == component[NEVER], NEVER, component - 1))
    earlier, later = renamed[structure.earlier], renamed[structure.later]
    enter, leave = renamed[structure.blocks.enter], renamed[structure.blocks.leave]
    inner = (earlier >= 0) & (later >= 0)

    kept = np.flatnonzero((enter != leave)[structure.block_of])
    fixed = np.zeros(len(held), bool)
    fixed[forced] = fixed[forbidden] = True
    left, right, node_count = block_nodes(structure, ~fixed)
    start, taken = split(left[kept], right[kept], held[kept], node_count)
    taken = kept[taken]
    origin = structure.block_of[taken[start[:-1]]]
    return Structure(
        structure.graph,
        int(component[NEVER]) - 1,
        *distinct_arcs(earlier[inner], later[inner]),
        Blocks(start, structure.blocks.pair[taken], held[taken], enter[origin], leave[origin]),
    )


def implications(structure: Structure, absent: Array, present: Array) -> Digraph:
    """Arcs "if applied, then applied" that keep the blocks `absent` out and `present` in.

    The last two nodes are *never* and *always*, so that NEVER and START index them.
    """
    size = structure.rotation_count + 2
    everyone = np.arange(size)
    enter, leave = structure.blocks.enter, structure.blocks.leave
    arcs = [
        (structure.later, structure.earlier),
        (everyone, np.full(size, START)),
        (np.full(size, NEVER), everyone),
        (enter[absent], leave[absent]),
        (np.full(len(present), START), enter[present]),
        (leave[present], np.full(len(present), NEVER)),
    ]
    tails, heads = (np.concatenate(ends) % size for ends in zip(*arcs, strict=True))
    return Digraph(size, tails, heads)


def block_nodes(structure: Structure, free: Array) -> tuple[Array, Array, int]:
    """A node for each agent of each block with several ways, as the ends of its `free` pairs.

    Every other pair has both ends at node 0.
    """
    sizes = np.diff(structure.blocks.start)
    at = np.flatnonzero(free & (sizes > 1)[structure.block_of])
    ends, count = [], 1
    for side in (0, 1):
        agents = structure.graph.agents(side, structure.blocks.pair[at])
        keys, node = np.unique(
            structure.block_of[at].astype(np.int64) << 32 | agents, return_inverse=True
        )
        ends.append(np.zeros(len(free), np.int32))
        ends[side][at] = node + count
        count += len(keys)
    return ends[0], ends[1], count


def _choose_ways(structure: Structure, forced: Array, forbidden: Array) -> tuple[Array, Array]:
    """Held flags that meet the demands, and the blocks in which none can."""
    demands: dict[int, dict[int, bool]] = defaultdict(dict)
    start = structure.blocks.start
    alone = np.diff(start)[structure.block_of] == 1
    impossible = structure.block_of[forbidden[alone[forbidden]]].tolist()
    for positions, wanted in ((forced, True), (forbidden, False)):
        for position in positions[~alone[positions]].tolist():
            block = int(structure.block_of[position])
            demands[block][position - int(start[block])] = wanted
    held = structure.blocks.held.copy()
    for block, asked in demands.items():
        graph = BlockGraph(structure, block)
        if graph.fix(asked):
            held[graph.span] = graph.held
        else:
            impossible.append(block)
    return held, np.array(impossible, int)
