"""Minimums, closures and supervisors, from the projects' table and from a table of supervisors."""

import re
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...rules.rule import above_capacity
from ...sides.inputs import as_ties
from ...words import quoted
from ..findings import Findings
from ..tables.cells import cleaned, folded, means_nothing
from ..tables.table import Table
from . import capacities, opinions, ties
from .agents import axes_of
from .draft import NOT_GIVEN, Draft
from .name_matcher import NameMatcher
from .recognised import RecognisedTable

YES, NO = ("yes", "y", "true", "1", "x"), ("no", "n", "false", "0", "")
Rows = list[tuple[RecognisedTable, Array]]
"""Tables, each with the agent of each row."""


def read_rules(
    projects: Rows,
    staff: list[RecognisedTable],
    all_may_close: bool,
    draft: Draft,
    findings: Findings,
) -> None:
    roster = draft.sides[1].roster
    seats = np.where(draft.capacities[1] == NOT_GIVEN, 1, draft.capacities[1])
    minimum = _minimums(projects, seats, findings)
    if (minimum > 0).any():
        draft.rules["right_minimums"] = np.maximum(minimum, 0)
    if closing := [
        agent for table, agents in projects for agent in _closing(table, agents, findings)
    ]:
        draft.rules["may_close"] = roster.of(np.array(closing))
    if all_may_close:
        draft.rules["may_close"] = True
    if staff or any(table.columns("supervisor") for table, _ in projects):
        draft.rules["supervisors"] = _supervisors(projects, staff, draft, findings)


def read_left_minimums(people: Rows, draft: Draft, findings: Findings) -> None:
    if any(table.columns("minimum") for table, _ in people):
        seats = np.where(draft.capacities[0] == NOT_GIVEN, 1, draft.capacities[0])
        draft.rules["left_minimums"] = np.maximum(_minimums(people, seats, findings), 0)


def _minimums(tables: Rows, seats: Array, findings: Findings) -> Array:
    minimum = np.full(len(seats), NOT_GIVEN, np.int64)
    for table, agents in tables:
        for column in table.columns("minimum"):
            capacities.read_column(table.body, [column], agents, minimum, findings, "minimum")
            for row in np.flatnonzero((minimum > seats)[agents] & (agents >= 0)).tolist():
                findings.fault(
                    table.body.place(row, column),
                    above_capacity(minimum[agents[row]], seats[agents[row]]),
                )
    return minimum


def _closing(table: RecognisedTable, agents: Array, findings: Findings) -> list[int]:
    found = []
    for column in table.columns("may close"):
        for row, text in enumerate(table.body.column_texts(column)):
            if folded(text) not in YES + NO:
                findings.fault(
                    table.body.place(row, column),
                    f"{quoted(text)} is not yes or no",
                    "write one of those",
                )
            elif folded(text) in YES and agents[row] >= 0:
                found.append(int(agents[row]))
    return found


def _supervisors(
    projects: Rows, staff: list[RecognisedTable], draft: Draft, findings: Findings
) -> dict[Any, Any]:
    """With a table of them, any other name is a misspelling."""
    axes = [axes_of(table, [], findings)[table.side] for table in staff]
    cells = [
        (table, column, row, int(agents[row]), text)
        for table, agents in projects
        for column in table.columns("supervisor")
        for row, text in enumerate(table.body.column_texts(column))
        if text and not means_nothing(text) and agents[row] >= 0
    ]
    names = [name for axis in axes for name in axis.names] or [
        name for *_, text in cells for name in _names_in(text)
    ]
    heads = NameMatcher(
        list({folded(name): name for name in names[::-1]}.values())[::-1], "supervisor"
    )
    offered: list[list[int]] = [[] for _ in range(len(heads))]
    limit = np.full(len(heads), NOT_GIVEN, np.int64)
    first_heads: dict[Table, Array] = {}
    for table, column, row, project, text in cells:
        own = (
            _agents_in(text, heads, table, row, column, findings)
            if staff
            else list(map(heads.find, _names_in(text)))
        )
        for head in own:
            offered[head].append(project)
        if column == table.columns("supervisor")[0] and len(own) == 1:
            first_heads.setdefault(table.body, np.full(len(table.body), -1))[row] = own[0]
    for table, _ in projects:
        if table.body in first_heads:
            columns = table.columns("supervisor capacity")
            capacities.read_column(table.body, columns, first_heads[table.body], limit, findings)
    rows = [(table, axis.agents(heads, findings)) for table, axis in zip(staff, axes, strict=True)]
    lists = None
    for table, agents in rows:
        capacities.read_column(table.body, table.columns("capacity"), agents, limit, findings)
        for column in table.columns("projects"):
            for row, text in enumerate(table.body.column_texts(column)):
                offered[agents[row]] += (
                    _agents_in(text, draft.sides[1], table, row, column, findings) if text else []
                )
        if table.columns("choice", "list"):
            entries = opinions.choices(table, agents, draft.sides[0], findings).entries(len(heads))
            lists = as_ties(entries, draft.sides[0].roster)
        findings.account.append(
            f"{table.name} as supervisors{' and their choices' * bool(lists)}{table.ignoring()}"
        )
    least = _minimums(rows, np.where(limit == NOT_GIVEN, 2**62, limit), findings)
    heads.report(findings)
    return {
        name: {
            "projects": draft.sides[1].roster.of(np.array(offered[head], int)),
            "capacity": None if limit[head] == NOT_GIVEN else int(limit[head]),
            "minimum": max(0, int(least[head])),
            "preferences": lists[head] or None if lists else None,
        }
        for head, name in enumerate(heads.roster.names)
    }


def _names_in(text: str) -> list[str]:
    """With no table to go by, a comma is taken to be part of a name."""
    return list(filter(None, map(cleaned, re.split(r"[;/&\n]| and ", text))))


def _agents_in(
    text: str, side: NameMatcher, table: RecognisedTable, row: int, column: int, findings: Findings
) -> list[int]:
    try:
        return ties.tie(text, side)
    except ties.Unreadable as fault:
        fault.record(table.body.place(row, column), findings)
        return []
