"""Files of pairs that refer to a market: a matching, demands, weights."""

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from decimal import Decimal
from itertools import permutations
from typing import Any, NamedTuple

from ..engine.arrays import distinct
from ..errors import InputError, Place
from ..model.facade import core
from ..model.market import Market, require_market
from ..model.matching import Matching
from ..sides.names import Pair, nearest
from ..words import quoted
from .build.name_matcher import UNKNOWN, NameMatcher
from .findings import Findings
from .formats import json_market
from .records import RECORD, with_request
from .tables import delimited, files, frames, workbook
from .tables.cells import as_text, folded, means_nothing
from .tables.numbers import is_number, numbers
from .tables.table import Table

ASSIGNMENTS = "Assignments"
_SAMPLED_ROWS = 200
_MOST_COLUMNS = 12
_MOST_WORDS = 8


class _Row(NamedTuple):
    places: tuple[object, object]
    names: tuple[str, str]
    weight: Any = None


def read_matching(market: Market, source: Any) -> Matching:
    """A matching of this market from a file that `write` wrote, or any two columns of names.

    The header is optional, and a row with a blank partner is skipped.
    """
    name, pairs, record = _read(require_market(market), source, weighted=False)
    try:
        return with_request(Matching(market, [pair for pair, _ in pairs]), record)
    except InputError as error:
        found = [replace(problem, place=Place(name)) for problem in core(error).found]
        raise InputError(found, core(error).more) from None


def read_pairs(market: Market, source: Any) -> list[Pair]:
    return [pair for pair, _ in _read(market, source, weighted=False)[1]]


def read_weights(market: Market, source: Any) -> dict[Pair, Any]:
    name, pairs, _ = _read(market, source, weighted=True)
    weights: dict[Pair, Any] = {}
    for pair, weight in pairs:
        if weights.setdefault(pair, weight) != weight:
            raise InputError(f"{name}: {core(market).called(pair)} has two weights; keep one")
    return weights


def matchers(market: Market) -> list[NameMatcher]:
    return [NameMatcher(roster.names, roster.noun) for roster in core(market).rosters]


def allowing_short_names(side: NameMatcher, texts: Sequence[str]) -> NameMatcher:
    """It also finds "Ada Lund" by "Ada" or "Lund", if all the texts are as short, and one fits.

    The first release named people by one column of a form, where first and last names are now
    joined. Among full names, a short one is a slip or someone who has left, and stays unknown.
    """
    agents = [side.find(text) for text in texts]
    names = list(map(str, side.roster.names))
    if UNKNOWN not in agents or any(agent >= 0 and " " in names[agent] for agent in agents):
        return side
    bearers = defaultdict(set)
    for name in names:
        words = name.split(maxsplit=_MOST_WORDS)
        for cut in range(1, len(words)):
            for part in (" ".join(words[:cut]), " ".join(words[cut:])):
                if not any(map(str.isdigit, part)):
                    bearers[folded(part)].add(name)
    short = {part: own.pop() for part, own in bearers.items() if len(own) == 1}
    return NameMatcher(side.roster.names, side.roster.noun, short)


def _read(market: Market, source: Any, weighted: bool) -> tuple[str, list[tuple[Pair, Any]], Any]:
    """The file's name, its pairs with their weights, and any record of what chose them."""
    record = None
    findings, sides = Findings(), matchers(market)
    if frames.is_frame(source):
        name = "the data frame"
        rows = _table_rows(frames.table_of(source, name), sides, weighted, findings)
    else:
        file = files.load(source)
        name = file.name
        if file.is_workbook:
            book = workbook.Workbook(file)
            sheets = sorted(book.visible, key=ASSIGNMENTS.__ne__)
            table = next(filter(None, map(book.table, sheets)), Table.of(name, "", []))
            rows = _table_rows(table, sides, weighted, findings)
            record = _record(book.table("Summary")) if "Summary" in book.visible else None
        elif json_market.is_json(name, data := files.as_utf8(file)):
            rows = _json_rows(name, record := json_market.parsed(name, data), weighted)
        else:
            table = delimited.table_of(file, data, delimited.likely_delimiter(data))
            rows = _table_rows(table, sides, weighted, findings)
    sides[0] = allowing_short_names(sides[0], [row.names[0] for row in rows])
    pairs = []
    for row in rows:
        agents = [side.find(text) for side, text in zip(sides, row.names, strict=True)]
        if min(agents) >= 0:
            pairs.append(((market.left[agents[0]], market.right[agents[1]]), row.weight))
        for side, agent, text, place in zip(sides, agents, row.names, row.places, strict=True):
            if agent < 0 and text and not means_nothing(text):
                findings.problems.add(
                    "" if findings.problems.full else f"{place}: {side.fault(text)}"
                )
    findings.problems.raise_any()
    return name, pairs, record


def _record(summary: Table) -> Any:
    rows = zip(summary.column_texts(0), summary.column_texts(1), strict=True)
    with suppress(ValueError, RecursionError):
        return json.loads("".join(text for item, text in rows if item == RECORD))
    return None


