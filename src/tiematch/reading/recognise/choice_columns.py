"""What shows that columns hold choices, or that a cell holds a whole list of them."""

import re
from collections import defaultdict
from itertools import pairwise

from ..build.ties import pieces, splits_into
from ..tables.cells import folded
from . import headers, lexicon
from .headed import Column, HeadedTable
from .weights import CONTRADICTION, STRONG_SIGN

MOST_BEFORE_A_LIST = 200


def is_a_whole_list(column: Column) -> bool:
    """ "Rank the labs, with your first choice on top" heads no first choice."""
    return len(headers.words(column.heading).split()) > 3 and holds_several(column)


def holds_several(column: Column) -> bool:
    def is_several(text: str) -> bool:
        parts = splits_into(text[:2000], lambda part: part != text and column.siblings.has(part))
        return len(parts) > 1

    return any(map(is_several, column.cells.values())) or _are_shuffled(column)


def _are_shuffled(column: Column) -> bool:
    """With no table to vouch for them: the same parts recur in its cells, in other positions."""
    if column.siblings or column.numeric > 0.5:
        return False
    lists = [re.split("[,;|>]", folded(text[:2000]).strip("[]")) for text in column.cells.values()]
    placed = {(part.strip(), at) for own in lists for at, part in enumerate(own) if part.strip()}
    return 2 * len(placed) >= 3 * len({part for part, _ in placed}) > 0


def may_be_a_lone_list(column: Column) -> bool:
    is_said = headers.says(lexicon.FAVOURITES, column.heading)
    return _are_shuffled(column) or (is_said and may_split(column))


def may_split(column: Column) -> bool:
    """With no table of the other side, only the separators show that a cell has several names."""
    return not column.siblings and column.share(lambda t: pieces(t)[1:]) > 0


def look_ordered(column: Column) -> bool:
    """Arrays are ordered. So are cells that all hold the same names: ties would say nothing."""
    lists = [tuple(filter(None, map(folded, pieces(text)))) for text in column.cells.values()]
    are_arrays = column.share(lambda text: re.fullmatch(r"\s*\[.*\]\s*", text) or ">" in text) == 1
    return are_arrays or len(set(map(frozenset, lists))) == 1 < len(set(lists))


def favourites_and_vetoes(headed: HeadedTable) -> set[int]:
    """Side by side in a table of capacities they are no list: everyone else is acceptable too."""
    header = headed.header
    if not any(headers.says_only(lexicon.VETOES, text) for text in header.values()):
        return set()
    if any(map(headers.is_choices, header.values())):
        return set()
    if not any(map(headers.may_be_capacity, header.values())):
        return set()
    both = f"{lexicon.FAVOURITES}|{lexicon.VETOES}"
    return {column for column, text in header.items() if headers.says_only(both, text)}


def loose_columns(headed: HeadedTable) -> list[Column]:
    """Those that hold names under a heading that gives them no number."""
    barred = f"{lexicon.ON_RECORD}|{lexicon.REMARK}|{lexicon.UNWANTED}|{lexicon.NAME}"
    apart = favourites_and_vetoes(headed)
    return [
        column
        for column in headed.free[1:MOST_BEFORE_A_LIST]
        if column.heading
        and column.holds_names
        and column.index not in apart
        and (not headers.choice_number(column.heading) or is_a_whole_list(column))
        and not headers.says(barred, column.heading)
    ]


def has_a_row_each(headed: HeadedTable) -> bool:
    first = next((c for c in headed.columns.values() if not c.is_moments), None)
    is_varied = first is not None and 3 * len(first.distinct) > 2 * len(first.cells)
    return is_varied or headed.time_column is not None


def blocks(headed: HeadedTable, groups: list[dict[int, int]]) -> tuple[int, int, int] | None:
    """Where the same run of headings comes again and again, each with an agent of its own."""
    starts = [min(group) for group in groups]
    widths = {later - earlier for earlier, later in pairwise(starts)}
    if len(widths) != 1 or (width := widths.pop()) <= max(groups[0]) - starts[0] + 1:
        return None

    def stem(column: int) -> str:
        return re.sub("[0-9]+", "", headers.words(headed.header.get(column, "?")))

    first = starts[0]
    while first > max(groups[0]) + 1 - width and stem(first - 1) == stem(first - 1 + width):
        first -= 1
    is_whole = all(c in headed.header for c in range(first, first + width * len(groups)))
    return (first, width, len(groups)) if first < starts[0] and is_whole else None


def mistakes_its_top(headed: HeadedTable, columns: list[Column]) -> bool:
    """Whether its header is someone's list, or its first agent is a heading such as "Name"."""
    if not headed.header:
        nouns = f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}"
        return bool(re.fullmatch(nouns, headers.words(headed.body.text_of(0))))
    if len(columns) != 1 or len(parts := pieces(folded(columns[0].heading))) < 2:
        return False
    return set(parts) <= {part for text in columns[0].distinct for part in pieces(text[:2000])}


def unlike_choices(columns: list[Column]) -> float:
    """Numbers that are names do not repeat within a row, and leave no gap before the last."""
    rows: defaultdict[int, list[tuple[int, str]]] = defaultdict(list)
    for position, column in enumerate(columns):
        for row, text in column.cells.items():
            rows[row].append((position, folded(text)))
    repeats = sum(len({text for _, text in cells}) < len(cells) for cells in rows.values())
    gaps = sum(cells[-1][0] >= len(cells) for cells in rows.values())
    penalty = CONTRADICTION * repeats + STRONG_SIGN * gaps * bool(columns[0].heading)
    return penalty / max(1, len(rows))
