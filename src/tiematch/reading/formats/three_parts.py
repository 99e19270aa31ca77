"""Text with students, projects and lecturers, as algmatch and `matchingproblems` read it.

After a project's name, algmatch has its capacity and lecturer; after a lecturer's, a capacity and a
list. `matchingproblems` puts a minimum before each capacity, and a target too for a lecturer. It
also has files of two parts, whose right agents have a minimum, a capacity and a list.
"""

import re
from functools import lru_cache
from typing import Any

from ...errors import InputError
from ...model.market import Market
from ...words import quoted
from ..build.lists import with_ties
from ..findings import Findings
from .json_market import ruled_market

_NUMBER = re.compile("[0-9]{1,18}")


def is_three_parts(text: bytes) -> bool:
    counts = re.match(rb"\s*[0-9]+[ \t]+[0-9]+([ \t]+[0-9]+)?[ \t]*[\r\n]", text)
    has_two_quotas = re.compile(rb"(?m)^[0-9]+: [0-9]+: [0-9]+:").search
    return bool(counts and (counts[1] or has_two_quotas(text)))


def market_of(name: str, text: bytes, findings: Findings) -> Market:
    spaced = text.decode().replace(":", " ").replace("(", " ( ").replace(")", " ) ")
    lines = list(enumerate(map(str.split, spaced.splitlines()), 1))
    (_, top), *lines = [(n, tokens) for n, tokens in lines if tokens] or [(1, [])]
    counts = _numbers(*top)
    extra = lines[sum(counts) :]
    if (
        len(counts) not in (2, 3)
        or len(lines) < sum(counts)
        or (extra and extra[0][1][0].isdigit())
    ):
        raise InputError(
            f"{name}, line 1: the counts of students, projects and lecturers do not add up to the "
            "lines that follow; give each one line. tiematch does not handle couples"
        )
    students, projects, lecturers = (
        lines[: counts[0]],
        lines[counts[0] : sum(counts[:2])],
        lines[sum(counts[:2]) : sum(counts)],
    )
    has_minimums = not lecturers or any(len(tokens) == 4 for _, tokens in projects)
    offered = _parsed(name, projects, 1 + has_minimums)
    document: dict[str, Any] = {
        "left": {student: rest for student, (_, rest) in _parsed(name, students, 0).items()},
        "right": {},
        "right_capacities": {project: own[0][-1] for project, own in offered.items()},
        "right_minimums": {p: own[0] for p, (own, _) in offered.items() if has_minimums and own[0]},
        "side_names": ["student", "project"],
    }
    if lecturers:
        document["supervisors"] = _supervisors(
            name, _parsed(name, lecturers, 1 + 2 * has_minimums), offered, document["left"]
        )
    elif any(rest for _, rest in offered.values()):
        document["right"] = {project: rest for project, (_, rest) in offered.items()}
    if lecturers and has_minimums:
        findings.notices.append(f"{name}: the lecturers' targets play no part")
    findings.account.append(f"{name} as students, projects{' and lecturers' * bool(lecturers)}")
    return ruled_market(name, document)


@lru_cache
def _numbers(*tokens: str) -> tuple[int, ...]:
    """Those that are whole numbers. Most lines have the same few."""
    return tuple(int(token) for token in tokens if _NUMBER.fullmatch(token))


def _parsed(
    name: str, lines: list[tuple[int, list[str]]], numbers: int
) -> dict[str, tuple[tuple[int, ...], list[Any]]]:
    """By name: the numbers that follow it, and the rest of its line."""
    found = {}
    for number, tokens in lines:
        agent, quotas = tokens[0], _numbers(*tokens[1 : 1 + numbers])
        rest = with_ties(tokens[1 + numbers :])
        if len(quotas) < numbers or rest is None or agent in found:
            raise InputError(
                f"{name}, line {number}: this needs a new name, {numbers} whole numbers, and then "
                "names with each tie in brackets. tiematch does not handle couples"
            )
        found[agent] = quotas, rest
    return found


def _supervisors(
    name: str, lecturers: dict[str, Any], offered: dict[str, Any], left: dict[str, Any]
) -> dict[str, Any]:
    has_lists = any(rest for _, rest in lecturers.values())
    found: dict[str, Any] = {
        lecturer: {"projects": [], "capacity": quotas[-1], "minimum": quotas[0] * (len(quotas) > 1)}
        | ({"preferences": rest} if has_lists else {})
        for lecturer, (quotas, rest) in lecturers.items()
    }
    for project, (_, rest) in offered.items():
        if len(rest) != 1 or not isinstance(rest[0], str) or rest[0] not in found:
            raise InputError(
                f"{name}: project {quoted(project)} has no one known lecturer; end its "
                "line with one"
            )
        found[rest[0]]["projects"].append(project)
    if (
        has_lists
        and len(left) > 2
        and all(
            sorted(map(str, own["preferences"])) == sorted(own["projects"])
            for own in found.values()
        )
    ):
        raise InputError(
            f"{name}: its lecturers seem to rank their projects; tiematch needs them to "
            "rank students"
        )
    return found
