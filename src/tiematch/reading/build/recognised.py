"""A table joined to its plan: the rows that count, and each column's role."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...engine.arrays import Array
from ...errors import InputError, Place, Problem
from ...sides.names import SIDES, suggestion
from ...words import counted, listed, quoted
from ..findings import EXTRA_CELLS, Findings
from ..plan import IGNORED, Role, TablePlan, fault_in
from ..tables.cells import cleaned, cleaned_all, folded, folded_all
from ..tables.header import body_of, column_keys, headings
from ..tables.table import Table
from .ties import pieces

_UNSEEN = ("ignored", "time", "email", "id", "filter")
"""Roles that put nothing into the market but an attribute."""
_SLOT_HEADING = re.compile(r"(?:week ?|time ?)?(?:day|slot|period|session|block)s?|when|tag|jour")


@dataclass
class RecognisedTable:
    plan: TablePlan
    whole: Table
    body: Table
    header: dict[int, str]
    roles: dict[int, Role]
    capacity_row: Table | None = None
    session_rows: Table | None = None
    """Where a topic has a row for each slot: all of them. `body` keeps each topic's first."""
    used_by_rules: Collection[str] = ()
    """Headings, folded."""
    left_out: Counter[str] = field(default_factory=Counter)
    """How many rows are not in `body`, by the reason."""

    OF_OTHER_TABLES = "kept out by a filter"

    @classmethod
    def of(cls, plan: TablePlan, table: Table, findings: Findings) -> "RecognisedTable":
        if fault := fault_in(plan):
            raise InputError(f"{table.name}: {fault}")
        header = headings(table, plan.header_rows)
        body = body_of(table, plan.header_rows, plan.first_row)
        if not len(body):
            raise InputError(f"{table.name}: there are no rows below the header; check the file")
        found = cls(plan, table, body, header, {})
        findings.tables.append(found)
        if plan.unknown_names == "dropped":
            findings.dropping.add(table.name)
        if plan.skip_rows:
            found.keep_rows(~np.isin(body.row_number, plan.skip_rows), "skipped as asked")
            findings.notices.append(f"{table.name}: skipped row {listed(plan.skip_rows)}")
        found._assign_roles(findings)
        found._filter(findings)
        return found

    @property
    def name(self) -> str:
        return self.body.name

    @property
    def side(self) -> int:
        """The side that the rows are about. A table that serves both tries the right first."""
        return int(self.plan.rows != "left")

    @cached_property
    def _by_kind(self) -> dict[str, list[int]]:
        columns = defaultdict(list)
        for column, role in self.roles.items():
            columns[role.kind].append(column)
        return columns

    def columns(self, *kinds: str) -> list[int]:
        return [column for kind in kinds for column in self._by_kind.get(kind, ())]

    @cached_property
    def raters(self) -> tuple[int, ...]:
        """The sides whose opinions it holds."""
        if self.plan.rows == "pairs":
            return tuple(s for s in (0, 1) if self.columns(f"{SIDES[s]} value"))
        if self.columns("value"):
            return {"rows": (self.side,), "columns": (1 - self.side,)}.get(self.plan.raters, (0, 1))
        return (self.side,) if self.columns("choice", "list") else ()

    def for_repeats_of(self, name: str) -> str:
        """One of `REPEATED_NAMES`."""
        own = (word for key, word in self.plan.repeated.items() if folded(key) == folded(name))
        return next(own, self.plan.repeated_names)

    def place_of_heading(self, column: int) -> Place:
        return self.body.place_at(max(self.plan.header_rows, default=self.plan.first_row), column)

    def called(self, column: int) -> str:
        return quoted(self.header[column]) if column in self.header else f"column {column + 1}"

    def names_in(self, body: Table) -> list[str]:
        parts = [body.column_texts(column) for column in self.columns("name")]
        if not parts:
            return [str((self.plan.numbered_from or 0) + row) for row in range(len(body))]
        return cleaned_all(list(map(" ".join, zip(*parts, strict=True))) if parts[1:] else parts[0])

    def spare_columns(self) -> dict[int, str]:
        """Those that are attributes, each with its key. A supervisor is one too, for quotas."""
        kinds = (*_UNSEEN, "supervisor")
        spare = (c for c in self.header if self.roles.get(c, IGNORED).kind in kinds)
        return {column: self._keys[column] for column in spare if self.header[column]}

    def likely_slots(self) -> str | None:
        """The heading of a spare column that may say when each topic runs."""
        headings = self.spare_columns().values() if self.plan.rows == "right" else ()
        return next((text for text in headings if _SLOT_HEADING.fullmatch(folded(text))), None)

    def take_as_slots(self, heading: str) -> None:
        column = self._column(heading, None)
        if self.plan.rows == "right" and column in self.spare_columns():
            assert column is not None
            self.roles = {c: role for c, role in self.roles.items() if role.kind != "slot"}
            self.roles[column] = Role("slot")
            self.__dict__.pop("_by_kind", None)

    def columns_by_slot(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for key, slot in self.plan.slots.items():
            found.setdefault(slot, []).append(self._column_by_key[folded(key)])
        return found

    def ignoring(self) -> str:
        idle = [c for c in self.header if self.roles.get(c, IGNORED).kind in _UNSEEN]
        idle = [c for c in idle if folded(self.header[c]) not in self.used_by_rules]
        return f", ignoring {listed([self.called(c) for c in idle], 4)}" if idle else ""

    @cached_property
    def mentions(self) -> set[str]:
        """Every text that may be a name, as spelled here."""
        cells = self.body.distinct_texts()
        details = (role.detail for role in self.roles.values() if role.kind == "value")
        return {*details, *(cleaned(part) for cell in cells for part in (cell, *pieces(cell)))}

    @cached_property
    def _keys(self) -> dict[int, str]:
        return column_keys(self.header, sorted({*self.header, *self.body.used_columns}))

    @cached_property
    def _column_by_key(self) -> dict[str, int]:
        return dict(zip(folded_all(list(self._keys.values())), self._keys, strict=True))

    def _column(self, key: str, findings: Findings | None) -> int | None:
        column = self._column_by_key.get(folded(key))
        if column is None and findings and not key.startswith("column "):
            hint = "" if findings.problems.full else suggestion(key, list(self._keys.values()))
            findings.fault(Place(self.name), f"the plan's column {quoted(key)} is missing", hint)
        return column

    def _assign_roles(self, findings: Findings) -> None:
        for key, role in self.plan.columns.items():
            column = self._column(key, None if role == IGNORED else findings)
            if column is not None:
                self.roles[column] = role
        findings.problems.raise_any()
        last = max((int(r.detail) for r in self.roles.values() if r.kind == "choice"), default=0)
        for column in [column for column in self._keys if column not in self.roles]:
            if self.plan.other_columns == "choices" and column not in self.header:
                self.roles[column] = Role("choice", str(last := last + 1))
            elif self.plan.other_columns == "values" and column in self.header:
                self.roles[column] = Role("value", self.header[column])
            elif self.plan.other_columns != "ignored":
                findings.snag(EXTRA_CELLS, self._unplanned(column, findings))
        findings.problems.raise_any()

    def _unplanned(self, column: int, findings: Findings) -> Problem:
        if findings.problems.full:
            return Problem("")
        if column in self.header:
            cause = f"the plan gives the column {self.called(column)} no role"
            return Problem(cause, self.place_of_heading(column), "add it to the plan's columns")
        cell = int(self.body.within([column])[0])
        return Problem(
            f"{quoted(self.body.text_of(cell))} is under no heading",
            self.body.place_of(cell),
            "give the column one, or put a cell that holds a comma within quotation marks",
        )

    def _rows_with(self, column: int, texts: tuple[str, ...]) -> Array:
        wanted = set(map(folded, texts))
        found = folded_all(self.body.column_texts(column))
        return np.fromiter(map(wanted.__contains__, found), bool, len(found))

    def _filter(self, findings: Findings) -> None:
        for key, texts in self.plan.keep.items():
            if (column := self._column(key, findings)) is not None:
                self.keep_rows(self._rows_with(column, texts), self.OF_OTHER_TABLES)
        kept = np.ones(len(self.body), bool)
        for key, texts in self.plan.drop.items():
            if (column := self._column(key, findings)) is None:
                continue
            dropped = kept & self._rows_with(column, texts)
            if dropped.any():
                findings.notices.append(
                    f"{self.name}: skipped {counted(int(dropped.sum()), 'row')} with "
                    f"{listed(list(map(quoted, texts)), joiner='or')} in {self.called(column)}"
                )
            kept &= ~dropped
        if self.plan.capacity_row is not None:
            is_seats = np.zeros(len(kept), bool)
            for column in self.columns("name"):
                is_seats |= self._rows_with(column, (self.plan.capacity_row,))
            if is_seats.sum() != 1:
                cause = f"there is not just one row called {quoted(self.plan.capacity_row)}"
                findings.fault(Place(self.name), cause, "correct the plan's capacity_row")
            self.capacity_row, kept = self.body.only_rows(is_seats), kept & ~is_seats
        findings.problems.raise_any()
        self.keep_rows(kept, "left out as no agent's")

    def keep_rows(self, kept: Array, reason: str) -> None:
        if not kept.all():
            self.left_out[reason] += int((~kept).sum())
            self.body = self.body.only_rows(kept)
