"""The pieces of evidence that every kind of layout, or of whole reading, has in common.

Each gives a penalty, which is 0 if it finds nothing wrong.
"""

from collections.abc import Callable, Collection, Mapping

from ..tables.cells import means_nothing
from .headed import HeadedTable
from .layout import Names
from .weights import CONTRADICTION, DECISIVE, NAMES_MEET

Fits = Callable[[str], object]
"""Whether a text is what a layout expects in its cells: a name, say, or a number."""

SKIPPED_ROW = 0.7
"""The penalty for passing over a row at the top, even if it looks like a title."""
_SKIPPED_DATA = 5
"""The further penalty if all its cells look like data."""
_ROWS_COMPARED = 6


def header_like_data(headed: HeadedTable, columns: Collection[int], fits: Fits) -> float:
    """Headings that would do as cells of their columns: the header is an agent's row."""
    cells = [text for row in headed.header_cells[-1:] for c, text in row.items() if c in columns]
    return DECISIVE * sum(map(bool, map(fits, cells))) / max(1, len(cells))


def misplaced_top(headed: HeadedTable, columns: Collection[int], fits: Fits) -> float:
    """A first row unlike the rest, or a skipped row like them: the body begins elsewhere."""

    def share(*rows: Mapping[int, str]) -> float | None:
        texts = (text for row in rows for c, text in row.items() if c in columns)
        found = [bool(fits(text)) for text in texts if not means_nothing(text)]
        return sum(found) / len(found) if found else None

    sample = headed.sample
    rest = share(*map(sample.cells, range(1, min(len(sample), _ROWS_COMPARED))))
    first = share(sample.cells(0))
    unlike = 0 if first is None or rest is None else max(0, rest - first)
    skipped = (share(row) or 0 for row in headed.skipped if len(row) > 1)
    return CONTRADICTION * unlike + sum(SKIPPED_ROW + _SKIPPED_DATA * like for like in skipped)


def unmet_names(share_met: float) -> float:
    """Names that another table should have, and does not."""
    return NAMES_MEET * (1 - share_met)


def unequal_names(one: Names, other: Names) -> float:
    """Two listings that should each be of a whole side, and differ."""
    return CONTRADICTION * (1 - one.likeness(other))
