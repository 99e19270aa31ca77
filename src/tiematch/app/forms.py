"""What a page sends, and long lists a page at a time."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from ..errors import InputError
from ..reading.build.name_matcher import NameMatcher
from ..reading.tables.cells import cleaned
from ..rounds.round_file import MOST_COUNT
from ..words import CONTROL, quoted

ROWS_A_PAGE = 50
LONGEST_NAME = 200
Form = Mapping[str, Any]
"""Texts by name; under "files", the uploaded files' names and bytes."""
Query = Mapping[str, str]


def reference(name: object) -> str:
    """A name as it travels in a link or a form, where no character of it can be lost."""
    return quote(str(name), safe="", errors="surrogatepass")


def referred(text: str) -> str:
    return unquote(text, errors="surrogatepass")


def whole(text: str, what: str = "") -> int:
    text = text.strip()
    if not (text.isascii() and text.isdigit() and len(text) < len(str(MOST_COUNT))):
        where = f"{what}: " if what else ""
        raise InputError(f"{where}{quoted(text)} is not a whole number, 0 or more; correct it")
    return int(text)


def new_name(text: str, taken: Sequence[object] = ()) -> str:
    name = CONTROL.sub("", cleaned(text))
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"give a name, of up to {LONGEST_NAME} characters")
    if name.casefold() in (str(other).casefold() for other in taken):
        raise InputError(f"{quoted(name)} is there already; choose another name")
    return name


def one_of_them(typed: str, names: Sequence[Any], noun: str) -> str:
    """The name that was meant, whatever its case and spacing."""
    matcher = NameMatcher(names, noun)
    if (agent := matcher.find(typed.strip())) < 0:
        raise InputError(matcher.fault(typed.strip()))
    return str(names[agent])


def number_in(query: Query, name: str) -> int | None:
    text = query.get(name, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 10 else None


class Paged(NamedTuple):
    rows: Sequence[Any]
    number: int
    last: int
    total: int
    key: str

    @classmethod
    def of(
        cls, rows: Sequence[Any], query: Query, key: str = "page", size: int = ROWS_A_PAGE
    ) -> "Paged":
        count = -(-max(len(rows), 1) // size)
        number = min(max(number_in(query, key) or 1, 1), count)
        return cls(rows[(number - 1) * size : number * size], number, count, len(rows), key)
