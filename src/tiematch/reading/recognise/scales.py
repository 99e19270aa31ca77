"""What a table's values mean: whether a large one is good, and what words are worth."""

import re
from collections import Counter
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ...engine.arrays import Array, distinct, owners
from ...engine.graph import sort_entries
from ...errors import InputError
from ...words import listed, quoted
from ..build.opinions import TWO_VALUES, one_of_two
from ..findings import Findings
from ..tables.cells import cleaned, folded, means_nothing
from ..tables.numbers import is_number, numbers, ordinal
from . import headers, lexicon
from .given import answer_option
from .layout import PAIRS, Layout

MOST_WORDS = 30
_LONGEST_SCALE = 10
_MOST_CELLS_RANKED = 300_000
_LABELLED = re.compile(
    r"#?([0-9]{1,4})(?:st|nd|rd|th)?\s*(?:[-(:=.]\s*|\s)[^\W0-9].*|.*\(([0-9]{1,4})\)"
)
_TICKS = "✓✔☑"


@lru_cache(2**12)
def worth(text: str) -> int | None:
    """Higher is better. 0 refuses a pair, and 1 and 2 may."""
    said = "x" if text.strip() in _TICKS else headers.words(text)
    found = (i for i, pattern in enumerate(reversed(lexicon.SCALE)) if re.fullmatch(pattern, said))
    return next(found, None)


def is_value(text: str) -> bool:
    return (
        is_number(text)
        or worth(text) is not None
        or bool(TWO_VALUES.fullmatch(text) or _LABELLED.fullmatch(cleaned(text)))
    )


class Values(NamedTuple):
    """One side's cells of values in a table, and the position of each on both axes."""

    cells: Array
    numbers: Array
    at: tuple[Array, Array]


def values_of(layout: Layout, columns: list[int], which: int = 0) -> Values:
    memo, key = (
        layout.headed.memo,
        repr((columns, which, layout.has_two_values, layout.kind == PAIRS and layout.name_columns)),
    )
    if key not in memo:
        body = layout.headed.body
        cells = body.within(columns)
        parsed = one_of_two(body, which) if layout.has_two_values else body
        found = numbers(parsed, cells, "", Findings(), _labelled(layout, columns), quietly=True)
        at = [body.row[cells], body.column[cells]]
        for axis, column in enumerate(layout.name_columns if layout.kind == PAIRS else ()):
            named, codes = body.within([column]), np.zeros(len(body), np.int32)
            codes[body.row[named]] = body.code[named] + 1
            at[axis] = codes[body.row[cells]]
        memo[key] = Values(cells, found, (at[0], at[1]))
    values: Values = memo[key]
    return values


def ranking_share(values: Values, axis: int) -> float:
    """The share of lists that go as rankings do: 1, 2, 2, 3 or 1, 2, 2, 4 or 1, 2.5, 2.5, 4."""
    given = (values.numbers != 0) & ~np.isnan(values.numbers)
    raters, count = values.at[axis], np.count_nonzero(given)
    if count > _MOST_CELLS_RANKED:
        stride, is_taken = count // _MOST_CELLS_RANKED * 2 + 1, np.zeros(raters.max() + 1, bool)
        is_taken[raters[0] % stride :: stride] = True
        given &= is_taken[raters]
    raters, ranks = raters[given], values.numbers[given]
    if not len(ranks) or ranks.min() < 1:
        return 0.0
    entries, order = sort_entries(raters, raters, ranks, raters.max() + 1)
    value, owner = ranks[order], owners(entries.start)
    begins = np.append(True, (np.diff(owner) != 0) | (np.diff(entries.rank) != 0))
    tie = np.cumsum(begins) - 1
    first = np.flatnonzero(begins)[tie] - entries.start[owner] + 1
    average = first + (np.bincount(tie)[tie] - 1) / 2
    faults = [np.bincount(owner, value != style) for style in (entries.rank, first, average)]
    return float((np.min(faults, axis=0) == 0)[np.bincount(owner) > 0].mean())


def ranked_axis(values: Values) -> int | None:
    """The axis along which the values run as ranks, if just one does."""
    shares = [ranking_share(values, axis) for axis in (0, 1)]
    return int(shares[1] > shares[0]) if max(shares) >= 0.9 and min(shares) <= 0.7 else None


def run_as_two_ranks(layout: Layout) -> bool:
    split = replace(layout, has_two_values=True)
    return all(ranking_share(values_of(split, list(layout.roles), a), a) >= 0.9 for a in (0, 1))


def _words_in(layout: Layout, columns: list[int]) -> list[str]:
    """The texts that are not numbers, where the sample shows any."""
    headed = layout.headed
    if layout.has_two_values or all(
        headed.columns[c].numeric == 1 for c in columns if headed.columns[c].cells
    ):
        return []
    texts = map(cleaned, headed.body.distinct_texts(headed.body.within(columns)))
    words = {folded(t): t for t in texts if not (is_number(t) or means_nothing(t))}
    return list(words.values()) if len(words) <= MOST_WORDS else []


def _labelled(layout: Layout, columns: list[int]) -> dict[str, float | None]:
    """Answers such as "1 (most preferred)", which carry their own number."""
    found = {text: _LABELLED.fullmatch(text) for text in _words_in(layout, columns)}
    return {text: int(said[1] or said[2]) for text, said in found.items() if said}


