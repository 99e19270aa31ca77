"""What a notebook shows for a market, a matching and a lattice."""

from ..explain import comparisons
from ..explain.readings import list_text
from ..lattice.lattice import Lattice
from ..model.comparison import Comparison
from ..model.facade import core
from ..model.market import Market, sizes
from ..model.matching import Matching, matching_of
from ..words import capitalised
from ..writing.results import columns, headings
from . import drawing
from .rendering import render

SHOWN_ROWS = 10
SHOWN_CHOICES = 12


def html(item: Market | Matching | Lattice | Comparison) -> str:
    if isinstance(item, Comparison):
        titles, *rows = comparisons.grid(item)
        return render(
            "notebook.html",
            lines=comparisons.notes(item) + comparisons.costs(item),
            pictures=[drawing.stacks(item)],
            tables=[(titles, rows, 0)],
        )
    if isinstance(item, Market):
        return _market_html(item)
    return _matching_html(item) if isinstance(item, Matching) else _lattice_html(item)


def _market_html(market: Market) -> str:
    tables = []
    for side, roster in enumerate(core(market).rosters):
        rows = [
            (
                name,
                core(market).capacities[side][agent],
                list_text(market, side, agent, SHOWN_CHOICES),
            )
            for agent, name in enumerate(roster.names[:SHOWN_ROWS])
        ]
        header = (capitalised(roster.noun), "Capacity", "Choices, with ties in brackets")
        tables.append((header, rows, len(roster) - len(rows)))
    lines = [f"A market of {sizes(market)}.", *market.notices[:SHOWN_ROWS]]
    return render("notebook.html", lines=lines, pictures=[], tables=tables)


def _matching_html(matching: Matching) -> str:
    first = matching_of(matching.market, core(matching).pairs[:SHOWN_ROWS])
    rows = list(zip(*columns(first), strict=True))
    return render(
        "notebook.html",
        lines=[line for line in matching.summary().splitlines() if line],
        pictures=[drawing.ranks(matching, side) for side in (0, 1)],
        tables=[(headings(matching.market), rows, len(matching) - len(rows))],
    )


def _lattice_html(lattice: Lattice) -> str:
    lines = [f"{repr(lattice)[1:-1]}."]
    return render("notebook.html", lines=lines, pictures=[drawing.draw(lattice)], tables=[])
