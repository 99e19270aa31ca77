"""The common rules as sentences with gaps, and whom a rule concerns."""

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..rounds.added_rules import AddedRule
from ..rules.quota import Quota
from ..rules.reserves import Reserve
from ..sides.attributes import Agents
from ..words import counted, listed, plural
from .forms import one_of_them, reference, referred, whole

MOST_VALUES = 60
"""A column with more different values is no way to group people."""
_BOUNDS = {"at_most": "at most", "at_least": "at least"}
Values = Mapping[str, Any]


class Sentence(NamedTuple):
    """A gap is a name in square brackets. {left} and {right} are what the sides are called."""

    words: str
    make: Callable[[Values], Any]
    key: Any = "quotas"
    number: int = 1


def _filter(text: str) -> dict[str, list[str]]:
    attribute, value = map(referred, text.split(" "))
    return {attribute: [value]}


SENTENCES = {
    "cap": Sentence(
        "At most [n] from one [left_fact] in each {right}",
        lambda v: {"per": ["right", f"left.{v['left_fact']}"], "at_most": v["n"]},
        number=4,
    ),
    "company": Sentence(
        "Each {right} has at least [n] of one [left_fact], or none of it",
        lambda v: {"per": ["right", f"left.{v['left_fact']}"], "at_least": v["n"], "or_none": True},
        number=2,
    ),
    "kinds": Sentence(
        "Each {right} has at most [n] different values of [left_fact]",
        lambda v: {"per": ["right"], "count": f"left.{v['left_fact']}", "at_most": v["n"]},
    ),
    "group": Sentence(
        "Each {right} has [bound] [n] with [left_value]",
        lambda v: {"left": _filter(v["left_value"]), "per": ["right"], v["bound"]: v["n"]},
    ),
    "repeats": Sentence(
        "Each {left} gets at most [n] with the same [right_fact]",
        lambda v: {"per": ["left", f"right.{v['right_fact']}"], "at_most": v["n"]},
    ),
    "each": Sentence(
        "Each {left} gets [bound] [n] with [right_value]",
        lambda v: {"right": _filter(v["right_value"]), "per": ["left"], v["bound"]: v["n"]},
    ),
    "rooms": Sentence(
        "At most [n] {rights} run with the same [right_fact]",
        lambda v: {"per": [f"right.{v['right_fact']}"], "count": "right", "at_most": v["n"]},
        number=12,
    ),
    "running": Sentence(
        "At most [n] {rights} run in all",
        lambda v: {"count": "right", "at_most": v["n"]},
        number=12,
    ),
    "together": Sentence("Keep together: [names]", lambda v: v["names"], "together"),
    "apart": Sentence("Keep apart: [names]", lambda v: v["names"], "apart"),
    "reserve": Sentence(
        "Each {right} keeps [n] of its seats for those with [left_value]",
        lambda v: {"left": _filter(v["left_value"]), "seats": v["n"]},
        "reserves",
    ),
}


def options(market: Market) -> dict[str, dict[str, str]]:
    """For each kind of gap with a drop-down: what may be sent, and how it reads."""
    found: dict[str, dict[str, str]] = {"bound": dict(_BOUNDS)}
    for side, agents in zip(("left", "right"), core(market).rules.facts.sides, strict=True):
        facts = groupings(agents)
        found[f"{side}_fact"] = {reference(name): name for name in facts}
        found[f"{side}_value"] = {
            f"{reference(name)} {reference(value)}": f"{name} {value}"
            for name, values in facts.items()
            for value in sorted(values)[:MOST_VALUES]
        }
    return found


def groupings(agents: Agents) -> dict[str, list[str]]:
    """The attributes that some agents share, each with its values."""
    return {
        name: own.values
        for name, own in agents.attributes.items()
        if 0 < len(own.values) < len(own.code)
        and len(own.values) <= max(MOST_VALUES, len(agents.roster) // 3)
    }


def parts(sentence: Sentence, market: Market) -> list[str]:
    """Words and gaps in turn."""
    left, right = market.side_names
    nouns = {"{left}": left, "{right}": right, "{rights}": plural(right)}
    pieces = re.split(r"\[(\w+)\]", sentence.words)
    return [re.sub(r"\{\w+\}", lambda found: nouns[found[0]], piece) for piece in pieces]


def rule_of(form: Mapping[str, str], market: Market) -> AddedRule:
    sentence, offered = SENTENCES[form["sentence"]], options(market)
    text, values = parts(sentence, market), dict[str, Any]()
    for at in range(1, len(text), 2):
        gap, sent = text[at], form[text[at]]
        if gap == "n":
            values[gap] = text[at] = whole(sent)  # type: ignore[call-overload]
        elif gap == "names":
            values[gap] = _people(sent, market)
            text[at] = listed(values[gap], len(values[gap]))
        else:
            text[at] = offered[gap][sent]
            values[gap] = referred(sent) if gap.endswith("fact") else sent
    is_wish = form.get("strength") == "wish" and sentence.key != "reserves"
    return AddedRule("".join(map(str, text)), sentence.key, sentence.make(values), is_wish)


def _people(typed: str, market: Market) -> list[str]:
    """A name may hold a comma, so commas separate only where nothing else does."""
    texts = filter(str.strip, re.split("[;\n]" if re.search("[;\n]", typed) else ",", typed))
    names = [one_of_them(text, market.left, market.side_names[0]) for text in texts]
    if len(set(names)) < 2:
        raise InputError("give two names or more, with a semicolon between them")
    return list(dict.fromkeys(names))


def concerns(rule: AddedRule, market: Market) -> str:
    """Those whose choices it could bear on."""
    data, noun = core(market), market.side_names[0]
    if isinstance(rule.value, list):
        return f"It concerns {listed(rule.value)}."
    if rule.key == "reserves":
        people = np.flatnonzero(Reserve(rule.value, data.rules.facts.sides).filters[0].is_in)
    else:
        counts = Quota(rule.value, data.rules.facts.sides).counts(data, data.may_close)
        can_bind = (np.diff(counts.start) > counts.most) | (counts.least > 0)
        pairs = counts.pairs_of(np.flatnonzero(can_bind))
        people = np.unique(data.graph.agents(0, pairs))
    if not len(people):
        return "With these choices, it concerns nobody."
    names = data.rosters[0].of(people[:4])
    more = f" and {len(people) - len(names):,} more" if len(people) > len(names) else ""
    return f"It concerns {counted(len(people), noun)}: {', '.join(map(str, names))}{more}."
