"""Why an agent got its result and nothing better."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..api.solving import solve
from ..engine.arrays import Array, int32
from ..engine.structure import build
from ..model import shown_ranks
from ..model.facade import core
from ..model.market import Market, require_market
from ..model.matching import Matching
from ..sides.names import SIDES, Name, Side
from ..sides.runs import flags
from ..words import counted, listed, plural, shown
from .causes import BY_RULES, FACTS, Causes
from .timetable import session_called, sessions
from .topics import Lack, Topics, Voice

_CAUSES = {
    "unacceptable": "does not accept {agent}",
    "no seats": "has capacity 0",
    "forbidden": "was not allowed: this pair was forbidden",
    "pinned": "was not open to {agent}, whose own place was forced",
    "forced": "is full, and the {others} that it ranks no higher than {agent} were forced on it",
    "outranked": "is full with {holders} that it ranks higher (down to rank {cutoff}; {agent} is "
    "at rank {standing})",
    "tie": "is full, and ranks {agent} level with the last of its {others} (rank {standing}); "
    "the tie fell the other way",
    "level": "would gain by taking {agent}, but {agent} would gain nothing by the change",
    "blocking": "would gain by taking {agent}, who would gain too; the matching is not stable",
    "as good": "is no better for {agent}",
    "full": "is full",
    "free": "has room",
}
_BY_AIMS = _CAUSES | {"tie": "is full, and ranks {agent} level with the last of its {others}"}
_AT_A_LIMIT = {
    "limit outranked": ", and {student} displaces nobody",
    "limit tie": ", and {student} is only level with the last one taken",
}
_KINDS = {"as good": "level", **dict.fromkeys(("full", "needed", "free"), "search")}


@dataclass(frozen=True)
class Reason:
    """Why an agent does not have one choice that it ranks above, or level with, its result."""

    choice: Name
    rank: int
    kind: str
    """One of the words that docs/python.md lists, such as "outranked" or "tie"."""
    elsewhere: bool | None
    """Whether some strongly stable matching holds this pair. None if that is not known, which is
    where rules change what blocks."""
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
    index, number = core(require_market(market)).locate(agent, side)
    if matching is None:
        matching = solve(market, "best")
    elif getattr(matching, "market", None) is not market:
        matching = Matching(market, matching)
    return accountant(matching).account(index, number)


def accountant(matching: Matching) -> "Accountant":
    memo = core(matching).memo
    if "accountant" not in memo:
        memo["accountant"] = Accountant(matching)
    found: Accountant = memo["accountant"]
    return found


class Accountant:
    """Gives the accounts of one matching. After O(m) to begin, each costs its list's length."""

    def __init__(self, matching: Matching) -> None:
        self._matching, self._market = matching, core(matching.market)
        self.causes = Causes(matching)
        self.sessions = sessions(self._market)
        self.topics = self.sessions and Topics(matching, self.sessions)
        self._is_strong = matching.stability in ("strong", "super")

    @cached_property
    def _stable(self) -> Array | None:
        """Whether some strongly stable matching holds each pair, if the engine can tell."""
        memo, graph = self._market.memo, self._market.graph
        if self._market.choosing.alters("strong"):
            return None
        if "stable pairs" not in memo:
            structure = build(graph, strong=True)
            memo["stable pairs"] = flags(
                graph.size, structure.blocks.pair if structure else int32([])
            )
        is_stable: Array = memo["stable pairs"]
        return is_stable

    def _is_elsewhere(self, pair: int) -> bool | None:
        if pair < 0:
            return False
        return None if self._stable is None else bool(self._stable[pair])

    def called(self, side: int, agent: int) -> str:
        if side and self.sessions:
            return session_called(self.sessions, agent)
        return self._market.rosters[side].called_at(agent)

    def account(self, side: int, agent: int) -> Account:
        own, other = self._market.rosters[side], self._market.rosters[1 - side]
        lists, name = self._market.graph.side(side), own.names[agent]
        entries = core(self._matching).entries(side, agent)
        ranks = lists.rank[entries] if side else shown_ranks.of(self._market, 0, entries)
        held = list(zip(lists.partner[entries].tolist(), ranks.tolist(), strict=True))
        capacity, subject = self._market.capacities[side][agent], own.opening(name)
        reasons = self._reasons(side, agent) if capacity else []
        standings = [(partner, f"rank {rank}" if rank else "not listed") for partner, rank in held]
        got = listed([f"{self.called(1 - side, p)} ({said})" for p, said in standings], len(held))
        if not capacity:
            lines = [f"{subject} has capacity 0, so takes no part."]
        elif not held:
            lines = [f"{subject} has no partner.", *["The list is empty."] * (not reasons)]
        else:
            lines = [f"{subject} has {got}{', and room for more' * int(len(held) < capacity)}."]
            lines += ["No other choice is ranked as high."] * bool(not reasons and ranks.any())
        text = "\n".join([*lines, *(reason.text for reason in reasons)])
        return Account(
            name, SIDES[side], tuple(other.names[p] for p, _ in held), tuple(reasons), text
        )

    def _reasons(self, side: int, agent: int) -> list[Reason]:
        written, (pairs, facts) = self._market.written[side], self.causes.of_entries(side)
        first, end = written.start[agent : agent + 2]
        entries = first + np.flatnonzero(facts[first:end])
        if not side:
            owner = np.full(len(entries), agent)
            entries = entries[shown_ranks.are_listed(self._market, owner, written.partner[entries])]
        columns = (own[entries].tolist() for own in (written.partner, written.rank, pairs, facts))
        rows = [
            (choice, rank, pair, FACTS[at]) for choice, rank, pair, at in zip(*columns, strict=True)
        ]
        if side == 0 and self.topics:
            return self._by_topic(agent, rows)
        return [self._reason(side, agent, *row) for row in rows]

    def _by_topic(self, agent: int, rows: list[tuple[int, int, int, str]]) -> list[Reason]:
        assert self.topics and self.sessions
        lacking = self.topics.lacking(agent, (row[0] for row in rows))
        reasons, lacks = {}, []
        for session, rank, pair, fact in rows:
            if session in lacking:
                reasons[session] = reason = self._reason(0, agent, session, rank, pair, fact)
                opening = f"Rank {rank}: {self._market.rosters[1].called_at(session)} "
                lacks.append(Lack(session, rank, fact, reason.text[len(opening) : -1]))
        voice = Voice(f"{self.called(0, agent)} has", "ranked higher")
        return [
            replace(
                reasons[session],
                rank=rank,
                text=f"Rank {rank}: {shown(self.sessions.topic[session])} {text}.",
            )
            for session, rank, _, text in self.topics.merged(agent, lacks, voice)
        ]

    def _reason(
        self, side: int, agent: int, choice: int, rank: int, pair: int, fact: str
    ) -> Reason:
        own, other = self._market.rosters[side], self._market.rosters[1 - side]
        called, is_by_aims = own.called(own.names[agent]), self.causes.is_by_aims
        kind = _KINDS.get(fact, fact)
        if fact in BY_RULES:
            cause, _, kind = self.causes.groups.cause(fact, pair)
            student = other.called(other.names[choice]) if side else called
            cause += _AT_A_LIMIT.get(fact, "").format(student=student)
            cause = f"was not possible, as {called} {cause}" if side else cause
        else:
            left = self._market.graph.left
            cause = (_BY_AIMS if is_by_aims else _CAUSES)[fact].format(
                agent=called,
                holders=counted(int(self._market.capacities[1 - side][choice]), own.noun),
                others=plural(own.noun),
                cutoff=core(self._matching).cutoffs[1 - side][choice],
                standing=pair >= 0 and (left.rank if side else left.partner_rank)[pair],
            )
        text = f"Rank {rank}: {other.called(other.names[choice])} {cause}"
        obstacle, after = self.causes.obstacle(fact, pair), ""
        if obstacle:
            giving = "pairing the two" if side else f"giving it to {called}"
            said = self.causes.obstacle_text(obstacle, giving)
            text += f"; {said}" * is_by_aims
            after = f"\nThat was not chance alone: {said}." * (not is_by_aims)
            if is_by_aims and fact in ("tie", "full", "needed", "free"):
                kind = obstacle.kind
        elsewhere = self._is_elsewhere(pair)
        if elsewhere and fact != "forbidden" and not is_by_aims:
            text += (
                f". {'Another' if self._is_strong else 'A'} strongly stable matching pairs the two"
            )
        return Reason(other.names[choice], rank, kind, elsewhere, f"{text}.{after}")
