"""When the best reading of the files is no reading of them."""

from ...errors import InputError, Place, Problem
from ...words import quoted
from ..tables.cells import folded
from . import headers, lexicon
from .candidates import Candidate
from .given import Given
from .headed import Slot
from .layout import PAIRS
from .siblings import SiblingTables, Vocabulary
from .weights import CONTRADICTION, RULED_OUT


def require_options_met(slots: list[Slot], found: list[Candidate], given: Given) -> None:
    tops = (slot.table.rows(0, slot.table.first_wide_row() + 3) for slot in slots)
    headings = (
        {folded(text) for top in tops for text in top.distinct_texts()}
        if given.name_column
        else set()
    )
    if found:
        headings |= {
            folded(h)
            for use in found[0].uses.values()
            if use
            for h in use.layout.headed.header.values()
            if given.name_column
        }
    for name in given.name_column:
        if folded(name) not in headings:
            raise InputError(
                f"no column is headed {quoted(name)}; check the name column's spelling"
            )
    if not found:
        raise InputError(_nothing_fits(slots, bool(given.answer)))
    kinds = [use.layout.kind for use in found[0].opinions]
    if given.layout in (PAIRS, "grid") and kinds and given.layout not in kinds:
        raise InputError(
            f"{slots[0].table.name}: this does not have the layout {given.layout!r}, whose "
            "cells are numbers under a header; check the file, or leave the layout out"
        )


def _nothing_fits(slots: list[Slot], is_answered: bool) -> Problem:
    short = next((slot for slot in slots if len(slot.table) == 1), None)
    if is_answered:
        return Problem("no reading of the files fits the answers given", remedy="leave one out")
    if short:
        return Problem(
            "there are no rows below the header", Place(short.table.name), "check the file"
        )
    return Problem(
        "no preferences were found: no columns of choices, grid of ranks or list of pairs",
        Place(slots[0].table.name),
        "head the choices 'Choice 1', 'Choice 2', and give each side's preferences, or one side's "
        "and then the other's capacities",
    )


def require_supervisors_linked(slots: list[Slot], best: Candidate) -> None:
    """A table of supervisors whom no other names fits nothing, or passes for the left side's."""
    for slot in slots[1:] if len(slots) > 2 else ():
        use = best.uses.get(slot)
        if not use or use.rows == "supervisors":
            continue
        is_suspect = not use.raters if use.rows == "left" else best.misfit >= CONTRADICTION
        table = slot.table.rows(slot.table.first_wide_row())
        if is_suspect and headers.says_only(lexicon.SUPERVISOR, table.text_of(0)):
            names = table.column_texts(int(table.column[0]))[1:200]
            others = SiblingTables([Vocabulary(s.table) for s in slots if s is not slot], set())
            if names and not any(map(others.names_in, names)):
                raise InputError(
                    f"{table.name}: no other table names these supervisors; give the projects' "
                    "table a column 'Supervisor', or this one a column 'Projects'"
                )


def require_nothing_lost(best: Candidate) -> None:
    for slot, use in best.uses.items():
        if (
            use
            and not use.raters
            and use.rows != "supervisors"
            and use.layout.wasted >= RULED_OUT
            and sum(len(u.raters) for u in best.opinions) != 1
        ):
            raise InputError(
                f"{slot.table.name}: this holds preferences, but both sides' are given already; "
                "give only capacities after them, or choose the sheets to read"
            )
