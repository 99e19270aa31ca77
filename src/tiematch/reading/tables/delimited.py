"""CSV and its relatives."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import Any

from ...engine.arrays import int32
from ...engine.sorting import COMPILED
from ...errors import InputError
from . import packed, typed_lists
from .cells import unguarded
from .files import File
from .scanning import Scanner
from .table import Table

MAX_CELL = 2**24
_DELIMITERS = "\t;,|"
_SAMPLED_ROWS = 50
_LONGEST_MENDED_LINE = 10_000
_MOST_SCANNED = 2_000_000_000
AFTER_THE_NAME = ":"
"""As a delimiter, it cuts a line once, as in "Ada: Soil, Optics" or "Ada -> Soil, Optics"."""
_DECLARED = re.compile(rb'"?sep=([^\r\n"])"?[,;]*(?:\r\n?|\n)', re.IGNORECASE)
_COMMENT = re.compile(rb"^#+ [^\r\n]*", re.MULTILINE)


def table_of(file: File, text: bytes, delimiter: str) -> Table:
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]
    if delimiter == AFTER_THE_NAME:
        return Table.of(file.name, file.stem, typed_lists.rows(text))
    with _long_cells():
        table = _scan(file, text, delimiter) or _parse(file, text, delimiter)
    if delimiter == " ":
        table = packed.with_corner_restored(table) or packed.with_sentences_whole(table)
    texts = list(map(unguarded, table.texts)) if b"'" in text else table.texts
    return replace(table, texts=texts, comma_is_likely=delimiter == ";")


def likely_delimiter(text: bytes) -> str:
    if declared := _DECLARED.match(text):
        return chr(declared[1][0])
    top = text[: 2**16].decode(errors="ignore").splitlines()[:_SAMPLED_ROWS]
    is_cut_at_every_colon = packed.separator_within(list(filter(None, top))) == ":" and not any(
        mark in line for line in top for mark in _DELIMITERS
    )
    if not is_cut_at_every_colon and typed_lists.are_lists(text):
        return AFTER_THE_NAME
    if b"# " in text[: 2**16]:
        bare = _COMMENT.sub(b"", text)
        text = bare if bare.strip() else text
    with _long_cells():
        return _delimiter(text)


@contextmanager
def _long_cells() -> Iterator[None]:
    usual_limit = csv.field_size_limit(MAX_CELL)
    try:
        yield
    finally:
        csv.field_size_limit(usual_limit)


def _rows(text: bytes, delimiter: str, strict: bool = True) -> Any:
    lines = io.TextIOWrapper(io.BytesIO(text), "utf-8", newline="")
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def _scan(file: File, text: bytes, delimiter: str) -> Table | None:
    """What `_parse` gives, several times sooner, for text that needs none of its leniency."""
    if not COMPILED or len(text) > _MOST_SCANNED or delimiter not in _DELIMITERS:
        return None
    ended = text if text.endswith((b"\n", b"\r")) else text + b"\n"
    scanned = Scanner(ended, ord(delimiter)).scanned()
    if scanned is None or max(map(len, scanned[0])) > MAX_CELL:
        return None
    texts, code, widths = scanned
    if b'"' in text or (b" " in text and " " in map(itemgetter(slice(1)), texts)):
        plain = [t[1:-1].replace('""', '"') if t[:1] == '"' else t.lstrip(" ") for t in texts]
        index = {text: number for number, text in enumerate(dict.fromkeys(plain))}
        texts, code = list(index), int32([index[text] for text in plain])[code]
    return Table.of_codes(file.name, file.stem, texts, code, widths)


def _parse(file: File, text: bytes, delimiter: str) -> Table:
    with suppress(csv.Error):
        return Table.of(file.name, file.stem, _rows(text, delimiter))
    text = re.sub(rb'" +(?=[\r\n]|\Z|' + re.escape(delimiter.encode()) + b")", b'"', text)
    done = 0

    def counted_rows() -> Iterator[list[str]]:
        nonlocal done
        for row in _rows(text, delimiter):
            done += 1
            yield row

    try:
        return Table.of(file.name, file.stem, counted_rows())
    except csv.Error as error:
        if table := _with_stray_quotes(file, text, delimiter):
            return table
        cause = (
            f"a cell is longer than the limit of {MAX_CELL:,} characters; split it"
            if "limit" in str(error)
            else 'a quotation mark is not closed where its cell ends; close it, or write it as ""'
        )
        raise InputError(f"{file.name}, row {done + 1}: {cause}") from None


def _with_stray_quotes(file: File, text: bytes, delimiter: str) -> Table | None:
    """Where quoted cells hold marks that were not doubled, and each line is a whole row."""
    mark = re.escape(delimiter.encode())
    cell = re.compile(rb'(?<![^%b])"(.*?)"(?=%b|$)' % (mark, mark))
    lines = text.splitlines()
    if max(map(len, lines)) > _LONGEST_MENDED_LINE or any(line.count(b'"') % 2 for line in lines):
        return None
    doubled = (cell.sub(lambda m: b'"%b"' % re.sub(b'""?', b'""', m[1]), line) for line in lines)
    try:
        rows: list[list[str]] = [next(_rows(line, delimiter), []) for line in doubled]
    except csv.Error:
        return None
    notice = "some quoted cells hold quotation marks that are not doubled; they are kept as text"
    return Table.of(file.name, file.stem, rows).noting(notice)


def _delimiter(text: bytes) -> str:
    """The one that splits the most rows cleanly.

    Where that is even, one inside cells shows itself by a space after it, or by coming later in
    the line.
    """
    top = text[: 2**20]
    present = [mark for mark in _DELIMITERS if mark.encode() in top]
    firsts = Counter(re.findall(rb"(?:^|[\r\n])[^\r\n\t;,|]*([\t;,|])", top[: 2**14]))

    def merit(delimiter: str) -> tuple[bool, int, bool, int]:
        widths: list[int] = []
        clean = True
        try:
            widths += map(len, islice(filter(None, _rows(text, delimiter)), _SAMPLED_ROWS))
        except csv.Error:
            clean = False
            with suppress(csv.Error):
                rows = filter(None, _rows(text, delimiter, strict=False))
                widths = list(map(len, islice(rows, _SAMPLED_ROWS)))
        mark, split = delimiter.encode(), sum(width > 1 for width in widths)
        tight = 2 * top.count(mark + b" ") < top.count(mark)
        return clean and split > 0, split, tight or delimiter == "\t", firsts[mark]

    return max(present, key=merit, default=",")
