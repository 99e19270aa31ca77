"""The exceptions that tiematch raises on purpose."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .model.explanation import Explanation

SHOWN_PROBLEMS = 20


class InputError(ValueError):
    """The input is wrong or unclear. `problems` has a line a fault: place, cause and remedy."""

    def __init__(self, problems: str | Sequence[str], more: int = 0) -> None:
        self.problems = [problems] if isinstance(problems, str) else list(problems)
        self._more = more
        super().__init__(self.problems, more)

    def __str__(self) -> str:
        total = len(self.problems) + self._more
        if total == 1:
            return self.problems[0]
        lines = [f"  {problem}" for problem in self.problems[:SHOWN_PROBLEMS]]
        if total > len(lines):
            lines.append(f"  and {total - len(lines):,} more")
        return "\n".join([f"{total:,} problems:", *lines])


class Problems:
    """Gathers faults so that they are reported together. Past a few it only counts them."""

    def __init__(self) -> None:
        self._lines: list[str] = []
        self._more = 0

    @property
    def full(self) -> bool:
        """Whether a further fault would only be counted, so that wording it is wasted work."""
        return len(self._lines) >= SHOWN_PROBLEMS

    def add(self, problem: str) -> None:
        if self.full:
            self._more += 1
        else:
            self._lines.append(problem)

    def raise_any(self) -> None:
        if self._lines:
            raise InputError(self._lines, self._more)


class NoStableMatching(Exception):
    """It is proved that no matching of the kind asked for exists; `explanation` says why."""

    def __init__(self, explanation: "Explanation") -> None:
        super().__init__(explanation)
        self.explanation = explanation


class BudgetExceeded(Exception):
    """The work allowed ran out before an answer. A count gives a proven `lower_bound`."""

    def __init__(self, message: str, lower_bound: int | None = None) -> None:
        super().__init__(message)
        self.lower_bound = lower_bound

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (str(self), self.lower_bound)
