"""How the plain readings of some files compare with the recogniser's plan for them."""

from collections.abc import Sequence

from ...plan import Offer, Plan, SecondOpinion, TablePlan
from ...tables.header import column_keys
from ...tables.sources import Sources
from ..headed import Slot
from .evidence import DOUBTFUL, ODD, SECOND_BEST, UNLIKELY, Reading
from .proposals import proposals
from .views import Strip

_LEAST_OFFERED = ODD * UNLIKELY
_KINDS = {
    "choices": "choice",
    "slots": "choice",
    "tie": "choice",
    "list": "list",
    "values": "value",
}


def second_opinion(slots: Sequence[Slot], sources: Sources, plan: Plan | None) -> SecondOpinion:
    found = proposals(slots, sources)
    # Every reading of many tables leaves some out, so only the best is held to a standard.
    scale = DOUBTFUL ** max(0, len(slots) - 2)
    found = [own for own in found if own.plausibility > _LEAST_OFFERED * scale]
    # Only the best may do without the table that was given first.
    found[1:] = [own for own in found[1:] if slots[0] in own.readings or slots[0].may_be_skipped]
    tables = plan.tables if plan else ()
    same = next((own for own in found if any(_agrees(own.people, t) for t in tables)), None)
    own = same.plausibility if same else 0
    to_lead = (
        float("inf") if plan and plan.is_worded else max(ODD * DOUBTFUL * scale, own / SECOND_BEST)
    )
    to_follow = UNLIKELY * max([own, *(best.plausibility for best in found[:1])])
    found = [own for own in found if own.plausibility > ODD * found[0].plausibility]
    parts: tuple[list[Offer], ...] = [], [], []
    for proposal in found:
        is_close = proposal.plausibility >= to_follow
        is_likelier = proposal.plausibility > to_lead and is_close
        # The plan's own columns may yet be read better, with another table put to another use.
        is_remote = proposal is same or not is_close
        parts[2 if is_remote else 0 if is_likelier else 1].append(proposal.offer(slots))
    return SecondOpinion(*map(tuple, parts))


def _agrees(reading: Reading, table: TablePlan) -> bool:
    """Whether the plan takes the same cells of the same table for the same people's preferences."""
    view, plain = reading.view, reading.plain
    is_turned = table.source.turned != (table.raters == "columns")
    if (table.label, is_turned) != (view.slot.label, view.frame.turned):
        return False
    if bool(table.header_rows) != view.frame.header or (table.rows == "pairs") != (
        plain.side == "pairs"
    ):
        return False
    if bool(table.slots) != (plain.kind == "slots"):
        return False
    keys = column_keys({c: s.heading for c, s in view.strips.items() if s.heading}, view.strips)
    rest = {"choices": "choice", "values": "value"}.get(table.other_columns, "")
    roles = {c: table.columns.get(key) for c, key in keys.items() if view.strips[c].filled}
    kinds = {c: role.kind.removeprefix("left ") if role else rest for c, role in roles.items()}
    own = [column for column, kind in kinds.items() if kind == _KINDS[plain.kind]]
    names = [view.strips[column] for column, kind in kinds.items() if kind == "name"]
    is_named = plain.side == "pairs" or not plain.names or _tell_apart(names, view.rows)
    return table.raters == "columns" or (own == [s.index for s in reading.strips] and is_named)


def _tell_apart(strips: Sequence[Strip], rows: int) -> bool:
    return 4 * len(set(zip(*(strip.cells for strip in strips), strict=True))) > 3 * rows
