"""Why no matching of the kind asked for exists."""

from typing import NamedTuple

from ..model.conflicts import Conflict
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market
from ..sides.names import SIDES
from ..words import STABLE, counted, listed, plural
from . import impasses
from .conflicts import Conflicts

SHOWN_CASES = 3


class Grounds(NamedTuple):
    headline: str
    cases: tuple[tuple[Conflict, str], ...] = ()
    more: int = 0
    closing: tuple[str, ...] = ()

    @property
    def text(self) -> str:
        cases = [f"{number}. {text}" for number, (_, text) in enumerate(self.cases, 1)]
        return "\n".join([self.headline, *cases, *self.closing])


def grounds(explanation: Explanation) -> Grounds:
    refusal = core(explanation)
    market, stable = refusal.market, STABLE.get(refusal.stability, "")
    demands = " and also ".join(
        f"{verb} {listed([core(market).called(pair) for pair in pairs], 10)}"
        for verb, pairs in (("pairs", refusal.force), ("avoids pairing", refusal.forbid))
        if pairs
    )
    if refusal.by_rules:
        headline, *rest = impasses.sentences(refusal, refusal.by_rules, demands)
        return Grounds(headline, closing=tuple(rest))
    if demands:
        return Grounds(impasses.aside(core(market), f"No {stable} matching {demands}."))
    strong = refusal.stability == "strong"
    found = Conflicts(market, strong)
    cases = found.clearest(SHOWN_CASES)
    more = found.count - len(cases)
    closing = [f"The same trouble arises in {counted(more, 'other tie')}."] if more else []
    if cases and not cases[0].conclusive:
        closing.append(
            f"No rearrangement gets round this: following every list down from the top shows "
            f"that a {stable} matching would need at least "
            f"{counted(found.pairs_needed, 'pair')}, and could have at most "
            f"{found.pairs_possible:,}."
        )
    texts = tuple((case, _case_text(market, strong, case)) for case in cases)
    headline = impasses.aside(core(market), f"No {stable} matching exists.")
    return Grounds(headline, texts, more, tuple(closing))


def _case_text(market: Market, strong: bool, case: Conflict) -> str:
    side = SIDES.index(case.side)
    own, other = core(market).rosters[side], core(market).rosters[1 - side]
    host = own.called(case.agent)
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
    left, right = core(market).rosters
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
