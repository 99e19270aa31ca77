"""Several names in one cell. A name may itself hold a separator."""

import re
from collections.abc import Callable
from itertools import repeat

import numpy as np

from ...engine.arrays import Array, offsets, owners
from ...errors import Place
from ...words import quoted
from ..findings import Findings
from ..tables.cells import cleaned, means_nothing
from ..tables.scanning import Scanner
from .name_matcher import UNKNOWN, NameMatcher

_TIE = re.compile(r"([,;|/=&+\r\n]|\sand\s|\sor\s)")
_SPACE = re.compile(r"([,;|/=&+\s])")
_ORDER = re.compile(r"([,;|>\r\n])")
_COMMA_OR_SPACE = re.compile(r"([,\s])")
_RARER_MARKS = [re.compile(f"({mark})") for mark in "_/-:"]
_TIE_OR_ORDER = re.compile(f"({_TIE.pattern[1:-1]}|>)")
_BRACKETED_TIE = re.compile(r"[\[({]([^\[\](){}]*)[\])}]")
_MOST_PARTS_A_NAME = 16
_FEW_PARTS = 8
_CLOSING = {"(": ")", "[": "]", "{": "}", '"': '"', "'": "'"}
_MARKS = ",;|/=&+>[(\r\n "
_PIECE_END = re.compile(r" *(?:$|[^\w ])")
_MOST_UNKNOWN_A_CELL = 200
SAMPLED_LENGTH = 2_000
"""Of a long cell, only so much is looked at to see whether it holds names."""
_MOST_SCANNED = 400_000_000


class Unreadable(Exception):
    """A part of a cell that names no one agent; without a side, one that splits in two ways."""

    def __init__(self, side: NameMatcher | None, text: str) -> None:
        self._side, self.text = side, text

    def record(self, place: Place, findings: Findings) -> None:
        if self._side is None:
            cause = f"{quoted(cleaned(self.text))} can be split into names in more than one way"
            findings.fault(place, cause, "rename the agent whose name holds a separator")
        else:
            findings.unknown(place, self._side, self.text)


def pieces(text: str) -> list[str]:
    return [_bare(part) for part in _TIE_OR_ORDER.split(_bare(text))[::2]]


def tie(text: str, side: NameMatcher) -> list[int]:
    """The agents that a cell names."""
    if not side.some_name_holds(_TIE):
        agents = [side.exact.get(part.strip(), UNKNOWN) for part in _TIE.split(text)[::2]]
        if min(agents) >= 0:
            return agents
    if side.find(text) == UNKNOWN:
        if means_nothing(text):
            return []
        for separator in (_TIE, _SPACE):
            most = min(_MOST_PARTS_A_NAME, 2 * side.most_parts(separator))  # Spaces may be doubled.
            names = _split(_bare(text), separator, lambda p: _spelling(p, side) is not None, most)
            if names:
                return [_agent(_spelling(name, side) or name, side) for name in names]
        text = next((p for p in pieces(text) if cleaned(p) and side.find(p) < 0), text)
    return [_agent(text, side)]


def ordered(text: str, side: NameMatcher) -> list[list[int]]:
    """The ties of a whole list in one cell, best first. "=" or brackets join a tie."""

    def is_tie(part: str) -> bool:
        names = (_spelling(name, side) for name in part.split("="))
        return _spelling(part, side) is not None or None not in names

    if side.find(text) != UNKNOWN or means_nothing(text):
        return [tie(text, side)]
    if text.startswith("[") and not side.some_name_holds(_ORDER):
        agents = [side.exact.get(item, UNKNOWN) for item in _array_items(text)]
        if min(agents) >= 0:
            return [[agent] for agent in agents]
    bare = text.strip()[1:-1] if re.fullmatch(r"\s*\[.*\]\s*", text, re.DOTALL) else text
    joined = _BRACKETED_TIE.sub(lambda found: "=".join(map(str.strip, found[1].split(","))), bare)
    spaced = _BRACKETED_TIE.sub(lambda found: "=".join(found[1].split()), bare)
    for form, separator in (
        *((text, _ORDER), (joined, _ORDER), (spaced, _COMMA_OR_SPACE)),
        *((bare, mark) for mark in _RARER_MARKS if mark.search(bare)),
    ):
        # Trying every run of parts is slow on a long cell, and needless if no name has a separator.
        is_plain = len(separator.findall(form)) > _FEW_PARTS and side.most_parts(separator) == 1
        if parts := _split(form, separator, is_tie, 1 if is_plain else _MOST_PARTS_A_NAME):
            return [tie(part, side) for part in parts]
    wrong = [part for part in _ORDER.split(joined)[::2] if cleaned(part) and not is_tie(part)]
    if not wrong:
        return []
    raise Unreadable(side, next(n for n in wrong[0].split("=") if _spelling(n, side) is None))


def known_in(text: str, side: NameMatcher, is_list: bool) -> tuple[list[list[int]], list[str]]:
    """A cell's ties without the parts that name nobody; and those parts."""
    unknown: list[str] = []
    if text.startswith("[") and text.count("[") == 1:
        text = ",".join(_array_items(text))
    # Taking out one unknown part at a time is slow on a long cell.
    if _is_long_and_plain(text, side, is_list):
        each = [known_in(part, side, is_list) for part in pieces(text)]
        ties = [own for found, _ in each for own in found]
        unknown = [name for _, names in each for name in names]
        return ties if is_list else [[agent for own in ties for agent in own]], unknown
    while cleaned(text.strip(_MARKS)):
        try:
            return ordered(text, side) if is_list else [tie(text, side)], unknown
        except Unreadable as fault:
            part = fault.text.strip()
            rest = _without(text, part)
            if rest == text or len(unknown) > _MOST_UNKNOWN_A_CELL:
                return [], [*unknown, cleaned(text)]
            text = rest
            unknown.append(part)
    return [], unknown


