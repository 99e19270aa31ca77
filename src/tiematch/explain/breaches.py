"""The rules that a matching breaks, and the wishes that it misses."""

from typing import NamedTuple

from ..model.facade import core
from ..model.matching import Matching
from ..rules.counts import Counts
from ..rules.wording import Miss


class Breach(NamedTuple):
    """One group whose count is not allowed."""

    rule: str
    load: int
    missed_by: int
    text: str


def _breaches(matching: Matching, counts: Counts) -> list[Breach]:
    market, pairs = core(matching.market), core(matching).pairs
    misses, groups = counts.misses(pairs), counts.broken(pairs)
    columns = counts.rule, counts.subject, misses, counts.loads(pairs), counts.least, counts.most
    found, rules = [], tuple(market.rules)
    for place, subject, miss, *bounds in zip(*(c[groups].tolist() for c in columns), strict=True):
        text = rules[place].missed(market.rosters, subject, Miss(*bounds))
        found.append(Breach(rules[place].name(subject), bounds[0], miss, text))
    return found


def broken(matching: Matching) -> list[Breach]:
    return _breaches(matching, core(matching.market).counts)


def missed(matching: Matching) -> list[Breach]:
    return _breaches(matching, core(matching.market).wished)


def lines(matching: Matching, most: int = 6) -> list[str]:
    """The minimums of right agents and supervisors are left to the table of loads."""
    market, by_rule = core(matching.market), dict[str, list[str]]()
    named = {name for rule in market.rules for name in rule.names}
    for breach in broken(matching) if named else ():
        if breach.rule in named:
            by_rule.setdefault(breach.rule, []).append(breach.text)
    found = [f"Broken: {joined(texts, most)}." for texts in by_rule.values()]
    if wishes := missed(matching):
        total = sum(wish.missed_by for wish in wishes)
        found.append(f"Wishes missed ({total:,}): {joined([w.text for w in wishes], most)}.")
    elif market.wished:
        found.append("All the wishes are met.")
    return found


def joined(texts: list[str], most: int) -> str:
    more = [f"and {len(texts) - most:,} more"] if len(texts) > most else []
    return "; ".join([*texts[:most], *more])
