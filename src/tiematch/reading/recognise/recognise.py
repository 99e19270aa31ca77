"""Propose a plan: score every whole reading of the files, take a clear winner, or else ask."""

import os
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from ...errors import SHOWN_PROBLEMS, InputError, Place, Problem
from ...model.facade import core
from ...words import listed, quoted
from .. import everyone
from ..by_plan import market_of, whole_draft
from ..findings import Findings
from ..formats import glasgow, json_market, partitions, preflib, template, three_parts
from ..plan import Offer, Plan, Source, WholePlan
from ..tables import delimited, files
from ..tables.cells import cleaned, folded, folded_all
from ..tables.sources import Sources
from ..tables.table import Table
from . import headers, lexicon, rivals
from .candidates import LONE, Candidate, candidates
from .choice_layouts import choice_layouts
from .fact_layouts import fact_layouts
from .given import Given, Hearing
from .grid_layouts import grid_layouts
from .headed import HeadedTable, Slot, ways_to_head
from .layout import CHOICES, FACTS, LOST_RANKING, MARGIN, PAIRS, Layout, Names
from .naming import lost_with, named
from .pair_layouts import pair_layouts
from .plain import plain_plan
from .settling import plan_of
from .siblings import SiblingTables, Vocabulary
from .slips import bad_capacities

MOST_SHEETS = 20
_KEPT_LAYOUTS = 8
_KEPT_GAP = 4
_MOST_RIVALS = 8
_MOST_SPLITS = 6
_MOST_SEARCHED_COLUMNS = 60
_UNUSUAL = 2.5
"""The penalty for a table that is turned, or split at spaces."""
_MOST_CELLS_TURNED = 200_000


def recognise(labels: Sequence[str], sources: Sources, given: Given) -> Plan:
    hearing = Hearing(given)
    if filled_in := template.plan_of(labels, sources, "email" in map(folded, given.name_column)):
        hearing.require_all_used()
        return replace(filled_in, unlisted_last=given.unlisted_last)
    whole, slots = _slots(labels, sources, hearing)
    if not whole and (plain := plain_plan(slots, sources, hearing)):
        return plain
    rolls = [slot for slot in slots if everyone.is_roll(slot.table)]
    slots = [slot for slot in slots if slot not in rolls]
    if not slots and not whole:
        raise InputError(
            f"{rolls[0].table.name}: this only says who should answer; add the answers"
        )
    names = None
    if whole:
        whole, names = _whole(whole, sources, hearing, bool(slots))
    plan = Plan()
    if slots:
        plan = _Recogniser(sources, hearing, whole, names).plan(slots)
    hearing.require_all_used()
    return replace(
        plan,
        whole=whole,
        unlisted_last=given.unlisted_last,
        questions=tuple(hearing.questions),
        remarks=tuple(hearing.remarks),
        rules=plan.rules + tuple(everyone.stated_by(slot.table) for slot in rolls),
    )


def tables_of(labels: Sequence[str], sources: Sources, given: Given) -> list[Slot]:
    return _slots(labels, sources, Hearing(given))[1]


