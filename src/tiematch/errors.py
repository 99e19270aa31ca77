"""The exceptions that tiematch raises on purpose, and the fields of a fault in the input."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

SHOWN_PROBLEMS = 20


class Place(NamedTuple):
    """`row` counts from 1, as a spreadsheet shows it, and `column` from 0."""

    file: str
    row: int | None = None
    column: int | None = None

    def __str__(self) -> str:
        row = "" if self.row is None else f", row {self.row}"
        if self.column is None:
            return self.file + row
        return f"{self.file}{row}, column {self.column + 1} ({column_letters(self.column)})"


def column_letters(column: int) -> str:
    letters, rest = "", column + 1
    while rest:
        rest, letter = divmod(rest - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return letters


class Option(NamedTuple):
    """A remedy that is an argument in Python, a flag on the command line, a button in a page."""

    name: str
    value: Any
    meaning: str = ""

    @property
    def label(self) -> str:
        """For someone who chooses it from a list."""
        if isinstance(self.value, bool):
            return self.meaning or f"{'a' if self.value else 'no'} {self.name.replace('_', ' ')}"
        value = str(self.value).rpartition("=")[2]
        return f"{value}: {self.meaning}" if self.meaning else value


def as_argument(option: Option) -> str:
    return f"{option.name}={option.value!r}"


@dataclass(frozen=True)
class Problem:
    """One fault. Any one of `options` mends it; so does `remedy`, which needs no option."""

    cause: str
    place: Place | None = None
    remedy: str = ""
    options: tuple[Option, ...] = ()

    def worded(self, spell: Callable[[Option], str] = as_argument) -> str:
        offers = " or ".join(
            spell(option) + (f" ({option.meaning})" if option.meaning else "")
            for option in self.options
        )
        remedies = ", or ".join(filter(None, [offers and f"say {offers}", self.remedy]))
        where = "" if self.place is None else f"{self.place}: "
        return where + self.cause + (f"; {remedies}" if remedies else "")


class InputError(ValueError):
    """The input is wrong or unclear. `problems` has a line a fault: place, cause and remedy."""

    def __init__(self, problems: str | Problem | Sequence[str | Problem], more: int = 0) -> None:
        given = [problems] if isinstance(problems, str | Problem) else problems
        self.__core__ = Problems([Problem(p) if isinstance(p, str) else p for p in given], more)
        super().__init__(self.problems, more)

    @property
    def problems(self) -> list[str]:
        """A line for each fault. Past a few, the rest are only counted in the message."""
        return [problem.worded() for problem in self.__core__.found]

    def __str__(self) -> str:
        return self.__core__.worded(as_argument)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.problems, self.__core__.more)

    def __setstate__(self, state: Any) -> None:
        """Version 0.1 pickled the arguments a second time, as attributes."""


class Problems:
    """Gathers faults so that they are reported together. Past a few it only counts them."""

    def __init__(self, found: Sequence[Problem] = (), more: int = 0) -> None:
        self.found = list(found)
        self.more = more

    @property
    def full(self) -> bool:
        """Whether a further fault would only be counted, so that wording it is wasted work."""
        return len(self.found) >= SHOWN_PROBLEMS

    def add(self, problem: str | Problem) -> None:
        if self.full:
            self.more += 1
        else:
            self.found.append(Problem(problem) if isinstance(problem, str) else problem)

    def raise_any(self) -> None:
        if self.found:
            raise InputError(self.found, self.more)

    def worded(self, spell: Callable[[Option], str]) -> str:
        lines = [problem.worded(spell) for problem in self.found[:SHOWN_PROBLEMS]]
        total = len(self.found) + self.more
        if total == 1:
            return lines[0]
        if total > len(lines):
            lines.append(f"and {total - len(lines):,} more")
        return "\n  ".join([f"{total:,} problems:", *lines])


class NoStableMatching(Exception):
    """It is proved that no matching of the kind asked for exists; `explanation` says why."""

    def __init__(self, explanation: Any) -> None:
        super().__init__(explanation)
        self.explanation = explanation


class BudgetExceeded(Exception):
    """The work allowed ran out before an answer. A count gives a proven `lower_bound`."""

    def __init__(self, message: str, lower_bound: int | None = None) -> None:
        super().__init__(message)
        self.lower_bound = lower_bound

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.lower_bound)
