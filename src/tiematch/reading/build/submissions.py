"""Of several rows for one agent, the one that was submitted last."""

import re
from datetime import UTC, datetime
from functools import cached_property

from ...errors import Option, Problem
from ...words import listed, quoted
from ..findings import REPEATED_NAMES, Findings
from ..tables.cells import folded
from .identity import identifiers
from .recognised import RecognisedTable

_DATE = re.compile(r"\s*([0-9]{1,2})[-/.]([0-9]{1,2})[-/.]([0-9]{1,4})")
_ZONE = re.compile(r"(?<=[0-9M] )(?![AP]M\b)[A-Z]{2,5}\b(?![-+])")
_HOURS_AHEAD = {
    "UTC": 0,
    "GMT": 0,
    "BST": 1,
    "WET": 0,
    "WEST": 1,
    "CET": 1,
    "CEST": 2,
    "MEZ": 1,
    "MESZ": 2,
    "EET": 2,
    "EEST": 3,
    "AST": -4,
    "ADT": -3,
    "EST": -5,
    "EDT": -4,
    "CST": -6,
    "CDT": -5,
    "MST": -7,
    "MDT": -6,
    "PST": -8,
    "PDT": -7,
    "AKST": -9,
    "AKDT": -8,
    "AEST": 10,
    "AEDT": 11,
    "ACST": 9.5,
    "ACDT": 10.5,
    "NZST": 12,
    "NZDT": 13,
}
Order = tuple[bool, bool]
"""Whether the day comes before the month, and whether the year comes first."""


class Submissions:
    def __init__(self, table: RecognisedTable, findings: Findings) -> None:
        self._table, self._findings = table, findings
        self.names_are_common = False
        """Whether so many people share names that a later row may well be another's."""

    def latest(self, rows: list[int], spellings: list[str]) -> int:
        """The row that stands. If none clearly does, that is recorded as a problem."""
        table, body = self._table, self._table.body
        cells = [body.cells(row) for row in rows]
        names = listed(list(map(quoted, dict.fromkeys(spellings))), joiner="or")
        repeat = f"{names} has rows {listed([str(body.row_number[row]) for row in rows])}"
        if (told := table.for_repeats_of(spellings[0])).endswith("stands"):
            row = rows[0] if told == "first stands" else rows[-1]
            said_so = f"{table.name}: {repeat}; row {body.row_number[row]} stands"
            self._findings.notices.append(said_so)
            return row
        # One id is one person, whatever address they wrote from.
        ids = [c for c in identifiers(table)[:1] if all(c in row for row in cells)]
        apart = [
            column
            for column in ids or table.columns("email", "id")
            if len({folded(row[column]) for row in cells if column in row}) > 1
        ]
        fault = f"they differ in {table.called(apart[0])}" if apart else ""
        if not (fault or table.columns("time")):
            fault = "no timestamp says which stands"
        if not fault and self.names_are_common:
            fault = "many here share a name, so they may be different people"
        if not fault:
            last = self._last([row.get(table.columns("time")[-1], "") for row in cells])
            said = table.columns("choice", "list", "value", "capacity")
            if len({tuple(map(cells[i].get, said)) for i in last}) == 1:
                number = body.row_number[rows[last[-1]]]
                self._findings.notices.append(
                    f"{table.name}: {repeat}; the latest, row {number}, stands"
                )
                return rows[last[-1]]
            fault = "the timestamps do not show which is the latest"
        problem = Problem(
            f"{repeat}, and {fault}",
            body.place(rows[1], table.columns("name")[0]),
            "delete one, or rename it if it is another agent",
            tuple(Option("name_column", table.header[c]) for c in apart[:1] if c in table.header),
        )
        self._findings.snag(REPEATED_NAMES, problem)
        return rows[0]

    def _last(self, stamps: list[str]) -> list[int]:
        """The positions that may be the latest, under each way of writing dates that fits."""
        zones = {zone for stamp in stamps for zone in _ZONE.findall(stamp[:100])}
        if len(zones) > 1 and not zones <= _HOURS_AHEAD.keys():
            return []
        orders = self._orders if any(map(_DATE.match, stamps)) else [(False, False)]
        try:
            readings = [[_moment(stamp, order) for stamp in stamps] for order in orders]
        except (ValueError, ArithmeticError, OSError):
            return []
        return sorted({i for times in readings for i, t in enumerate(times) if t == max(times)})

    @cached_property
    def _orders(self) -> list[Order]:
        """One round lasts under a year, which tells 26/11/01 from 26/11/2001."""
        body = self._table.body
        texts = body.distinct_texts(body.within(self._table.columns("time")[-1:]))
        dates = [list(map(int, found.groups())) for found in map(_DATE.match, texts) if found]
        places = {(False, False): (2, 0, 1), (True, False): (2, 1, 0), (False, True): (0, 1, 2)}
        spans = {
            order: max(d[year] for d in dates) - min(d[year] for d in dates)
            for order, (year, month, day) in places.items()
            if all(1 <= d[month] <= 12 and 1 <= d[day] <= 31 for d in dates)
        }
        return [order for order, span in spans.items() if span <= max(1, min(spans.values()))]


def _moment(stamp: str, order: Order) -> float:
    from dateutil.parser import parse

    if re.fullmatch(r"\s*[0-9]+(?:[.,][0-9]+)?\s*", stamp):
        return float(stamp.replace(",", "."))
    is_short = bool(_DATE.match(stamp))
    moment = parse(
        # dateutil reads "GMT+2" as two hours behind, which forms do not mean.
        re.sub(r"(?:GMT|UTC)(?=[-+])", "", stamp[:100]),
        default=datetime(2000, 1, 1, tzinfo=UTC),
        dayfirst=order[0] and is_short,
        yearfirst=order[1] and is_short,
        tzinfos=lambda zone, offset: offset or int(3600 * _HOURS_AHEAD.get(zone, 0)),
    )
    return moment.timestamp()
