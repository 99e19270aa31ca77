"""What each kind of rule does, and the checks on names that they share."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, ClassVar, Protocol, Self, TypeVar

from ..engine.arrays import Array
from ..engine.graph import Entries, Graph
from ..errors import InputError, Problems
from ..sides.names import Roster
from ..words import quoted
from .choosing import Choosing
from .counts import Counts
from .facts import Facts
from .wording import Cause, Group, Load, Miss

Item = TypeVar("Item")
Rosters = tuple[Roster, Roster]


class Sides(Protocol):
    """What a rule is told of its market."""

    @property
    def rosters(self) -> Rosters: ...

    @property
    def graph(self) -> Graph: ...

    @property
    def written(self) -> tuple[Entries, Entries]: ...

    @property
    def capacities(self) -> tuple[Array, Array]: ...

    @property
    def may_close(self) -> Array: ...


class Rule(ABC):
    """All that a market says of one kind. Where it says nothing, the rule is there, and empty."""

    keys: ClassVar[tuple[str, ...]]
    """Its arguments of `Market`, which are its keys in a file too."""
    version: ClassVar[int] = 3
    """The first of the market file that has it."""
    its_projects: ClassVar[str] = "its projects"
    """Ends "only 2 students listed", after the name of one of its groups."""

    @classmethod
    @abstractmethod
    def of(cls, given: Mapping[str, Any], facts: Facts, problems: Problems) -> Self:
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

    def in_any_order(self, facts: Facts) -> object:
        """Equal for rules that say the same."""
        return unordered(self.arguments(facts.rosters))

    def counts(self, sides: Sides) -> Counts:
        """What must hold."""
        return Counts.none(sides.graph.size)

    def wishes(self, sides: Sides) -> Counts:
        """What may be missed."""
        return Counts.none(sides.graph.size)

    def projects(self, subject: int) -> tuple[int, ...]:
        """The right agents whose pairs make a group, if it is made so."""
        return ()

    def choosing(self, sides: Sides, so_far: Choosing) -> Choosing:
        """Most rules do not change what blocks."""
        return so_far

    # Its words. These are true of any group, so a new kind of rule need only say them better.

    @abstractmethod
    def called(self, rosters: Rosters, subject: int, is_opening: bool = False) -> str:
        """A group's name, within a sentence or at the start of one."""

    def name(self, subject: int) -> str:
        """That of the rule which a group comes from, as `Verdict.broken_rules` has it."""
        return self.keys[0]

    @property
    def names(self) -> list[str]:
        """Those of the rules in it that `without` can leave out."""
        return []

    def without(self, name: str) -> Self:
        return self

    def title(self, name: str, is_for_letter: bool = False) -> str:
        """One of `names`, within a sentence. A letter must name no left agent."""
        return f"the rule {quoted(name)}"

    def missed(self, rosters: Rosters, subject: int, miss: Miss) -> str:
        bound = f"needs {miss.least:,}" if miss.load < miss.least else f"allows {miss.most:,}"
        return f"{self.called(rosters, subject)} has {miss.load:,} and {bound}"

    def asks(self, rosters: Rosters, subject: int, least: int, most: int | None) -> str:
        """For a conflict: a group's limit; or with no `most`, that it has its `least` or none."""
        bound = f"needs {least:,} or none" if most is None else f"allows {most:,}"
        return f"{self.called(rosters, subject)}, which {bound}"

    def notices(self, sides: Sides) -> list[str]:
        """What its author should know before anything is run."""
        return []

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
        return []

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


def unordered(value: Any) -> Any:
    """Equal for lists and mappings with the same items in any order, at any depth."""
    if isinstance(value, Mapping):
        return frozenset((key, unordered(own)) for key, own in value.items())
    return frozenset(map(unordered, value)) if isinstance(value, list) else value


@contextmanager
def placed(key: str, place: int, name: Any = None) -> Iterator[None]:
    """Say where the faults of one item of a list are."""
    try:
        yield
    except InputError as error:
        where = f"{key}[{place}]" + (f" ({quoted(name)})" if isinstance(name, str) else "")
        found = [
            replace(p, cause=f"{where}: {p.cause.removeprefix(': ')}") for p in error.__core__.found
        ]
        raise InputError(found, error.__core__.more) from None


def each_of(
    given: Mapping[str, Any], key: str, make: Callable[[Any], Item], problems: Problems
) -> tuple[Item, ...]:
    """For a rule that is a list. An item for which `make` raises `InputError` adds its faults."""
    if (items := given.get(key)) is None:
        return ()
    if not is_collection(items):
        raise InputError(f"{key} must be a list, not {type(items).__name__}; put it in [ ]")
    found = []
    for place, item in enumerate(ordered(items)):
        try:
            with placed(key, place, item.get("name") if isinstance(item, Mapping) else None):
                found.append(make(item))
        except InputError as error:
            for problem in error.__core__.found:
                problems.add(problem)
    return tuple(found)


def agents_of(names: Any, where: str, roster: Roster, problems: Problems) -> list[int]:
    if not is_collection(names):
        raise InputError(f"{where or 'it'} must be a list of names")
    found = [(name, roster.find(name)) for name in ordered(names)]
    for name, agent in found:
        if agent < 0:
            problems.add("" if problems.full else f"{where}: {roster.unknown(name)}")
    return [agent for _, agent in found if agent >= 0]
