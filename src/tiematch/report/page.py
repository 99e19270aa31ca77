"""One self-contained page about a matching."""

from typing import Any

from ..api.solving import solve
from ..errors import NoStableMatching
from ..explain import claims, comparisons, loads, summary, timetable
from ..explain.why_none import grounds
from ..lattice.lattice import Lattice
from ..model.comparison import Comparison
from ..model.explanation import Explanation
from ..model.facade import core
from ..model.market import Market, require_market, sizes
from ..model.matching import Matching
from ..model.request import Request
from ..words import STABLE
from ..writing import audit
from ..writing.saving import checked_target, save
from . import drawing, payload
from .rendering import render

ENDINGS = (".html", ".htm")
MOST_BLOCKING_PAIRS = 2000
MOST_BLOCKS = 50


def write_report(item: Market | Matching, path: Any, *, title: str | None = None) -> None:
    """Write the page for a matching, or for a market's `solve(market, "best")`.

    It needs no network, and holds everyone's preferences: mind whom it is sent to.
    """
    market = item.market if isinstance(item, Matching) else require_market(item)
    checked_target(path, ENDINGS, core(market).origin.paths)
    matching = item if isinstance(item, Matching) else solve(market, "best")
    save(path, page(matching, title).encode())


def page(matching: Matching, title: str | None) -> str:
    market = matching.market
    lattice, explanation = _structure(matching)
    classes = drawing.small_classes(lattice) if lattice and lattice.rotations else []
    data = payload.of(matching, lattice, classes)
    blocking = core(matching.verdict).blocking("strong")
    if core(market).choosing.stages or core(market).choosing.undefined_by:
        blocking = blocking[:0]  # These rules define no strongly blocking pair.
    charts = [drawing.ranks(matching, side, data["worst"][side]) for side in (0, 1)]
    lines = loads.lines(matching)
    if summary.is_allocation(matching):
        lines = [*summary.allocation_lines(matching), summary.guarantee(matching, True)]
    said = [claims.distance(matching), *claims.findings(matching), *claims.cautions(matching)]
    return render(
        "page.html",
        title=title or "Matching of {} and {}".format(*data["plurals"]),
        source=core(market).origin.without_folders(market.source),
        notices=list(map(core(market).origin.without_folders, market.notices)),
        sizes=sizes(market),
        matching=matching,
        guarantee=summary.guarantee(matching),
        placement="; ".join(summary.placement(matching)),
        headline=summary.is_allocation(matching) and summary.headline(matching),
        findings=[*lines, *filter(None, said)],
        loads=loads.table(matching),
        timetable=timetable.tables(matching),
        load_headings=loads.HEADINGS,
        charts=[*charts, drawing.seats(matching)],
        explanation=explanation and _explained(explanation),
        blocking_count=len(blocking),
        blocking=_blocking_rows(matching, blocking[:MOST_BLOCKING_PAIRS]),
        lottery=_lottery(matching) if explanation else None,
        lattice=lattice,
        lattice_is_restricted=bool(lattice and core(lattice).demands),
        stable=lattice and STABLE[lattice.stability],
        order=lattice and drawing.rotations(lattice),
        undrawn=lattice and drawing.undrawn(lattice),
        classes=lattice and classes and drawing.classes(lattice, classes),
        blocks=_blocks(lattice) if lattice else [],
        provenance=audit.rows(matching),
        data=data,
        is_undefined=core(matching.market).choosing.is_undefined,
        limits={"entries": payload.MOST_ENTRIES, "classes": drawing.MOST_CLASSES},
    )


def comparison_page(comparison: Comparison, commands: list[str]) -> str:
    return render(
        "comparison.html",
        title="Allocations to choose among",
        sizes=sizes(comparison[0].matching.market),
        headings=comparisons.grid(comparison)[0],
        rows=comparisons.grid(comparison)[1:],
        costs=comparisons.costs(comparison),
        notes=comparisons.notes(comparison),
        chart=drawing.stacks(comparison),
        ways=[
            (comparisons.title(row), comparisons.MEANINGS[row.names[0]], command)
            for row, command in zip(comparison, commands, strict=True)
        ],
    )


def _structure(matching: Matching) -> tuple[Lattice | None, Explanation | None]:
    """The lattice that the matching was chosen from, or why there is none."""
    request = core(matching).request or Request()
    stability = "super" if request.stability == "super" else "strong"
    market = core(matching.market)
    if market.choosing.alters(stability) or (request.aims and market.counts.has_minimums):
        return None, None
    try:
        return Lattice(matching.market, stability, force=request.force, forbid=request.forbid), None
    except NoStableMatching as refusal:
        return None, refusal.explanation


def _explained(explanation: Explanation) -> dict[str, Any]:
    found = grounds(explanation)
    return {
        "headline": found.headline,
        "cases": [(drawing.conflict(explanation, case), text) for case, text in found.cases],
        "closing": found.closing,
    }


def _blocking_rows(matching: Matching, pairs: Any) -> list[tuple[Any, Any, str]]:
    market, graph = matching.market, core(matching.market).graph
    gains = (
        graph.ranks(0, pairs) < core(matching).cutoffs[0][graph.agents(0, pairs)],
        core(market).choosing.margins(core(matching).pairs, pairs).margin > 0,
    )
    return [
        (left, right, "both" if one and other else f"the {market.side_names[int(other)]}")
        for (left, right), one, other in zip(core(market).named(pairs), *gains, strict=True)
    ]


def _lottery(matching: Matching) -> tuple[int, int]:
    """The pairs, and the strongly blocking pairs, of deferred acceptance with ties drawn by lot."""
    if (record := matching.search) is None:
        drawn = solve(
            matching.market, "weak", aim="lottery", seed=(core(matching).request or Request()).seed
        )
        return len(drawn), drawn.verdict.count()
    return record.lottery_size, record.lottery_blocking


def _blocks(lattice: Lattice) -> list[dict[str, Any]]:
    rows = []
    for block in lattice.blocks[:MOST_BLOCKS]:
        left, right = (
            roster.all_called(list(dict.fromkeys(pair[side] for pair in block.pairs)), 10)
            for side, roster in enumerate(core(lattice.market).rosters)
        )
        rows.append({"left": left, "right": right, "enters": block.enters, "leaves": block.leaves})
    return rows
