"""The files given, as tables and perhaps one whole market."""

import os
from collections.abc import Sequence
from dataclasses import replace

from ...errors import InputError
from ...words import listed, quoted
from ..by_plan import whole_draft
from ..findings import Findings
from ..formats import glasgow, json_market, partitions, preflib, three_parts
from ..plan import Source, WholePlan
from ..tables import delimited, files
from ..tables.cells import folded_all
from ..tables.sources import Sources
from .given import Given, Hearing
from .headed import Slot
from .layout import Names

MOST_SHEETS = 20


def tables_of(labels: Sequence[str], sources: Sources, given: Given) -> list[Slot]:
    return gathered(labels, sources, Hearing(given))[1]


def gathered(
    labels: Sequence[str], sources: Sources, hearing: Hearing
) -> tuple[WholePlan | None, list[Slot]]:
    given, whole, slots = hearing.given, None, []
    for number, label in enumerate(labels):
        if sources.is_frame(label):
            slots.append(
                Slot(sources.table(Source(label)).name, Source(label), sources.table(Source(label)))
            )
            continue
        file = sources.file(label)
        if file.is_workbook:
            slots += _sheets(label, sources, hearing)
            continue
        source = Source(label)
        if files.has_code_page(file):
            source = source._replace(encoding=given.encoding or files.USUAL_CODE_PAGE)
            if not given.encoding:
                hearing.remarks.append(
                    f"{file.name} is not UTF-8, and was read as Windows-1252; if its names look "
                    "wrong, give its code page as the encoding"
                )
        text = sources.text(source)
        if whole and whole.format == "preflib" and preflib.supervisors_table(label, sources):
            whole = replace(whole, supervisors=label)
        elif format_ := _whole_format(file.name, text, number, len(labels) == 1, given):
            if number:
                raise InputError(f"{file.name}: this file is a whole market; give it first")
            whole = WholePlan(
                source, format_, given.capacity_column if format_ == "glasgow" else None
            )
        else:
            source = source._replace(delimiter=given.delimiter or delimited.likely_delimiter(text))
            slots.append(Slot(os.path.basename(label), source, sources.table(source)))
    for number, slot in enumerate(slots):
        slot.source = sources.with_steps(slot.source, lambda step: hearing.answer_to(step) == "no")
        slot.table = sources.table(slot.source)
        if not len(slot.table):
            raise InputError(f"{slot.table.name}: every cell is empty; check that it was saved")
        if any(other.label == slot.label for other in slots[:number]):
            slot.label += f" ({number + 1})"
    parts = sources.parts(slots[0].source) if len(slots) == 1 and not whole else []
    if parts and hearing.answer_to("two tables") != "no":
        labels = slots[0].label, f"{slots[0].label} (2)"
        slots = list(map(Slot, labels, parts, map(sources.table, parts)))
    return whole, slots


def _whole_format(name: str, text: bytes, number: int, is_alone: bool, given: Given) -> str | None:
    if json_market.is_json(name, text):
        return "json"
    if preflib.is_preflib(name, text):
        return "preflib"
    if (
        not number
        and given.layout in (None, "glasgow")
        and glasgow.is_glasgow(text, is_alone)
        and three_parts.is_three_parts(text)
    ):
        return "three parts"
    if partitions.is_partitions(text):
        return "partitions"
    is_glasgow = given.layout == "glasgow" if given.layout else glasgow.is_glasgow(text, is_alone)
    return "glasgow" if is_glasgow and not number else None


def _sheets(label: str, sources: Sources, hearing: Hearing) -> list[Slot]:
    book, name, chosen = sources.book(label), sources.file(label).name, hearing.given.sheet
    if book.hidden and not chosen:
        hearing.remarks.append(
            f"{name}: hidden sheets are not read: {listed(list(map(quoted, book.hidden)))}"
        )
    found = [Source(label, sheet) for sheet in map(book.sheet_called, chosen)] or [
        Source(label, sheet) for sheet in book.visible
    ]
    found = [source for source in found if len(sources.table(source))]
    if not found:
        raise InputError(f"{name}: the workbook is empty; check that it was saved")
    if len(found) > MOST_SHEETS:
        raise InputError(
            f"{name}: it has over {MOST_SHEETS} sheets; choose those to read as the sheet option"
        )
    is_open = len(found) > 1 and not chosen
    return [
        Slot(
            str(source.sheet) if found[1:] else os.path.basename(label),
            source,
            sources.table(source),
            is_open,
        )
        for source in found
    ]


def settled_whole(
    whole: WholePlan, sources: Sources, hearing: Hearing, has_tables: bool
) -> tuple[WholePlan, tuple[Names, Names] | None]:
    if whole.format != "glasgow" and not has_tables:
        return whole, None
    try:
        draft = whole_draft(whole, sources, findings := Findings())
    except glasgow.Undecided as undecided:
        hearing.questions.append(undecided.question)
        whole = replace(whole, capacity_column=True)
        draft = whole_draft(whole, sources, findings := Findings())
    if whole.format == "glasgow":
        whole = replace(whole, capacity_column="without" not in findings.account[-1][-30:])
    left, right = (
        Names(set(folded_all(list(map(str, side.roster.names)))), side.roster.noun)
        for side in draft.sides
    )
    return whole, (left, right)
