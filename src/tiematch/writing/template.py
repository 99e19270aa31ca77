"""The workbook to fill in. `reading.formats.template` reads it."""

import io
from datetime import datetime
from typing import Any

from ..reading import everyone
from ..reading.formats import template
from ..reading.formats.template import EVERYONE, EXAMPLE, HELP, PEOPLE, PROJECTS, RULES

ENDINGS = (".xlsx",)
_LAST_ROW = 5000
"""How far down the drop-downs go. Rows below are read too."""
_CHOICES = [f"Choice {number}" for number in range(1, 6)]
_ADA, _BO, _CY = (f"{name} {EXAMPLE}" for name in ("Ada", "Bo", "Cy"))
_SOIL, _OPTICS = (f"{name} {EXAMPLE}" for name in ("Soil", "Optics"))
_SHEETS: dict[str, list[list[Any]]] = {
    PEOPLE: [
        ["Name", "Email", "Class", *_CHOICES],
        [_ADA, "", "7a", _SOIL, _OPTICS],
        [_BO, "", "7a", _OPTICS, _SOIL],
        [_CY, "", "7b", _SOIL],
    ],
    PROJECTS: [
        ["Project", "Capacity", "Minimum", "May close", "Supervisor", "Supervisor capacity"],
        [_SOIL, 2],
        [_OPTICS, 2],
    ],
    RULES: [list(template.RULE_HEADINGS)],
    EVERYONE: [list(everyone.HEADINGS)],
}
_HELP = [
    ["Replace the examples, save, and run: tiematch allocate THIS-FILE.xlsx"],
    [],
    [PEOPLE, "A row for each person. Add 'Choice 6' and so on for longer lists."],
    ["", "A column of your own, such as Class, can be used in a rule."],
    [PROJECTS, "Fill this in first: the drop-downs come from it. Only two columns are needed."],
    [EVERYONE, "Optional: the names or e-mail addresses of all who should have answered."],
    ["", "Say yes under 'Place last' to give one who did not any seat that is left."],
    [RULES, "Optional: a row for each rule, with ; between names. For example:"],
    [],
    [*template.RULE_HEADINGS, "It means"],
    ["Together", "Ada; Bo", "", "", "They get the same project, or none"],
    ["Apart", "Bo; Cy", "", "", "No two of them meet"],
    ["Would like to be together", "Ada; Cy", "", "", "A wish, which may be missed"],
    ["At most, in each project", "Class", 4, "", "At most 4 from any one class"],
    ["At most, in each project", "Class = 7a", 0, "Optics", "Class 7a may not do Optics"],
    ["At least, in each project", "Class = 7b", 1, "", "Each project has someone from 7b"],
    ["None or at least, in each project", "Class", 2, "", "Nobody is alone from their class"],
    [template.SLOTS, "Mon; Tue", "", "", "Each person gets a project in each slot"],
]


def encoded() -> bytes:
    import xlsxwriter

    buffer = io.BytesIO()
    with xlsxwriter.Workbook(buffer, {"in_memory": True}) as book:
        book.set_properties({"created": datetime(2000, 1, 1)})
        bold = book.add_format({"bold": True})
        # As text, "007" keeps its zeros and "50%" its sign.
        text = book.add_format({"num_format": "@"})
        sheets = {}
        for name, rows in (_SHEETS | {HELP: _HELP}).items():
            sheet = sheets[name] = book.add_worksheet(name)
            sheet.set_column(0, 7, 32 if name in (RULES, HELP) else 20, text)
            sheet.freeze_panes(1, 0)
            for row, cells in enumerate(rows):
                sheet.write_row(row, 0, cells, None if row else bold)
        for name, first, last, source in (
            (PEOPLE, 3, 2 + len(_CHOICES), f"={PROJECTS}!$A$2:$A${_LAST_ROW}"),
            (PROJECTS, 3, 3, ["yes", "no"]),
            (RULES, 0, 0, f"='{template.MARK_SHEET}'!$B$1:$B${len(template.RULE_WORDS)}"),
            (EVERYONE, 1, 1, ["yes", "no"]),
        ):
            # Only a warning, since several names in one cell are a tie.
            rule = {"validate": "list", "source": source, "error_type": "warning"}
            sheets[name].data_validation(1, first, _LAST_ROW, last, rule)
        mark = book.add_worksheet(template.MARK_SHEET)
        mark.write(0, 0, template.VERSION)
        mark.write_column(0, 1, template.RULE_WORDS)
        mark.hide()
    return buffer.getvalue()
