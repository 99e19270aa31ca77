"""One way to read one table, with the evidence for it that the table alone gives."""

import re
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property

from ..build.ties import pieces, splits_into
from ..plan import Role
from ..tables.cells import folded, folded_all, means_nothing
from . import headers, lexicon
from .headed import Column, HeadedTable, Slot
from .weights import LOST_RANKING as LOST_RANKING
from .weights import MARGIN as MARGIN

CHOICES, GRID, PAIRS, FACTS = "choices", "grid", "pairs", "capacities"
PADDING = ("0", "-1")
_SAMPLED_MENTIONS = 300
_NEARLY_NAMED = 0.9
"""What a cell counts for that is padding, or has a name within a longer label."""


@dataclass(eq=False)
class Names:
    """One side's names in one table: all of them, folded, or else a sample of cells of choices."""

    keys: set[str]
    noun: str | None = None
    cells: list[str] | None = None
    _met: dict["Names", float] = field(default_factory=dict)

    def share_in(self, other: "Names") -> float:
        if other not in self._met:
            if self.cells is None:
                self._met[other] = len(self.keys & other.keys) / max(1, len(self.keys))
            else:
                shares = [_share_named(cell, other.keys) for cell in self.cells]
                self._met[other] = sum(shares) / len(shares) if shares else 1
        return self._met[other]

    def likeness(self, other: "Names") -> float:
        common = self.share_in(other) * len(self.keys)
        return common / max(1, len(self.keys) + len(other.keys) - common)


def name_within(label: str, keys: set[str]) -> str:
    """The folded name that opens a label such as "P2: Soil (Dr Vale)", or follows its code."""
    code, *rest = re.split(r" [-–] |[:.)] | \(", label.strip(), maxsplit=1)
    parts = (code, rest[0], rest[0].rpartition(" (")[0]) if rest else ()
    return next((key for key in map(folded, parts) if key in keys), "")


def _share_named(cell: str, keys: set[str]) -> float:
    if means_nothing(cell) or splits_into(cell, lambda text: folded(text) in keys):
        return 1
    if folded(cell) in PADDING or name_within(cell, keys):
        return _NEARLY_NAMED
    parts = [folded(part) in keys for part in pieces(cell) if part]
    return sum(parts) / max(1, len(parts))


@dataclass(eq=False)
class Layout:
    kind: str
    headed: HeadedTable
    roles: dict[int, Role]
    """Of the columns that hold preferences. In a list of pairs, each is a "value"."""
    score: float
    name_columns: tuple[int, ...] = ()
    """Those that are joined to name a row's agent; in a list of pairs, one for each side."""
    numbered_from: int | None = None
    doubt: str = ""
    """What to ask about even if this layout wins: "order", "list" or "layout"."""
    prompt: str = ""
    unsure: dict[int, str] = field(default_factory=dict)
    """In a grid, columns of numbers whose headings no other table has."""
    has_two_values: bool = False
    runs_on: bool = False
    """Whether cells under no heading are further choices."""
    seats_column: int | None = None
    repeats: tuple[int, int, int] | None = None
    """Where a row has several agents: the first column, the width, and the count of the blocks."""
    periods: dict[int, str] = field(default_factory=dict)
    """Where people choose for each period: that of each column of choices."""
    slot: Slot | None = None
    """The table given, of which `headed` may be a turned view."""
    wasted: float = 0
    """The penalty, included in `score`, for preferences that it passes over."""

    @property
    def shifts(self) -> list[int]:
        return (
            [self.repeats[1] * block for block in range(self.repeats[2])] if self.repeats else [0]
        )

    @cached_property
    def axes(self) -> tuple[Names, Names]:
        """The agents of the rows, and those whom the rows name or rate."""
        headed, columns = self.headed, self.name_columns
        if self.kind == PAIRS:
            return _named_by(headed, columns[:1]), _named_by(headed, columns[1:])
        if self.numbered_from is not None:
            rows = Names({str(self.numbered_from + row) for row in range(len(headed.body))})
        else:
            blocks = [_named_by(headed, tuple(c + s for c in columns)) for s in self.shifts]
            rows = (
                Names(set[str]().union(*(b.keys for b in blocks)), blocks[0].noun)
                if blocks[1:]
                else blocks[0]
            )
        if self.kind != GRID:
            cells = [text[:2000] for c in self.roles for text in headed.columns[c].cells.values()]
            return rows, Names(set(), None, cells[:: len(cells) // _SAMPLED_MENTIONS + 1])
        corner = re.split(r"[\\/]", headed.header.get(columns[0], "")) if columns else [""]
        partners = [role.detail for role in self.roles.values()]
        noun = headers.noun(self.prompt or " ".join(corner[1:])) or _common_noun(partners)
        own = Names(rows.keys, headers.noun(corner[0]) or rows.noun)
        return own, Names(set(folded_all(partners)), noun)


def _named_by(headed: HeadedTable, columns: tuple[int, ...]) -> Names:
    found: dict[tuple[int, ...], Names] = headed.memo.setdefault("names", {})
    if columns not in found:
        body = headed.body
        if columns[1:]:
            texts = list(map(" ".join, zip(*map(body.column_texts, columns), strict=True)))
        else:
            texts = body.distinct_texts(body.within(columns))
        noun = headers.noun(headed.header.get(columns[0], "")) or _common_noun(texts)
        found[columns] = Names(set(folded_all(texts)) - {""}, noun)
    return found[columns]


def _common_noun(names: list[str]) -> str | None:
    """ "mentor", for "Mentor Xan" and "Mentor Yul"."""
    firsts = Counter(name.split()[0] if " " in name.strip() else "" for name in names[:50])
    (word, *others) = firsts or [""]
    is_noun = headers.says(f"{lexicon.PERSON}|{lexicon.PLACE}", word)
    return headers.noun(word) if len(names) > 1 and is_noun and not others else None


def cells_of(column: Column) -> Names:
    """A column's cells, as a sample of names."""
    found: Names = column.memo.setdefault(
        "names", Names(set(), None, list(column.cells.values())[:50])
    )
    return found
