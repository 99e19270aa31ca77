"""A round, with the markets that it makes and its result. None of it changes once made."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

from ..explain import claims, moves, summary, timetable
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching, matching_of
from ..model.request import LOTTERIES
from ..rounds.changes import Changes
from ..rounds.opening import market_of_files
from ..rounds.round import Round


@dataclass(frozen=True, eq=False)
class Markets:
    filed: Market
    """As the files say."""
    edited: Market
    """With the people and projects as edited, before any added rules or slots."""
    whole: Market

    @cached_property
    def person(self) -> dict[str, int]:
        return {str(name): agent for agent, name in enumerate(self.whole.left)}


@dataclass(frozen=True, eq=False)
class State:
    round: Round
    markets: Markets | None = None
    matching: Matching | None = None

    def made_for(self, later: Round, filed: Market | None = None) -> Self:
        """With no result yet. It reuses what it can. Raises `InputError`."""
        if not later.plan:
            return type(self)(later)
        now, old, changes = self.round, self.markets, later.changes
        if old is None or (now.plan, now.inputs) != (later.plan, later.inputs):
            filed, old = filed or market_of_files(later), None
        elif now.changes == changes:
            return type(self)(later, old)
        else:
            filed = old.filed
        if old and _before_rules(now.changes) == _before_rules(changes):
            edited = old.edited
        else:
            edited = changes.before_rules(filed)
        return type(self)(later, Markets(filed, edited, changes.after_rules(edited)))

    def with_saved_result(self) -> Self:
        """Raises `InputError` if it does not meet the round's rules."""
        if self.markets is None or self.round.result is None:
            return self
        return replace(self, matching=self.round.matching(self.markets.whole))

    def with_result_of(self, other: "State") -> Self:
        """For a round that differs from the other's in no more than names and texts."""
        if self.markets is None or other.matching is None:
            return self
        if self.markets is other.markets:
            return replace(self, matching=other.matching)
        market, data = self.markets.whole, core(other.matching)
        request = self.round.request(market)
        if data.request:
            request = replace(request, aims=data.request.aims, stability=data.request.stability)
        return replace(self, matching=matching_of(market, data.pairs, request, data.proof))

    def with_found(self, matching: Matching) -> Self:
        proof = core(matching).proof
        was_stopped = proof is not None and proof.ended_by == "interrupt"
        found = replace(self.round, result=moves.as_texts(matching), was_stopped=was_stopped)
        return replace(self, round=found, matching=matching)

    def continuing(self, before: "State", holds_places: bool) -> Self:
        """Set to be solved as a change to the result before.

        Keeping people in place comes first if asked, once places are announced, and once the
        result has left the stability that was chosen: going back to that could move anyone.
        """
        assert self.markets and before.markets
        later, market = self.round, self.markets.whole
        keeps_first = holds_places or later.announced is not None or before.has_left_its_way
        is_drawn_again = later.aims[0] in LOTTERIES and before.round.earlier is None
        is_drawn_again &= not keeps_first and later.may_draw_lots(market)
        if is_drawn_again and (market.left, market.right) == _names(before.markets.whole):
            return self  # The same lots fall, so only those whom the change concerns can move.
        return replace(self, round=replace(later, earlier=later.result, keeps_first=keeps_first))

    @property
    def has_left_its_way(self) -> bool:
        assert self.markets and self.matching is not None
        if not self.round.keeps_first:
            return False
        market = self.markets.whole
        request = replace(self.round, earlier=None).request(market)
        return not self.round.allows(market, core(self.matching).pairs, request)

    @property
    def outcome(self) -> "Outcome":
        assert self.matching is not None
        memo = core(self.matching).memo
        found: Outcome = memo.get("outcome") or memo.setdefault("outcome", Outcome(self.matching))
        return found

    @cached_property
    def changed_since_announced(self) -> set[str]:
        if self.round.announced is None:
            return set()
        changed = {name for name, _ in set(self.round.announced) ^ set(self.round.result or ())}
        told = self.round.told_of_none
        return changed if told is None else changed | set(self.unplaced).difference(told)

    @property
    def unplaced(self) -> tuple[str, ...]:
        """Of those who take part."""
        assert self.matching is not None
        market = self.matching.market
        is_out = (core(market).capacities[0] > 0) & (core(self.matching).load(0) == 0)
        return tuple(str(market.left[agent]) for agent in is_out.nonzero()[0].tolist())


class Outcome:
    """What the pages say of a result, worked out once."""

    def __init__(self, matching: Matching) -> None:
        self.matching, self.places = matching, moves.places(matching)
        self.headline, self.lines = summary.headline(matching), summary.allocation_lines(matching)
        self.guarantee, self.findings = summary.guarantee(matching, True), claims.findings(matching)
        self.distance = claims.distance(matching)

    @cached_property
    def members(self) -> list[list[int]]:
        """By right agent."""
        graph, pairs = core(self.matching.market).graph, core(self.matching).pairs
        found: list[list[int]] = [[] for _ in range(graph.right.count)]
        for person, project in zip(*(graph.agents(s, pairs).tolist() for s in (0, 1)), strict=True):
            found[project].append(person)
        return found

    @cached_property
    def sessions(self) -> timetable.Sessions | None:
        return timetable.sessions(core(self.matching.market))


def _before_rules(changes: Changes) -> Changes:
    return replace(changes, withdrawn=(), force=(), forbid=(), places=None, slots=(), rules=())


def _names(market: Market) -> object:
    return market.left, market.right
