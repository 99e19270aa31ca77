"""What each kind of rule does, and the checks on names that they share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, Protocol, Self

from ..engine.arrays import Array
from ..engine.graph import Entries, Graph
from ..errors import InputError, Problems
from ..sides.names import Roster
from .choosing import Choosing
from .counts import NO_LIMIT, Counts
from .wording import Cause, Group, Load

Rosters = tuple[Roster, Roster]


class Sides(Protocol):
    """A market, apart from its rules."""

    @property
    def rosters(self) -> Rosters: ...

    @property
    def graph(self) -> Graph: ...

    @property
    def written(self) -> tuple[Entries, Entries]: ...

    @property
    def capacities(self) -> tuple[Array, Array]: ...


class Rule(ABC):
    """All that a market says of one kind. Where it says nothing, the rule is there, and empty."""

    keys: ClassVar[tuple[str, ...]]
    """Its arguments of `Market`, which are its keys in a file too."""
    its_projects: ClassVar[str] = "its projects"
    """Ends "only 2 students listed", after the name of one of its groups."""

    @classmethod
    @abstractmethod
    def of(cls, given: Mapping[str, Any], rosters: Rosters, problems: Problems) -> Self:
        """From the arguments of `Market`, any of which may be missing or None."""

    @classmethod
    def right_names(cls, given: Mapping[str, Any]) -> list[Any]:
        """The right agents that it vouches for, where they have no list of their own."""
        return []

    @property
    @abstractmethod
    def matters(self) -> bool:
        """Whether it can bear on a result."""

    @property
    def is_empty(self) -> bool:
        """Whether it has nothing to show, not even a label."""
        return not self.matters

    def check(self, sides: Sides, problems: Problems) -> None:
        """Add whatever contradicts the market."""

    @abstractmethod
    def arguments(self, rosters: Rosters) -> dict[str, Any]:
        """As `Market` takes them."""

    @abstractmethod
    def in_any_order(self, rosters: Rosters) -> object:
        """Equal for rules that say the same."""

    @abstractmethod
    def counts(self, sides: Sides) -> Counts: ...

    @abstractmethod
    def subjects(self, rosters: Rosters) -> Roster:
        """What its groups are called, by their subjects."""

    @abstractmethod
    def projects(self, subject: int) -> tuple[int, ...]:
        """The right agents whose pairs make a group."""

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        """Most rules do not change what blocks."""
        return so_far

    # Its words. These are true of any group, so a new kind of rule need only say them better.

    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        """A group's name, within a sentence or at the start of one."""
        roster = self.subjects(rosters)
        return (roster.opening if is_opening else roster.called)(roster.names[subject])

    def why_full(self, group: Group) -> Cause:
        """The project has room, but the pair is in a group that holds its `most`."""
        return Cause(
            f"has room, but {group.name} is at its limit ({group.most:,})",
            "had room, but a limit that applies to you was reached",
        )

    def why_closed(self, group: Group) -> Cause:
        """The pair is in an empty group, which may have nobody or its `least`, of 2 or more."""
        return Cause(
            f"is ruled out by {group.name}, which has nobody, and needs {group.least:,} or none",
            "could not take you without others",
        )

    def why_needed(self, group: Group) -> Cause:
        """The project has room, but the student's move would leave this group below its `least`."""
        return Cause(
            f"has room, but the move would leave {group.name} below its minimum ({group.least:,})",
            "had room, but your place counts towards a minimum",
        )

    def loads(self, sides: Sides, pairs: Array) -> list[Load]:
        """Its rows in the table of a matching's loads."""
        if self.is_empty:
            return []
        counts, roster = self.counts(sides), self.subjects(sides.rosters)
        columns = counts.loads(pairs), counts.least, counts.most, counts.or_none
        return [
            Load.of(str(name), roster.noun, load, least, None if most == NO_LIMIT else most, gap)
            for name, load, least, most, gap in zip(
                roster.of(counts.subject), *(column.tolist() for column in columns), strict=True
            )
        ]

    def summary(self, loads: list[Load]) -> list[str]:
        """What a result's summary says of those rows. Unmet minimums are reported anyway."""
        return []


def above_capacity(minimum: int, capacity: int) -> str:
    return f"the minimum, {minimum:,}, is above the capacity, {capacity:,}; change one of them"


def is_collection(value: Any) -> bool:
    return type(value) is list or (
        isinstance(value, Iterable) and not isinstance(value, str | bytes | Mapping)
    )


def ordered(names: Any) -> list[Any]:
    return sorted(names, key=repr) if isinstance(names, set | frozenset) else list(names)


def agents_of(names: Any, where: str, roster: Roster, problems: Problems) -> list[int]:
    if not is_collection(names):
        raise InputError(f"{where} must be a list of names")
    found = [(name, roster.find(name)) for name in ordered(names)]
    for name, agent in found:
        if agent < 0:
            problems.add("" if problems.full else f"{where}: {roster.unknown(name)}")
    return [agent for _, agent in found if agent >= 0]
