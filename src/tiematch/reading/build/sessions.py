"""From a draft whose right agents are topics, one with a right agent for each session."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.arrays import Array, int32, offsets, owners
from ...engine.graph import Entries, sort_entries
from ...errors import InputError
from ...rules.facts import INCIDENTAL, Weights
from ...rules.rule import above_capacity
from ...sides.attributes import Attribute
from ...sides.names import check_size
from ...sides.runs import entries_of
from ...words import counted, listed, plural, quoted
from ..findings import Findings
from .attribute_columns import by_agent
from .draft import NOT_GIVEN, Draft
from .name_matcher import NameMatcher
from .timetable import Timetable

_ONE_A_SLOT = {"per": ["left", "right.slot"], "at_most": 1}
_NO_TOPIC_TWICE = {"name": "no topic twice", "per": ["left", "right.topic"], "at_most": 1}


def in_sessions(draft: Draft, timetable: Timetable, findings: Findings) -> Draft:
    findings.account.append(f"{counted(len(timetable.slots), 'slot')}: {listed(timetable.slots)}")
    draft.sides[1].report(findings)
    return _Sessions(draft, timetable, findings).draft()


def require_no_supervisors(draft: Draft, timetable: Timetable) -> None:
    staff = draft.rules.get("supervisors", {}).values()
    has_limits = any(own.get("capacity") is not None or own.get("preferences") for own in staff)
    if has_limits and (draft.capacities[0] > 1).any():
        raise InputError(
            f"{timetable.where}: slots give each {draft.sides[0].roster.noun} several places, and "
            "supervisors' limits and lists allow only one; leave those out, and limit a "
            'supervisor with a quota: per = ["right.Supervisor"]'
        )


class _Sessions:
    def __init__(self, topics: Draft, timetable: Timetable, findings: Findings) -> None:
        self._topics, self._timetable, self._findings = topics, timetable, findings
        self._roster, self._sessions = topics.sides[1].roster, timetable.sessions
        self._topic = int32([session.topic for session in self._sessions])
        self._start = offsets(np.bincount(self._topic, minlength=len(self._roster)))
        self._names = [f"{self._roster.names[s.topic]} {s.slot}" for s in self._sessions]
        side = NameMatcher(self._names, self._roster.noun)
        if twice := [name for name, agent in side.exact.items() if agent < 0]:
            raise InputError(
                f"{timetable.where}: two sessions would be called {quoted(twice[0])}; rename a slot"
            )
        self._side = side

    def draft(self) -> Draft:
        old, order = self._topics, self._topics.common_order[0]
        left_seats = np.where(
            old.capacities[0] == NOT_GIVEN, len(self._timetable.slots), old.capacities[0]
        )
        seats = self._own_or_topics("capacity", old.capacities[1])
        return replace(
            old,
            sides=[old.sides[0], self._side],
            entries=self._lists(),
            capacities=[left_seats, seats],
            pairs=None,
            common_order=[None if order is None else order[self._topic], old.common_order[1]],
            rules=self._rules(np.where(seats == NOT_GIVEN, 1, seats)),
        )

    def _own_or_topics(self, name: str, by_topic: Array) -> Array:
        own = np.array([getattr(session, name) for session in self._sessions], np.int64)
        return np.where(own == NOT_GIVEN, by_topic[self._topic], own)

    def _spread(self, topics: Array) -> tuple[Array, Array]:
        """For each session of each of these topics: the topic's position, and the session."""
        check_size(0, int(np.diff(self._start)[topics].sum()), self._timetable.where)
        return entries_of(self._start, topics)

    def _lists(self) -> list[Entries | None]:
        old, (left, right) = self._topics, self._topics.entries
        if old.pairs:
            agents, ranks = old.pairs
            left, right = (
                sort_entries(agents[s], agents[1 - s], ranks[s], len(old.sides[s]))[0]
                for s in (0, 1)
            )
        if self._timetable.choices:
            left = self._chosen_by_slot()
        elif left:
            at, session = self._spread(left.partner)
            left = sort_entries(owners(left.start)[at], session, left.rank[at], len(old.sides[0]))[
                0
            ]
        if right:
            at, session = self._spread(owners(right.start))
            right = sort_entries(
                int32(session), right.partner[at], right.rank[at], len(self._side)
            )[0]
        return [left, right]

    def _chosen_by_slot(self) -> Entries:
        parts, slots = [], np.array([session.slot for session in self._sessions], object)
        for slot, own in self._timetable.choices:
            at, session = self._spread(own.partner)
            is_then = (slots == slot)[session]
            if lost := sorted(set(own.partner.tolist()) - set(own.partner[at[is_then]].tolist())):
                names = self._roster.all_called(self._roster.of(np.array(lost)))
                self._findings.notices.append(
                    f"choices of {names} for {quoted(slot)} are dropped: no such session"
                )
            parts.append((own.owner[at[is_then]], session[is_then], own.key[at[is_then]]))
        owner, partner, key = map(np.concatenate, zip(*parts, strict=True))
        return sort_entries(owner, partner, key, len(self._topics.sides[0]))[0]

    def _of(self, topics: Any) -> list[str]:
        agents = map(self._roster.find, topics)
        return [name for a in agents for name in self._names[self._start[a] : self._start[a + 1]]]

    def _rules(self, seats: Array) -> dict[str, Any]:
        rules, timetable = dict(self._topics.rules), self._timetable
        rules["right_minimums"] = self._minimums(rules.get("right_minimums", {}), seats)
        closing = rules.get("may_close", [])
        if timetable.is_open and closing not in ([], True):
            self._findings.notices.append(
                f"with open slots any session may close, so all {plural(self._roster.noun)} may"
            )
        rules["may_close"] = timetable.is_open or closing is True or self._of(closing)
        if "supervisors" in rules:
            rules["supervisors"] = {
                name: own | {"projects": self._of(own["projects"])}
                for name, own in rules["supervisors"].items()
            }
        for key in ("quotas", "reserves"):
            rules[key] = [
                own | {"right": self._of(own["right"])} if type(own.get("right")) is list else own
                for own in rules.get(key, [])
            ]
        if timetable.choices:
            rules["quotas"] += [{"name": "one in each slot"} | _ONE_A_SLOT]
        else:
            rules["quotas"] += [{"name": "one a slot"} | _ONE_A_SLOT, _NO_TOPIC_TWICE]
        if weights := rules.get("weights"):
            at, session = self._spread(weights.right)
            rules["weights"] = Weights(weights.left[at], int32(session), weights.value[at])
        rules["right_attributes"] = self._attributes(rules.get("right_attributes", {}))
        rules[INCIDENTAL] = [key for key in rules.get(INCIDENTAL, ()) if key != "right_attributes"]
        return rules

    def _minimums(self, given: Any, seats: Array) -> Array:
        if isinstance(given, dict):
            given = np.array([given.get(name, 0) for name in self._roster.names], np.int64)
        least = self._own_or_topics("minimum", given)
        for at in np.flatnonzero(least > seats).tolist():
            self._findings.problems.add(
                f"{self._timetable.where}: {quoted(self._names[at])}: "
                + above_capacity(least[at], seats[at])
            )
        return least

    def _attributes(self, of_topics: dict[str, Any]) -> dict[str, Attribute]:
        found = {
            name: by_agent(own, self._roster.names)[self._topic].tolist()
            for name, own in of_topics.items()
        }
        for at, session in enumerate(self._sessions):
            for name, value in session.attributes.items():
                if name not in found:
                    found[name] = [None] * len(self._sessions)
                found[name][at] = value
        if "topic" in found:
            found["topic (column)"] = found.pop("topic")
        found["topic"] = list(map(str, self._roster.of(self._topic)))
        found["slot"] = [session.slot for session in self._sessions]
        return {name: Attribute(tuple(values)) for name, values in found.items()}
