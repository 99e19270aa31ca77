"""What each kind of rule does, and the checks on names that they share."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping
from typing import Any, ClassVar, Protocol, Self

from ..engine.arrays import Array
from ..engine.graph import Entries, Graph
from ..errors import InputError, Problems
from ..sides.names import Roster
from .choosing import Choosing
from .counts import Counts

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
