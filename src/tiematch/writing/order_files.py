"""The rotations and their order as text, JSON and DOT."""

import json
from collections import defaultdict
from collections.abc import Sequence

from ..lattice.lattice import Lattice
from ..lattice.parts import Rotation
from ..sides.names import Pair
from ..words import STABLE, counted, listed, shown
from .results import as_strings

MOST_REDUCED = 20_000
"""Past this many rotations, implied arcs are left in: finding them takes quadratic memory."""


def pairs_text(pairs: Sequence[Pair]) -> str:
    return "; ".join(f"{shown(left)} - {shown(right)}" for left, right in pairs) or "(no pairs)"


def moves(rotation: Rotation) -> list[str]:
    """A line for each left agent: whom it leaves, and for whom."""
    changes: defaultdict[object, tuple[list[object], list[object]]] = defaultdict(lambda: ([], []))
    for step, pairs in enumerate((rotation.removed, rotation.added)):
        for left, right in pairs:
            changes[left][step].append(right)
    return [f"{shown(left)}: {listed(old)} → {listed(new)}" for left, (old, new) in changes.items()]


def _arcs(lattice: Lattice) -> list[tuple[int, int]]:
    return lattice.covers() if len(lattice.rotations) <= MOST_REDUCED else list(lattice.precedence)


def as_text(lattice: Lattice) -> str:
    before = defaultdict(list)
    for earlier, later in _arcs(lattice):
        before[later].append(earlier)
    lines = [
        f"The {STABLE[lattice.stability]} matchings have "
        f"{counted(len(lattice.rotations), 'rotation')} "
        f"and {counted(len(lattice.blocks), 'block')} of interchangeable partners."
    ]
    for rotation in lattice.rotations:
        needs = before[rotation.index]
        after = f", after {listed(needs, len(needs))}" if needs else ""
        lines += ["", f"Rotation {rotation.index}{after}:", *(f"  {m}" for m in moves(rotation))]
    for block in lattice.blocks:
        since = "the start" if block.enters is None else f"rotation {block.enters}"
        until = "the end" if block.leaves is None else f"rotation {block.leaves}"
        lines += ["", f"Block, from {since} to {until}:", f"  {pairs_text(block.pairs)}"]
    return "\n".join(lines)


def as_json(lattice: Lattice) -> str:
    rotations = [
        {
            "index": r.index,
            "removed": as_strings(list(r.removed)),
            "added": as_strings(list(r.added)),
        }
        for r in lattice.rotations
    ]
    blocks = [
        {"pairs": as_strings(list(b.pairs)), "enters": b.enters, "leaves": b.leaves}
        for b in lattice.blocks
    ]
    return json.dumps({"rotations": rotations, "precedence": _arcs(lattice), "blocks": blocks})


def as_dot(lattice: Lattice) -> str:
    lines = ["digraph rotations {", "  node [shape=box];"]
    for rotation in lattice.rotations:
        label = (f"Rotation {rotation.index}", *moves(rotation))
        escaped = (
            line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in label
        )
        lines.append('  r{} [label="{}\\l"];'.format(rotation.index, "\\l".join(escaped)))
    lines += [f"  r{earlier} -> r{later};" for earlier, later in _arcs(lattice)]
    return "\n".join([*lines, "}"])