def _slots(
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


def _whole(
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


class _Recogniser:
    def __init__(
        self,
        sources: Sources,
        hearing: Hearing,
        whole: WholePlan | None,
        names: tuple[Names, Names] | None,
    ) -> None:
        self._sources, self._hearing, self._whole, self._names = sources, hearing, whole, names
        self._plain: dict[Slot, list[Layout]] = {}
        """Each table's layouts, as it was given."""

    def plan(self, slots: list[Slot]) -> Plan:
        found = self._candidates(slots, is_bold=False)
        is_poor = not found or found[0].misfit > 2 or any(u.layout.doubt for u in found[0].opinions)
        if is_poor or any(map(_has_prompts_down, slots)):
            bold = [c for c in self._candidates(slots, is_bold=True) if c.misfit < 1]
            tries = [bold, *map(self._split, _splits(slots, found))]
            found = max(filter(None, [*tries, found]), key=lambda own: own[0].score, default=[])
        if not found and len(slots) > 1 and all(slot.table.width == 1 for slot in slots):
            slots = list(map(self._at_spaces, slots))
            found = self._candidates(slots, is_bold=False)
        self._require_options_met(slots, found)
        if found[0].misfit > 2:
            self._require_sound_capacities(slots, found[0])
        best, *close = self._close(found)
        _require_supervisors_linked(slots, best)
        if close:
            rivals.ask_which([best, *close], self._hearing)
        _require_nothing_lost(best)
        others: list[Offer] = []
        for slot, use in best.uses.items():
            others += rivals.other_readings(use, self._plain.get(slot, [])) if use else []
        return replace(plan_of(best, self._hearing), other_readings=tuple(others))

    def _require_sound_capacities(self, slots: list[Slot], best: Candidate) -> None:
        """The faults of a reading that fits badly would only point away from such a slip."""
        used = [slot for slot in slots if best.uses.get(slot) or not slot.may_be_skipped]
        found = [problem for slot in used for problem in bad_capacities(slot.table)]
        has_stray_table = len(used) > 2 and best.misfit > LONE
        if found and (has_stray_table or self._shape(best) is None):
            raise InputError(found[:SHOWN_PROBLEMS], len(found[SHOWN_PROBLEMS:]))

    def _split(self, slots: list[Slot]) -> list[Candidate]:
        found = self._candidates(slots, is_bold=False)
        return [
            c
            for c in found
            if c.misfit < 2 and all(c.uses[s] in c.opinions for s in slots if s.keep)
        ]

    def _candidates(self, slots: list[Slot], is_bold: bool) -> list[Candidate]:
        """If bold, it also tries each table turned, and split at spaces."""
        views = {slot: [slot, *(self._unusual(slot) if is_bold else ())] for slot in slots}
        vocabularies = {
            slot: [Vocabulary(_kept_rows(view)) for view in own] for slot, own in views.items()
        }
        known = self._names[0].keys | self._names[1].keys if self._names else set()
        layouts = {}
        for slot in slots:
            others = [words for s, own in vocabularies.items() if s is not slot for words in own]
            siblings = SiblingTables(others, known)
            own = [layout for view in views[slot] for layout in self._layouts(view, slot, siblings)]
            own.sort(key=lambda layout: -layout.score)
            layouts[slot] = _best_of_each_kind(own)
            self._plain.setdefault(slot, own)
        return candidates(layouts, self._names, self._hearing)

    def _unusual(self, slot: Slot) -> Iterator[Slot]:
        table, source = slot.table, slot.source
        if len(table.code) <= _MOST_CELLS_TURNED and table.width > 1 and len(table) <= 2000:
            yield replace(slot, source=source._replace(turned=True), table=table.turned())
        if (spaced := self._at_spaces(slot)) is not slot:
            yield spaced

    def _at_spaces(self, slot: Slot) -> Slot:
        if slot.table.width == 1 and slot.source.delimiter and not self._hearing.given.delimiter:
            with suppress(InputError):
                spaced = slot.source._replace(delimiter=" ")
                if self._sources.table(spaced).width > 1:
                    return replace(slot, source=spaced, table=self._sources.table(spaced))
        return slot

    def _layouts(self, view: Slot, slot: Slot, siblings: SiblingTables) -> Iterator[Layout]:
        hearing, wanted = self._hearing, self._hearing.given.layout
        for headed in ways_to_head(view, siblings, hearing):
            bare = [*choice_layouts(headed), *grid_layouts(headed)]
            bare += [replace(facts, wasted=lost_with(bare)) for facts in fact_layouts(headed)]
            for layout in chain(chain.from_iterable(map(named, bare)), pair_layouts(headed)):
                if view.source.turned and not _may_be_turned(layout):
                    continue
                if not hearing.given.answer or rivals.is_allowed(layout, hearing):
                    is_wanted = layout.kind == (CHOICES if wanted == "list" else wanted)
                    layout.score -= 6 * bool(wanted and not is_wanted and layout.kind != FACTS)
                    layout.score -= _UNUSUAL * (view is not slot) + headed.oddity
                    layout.slot = slot
                    yield layout

    def _require_options_met(self, slots: list[Slot], found: list[Candidate]) -> None:
        given = self._hearing.given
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

    def _close(self, found: list[Candidate]) -> list[Candidate]:
        """The winner, and those within the margin of it that give another market."""
        close = [c for c in found if c.score > found[0].score - MARGIN]
        first_of: dict[object, Candidate] = {}
        for candidate in close:
            first_of.setdefault(_essence(candidate), candidate)
        close = list(first_of.values())[:_MOST_RIVALS]
        if len(close) == 1:
            return close
        shapes = [self._shape(candidate) for candidate in close]
        working: dict[object, Candidate] = {}
        for candidate, shape in zip(close, shapes, strict=True):
            if shape is not None:
                working.setdefault(shape, candidate)
        best = next(iter(working.values()), None)
        # A better reading that fails may be the right one, of a file with a slip in it.
        return list(working.values()) if best and best.score > close[0].score - 0.05 else close[:1]

    def _shape(self, candidate: Candidate) -> object:
        """The market that it gives, apart from the names; None if it gives none."""
        hearing = self._hearing
        counts = len(hearing.questions), len(hearing.remarks)
        try:
            plan = replace(plan_of(candidate, hearing), whole=self._whole)
            market = core(market_of(plan, self._sources))
        except InputError:
            return None
        finally:
            del hearing.questions[counts[0] :], hearing.remarks[counts[1] :]
        arrays = (*market.written[0], *market.written[1], *market.capacities)
        return tuple(np.asarray(array, np.int64).tobytes() for array in arrays)


def _may_be_turned(layout: Layout) -> bool:
    """A plain grid needs no turning, since its columns may be the raters."""
    columns = layout.headed.columns.values()
    if layout.kind == FACTS:
        return len(columns) == 2 and any(column.is_counts for column in columns)
    return bool(layout.prompt) or (layout.kind == CHOICES and not layout.doubt)


def _best_of_each_kind(layouts: list[Layout]) -> list[Layout]:
    """They come best first. Any table may have to be one of capacities, however unlike it is."""
    kinds: defaultdict[tuple[str, int], list[Layout]] = defaultdict(list)
    for layout in layouts:
        own = kinds[layout.kind, len(layout.roles) if layout.kind == PAIRS else 0]
        is_in_reach = layout.kind == FACTS or layout.score > layouts[0].score - LOST_RANKING
        if (
            is_in_reach
            and len(own) < _KEPT_LAYOUTS
            and layout.score > (own or [layout])[0].score - _KEPT_GAP
        ):
            own.append(layout)
    return sorted(chain.from_iterable(kinds.values()), key=lambda layout: -layout.score)


def _essence(candidate: Candidate) -> object:
    """Where no other table names a table's agents, the column that names them changes nothing."""
    found = []
    for use in candidate.uses.values():
        if use:
            others = [u for u in candidate.uses.values() if u and u is not use]
            is_named = any(u.raters or u.rows == use.rows for u in others) or not use.raters
            skipped = "" if is_named or use.layout.kind == PAIRS else "names"
            traits = (rivals.trait(use.layout, name) for name in rivals.TRAITS if name != skipped)
            found.append((use.rows, use.raters, use.layout.headed.slot.source, *traits))
    return tuple(found), tuple(map(bool, candidate.uses.values()))


def _has_prompts_down(slot: Slot) -> bool:
    """A form's export that was turned has its questions down the first column."""
    table = slot.table
    return len(table) > 1 and bool(headers.prompted(cleaned(table.text_of(table.start[-2]))))


def _kept_rows(slot: Slot) -> Table:
    if not slot.keep:
        return slot.table
    kept = np.array(folded_all(slot.table.column_texts(slot.keep[0])), object) == folded(
        slot.keep[1]
    )
    kept[: slot.table.first_wide_row() + 1] = True
    return slot.table.only_rows(kept)


def _splits(slots: list[Slot], found: list[Candidate]) -> Iterator[list[Slot]]:
    """One form may serve both sides, with a column that says who is which."""
    headed = found[0].opinions[0].layout.headed if found and found[0].opinions else None
    if headed is None or headed.slot not in slots or len(found[0].opinions) > 1:
        return
    if not headed.header:
        return
    slot, at = headed.slot, slots.index(headed.slot)
    columns = [
        c for c in headed.free if len(c.distinct) == 2 and len(c.cells) >= len(headed.sample)
    ]
    for column in columns[:_MOST_SPLITS] if columns and _names_its_own_rows(headed) else ():
        texts = {folded(text): cleaned(text) for text in reversed(column.cells.values())}
        order = dict.fromkeys(map(folded, column.cells.values()))
        parts = [
            replace(
                slot,
                label=f"{slot.label} ({texts[key]})",
                keep=(column.index, texts[key]),
                may_be_skipped=False,
            )
            for key in order
        ]
        yield [*slots[:at], *parts, *slots[at + 1 :]]


def _names_its_own_rows(headed: HeadedTable) -> bool:
    """Whether a column that tells the rows apart has its texts in other columns, or headings."""
    columns = headed.free[:_MOST_SEARCHED_COLUMNS]
    for column in (c for c in columns if 3 * len(c.distinct) > len(headed.sample)):
        rest = (text for other in columns if other is not column for text in other.distinct)
        elsewhere = "\n".join([*rest, *map(folded, headed.header.values())])
        if 4 * sum(name in elsewhere for name in column.distinct) >= len(column.distinct):
            return True
    return False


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


def _require_supervisors_linked(slots: list[Slot], best: Candidate) -> None:
    """A table of supervisors whom no other names fits nothing, or passes for the left side's."""
    for slot in slots[1:] if len(slots) > 2 else ():
        use = best.uses.get(slot)
        if not use or use.rows == "supervisors":
            continue
        is_suspect = not use.raters if use.rows == "left" else best.misfit >= 3
        table = slot.table.rows(slot.table.first_wide_row())
        if is_suspect and headers.says_only(lexicon.SUPERVISOR, table.text_of(0)):
            names = table.column_texts(int(table.column[0]))[1:200]
            others = SiblingTables([Vocabulary(s.table) for s in slots if s is not slot], set())
            if names and not any(map(others.names_in, names)):
                raise InputError(
                    f"{table.name}: no other table names these supervisors; give the projects' "
                    "table a column 'Supervisor', or this one a column 'Projects'"
                )


def _require_nothing_lost(best: Candidate) -> None:
    for slot, use in best.uses.items():
        if (
            use
            and not use.raters
            and use.rows != "supervisors"
            and use.layout.wasted >= 6
            and sum(len(u.raters) for u in best.opinions) != 1
        ):
            raise InputError(
                f"{slot.table.name}: this holds preferences, but both sides' are given already; "
                "give only capacities after them, or choose the sheets to read"
            )
