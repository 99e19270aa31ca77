"""Choices that are headed by their period, such as "Monday 1st choice" or "Period 2 choice 1"."""

import re
from collections.abc import Iterator

from ..plan import Role
from ..tables.cells import cleaned, folded
from . import headers
from .headed import HeadedTable
from .layout import CHOICES, Layout

_DAY = (
    r"(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|wed|thu(?:rs)?|fri"
    r"|(?:mon|diens|donners|frei)tag|mittwoch|lundi|mardi|mercredi|jeudi|vendredi"
)
_PART_OF_DAY = "morning|afternoon|evening"
_PERIOD = re.compile(
    r"(?<![^\W_])(?:(?:period|session|slot|block|day|week|term)(?:[ _]?[0-9]{1,2}|[ _][a-h])"
    rf"|(?:{_DAY})(?:[ _](?:{_PART_OF_DAY}|am|pm))?|{_PART_OF_DAY})(?![^\W_])",
    re.IGNORECASE,
)
_SCORE = 6
"""Above that of any one period's choices, read alone."""


def period_layouts(headed: HeadedTable) -> Iterator[Layout]:
    roles, periods, spellings = {}, {}, dict[str, str]()
    for column in headed.free:
        said = headers.choice_number(column.heading)
        found = _PERIOD.findall(column.heading[:500]) if said else []
        if said and not found:
            return
        if found and (said := headers.choice_number(_PERIOD.sub(" ", column.heading[:500]))):
            period = cleaned(" ".join(found))
            roles[column.index] = Role("choice", str(said[0]))
            periods[column.index] = spellings.setdefault(folded(period), period)
    is_each_once = len({(periods[column], role) for column, role in roles.items()}) == len(roles)
    if len(spellings) > 1 and is_each_once:
        yield Layout(CHOICES, headed, roles, _SCORE, periods=periods)
