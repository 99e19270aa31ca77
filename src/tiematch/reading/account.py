"""What became of every column and row, with a few people read back, and any cause for doubt."""

from typing import NamedTuple

import numpy as np

from ..explain.readings import read_back
from ..model.facade import core
from ..model.market import Market
from ..words import counted, listed, plural
from .build.recognised import RecognisedTable
from .findings import Findings
from .plan import IGNORED
from .tables.cells import folded

_FEWEST_JUDGED = 4
"""Any shape is plausible for a market with fewer people."""
_FATES = {
    "name": "the name",
    "list": "a whole list, best first",
    "value": "ranks or scores",
    "merit": "the other side's order, higher first",
    "merit rank": "the other side's order, lower first",
    "time": "the time sent, which picks among resubmissions",
    "email": "the address, which says who is who",
    "id": "says who is who",
    "filter": "picks the rows",
    "wishes": "whom they wish to be with",
    "vetoes": "whom they refuse",
    "favourites": "whom they take first",
}


class ColumnFate(NamedTuple):
    heading: str
    role: str
    """As a plan or an answer spells it."""
    fate: str


class TableAccount(NamedTuple):
    name: str
    columns: list[ColumnFate]
    rows: int
    """Below the header."""
    left_out: dict[str, int]
    """By the reason."""

    @property
    def lines(self) -> list[str]:
        rows = [f"{self.rows - sum(self.left_out.values()):,} read"]
        rows += [f"{count:,} {reason}" for reason, count in self.left_out.items()]
        by_fate: dict[str, list[str]] = {}
        for column in self.columns:
            by_fate.setdefault(column.fate, []).append(column.heading)
        return [
            f"{self.name}: {counted(self.rows, 'row')}; {', '.join(rows)}",
            *(f"  {listed(headings, 30)}: {fate}" for fate, headings in by_fate.items()),
        ]


class Account(NamedTuple):
    tables: list[TableAccount]
    people: list[str]
    warnings: list[str]


def account_of(market: Market, findings: Findings) -> Account:
    tables = list(map(_table_account, findings.tables))
    return Account(tables, read_back(market), doubts(market, findings))


def _table_account(table: RecognisedTable) -> TableAccount:
    columns = [
        ColumnFate(table.called(c), str(table.roles.get(c, IGNORED)), _fate(table, c))
        for c in sorted({*table.header, *table.roles, *table.body.used_columns})
    ]
    rows = len(table.body) + table.left_out.total()
    return TableAccount(table.name, columns, rows, dict(+table.left_out))


def _fate(table: RecognisedTable, column: int) -> str:
    role = table.roles.get(column, IGNORED)
    if role.kind == "open to":
        return f"a condition on each person's {role.detail}"
    if role != IGNORED:
        return _FATES.get(role.kind, str(role))
    if column not in table.body.used_columns:
        return "ignored, as it is empty"
    if not table.header.get(column):
        return "ignored, as it has no heading"
    if table.plan.rows in ("pairs", "supervisors"):
        return "ignored, as it holds no name, value or capacity"
    is_used = folded(table.header[column]) in table.used_by_rules
    return "an attribute, used by a rule" if is_used else "kept as an attribute, which no rule uses"


def is_hollow(market: Market, findings: Findings) -> bool:
    """Whether more names were left out than were read."""
    return findings.strangers.total() >= len(core(market).written[0].partner)


def doubts(market: Market, findings: Findings) -> list[str]:
    """Signs that the files were not read as meant."""
    data, found = core(market), []
    people, places = market.side_names
    lengths = np.diff(data.written[0].start)
    if not market.pair_count:
        found.append("no pair is acceptable to both sides")
    elif len(lengths) == 1 and len(data.rosters[1]) >= _FEWEST_JUDGED**2:
        found.append(f"there is only one {people}")
    elif len(lengths) >= _FEWEST_JUDGED and len(data.rosters[1]) == 1:
        found.append(f"there is only one {places}")
    elif len(lengths) >= _FEWEST_JUDGED and lengths.max() < 2:
        found.append(f"none of the {plural(people)} has two choices")
    if 2 * np.count_nonzero(lengths) < len(lengths) >= _FEWEST_JUDGED:
        found.append(f"most of the {plural(people)} have no choices")
    if findings.strangers and is_hollow(market, findings):
        found.append("most of the names are unknown, and were left out")
    found += [
        f"most rows of {table.name} were merged or left out"
        for table in findings.tables
        if table.left_out.total() - table.left_out[table.OF_OTHER_TABLES] > len(table.body)
        and table.raters
    ]
    return found
