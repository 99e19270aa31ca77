"""One column of a table, as far as a sample of its cells shows it."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ..tables.cells import folded
from ..tables.numbers import is_number
from . import headers, lexicon
from .siblings import SiblingTables

MOST_WORDS = 12
"""A scale such as "Yes, Maybe, No" has no more words than this."""
_FEW_CELLS = 30
MOMENT = re.compile(r"[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}[ T,]+[0-9]{1,2}:[0-9]{2}")


@dataclass(eq=False)
class Column:
    index: int
    heading: str
    siblings: SiblingTables
    cells: dict[int, str] = field(default_factory=dict)
    """By row of the sample, without those that stand for nothing."""
    memo: dict[str, Any] = field(default_factory=dict)

    def share(self, holds: Callable[[str], object]) -> float:
        return sum(map(bool, map(holds, self.cells.values()))) / max(1, len(self.cells))

    def rough_share(self, holds: Callable[[str], object]) -> float:
        """Of fewer cells, for a test that is slow."""
        texts = list(self.cells.values())[:: len(self.cells) // _FEW_CELLS + 1]
        return sum(map(bool, map(holds, texts))) / max(1, len(texts))

    @cached_property
    def numeric(self) -> float:
        return self.share(is_number)

    @cached_property
    def named(self) -> float:
        """The share of cells that are names which another table has."""
        return self.rough_share(self.siblings.names_in)

    @cached_property
    def holds_names(self) -> bool:
        """Small numbers are names somewhere too often for that to mean anything.

        So is a fact that both sides have under one heading, such as a department.
        """
        kinds = f"{lexicon.NAME}|{lexicon.PERSON}|{lexicon.PLACE}|{lexicon.CHOICE}|[0-9]+"
        is_shared = self.siblings.has(self.heading) and not self.siblings.knows(self.heading)
        is_shared_fact = is_shared and not headers.says(kinds, self.heading)
        is_shared_fact = is_shared_fact and self.siblings.have_under(self.heading, self.distinct)
        return self.numeric < 0.5 and self.named > 0.5 and not (self.is_email or is_shared_fact)

    @cached_property
    def is_remark(self) -> bool:
        return headers.is_remark(self.heading)

    @cached_property
    def heads_no_agent(self) -> bool:
        """Whether its heading is a fact, a total, or the corner of a grid."""
        is_fact = headers.says_only(lexicon.ANY_FACT, self.heading)
        return is_fact or headers.is_total(self.heading) or "\\" in self.heading

    @cached_property
    def is_counts(self) -> bool:
        return self.share(lambda text: folded(text).isdecimal()) == 1

    @cached_property
    def is_email(self) -> bool:
        return self.rough_share(lambda text: re.fullmatch(r"\s*[^@\s]+@[^@\s]+\s*", text)) > 0.5

    @cached_property
    def is_moments(self) -> bool:
        return self.rough_share(MOMENT.search) > 0.5

    @cached_property
    def distinct(self) -> set[str]:
        return set(map(folded, self.cells.values()))
