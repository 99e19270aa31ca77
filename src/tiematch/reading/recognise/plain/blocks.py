"""The ways in which one view of a table might hold preferences. None is judged here."""

import re
from collections.abc import Iterator
from itertools import combinations, pairwise, permutations

from .. import headers, lexicon
from .reading import Plain
from .views import Strip, View

_MOST_CUTS = 9
_MOST_LEADING_FACTS = 3
_MOST_LIST_COLUMNS = 30
_MOST_PAIR_COLUMNS = 8
_MOST_NAME_COLUMNS = 2


def readings_of(view: View) -> Iterator[Plain]:
    """As the left side's."""
    for kind, columns in dict.fromkeys(_blocks(view)):
        for names in name_columns(view, columns):
            yield Plain("left", view.frame, names, kind, columns)
    if not view.frame.turned:
        yield from _pairs(view)


def _blocks(view: View) -> Iterator[tuple[str, tuple[int, ...]]]:
    strips = list(view.strips.values())
    runs = [strips[first:end] for first, end in combinations(_cuts(strips), 2)]
    families: dict[str, list[Strip]] = {}
    for strip in strips:
        families.setdefault(strip.family if strip.heading else "", []).append(strip)
    runs += [run for family, run in families.items() if family and run not in runs]
    for run in runs:
        filled = [strip for strip in run if strip.filled]
        while run[1:] and not run[-1].filled and run[-1].family != run[0].family:
            run = run[:-1]
        if filled[1:] and run[0].filled and not any(strip.is_times for strip in run):
            columns = tuple(strip.index for strip in run)
            yield "choices", columns
            if filled[0].valued or len(filled[0].distinct) < len(filled[0].filled):
                yield "values", columns
    numbered = [run for family, run in families.items() if "#" in family and run[1:]]
    if numbered[1:] and len(set(map(len, numbered))) == 1 and not numbered[0][0].is_numeric:
        in_slots = [strip for run in numbered for strip in run]
        if any(strip.filled for strip in in_slots):
            yield "slots", tuple(strip.index for strip in in_slots)
    for strip in view.filled_strips[:_MOST_LIST_COLUMNS]:
        if not strip.is_times and any(own[1:] for own in strip.lists):
            yield "list", (strip.index,)
            yield "tie", (strip.index,)


def _cuts(strips: list[Strip]) -> list[int]:
    """Where a block of like columns may begin or end: the sharpest changes, and near the edges."""
    change = {at: _change(*pair) for at, pair in enumerate(pairwise(strips), 1)}
    sharpest = sorted((at for at in change if change[at]), key=lambda at: -change[at])
    edges = {*range(_MOST_LEADING_FACTS + 1), len(strips) - 1, len(strips)}
    return sorted(at for at in edges.union(sharpest[:_MOST_CUTS]) if 0 <= at <= len(strips))


def _change(one: Strip, other: Strip) -> int:
    """In how many ways two neighbours differ."""
    if not (one.filled and other.filled):
        return int(bool(other.filled))
    return sum(
        (
            one.is_numeric != other.is_numeric,
            (one.valued > 0.5) != (other.valued > 0.5),
            one.distinct.isdisjoint(other.distinct),
            "#" in one.family + other.family and one.family != other.family,
            bool(one.heading) != bool(other.heading),
            len(other.filled) > 2 * len(one.filled),
        )
    )


def name_columns(view: View, taken: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The likeliest first; then none, which numbers the rows."""
    free = [s for s in view.filled_strips[:_MOST_LIST_COLUMNS] if s.index not in taken]
    free = [strip for strip in free if not strip.is_times]
    apart = [strip for strip in free if 4 * len(strip.distinct) > 3 * view.rows] or free[:1]
    apart.sort(key=lambda strip: not _is_headed_as_a_name(strip))
    found: list[tuple[int, ...]] = [(strip.index,) for strip in apart[:_MOST_NAME_COLUMNS]]
    halves = next((pair for pair in pairwise(free) if _are_halves(*pair, view)), None)
    if halves:
        is_first = not found or found[0][0] >= halves[0].index
        found.insert(0 if is_first else 1, (halves[0].index, halves[1].index))
    return [*found, ()]


def _is_headed_as_a_name(strip: Strip) -> bool:
    return headers.says_only(f"{lexicon.NAME}|{lexicon.PERSON}|full", strip.heading)


def _are_halves(first: Strip, last: Strip, view: View) -> bool:
    """Of a person's name."""
    if first.heading or last.heading:
        said = f"{lexicon.FIRST_NAME}|{lexicon.LAST_NAME}"
        return all(headers.says(said, strip.heading) for strip in (first, last))
    words = (text for strip in (first, last) for text in strip.cells)
    are_words = all(re.fullmatch(r"[^\W\d_]{2,}(?:[-' ][^\W\d_]+)?", text) for text in words)
    is_one_word = 2 * sum(" " in text for text in first.cells) < view.rows
    return are_words and is_one_word and 4 * len(last.distinct) > 3 * view.rows > 3 * 3


def _pairs(view: View) -> Iterator[Plain]:
    full = [strip for strip in view.filled_strips if 2 * len(strip.filled) > view.rows]
    full = [strip for strip in full if len(strip.distinct) > 1 and not strip.is_times]
    full = full[:_MOST_PAIR_COLUMNS]
    repeating = [strip for strip in full if len(strip.everything) < view.size]
    for own, other, value in permutations(full, 3):
        if own in repeating and value.valued > 0.5:
            yield Plain("pairs", view.frame, (own.index, other.index), "values", (value.index,))
