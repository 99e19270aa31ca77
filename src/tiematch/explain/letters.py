"""For each left agent, its result and reasons in words fit to send.

A letter gives no other applicant's name, rank or score, and no cutoff from which one would follow.
"""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import owners
from ..model.facade import core
from ..model.matching import Matching
from ..words import listed
from .causes import BY_RULES, FACTS
from .popularity import has_no_preference
from .reasons import accountant

_SAID = {
    "unacceptable": "was not open to you",
    "no seats": "had no places",
    "forbidden": "was ruled out for you by the organisers",
    "outranked": "was filled by applicants with a higher priority there",
    "pinned": "was not considered, as the organisers fixed your place",
    "forced": "was full, with some places fixed by the organisers",
    "tie": "was full, and your priority was level with that of the last one admitted",
    "full": "was full",
    "free": "had room",
    "blocking": "could have taken you; please ask the organisers about this",
}


class Letter(NamedTuple):
    name: str
    email: str
    result: str
    ranks: str
    reasons: str


def letters(matching: Matching) -> list[Letter]:
    market, data, causes = core(matching.market), core(matching), accountant(matching).causes
    written, (pairs, facts) = market.written[0], causes.of_entries(0)
    owner = owners(written.start)
    called = [market.rosters[1].called(name) for name in market.rosters[1].names]
    got: list[list[tuple[int, int]]] = [[] for _ in market.rosters[0].names]
    for agent, *held in np.stack(
        [
            market.graph.agents(0, data.pairs),
            market.graph.agents(1, data.pairs),
            market.graph.ranks(0, data.pairs),
        ],
        1,
    ).tolist():
        got[agent].append((held[0], held[1]))
    said: list[list[str]] = [[] for _ in got]
    takes_part, is_open = market.capacities[0] > 0, has_no_preference(market).tolist()
    at = np.flatnonzero((facts > 0) & (written.rank < data.cutoffs[0][owner]) & takes_part[owner])
    columns = (
        column[at].tolist() for column in (owner, written.partner, written.rank, pairs, facts)
    )
    for agent, choice, rank, pair, number in zip(*columns, strict=True):
        fact = FACTS[number]
        cause = causes.groups.cause(fact, pair).letter if fact in BY_RULES else _SAID[fact]
        text = called[choice] if is_open[agent] else f"Your choice {rank}, {called[choice]},"
        text += f" {cause}"
        if obstacle := causes.obstacle(fact, pair):
            text += f"; {causes.obstacle_text(obstacle, 'giving it to you')}"
        said[agent].append(text + ".")
    emails, names = market.origin.emails or [""] * len(got), market.rosters[1].names
    return [
        Letter(
            str(name),
            email,
            "; ".join(str(names[choice]) for choice, _ in own),
            "; ".join(str(rank) for _, rank in own),
            " ".join([_opening([(called[b], rank) for b, rank in own], lines, is_any), *lines])
            if is_in
            else "You are not taking part in this round.",
        )
        for name, email, own, lines, is_in, is_any in zip(
            market.rosters[0].names, emails, got, said, takes_part.tolist(), is_open, strict=True
        )
    ]


def _opening(held: list[tuple[str, int]], reasons: list[str], is_open: bool) -> str:
    """`is_open` is whether they have no preference, so that no place is a choice of theirs."""
    if not held:
        nothing = "" if reasons else " We have no choice of yours to go by."
        return f"We could not give you a place.{nothing}"
    places = [name if is_open else f"{name} (your choice {rank})" for name, rank in held]
    return f"You have {listed(places, len(held))}."
