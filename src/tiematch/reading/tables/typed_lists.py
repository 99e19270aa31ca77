"""Text with a name and then a list on each line: "Ada: Soil, Optics", or "Ada = ['Soil']"."""

import re
from collections.abc import Iterator

_SAMPLED_LINES = 50
_MOST_ODD_LINES = 3
"""Titles, counts and slips: the lines without the mark."""
_NAME_AND_COLON = re.compile(r'([^,;|\t":]+):(?![0-9][0-9]\b(?<=[0-9]:..)|//)')
_MARKS = (":", "->", "=>", "→", "=", " - ", " \N{EN DASH} ", ",", " ")
"""What may follow the name, in the order in which they are tried."""
_SEPARATOR = re.compile(r"[,;|\t]")
_ARRAY = re.compile(r"\[(?:[^\[\]]++|\[[^\[\]]*+\])*+\]")
_CODE_AROUND = re.compile(r"(?:\w++ *+= *+)?[\[{]|[\]}][,;]?")
"""The lines that open and close a program's dictionary or list."""


def are_lists(text: bytes) -> bool:
    lines = _sample(text)
    return _all_have_colons(lines) or _mark_shown(lines) is not None


def rows(text: bytes) -> Iterator[list[str]]:
    """For each line, its name and its list."""
    lines = _sample(text)
    shown = None if _all_have_colons(lines) else _mark_shown(lines)
    has_begun = False
    for line in map(bytes.decode, text.splitlines()):
        cells = [] if _says_nothing(line) else _cut(line, shown or ":")
        if shown and has_begun and len(cells) == 1:  # The mark was forgotten.
            cells = _SEPARATOR.split(line, 1)
        has_begun = has_begun or len(cells) > 1
        yield cells


def _says_nothing(line: str) -> bool:
    return not line.strip() or line[0] == "#" or bool(_CODE_AROUND.fullmatch(line.strip()))


def _sample(text: bytes) -> list[str]:
    top = text[: 2**16].decode(errors="ignore").splitlines()[:_SAMPLED_LINES]
    return [line for line in top if not _says_nothing(line)]


def _cut(line: str, mark: str) -> list[str]:
    """Beside an array, a program's punctuation is no part of the name or of the list."""
    if "[" in line:
        entry = line.strip().rstrip(",;")
        if entry[:1] + entry[-1:] in ("()", "[]", "{}"):
            entry = entry[1:-1]
        name, _, rest = map(str.strip, entry.partition(mark))
        if _ARRAY.fullmatch(rest):
            is_quoted = len(name) > 2 and name[0] == name[-1] and name[0] in "'\""
            return [name[1:-1] if is_quoted else name, rest]
    return line.lstrip().split(mark, 1)


def _all_have_colons(lines: list[str]) -> bool:
    named = list(map(_NAME_AND_COLON.match, lines))
    if len(named) == 1:
        return bool(named[0] and lines[0][named[0].end() :].startswith(" "))
    return bool(named) and len({found[1] for found in named if found}) == len(named)


def _mark_shown(lines: list[str]) -> str | None:
    """A name may hold any of the marks, so what follows one must show that it is a list."""
    for mark in _MARKS:
        cut = [_cut(line, mark) for line in lines]
        body, odd = [own for own in cut if own[1:]], [own[0] for own in cut if not own[1:]]
        if len(body) < 2 or len(odd) > min(_MOST_ODD_LINES, len(body)):
            continue
        if mark in (",", " ") and any(map(_SEPARATOR.search, odd)):
            continue
        names, lists = [name.strip() for name, _ in body], [rest.strip() for _, rest in body]
        if len(set(names)) < len(names) or any(map(_SEPARATOR.search, names)):
            continue
        if all(map(_ARRAY.fullmatch, lists)) or (mark != "," and _open_with_choices(lists)):
            return mark
    return None


def _open_with_choices(lists: list[str]) -> bool:
    """Whether most first entries come later in another list, and none again in its own."""
    entries = [[entry.strip() for entry in _SEPARATOR.split(text)] for text in lists if text]
    later = {entry for own in entries for entry in own[1:] if entry}
    if any(own[0] in own[1:] for own in entries):
        return False
    return 2 * sum(own[0] in later for own in entries) > len(entries)
