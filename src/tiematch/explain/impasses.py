"""Why no matching meets the rules, and what would mend that."""

import numpy as np

from ..engine.arrays import distinct, owners
from ..model.explanation import Impasse, Refusal
from ..model.facade import core
from ..model.market_data import MarketData
from ..words import STABLE, counted, listed


def sentences(refusal: Refusal, impasse: Impasse, demands: str) -> list[str]:
    """`demands` says what the forced and forbidden pairs that take part ask for."""
    kind = f"{STABLE[refusal.stability]} " if refusal.stability in STABLE else ""
    market, asked = core(refusal.market), []
    if market.rules.matter:
        asked.append("meets the rules")
    if demands:
        asked.append(demands)
    lines = [f"No {kind}matching {' and also '.join(asked) or 'exists'}."]
    if impasse.conflicting:
        lines.append(_conflict(market, impasse, kind, bool(demands)))
    if impasse.lowered:
        lines.append(_change(market, impasse))
    if impasse.is_only_stability:
        placed = impasse.placed_without_stability
        most = "" if placed is None else f", with {counted(placed, 'pair')} at most"
        lines.append(
            f"Only stability stands in the way. Without it all the rules can be met{most}: "
            "allocate with the stability 'none'."
        )
    return lines


def _conflict(market: MarketData, impasse: Impasse, kind: str, has_demands: bool) -> str:
    needs, projects, total = [], list[int](), 0
    for place, subject in impasse.conflicting:
        rule = market.rules[place]
        roster, least = (
            rule.subjects(market.rosters),
            int(market.by_subject(rule, market.counts.least)[subject]),
        )
        needs.append(f"{roster.opening(roster.names[subject])} needs {least:,}")
        projects += rule.projects(subject)
        total += least
    text, graph = listed(needs, 8), market.graph
    able = len(distinct(graph.agents(0, np.flatnonzero(np.isin(graph.left.partner, projects)))))
    is_apart = graph.left.single or len(projects) == 1
    if able < total and is_apart and len(set(projects)) == len(projects):
        them = (
            "any of them"
            if needs[1:]
            else "it"
            if rule is market.rules.minimums
            else "its projects"
        )
        written, noun = market.written[0], market.rosters[0].noun
        listing = len(distinct(owners(written.start)[np.isin(written.partner, projects)]))
        if listing == able:
            return f"{text}, and only {counted(able, noun)} listed {them}."
        return f"{text}, and of the {counted(listing, noun)} who listed {them}, only {able:,} may go there."
    if impasse.most is None:
        return f"{text}, and that cannot be had."
    given = "the lists and capacities"
    if market.choosing.can_bind.any():
        given = "the capacities and supervisors' limits"
    return (
        f"{text}, and with {given}{' and those demands' * has_demands}, a {kind}matching fills at "
        f"most {impasse.most:,} of those {counted(total, 'place')}."
    )


def _change(market: MarketData, impasse: Impasse) -> str:
    changes = []
    for place, subject, least in impasse.lowered:
        roster = market.rules[place].subjects(market.rosters)
        changes.append(f"{roster.called(roster.names[subject])} to {least:,}")
    text = f"It would do to lower the minimum of {listed(changes, len(changes))}"
    if impasse.drops_stability:
        text += ", and to give up stability"
    if impasse.is_least:
        text += "; no smaller change to the minimums that must be met would"
    return text + "."
