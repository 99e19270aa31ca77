"""Bytes from a file, and text from bytes."""

import codecs
import hashlib
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import Any, NamedTuple

from ...errors import InputError
from ...model.origin import Input
from ...words import listed, quoted, shown

MAX_BYTES = 8 * 2**30
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_READ = {
    b"\x1f\x8b": "compressed; unpack it first",
    b"%PDF": "a PDF; give the spreadsheet that it was made from",
}
_SNIFFED = 4096
USUAL_CODE_PAGE = "cp1252"
_CODE_PAGES = {
    "cp932": "Japanese",
    "gbk": "Chinese",
    "cp949": "Korean",
    "cp1250": "Central Europe",
    "cp1251": "Cyrillic",
}


class File(NamedTuple):
    name: str
    stem: str
    data: bytes
    path: str = ""

    @property
    def as_input(self) -> Input:
        return Input(self.name, self.path, hashlib.sha256(self.data).hexdigest())

    @property
    def is_workbook(self) -> bool:
        return self.data.startswith(b"PK\x03\x04") or self.is_old_excel

    @property
    def is_old_excel(self) -> bool:
        """A newer workbook that has a password begins in the same way."""
        return self.data.startswith(b"\xd0\xcf\x11\xe0")


def load(source: Any) -> File:
    """From a path, "-" for standard input, or an open file."""
    if hasattr(source, "read"):
        data = source.read()
        name = shown(getattr(source, "name", "the open file"))
        data = data.encode("utf-8", "replace") if isinstance(data, str) else data
    elif not isinstance(source, str | bytes | os.PathLike):
        raise InputError(
            f"a {type(source).__name__} cannot be read here; give a path, an open file or a data "
            "frame"
        )
    else:
        path = os.fsdecode(source)
        name = "standard input" if path == "-" else shown(path)
        try:
            if path == "-":
                data = _bounded(sys.stdin.buffer, name)
            else:
                with open(path, "rb") as file:
                    _check_size(os.fstat(file.fileno()).st_size, name)
                    data = _bounded(file, name)
        except (OSError, ValueError) as error:
            if isinstance(error, InputError):
                raise
            cause = getattr(error, "strerror", None) or error
            raise InputError(f"{name}: cannot be read ({cause}); check the path") from None
    return _checked(name, data)._replace(path="".join(paths([source])))


def held(name: str, data: bytes) -> File:
    """From bytes that came with a name. That is only a label, and keeps no folder."""
    return _checked(shown(name.replace("\\", "/").rpartition("/")[2][-200:]) or "file", data)


def _checked(name: str, data: bytes) -> File:
    for mark, remedy in _NOT_READ.items():
        if data.startswith(mark):
            raise InputError(f"{name}: this is {remedy}")
    return File(name, os.path.splitext(os.path.basename(name))[0], data)


def paths(sources: Iterable[Any]) -> tuple[str, ...]:
    """Where those of the sources that are files lie."""
    names = (getattr(s, "name", None) if isinstance(s, io.IOBase) else s for s in sources)
    found = [os.fsdecode(name) for name in names if isinstance(name, str | bytes | os.PathLike)]
    return tuple("/dev/stdin" if name == "-" else os.path.abspath(name) for name in found)


def _bounded(file: Any, name: str) -> bytes:
    parts: list[bytes] = []
    size = 0
    while part := file.read(2**26):
        if not parts and b"\0" * 64 in part[:_SNIFFED] and not part.startswith((b"PK", b"\xd0")):
            raise _not_text(name)
        size += len(part)
        _check_size(size, name)
        parts.append(part)
    return b"".join(parts)


def _check_size(size: int, name: str) -> None:
    if size > MAX_BYTES:
        raise InputError(f"{name}: too large; the limit is {MAX_BYTES // 2**30} GB a file")


def _not_text(name: str) -> InputError:
    return InputError(f"{name}: this is not text or a workbook; save it as CSV, XLSX or ODS")


def checked_encoding(encoding: str | None) -> str | None:
    try:
        return encoding and codecs.lookup(encoding).name
    except (LookupError, ValueError):
        raise _unknown_encoding(encoding) from None


def _unknown_encoding(encoding: str | None) -> InputError:
    return InputError(
        f"{quoted(encoding)} is not a text encoding; try one such as cp1250 or shift_jis"
    )


def as_utf8(file: File, encoding: str | None = None) -> bytes:
    """The text in UTF-8, with no byte-order mark. `encoding` is for text that is not Unicode."""
    data = file.data
    if not data.isascii() or b"\0" in data:
        encoding = _marked_encoding(data) or (
            encoding or USUAL_CODE_PAGE if has_code_page(file) else "utf-8"
        )
        try:
            data = data.decode(encoding).lstrip("\ufeff").encode()
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            raise InputError(
                f"{file.name}, line {line}: this is not {encoding} text; save the file as UTF-8"
                + (_other_code_pages(data) if has_code_page(file) else "")
            ) from None
        except LookupError:  # A codec such as "hex" is known, but does not give text.
            raise _unknown_encoding(encoding) from None
        if b"\0" in data:
            raise _not_text(file.name)
    # DOS programs end a file with Ctrl-Z.
    data = data.removesuffix(b"\x1a")
    if data.startswith(b"```") and data.rstrip().endswith(b"\n```"):  # Pasted from Markdown.
        data = data[data.index(b"\n") :].rstrip()[:-3]
    if not data or data.isspace():
        raise InputError(f"{file.name}: the file is empty; check that it was saved")
    return data


def _other_code_pages(data: bytes) -> str:
    fitting = []
    for encoding, script in _CODE_PAGES.items():
        with suppress(UnicodeError):
            codecs.getincrementaldecoder(encoding)().decode(data[: 2**20])
            fitting.append(f"{encoding} for {script}")
    examples = f", such as {listed(fitting, len(fitting), joiner='or')}" if fitting else ""
    return f", or give its code page as the encoding{examples}"


def _marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = (data[first:_SNIFFED:2].count(0) for first in (0, 1))
    if max(even, odd) > 4 * min(even, odd) and max(even, odd) * 20 > len(data[:_SNIFFED]):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def has_code_page(file: File) -> bool:
    """Mostly UTF-8 with a few bad bytes is a damaged file, not a code page."""
    if file.data.isascii() or _marked_encoding(file.data):
        return False
    text = file.data.decode(errors="replace")
    wrong = text.count("\ufffd") - file.data.count("\ufffd".encode())
    return bool(wrong) and len(text) - len(text.encode("ascii", "ignore")) <= 2 * wrong
