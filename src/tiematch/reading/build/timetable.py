"""The slots of a round, and which topics run in which. A *session* is a topic in a slot."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...errors import InputError
from ...sides.attributes import as_text
from ...sides.names import is_name, suggestion
from ...words import quoted
from ..findings import Findings
from ..rules_file import Stated
from ..tables.cells import cleaned, folded
from ..tables.table import Table
from . import capacities
from .attribute_columns import by_agent, values_by_row
from .draft import NOT_GIVEN, Draft
from .opinions import Opinions
from .recognised import RecognisedTable
from .rule_columns import Rows

_BETWEEN_SLOTS = re.compile(r"[;,&\n]| and | or |/(?![0-9])")
_ANY_SLOT = ("all", "any", "every day", "daily")


@dataclass
class Session:
    """With what its own row says, if it has one."""

    topic: int
    slot: str
    capacity: int = NOT_GIVEN
    minimum: int = NOT_GIVEN
    attributes: dict[str, Any] = field(default_factory=dict)


@dataclass
class Timetable:
    where: str
    slots: list[str]
    sessions: list[Session]
    """In the order of their topics."""
    is_open: bool
    """Whether the result is to decide when each topic runs."""
    choices: list[tuple[str, Opinions]]
    """For each slot, where people chose for each."""


def asked_for(stated: Sequence[Stated]) -> tuple[str, Any]:
    """Where the slots are stated, and their list or their column's heading; else None."""
    found = [(own.where, own.rules["slots"]) for own in stated if "slots" in own.rules]
    return found[-1] if found else ("", None)


def timetable_of(
    stated: Sequence[Stated],
    topics: Rows,
    choices: list[tuple[str, Opinions]],
    draft: Draft,
    findings: Findings,
) -> Timetable | None:
    where, asked = asked_for(stated)
    tables = [table for table, _ in topics if table.columns("slot")]
    if asked is None and not tables and not choices:
        return None
    where = where or (tables[0].name if tables else draft.name)
    if {"topic", "slot"} <= draft.rules.get("right_attributes", {}).keys():
        raise InputError(f"{where}: the market has its slots already; leave `slots` out")
    slots = _Slots(where, asked)
    fixed = [own for table in tables for own in _of_rows(table, slots, draft, findings)]
    if isinstance(asked, str) and not tables:
        fixed = _of_attribute(asked, slots, draft)
    choices = [(slots.take(slot, draft.name), own) for slot, own in choices]
    findings.problems.raise_any()
    if not slots.names:
        raise InputError(f"{where}: no slot is named; fill in the column of slots")
    roster, by_topic = draft.sides[1].roster, dict[int, list[Session]]()
    for session in fixed:
        by_topic.setdefault(session.topic, []).append(session)
    if fixed and (free := [n for topic, n in enumerate(roster.names) if topic not in by_topic]):
        findings.notices.append(f"{roster.all_called(free)} may run in any slot")
    sessions = [
        session
        for topic in range(len(roster))
        for session in by_topic.get(topic) or [Session(topic, slot) for slot in slots.names]
    ]
    return Timetable(where, slots.names, sessions, not (fixed or choices), choices)


class _Slots:
    """Those that are listed; or, with no list, those that are met."""

    def __init__(self, where: str, asked: Any) -> None:
        self.where, self._is_closed = where, isinstance(asked, list)
        self._known: dict[str, str] = {}
        if asked is None or isinstance(asked, str):
            return
        if not (self._is_closed and asked and all(is_name(s) and cleaned(str(s)) for s in asked)):
            raise InputError(
                f'{where}: slots must be a list such as ["Mon", "Tue"], or the heading of a column'
            )
        for slot in map(str, asked):
            if folded(slot) in self._known:
                raise InputError(f"{where}: slots: {quoted(slot)} stands twice; keep one")
            self._known[folded(slot)] = cleaned(slot)

    @property
    def names(self) -> list[str]:
        return list(self._known.values())

    def take(self, text: str, place: object) -> str:
        if self._is_closed and folded(text) not in self._known:
            raise InputError(
                f"{place}: {quoted(text)} is not one of the slots in {self.where}; "
                + suggestion(text, self.names)
            )
        return self._known.setdefault(folded(text), cleaned(text))

    def in_cell(self, text: str, place: object) -> list[str]:
        parts = [text] if folded(text) in self._known else _BETWEEN_SLOTS.split(text)
        named = [part for part in parts if cleaned(part) and folded(part) not in _ANY_SLOT]
        return list(dict.fromkeys(self.take(part, place) for part in named))


