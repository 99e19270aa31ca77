"""The workbook that `tiematch template` writes. Its headings say all, so nothing is guessed."""

import re
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from ...errors import InputError, Problem
from ...words import listed, quoted
from .. import everyone
from ..plan import IGNORED, Plan, Role, Source, TablePlan
from ..rules_file import Stated
from ..tables.cells import cleaned, folded, folded_all, without_point
from ..tables.header import column_keys, headings
from ..tables.sources import Sources
from ..tables.table import Table

VERSION = 1
MARK_SHEET = "tiematch template"
"""It is hidden, and has the version in A1. Its other cells serve a drop-down."""
PEOPLE, PROJECTS, RULES, EVERYONE = "People", "Projects", "Rules", "Everyone"
HELP = "How to fill this in"
EXAMPLE = "(example)"
RULE_HEADINGS = ("Rule", "Who or what", "Number", "Only in these projects")
GROUPS = {"Together": "together", "Apart": "apart", "Would like to be together": "wishes"}
SLOTS = "Time slots"
QUOTAS: dict[str, tuple[str, dict[str, bool]]] = {
    "At most, in each project": ("at_most", {}),
    "At least, in each project": ("at_least", {}),
    "None or at least, in each project": ("at_least", {"or_none": True}),
}
"""For each, the setting that takes the number, and any others."""
RULE_WORDS = (*GROUPS, *QUOTAS, SLOTS)
_ROLES = {
    PEOPLE: {"name": "name", "email": "email", "places": "capacity"},
    PROJECTS: {
        "project": "name",
        **{word: word for word in ("capacity", "minimum", "may close", "supervisor")},
        "supervisor capacity": "supervisor capacity",
    },
}
_CHOICE = re.compile("choice ([0-9]{1,6})")


def plan_of(labels: Sequence[str], sources: Sources, by_email: bool) -> Plan | None:
    """None unless one of the files has the mark. People may go by their e-mail addresses."""
    label = next((own for own in labels if _has_mark(own, sources)), None)
    if label is None:
        return None
    name, book = sources.file(label).name, sources.book(label)
    if len(labels) > 1:
        raise InputError(f"{name}: a template holds the whole round; give it alone")
    if (version := "".join(book.table(MARK_SHEET).column_texts(0))) != str(VERSION):
        raise InputError(
            f"{name}: template version {quoted(version)} is not known; upgrade tiematch"
        )
    sheets = {folded(sheet): sheet for sheet in book.visible + book.hidden}
    tables = {
        sheet: sources.table(Source(label, sheet))
        for sheet in (PEOPLE, PROJECTS, RULES, EVERYONE)
        if sheet in _ROLES or folded(sheet) in sheets
    }
    plans = tuple(_table_plan(Source(label, sheet), tables[sheet], by_email) for sheet in _ROLES)
    rules = []
    if len(tables.get(RULES, ())) > 1:
        rules.append(_rules(tables[RULES], tables[PEOPLE]))
    if len(tables.get(EVERYONE, ())) > 1:
        if not everyone.is_roll(tables[EVERYONE]):
            raise _headings_lost(tables[EVERYONE], everyone.HEADINGS)
        rules.append(everyone.stated_by(tables[EVERYONE]))
    remarks = [
        f"{table.name} still has examples, which count as any other row; delete them"
        for table in tables.values()
        if any(text.endswith(EXAMPLE) for text in table.texts)
    ]
    own = {*map(folded, tables), MARK_SHEET, folded(HELP)}
    if others := [quoted(sheet) for key, sheet in sheets.items() if key not in own]:
        remarks.append(f"{name}: only the template's own sheets are read, not {listed(others)}")
    return Plan(
        plans,
        side_names=("student", "project"),
        remarks=tuple(remarks),
        rules=tuple(stated for stated in rules if stated.rules),
    )


def _has_mark(label: str, sources: Sources) -> bool:
    if sources.is_frame(label) or not sources.file(label).is_workbook:
        return False
    return MARK_SHEET in sources.book(label).hidden + sources.book(label).visible


def _headings_lost(table: Table, wanted: Sequence[str]) -> InputError:
    lost = listed(list(map(quoted, wanted)))
    return InputError(f"{table.name}: its first row must be headed {lost}; put that back")


