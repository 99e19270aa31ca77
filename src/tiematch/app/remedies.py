"""Where a round has no allocation: the changes that may mend that, each for one button."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ..model.explanation import Explanation, Impasse
from ..model.facade import core
from ..rounds.changes import Changes
from ..words import listed
from .state import State


class Remedy(NamedTuple):
    label: str
    changes: Changes
    holds_places: bool = False
    """Whether stability gives way, and everyone who can stays in place."""


def remedies(state: State, explanation: Explanation) -> list[Remedy]:
    grounds, changes = core(explanation), state.round.changes
    impasse, found = grounds.by_rules or Impasse(), []
    if limits := _with_other_limits(state, impasse):
        found.append(limits._replace(holds_places=impasse.drops_stability))
    found += _with_closing(state, impasse)
    found += _without_a_rule(state, impasse)
    for action, verb in (("force", "Unpin"), ("forbid", "Allow")):
        for left, right in getattr(grounds, action)[:3]:
            rest = changes.toggled(action, (str(left), str(right)), False)
            found.append(Remedy(f"{verb} {left} with {right}", rest))
    is_only_rules = grounds.by_rules and grounds.stability == "none"
    if grounds.stability != "none" and not is_only_rules:
        found.append(Remedy("Go ahead, though some could then object", changes, holds_places=True))
    return found


def _with_other_limits(state: State, impasse: Impasse) -> Remedy | None:
    """The change that the diagnosis found, if it is all to projects' and supervisors' numbers."""
    assert state.markets is not None
    data, changes, said = core(state.markets.whole), state.round.changes, []
    edits = {"projects": dict(changes.projects), "supervisors": dict(changes.supervisors)}
    rosters = {"projects": data.rosters[1], "supervisors": data.rules.supervisors.roster}
    owners = {data.rules.minimums: "projects", data.rules.supervisors: "supervisors"}
    wanted = [(*own, "minimum") for own in impasse.lowered]
    wanted += [(*own, "capacity") for own in impasse.raised]
    for place, subject, number, key in wanted:
        if (kind := owners.get(data.rules[place])) is None or changes.slots:
            return None
        name = str(rosters[kind].names[subject])
        edits[kind][name] = {**edits[kind].get(name, {}), key: number}
        said.append(f"{'the minimum' if key == 'minimum' else 'the limit'} of {name} to {number:,}")
    if not said or impasse.dropped:
        return None
    changed = replace(changes, projects=edits["projects"], supervisors=edits["supervisors"])
    return Remedy(f"Set {listed(said)}", changed)


def _with_closing(state: State, impasse: Impasse) -> Iterator[Remedy]:
    """Projects whose minimums are too high may be let close instead."""
    assert state.markets is not None
    data, changes = core(state.markets.whole), state.round.changes
    names = [
        str(data.rosters[1].names[subject])
        for place, subject, _ in impasse.lowered
        if data.rules[place] is data.rules.minimums and not data.may_close[subject]
    ]
    if names and not changes.slots:
        edits = {name: {**changes.projects.get(name, {}), "may_close": True} for name in names}
        yield Remedy(
            f"Let {listed(names)} close", replace(changes, projects=changes.projects | edits)
        )


def _without_a_rule(state: State, impasse: Impasse) -> Iterator[Remedy]:
    assert state.markets is not None
    rules, changes = core(state.markets.whole).rules, state.round.changes
    groups = (*impasse.lowered, *impasse.raised, *impasse.dropped) or (
        *(impasse.conflicting + impasse.limits + impasse.gaps),
    )
    names = dict.fromkeys(rules[own[0]].name(own[1]) for own in groups if rules[own[0]].names)
    filed = {name for rule in core(state.markets.edited).rules for name in rule.names}
    for name in list(names)[:3]:
        own = [rule for rule in changes.rules if name in (rule.text, rule.key) and not rule.is_wish]
        if own:
            softer = tuple(replace(r, is_wish=True) if r in own else r for r in changes.rules)
            label = f"Make a wish of {listed([f'“{rule.text}”' for rule in own], 3)}"
            yield Remedy(label, replace(changes, rules=softer))
        if name in filed:
            aside = replace(changes, set_aside=(*changes.set_aside, name))
            yield Remedy(f"Set aside the rule “{name}”", aside)
