"""Why an agent got its result and nothing better."""

from dataclasses import dataclass
from typing import Any

from .engine.arrays import INFINITY
from .model.market import Market
from .model.matching import Matching
from .model.names import SIDES, Name, Side
from .model.verdict import require_market
from .model.words import counted, listed, plural
from .solving import solve

# The report's script fills in the same sentences.
SENTENCES = {
    "placed": "{agent} has {partners}.",
    "spare": "{agent} has {partners}, and room for more.",
    "unplaced": "{agent} has no partner.",
    "closed": "{agent} has capacity 0, so takes no part.",
    "empty list": "The list is empty.",
    "nothing better": "No other choice is ranked as high.",
    "line": "Rank {rank}: {choice} {reason}.",
    "unacceptable": "does not accept {agent}",
    "no seats": "has capacity 0",
    "outranked": "is full with {holders} that it ranks higher (down to rank {cutoff}; {agent} is "
    "at rank {standing})",
    "tie": "is full, and ranks {agent} level with the last of its {others} (rank {standing}); "
    "the tie fell the other way",
    "level": "would gain by taking {agent}, but {agent} would gain nothing by the change",
    "blocking": "would gain by taking {agent}, who would gain too; the matching is not stable",
    "elsewhere": " Another strongly stable matching pairs the two.",
    "only elsewhere": " A strongly stable matching pairs the two.",
}


@dataclass(frozen=True)
class Reason:
    """Why an agent does not have one choice that it ranks above, or level with, its result."""

    choice: Name
    rank: int
    kind: str
    """One of "unacceptable", "no seats", "outranked", "tie", "level" and "blocking"."""
    elsewhere: bool
    """Whether some strongly stable matching holds this pair."""
    text: str


@dataclass(frozen=True)
class Account:
    """An agent's result, and a reason for each choice that it might have hoped for instead."""

    agent: Name
    side: Side
    partners: tuple[Name, ...]
    reasons: tuple[Reason, ...]
    text: str

    def __str__(self) -> str:
        return self.text


def why(market: Market, agent: Name, matching: Any = None, *, side: Side | None = None) -> Account:
    """Explain one agent's result in a `Matching`, in any pairs, or else in `solve(market, "best")`.

    Give `side` if both sides have the name.
    """
    index, number = require_market(market)._locate(agent, side)
    if matching is None:
        matching = solve(market, "best")
    elif getattr(matching, "market", None) is not market:
        matching = Matching(market, matching)
    own, other = market._rosters[index], market._rosters[1 - index]
    name = own.names[number]
    lists, held = market._graph.side(index), matching._entries(index, number)
    partners = other.of(lists.partner[held])
    got = [
        f"{other.called(partner)} (rank {rank})"
        for partner, rank in zip(partners, lists.rank[held].tolist(), strict=True)
    ]
    capacity = market._capacities[index][number]
    reasons = _reasons(matching, index, number) if capacity else []
    if not capacity:
        lines = [SENTENCES["closed"]]
    else:
        lines = [SENTENCES["placed" if len(got) == capacity else "spare" if got else "unplaced"]]
        if not reasons:
            lines.append(SENTENCES["nothing better" if got else "empty list"])
    subject = own.opening(name)
    lines = [line.format(agent=subject, partners=listed(got, len(got))) for line in lines]
    text = "\n".join([*lines, *(reason.text for reason in reasons)])
    return Account(name, SIDES[index], tuple(partners), tuple(reasons), text)


def _reasons(matching: Matching, side: int, agent: int) -> list[Reason]:
    market = matching.market
    own, other = market._rosters[side], market._rosters[1 - side]
    lists, written = market._graph.side(side), market._written[side]
    entries = range(lists.start[agent], lists.start[agent + 1])
    entry_of = dict(zip(lists.partner[entries].tolist(), entries, strict=True))
    done = set(lists.partner[matching._entries(side, agent)].tolist())
    own_cutoff = int(matching._cutoffs[side][agent])
    strongly_stable = matching.stability in ("strong", "super")
    span = slice(written.start[agent], written.start[agent + 1])
    reasons = []
    for choice, rank in zip(
        written.partner[span].tolist(), written.rank[span].tolist(), strict=True
    ):
        if rank > own_cutoff or choice in done:
            continue
        done.add(choice)
        entry, capacity = entry_of.get(choice), int(market._capacities[1 - side][choice])
        cutoff, standing, elsewhere = int(matching._cutoffs[1 - side][choice]), INFINITY, False
        if entry is None:
            kind = "unacceptable" if capacity else "no seats"
        else:
            standing = int(lists.partner_rank[entry])
            elsewhere = bool(market._stable_flags[lists.twin[entry] if side else entry])
            if standing >= cutoff:
                kind = "outranked" if standing > cutoff else "tie"
            else:
                kind = "blocking" if rank < own_cutoff else "level"
        reason = SENTENCES[kind].format(
            agent=own.called(own.names[agent]),
            holders=counted(capacity, own.noun),
            others=plural(own.noun),
            cutoff=cutoff,
            standing=standing,
        )
        name = other.names[choice]
        text = SENTENCES["line"].format(rank=rank, choice=other.called(name), reason=reason)
        if elsewhere:
            text += SENTENCES["elsewhere" if strongly_stable else "only elsewhere"]
        reasons.append(Reason(name, rank, kind, elsewhere, text))
    return reasons
