"""A comparison in words and as a table."""

from ..model.comparison import Alternative, Comparison, RuleCost
from ..model.facade import core
from ..words import capitalised, counted
from .popularity import has_no_preference
from .summary import unlisted_places

HEADINGS = (
    "",
    "Placed",
    "First choice",
    "Top three",
    "Mean rank",
    "Worst rank",
    "Could object",
    "Strategy-proof",
)
MEANINGS = {
    "lottery": "Ties are broken by lot, and each gets the best that their priority allows.",
    "improved lottery": "The lottery, then exchanges by which some gain and nobody loses.",
    "most placed": "As many placed as could be found, then the best ranks. Stable.",
    "best ranks": "The best ranks overall, even if a few more go unplaced. Stable.",
    "wishes last": "The most placed, then the best ranks, and only then the wishes.",
    "strongly stable": "Nobody can object even where priorities are level.",
    "best without stability": "The most placed and then the best ranks, whatever the priorities.",
}


def title(row: Alternative) -> str:
    return capitalised(" = ".join(row.names))


def cells(row: Alternative) -> list[str]:
    numbers = (
        row.placed,
        row.first_choices,
        row.top_three,
        row.mean_rank,
        row.worst_rank,
        row.blocking_pairs,
    )
    texts = [
        "-" if n is None else f"{n:.2f}" if isinstance(n, float) else f"{n:,}" for n in numbers
    ]
    return [title(row), *texts, "yes" if row.strategy_proof else "no"]


def grid(comparison: Comparison) -> list[list[str]]:
    """The headings, and then each row's cells."""
    if comparison[0].wishes_missed is None:
        return [list(HEADINGS), *map(cells, comparison)]
    rows = [[*cells(row), f"{row.wishes_missed:,}"] for row in comparison]
    return [[*HEADINGS, "Wishes missed"], *rows]


def costs(comparison: Comparison) -> list[str]:
    lines = [_cost(cost) for cost in comparison.rule_costs]
    rules = core(comparison[0].matching.market).rules
    if lines and (rest := sum(len(rule.names) for rule in rules) - len(lines)):
        lines.append(f"No cost was worked out for {counted(rest, 'other rule')}.")
    return lines


def _cost(cost: RuleCost) -> str:
    certainty = cost.certainty
    if cost.places < 0:
        certainty = {"at least": "at most", "at most": "at least"}.get(certainty, certainty)
    places = f"{certainty} {_difference(cost.places, 'place')}".removeprefix("exactly ")
    firsts = _difference(cost.first_choices, "first choice")
    return f"Without {cost.title}: {places} filled, and about {firsts}."


def _difference(number: int, noun: str) -> str:
    if not number:
        return f"as many {noun}s"
    return counted(abs(number), f"{'more' if number > 0 else 'fewer'} {noun}")


def notes(comparison: Comparison) -> list[str]:
    market = comparison[0].matching.market
    left, right = market.side_names
    lines = [
        f"Could object: pairs in which the {left} and the {right} would both rather "
        "have each other.",
        f"Strategy-proof: no {left} can gain by giving a false list.",
    ]
    if rule := core(market).choosing.undefined_by:
        lines.append(f"No row is stable: stability is not defined with {rule}.")
    if core(market).wished:
        lines.append(
            "Wishes: the lotteries pass over them, and 'best ranks' and 'wishes last' put them "
            "after the ranks. The others put them after the places, and before the ranks."
        )
    if indifferent := int(has_no_preference(core(market)).sum()):
        lines.append(
            f"First choice: any place counts as one for the {counted(indifferent, left)} with no "
            "preference."
        )
    if any(unlisted := {unlisted_places(row.matching) for row in comparison}):
        lines.append(
            "A place that someone did not list has no rank, and counts only under Placed. Each row "
            f"has {'at most ' * (len(unlisted) > 1)}{counted(max(unlisted), 'such place')}."
        )
    if any(row.strategy_proof and row.names[1:] for row in comparison):
        lines.append("In a merged row, only the lottery itself is strategy-proof.")
    if any(_is_cut_short(row) for row in comparison):
        lines.append("The search was stopped early, so there may be better allocations.")
    return lines


def _is_cut_short(row: Alternative) -> bool:
    proof = core(row.matching).proof
    return proof is not None and proof.ended_by == "interrupt"


def table(comparison: Comparison) -> str:
    """A merged row has each of its names on a line."""
    headings, *figures = grid(comparison)
    rows = [headings]
    for row, own in zip(comparison, figures, strict=True):
        rows.append([capitalised(row.names[0]), *own[1:]])
        rows += [[f"  = {name}", *[""] * (len(headings) - 1)] for name in row.names[1:]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for name, *rest in rows
    ]
    return "\n".join([*lines, "", *costs(comparison)] if comparison.rule_costs else lines)
