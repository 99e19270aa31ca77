"""The text formats of the Glasgow school, as algmatch and pyhrtc read them."""

import re
from collections import Counter
from dataclasses import dataclass
from typing import Any

from ...engine.graph import Entries, twins
from ...errors import InputError, Option, Place, Problems
from ...sides.inputs import MAX_CAPACITY
from ...sides.names import DEFAULT_NOUNS, check_size
from ...words import counted, quoted
from ..build.draft import Draft
from ..build.lists import entries_of, with_ties
from ..build.name_matcher import NameMatcher
from ..findings import Findings
from ..plan import Question

_COUNT = re.compile("[0-9]{1,30}")
_LONG_HEADER = 9
"""Residents, hospitals, couples, posts, two list lengths, true or false, two popularities."""


class Undecided(InputError):
    def __init__(self, question: Question) -> None:
        super().__init__(question.as_problem)
        self.question = question


@dataclass
class _Line:
    place: str
    name: str
    choices: list[Any]
    marked_capacity: bool
    """Whether a colon follows the first of `choices`, which makes it a capacity."""


def is_glasgow(text: bytes, alone: bool) -> bool:
    """Tabs alone do not tell it from a table of numbers, which would come with other files."""
    top = [line.strip() for line in text[:4096].splitlines()]
    top = [line for line in top if line and not line.startswith(b"#")]
    separators = (b",", b";") if alone else (b",", b";", b"\t")
    return bool(top and re.fullmatch(rb"[0-9]+(\s+[0-9]+){0,2}", top[0])) and not any(
        mark in line for line in top[:3] for mark in separators
    )


def draft_of(name: str, text: bytes, has_capacities: bool | None, findings: Findings) -> Draft:
    numbered = enumerate((line.decode().strip() for line in text.splitlines()), 1)
    rows = [(number, line) for number, line in numbered if line and not line.startswith("#")]
    skipped, left_count = _header(name, [line for _, line in rows])
    lines = [_parse(f"{name}, line {n}", line, findings.problems) for n, line in rows[skipped:]]
    left, right = lines[:left_count], lines[left_count:]
    sides = [
        _directory(part, noun, findings)
        for part, noun in zip((left, right), DEFAULT_NOUNS, strict=True)
    ]
    for line in left:
        if line.marked_capacity:
            findings.problems.add(
                f"{line.place}: only the second side has capacities; check the counts"
            )
    own = _entries(left, 0, sides[1], findings.problems)
    findings.problems.raise_any()

    if has_capacities is None:
        has_capacities = _has_capacities(right, own, sides[0])
    draft = Draft(name, sides, [own, _entries(right, has_capacities, sides[0], findings.problems)])
    for agent, line in enumerate(right if has_capacities else ()):
        if _starts_with_count(line):
            draft.capacities[1][agent] = min(int(line.choices[0]), MAX_CAPACITY)
        else:
            findings.problems.add(f"{line.place}: the capacity is missing; put it after the name")
    findings.account.append(
        f"{name} as Glasgow text, {'with' if has_capacities else 'without'} a capacity column"
    )
    return draft


def _header(name: str, lines: list[str]) -> tuple[int, int]:
    """The lines that the header takes, and the size of the left side. The counts must add up."""
    first = lines[0].split() if lines else []
    if not first or len(first) > 3 or not all(map(_COUNT.fullmatch, first)):
        raise InputError(f"{name}, line 1: Glasgow text starts with the number of agents a side")
    if len(first) == 3:
        raise InputError(
            f"{name}, line 1: three counts mean couples or lecturers; tiematch handles neither"
        )
    counts = []
    for line in lines[:3]:
        if not _COUNT.fullmatch(line):
            break
        counts.append(int(line))
    styles = []  # header lines, left agents, right agents, couples
    if len(first) == 2:
        styles.append((1, int(first[0]), int(first[1]), 0))
    elif len(counts) == 3 and len(lines) > 6 and lines[6].lower() in ("true", "false"):
        styles.append((_LONG_HEADER, counts[0], counts[1], counts[2]))
    elif len(counts) == 3:
        styles.append(
            (3, counts[1], counts[2], 0) if not counts[0] else (3, counts[0], counts[2], counts[1])
        )
    if len(counts) >= 2 and not (styles and styles[0][0] == _LONG_HEADER):
        styles.append((2, counts[0], counts[1], 0))
    if not styles:
        raise InputError(f"{name}, line 2: the second side's count is missing; add it")
    for skipped, left, right, couples in styles:
        if not couples and skipped + left + right == len(lines):
            return skipped, left
    skipped, left, right, couples = styles[0]
    check_size(max(left, right, couples), 0, f"{name}, line 1")
    if couples:
        raise InputError(
            f"{name}: the header announces {counted(couples, 'couple')}, and tiematch does not "
            "handle couples; list each partner singly, and set that count to 0"
        )
    raise InputError(
        f"{name}, line 1: the header promises {left:,} and {right:,} agents, but "
        f"{counted(len(lines) - skipped, 'line')} follow; give each agent one line"
    )


def _parse(place: str, text: str, problems: Problems) -> _Line:
    name, *tokens = re.findall(r"[():]|[^\s():]+", text)
    tokens = tokens[tokens[:1] == [":"] :]
    marked = tokens[1:2] == [":"]
    if marked:
        del tokens[1]
    choices = with_ties(tokens)
    if choices is None or name in "():":
        problems.add(
            f"{place}: a bracket or colon is out of place; write a name, then choices, with each "
            "tie in one pair of brackets"
        )
        return _Line(place, name, [], False)
    return _Line(place, name, choices, marked)


def _directory(lines: list[_Line], noun: str, findings: Findings) -> NameMatcher:
    seen: Counter[str] = Counter()
    for line in lines:
        seen[line.name] += 1
        if seen[line.name] > 1:
            findings.problems.add(
                f"{line.place}: {quoted(line.name)} has a line already; keep one, and check the "
                "counts in the header"
            )
    return NameMatcher([line.name for line in lines], noun)


def _entries(lines: list[_Line], skipped: int, other: NameMatcher, problems: Problems) -> Entries:
    lists = [line.choices[skipped:] for line in lines]
    return entries_of(lists, other, lambda agent: lines[agent].place, problems)


def _starts_with_count(line: _Line) -> bool:
    first = line.choices[0] if line.choices else None
    return isinstance(first, str) and bool(_COUNT.fullmatch(first))


def _has_capacities(right: list[_Line], left: Entries, left_side: NameMatcher) -> bool:
    """A leading number is a capacity or a first choice: whichever makes the two sides agree."""
    if any(line.marked_capacity for line in right):
        return True
    if not all(map(_starts_with_count, right)):
        return False
    if any(left_side.find(line.choices[0]) < 0 for line in right):
        return True
    for skipped in (1, 0):
        problems = Problems()
        entries = _entries(right, skipped, left_side, problems)
        problems.raise_any()
        if len(entries.rank) == len(left.rank) and (twins(left, entries) >= 0).all():
            return bool(skipped)
    for line in right:
        rest = (tie if isinstance(tie, list) else [tie] for tie in line.choices[1:])
        if any(line.choices[0] in tie for tie in rest):
            return True
    cause = "the number after the name may be a capacity or a first choice"
    answers = (Option("capacity_column", True), Option("capacity_column", False))
    raise Undecided(
        Question(f"{cause}, and the lists do not settle it", Place(right[0].place), answers)
    )
