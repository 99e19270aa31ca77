"""That no matching of the kind asked for exists, and why."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any, NamedTuple

from ..sides.names import Pair
from . import views
from .conflicts import Conflict
from .market import Market


class Impasse(NamedTuple):
    """What is known where the rules leave no matching.

    A group is given by its rule's place in `Rules`, and by its subject.
    """

    conflicting: tuple[tuple[int, int], ...] = ()
    """The groups whose minimums conflict."""
    most: int | None = None
    """How many of the places that those minimums need can be filled at once, if that is known."""
    lowered: tuple[tuple[int, int, int], ...] = ()
    """A change that would do: groups, each with its new minimum."""
    is_least: bool = False
    """Whether it is proved that no smaller total change would."""
    placed_without_stability: int | None = None
    """If only stability stands in the way: the most pairs without it, if that is proved."""
    is_only_stability: bool = False
    drops_stability: bool = False
    """Whether the change was shown to do only if stability is given up too."""
    has_minimums: bool = True
    """Whether any took part. `solve` passes over those that the market has."""
    limits: tuple[tuple[int, int], ...] = ()
    """The groups whose limits take part in the conflict."""
    gaps: tuple[tuple[int, int], ...] = ()
    """Those that take part by needing their minimum or nobody."""
    raised: tuple[tuple[int, int, int], ...] = ()
    """More of the change, where minimums alone will not do: groups, each with its new limit."""
    dropped: tuple[tuple[int, int], ...] = ()
    """And the groups to let off needing their minimum or nobody."""

    @classmethod
    def of_version_1(cls, state: Sequence[Any]) -> "Impasse":
        """Its advice may have ignored stability, and its count of pairs was not always the most."""
        projects, supervisors, most, lowered, is_least, placed = state
        groups = (*((0, project) for project in projects), *((1, own) for own in supervisors))
        return cls(groups, most, lowered, is_least, None, placed is not None, placed is None)


class Refusal(NamedTuple):
    """The core of an explanation: what cannot be had together."""

    market: Market
    stability: str
    force: tuple[Pair, ...]
    forbid: tuple[Pair, ...]
    by_rules: Impasse | None = None


class Explanation:
    """Either the market's ties rule the matching out (`cases`), or its rules or demands do.

    It is worked out when first read, so catching `NoStableMatching` costs nothing.
    """

    def __init__(
        self,
        market: Market,
        stability: str,
        force: Sequence[Pair] = (),
        forbid: Sequence[Pair] = (),
    ) -> None:
        self.__core__ = Refusal(market, stability, tuple(force), tuple(forbid))

    @property
    def stability(self) -> str:
        """The kind of matching that does not exist."""
        return self.__core__.stability

    @property
    def force(self) -> list[Pair]:
        """Forced pairs that, with `forbid`, cannot all be met."""
        return list(self.__core__.force)

    @property
    def forbid(self) -> list[Pair]:
        """Forbidden pairs that, with `force`, cannot all be met."""
        return list(self.__core__.forbid)

    @cached_property
    def _grounds(self) -> Any:
        return views.grounds(self)

    @property
    def cases(self) -> list[Conflict]:
        """The clearest few of the ties at fault."""
        return [case for case, _ in self._grounds.cases]

    @property
    def more(self) -> int:
        """How many more such ties were found."""
        return int(self._grounds.more)

    @property
    def text(self) -> str:
        """The whole explanation, a paragraph a line."""
        return str(self._grounds.text)

    def certificate(self) -> dict[str, Any]:
        """A proof, ready for JSON, that `tiematch check --certificate` verifies without the engine.

        Raises `InputError` where the ties alone are not to blame, but rules or demands.
        """
        return dict(views.certificate(self))

    def as_dict(self) -> dict[str, Any]:
        """Ready for JSON, with names as strings."""
        cases = []
        for case, text in self._grounds.cases:
            fields = asdict(case) | {"agent": str(case.agent), "text": text}
            cases.append(
                {k: list(map(str, v)) if isinstance(v, tuple) else v for k, v in fields.items()}
            )
        return {
            "stability": self.stability,
            "text": self.text,
            "cases": cases,
            "more": self.more,
            "force": [list(map(str, pair)) for pair in self.force],
            "forbid": [list(map(str, pair)) for pair in self.forbid],
        }

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Explanation: {self._grounds.headline}>"

    def __getstate__(self) -> dict[str, Any]:
        *refusal, impasse = self.__core__
        return {"version": 2, "refusal": tuple(refusal), "impasse": impasse and tuple(impasse)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if "version" not in state:  # Version 0.1 pickled its attributes.
            demands = tuple(state["force"]), tuple(state["forbid"])
            state = {"refusal": (state["_market"], state["stability"], *demands)}
        impasse = state.get("impasse")
        if impasse:
            impasse = Impasse.of_version_1(impasse) if state["version"] == 1 else Impasse(*impasse)
        self.__core__ = Refusal(*state["refusal"])._replace(by_rules=impasse)
