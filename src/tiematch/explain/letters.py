"""For each left agent, its result and reasons in words fit to send.

A letter gives no other applicant's name, rank or score, and no cutoff from which one would follow.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..model import shown_ranks
from ..model.facade import core
from ..model.matching import Matching
from ..words import listed
from . import letter_reasons
from .causes import BY_RULES, FACTS
from .letter_phrases import AT_A_CAP, PLURAL, SAID
from .letter_reasons import GIVING, Missed
from .popularity import has_no_preference
from .reasons import Accountant, accountant
from .timetable import session_called, sessions
from .topics import YOU, Lack


class Letter(NamedTuple):
    name: str
    email: str
    result: str
    ranks: str
    reasons: str
    """The sentence that says what they have, and then the reasons for it."""


class Parts(NamedTuple):
    """What one person is told."""

    places: list[str]
    ranks: list[str]
    """For each place; empty for one that they did not list."""
    called: str
    """The places, as within a sentence."""
    result: str
    reasons: str


def letters(matching: Matching, agents: Sequence[int] | None = None) -> list[Letter]:
    """For those left agents, by number, or for all."""
    agents = chosen(matching, agents)
    return [as_letter(matching, *own) for own in zip(agents, parts(matching, agents), strict=True)]


def as_letter(matching: Matching, agent: int, told: Parts) -> Letter:
    market = core(matching.market)
    return Letter(
        str(market.rosters[0].names[agent]),
        market.origin.emails[agent] if market.origin.emails else "",
        "; ".join(told.places),
        "; ".join(told.ranks) if any(told.ranks) else "",
        f"{told.result} {told.reasons}".rstrip(),
    )


def chosen(matching: Matching, agents: Sequence[int] | None) -> Sequence[int]:
    roster = core(matching.market).rosters[0]
    if agents is None:
        return range(len(roster))
    for agent in agents:
        if not 0 <= agent < len(roster):
            raise InputError(f"no {roster.noun} has the number {agent}")
    return agents


def parts(matching: Matching, agents: Sequence[int]) -> list[Parts]:
    """After O(m) once for a matching, each costs its list's length."""
    memo = core(matching).memo
    if "correspondent" not in memo:
        memo["correspondent"] = _Correspondent(matching)
    return list(map(memo["correspondent"].parts, agents))


class _Correspondent:
    def __init__(self, matching: Matching) -> None:
        self._matching, self._market = matching, core(matching.market)
        self._sessions, self._projects = sessions(self._market), self._market.rosters[1]
        self._is_open = has_no_preference(self._market)
        self._unlisted = frozenset(map(tuple, self._market.origin.unlisted))
        self._held = np.searchsorted(core(matching).pairs, self._market.graph.left.start)

    @cached_property
    def _accounts(self) -> Accountant:
        """Not asked for where someone has their first choice, as it is the costly part."""
        return accountant(self._matching)

    def parts(self, agent: int) -> Parts:
        if not self._market.capacities[0][agent]:
            return Parts([], [], "", "You are not taking part in this round.", "")
        lists, reasons = self._market.graph.left, " ".join(self._reasons(agent))
        pairs = core(self._matching).pairs[self._held[agent] : self._held[agent + 1]]
        places, ranks, called, described = [], [], [], []
        for place, rank in zip(
            lists.partner[pairs].tolist(),
            shown_ranks.of(self._market, 0, pairs).tolist(),
            strict=True,
        ):
            is_listed = rank != shown_ranks.NO_RANK
            places.append(str(self._projects.names[place]))
            ranks.append(str(rank) if is_listed else "")
            called.append(name := self._called(place))
            if not is_listed:
                name += " (which you did not list; the organisers placed you there)"
            elif not self._is_open[agent]:
                name += f" (your choice {rank})"
            described.append(name)
        if not places:
            reasons = reasons or "We have no choice of yours to go by."
            return Parts([], [], "", "We could not give you a place.", reasons)
        result = f"You have {listed(described, len(places))}."
        return Parts(places, ranks, listed(called, len(places)), result, reasons)

    def _called(self, place: int) -> str:
        if self._sessions:
            return session_called(self._sessions, place)
        return self._projects.called_at(place)

    def _name(self, choice: int) -> str:
        """With slots, what one chooses is a topic."""
        return self._sessions.topic[choice] if self._sessions else str(self._projects.names[choice])

    def _reasons(self, agent: int) -> list[str]:
        written, cutoff = self._market.written[0], core(self._matching).cutoffs[0][agent]
        span = slice(written.start[agent], written.start[agent + 1])
        choices, ranks = written.partner[span].tolist(), written.rank[span].tolist()
        if min(ranks, default=cutoff) >= cutoff:
            return []
        pairs, facts = (own[span].tolist() for own in self._accounts.causes.of_entries(0))
        topics, wanted = self._accounts.topics, set(choices)
        if topics:
            wanted = topics.lacking(agent, wanted)
        lacks, costs, is_by_search = [], {}, False
        for choice, rank, pair, number in zip(choices, ranks, pairs, facts, strict=True):
            is_missed = number and rank < cutoff and choice in wanted
            if is_missed and (agent, choice) not in self._unlisted:
                lacks.append(Lack(choice, rank, FACTS[number], self._cause(FACTS[number], pair)))
                obstacle = self._accounts.causes.obstacle(FACTS[number], pair)
                is_by_search |= bool(obstacle and obstacle.kind == "search")
                costs[choice] = self._accounts.causes.cost_in_letter(obstacle) if obstacle else ""
        if topics:
            lacks = topics.merged(agent, self._with_own_costs(lacks, costs), YOU)
        missed = [
            Missed(self._name(choice), rank, text, PLURAL.get(text, ""), costs[choice])
            for choice, rank, _, text in lacks
        ]
        distinct = dict.fromkeys(zip(map(self._name, choices), ranks, strict=True))
        ties = None if self._is_open[agent] else Counter(rank for _, rank in distinct)
        said = letter_reasons.sentences(missed, self._projects, ties)
        return [*said, letter_reasons.BY_SEARCH] if is_by_search else said

    def _cause(self, fact: str, pair: int) -> str:
        groups = self._accounts.causes.groups
        text = groups.cause(fact, pair).letter if fact in BY_RULES else SAID[fact]
        return text + AT_A_CAP[fact] if fact in AT_A_CAP and groups.capping[pair] >= 0 else text

    def _with_own_costs(self, lacks: list[Lack], costs: dict[int, str]) -> list[Lack]:
        """A cost is a topic's only if all its sessions share it. Others move into the text."""
        of_topic: dict[str, set[str]] = {}
        for lack in lacks:
            of_topic.setdefault(self._name(lack.session), set()).add(costs[lack.session])
        worded = []
        for lack in lacks:
            cost = costs[lack.session]
            if cost and len(of_topic[self._name(lack.session)]) > 1:
                worded.append(lack._replace(text=f"{lack.text}; {GIVING} {cost}"))
                costs[lack.session] = ""
            else:
                worded.append(lack)
        return worded
