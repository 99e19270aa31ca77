"""One form that serves both sides, with a column that says who is which."""

from collections.abc import Iterator
from dataclasses import replace

from ..tables.cells import cleaned, folded
from .candidates import Candidate
from .headed import HeadedTable, Slot

_MOST_SPLITS = 6
_MOST_SEARCHED_COLUMNS = 60


def splits(slots: list[Slot], found: list[Candidate]) -> Iterator[list[Slot]]:
    """The tables, with that form as two."""
    headed = found[0].opinions[0].layout.headed if found and found[0].opinions else None
    if headed is None or headed.slot not in slots or len(found[0].opinions) > 1:
        return
    if not headed.header:
        return
    slot, at = headed.slot, slots.index(headed.slot)
    columns = [
        c for c in headed.free if len(c.distinct) == 2 and len(c.cells) >= len(headed.sample)
    ]
    for column in columns[:_MOST_SPLITS] if columns and _names_its_own_rows(headed) else ():
        texts = {folded(text): cleaned(text) for text in reversed(column.cells.values())}
        order = dict.fromkeys(map(folded, column.cells.values()))
        parts = [
            replace(
                slot,
                label=f"{slot.label} ({texts[key]})",
                keep=(column.index, texts[key]),
                may_be_skipped=False,
            )
            for key in order
        ]
        yield [*slots[:at], *parts, *slots[at + 1 :]]


def _names_its_own_rows(headed: HeadedTable) -> bool:
    """Whether a column that tells the rows apart has its texts in other columns, or headings."""
    columns = headed.free[:_MOST_SEARCHED_COLUMNS]
    for column in (c for c in columns if 3 * len(c.distinct) > len(headed.sample)):
        rest = (text for other in columns if other is not column for text in other.distinct)
        elsewhere = "\n".join([*rest, *map(folded, headed.header.values())])
        if 4 * sum(name in elsewhere for name in column.distinct) >= len(column.distinct):
            return True
    return False
