"""One self-contained page about a matching."""

from typing import Any

from ..errors import NoStableMatching
from ..formats.results import provenance
from ..formats.saving import checked_target, save
from ..lattice.lattice import Lattice
from ..model import summary
from ..model.explanation import Explanation
from ..model.market import Market
from ..model.matching import Matching
from ..model.verdict import require_market
from ..model.words import STABLE
from ..solving import solve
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
    checked_target(path, ENDINGS, market._files)
    matching = item if isinstance(item, Matching) else solve(market, "best")
    save(path, page(matching, title).encode())


def page(matching: Matching, title: str | None) -> str:
    market = matching.market
    lattice, explanation = _structure(matching)
    classes = drawing.small_classes(lattice) if lattice and lattice.rotations else []
    data = payload.of(matching, lattice, classes)
    blocking = matching.verdict._blocking("strong")
    charts = [drawing.ranks(matching, side, data["worst"][side]) for side in (0, 1)]
    return render(
        "page.html",
        title=title or "Matching of {} and {}".format(*data["plurals"]),
        market=market,
        sizes=market._sizes(),
        matching=matching,
        guarantee=summary.guarantee(matching),
        placement="; ".join(summary.placement(matching)),
        findings=summary.search_findings(matching) + summary.optimality(matching),
        charts=[*charts, drawing.seats(matching)],
        explanation=explanation and _explained(explanation),
        blocking_count=len(blocking),
        blocking=_blocking_rows(matching, blocking[:MOST_BLOCKING_PAIRS]),
        lottery=_lottery(matching) if explanation else None,
        lattice=lattice,
        lattice_is_restricted=bool(lattice and lattice._demands),
        stable=lattice and STABLE[lattice.stability],
        order=lattice and drawing.rotations(lattice),
        undrawn=lattice and drawing.undrawn(lattice),
        classes=lattice and classes and drawing.classes(lattice, classes),
        blocks=_blocks(lattice) if lattice else [],
        provenance=provenance(matching),
        data=data,
        limits={"entries": payload.MOST_ENTRIES, "classes": drawing.MOST_CLASSES},
    )


def _structure(matching: Matching) -> tuple[Lattice | None, Explanation | None]:
    """The lattice that the matching was chosen from, or why there is none."""
    options = dict(matching._options)
    stability = "super" if options.get("stability") == "super" else "strong"
    try:
        demands = {name: options.get(name) for name in ("force", "forbid")}
        return Lattice(matching.market, stability, **demands), None
    except NoStableMatching as refusal:
        return None, refusal.explanation


def _explained(explanation: Explanation) -> dict[str, Any]:
    return {
        "headline": explanation._headline(),
        "cases": [
            (drawing.conflict(explanation, c), explanation._case_text(c)) for c in explanation.cases
        ],
        "closing": explanation._closing(),
    }


def _blocking_rows(matching: Matching, pairs: Any) -> list[tuple[Any, Any, str]]:
    market, graph = matching.market, matching.market._graph
    gains = [graph.ranks(s, pairs) < matching._cutoffs[s][graph.agents(s, pairs)] for s in (0, 1)]
    return [
        (left, right, "both" if one and other else f"the {market.side_names[int(other)]}")
        for (left, right), one, other in zip(market._named(pairs), *gains, strict=True)
    ]


def _lottery(matching: Matching) -> tuple[int, int]:
    """The pairs, and the strongly blocking pairs, of deferred acceptance with ties drawn by lot."""
    record = matching.search or solve(matching.market, "weak", aim="lottery").search
    assert record is not None
    return record.lottery_size, record.lottery_blocking


def _blocks(lattice: Lattice) -> list[dict[str, Any]]:
    rows = []
    for block in lattice.blocks[:MOST_BLOCKS]:
        left, right = (
            roster.all_called(list(dict.fromkeys(pair[side] for pair in block.pairs)), 10)
            for side, roster in enumerate(lattice.market._rosters)
        )
        rows.append({"left": left, "right": right, "enters": block.enters, "leaves": block.leaves})
    return rows
