"""The text of rawatamit/GraphMatching: `@PartitionA`, `@PartitionB`, and each side's lists."""

import re
from typing import Any

from ...errors import InputError
from ...sides.inputs import MAX_CAPACITY
from ...sides.names import DEFAULT_NOUNS
from ...words import quoted
from ..build.draft import Draft
from ..build.lists import entries_of, with_ties
from ..build.name_matcher import NameMatcher
from ..findings import Findings

_SECTIONS = ("@PartitionA", "@PartitionB", "@PreferenceListsA", "@PreferenceListsB")
_AGENT = re.compile(r"([^\s(),;:]+)\s*(?:\(\s*(?:([0-9]{1,30})\s*,\s*)?([0-9]{1,30})\s*\))?")
_TOKEN = re.compile(r"[():]|[^\s(),;:]+")


def is_partitions(text: bytes) -> bool:
    return bool(re.search(rb"(?m)^\s{0,20}@Partition[AB]\b", text[: 2**16]))


def draft_of(name: str, text: bytes, findings: Findings) -> Draft:
    sections = _sections(name, re.sub("#.*", "", text.decode()))
    declared = [_agents(f"{name}, {title}", sections[title]) for title in _SECTIONS[:2]]
    sides = [
        NameMatcher(list(own), noun) for own, noun in zip(declared, DEFAULT_NOUNS, strict=True)
    ]
    draft = Draft(name, sides, [None, None])
    for side, title in enumerate(_SECTIONS[2:]):
        lists = _lists(f"{name}, {title}", sections[title], sides[side])

        def place(agent: int, side: int = side, title: str = title) -> str:
            return f"{name}, {title}, {quoted(sides[side].roster.names[agent])}"

        draft.entries[side] = entries_of(lists, sides[1 - side], place, findings.problems)
        draft.capacities[side][:] = [most for _, most in declared[side].values()]
    if any(least for least, _ in declared[0].values()):
        findings.notices.append(f"{name}: the lower quotas of its first partition are passed over")
    if minimums := {agent: least for agent, (least, _) in declared[1].items() if least}:
        draft.rules["right_minimums"] = minimums
    findings.account.append(f"{name} as partitions and preference lists")
    return draft


def _sections(name: str, text: str) -> dict[str, str]:
    _, *parts = re.split(r"(@\w+)", text)
    found = [item for item in zip(parts[::2], parts[1::2], strict=True) if item[0] != "@End"]
    if sorted(title for title, _ in found) != sorted(_SECTIONS):
        raise InputError(
            f"{name}: it needs each of {', '.join(_SECTIONS)} once; check its sections"
        )
    return dict(found)


def _agents(where: str, text: str) -> dict[str, tuple[int, int]]:
    """Each agent's lower and upper quota."""
    if rest := _AGENT.sub("", text).replace(",", " ").replace(";", " ").split():
        raise InputError(f"{where}: {quoted(rest[0])} is out of place; write a, b (2), c (1, 3) ;")
    agents: dict[str, tuple[int, int]] = {}
    for agent, least, most in _AGENT.findall(text):
        if agent in agents:
            raise InputError(f"{where}: {quoted(agent)} stands twice; keep one")
        agents[agent] = min(int(least or 0), MAX_CAPACITY), min(int(most or 1), MAX_CAPACITY)
    return agents


def _lists(where: str, text: str, side: NameMatcher) -> list[Any]:
    lists: list[Any] = [None] * len(side)
    for tokens in filter(None, map(_TOKEN.findall, text.split(";"))):
        choices, agent = with_ties(tokens[2:]), side.find(tokens[0])
        if tokens[1:2] != [":"] or choices is None:
            raise InputError(
                f"{where}: the list of {quoted(tokens[0])} is malformed; write a : b, (c, d) ;"
            )
        if agent < 0:
            raise InputError(f"{where}: {side.fault(tokens[0])}")
        if lists[agent] is not None:
            raise InputError(f"{where}: {quoted(tokens[0])} has a list already; keep one")
        lists[agent] = choices
    return [choices or [] for choices in lists]
