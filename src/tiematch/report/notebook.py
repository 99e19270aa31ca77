"""What a notebook shows for a market, a matching and a lattice."""

from typing import Any

import numpy as np

from ..formats.results import columns, headings
from ..lattice.lattice import Lattice
from ..model.market import Market
from ..model.matching import Matching
from ..model.words import capitalised
from . import drawing
from .rendering import render

SHOWN_ROWS = 10
SHOWN_CHOICES = 12


def market_html(market: Market) -> str:
    tables = []
    for side, roster in enumerate(market._rosters):
        rows = [
            (name, market._capacities[side][agent], _list_text(market, side, agent))
            for agent, name in enumerate(roster.names[:SHOWN_ROWS])
        ]
        header = (capitalised(roster.noun), "Capacity", "Choices, with ties in brackets")
        tables.append((header, rows, len(roster) - len(rows)))
    lines = [f"A market of {market._sizes()}.", *market.notices[:SHOWN_ROWS]]
    return render("notebook.html", lines=lines, pictures=[], tables=tables)


def _list_text(market: Market, side: int, agent: int) -> str:
    start, partner, rank = market._written[side]
    span = slice(start[agent], min(start[agent + 1], start[agent] + SHOWN_CHOICES))
    ties: Any = np.split(partner[span], np.flatnonzero(np.diff(rank[span])) + 1)
    texts = [", ".join(map(str, market._rosters[1 - side].of(tie))) for tie in ties]
    parts = [f"({text})" if len(tie) > 1 else text for tie, text in zip(ties, texts, strict=True)]
    return ", ".join(parts) + (", …" if span.stop < start[agent + 1] else "")


def matching_html(matching: Matching) -> str:
    first = Matching._of(matching.market, matching._numbers[:SHOWN_ROWS])
    rows = list(zip(*columns(first), strict=True))
    return render(
        "notebook.html",
        lines=[line for line in matching.summary().splitlines() if line],
        pictures=[drawing.ranks(matching, side) for side in (0, 1)],
        tables=[(headings(matching.market), rows, len(matching) - len(rows))],
    )


def lattice_html(lattice: Lattice) -> str:
    lines = [f"{repr(lattice)[1:-1]}."]
    return render("notebook.html", lines=lines, pictures=[drawing.draw(lattice)], tables=[])