def _without(text: str, part: str) -> str:
    """Less the first whole piece that is `part`. Compiling a pattern for each part is slow."""
    at = text.find(part) if part else -1
    while at >= 0:
        before, after = text[:at].rstrip(" "), text[at + len(part) :]
        if (not before or before[-1] in _MARKS) and _PIECE_END.match(after):
            return before + after
        at = text.find(part, at + 1)
    return text


def _is_long_and_plain(text: str, side: NameMatcher, is_list: bool) -> bool:
    """Whether it has many parts, each of which can be read alone."""
    if len(pieces(text)) <= _FEW_PARTS or side.some_name_holds(_TIE_OR_ORDER):
        return False
    return not (is_list and re.search(r"[=(\[{&+/]|\s(?:and|or)\s", text))


def plainly_split(texts: list[str], side: NameMatcher, is_list: bool) -> tuple[Array, Array, Array]:
    """Many cells at once, where each is exact names between plain separators.

    Gives the cell of each name found, its agent, and the cells that need a closer look.
    """
    everyone, names = np.arange(len(texts)), [n for n, agent in side.exact.items() if agent >= 0]
    top, cells = ("\n".join([*lines, ""]) for lines in (names, texts))
    is_plain = top.count("\n") + cells.count("\n") == len(names) + len(texts) and all(names)
    is_plain &= not any(mark in part for part in (top, cells) for mark in '\0\t\r"')
    scanned = None
    if is_plain and len(cells) < _MOST_SCANNED and not side.some_name_holds(_TIE):
        for mark in filter(cells.__contains__, ",;|>" if is_list else ",;|/=&+"):
            cells = cells.replace(f"{mark} ", "\t").replace(mark, "\t")
        # The scanner numbers texts as it meets them, so the names come first.
        scanned = Scanner(f"{top}\n{cells}".encode(errors="replace"), ord("\t")).scanned()
    if scanned is None:
        agents = np.fromiter(map(side.exact.get, texts, repeat(UNKNOWN)), np.int32, len(texts))
        return everyone[agents >= 0], agents[agents >= 0], everyone[agents < 0]
    codes, blank = scanned[1][len(names) + 1 :], len(names)
    cell = owners(offsets(scanned[2][len(names) + 1 :]))
    is_odd = np.bincount(cell[codes < blank], minlength=len(texts)) == 0
    is_odd[cell[codes > blank]] = True
    kept = (codes < blank) & ~is_odd[cell]
    agents = np.fromiter(map(side.exact.__getitem__, names), np.int32, len(names))
    return cell[kept], agents[codes[kept]], np.flatnonzero(is_odd)


def splits_into(text: str, is_name: Callable[[str], bool]) -> list[str]:
    """The names in a cell, if it is nothing but names; however they are separated."""
    if is_name(text):
        return [text]
    if len(text) >= SAMPLED_LENGTH:
        text = text[:SAMPLED_LENGTH].rpartition(",")[0] or text
    if text.startswith("[") and all(map(is_name, items := _array_items(text))):
        return items
    parts = [part for part in (p.strip(" []()'\"") for p in pieces(text)) if part]
    if all(map(is_name, parts)):
        return parts
    words = re.findall(r"[^\s,;=()\[\]]+", text)
    if all(map(is_name, words)):
        return words
    try:
        return _split(_bare(text), _TIE_OR_ORDER, is_name) if 1 < len(parts) < 200 else []
    except Unreadable:
        return parts


def _array_items(text: str) -> list[str]:
    return [_bare(item) for item in text.rstrip().removesuffix("]")[1:].split(",")]


def names_like_ties(texts: list[str], side: NameMatcher) -> list[str]:
    """Those that are one name, but also read as several others."""
    names = filter(_TIE.search, texts) if side.some_name_holds(_TIE) else ()
    return [n for n in names if min(map(side.find, (n, *pieces(n)))) >= 0]


def _agent(text: str, side: NameMatcher) -> int:
    agent = side.take(text)
    if agent < 0:
        raise Unreadable(side, text)
    return agent


def _spelling(text: str, side: NameMatcher) -> str | None:
    if side.find(text) != UNKNOWN:
        return text
    bare = _bare(text)
    return bare if bare != text and side.find(bare) != UNKNOWN else None


def _bare(text: str) -> str:
    text = text.strip()
    return text[1:-1] if len(text) > 2 and _CLOSING.get(text[0]) == text[-1] else text


def _split(
    text: str,
    separator: re.Pattern[str],
    fits: Callable[[str], bool],
    most: int = _MOST_PARTS_A_NAME,
) -> list[str]:
    """The one way to cut the text at separators into parts that fit; empty if there is none."""
    tokens = separator.split(text)
    count = len(tokens) // 2 + 1
    ways, last = [1] + [0] * count, [(0, "")] * (count + 1)
    for end in range(1, count + 1):
        if not any(ways[max(0, end - most) : end]):
            return []
        if not cleaned(tokens[2 * end - 2]):
            ways[end], last[end] = ways[end - 1], (end - 1, "")
            continue
        for first in range(max(0, end - most), end):
            if not ways[first]:
                continue
            part = "".join(tokens[2 * first : 2 * end - 1])
            starts = cleaned(tokens[2 * first]) or not tokens[2 * first + 1].isspace()
            if starts and fits(part):
                ways[end], last[end] = min(2, ways[end] + ways[first]), (first, part)
    if ways[count] > 1:
        raise Unreadable(None, text)
    parts, end = [], count if ways[count] else 0
    while end:
        end, part = last[end]
        parts.append(part)
    return [part for part in reversed(parts) if part]
