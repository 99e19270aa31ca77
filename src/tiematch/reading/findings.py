"""What one reading of some files has found to report."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

from ..errors import Option, Place, Problem, Problems
from ..words import counted, listed, quoted
from .tables.cells import cleaned

if TYPE_CHECKING:
    from .build.name_matcher import NameMatcher
    from .build.recognised import RecognisedTable

UNKNOWN_NAMES, REPEATED_NAMES, EXTRA_CELLS = "unknown names", "repeated names", "extra cells"


class Stranger(NamedTuple):
    """A name that stands for no one agent of `side`."""

    file: str
    side: "NameMatcher"
    typed: str


class Repeat(NamedTuple):
    """A name that has several rows in a table of preferences."""

    table: "RecognisedTable"
    name: str
    rows: list[int]
    is_apart: bool
    """Whether they were taken for different people."""


@dataclass
class Findings:
    problems: Problems = field(default_factory=Problems)
    notices: list[str] = field(default_factory=list)
    account: list[str] = field(default_factory=list)
    """A clause for each file: how it was read."""
    tables: list["RecognisedTable"] = field(default_factory=list)
    snags: dict[tuple[str, str], Problem] = field(default_factory=dict)
    """By table and kind, the first of the faults that one answer would mend together."""
    strangers: Counter[Stranger] = field(default_factory=Counter)
    repeats: list[Repeat] = field(default_factory=list)
    dropping: set[str] = field(default_factory=set)
    """The tables whose unknown names are left out."""

    def unknown(self, place: Place, side: "NameMatcher", text: str) -> None:
        self.strangers[Stranger(place.file, side, cleaned(text))] += 1
        if place.file not in self.dropping and not side.is_left_out(text):
            cause = "" if self.problems.full else side.fault(text)
            self.snag(UNKNOWN_NAMES, Problem(cause, place))

    def fault(self, place: Place, cause: str, remedy: str = "", *options: Option) -> None:
        self.problems.add(Problem(cause, place, remedy, options))

    def snag(self, kind: str, problem: Problem) -> None:
        self.snags.setdefault((problem.place.file if problem.place else "", kind), problem)
        self.problems.add(problem)

    def note_dropped(self) -> None:
        names = defaultdict(list)
        for stranger in self.strangers:
            names[stranger.file].append(quoted(stranger.typed))
        for file, own in names.items():
            self.notices.append(
                f"{file}: left out {counted(len(own), 'unknown name')}: {listed(own)}"
            )
