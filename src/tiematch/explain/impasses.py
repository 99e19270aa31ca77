"""Why no matching meets the rules, and what would mend that."""

import numpy as np

from ..engine.arrays import distinct, owners
from ..model.explanation import Impasse, Refusal
from ..model.facade import core
from ..model.market_data import MarketData
from ..rules.counts import NO_LIMIT, Counts
from ..words import STABLE, counted, listed


def aside(market: MarketData, sentence: str) -> str:
    """For a sentence that was established without the minimums, and so without closing."""
    if market.choosing.closable.any():
        return f"Minimums and closing aside, {sentence[0].lower()}{sentence[1:]}"
    return sentence


def sentences(refusal: Refusal, impasse: Impasse, demands: str) -> list[str]:
    """`demands` says what the forced and forbidden pairs that take part ask for."""
    kind = f"{STABLE[refusal.stability]} " if refusal.stability in STABLE else ""
    market, asked = core(refusal.market), []
    if market.rules.matter:
        asked.append("meets the rules")
    if demands:
        asked.append(demands)
    headline = f"No {kind}matching {' and also '.join(asked) or 'exists'}."
    is_partial = market.counts.has_minimums and not impasse.has_minimums
    lines = [aside(market, headline) if is_partial else headline]
    if impasse.conflicting:
        lines.append(_conflict(market, impasse, kind, bool(demands)))
    if impasse.lowered:
        lines.append(_change(market, impasse))
    if impasse.is_only_stability and is_partial:
        lines.append(
            "Without stability, the rules other than the minimums can be met. To try for them "
            "all, allocate with the stability 'none'."
        )
    elif impasse.is_only_stability:
        placed = impasse.placed_without_stability
        most = "" if placed is None else f", with {counted(placed, 'pair')} at most"
        lines.append(
            f"Only stability stands in the way. Without it all the rules can be met{most}: "
            "allocate with the stability 'none'."
        )
    return lines


def _conflict(market: MarketData, impasse: Impasse, kind: str, has_demands: bool) -> str:
    counts, known = market.counts, market.counts.rule << 56 | market.counts.subject
    groups = np.flatnonzero(np.isin(known, [rule << 56 | own for rule, own in impasse.conflicting]))
    needs = [
        f"{market.rules[place].called(market.rosters, subject, is_opening=True)} needs {least:,}"
        for place, subject, least in zip(
            *(own[groups].tolist() for own in (counts.rule, counts.subject, counts.least)),
            strict=True,
        )
    ]
    text, total = listed(needs, 8), int(counts.least[groups].sum())
    if too_few := _too_few(market, counts.only(groups)):
        return f"{text}, and {too_few}."
    if impasse.most is None:
        return f"{text}, and that cannot be had."
    given = "the lists and capacities"
    if counts.has_gap.any() or (counts.most < NO_LIMIT).any():
        given = "the capacities and the other rules"
    return (
        f"{text}, and with {given}{' and those demands' * has_demands}, a {kind}matching fills at "
        f"most {impasse.most:,} of those {counted(total, 'place')}."
    )


def _too_few(market: MarketData, needy: Counts) -> str | None:
    """Where each student can fill only one of the places needed, and there are too few students."""
    graph, written, noun = market.graph, market.written[0], market.rosters[0].noun
    able = len(distinct(graph.agents(0, needy.pair)))
    is_apart = graph.left.single and len(distinct(needy.pair)) == len(needy.pair)
    if able >= needy.least.sum() or not (is_apart or able == len(needy.pair)):
        return None
    rules = [market.rules[place] for place in needy.rule.tolist()]
    subjects = zip(rules, needy.subject.tolist(), strict=True)
    projects = [project for rule, subject in subjects for project in rule.projects(subject)]
    them = "any of them" if rules[1:] else rules[0].its_projects
    listing = len(distinct(owners(written.start)[np.isin(written.partner, projects)]))
    if listing == able:
        return f"only {counted(able, noun)} listed {them}"
    can = "may go there" if needy.is_of_whole_agents(graph, 1).all() else "would count"
    return f"of the {counted(listing, noun)} who listed {them}, only {able:,} {can}"


def _change(market: MarketData, impasse: Impasse) -> str:
    changes = [
        f"{market.rules[place].called(market.rosters, subject)} to {least:,}"
        for place, subject, least in impasse.lowered
    ]
    text = f"It would do to lower the minimum of {listed(changes, len(changes))}"
    if impasse.drops_stability:
        text += ", and to give up stability"
    if impasse.is_least:
        text += "; no smaller change to the minimums that must be met would"
    return text + "."
