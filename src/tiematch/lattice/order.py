"""The rotation order as bit sets. They take memory quadratic in the number of rotations."""

from collections.abc import Iterable, Iterator

from ..engine.structure import Structure


def bits(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def closures(size: int, arcs: Iterable[tuple[int, int]]) -> list[int]:
    """For each node, itself and all that reach it. Arcs into a node must come before those out."""
    masks = [1 << node for node in range(size)]
    for tail, head in arcs:
        masks[head] |= masks[tail]
    return masks


def covers(structure: Structure) -> list[tuple[int, int]]:
    """The arcs that no chain of other arcs implies, sorted."""
    below: list[int] = []
    arcs = []
    for later in range(structure.rotation_count):
        mask = 1 << later
        for earlier in sorted(structure.below.neighbours(later), reverse=True):
            if not mask >> earlier & 1:
                arcs.append((earlier, later))
                mask |= below[earlier]
        below.append(mask)
    return sorted(arcs)
