"""Why no matching meets the rules, and what would mend that."""

import re

import numpy as np

from ..engine.arrays import Array, distinct, owners
from ..model.explanation import Impasse, Refusal
from ..model.facade import core
from ..model.market_data import MarketData
from ..rules.counts import NO_LIMIT, Counts
from ..words import STABLE, counted, listed
from .breaches import joined

MOST_GROUPS_NAMED = 12
Said = tuple[int, int, str]
"""A rule's place, a group's subject, and a phrase that starts with what the group is called."""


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
    if impasse.limits or impasse.gaps:
        lines.append(_restrictions(market, impasse))
    if impasse.lowered or impasse.raised or impasse.dropped:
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


def _numbers(market: MarketData, groups: tuple[tuple[int, int], ...]) -> Array:
    known = market.counts.rule << 56 | market.counts.subject
    return np.flatnonzero(np.isin(known, [rule << 56 | own for rule, own in groups]))


def _each_rule_once(market: MarketData, said: list[Said], most: int) -> list[str]:
    """Merges the phrases about one named rule: "the rule 'R' for each of A and B needs 3"."""
    found: dict[str, dict[str, list[str]]] = {}
    for place, subject, text in dict.fromkeys(said):
        rule = market.rules[place]
        called, opening = rule.called(market.rosters, subject), rule.title(rule.name(subject))
        if called.startswith(f"{opening} for ") and text.startswith(called):
            group = called.removeprefix(f"{opening} for ")
            found.setdefault(opening, {}).setdefault(text.removeprefix(called), []).append(group)
        else:
            found.setdefault(text, {})
    return [
        opening + ", and".join(f" for {_each(own, most)}{ending}" for ending, own in groups.items())
        for opening, groups in found.items()
    ]


def _each(groups: list[str], most: int) -> str:
    if len(groups) == 1:
        return groups[0]
    return "each of " + listed([f"({own})" if ", " in own else own for own in groups], most)


def _restrictions(market: MarketData, impasse: Impasse) -> str:
    counts, said = market.counts, []
    for groups, are_limits in ((impasse.limits, True), (impasse.gaps, False)):
        for group in _numbers(market, groups).tolist():
            rule, subject = market.rules[counts.rule[group]], int(counts.subject[group])
            most = int(counts.most[group]) if are_limits else None
            text = rule.asks(market.rosters, subject, int(counts.least[group]), most)
            said.append((int(counts.rule[group]), subject, text))
    return f"In the way: {joined(_each_rule_once(market, said, MOST_GROUPS_NAMED), 8)}."


def _conflict(market: MarketData, impasse: Impasse, kind: str, has_demands: bool) -> str:
    counts, groups = market.counts, _numbers(market, impasse.conflicting)
    columns = (own[groups].tolist() for own in (counts.rule, counts.subject, counts.least))
    said = []
    for place, subject, least in zip(*columns, strict=True):
        rule = market.rules[place]
        called = rule.called(market.rosters, subject, is_opening=True)
        called = re.sub("^The rule ", "the rule ", called)
        said.append((place, subject, f"{called} needs {least:,}"))
    needs = _each_rule_once(market, said, MOST_GROUPS_NAMED)
    needs[0] = re.sub("^the rule ", "The rule ", needs[0])
    text, total = listed(needs, 8), int(counts.least[groups].sum())
    if too_few := _too_few(market, counts.only(groups)):
        return f"{text}, and {too_few}."
    if impasse.most is None:
        return f"{text}, and that cannot be had."
    given = "the lists and capacities"
    if counts.has_gap.any() or (counts.most < NO_LIMIT).any():
        given = "the capacities and the other rules"
    verb, whole = "fills", counted(total, "place")
    if counts.by_cells[groups].any():
        verb, whole = "reaches", f"{total:,}"
    return (
        f"{text}, and with {given}{' and those demands' * has_demands}, a {kind}matching {verb} at "
        f"most {impasse.most:,} of those {whole}."
    )


def _too_few(market: MarketData, needy: Counts) -> str | None:
    """Where each student can fill only one of the places needed, and there are too few students."""
    graph, written, noun = market.graph, market.written[0], market.rosters[0].noun
    able = len(distinct(graph.agents(0, needy.pair)))
    is_apart = graph.left.single and len(distinct(needy.pair)) == len(needy.pair)
    if able >= needy.least.sum() or not (is_apart or able == len(needy.pair)):
        return None
    rules = [market.rules[place] for place in needy.rule.tolist()]
    if any(rule.names for rule in rules):  # Their groups are not made of whole projects.
        return None
    subjects = zip(rules, needy.subject.tolist(), strict=True)
    projects = [project for rule, subject in subjects for project in rule.projects(subject)]
    them = "any of them" if rules[1:] else rules[0].its_projects
    listing = len(distinct(owners(written.start)[np.isin(written.partner, projects)]))
    if listing == able:
        return f"only {counted(able, noun)} listed {them}"
    can = "may go there" if needy.is_of_whole_agents(graph, 1).all() else "would count"
    return f"of the {counted(listing, noun)} who listed {them}, only {able:,} {can}"


def _change(market: MarketData, impasse: Impasse) -> str:
    def phrases(changes: list[Said]) -> list[str]:
        """Every group is named, since part of the change would not do."""
        said = [
            (place, subject, market.rules[place].called(market.rosters, subject) + ending)
            for place, subject, ending in changes
        ]
        return _each_rule_once(market, said, len(said))

    lowered, raised = (
        phrases([(place, subject, f" to {bound:,}") for place, subject, bound in groups])
        for groups in (impasse.lowered, impasse.raised)
    )
    dropped = phrases([(place, subject, "") for place, subject in impasse.dropped])
    verbs = ("lower the minimum of", lowered), ("raise the limit of", raised), ("drop", dropped)
    text = "It would do to " + ", and to ".join(
        f"{verb} {listed(changes, len(changes))}" for verb, changes in verbs if changes
    )
    if impasse.drops_stability:
        text += ", and to give up stability"
    if impasse.is_least:
        what = "the rules' limits and minimums" if raised else "the minimums that must be met"
        text += f"; no smaller change to {what} would"
    return text + "."