def _of_rows(
    table: RecognisedTable, slots: _Slots, draft: Draft, findings: Findings
) -> list[Session]:
    body, (column,) = table.session_rows or table.body, table.columns("slot")
    topics = draft.sides[1].take_all(table.names_in(body)).tolist()
    counts: dict[str, Array] = {}
    for kind in ("capacity", "minimum"):
        counts[kind] = np.full(len(body), NOT_GIVEN, np.int64)
        rows = np.arange(len(body))
        capacities.read_column(body, table.columns(kind), rows, counts[kind], findings, kind)
    if table.columns("minimum"):
        counts["minimum"] = np.maximum(counts["minimum"], 0)
    _require_rows_agree(table, body, topics, findings)
    attributes, found = values_by_row(table, body), dict[tuple[int, str], Session]()
    for row, (topic, text) in enumerate(zip(topics, body.column_texts(column), strict=True)):
        place = body.place(row, column)
        named = slots.in_cell(text, place) if topic >= 0 else []
        if not named and topic >= 0 and topics.count(topic) > 1:
            findings.fault(place, "this topic has several rows, so each needs a slot", "fill it in")
        for slot in named:
            if (topic, slot) in found:
                cause = f"an earlier row has this topic in {quoted(slot)} already"
                findings.fault(place, cause, "delete one, or rename it if it is another group")
            own = {name: by_row[row] for name, by_row in attributes.items()}
            own |= {table.header[column]: slot} if column in table.header else {}
            seats, least = (int(counts[kind][row]) for kind in ("capacity", "minimum"))
            found[topic, slot] = Session(topic, slot, seats, least, own)
    return list(found.values())


def _require_rows_agree(
    table: RecognisedTable, body: Table, topics: list[int], findings: Findings
) -> None:
    """These columns are read from a topic's first row alone."""
    for column in table.columns(
        "choice", "list", "value", "merit", "merit rank", "may close", "supervisor"
    ):
        first: dict[int, str] = {}
        for row, text in enumerate(map(folded, body.column_texts(column))):
            if first.setdefault(topics[row], text) == text:
                continue
            place, cause = body.place(row, column), "this differs from the topic's first row"
            if table.roles[column].kind == "supervisor":
                findings.notices.append(f"{place}: {cause}, whose supervisor has all its sessions")
                break
            findings.fault(place, cause, "make them the same")


def _of_attribute(heading: str, slots: _Slots, draft: Draft) -> list[Session]:
    known, roster = draft.rules.get("right_attributes", {}), draft.sides[1].roster
    name = next((name for name in known if folded(name) == folded(heading)), None)
    if name is None:
        hint = suggestion(heading, list(known)) if known else 'or list them: ["Mon", "Tue"]'
        raise InputError(
            f"{slots.where}: slots: no {roster.noun} has a column {quoted(heading)}; "
            + (hint if known else f"add it, {hint}")
        )
    found = []
    for topic, value in enumerate(by_agent(known[name], roster.names)):
        texts = [] if value is None else value if isinstance(value, list) else [value]
        own = dict.fromkeys(slots.take(as_text(text), slots.where) for text in texts)
        found += [Session(topic, slot, attributes={name: slot}) for slot in own]
    return found
