"""Loads beside their limits, and the projects that closed."""

from typing import NamedTuple

import numpy as np

from ..model.facade import core
from ..model.matching import Matching
from ..rules.counts import NO_LIMIT
from ..words import counted, listed, shown

HEADINGS = ("Name", "Kind", "Placed", "Minimum", "Capacity", "State")


class Load(NamedTuple):
    name: str
    kind: str
    load: int
    minimum: int
    capacity: int | None
    state: str
    """ "closed", "below its minimum", "full", or nothing."""


def table(matching: Matching) -> list[Load]:
    """The supervisors, then the right side; empty for a market without rules."""
    market = core(matching.market)
    minimums, supervisors = market.rules.minimums, market.rules.supervisors
    if not (market.rules.matter or supervisors.staff):
        return []
    staff, load = supervisors.counts(market), core(matching).load(1)
    total = staff.loads(core(matching).pairs)
    is_closed = minimums.may_close & (minimums.minimum > 0) & (load == 0)
    short = np.maximum(minimums.minimum - load, 0)
    levels = (
        (supervisors.roster, total, staff.least, staff.most, staff.shortfalls(total), 0 * total),
        (market.rosters[1], load, minimums.minimum, market.capacities[1], short, is_closed),
    )
    return [
        Load(
            str(name),
            roster.noun,
            held,
            least,
            None if most == NO_LIMIT else most,
            "closed" if closed else "below its minimum" if gap else "full" * (held >= most),
        )
        for roster, *columns in levels
        for name, (held, least, most, gap, closed) in zip(
            roster.names, np.stack(columns, 1).tolist(), strict=True
        )
    ]


def lines(matching: Matching) -> list[str]:
    rows, found = table(matching), []
    if closed := [row for row in rows if row.state == "closed"]:
        found.append(
            f"Closed ({counted(len(closed), closed[0].kind)}): "
            f"{listed([row.name for row in closed], 12)}."
        )
    if short := [row for row in rows if row.state == "below its minimum"]:
        said = [f"{shown(row.name)} has {row.load:,} and needs {row.minimum:,}" for row in short]
        found.append(f"Below the minimum: {listed(said)}.")
    heads = [
        row for row in rows[: len(rows) - len(matching.market.right)] if row.capacity is not None
    ]
    if heads:
        busiest = sorted(heads, key=lambda row: (row.state != "full", -row.load))
        said = [f"{shown(row.name)} ({row.load:,} of {row.capacity:,})" for row in busiest]
        full = sum(row.state == "full" for row in heads)
        found.append(f"Supervisors ({full:,} of {len(heads):,} full): {listed(said)}.")
    return found
