"""For each left agent, its result and reasons in words fit to send.

A letter gives no other applicant's name, rank or score, and no cutoff from which one would follow.
"""

from typing import NamedTuple

import numpy as np

from ..engine.arrays import owners
from ..model.facade import core
from ..model.matching import Matching
from ..words import capitalised, listed, shown
from .causes import BY_RULES, BY_SEARCH, FACTS
from .popularity import has_no_preference
from .reasons import accountant
from .topics import YOU, Lack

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
_AT_A_CAP = {
    "limit outranked": ", and those counted in it had a higher priority",
    "limit tie": ", and your priority was level with that of the last one counted in it",
}


class Letter(NamedTuple):
    name: str
    email: str
    result: str
    ranks: str
    reasons: str


def letters(matching: Matching) -> list[Letter]:
    market, data, accounts = core(matching.market), core(matching), accountant(matching)
    causes, topics, sessions = accounts.causes, accounts.topics, accounts.sessions
    written, (pairs, facts) = market.written[0], causes.of_entries(0)
    owner = owners(written.start)
    called = [accounts.called(1, choice) for choice in range(len(market.rosters[1]))]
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
    lacks: list[list[Lack]] = [[] for _ in got]
    takes_part, is_open = market.capacities[0] > 0, has_no_preference(market).tolist()
    at = np.flatnonzero((facts > 0) & (written.rank < data.cutoffs[0][owner]) & takes_part[owner])
    columns = (
        column[at].tolist() for column in (owner, written.partner, written.rank, pairs, facts)
    )
    for agent, choice, rank, pair, number in zip(*columns, strict=True):
        if topics and not topics.lacking(agent, [choice]):
            continue
        fact = FACTS[number]
        text = causes.groups.cause(fact, pair).letter if fact in BY_RULES else _SAID[fact]
        if fact in _AT_A_CAP and causes.groups.capping[pair] >= 0:
            text += _AT_A_CAP[fact]
        if obstacle := causes.obstacle(fact, pair):
            text += f"; {causes.obstacle_text(obstacle, 'giving it to you', is_for_letter=True)}"
        lacks[agent].append(Lack(choice, rank, fact, text))
    choices = list(map(shown, sessions.topic)) if sessions else called
    said = [
        [
            f"{choices[b]} {text}." if is_open[a] else f"Your choice {rank}, {choices[b]}, {text}."
            for b, rank, _, text in (topics.merged(a, lacked, YOU) if topics else lacked)
        ]
        for a, lacked in enumerate(lacks)
    ]
    if market.rules.version >= 3:  # Such rules leave many choices unsettled.
        said = list(map(_with_search_once, said))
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


def _with_search_once(reasons: list[str]) -> list[str]:
    short = [reason.replace(f"; {BY_SEARCH}", "") for reason in reasons]
    return reasons if short == reasons else [*short, f"{capitalised(BY_SEARCH)}."]


def _opening(held: list[tuple[str, int]], reasons: list[str], is_open: bool) -> str:
    """`is_open` is whether they have no preference, so that no place is a choice of theirs."""
    if not held:
        nothing = "" if reasons else " We have no choice of yours to go by."
        return f"We could not give you a place.{nothing}"
    places = [name if is_open else f"{name} (your choice {rank})" for name, rank in held]
    return f"You have {listed(places, len(held))}."
