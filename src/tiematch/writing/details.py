"""The workbook's columns about each agent: e-mail addresses, supervisors and attributes."""

import re
from collections import Counter
from typing import NamedTuple

from ..model.facade import core
from ..model.market import Market
from ..reading.build.name_matcher import UNKNOWN, NameMatcher
from ..reading.pair_files import matchers
from ..sides.attributes import Attribute
from ..words import capitalised, possessive
from .workbook import MAX_CHARACTERS

Cell = str | int | float
_EXACT_IN_A_CELL = 10**15


class Detail(NamedTuple):
    heading: str
    side: int
    cells: list[Cell]
    """For each agent of that side."""


def columns(market: Market, taken: list[str]) -> list[Detail]:
    """An attribute's heading says whose it is, if it would repeat another or one of `taken`.

    So does that of a column of names, lest a reader who calls the sides otherwise take it for one.
    """
    data, own, attributes = core(market), [], []
    if any(data.origin.emails):
        own.append(Detail("Email", 0, [text[:MAX_CHARACTERS] for text in data.origin.emails]))
    if not data.rules.supervisors.is_empty:
        own.append(Detail("Supervisor", 1, _supervisors(market)))
    for side, agents in enumerate(data.rules.facts.sides):
        for name, attribute in agents.attributes.items():
            cells = [_cell(attribute, agent) for agent in range(len(agents.roster))]
            if not any(other.side == side and _are_alike(other.cells, cells) for other in own):
                attributes.append(Detail(name, side, cells))
    headings = [*taken, *(detail.heading for detail in own + attributes)]
    times = Counter(heading.casefold() for heading in headings)
    sides = matchers(market) if attributes else []
    for detail in attributes:
        heading = detail.heading
        if times[heading.casefold()] > 1 or _has_names(detail, sides):
            heading = f"{capitalised(possessive(market.side_names[detail.side]))} {heading}"
        own.append(detail._replace(heading=heading[:MAX_CHARACTERS]))
    return own


def _has_names(detail: Detail, sides: list[NameMatcher]) -> bool:
    texts = {str(cell) for cell in detail.cells if cell != ""}
    return any(side.find(text) != UNKNOWN for side in sides for text in texts)


def _supervisors(market: Market) -> list[Cell]:
    supervisors = core(market).rules.supervisors
    names: list[list[str]] = [[] for _ in market.right]
    for name, own in zip(supervisors.roster.names, supervisors.staff, strict=True):
        for project in own.projects:
            names[project].append(str(name))
    return ["; ".join(own)[:MAX_CHARACTERS] for own in names]


def _cell(attribute: Attribute, agent: int) -> Cell:
    """Only a number is written as one. A text too long for a cell is cut: it is not read back."""
    value = attribute.given[agent]
    if type(value) in (int, float) and abs(value) < _EXACT_IN_A_CELL:
        number: float = value
        return number
    return attribute.text_of(agent)[:MAX_CHARACTERS]


def _are_alike(first: list[Cell], second: list[Cell]) -> bool:
    """Whether each agent has the same words in both, however several names are joined."""

    def words(cell: Cell) -> set[str]:
        return set(re.findall(r"\w+", str(cell).casefold())) - {"and"}

    return all(a == b or words(a) == words(b) for a, b in zip(first, second, strict=True))
