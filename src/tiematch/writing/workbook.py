"""XLSX workbooks."""

import io
from collections.abc import Iterable, Mapping, Sequence
from datetime import datetime
from typing import Any

from ..errors import InputError
from ..words import quoted

MAX_ROWS = 1_048_576
MAX_CHARACTERS = 32_767
_FILTER_BUTTON = 4
"""Its width, in characters."""
Sheet = tuple[Sequence[str], Iterable[Sequence[Any]]]
"""A header, and rows."""


def encoded(sheets: Mapping[str, Sheet], unfiltered: Sequence[str] = ()) -> bytes:
    """An XLSX workbook, with filters on all sheets but those named. Equal rows give equal bytes."""
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True})
        for name, (header, body) in sheets.items():
            sheet, rows = book.add_worksheet(name), [header, *body]
            if len(rows) > MAX_ROWS:
                raise InputError(f"a sheet holds at most {MAX_ROWS:,} rows; write a .csv file")
            for row, cells in enumerate(rows):
                for column, cell in enumerate(cells):
                    write = sheet.write_string if isinstance(cell, str) else sheet.write_number
                    # The writer cuts a long text short, and says so only by what it returns.
                    if cell != "" and write(row, column, cell, None if row else bold):
                        raise InputError(
                            f"not written, as {quoted(cell)} is longer than the "
                            f"{MAX_CHARACTERS:,} characters that a cell holds; write .csv or .json"
                        )
            sheet.freeze_panes(1, 0)
            if name not in unfiltered:
                sheet.autofilter(0, 0, len(rows) - 1, len(header) - 1)
            for column in range(len(header)):
                widest = max(len(str(cells[column])) for cells in rows[:1000])
                sheet.set_column(column, column, min(widest + _FILTER_BUTTON, 100))
    return buffer.getvalue()