def _table_plan(source: Source, table: Table, by_email: bool) -> TablePlan:
    known = _ROLES[str(source.sheet)]
    if by_email and source.sheet == PEOPLE:
        known = {"email": "name", "places": "capacity"}
    naming = next(iter(known))
    top = (n for n, cells in table.rows(0, 30).numbered_rows() if naming in _folded(cells))
    if (number := next(top, None)) is None:
        raise _headings_lost(table, [naming.capitalize()])
    header = headings(table, [number])
    filled = set(table.only_rows(table.row_number > number).used_columns)
    roles = {}
    for column, key in column_keys(header, sorted({*header, *filled})).items():
        heading = folded(header.get(column, ""))
        if choice := _CHOICE.fullmatch(heading):
            roles[key] = Role("choice", choice[1])
        elif heading == naming or (heading in known and column in filled):
            roles[key] = Role(known[heading])
        elif heading:
            roles[key] = IGNORED
    rows = "left" if source.sheet == PEOPLE else "right"
    plan = TablePlan(source, rows, roles, (number,), number + 1)
    if source.sheet == PEOPLE and _has_namesakes(table, header, number, naming):
        return replace(plan, repeated_names="different people")
    return plan


def _has_namesakes(table: Table, header: dict[int, str], header_row: int, naming: str) -> bool:
    """Each row is a person. Only an address that stands twice under one name says otherwise."""
    body, at = table.only_rows(table.row_number > header_row), _folded(header)
    names = folded_all(body.column_texts(at[naming]))
    emails = folded_all(body.column_texts(at["email"])) if "email" in at else [""] * len(names)
    addressed = [both for both in zip(names, emails, strict=True) if both[1]]
    named = list(filter(None, names))
    return len(set(named)) < len(named) and len(set(addressed)) == len(addressed)


def _folded(cells: dict[int, str]) -> dict[str, int]:
    return {folded(text): column for column, text in cells.items()}


def _rules(table: Table, people: Table) -> Stated:
    (_, header), *rows = table.numbered_rows()
    at = _folded(header)
    if any(folded(heading) not in at for heading in RULE_HEADINGS):
        raise _headings_lost(table, RULE_HEADINGS)
    columns = [at[folded(heading)] for heading in RULE_HEADINGS]
    known, rules = set(map(folded, people.texts)), dict[str, Any]()
    for number, cells in rows:
        said, who, count, projects = (cleaned(cells.get(column, "")) for column in columns)
        word = next((own for own in RULE_WORDS if folded(own) == folded(said)), None)
        places = [table.place_at(number, column) for column in columns]
        if word in QUOTAS:
            if not re.fullmatch(r"[0-9]{1,9} ?%?", count := without_point(count)):
                remedy = "give a whole number, or a share such as 50% typed as text"
                raise InputError(Problem(f"{quoted(count)} is not a count", places[2], remedy))
            bound, settings = QUOTAS[word]
            quota: dict[str, Any] = {"name": f"{word}: {count} ({who or 'anyone'})", **settings}
            quota[bound] = int(count) if count.isdigit() else count.replace(" ", "")
            quota |= _concerning(who, people, known)
            if projects:
                quota["right"] = _several(projects, known)
            rules.setdefault("quotas", []).append(quota)
        elif word and (count or projects or not who):
            cause = f"{quoted(word)} takes a list under {quoted(RULE_HEADINGS[1])}, and no more"
            raise InputError(Problem(cause, places[1], "correct the row"))
        elif word == SLOTS:
            rules.setdefault("slots", []).extend(_several(who, known))
        elif word:
            rules.setdefault(GROUPS[word], []).append(_several(who, known))
        elif said or who or count or projects:
            remedy = "choose one from the cell's list"
            raise InputError(Problem(f"{quoted(said)} is not a rule", places[0], remedy))
    return Stated(table.name, rules)


def _several(text: str, known: set[str]) -> list[str]:
    """Split at semicolons; or at commas, where there is none and the whole is no name."""
    mark = ";" if ";" in text or folded(text) in known else ","
    return [cleaned(part) for part in text.split(mark) if part.strip()]


def _concerning(who: str, people: Table, known: set[str]) -> dict[str, Any]:
    """ "Class" is each class in turn, "Class = 7a" is one, and anything else is names."""
    heading, _, values = map(str.strip, who.partition("="))
    if not who:
        return {"per": ["right"]}
    if values:
        return {"per": ["right"], "left": {heading: _several(values, known)}}
    if folded(who) in _folded(people.cells(people.first_wide_row())):
        return {"per": ["right", f"left.{who}"]}
    return {"per": ["right"], "left": _several(who, known)}
