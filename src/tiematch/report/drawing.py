"""The drawings, as SVG."""

from itertools import islice, pairwise
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..explain import comparisons
from ..explain.seats import usable_seats
from ..explain.summary import banded, unlisted_places
from ..lattice.lattice import Lattice
from ..model import shown_ranks
from ..model.comparison import Comparison
from ..model.conflicts import Conflict
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.matching import Matching
from ..sides.names import SIDES, one_of
from ..words import counted, listed, plural
from ..writing.order_files import moves
from .layout import diagram
from .rendering import render

MOST_ROTATIONS = 1000
MOST_ARCS = 3000
MOST_CLASSES = 64
MOST_SEAT_BARS = 7
_MOST_LABELLED = 40
_MOST_CLAIMANTS = 6
_STACK_PARTS = (
    ("First choice", "#1f5fa8", "#fff"),
    ("Second or third", "#8db4df", "#1d2733"),
    ("Lower", "#d5dce4", "#1d2733"),
    ("No place", "#b3261e", "#fff"),
)
"""Each with its colour, and that of the text on it."""


class Node(NamedTuple):
    label: str
    lines: list[str]
    tip: str


class Bar(NamedTuple):
    label: str
    share: float
    text: str


def draw(item: Lattice | Matching | Explanation, view: str | None = None) -> str:
    """An SVG picture. Past a size that can be read, it holds a sentence that says so.

    The views of a `Lattice` are "rotations" (the default) and "classes". Those of a `Matching` are
    the ranks of the "left" (the default) or "right" side, and "seats". An `Explanation` is drawn
    as its first conflict.
    """
    if isinstance(item, Lattice):
        if one_of("view", view or "rotations", ("rotations", "classes")) == "classes":
            sets = small_classes(item)
            too_many = f"There are more than {MOST_CLASSES} classes, too many to draw."
            return classes(item, sets) if sets else render("sentence.svg", text=too_many)
        return rotations(item) or render("sentence.svg", text=undrawn(item))
    if isinstance(item, Matching):
        if one_of("view", view or "left", (*SIDES, "seats")) == "seats":
            return seats(item)
        return ranks(item, int(view == "right"))
    if not isinstance(item, Explanation):
        raise TypeError(f"expected a Lattice, Matching or Explanation, not {type(item).__name__}")
    if view is not None:
        raise InputError("an explanation has one view; leave view out")
    return conflict(item, item.cases[0]) if item.cases else render("sentence.svg", text=item.text)


def rotations(lattice: Lattice) -> str | None:
    count = len(lattice.rotations)
    if not 0 < count <= MOST_ROTATIONS or len(arcs := lattice.covers()) > MOST_ARCS:
        return None
    nodes = []
    for rotation in lattice.rotations:
        lines = moves(rotation)
        tip = f"Rotation {rotation.index} moves {'; '.join(lines[:8])}{'; …' * (len(lines) > 8)}"
        lines = lines if len(lines) <= 3 else [*lines[:2], f"and {len(lines) - 2:,} more"]
        nodes.append(Node(str(rotation.index), lines if count <= _MOST_LABELLED else [], tip))
    return _order("rotation", "The rotations, each below those that must come first", nodes, arcs)


def undrawn(lattice: Lattice) -> str:
    count = len(lattice.rotations)
    if not count:
        return "There are no rotations: the left-optimal class is the only one."
    return (
        f"The order of {counted(count, 'rotation')} is not drawn: the limits are "
        f"{MOST_ROTATIONS:,} rotations and {MOST_ARCS:,} arcs."
    )


def small_classes(lattice: Lattice) -> list[list[int]]:
    """The rotations of each class, fewest first; empty if there are too many to draw."""
    if len(lattice.rotations) >= MOST_CLASSES:
        return []
    found = list(islice(lattice.classes(), MOST_CLASSES + 1))
    sets = [] if len(found) > MOST_CLASSES else map(lattice.rotations_of, found)
    return sorted(sets, key=lambda applied: (len(applied), applied))


def classes(lattice: Lattice, sets: list[list[int]]) -> str:
    nodes, market = [], core(lattice.market)
    left, right = map(plural, lattice.market.side_names)
    for applied in sets:
        pairs = core(lattice.from_rotations(applied)).pairs
        sums = [int(shown_ranks.of(market, side, pairs).sum()) for side in (0, 1)]
        tip = f"Rotations: {listed(applied, 12) or 'none'}. "
        tip += f"Rank sums: {left} {sums[0]}, {right} {sums[1]}."
        nodes.append(Node(f"{sums[0]} / {sums[1]}", [], tip))
    arcs = [
        (i, j)
        for i, fewer in enumerate(sets)
        for j, more in enumerate(sets)
        if len(more) == len(fewer) + 1 and set(fewer) <= set(more)
    ]
    return _order("class", "The classes, from left-optimal down to right-optimal", nodes, arcs)


