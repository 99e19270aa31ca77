"""The last resort: a table is read just as one answer says, and nothing is recognised.

Such an answer is "plain reading of a.csv=left, header, names A, choices C D E".
"""

import re
from dataclasses import replace
from typing import NamedTuple

from ...errors import InputError, column_letters
from ...words import quoted
from ..plan import CAPACITY, IGNORED, LIST, NAME, VALUES, Plan, Role, TablePlan, fault_in
from ..tables.header import column_keys, headings
from ..tables.sources import Sources
from ..tables.table import Table
from .given import Hearing
from .headed import Slot
from .seats import seats_told

TOPIC, LEFT_OUT = "plain reading", "left out"
_SWITCHES = ("header", "turned", "spaces")
_KINDS = ("choices", "list", *VALUES)
_GRAMMAR = (
    f"write {LEFT_OUT!r}, or such as 'left, header, names A, choices C D E' or "
    "'right, names A, seats B'"
)


class Plain(NamedTuple):
    """How to read one table. With no names its rows are numbered; pairs have two columns."""

    side: str
    switches: tuple[str, ...] = ()
    names: tuple[int, ...] = ()
    kind: str = ""
    preferences: tuple[int, ...] = ()
    seats: tuple[int, ...] = ()

    def __str__(self) -> str:
        parts = {"names": self.names, self.kind: self.preferences, "seats": self.seats}
        said = (" ".join([word, *map(column_letters, own)]) for word, own in parts.items() if own)
        return ", ".join([self.side, *self.switches, *said])

    @classmethod
    def parsed(cls, text: str) -> "Plain":
        side, *clauses = (part.strip() for part in text.split(","))
        plain = cls(side)
        for word, *letters in (clause.split() or [""] for clause in clauses):
            is_lettered = all(re.fullmatch("[A-Z]{1,3}", own) for own in letters)
            columns = tuple(map(_column_number, letters)) if is_lettered else ()
            if word in _SWITCHES and not letters:
                plain = plain._replace(switches=(*plain.switches, word))
            elif word in _KINDS and columns and not plain.kind:
                plain = plain._replace(kind=word, preferences=columns)
            elif word == "names" and columns:
                plain = plain._replace(names=columns)
            elif word == "seats" and columns:
                plain = plain._replace(seats=columns)
            else:
                side = ""
        if side not in ("left", "right", "pairs"):
            raise InputError(f"{quoted(text)} is not a {TOPIC}; {_GRAMMAR}")
        return plain


def _column_number(letters: str) -> int:
    return sum((ord(mark) - ord("@")) * 26**at for at, mark in enumerate(letters[::-1])) - 1


def viewed(slot: Slot, switches: tuple[str, ...], sources: Sources) -> Slot:
    source = slot.source._replace(turned="turned" in switches)
    if "spaces" in switches:
        source = source._replace(delimiter=" ")
    return replace(slot, source=source, table=sources.table(source))


def header_and_body(table: Table, has_header: bool) -> tuple[dict[int, str], Table]:
    rest = table.rows(table.first_wide_row() if has_header else 0)
    return headings(rest, [int(rest.row_number[0])] * has_header), rest.rows(int(has_header))


def plain_plan(slots: list[Slot], sources: Sources, hearing: Hearing) -> Plan | None:
    """None unless some table has such an answer. It replaces the answers given before it."""
    told = {slot: hearing.answer_to(f"{TOPIC} of {slot.label}") for slot in slots}
    if not any(told.values()):
        return None
    tables, remarks = [], []
    for slot, text in told.items():
        if not text:
            raise InputError(f"{slot.label} needs a {TOPIC} too; {_GRAMMAR}")
        if text == LEFT_OUT:
            remarks.append(f"{slot.table.name} was left out")
        else:
            plain = Plain.parsed(text)
            tables.append(_table_plan(viewed(slot, plain.switches, sources), plain, hearing))
    if all(table.rows == "right" for table in tables):
        raise InputError(f"no {TOPIC} is of the left side; {_GRAMMAR}")
    is_lone = all(table.rows != "right" for table in tables)
    return Plan(
        tuple(sorted(tables, key=lambda table: table.rows)),
        unlisted_last=hearing.given.unlisted_last,
        right_capacity=seats_told(hearing, 1) if is_lone else None,
        remarks=tuple(remarks),
    )


def _table_plan(slot: Slot, plain: Plain, hearing: Hearing) -> TablePlan:
    table, has_header = slot.table, "header" in plain.switches
    header, _ = header_and_body(table, has_header)
    keys = column_keys(header, table.used_columns)
    roles = dict.fromkeys(plain.names, NAME) | dict.fromkeys(plain.seats, CAPACITY)
    for number, column in enumerate(plain.preferences, 1):
        if plain.kind in VALUES:
            roles[column] = Role("value", header.get(column) or str(number))
        else:
            roles[column] = LIST if plain.kind == "list" else Role("choice", str(number))
    if plain.side == "pairs":
        both = zip(plain.names, (Role("left name"), Role("right name")), strict=False)
        roles = dict(both) | dict.fromkeys(plain.preferences, Role("left value"))
    if missing := sorted(roles.keys() - keys.keys()):
        raise InputError(f"{table.name}: column {column_letters(missing[0])} is empty; correct it")
    top = int(table.row_number[table.first_wide_row() if has_header else 0])
    skipped = (hearing.answer_to(f"skipped rows of {slot.label}") or "").split()
    values = plain.kind if plain.kind in VALUES else None
    plan = TablePlan(
        slot.source,
        plain.side,
        {key: roles.get(column, IGNORED) for column, key in keys.items()},
        (top,) * has_header,
        top + has_header,
        "ignored",
        None if plain.names else 1,
        (None, values) if plain.side == "right" else (values, None),
        zero_acceptable=bool(hearing.given.zero_acceptable) if values else None,
        skip_rows=tuple(int(row) for row in skipped if re.fullmatch("[0-9]{1,9}", row)),
        label=slot.label,
    )
    if fault := fault_in(plan):
        raise InputError(f"{table.name}: {fault}")
    return plan
