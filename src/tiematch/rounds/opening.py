"""A round's file as the source of a market."""

from collections.abc import Sequence
from typing import Any

from ..errors import InputError
from ..model.market import Market
from ..reading import plan_file
from ..reading.by_plan import market_of
from ..reading.inquiry import Inquiry
from ..reading.plan import Plan
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..reading.tables.sources import Sources
from . import round_file
from .round import Round


class RoundInquiry(Inquiry):
    """An inquiry that may also be given a saved round, which brings its own plan and files."""

    def __init__(self, given: Sequence[Any], rules: Any = None) -> None:
        super().__init__(given, rules=rules)
        self.round: Round | None = None
        saved = next(filter(round_file.is_round, self.files), None)
        if saved is None:
            return
        self.round = round_file.parsed(saved)
        if len(given) > 1:
            raise InputError(f"{saved.name}: a round holds its own files; give it alone")
        if not self.round.plan:
            raise InputError(f"{saved.name}: its files are not read yet; open it in 'tiematch app'")
        self.sources = Sources(round_file.finder(self.round.inputs))
        self.plan_file = files.held(round_file.PLAN_NAME, self.round.plan.encode())

    def market(self, given: Given, plan: Plan | None = None) -> Market:
        market = super().market(given, plan)
        return self.round.changes.applied(market) if self.round else market


def market_of_files(saved: Round) -> Market:
    """Before the round's changes."""
    sources = Sources(round_file.finder(saved.inputs))
    plan = plan_file.parsed(round_file.PLAN_NAME, saved.plan.encode())
    if plan.questions:
        raise InputError([question.as_problem for question in plan.questions])
    return market_of(plan, sources)
