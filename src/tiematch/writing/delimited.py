"""CSV and TSV in which every name stays text, whichever separator a spreadsheet expects."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

from ..reading.tables.cells import FORMULA

_NEEDS_QUOTES = re.compile(r'[,;\t\r\n"]')
_AT_THE_START = re.compile(rf"^{FORMULA}|(?<=[,;\t\r\n])(?='){FORMULA}")
_AFTER_ANY_SEPARATOR = re.compile(rf"(?<![^,;\t\r\n]){FORMULA}")
_WITHIN = re.compile(rf"(?<=[,;\t\r\n]){FORMULA}")
_WORD_JOINER = "\u2060"


def as_prose(text: str) -> str:
    """For a cell that people read and tiematch does not, where an apostrophe would be a blot.

    An invisible mark guards it instead.
    """
    return _WITHIN.sub(_WORD_JOINER, text)


def encoded(header: Sequence[str], columns: Sequence[Iterable[Any]], delimiter: str = ",") -> bytes:
    """A byte-order mark tells Excel that accents are UTF-8."""
    cells = [
        _cells([title, *column], is_first=not number)
        for number, (title, column) in enumerate(zip(header, columns, strict=True))
    ]
    text = "\r\n".join([*map(delimiter.join, zip(*cells, strict=True)), ""])
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "replace")


def _cells(values: list[Any], is_first: bool) -> list[str]:
    """An apostrophe goes before whatever could begin a formula.

    Quotation marks hold a row's first cell together under any separator. They do not hold a later
    one, so there a formula could also begin after a separator within the text.
    """
    guard = _AT_THE_START if is_first else _AFTER_ANY_SEPARATOR
    texts = list(map(str, values))
    changed = {}
    for text in () if "".join(texts[1:]).isalnum() else set(texts[1:]):
        if not text.isalnum():
            changed[text] = _quoted(guard.sub("'", text))
    body = [changed.get(text, text) for text in texts[1:]] if changed else texts[1:]
    return [_quoted(guard.sub("'", texts[0])), *body]


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if _NEEDS_QUOTES.search(text) else text
