"""XLSX, XLS and ODS workbooks."""

import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from ...errors import InputError
from ...words import listed, quoted
from . import old_excel
from .archive import damaged, inspected
from .cells import as_text, folded
from .files import File
from .table import Table

_BEYOND_ANY_DATE = re.compile(
    rb'(<(?:\w+:)?c [^<>]*?)\bs="[0-9]+"([^<>]*><(?:\w+:)?v>-?(?:[0-9]{7,}|[0-9.]+[eE]\+?[0-9]))'
)
_MOST_MERGED_CELLS = 1_000_000
Cells = dict[int, dict[int, str]]
"""By row and column, from 0."""


class Workbook:
    def __init__(self, file: File) -> None:
        from python_calamine import SheetTypeEnum, SheetVisibleEnum

        self._file = file
        self._inspection = old_excel.inspected(file) if file.is_old_excel else inspected(file)
        self._notices = (f"{file.name}: {old_excel.NOTICE}",) if file.is_old_excel else ()
        with self._guarded():
            self._book = _opened(file.data)
            sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.visible: list[str] = [s.name for s in sheets if s.visible == SheetVisibleEnum.Visible]
        self.hidden: list[str] = [s.name for s in sheets if s.name not in self.visible]

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, MemoryError):
            raise
        except BaseException:  # A panic in the reader is not an Exception.
            raise damaged(self._file.name) from None

    def sheet_called(self, name: str) -> str:
        sheets = self.visible + self.hidden
        for sheet in (name, *sheets):
            if sheet in sheets and folded(sheet) == folded(name):
                return sheet
        known = listed(list(map(quoted, sheets)))
        raise InputError(f"{self._file.name}: there is no sheet {quoted(name)}; it has {known}")

    def table(self, name: str) -> Table:
        with self._guarded():
            try:
                cells, merged = _cells(self._book, name)
            except (OverflowError, ValueError):
                cells, merged = _cells(_opened(_without_false_dates(self._file.data)), name)
        for (row, column), fault in self._inspection.faults.get(name, {}).items():
            cells.setdefault(row, {}).setdefault(column, fault)
        _spread(cells, [*merged, *self._inspection.merged.get(name, ())])
        is_unnamed = len(self.visible) == 1 and name.endswith("1")
        title = self._file.stem if is_unnamed else name
        empty = Table.of(f"{self._file.name}, sheet {quoted(name)}", title, [])
        table = empty.with_rows((row + 1, cells[row]) for row in sorted(cells))
        return replace(table, notices=self._notices)


def _opened(data: bytes) -> Any:
    from python_calamine import CalamineWorkbook

    return CalamineWorkbook.from_filelike(io.BytesIO(data))


def _cells(book: Any, name: str) -> tuple[Cells, list[Any]]:
    sheet, cells = book.get_sheet_by_name(name), Cells()
    for row, values in enumerate(sheet.to_python(skip_empty_area=False)):
        if own := {column: as_text(value) for column, value in enumerate(values) if value != ""}:
            cells[row] = own
    return cells, getattr(sheet, "merged_cell_ranges", None) or []


def _without_false_dates(data: bytes) -> bytes:
    """A telephone number in a cell that is styled as a date stops the reader; unstyle it."""
    copy = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(copy, "w") as new:
        for member in old.namelist():
            new.writestr(member, _BEYOND_ANY_DATE.sub(rb"\1\2", old.read(member)))
    return copy.getvalue()


def _spread(cells: Cells, merged: list[Any]) -> None:
    """A merged value belongs to all its cells. But text that opens its row spans as a title."""
    last_row, room = max(cells, default=0), _MOST_MERGED_CELLS
    for (top, left), (bottom, right) in merged:
        text = cells.get(top, {}).get(left)
        if text is None:
            continue
        is_title = left == min(cells[top]) and not text.replace(".", "", 1).isdigit()
        rows, columns = range(top, min(bottom, last_row) + 1), range(left, right + 1)
        room -= len(rows) * len(columns)
        if room < 0:
            raise InputError(f"over {_MOST_MERGED_CELLS:,} cells are merged; unmerge them")
        if len(columns) == 1 or not is_title:
            for row in rows:
                cells.setdefault(row, {}).update(dict.fromkeys(columns, text))
