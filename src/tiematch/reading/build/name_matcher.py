"""Find an agent by a name as it was typed."""

import re
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import repeat

import numpy as np

from ...engine.arrays import Array
from ...errors import SHOWN_PROBLEMS
from ...sides.names import Name, Roster
from ...words import listed, quoted
from ..findings import Findings
from ..tables.cells import cleaned, cleaned_all, folded, folded_all, without_point

UNKNOWN, AMBIGUOUS = -1, -2


class NameMatcher:
    """An exact match comes first, then one apart from spacing, then one apart from case.

    A loose match that fits two agents matches neither. `corrections` come last.
    """

    def __init__(
        self, names: Sequence[Name], noun: str, corrections: Mapping[str, str] = {}
    ) -> None:
        self.roster = Roster(names, noun)
        self._corrections = {folded(typed): meant for typed, meant in corrections.items()}
        self._respelled: dict[str, int] = {}
        self._faults = 0
        self._parts: dict[re.Pattern[str], int] = {}
        self._holds: dict[re.Pattern[str], bool] = {}

    def __len__(self) -> int:
        return len(self.roster)

    @cached_property
    def _texts(self) -> list[str]:
        return list(map(str, self.roster.names))

    @cached_property
    def exact(self) -> dict[str, int]:
        return _index(self._texts)

    @cached_property
    def _by_cleaned(self) -> dict[str, int]:
        return _index(cleaned_all(self._texts))

    @cached_property
    def _by_folded(self) -> dict[str, int]:
        return _index(folded_all(self._texts))

    def some_name_holds(self, pattern: re.Pattern[str]) -> bool:
        if pattern not in self._holds:
            self._holds[pattern] = bool(pattern.search("\0".join(folded_all(self._texts))))
        return self._holds[pattern]

    def most_parts(self, separator: re.Pattern[str]) -> int:
        """Into which this separator cuts a name, or a spelling that is corrected."""
        if separator not in self._parts:
            spellings = (*folded_all(self._texts), *self._texts, *self._corrections)
            self._parts[separator] = 1 + max(map(len, map(separator.findall, spellings)), default=0)
        return self._parts[separator]

    def find(self, text: str) -> int:
        """The agent's number, UNKNOWN or AMBIGUOUS."""
        if text in self.exact:
            return self.exact[text]
        agent = self._by_cleaned.get(cleaned(text))
        agent = self._by_folded.get(folded(text), UNKNOWN) if agent is None else agent
        if agent == UNKNOWN and folded(text) in self._corrections:
            return self.exact.get(self._corrections[folded(text)], UNKNOWN)
        return agent

    def is_left_out(self, text: str) -> bool:
        return self._corrections.get(folded(text)) == ""

    def take_all(self, texts: list[str]) -> Array:
        agents = np.fromiter(map(self.exact.get, texts, repeat(UNKNOWN)), np.int32, len(texts))
        for i in np.flatnonzero(agents == UNKNOWN).tolist():
            agents[i] = self.take(texts[i])
        return agents

    def take(self, text: str) -> int:
        """`find`, remembering a change of spelling for `report`."""
        agent = self.find(text)
        if agent >= 0 and text not in self.exact:
            spellings = (text, str(self.roster.names[agent]))
            if len({without_point(cleaned(spelling)) for spelling in spellings}) > 1:
                self._respelled[cleaned(text)] = agent
        return agent

    def fault(self, text: str) -> str:
        self._faults += 1
        if self._faults > 2 * SHOWN_PROBLEMS:  # Looking for a near name is slow.
            return f"{quoted(text)} names no single {self.roster.noun}; correct it"
        if self.find(text) == UNKNOWN:
            return self.roster.unknown(cleaned(text))
        alike = [quoted(name) for name in self.roster.names if folded(str(name)) == folded(text)]
        return f"{quoted(text)} could be {listed(alike, joiner='or')}; spell it exactly"

    def report(self, findings: Findings) -> None:
        changes = [
            f"{quoted(text)} as {quoted(self.roster.names[agent])}"
            for text, agent in self._respelled.items()
        ]
        if changes:
            findings.notices.append(f"read {listed(changes, 4)}")


def _index(texts: list[str]) -> dict[str, int]:
    index = dict(zip(texts, range(len(texts)), strict=True))
    if len(index) < len(texts):
        for agent, text in enumerate(texts):
            if index[text] != agent:
                index[text] = AMBIGUOUS
    return index
