"""What changed between two allocations of a round, and what it cost."""

from typing import NamedTuple

from ..model import shown_ranks
from ..model.comparison import Alternative
from ..model.facade import core
from ..model.matching import Matching
from ..words import capitalised, counted, plural
from .summary import unlisted_places


class Move(NamedTuple):
    """What someone had and has; empty for no place."""

    name: str
    before: str
    after: str


def places(matching: Matching) -> list[str]:
    """For each left agent, what it has and at which rank; empty if it has nothing."""
    market, pairs = core(matching.market), core(matching).pairs
    held = [""] * market.graph.left.count
    names = market.rosters[1].names
    for agent, project, rank in zip(
        market.graph.agents(0, pairs).tolist(),
        market.graph.agents(1, pairs).tolist(),
        shown_ranks.of(market, 0, pairs).tolist(),
        strict=True,
    ):
        which = "not listed" if rank == shown_ranks.NO_RANK else f"choice {rank}"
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


def _figures(matching: Matching) -> dict[str, str | None]:
    """By what a sentence calls it. None for a figure that has no meaning here."""
    row = Alternative.of("", matching)
    numbers = {
        "Placed": row.placed,
        "First choices": row.first_choices,
        "Top-three choices": row.top_three,
        "Places that people did not list": unlisted_places(matching),
        "The mean rank": row.mean_rank,
        "The worst rank": row.worst_rank,
        "Pairs that could object": row.blocking_pairs,
    }
    return {
        name: None if n is None else f"{n:.2f}" if isinstance(n, float) else f"{n:,}"
        for name, n in numbers.items()
    }


def cost(before: Matching, after: Matching, moved: int) -> str:
    old, new, noun = _figures(before), _figures(after), after.market.side_names[0]
    changes = [
        f"{name} went from {old[name]} to {new[name]}."
        for name in old
        if old[name] and new[name] and old[name] != new[name]
    ]
    lacked, lack = (len(matching.unmatched("left")) for matching in (before, after))
    # It goes without saying where it only mirrors the change in how many are placed.
    if lack - lacked not in (0, len(before) - len(after)):
        people = capitalised(plural(noun))
        changes.insert(0, f"{people} with no place went from {lacked:,} to {lack:,}.")
    who = counted(moved, noun) if moved else "Nobody"
    return " ".join([f"{who} moved.", *(changes or ["The figures are the same."])])
