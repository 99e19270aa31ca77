"""Why no matching of the kind asked for exists: structured, and as text."""

from collections.abc import Sequence
from dataclasses import asdict
from functools import cached_property
from typing import Any

from .conflicts import Conflict, Conflicts
from .market import Market
from .names import SIDES, Pair
from .words import STABLE, counted, listed, plural

SHOWN_CASES = 3


class Explanation:
    """Either the market's ties rule the matching out (`cases`), or `force` and `forbid` do.

    It is worked out when first read, so catching `NoStableMatching` costs nothing.
    """

    def __init__(
        self,
        market: Market,
        stability: str,
        force: Sequence[Pair] = (),
        forbid: Sequence[Pair] = (),
    ) -> None:
        self._market = market
        self.stability = stability
        """The kind of matching that does not exist."""
        self.force = list(force)
        """Forced pairs that, with `forbid`, cannot all be met."""
        self.forbid = list(forbid)
        """Forbidden pairs that, with `force`, cannot all be met."""

    @cached_property
    def _found(self) -> tuple[list[Conflict], int, int, int]:
        if self.force or self.forbid:
            return [], 0, 0, 0
        found = Conflicts(self._market, self.stability == "strong")
        return found.clearest(SHOWN_CASES), found.count, found.pairs_needed, found.pairs_possible

    @property
    def cases(self) -> list[Conflict]:
        """The clearest few of the ties at fault."""
        return self._found[0]

    @property
    def more(self) -> int:
        """How many more such ties were found."""
        return self._found[1] - len(self.cases)

    @property
    def text(self) -> str:
        """The whole explanation, a paragraph a line."""
        cases = [f"{i}. {self._case_text(case)}" for i, case in enumerate(self.cases, 1)]
        return "\n".join([self._headline(), *cases, *self._closing()])

    def as_dict(self) -> dict[str, Any]:
        """Ready for JSON, with names as strings."""
        cases = []
        for case in self.cases:
            fields = asdict(case) | {"agent": str(case.agent), "text": self._case_text(case)}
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

    def _headline(self) -> str:
        stable = STABLE[self.stability]
        if not (self.force or self.forbid):
            return f"No {stable} matching exists."
        demands = [
            f"{verb} {listed([self._market._called(pair) for pair in pairs], 10)}"
            for verb, pairs in (("pairs", self.force), ("avoids pairing", self.forbid))
            if pairs
        ]
        return f"No {stable} matching {' and also '.join(demands)}."

    def _case_text(self, case: Conflict) -> str:
        side = SIDES.index(case.side)
        own, other = self._market._rosters[side], self._market._rosters[1 - side]
        host = own.called(case.agent)
        strong = self.stability == "strong"
        behind = f", behind {other.all_called(case.ahead, 4)}" if case.ahead else ""
        claimants = counted(len(case.ahead) + len(case.tied), other.noun)
        sentences = [
            f"{own.opening(case.agent)} has room for {case.seats:,} and ranks "
            f"{other.all_called(case.tied)} equally{behind}. That makes {claimants}, so at least "
            "one is left out."
        ]
        as_good = "as much" if strong else "more"
        if case.conclusive:
            sentences.append(
                f"The one left out would {'gain' if strong else 'lose nothing'} by pairing with "
                f"{host}, and {host} would lose nothing: the two block."
            )
            return " ".join(sentences)
        sentences.append(
            f"That one blocks with {host}, unless it gets its fill of {plural(own.noun)} "
            f"that it likes {as_good}, or {host} gets its fill from above the tie."
        )
        left, right = self._market._rosters
        obstacles = []
        if case.oversubscribed:
            verb = "has" if len(case.oversubscribed) == 1 else "have"
            obstacles.append(
                f"{right.all_called(case.oversubscribed, 4)} {verb} more takers than seats"
            )
        if case.drawn_away:
            verb = "has" if len(case.drawn_away) == 1 else "have"
            obstacles.append(
                f"{left.all_called(case.drawn_away, 4)}, who could fill the gap, {verb} other "
                "choices that are at least as good"
            )
        if obstacles:
            sentences.append(f"But {'; and '.join(obstacles)}.")
        return " ".join(sentences)

    def _closing(self) -> list[str]:
        lines = []
        if self.more:
            lines.append(f"The same trouble arises in {counted(self.more, 'other tie')}.")
        if self.cases and not self.cases[0].conclusive:
            _, _, needed, possible = self._found
            lines.append(
                f"No rearrangement gets round this: following every list down from the top shows "
                f"that a {STABLE[self.stability]} matching would need at least "
                f"{counted(needed, 'pair')}, and could have at most {possible:,}."
            )
        return lines

    def __str__(self) -> str:
        return self.text

    def __repr__(self) -> str:
        return f"<Explanation: {self._headline()}>"
