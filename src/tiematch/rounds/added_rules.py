"""Rules that an organiser adds to a round, each of which is a must or a wish."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

from ..model.facade import core, wrap
from ..model.market import Market
from ..reading.build.draft import Draft
from ..reading.by_plan import under_rules
from ..reading.findings import Findings
from ..reading.plan import Plan
from ..reading.rules_file import Stated, merged, stated

WHERE = "Your rules"


@dataclass(frozen=True)
class AddedRule:
    """`value` is one item of the list that a rules file has under `key`."""

    text: str
    key: Literal["quotas", "together", "apart", "reserves"]
    value: dict[str, Any] | list[str]
    is_wish: bool = False

    @property
    def may_be_a_wish(self) -> bool:
        return self.key != "reserves"

    @property
    def as_rules(self) -> dict[str, Any]:
        """As a rules file has it. Where the rule has a name there, that is its `text`."""
        if isinstance(self.value, dict):
            soft = {"soft": True} if self.is_wish else {}
            return {self.key: [self.value | {"name": self.text} | soft]}
        if not self.is_wish:
            return {self.key: [self.value]}
        if self.key == "together":
            return {"wishes": list(map(list, pairwise(self.value)))}
        quota = {"left": self.value, "per": ["right"], "at_most": 1}
        return replace(self, key="quotas", value=quota).as_rules

    def among(self, people: set[str]) -> "AddedRule | None":
        """Without those who are gone; None if that leaves nothing to ask."""
        if isinstance(self.value, dict):
            return self
        names = [name for name in self.value if name in people]
        return replace(self, value=names) if len(names) > 1 else None


def under(market: Market, rules: Sequence[AddedRule], slots: Sequence[str]) -> Market:
    if not (rules or slots):
        return market
    parts = [Stated(WHERE, rule.as_rules) for rule in rules]
    whole = stated(WHERE, merged(parts) | ({"slots": list(slots)} if slots else {}))
    data = core(under_rules(Draft.of(market), Plan(rules=(whole,)), [], [], Findings()))
    return wrap(Market, replace(data, origin=core(market).origin))
