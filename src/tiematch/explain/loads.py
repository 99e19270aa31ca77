"""Loads beside their limits. Each rule gives its own rows, and its own lines about them."""

from ..model.facade import core
from ..model.matching import Matching
from ..model.request import Request
from ..rules.rule import Rule
from ..rules.wording import BELOW_MINIMUM, Load
from ..words import listed, shown
from . import breaches, timetable

HEADINGS = ("Name", "Kind", "Placed", "Minimum", "Capacity", "State")


def _by_rule(matching: Matching) -> dict[Rule, list[Load]]:
    market = core(matching.market)
    if all(rule.is_empty for rule in market.rules):
        return {}
    return {rule: rule.loads(market, core(matching).pairs) for rule in market.rules}


def table(matching: Matching) -> list[Load]:
    """The right side comes last. It is empty for a market without rules."""
    return [row for rows in reversed(_by_rule(matching).values()) for row in rows]


def lines(matching: Matching, most: int = 6) -> list[str]:
    """All that a summary says of the rules. It lists `most` breaches of each."""
    by_rule = _by_rule(matching)
    short = [
        f"{shown(row.name)} has {row.load:,} and needs {row.minimum:,}"
        for rows in reversed(by_rule.values())
        for row in rows
        if row.state == BELOW_MINIMUM
    ]
    found = [f"Below the minimum: {listed(short)}."] if short else []
    found += breaches.lines(matching, most)
    found += [line for rule, rows in by_rule.items() for line in rule.summary(rows)]
    market, request = core(matching.market), core(matching).request or Request()
    if market.rules.reserves.matters and (
        request.stability == "none" or market.choosing.is_undefined
    ):
        found.append("The reserves had no effect: they act only through stability.")
    return found + timetable.lines(matching)