def _order(kind: str, title: str, nodes: list[Node], arcs: list[tuple[int, int]]) -> str:
    rows = max(len(node.lines) for node in nodes)
    if rows:
        longest = min(34, max(len(line) for node in nodes for line in node.lines))
        box, gap = (44 + 6.6 * longest, 14 + 15 * rows), (18, 34)
    else:
        box, gap = (14 + 7.5 * max(len(node.label) for node in nodes), 24), (10, 22)
    placed = diagram(len(nodes), arcs, box, gap)
    return render("order.svg", kind=kind, title=title, nodes=nodes, box=box, diagram=placed)


def ranks(matching: Matching, side: int, worst: int | None = None) -> str:
    """`worst` makes room for the ranks of other matchings."""
    bands = banded(matching.rank_counts(SIDES[side]), worst)
    rows = [(f"Rank {label}", times) for label, times in bands]
    if not side and core(matching.market).origin.unlisted:
        rows.append(("Not listed", unlisted_places(matching)))
    rows.append(("Unplaced", len(matching.unmatched(SIDES[side]))))
    most = max(1, *(times for _, times in rows))
    bars = [Bar(label, times / most, f"{times:,}") for label, times in rows]
    title = f"Ranks that the {plural(matching.market.side_names[side])} got"
    return render("bars.svg", title=title, bars=bars, track=False)


def stacks(comparison: Comparison) -> str:
    """A bar for each allocation, split by how well the left side's seats are filled."""
    market = comparison[0].matching.market
    seats = max(1, sum(core(market).capacities[0].tolist()))
    rows = []
    for row in comparison:
        ends = [0, row.first_choices, row.top_three, row.placed, seats]
        pieces = [
            (first / seats, (end - first) / seats, end - first) for first, end in pairwise(ends)
        ]
        rows.append((comparisons.title(row), pieces))
    title = f"What the {plural(market.side_names[0])} get"
    lower = "Other" if core(market).origin.unlisted else "Lower"  # An unlisted place has no rank.
    parts = [(lower if label == "Lower" else label, *colours) for label, *colours in _STACK_PARTS]
    return render("stacks.svg", title=title, parts=parts, rows=rows)


def seat_side(matching: Matching) -> int:
    left, right = (seats.max(initial=0) > 1 for seats in core(matching.market).capacities)
    return int(right or not left)


def seat_totals(matching: Matching) -> list[tuple[str, int]]:
    """The label and the seats of each bar that is about everyone."""
    side = seat_side(matching)
    total = sum(core(matching.market).capacities[side].tolist())
    if side and (usable := usable_seats(matching.market)) < total:
        return [("All", total), ("Within limits", usable)]
    return [("All", total)]


def seats(matching: Matching) -> str:
    """All the seats, then the agents with the most free."""
    side = seat_side(matching)
    roster, capacity = core(matching.market).rosters[side], core(matching.market).capacities[side]
    load = core(matching).load(side)
    emptiest = np.argsort(load - capacity, kind="stable")[:MOST_SEAT_BARS].tolist()
    rows: list[tuple[Any, int, int]] = [
        (label, len(matching), room) for label, room in seat_totals(matching)
    ]
    rows += [(roster.opening(roster.names[a]), int(load[a]), int(capacity[a])) for a in emptiest]
    bars = [Bar(label, held / max(1, room), f"{held:,} of {room:,}") for label, held, room in rows]
    title = "Seats filled" + f": all, and the {MOST_SEAT_BARS} emptiest" * (
        len(roster) > MOST_SEAT_BARS
    )
    return render("bars.svg", title=title, bars=bars, track=True)


def conflict(explanation: Explanation, case: Conflict) -> str:
    side = SIDES.index(case.side)
    own, other = (core(core(explanation).market).rosters[s] for s in (side, 1 - side))

    def boxes(names: tuple[Any, ...], most: int) -> list[str]:
        singly = names if len(names) <= most else names[: most - 1]
        rest = [f"and {len(names) - len(singly):,} more"] if len(names) > most else []
        return [*map(other.opening, singly), *rest]

    return render(
        "conflict.svg",
        host=own.opening(case.agent),
        room=f"Room for {case.seats:,}",
        ahead=boxes(case.ahead, 2),
        tied=boxes(case.tied, _MOST_CLAIMANTS),
        rank=case.rank,
    )
