"""`compare`: the allocations worth choosing among."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..aims.table import AIMS
from ..errors import BudgetExceeded, NoStableMatching
from ..model.comparison import Alternative, Comparison
from ..model.facade import core
from ..model.market import Market, require_market
from ..model.request import DEFAULT_AIMS, Request
from . import allocating
from .requests import Progress, with_checked_options

_WAYS = (
    ("lottery", ("lottery",), "weak", 0.0),
    ("improved lottery", ("improved-lottery",), "weak", 0.02),
    ("best without stability", DEFAULT_AIMS, "none", 0.03),
    ("strongly stable", DEFAULT_AIMS, "strong", 0.02),
    ("most placed", DEFAULT_AIMS, "weak", 0.53),
    ("best ranks", ("ranks",), "weak", 0.4),
)
"""The quick ones first, each with its share of the work."""
_SHOWN = (
    "lottery",
    "improved lottery",
    "most placed",
    "best ranks",
    "strongly stable",
    "best without stability",
)
_SUPERLATIVES = ("most placed", "best ranks", "best without stability")


def compare(
    market: Market,
    *,
    force: Any = None,
    forbid: Any = None,
    seed: int = 0,
    effort: float | None = None,
    time_limit: float | None = None,
    progress: Callable[[float], object] | None = None,
) -> Comparison:
    """A lottery, an improved one, the most placed, the best ranks, a strongly stable matching if
    there is one, and the best without stability. Those with equal figures are merged.

    The lotteries are left out where there are minimums or demands, which they cannot meet. The
    arguments are as for `allocate`, and `time_limit` is shared among the searches. Ctrl-C gives
    the rows found so far.
    """
    request = Request(force=force, forbid=forbid, seed=seed, effort=effort, time_limit=time_limit)
    return merged(list(alternatives(require_market(market), request, progress)))


def alternatives(
    market: Market, given: Request, progress: Progress = None
) -> Iterator[Alternative]:
    """Each as soon as it is found. Raises `NoStableMatching` if no matching meets the rules."""
    given, done = with_checked_options(market, given), 0.0
    is_bound = given.has_demands or core(market).counts.has_minimums
    has_any = False
    for name, aims, stability, share in _WAYS:
        if (is_bound and "lottery" in name) or (
            core(market).choosing.is_undefined and stability != "none"
        ):
            continue
        seconds = given.time_limit and share and given.time_limit * max(share, 0.1)
        request = replace(given, stability=stability, aims=aims, time_limit=seconds or None)
        report = progress and partial(_report, progress, done, share)
        try:
            matching = allocating.answer(market, request, report)
        except (NoStableMatching, BudgetExceeded):
            if stability == "none":
                raise
        except KeyboardInterrupt:
            if not has_any:
                raise
            return
        else:
            has_any, proof = True, core(matching).proof
            yield Alternative.of(name, matching)
            if proof and proof.ended_by == "interrupt":
                return
        done += share


def _report(progress: Callable[[float], object], done: float, share: float, own: float) -> None:
    progress(done + share * own)


def unbeaten(found: list[Alternative]) -> list[Alternative]:
    """A search can miss what another way finds. Each name that says "most" or "best" goes to the
    best matching found of its kind; an interrupted search keeps its own, which is marked so."""
    return [_best_for(row, found) if row.names[0] in _SUPERLATIVES else row for row in found]


def _best_for(row: Alternative, found: list[Alternative]) -> Alternative:
    market, data = row.matching.market, core(row.matching)
    if data.request is None or (data.proof and data.proof.ended_by == "interrupt"):
        return row
    names, stability = next(way[1:3] for way in _WAYS if way[0] == row.names[0])
    aims = [AIMS[name](market, data.request, core(market).choosing) for name in names]

    def losses(other: Alternative) -> list[int]:
        return [goal.loss(core(other.matching).pairs) for aim in aims for goal in aim.goals]

    rivals = [other for other in found if stability == "none" or other.blocking_pairs == 0]
    best = min([row, *rivals], key=losses)
    return replace(best, names=row.names, strategy_proof=False)


def merged(found: list[Alternative]) -> Comparison:
    """The first of equal rows stands for them all, so a lottery keeps its guarantee.

    The figures do not show strong stability, so that name joins only a matching that has it.
    """
    rows: dict[object, Alternative] = {}
    for row in sorted(unbeaten(found), key=lambda row: _SHOWN.index(row.names[0])):
        key: object = row.figures
        if row.names[0] == "strongly stable" and rows.get(key, row).strongly_blocking_pairs:
            key = row.names
        first = rows.get(key)
        rows[key] = replace(first, names=first.names + row.names) if first else row
    return Comparison(rows.values())


def suggested(found: list[Alternative]) -> Alternative:
    """What `allocate` would give, or is nearest to it so far: stable if priorities count."""
    counts = core(found[0].matching.market).choosing.usual_stability != "none"
    rows = [row for row in found if counts and row.options["stability"] != "none"] or found
    usual = "most placed" if counts else "best without stability"
    return min(rows, key=lambda row: (-row.placed, row.mean_rank or 0, row.names[0] != usual))
