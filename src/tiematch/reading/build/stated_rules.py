"""Add stated rules to a draft. Names and headings are spelled as the market has them.

Whatever is not recognised is passed on as typed, for the rule that it belongs to to refuse.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...errors import InputError, Place, Problems
from ...model.facade import core
from ...rules import quota, reserves
from ...rules.facts import ATTRIBUTE_KEYS, FACT_KEYS, INCIDENTAL, Facts
from ...rules.kinds import Rules
from ...rules.rule import placed
from ...sides.attributes import Agents, as_text
from ...sides.names import SIDES, is_name, nearest
from ...words import quoted
from ..findings import Findings
from ..rules_file import OF_READING, Stated, added, with_known_keys
from ..tables.cells import folded
from .draft import Draft
from .name_matcher import NameMatcher

_FIELDS = {"quotas": quota.FIELDS, "reserves": reserves.FIELDS}
_KEYED_FIELDS = ("per", "count", "at_least", "at_most", "seats")


@contextmanager
def faults_of(where: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        found = [replace(own, place=own.place or Place(where)) for own in core(error).found]
        raise InputError(found, core(error).more) from None


def add_rules(stated: Stated, draft: Draft, findings: Findings) -> None:
    """They are checked alone first, so that a fault's place is its place in their own file."""
    rosters = (draft.sides[0].roster, draft.sides[1].roster)
    with faults_of(stated.where):
        given = {key: value for key, value in stated.rules.items() if key not in OF_READING}
        speller = _Speller(draft, findings)
        facts = {key: speller.rule(key, given.pop(key)) for key in FACT_KEYS if key in given}
        if facts:
            _add_facts(facts, draft)
            speller = _Speller(draft, findings)
        own = {key: speller.rule(key, value) for key, value in given.items()}
        attributes = {key: draft.rules.get(key) for key in ATTRIBUTE_KEYS}
        new = Rules.of(own | attributes, rosters).whole_arguments(rosters)
    old = Rules.of(draft.rules, rosters).whole_arguments(rosters)
    for key in own.keys() & new.keys():
        # Some faults of a quota show only later. Coming first, these keep their numbers.
        pair = (new[key], old.get(key, [])) if key == "quotas" else (old.get(key), new[key])
        draft.rules[key] = added(key, *pair)
    findings.account.append(f"the rules in {stated.where}")


def _add_facts(facts: dict[str, Any], draft: Draft) -> None:
    rosters, problems = (draft.sides[0].roster, draft.sides[1].roster), Problems()
    old, new = (Facts.of(given, rosters, problems) for given in (draft.rules, facts))
    problems.raise_any()
    before, after = (
        own.attribute_arguments() | {"weights": own.named_weights() if "weights" in facts else {}}
        for own in (old, new)
    )
    draft.rules |= {key: added(key, before[key], after[key]) for key in facts}
    draft.rules[INCIDENTAL] = [key for key in draft.rules.get(INCIDENTAL, ()) if key not in facts]


def headings_used(stated: Sequence[Stated], side: int) -> set[str]:
    """Folded. The rules have not been checked yet."""
    found = set[str]()
    lists = [own.rules.get(key) for own in stated for key in _FIELDS]
    rules = [rule for own in lists if type(own) is list for rule in own if type(rule) is dict]
    for key, value in (item for rule in rules for item in rule.items()):
        if isinstance(value, dict) and folded(str(key)) == SIDES[side]:
            found.update(folded(str(name)) for name in value)
        for text in value if isinstance(value, list) else [value]:
            word, _, name = str(text).partition(".")
            if folded(word) == SIDES[side]:
                found.add(folded(name))
    return found


def _spelled(text: Any, known: Iterable[str]) -> Any:
    names = list(known)
    found = NameMatcher(names, "").find(as_text(text)) if isinstance(text, str | int) else -1
    return names[found] if found >= 0 else text