def words_of(layout: Layout, columns: list[int]) -> tuple[dict[str, float | None], bool]:
    """What each word is worth, and whether the words are a scale of their own."""
    headed, labelled = layout.headed, _labelled(layout, columns)
    words = [text for text in _words_in(layout, columns) if text not in labelled]
    if not words or (np.nan_to_num(values_of(layout, columns).numbers) != 0).any():
        return labelled | {text: None for text in words if worth(text) == 0}, False
    topic = headed.topic("words")
    if (answer := headed.hearing.answer_to(topic, "words")) is not None:
        ties = [[cleaned(word) for word in tie.split("=")] for tie in answer.split(">")]
        told = {word: float(len(ties) - place) for place, tie in enumerate(ties) for word in tie}
        unknown = set(map(folded, told)) - set(map(folded, words))
        if unknown and len(unknown) == len(told):
            raise InputError(
                f"{headed.body.name}: the words there are {listed(list(map(quoted, words)))}"
            )
        return {w: None for w in words if folded(w) not in set(map(folded, told))} | told, True
    known = {word: level for word in words if (level := worth(word)) is not None}
    # Of words that we do not know, the rarer is likelier to be the better.
    times = Counter(folded(text) for c in columns for text in headed.columns[c].cells.values())
    order = sorted(words, key=lambda word: (-known.get(word, 4), times[folded(word)]))
    wanted = [word for word in order if known.get(word, 4) > 2]
    is_plain = len(known) == len(words) == len(set(known.values()))
    if not (is_plain and {1, 2}.isdisjoint(known.values())) or not wanted:
        ranked = [word for word in order if known.get(word) != 0]
        orders = (wanted, ranked, order) if is_plain else (ranked, ranked[:-1], order, order[::-1])
        headed.hearing.ask(
            f"the answers here are words: {listed(list(map(quoted, words)), 8)}. Which is best? "
            "Any order may be given, and a word left out makes a pair unacceptable",
            headed.body.place_of(values_of(layout, columns).cells[0]),
            *(
                answer_option(topic, text)
                for text in dict.fromkeys(map(" > ".join, filter(None, orders)))
            ),
        )
        wanted = next(filter(None, orders), [])
    return {w: len(wanted) - wanted.index(w) if w in wanted else None for w in order}, True


def direction(layout: Layout, columns: list[int], values: Values, axis: int) -> str | None:
    """ "ranks" or "scores", where the table makes that certain."""
    headed = layout.headed
    given = values.numbers[np.nan_to_num(values.numbers) != 0]
    corner = headed.header.get(layout.name_columns[0], "") if layout.name_columns else ""
    heading = layout.prompt or (
        headed.header.get(columns[0], "") if layout.kind == PAIRS else corner
    )
    labels = list(_labelled(layout, columns))
    said = (
        *(text for text in labels if _states_a_scale(text)),
        heading,
        headed.title,
        headed.body.title,
    )
    signs = next(filter(None, map(headers.direction, said)), set[str]())
    texts = headed.body.distinct_texts(values.cells[:10_000])
    ordinals = any(ordinal(" ".join(text.split()[:2])) is not None for text in texts[:200])
    is_by_name = bool(signs) and not any(map(headers.direction, said[:-1]))
    if (given < 1).any() and not (given.min() < 0 and marks_of_refusal(values, axis)):
        signs.add("scores")
    elif ordinals or (not signs and _only_ranks_run_so(values, given, axis)):
        signs.add("ranks")
    if len(signs) == 1:
        if is_by_name and not ordinals and given.min(initial=1) >= 1 and len(distinct(given)) > 1:
            (kind,), other = signs, "ranks" if "scores" in signs else "scores"
            headed.hearing.remarks.append(
                f"{headed.body.name}: only its name says that its numbers are {kind}; if they "
                f"are {other}, give that as the values option"
            )
        return signs.pop()
    return "scores" if not len(given) or given.min() == given.max() else None


def likelier_direction(values: Values, axis: int) -> str:
    """Only a guess. A scale of points often has a 0, and is short however many things it rates."""
    given, raters = values.numbers[~np.isnan(values.numbers)], len(distinct(values.at[axis]))
    if not len(given):
        return "scores"
    is_whole, length = bool((given % 1 == 0).all()), len(given) / raters
    has_ties = np.count_nonzero(given) > raters * given.max()
    if given.min() == 0 and has_ties:
        return "scores"
    spans_the_list = is_whole and given.min() == 1 and _LONGEST_SCALE < given.max() <= length
    return "ranks" if spans_the_list or ranking_share(values, axis) >= 0.5 else "scores"


def marks_of_refusal(values: Values, axis: int) -> list[float]:
    """The -1 among what are otherwise rankings."""
    is_low = values.numbers < 0
    marks: list[float] = distinct(values.numbers[is_low]).tolist()
    rest = values._replace(numbers=np.where(is_low, np.nan, values.numbers))
    return marks if len(marks) == 1 and ranking_share(rest, axis) >= 0.5 else []


def _states_a_scale(label: str) -> bool:
    return not headers.is_value(label) or bool(re.search("most|least|best|worst", label))


def _only_ranks_run_so(values: Values, given: Array, axis: int) -> bool:
    """Full lists of 1 to k could be points. Average ranks, or lists of many lengths, are not."""
    if (given % 1 == 0.5).any():
        return ranking_share(values, axis) == 1
    raters = values.at[axis][np.nan_to_num(values.numbers) != 0]
    worst = np.zeros(raters.max(initial=0) + 1)
    np.maximum.at(worst, raters, given)
    is_strict = worst == np.bincount(raters, minlength=len(worst))
    lengths = distinct(worst[is_strict & (worst > 0)])
    return (
        len(distinct(raters)) >= 5
        and len(lengths) > 1
        and ranking_share(values, axis) == 1
        and bool(is_strict.all())
    )
