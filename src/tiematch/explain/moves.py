"""What changed between two allocations of a round, and what it cost."""

from typing import NamedTuple

from ..model.comparison import Alternative
from ..model.facade import core
from ..model.matching import Matching
from ..words import counted
from . import comparisons


class Move(NamedTuple):
    """What someone had and has; empty for no place."""

    name: str
    before: str
    after: str


def places(matching: Matching) -> list[str]:
    """For each left agent, what it has and at which rank; empty if it has nothing."""
    market, pairs = core(matching.market), core(matching).pairs
    held = [""] * market.graph.left.count
    names, unlisted = market.rosters[1].names, set(market.origin.unlisted)
    for agent, project, rank in zip(
        market.graph.agents(0, pairs).tolist(),
        market.graph.agents(1, pairs).tolist(),
        market.graph.ranks(0, pairs).tolist(),
        strict=True,
    ):
        which = "not listed" if (agent, project) in unlisted else f"choice {rank}"
        held[agent] += f"{'; ' * bool(held[agent])}{names[project]} ({which})"
    return held


def moves(before: Matching, after: Matching) -> list[Move]:
    """The markets may differ: agents are the same if their names are."""
    had, has = (dict(zip(map(str, m.market.left), places(m), strict=True)) for m in (before, after))
    old, new = (set(as_texts(matching)) for matching in (before, after))
    moved = {name for name, _ in old ^ new}
    return [Move(name, had.get(name, ""), has.get(name, "")) for name in has | had if name in moved]


def as_texts(matching: Matching) -> tuple[tuple[str, str], ...]:
    return tuple((str(left), str(right)) for left, right in matching)


def cost(before: Matching, after: Matching, moved: int) -> str:
    old, new = (comparisons.cells(Alternative.of("", m))[1:-1] for m in (before, after))
    changes = [
        f"{heading} went from {first} to {second}."
        for heading, first, second in zip(comparisons.HEADINGS[1:], old, new, strict=False)
        if first != second
    ]
    who = counted(moved, after.market.side_names[0]) if moved else "Nobody"
    return " ".join([f"{who} moved.", *(changes or ["The figures are the same."])])
