"""A table's spare columns, kept as attributes for rules to use."""

import re
from collections import Counter
from functools import cached_property
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...rules.facts import ATTRIBUTE_KEYS
from ...sides.attributes import Attribute
from ..tables.cells import cleaned_all, folded, folded_all
from ..tables.table import Table
from .draft import Draft
from .recognised import RecognisedTable

_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,14})(?:\.[0-9]{1,15})?")
_BLANKS = frozenset(("-", "--", "n/a"))
_EMPTY = -1
_SAMPLE = 1000
_LONGEST_ITEM = 40


class _Column(Attribute):
    """Most columns are never used by a rule, so their texts are parsed only when asked for."""

    def __init__(self, codes: Array, body: Table) -> None:
        self._codes, self._texts, self._has_decimal_comma = codes, body.texts, body.comma_is_likely

    @cached_property
    def given(self) -> tuple[Any, ...]:
        return tuple(_parsed(self._codes, self._texts, self._has_decimal_comma))


def read_attributes(table: RecognisedTable, side: int, agents: Array, draft: Draft) -> None:
    """`agents` has each row's. Where two tables give an agent one attribute, the later stands."""
    names, is_known = draft.sides[side].roster.names, agents >= 0
    for name, by_row in _codes_by_row(table, table.body).items():
        draft.keep_incidental(ATTRIBUTE_KEYS[side], {})
        known, codes = draft.rules[ATTRIBUTE_KEYS[side]], np.full(len(names), _EMPTY, np.int32)
        codes[agents[is_known]] = by_row[is_known]
        column: Attribute = _Column(codes, table.body)
        if name in known:
            both = zip(by_agent(known[name], names), column.given, strict=True)
            column = Attribute(tuple(old if new is None else new for old, new in both))
        known[name] = column


def by_agent(attribute: Any, names: Any) -> Array:
    """From an `Attribute`, or a mapping by name."""
    values = attribute.given if isinstance(attribute, Attribute) else map(attribute.get, names)
    return np.fromiter(values, object, len(names))


def values_by_row(table: RecognisedTable, body: Table) -> dict[str, list[Any]]:
    """By heading: each row's value, or None."""
    columns = _codes_by_row(table, body).items()
    return {name: _parsed(codes, body.texts, body.comma_is_likely) for name, codes in columns}


def _codes_by_row(table: RecognisedTable, body: Table) -> dict[str, Array]:
    columns = table.spare_columns()
    if not columns:
        return {}
    cells = body.within(columns)
    if len(columns) > 1:
        cells = cells[np.argsort(body.column[cells], kind="stable")]
    parts = np.split(cells, np.searchsorted(body.column[cells], list(columns)[1:]))
    found = {}
    for name, own in zip(columns.values(), parts, strict=True):
        if len(own):
            found[name] = np.full(len(body), _EMPTY, np.int32)
            found[name][body.row[own]] = body.code[own]
    return found


def _parsed(codes: Array, texts: list[str], has_decimal_comma: bool) -> list[Any]:
    used = [code for code in dict.fromkeys(codes.tolist()) if code != _EMPTY]
    values = _values(cleaned_all([texts[code] for code in used]), has_decimal_comma)
    return list(map(dict(zip(used, values, strict=True)).get, codes.tolist()))


def _values(texts: list[str], has_decimal_comma: bool) -> list[Any]:
    keys = folded_all(texts)
    if not _BLANKS.isdisjoint(keys):
        filled = [text for text, key in zip(texts, keys, strict=True) if key not in _BLANKS]
        rest = iter(_values(filled, has_decimal_comma))
        return [None if key in _BLANKS else next(rest) for key in keys]
    numbers = [text.replace(",", ".") for text in texts] if has_decimal_comma else texts
    if all(map(_NUMBER.fullmatch, numbers)):
        return [float(text) if "." in text else int(text) for text in numbers]
    if separator := _separator(texts[:_SAMPLE]):
        lists = [list(filter(None, map(str.strip, text.split(separator)))) for text in texts]
        usual = {folded(item): item for own in reversed(lists) for item in own}
        return [[usual[folded(item)] for item in own] or None for own in lists]
    if len(set(keys)) == len(keys):
        return texts
    usual = dict(zip(reversed(keys), reversed(texts), strict=True))
    return [usual[key] for key in keys]


def _separator(texts: list[str]) -> str | None:
    """Names and sentences hold commas too, so there the items must come again in other cells."""
    for mark in ";,":
        lists = [{folded(item) for item in text.split(mark)} for text in texts if mark in text]
        times = Counter(item for own in lists for item in own)
        if not lists or max(map(len, times)) > _LONGEST_ITEM:
            continue
        stands_alone = any(folded(text) in times for text in texts)
        if mark == ";" or stands_alone or 2 * sum(n > 1 for n in times.values()) >= len(times):
            return mark
    return None
