"""A comparison in words and as a table."""

from ..model.comparison import Alternative, Comparison
from ..model.facade import core
from ..words import capitalised, counted
from .popularity import has_no_preference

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


def notes(comparison: Comparison) -> list[str]:
    market = comparison[0].matching.market
    left, right = market.side_names
    lines = [
        f"Could object: pairs in which the {left} and the {right} would both rather "
        "have each other.",
        f"Strategy-proof: no {left} can gain by giving a false list.",
    ]
    if indifferent := int(has_no_preference(core(market)).sum()):
        lines.append(
            f"First choice: any place counts as one for the {counted(indifferent, left)} with no "
            "preference."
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
    rows = [list(HEADINGS)]
    for row in comparison:
        rows.append([capitalised(row.names[0]), *cells(row)[1:]])
        rows += [[f"  = {name}", *[""] * (len(HEADINGS) - 1)] for name in row.names[1:]]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join([name.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]).rstrip()
        for name, *rest in rows
    )