class _Speller:
    def __init__(self, draft: Draft, findings: Findings) -> None:
        self._sides, self._findings = draft.sides, findings
        self._agents = [
            Agents.of(draft.rules.get(key), key, side.roster, Problems())
            for key, side in zip(ATTRIBUTE_KEYS, draft.sides, strict=True)
        ]
        self._sessions: dict[str, list[Any]] = {}
        if {"topic", "slot"} <= (known := self._agents[1].attributes).keys():
            for name, topic in known["topic"].by_name(draft.sides[1].roster).items():
                self._sessions.setdefault(as_text(topic), []).append(name)
        self._topics = NameMatcher(list(self._sessions), "topic")

    def rule(self, key: str, value: Any) -> Any:
        if key in _FIELDS:
            rules = [value] if isinstance(value, dict) else value
            return _each(key, rules, lambda own: self._fields(key, own))
        if key in ATTRIBUTE_KEYS and isinstance(value, dict):
            side = ATTRIBUTE_KEYS.index(key)
            known = self._agents[side].attributes
            return {_spelled(name, known): self._keyed(side, own) for name, own in value.items()}
        if key == "weights":
            return self._keyed(0, value, lambda own: self._keyed(1, own))
        if key == "supervisors" and isinstance(value, dict):
            return {name: self._supervisor(own) for name, own in value.items()}
        if key == "may_close":
            return self._names(1, value)
        if key in ("left_minimums", "right_minimums"):
            return self._keyed(int(key == "right_minimums"), value)
        return _each(key, value, lambda group: self._names(0, group))

    def _meant(self, side: int, name: Any) -> list[Any]:
        """A topic means all its sessions."""
        if not is_name(name) or self._sides[side].roster.find(name) >= 0:
            return [name]
        if (agent := self._sides[side].take(str(name))) >= 0:
            return [self._sides[side].roster.names[agent]]
        if side and (topic := self._topics.find(str(name))) >= 0:
            return self._sessions[str(self._topics.roster.names[topic])]
        if side and self._sessions and nearest(name, self._sides[1].roster.names, 80) is None:
            raise InputError(self._topics.fault(str(name)))
        return [name]

    def _names(self, side: int, names: Any) -> Any:
        if not isinstance(names, list):
            return names
        return [meant for name in names for meant in self._meant(side, name)]

    def _keyed(self, side: int, values: Any, change: Callable[[Any], Any] = lambda v: v) -> Any:
        if not isinstance(values, dict):
            return values
        # A session's own value stands over its topic's.
        items = [(self._meant(side, name), change(own)) for name, own in values.items()]
        items.sort(key=lambda item: -len(item[0]))
        return {name: own for names, own in items for name in names}

    def _supervisor(self, own: Any) -> Any:
        if not isinstance(own, dict):
            return own
        found = dict(own)
        if "projects" in own:
            found["projects"] = self._names(1, own["projects"])
        if isinstance(own.get("preferences"), list):
            ties = (tie if isinstance(tie, list) else [tie] for tie in own["preferences"])
            found["preferences"] = [self._names(0, tie) for tie in ties]
        return found

    def _fields(self, kind: str, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        fields = with_known_keys(given, _FIELDS[kind], kind)
        for key, value in fields.items():
            if key in SIDES:
                fields[key] = self._filter(SIDES.index(key), value)
            elif key in _KEYED_FIELDS:
                fields[key] = (
                    list(map(self._key, value)) if type(value) is list else self._key(value)
                )
            elif key == "order":
                fields[key] = _spelled(value, ("first", "last"))
        return fields

    def _key(self, text: Any) -> Any:
        if not isinstance(text, str):
            return text
        word, dot, name = text.partition(".")
        if folded(word) not in SIDES:
            return _spelled(text, ["pairs"])
        return folded(word) + (dot and dot + self._attribute(SIDES.index(folded(word)), name))

    def _attribute(self, side: int, name: Any) -> Any:
        known = self._agents[side].attributes
        name = _spelled(name, known)
        values = known[name].values if name in known else []
        if joined := next((value for value in values if "," in value or ";" in value), None):
            self._findings.notices.append(
                f"{quoted(joined)} in {quoted(name)} is taken as one value; if it is several, "
                "put ';' between them"
            )
        return name

    def _filter(self, side: int, given: Any) -> Any:
        if not isinstance(given, dict):
            return self._names(side, [given] if is_name(given) else given)
        found, known = {}, self._agents[side].attributes
        for typed, values in given.items():
            name, values = (
                self._attribute(side, typed),
                values if type(values) is list else [values],
            )
            if name in found:
                raise InputError(f"{quoted(name)} stands twice in one filter; keep one")
            found[name] = [_spelled(v, known[name].values if name in known else ()) for v in values]
        return found


def _each(key: str, items: Any, change: Callable[[Any], Any]) -> Any:
    if not isinstance(items, list):
        return items
    found = []
    for place, item in enumerate(items):
        with placed(key, place, item.get("name") if isinstance(item, dict) else None):
            found.append(change(item))
    return found
