"""A market that has been read, but to which capacity files and options may still apply."""

from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...engine.graph import Entries
from ...model.facade import core, wrap
from ...model.market import Market
from ...model.market_data import MarketData
from ...rules.facts import INCIDENTAL
from ...rules.kinds import Rules
from ...sides.inputs import of_applicants
from ...sides.names import check_size
from ..findings import Findings
from .lists import with_unlisted_last
from .name_matcher import NameMatcher

NOT_GIVEN = -1


@dataclass
class Draft:
    name: str
    sides: list[NameMatcher]
    entries: list[Entries | None]
    """None for a side that has no opinion."""
    capacities: list[Array] = field(default_factory=list)
    pairs: tuple[tuple[Array, Array], tuple[Array, Array]] | None = None
    """In place of `entries`, where every entry is returned: each pair's agents and ranks."""
    common_order: list[Array | None] = field(default_factory=lambda: [None, None])
    """For a side without entries, a key for each agent of the other; a smaller is better."""
    rules: dict[str, Any] = field(default_factory=dict)
    """As `Market` takes them."""

    def __post_init__(self) -> None:
        if not self.capacities:
            self.capacities = [np.full(len(side), NOT_GIVEN, np.int64) for side in self.sides]

    @classmethod
    def of(cls, market: Market) -> "Draft":
        sides = [NameMatcher(roster.names, roster.noun) for roster in core(market).rosters]
        data = core(market)
        left, right = data.capacities
        if (left == 1).all():  # No market tells one seat from none given, and slots need to.
            left = np.full(len(left), NOT_GIVEN, np.int64)
        return cls(
            "the market",
            sides,
            list(data.written),
            [left, right],
            rules=data.rules.whole_arguments(data.rosters),
        )

    def keep_incidental(self, key: str, value: Any) -> None:
        """A fact that nobody asked for, unless the market has its own."""
        if key not in self.rules:
            self.rules |= {key: value, INCIDENTAL: [*self.rules.get(INCIDENTAL, ()), key]}

    def market(self, findings: Findings, unlisted_last: tuple[bool, bool]) -> Market:
        findings.problems.raise_any()
        for side in self.sides:
            side.report(findings)
        first, second = (np.where(seats == NOT_GIVEN, 1, seats) for seats in self.capacities)
        rosters = (self.sides[0].roster, self.sides[1].roster)
        rules = self._rules(unlisted_last[1])
        if self.pairs:
            check_size(max(map(len, self.sides)), len(self.pairs[0][0]), self.name)
            data = MarketData.from_pairs(rosters, *self.pairs, (first, second))
            return wrap(Market, data.under(rules))
        left, right = self._lists(unlisted_last)
        supervisors, order = rules.supervisors, self.common_order[1]
        if not supervisors.is_empty and order is not None:
            rules = replace(rules, supervisors=supervisors.ordered_by(order, left, len(second)))
        elif not supervisors.is_empty and self.entries[1] is None:
            nothing = Entries(0 * right.start, right.partner[:0], right.rank[:0])
            right = supervisors.inherited(left, nothing, np.ones(len(second), bool))
        return wrap(
            Market, MarketData.from_entries(rosters, (left, right), (first, second)).under(rules)
        )

    def _rules(self, unlisted_last: bool) -> Rules:
        rosters = (self.sides[0].roster, self.sides[1].roster)
        rules = Rules.of(self.rules, rosters)
        if unlisted_last and rules.supervisors.columns.has_list.any():
            lists = with_unlisted_last(rules.supervisors.lists, len(rosters[0]), self.name)
            return replace(rules, supervisors=replace(rules.supervisors, lists=lists))
        return rules

    def _lists(self, unlisted_last: tuple[bool, bool]) -> tuple[Entries, Entries]:
        entries = [
            own and with_unlisted_last(own, len(other), self.name) if extended else own
            for own, other, extended in zip(
                self.entries, self.sides[::-1], unlisted_last, strict=True
            )
        ]
        given = next(own for own in entries if own)
        left, right = (
            own or of_applicants(given, len(side), order)
            for own, side, order in zip(entries, self.sides, self.common_order, strict=True)
        )
        check_size(max(map(len, self.sides)), max(len(left.rank), len(right.rank)), self.name)
        return left, right
