"""How to read one table, said outright, as in "left, header, names A, choices C-E"."""

import re
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from ....errors import InputError, column_letters
from ....words import quoted
from ...tables.sources import Sources
from ..headed import Slot

TOPIC, LEFT_OUT = "plain reading", "left out"
GRAMMAR = (
    f"write {LEFT_OUT!r}, or such as 'left, header, names A, choices C-E' or "
    "'right, names A, seats B'"
)
_SIDES = ("left", "right", "pairs", "supervisors")
_KINDS = ("choices", "list", "tie", "values", "slots")
_MOST_COLUMNS = 26**3


class Frame(NamedTuple):
    """Where a table's cells are. `top` is the number of its first row, if any above are skipped."""

    header: bool = False
    turned: bool = False
    spaces: bool = False
    top: int = 0

    def applied_to(self, slot: Slot, sources: Sources) -> Slot:
        source = slot.source._replace(turned=self.turned)
        if self.spaces and source.delimiter:
            ends = ("line ends",) if source.delimiter in ";|" else ()
            source = source._replace(delimiter=" ", steps=(*source.steps, *ends))
        return replace(slot, source=source, table=sources.table(source))


class Plain(NamedTuple):
    """With no names its rows are numbered. A list of pairs has two columns of them."""

    side: str
    frame: Frame = Frame()
    names: tuple[int, ...] = ()
    kind: str = ""
    preferences: tuple[int, ...] = ()
    seats: tuple[int, ...] = ()
    numbered_from: int = 1

    def __str__(self) -> str:
        said = [self.side, *(word for word in Frame._fields[:3] if getattr(self.frame, word))]
        if self.frame.top:
            said.append(f"from row {self.frame.top}")
        if not self.names:
            said.append(f"numbered from {self.numbered_from}")
        columns = {"names": self.names, self.kind: self.preferences, "seats": self.seats}
        return ", ".join(said + [f"{word} {_spans(own)}" for word, own in columns.items() if own])

    @classmethod
    def parsed(cls, text: str) -> "Plain":
        side, *clauses = (" ".join(part.split()) for part in text.split(","))
        plain: Plain | None = cls(side) if side in _SIDES else None
        for clause in clauses:
            plain = plain and _with_clause(plain, clause)
        if plain is None:
            raise InputError(f"{quoted(text)} is not a {TOPIC}; {GRAMMAR}")
        return plain


def _with_clause(plain: Plain, clause: str) -> Plain | None:
    frame = plain.frame
    word, _, rest = clause.partition(" ")
    if clause in Frame._fields[:3]:
        return plain._replace(frame=frame._replace(**{clause: True}))
    if found := re.fullmatch("from row ([0-9]{1,9})", clause):
        return plain._replace(frame=frame._replace(top=int(found[1])))
    if found := re.fullmatch("numbered from ([0-9]{1,9})", clause):
        return plain._replace(numbered_from=int(found[1]))
    if not (columns := _columns(rest)):
        return None
    if word in _KINDS and not plain.kind:
        return plain._replace(kind=word, preferences=columns)
    if word == "names":
        return plain._replace(names=columns)
    return plain._replace(seats=columns) if word == "seats" and len(columns) == 1 else None


def _spans(columns: tuple[int, ...]) -> str:
    """Such as "A C-F"."""
    runs = groupby(enumerate(columns), lambda item: item[1] - item[0])
    lettered = ([column_letters(column) for _, column in run] for _, run in runs)
    return " ".join(f"{run[0]}-{run[-1]}" if run[2:] else " ".join(run) for run in lettered)


def _columns(text: str) -> tuple[int, ...]:
    found: list[int] = []
    for span in text.split():
        if not re.fullmatch("[A-Z]{1,3}(?:-[A-Z]{1,3})?", span) or len(found) > _MOST_COLUMNS:
            return ()
        ends = list(map(_column_number, span.split("-")))
        found += range(ends[0], ends[-1] + 1)
    return tuple(dict.fromkeys(found))


def _column_number(letters: str) -> int:
    return sum((ord(mark) - ord("@")) * 26**at for at, mark in enumerate(letters[::-1])) - 1
