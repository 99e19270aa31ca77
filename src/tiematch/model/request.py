"""What was asked for, and what was established about the answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from sys import version_info
from typing import Any, NamedTuple

import numpy as np

from ..sides.names import Pair

OPTIMA = ("left", "right", "egalitarian", "min-regret")
DEFAULT_AIMS = ("size", "ranks")
LOTTERIES = ("lottery", "improved-lottery")
"""Each may stand alone in place of the aims."""
DEFAULT_BUDGET = 20_000_000
"""The steps allowed for counting."""


@dataclass(frozen=True)
class Request:
    """Every front end makes one of these. None stands for an option that was not given."""

    stability: str | None = None
    optimal: str | None = None
    """One of `OPTIMA`, or "random"."""
    aim: str | None = None
    weights: Mapping[Pair, Any] | None = None
    force: tuple[Pair, ...] = ()
    forbid: tuple[Pair, ...] = ()
    seed: int = 0
    effort: float | None = None
    time_limit: float | None = None
    budget: float = DEFAULT_BUDGET
    aims: tuple[str, ...] = ()
    """Any at all make it a request to `allocate`, and not to `solve`."""
    unplaced_rank: int | None = None
    keeps_places: bool = False
    """Whether the weights mark the places of an earlier result, from which the search starts."""
    is_repair: bool = False
    """Whether to use only the quick and the exact methods."""

    @property
    def has_demands(self) -> bool:
        return bool(self.force or self.forbid)

    @property
    def criterion(self) -> str:
        """What chooses among strongly or super-stable matchings."""
        return "weights" if self.weights is not None else self.optimal or "left"

    def options(self) -> dict[str, Any]:
        """As a written result records them."""
        chosen_by: dict[str, Any] = {"optimal": self.criterion, "aim": self.aim or "size"}
        if self.aims:
            chosen_by = {"aims": ",".join(self.aims), "unplaced_rank": self.unplaced_rank}
        return {
            "stability": self.stability,
            **chosen_by,
            "seed": self.seed,
            "effort": self.effort,
            "time_limit": self.time_limit,
            "force": list(self.force),
            "forbid": list(self.forbid),
        }


class Finding(NamedTuple):
    """How a matching does by one aim."""

    aim: str
    proved: bool
    """Whether it is best by this aim, and by all before it."""
    value: Any = None
    bound: Any = None
    """No allowed matching that is as good by the earlier aims does better than this."""


@cache
def library_versions() -> tuple[tuple[str, str], ...]:
    """Of all that can decide a result: random draws, flows and CP-SAT."""
    import ortools

    python = f"{version_info.major}.{version_info.minor}"
    return ("python", python), ("numpy", np.__version__), ("ortools", vars(ortools)["__version__"])


@dataclass(frozen=True)
class Proof:
    """The one source of every claim that a matching is best.

    The *allowed* matchings have the stability `among`, and meet the request's demands.
    """

    among: str
    findings: tuple[Finding, ...] = ()
    unused: tuple[str, ...] = ()
    """The request's options that had no effect."""
    effort_lowered: bool = False
    libraries: tuple[tuple[str, str], ...] = field(default_factory=library_versions)
    ended_by: str = ""
    lottery: tuple[int, int] | None = None
    """For `allocate`: the pairs that a plain lottery makes, and how many are at rank 1."""

    def is_whole(self, request: Request | None) -> bool:
        """Whether all is proved, and no criterion but the default was passed over."""
        dropped = {"weights", "optimal"} & set(self.unused)
        if dropped and request is not None and not request.aims and request.criterion != "left":
            return False
        return bool(self.findings) and all(finding.proved for finding in self.findings)


@dataclass(frozen=True)
class SearchRecord:
    """What the search for a weakly stable matching established."""

    aim: str
    """What was sought, as `solve` names it: "size", "blocking" or "lottery"."""
    size_bound: int
    """No weakly stable matching that meets `force` and `forbid` has more pairs."""
    blocking_bound: int
    """The best matching by this aim has at least this many strongly blocking pairs."""
    lottery_size: int
    """The pairs that deferred acceptance makes when ties are broken by the seed."""
    lottery_blocking: int
    """The strongly blocking pairs that it leaves."""
    ended_by: str
    """By "proof", "bound" (on the first goal), "budget", "time limit", "interrupt" or "lottery"."""
