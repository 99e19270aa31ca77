"""The Rules page: slots, rules as sentences, whom each concerns, and what each costs."""

import re
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from ...errors import BudgetExceeded, InputError, NoStableMatching
from ...explain import breaches
from ...model.comparison import Alternative
from ...model.facade import core
from ...rounds.added_rules import AddedRule
from ...rounds.changes import Changes
from ...words import counted, listed, plural
from .. import sentences
from ..forms import Form, Query, new_name, referred, whole
from ..running import Run
from ..state import State
from ..workspace import Workspace
from .common import markets_of, with_changes

MOST_SLOTS = 50


def show(space: Workspace, _: Query) -> dict[str, Any]:
    markets, matching = markets_of(space), space.state.matching
    market, changes = markets.whole, space.round.changes
    options = sentences.options(market)
    parts = {name: sentences.parts(own, market) for name, own in sentences.SENTENCES.items()}
    missed = Counter[str]()
    for breach in [] if matching is None else breaches.missed(matching):
        missed[breach.rule] += breach.missed_by
    return {
        "added": [(rule, _concerns(space, rule)) for rule in changes.rules],
        "filed": _filed(space),
        "missed": missed,
        "costs": _costs(space.state),
        "options": options,
        "sentences": [
            (name, own, sentences.SENTENCES[name])
            for name, own in parts.items()
            if all(options.get(gap, True) for gap in own[1::2])
        ],
        "has_filed_slots": "slot" in core(markets.edited).rules.facts.sides[1].attributes,
        "places": int(core(market).capacities[0].max(initial=1)),
    }


def _concerns(space: Workspace, rule: Any) -> str:
    market = markets_of(space).whole
    memo = core(market).memo.setdefault("concerns", {})
    if rule.text not in memo:
        memo[rule.text] = sentences.concerns(rule, market)
    return str(memo[rule.text])


def _filed(space: Workspace) -> dict[str, str]:
    """By name, the rules that the files state, in words."""
    rules = core(markets_of(space).filed).rules
    return {name: rule.title(name) for rule in rules for name in rule.names}


def _costs(state: State) -> dict[str, str]:
    found: dict[str, str] = {}
    if state.matching is not None:
        found = core(state.matching).memo.setdefault("costs", found)
    return found


def preview(space: Workspace, query: Query) -> str:
    market = markets_of(space).whole
    return sentences.concerns(sentences.rule_of(query, market), market)


def add_rule(space: Workspace, form: Form) -> None:
    rule, rules = sentences.rule_of(form, markets_of(space).whole), space.round.changes.rules
    if any(rule.text == other.text for other in rules):
        raise InputError("that rule is there already")
    _require_no_contradiction(rule, rules)
    what = f"Added the {'wish' if rule.is_wish else 'rule'} “{rule.text}”"
    space.change(what, with_changes(space, rules=(*rules, rule)))


def _require_no_contradiction(rule: AddedRule, rules: Sequence[AddedRule]) -> None:
    """Two who must be both together and apart could only be left with no place."""
    for other in rules:
        are_musts = not (rule.is_wish or other.is_wish)
        is_opposed = are_musts and {rule.key, other.key} == {"together", "apart"}
        if is_opposed and len(both := [name for name in rule.value if name in other.value]) > 1:
            raise InputError(
                f"with the rule “{other.text}”, that would leave {listed(both)} with no place; "
                "remove that rule, or make one of the two a wish"
            )


def change_rule(space: Workspace, form: Form) -> None:
    rules, text = list(space.round.changes.rules), referred(form["rule"])
    at = [rule.text for rule in rules].index(text)
    if form["to"] == "remove":
        what = f"Removed “{rules.pop(at).text}”"
    else:
        rules[at] = replace(rules[at], is_wish=form["to"] == "wish" and rules[at].may_be_a_wish)
        _require_no_contradiction(rules[at], rules)
        what = f"Made a {'wish' if rules[at].is_wish else 'must'} of “{text}”"
    space.change(what, with_changes(space, rules=tuple(rules)))


def set_aside(space: Workspace, form: Form) -> None:
    name, aside = referred(form["rule"]), space.round.changes.set_aside
    what = f"{'Restored' if name in aside else 'Set aside'} {_filed(space)[name]}"
    rest = tuple(other for other in aside if other != name)
    space.change(what, with_changes(space, set_aside=rest if name in aside else (*rest, name)))


def set_slots(space: Workspace, form: Form) -> None:
    markets, changes = markets_of(space), space.round.changes
    slots: list[str] = []
    for text in filter(str.strip, re.split("[,;\n]", form.get("slots", ""))):
        slots.append(new_name(text, slots))
    if len(slots) > MOST_SLOTS:
        raise InputError(f"give at most {MOST_SLOTS} slots")
    places = whole(form["places"], "the places") if form["places"].strip() else None
    later = replace(changes, slots=tuple(slots), places=places)
    if later == changes:
        return
    noun, kept = markets.whole.side_names[0], later.within(markets.filed)
    if lost := later.names_lost(kept):
        raise InputError(f"other slots would undo the pins of {listed(lost)}; remove those first")
    said = []
    if later.slots != changes.slots:
        said.append(f"the slots {listed(slots, MOST_SLOTS)}" if slots else "no slots")
    if places != changes.places:
        number = "the usual places" if places is None else counted(places, "place")
        said.append(f"{number} for each {noun}")
    space.change(f"Set {listed(said)}", replace(space.round, changes=later))


def price(space: Workspace, _: Form) -> None:
    """Each rule is left out in turn."""
    space.require_settled()
    state, changes = space.state, space.round.changes
    without = {
        rule.text: replace(changes, rules=tuple(r for r in changes.rules if r is not rule))
        for rule in changes.rules
    } | {
        name: replace(changes, set_aside=(*changes.set_aside, name))
        for name in _filed(space)
        if name not in changes.set_aside
    }

    def work(run: Run) -> None:
        for at, (name, own) in enumerate(without.items()):
            run.report(at / len(without))
            with suppress(NoStableMatching, BudgetExceeded):
                _costs(state)[name] = _cost(state, own, run, (at + 0.5) / len(without))

    space.runner.start("Working out what each rule costs", work)


def _cost(state: State, changes: Changes, run: Run, share: float) -> str:
    assert state.matching is not None
    request = core(state.matching).request
    stability = str(request.stability) if request else state.round.stability
    later = replace(state.round, changes=changes, stability=stability)
    later = replace(later, earlier=later.result, keeps_first=False)
    markets = state.made_for(later).markets
    assert markets is not None
    other = later.solved(markets.whole, lambda _: run.report(share))
    run.report(share)
    old, new = (Alternative.of("", matching) for matching in (state.matching, other))
    gains = (
        (new.placed - old.placed, "place"),
        (new.first_choices - old.first_choices, "first choice"),
    )
    said = [
        counted(abs(n), f"{'more' if n > 0 else 'fewer'} {noun}")
        if n
        else f"as many {plural(noun)}"
        for n, noun in gains
    ]
    return f"A run without it gave {listed(said)}."


ACTIONS = (add_rule, change_rule, set_aside, set_slots, price)
