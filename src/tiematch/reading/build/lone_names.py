"""The names in cells of choices, where no table says what the names are."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import pairwise

from ..tables.cells import cleaned, folded, means_nothing

_IN_A_LIST = re.compile(r"[,;|>=\r\n]")
_TIGHT_COMMA = re.compile(r",[^\W\d]")
"""In a name, a space would follow."""
_RARER_MARKS = (" ", "_", "/", "-", ":")
_BRACKETS = {"[": "]", "(": ")", "{": "}", "'": "'", '"': '"'}
_SAMPLED_CELLS = 300


def spelt_in(cells: Sequence[str], is_list: bool, columns: int) -> dict[str, Counter[str]]:
    """By folded name, how often each spelling is used in the cells of so many columns."""
    texts, found = Counter(cells), dict[str, Counter[str]]()
    split = splitter(list(texts) if columns == 1 else [], is_list)
    for text, times in texts.items():
        for name in split(text):
            found.setdefault(folded(name), Counter())[name] += times
    return found


def splitter(cells: Sequence[str], is_list: bool) -> Callable[[str], list[str]]:
    """What cuts the cells of one column into names.

    A semicolon always separates. Any other mark may be part of a name, and separates only if some
    part turns up both first in a cell and later in one. A list's usual marks need no such proof.
    """
    sample = [_bare(text[:2000]) for text in cells[:: len(cells) // _SAMPLED_CELLS + 1]]
    pattern = _IN_A_LIST if is_list else re.compile(";")
    if not any(map(pattern.search, sample)):
        marks = _RARER_MARKS if is_list else (",",)
        mark = next((mark for mark in marks if _parts_move(sample, mark)), None)
        mark = mark or next(("," for text in sample if _TIGHT_COMMA.search(text)), None)
        pattern = re.compile(re.escape(mark)) if mark else pattern
    whole = _names_with_commas(sample) if pattern.search(",") else set()

    def split(text: str) -> list[str]:
        parts: list[str] = []
        for part in pattern.split(_bare(text) if is_list else text):
            if parts and (folded(parts[-1].rpartition(",")[2]), folded(part)) in whole:
                parts[-1] += f",{part}"
            else:
                parts.append(part)
        names = map(_bare if is_list else cleaned, parts)
        return [name for name in names if name and not means_nothing(name)]

    return split


def _bare(text: str) -> str:
    """Without the brackets or quotes round it, or the one that is left of a list's or a tie's."""
    text = cleaned(text.replace("\n", ";"))
    for opening, closing in _BRACKETS.items():
        if text[:1] == opening and (text[-1:] == closing or closing not in text[1:]):
            inside = text[1:].removesuffix(closing)
            if opening == closing or inside.find(opening) <= inside.find(closing) or opening == "[":
                text = inside.strip()
        elif opening != closing and text[-1:] == closing and opening not in text:
            text = text[:-1].strip()
    return text


def _parts_move(cells: list[str], mark: str) -> bool:
    """Whether many cells open with what comes later in another, and not just now and then."""
    lists = [list(filter(None, map(folded, text.split(mark)))) for text in cells]
    first = Counter(own[0] for own in lists if own)
    later = Counter(part for own in lists for part in own[1:])
    return 4 * (first & later).total() > first.total()


def _names_with_commas(cells: list[str]) -> set[tuple[str, str]]:
    """Neighbours that are one name: they never part, and the second goes on in lower case."""
    lists = [text.split(",") for text in cells]
    times = Counter(folded(part) for own in lists for part in own)
    together = Counter(
        (folded(one), folded(other))
        for own in lists
        for one, other in pairwise(own)
        if (other.strip()[:1].islower() and not one.strip()[:1].islower())
        or one.count("(") > one.count(")")
    )
    return {pair for pair, count in together.items() if count == times[pair[0]] == times[pair[1]]}