def _json_rows(name: str, document: Any, weighted: bool) -> list[_Row]:
    if isinstance(document, dict) and isinstance(document.get("pairs"), list):
        document = document["pairs"]
    elif isinstance(document, dict):
        document = [
            [left, right, *([own[right]] if isinstance(own, dict) else [])]
            for left, own in document.items()
            for right in (own if isinstance(own, list | dict) else [own])
            if right is not None
        ]
    rows = []
    for number, item in enumerate(document if isinstance(document, list) else [document], 1):
        place, kinds = f"{name}, pair {number}", [(str, int), (str, int), (int, float)]
        fits = isinstance(item, list) and len(item) == 2 + weighted
        if not fits or any(type(part) not in kind for part, kind in zip(item, kinds, strict=False)):
            shape = "[left, right, weight]" if weighted else "[left, right]"
            raise InputError(f"{place}: {quoted(item)} is not a pair; write each as {shape}")
        rows.append(_Row((place, place), (as_text(item[0]), as_text(item[1])), *item[2:]))
    return rows


def _table_rows(
    table: Table, sides: list[NameMatcher], weighted: bool, findings: Findings
) -> list[_Row]:
    if not len(table):
        return []
    title = table.rows(0, table.first_wide_row())
    if all(side.find(text) == UNKNOWN for side in sides for text in title.distinct_texts()):
        table = table.rows(len(title))
    first = table.cells(0)
    headings = list(map(folded, first.values()))
    nouns = [folded(side.roster.noun) for side in sides]
    # Another version of tiematch may have called the sides otherwise.
    is_a_result = headings[2:4] == [f"{heading} rank" for heading in headings[:2]]
    is_ours = headings[:3] == [*nouns, f"{nouns[0]} rank"]
    named = [text for text in first.values() if any(side.find(text) != UNKNOWN for side in sides)]
    is_pair = named or all(map(str.isdigit, headings)) or _is_misspelt_pair(first, sides)
    header = first if is_ours or is_a_result or not is_pair else {}
    body = table.rows(1 if header else 0)
    columns = list(header) if len(header) > 1 else distinct(table.column).tolist()
    if len(columns) < 2 + weighted:
        wanted = "a left name, a right name and a weight" if weighted else "a left and a right name"
        raise InputError(f"{table.place(0, columns[0])}: each row needs {wanted}; add the rest")
    # A result's later columns are facts, whatever their headings.
    naming = columns[:2] if is_a_result else columns
    left, right = (0, 1) if is_ours else _name_columns(body, header, naming, sides)
    if not header and len(columns) > 2 + weighted:
        raise InputError(
            f"{table.place(0, columns[-1])}: there are more columns than a pair needs; add a "
            "header, or put each pair in a row of its own"
        )
    weights = (
        _weights(body, header, [c for c in columns if c not in (left, right)], findings)
        if weighted
        else {}
    )
    rows = []
    for row in range(len(body)):
        cells, places = body.cells(row), (body.place(row, left), body.place(row, right))
        if weighted and not (row in weights and left in cells and right in cells):
            findings.problems.add(f"{places[0]}: a name or the weight is missing; fill it in")
        rows.append(_Row(places, (cells.get(left, ""), cells.get(right, "")), weights.get(row)))
    return rows


def _is_misspelt_pair(row: dict[int, str], sides: list[NameMatcher]) -> bool:
    """A first row of unknown texts is a header only if it reads as one, or is like no name."""
    from .recognise import headers, lexicon

    nouns = [side.roster.noun for side in sides]
    kinds = "|".join((lexicon.PERSON, lexicon.PLACE, lexicon.IDENTITY, lexicon.CHOICE, "weight"))
    kinds += f"|{lexicon.NAME_OR_ID}"
    texts = list(row.values())[:_MOST_COLUMNS]
    if any(is_number(text) for text in texts):
        return True
    if any(
        headers.noun(t) in nouns or headers.says_only(kinds, t)
        for t in texts
        if not re.search("[0-9]", t)
    ):
        return False
    return any(nearest(text, side.roster.names) is not None for side in sides for text in texts)


def _name_columns(
    body: Table, header: dict[int, str], columns: list[int], sides: list[NameMatcher]
) -> tuple[int, int]:
    """The columns that are headed as the sides; else those that fit them best, leftmost first."""
    from .recognise.headers import is_value, noun

    sample, columns = body.rows(0, _SAMPLED_ROWS), columns[:_MOST_COLUMNS]

    def merit(side: NameMatcher, column: int) -> float:
        texts = sample.texts_of(sample.within([column]))
        share = sum(side.find(text) != UNKNOWN for text in texts) / max(1, len(texts))
        heading = header.get(column, "")
        return (share > 0.5) + 2 * (noun(heading) == side.roster.noun) - 4 * is_value(heading)

    merits = [{column: merit(side, column) for column in columns} for side in sides]
    left, right = max(
        permutations(columns, 2), key=lambda two: merits[0][two[0]] + merits[1][two[1]]
    )
    return left, right


def _weights(
    body: Table, header: dict[int, str], rest: list[int], findings: Findings
) -> dict[int, Any]:
    headed = [column for column in rest if "weight" in folded(header.get(column, ""))] or rest
    if len(headed) > 1:
        raise InputError(f"{body.name}: several columns may hold the weights; head one 'Weight'")
    cells = body.within(headed)
    values = numbers(body, cells, "a weight", findings).tolist()
    return {
        row: Decimal(text) if re.fullmatch(r"-?[0-9]+", text) else value
        for row, text, value in zip(
            body.row[cells].tolist(), body.texts_of(cells), values, strict=True
        )
        if value == value
    }
