"""The names of one side's agents, and finding an agent by name."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from numbers import Integral
from typing import Any, Literal, TypeAlias

from ..engine.arrays import Array
from ..errors import InputError
from ..words import capitalised, listed, plural, quoted, shown

Name: TypeAlias = str | int
Pair: TypeAlias = tuple[Name, Name]
Side: TypeAlias = Literal["left", "right"]

SIDES: tuple[Side, Side] = ("left", "right")
DEFAULT_NOUNS = ("left agent", "right agent")
MAX_AGENTS = 50_000_000
MAX_PAIRS = 500_000_000
_MOST_NAMES_COMPARED = 100_000


class Roster:
    """`noun` is what one of these agents is called, such as "student"."""

    def __init__(self, names: Sequence[Name], noun: str) -> None:
        self.names = names if isinstance(names, range) else tuple(names)
        self.noun = noun

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def index(self) -> dict[Any, int]:
        return dict(zip(self.names, range(len(self.names)), strict=True))

    def find(self, name: object) -> int:
        """The agent's number, or -1."""
        if not is_name(name):
            return -1
        if isinstance(self.names, range):
            return int(name) if isinstance(name, Integral) and int(name) in self.names else -1
        return self.index.get(name, -1)

    def require(self, name: object) -> int:
        agent = self.find(name)
        if agent < 0:
            raise InputError(self.unknown(name))
        return agent

    def of(self, agents: Array) -> list[Name]:
        numbers: list[Any] = agents.tolist()
        return numbers if isinstance(self.names, range) else [self.names[a] for a in numbers]

    def unknown(self, name: object) -> str:
        return (
            f"{quoted(name)} is not one of the {plural(self.noun)}; {suggestion(name, self.names)}"
        )

    def called(self, name: Name) -> str:
        """A name for use in a sentence: a bare number needs its noun."""
        return f"{self.noun} {name}" if str(name).isdigit() else shown(name)

    def opening(self, name: Name) -> str:
        """`called`, at the start of a sentence. A name keeps its own case."""
        return capitalised(self.called(name)) if str(name).isdigit() else shown(name)

    def called_at(self, agent: int, is_opening: bool = False) -> str:
        return (self.opening if is_opening else self.called)(self.names[agent])

    def all_called(self, names: Sequence[Name], limit: int = 6) -> str:
        if len(names) == 1:
            return self.called(names[0])
        numbers = all(str(name).isdigit() for name in names[:limit])
        return f"{plural(self.noun)} {listed(names, limit)}" if numbers else listed(names, limit)


def is_name(value: object) -> bool:
    return type(value) in (str, int) or (
        isinstance(value, str | Integral) and not isinstance(value, bool)
    )


def names_among(values: list[Any]) -> list[Name]:
    return values if set(map(type, values)) <= {str, int} else list(filter(is_name, values))


def checked_names(values: Iterable[Any], where: str) -> list[Name]:
    """Plain `str` and `int` names; NumPy's kinds are converted."""
    names = list(values)
    if set(map(type, names)) <= {str, int}:
        return names
    for name in names:
        if not is_name(name):
            raise InputError(f"{where}: {quoted(name)} cannot be a name; use text or an integer")
    return [str.__str__(name) if isinstance(name, str) else int(name) for name in names]


def nearest(name: object, names: Sequence[Name], likeness: int = 60) -> Name | None:
    """The name that this is most likely a misspelling of."""
    from rapidfuzz import fuzz, process

    texts = [str(known).casefold() for known in names[:_MOST_NAMES_COMPARED]]
    found = process.extractOne(
        str(name)[:500].casefold(), texts, scorer=fuzz.ratio, score_cutoff=likeness
    )
    return names[found[2]] if found else None


def suggestion(name: object, names: Sequence[Name]) -> str:
    if (meant := nearest(name, names)) is not None:
        return f"did you mean {quoted(meant)}?"
    return (
        f"they are {listed(names[:1000], 5)}" if 0 < len(names) <= 1000 else "add it or correct it"
    )


def side_index(side: str) -> int:
    return SIDES.index(one_of("side", side, SIDES))


def one_of(argument: str, value: Any, choices: Sequence[str]) -> Any:
    if not isinstance(value, str) or value not in choices:
        options = listed([repr(choice) for choice in choices], 10, "or")
        raise InputError(f"{argument} must be {options}, not {quoted(value)}")
    return value


def check_size(agents: int, pairs: int, where: str) -> None:
    if agents > MAX_AGENTS or pairs > MAX_PAIRS:
        raise InputError(
            f"{where}: too large; the limits are {MAX_AGENTS:,} agents a side and "
            f"{MAX_PAIRS:,} pairs"
        )
