"""The questions to put next, each with only those answers that lead to a market."""

from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from ..errors import Option, Place, Problem
from ..explain.readings import effects
from ..model.market import Market
from . import ways_out
from .account import doubts, is_hollow
from .findings import Findings
from .plan import Offer, Plan
from .recognise.given import Given
from .ways_out import Open

_MOST_STEPS = 4
"""How many further answers are followed to see where one leads."""
_LAST_RESORT = "; correct the file, or give each column its role with the answer 'HEADING=ROLE'"


class Attempt(NamedTuple):
    """One reading, by the best guess at whatever is open."""

    plan: Plan | None
    market: Market | None
    findings: Findings
    problems: list[Problem]


class Answer(NamedTuple):
    label: str
    options: tuple[Option, ...]
    effect: str
    """The market that it leads to, in words, if any later questions get their first answers."""

    @property
    def text(self) -> str:
        return f"{self.label} → {self.effect}"


class Query(NamedTuple):
    """With no answers, the files need mending, or their columns need roles."""

    text: str
    place: Place | None
    answers: list[Answer]

    @property
    def full_text(self) -> str:
        return f"{self.place}: {self.text}" if self.place else self.text


class _Outcome(NamedTuple):
    offer: Offer
    market: Market
    doubts: list[str]
    repairs: int
    """How many ways out it takes, each of which sets aside something that the files say."""


def answered(given: Given, options: tuple[Option, ...]) -> Given:
    return reduce(Given.told, options, given)


class Interview:
    def __init__(self, attempt: Callable[[Given], Attempt]) -> None:
        self._attempt = attempt

    def questions(self, given: Given) -> list[Query]:
        """Empty once the files can be read. The first settles most, and may change the rest."""
        now = self._attempt(given)
        if now.plan is None:
            return [Query(now.problems[0].worded(), None, [])]
        open_ = ways_out.of_questions(now.plan.questions)
        asked = [(own, list(self._outcomes(given, own.offers))) for own in open_]
        asked = [(own, outcomes) for own, outcomes in asked if outcomes]
        is_fault = bool(now.problems) and not asked
        if is_fault:
            fault = ways_out.of_faults(now.plan, now.findings, now.problems)
            asked = [(fault, list(self._outcomes(given, fault.offers, repairs=1)))]
        elif open_ and not asked:
            asked = [(open_[0], [])]
        if asked and (is_fault or all(own.doubts for own in asked[0][1])):
            others = self._outcomes(given, now.plan.other_readings, steps=1)
            asked[0] = asked[0][0], _merged(asked[0][1], [o for o in others if not o.doubts])
        return [_query(*own) for own in asked]

    def _outcomes(
        self, given: Given, offers: Sequence[Offer], repairs: int = 0, steps: int = _MOST_STEPS
    ) -> Iterator[_Outcome]:
        for offer in offers:
            told = answered(given, offer.options)
            for step in range(repairs, repairs + steps):
                now = self._attempt(told)
                if now.market and not (step and is_hollow(now.market, now.findings)):
                    yield _Outcome(offer, now.market, doubts(now.market, now.findings), step)
                if now.market or now.plan is None:
                    break
                further = ways_out.of_faults(now.plan, now.findings, now.problems).offers
                if not further:
                    break
                told = answered(told, further[0].options)


def _merged(repairs: list[_Outcome], readings: list[_Outcome]) -> list[_Outcome]:
    """One for each market. Another reading leads only if it keeps more than any repair does."""
    most = max((own.market.pair_count for own in repairs), default=0)
    ahead = [own for own in readings if own.market.pair_count > most]
    behind = [own for own in readings if 2 * own.market.pair_count > most]
    kept: list[_Outcome] = []
    for own in (*ahead, *sorted(repairs, key=lambda own: own.repairs), *behind):
        if all(own.market != other.market for other in kept):
            kept.append(own)
    return kept


def _query(question: Open, outcomes: list[_Outcome]) -> Query:
    """Answers that give an odd market are offered only if no other is left."""
    kept = [own for own in outcomes if not own.doubts] or outcomes
    answers = [
        Answer(*own.offer, "; but ".join([effect, *own.doubts]))
        for own, effect in zip(kept, effects([own.market for own in kept]), strict=True)
    ]
    return Query(question.text + _LAST_RESORT * (not answers), question.place, answers)
