"""`compare`: the allocations worth choosing among."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

from ..aims.table import AIMS
from ..errors import BudgetExceeded, NoStableMatching
from ..model.comparison import Alternative, Comparison, RuleCost
from ..model.facade import core, wrap
from ..model.market import Market, require_market
from ..model.matching import Matching
from ..model.request import DEFAULT_AIMS, Request
from . import allocating
from .requests import Progress, with_checked_options

Way = tuple[str, tuple[str, ...], str, float]
_WAYS: tuple[Way, ...] = (
    ("lottery", ("lottery",), "weak", 0.0),
    ("improved lottery", ("improved-lottery",), "weak", 0.02),
    ("best without stability", DEFAULT_AIMS, "none", 0.03),
    ("strongly stable", DEFAULT_AIMS, "strong", 0.02),
    ("most placed", DEFAULT_AIMS, "weak", 0.53),
    ("best ranks", ("ranks",), "weak", 0.4),
    ("wishes last", (*DEFAULT_AIMS, "wishes"), "auto", 0.3),
)
"""The quick ones first, each with its share of the work."""
MOST_RULES_PRICED = 12
"""Each costs a search."""
PRICING_SHARE = 0.4
"""Of the time and the progress, where there are rules to price."""
_CERTAINTIES = (("about", "at most"), ("at least", "exactly"))
"""Of a difference in places: by whether the most is proved with the rule, and then without it."""
_SHOWN = (
    "lottery",
    "improved lottery",
    "most placed",
    "best ranks",
    "strongly stable",
    "best without stability",
    "wishes last",
)
_SUPERLATIVES = ("most placed", "best ranks", "best without stability", "wishes last")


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

    With soft rules, one more row puts them last. `rule_costs` has what each named rule costs.

    The lotteries are left out where there are minimums or demands, which they cannot meet. The
    arguments are as for `allocate`, and `time_limit` is shared among the searches. Ctrl-C gives
    the rows found so far.
    """
    request = Request(force=force, forbid=forbid, seed=seed, effort=effort, time_limit=time_limit)
    return compared(require_market(market), request, progress)


def compared(market: Market, given: Request, progress: Progress = None) -> Comparison:
    given, rules = with_checked_options(market, given), core(market).rules
    named = [(at, name) for at, rule in enumerate(rules) for name in rule.names][:MOST_RULES_PRICED]
    if not named:
        return merged(list(alternatives(market, given, progress)))
    done, share = 1 - PRICING_SHARE, PRICING_SHARE / len(named)
    request = replace(given, time_limit=given.time_limit and given.time_limit * done)
    found = list(alternatives(market, request, progress and partial(_report, progress, 0, done)))
    comparison, costs = merged(found), []
    if any(_was_interrupted(row.matching) for row in found):
        return comparison
    by_name = {row.names[0]: row for row in found}
    is_stable = core(market).choosing.usual_stability != "none" and "most placed" in by_name
    usual = by_name.get("most placed" if is_stable else "best without stability")
    request = replace(
        given,
        aims=DEFAULT_AIMS,
        stability="weak" if is_stable else "none",
        time_limit=given.time_limit and given.time_limit * share,
    )
    for at, (place, name) in enumerate(named):
        if usual is None:
            break
        relaxed = wrap(Market, core(market).under(rules.without(place, name)))
        report = progress and partial(_report, progress, done + at * share, share)
        try:
            other = allocating.answer(relaxed, request, report)
        except (NoStableMatching, BudgetExceeded):
            continue
        except KeyboardInterrupt:
            break
        if _was_interrupted(other):
            break
        costs.append(_cost(name, rules[place].title(name), usual, Alternative.of("", other)))
    comparison.rule_costs = tuple(costs)
    return comparison


def _cost(name: str, title: str, usual: Alternative, without: Alternative) -> RuleCost:
    is_proved = (
        bool(row.matching.aims and row.matching.aims[0]["proved"]) for row in (usual, without)
    )
    certainty = _CERTAINTIES[next(is_proved)][next(is_proved)]
    places, firsts = without.placed - usual.placed, without.first_choices - usual.first_choices
    return RuleCost(name, title, places, firsts, certainty)


def _was_interrupted(matching: Matching) -> bool:
    proof = core(matching).proof
    return proof is not None and proof.ended_by == "interrupt"


def _ways(market: Market) -> list[Way]:
    """Those that the market's rules allow, with the wishes in their place among the aims."""
    choosing, ways = core(market).choosing, []
    has_wishes = allocating.has_wishes(market)
    for name, aims, stability, share in _WAYS:
        if stability == "auto":
            stability = "none" if choosing.is_undefined else choosing.usual_stability
        is_undefined = choosing.is_undefined or (stability == "strong" and choosing.stages)
        if (is_undefined and stability != "none") or ("wishes" in aims and not has_wishes):
            continue
        if has_wishes and "lottery" not in name and "wishes" not in aims:
            aims = (aims[0], "wishes", *aims[1:])
        ways.append((name, aims, stability, share))
    if core(market).rules.version < 3:
        return ways
    total = sum(way[3] for way in ways)
    return [(name, aims, stability, share / total) for name, aims, stability, share in ways]


def alternatives(
    market: Market, given: Request, progress: Progress = None
) -> Iterator[Alternative]:
    """Each as soon as it is found. Raises `NoStableMatching` if no matching meets the rules."""
    given, done = with_checked_options(market, given), 0.0
    is_bound = given.has_demands or core(market).counts.has_minimums
    has_any = False
    for name, aims, stability, share in _ways(market):
        if is_bound and "lottery" in name:
            continue
        seconds = given.time_limit and share and given.time_limit * max(share, 0.1)
        request = replace(given, stability=stability, aims=aims, time_limit=seconds or None)
        report = progress and partial(_report, progress, done, share)
        try:
            matching = allocating.answer(market, request, report)
        except (NoStableMatching, BudgetExceeded):
            if name == "best without stability":
                raise
        except KeyboardInterrupt:
            if not has_any:
                raise
            return
        else:
            has_any = True
            yield Alternative.of(name, matching)
            if _was_interrupted(matching):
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
    if data.request is None or _was_interrupted(row.matching):
        return row
    names, stability = next(way[1:3] for way in _ways(market) if way[0] == row.names[0])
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
    found = [row for row in found if row.names[0] != "wishes last"]
    rows = [row for row in found if counts and row.options["stability"] != "none"] or found
    usual = "most placed" if counts else "best without stability"
    return min(rows, key=lambda row: (-row.placed, row.mean_rank or 0, row.names[0] != usual))
