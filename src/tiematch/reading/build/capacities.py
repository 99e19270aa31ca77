"""Capacities, from a column or from a row of a grid."""

import numpy as np

from ...engine.arrays import Array
from ...sides.inputs import MAX_CAPACITY
from ...words import plural, quoted
from ..findings import Findings
from ..tables.numbers import numbers
from ..tables.table import Table
from .draft import NOT_GIVEN, Draft


def read_counts(
    body: Table, cells: Array, owner: Array, into: Array, findings: Findings, what: str = "capacity"
) -> None:
    """Fill `into`, given the agent of each cell. An agent's cells must agree."""
    values = numbers(body, cells, f"a {what}", findings)
    given = ~np.isnan(values) & (owner >= 0)
    cells, values, owner = cells[given], values[given], owner[given]
    for cell in cells[(values < 0) | (values % 1 != 0)].tolist():
        cause = f"{quoted(body.text_of(cell))} is not a {what}"
        findings.fault(body.place_of(cell), cause, "use a whole number, 0 or more")
    whole = np.clip(values, 0, MAX_CAPACITY).astype(np.int64)
    if ((into[owner] != NOT_GIVEN) & (into[owner] != whole)).any():
        findings.notices.append(f"{body.name}: its {plural(what)} replace those given before")
    into[owner[::-1]] = whole[::-1]
    for cell in cells[into[owner] != whole].tolist():
        cause = f"an earlier row gives this agent another {what}"
        findings.fault(body.place_of(cell), cause, "keep one")


def read_column(
    body: Table,
    columns: list[int],
    rows: Array,
    into: Array,
    findings: Findings,
    what: str = "capacity",
) -> None:
    """`rows` has each row's agent."""
    if columns:
        cells = body.within(columns)
        read_counts(body, cells, rows[body.row[cells]], into, findings, what)


def report_gaps(draft: Draft, side: int, findings: Findings) -> None:
    roster = draft.sides[side].roster
    missing = roster.of(np.flatnonzero(draft.capacities[side] == NOT_GIVEN))
    if 0 < len(missing) < len(roster):
        findings.notices.append(
            f"no capacity is given for {roster.all_called(missing)}, so it is 1"
        )
