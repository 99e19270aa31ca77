"""Propose a plan: score every whole reading of the files, take a clear winner, or else ask."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import chain

import numpy as np

from ...errors import SHOWN_PROBLEMS, InputError
from ...model.facade import core
from .. import everyone
from ..by_plan import market_of
from ..formats import template
from ..plan import Offer, Plan, WholePlan
from ..tables.cells import cleaned, folded, folded_all
from ..tables.sources import Sources
from ..tables.table import Table
from . import headers, refusals, rivals
from .both_sides import splits
from .candidates import LONE, Candidate, candidates
from .choice_layouts import choice_layouts
from .fact_layouts import fact_layouts
from .given import Given, Hearing
from .grid_layouts import grid_layouts
from .headed import Slot, ways_to_head
from .layout import CHOICES, FACTS, LOST_RANKING, MARGIN, PAIRS, Layout, Names
from .naming import lost_with, named
from .pair_layouts import pair_layouts
from .plain import adopting
from .plain.reading import Plain
from .settling import plan_of
from .siblings import SiblingTables, Vocabulary
from .slips import bad_capacities
from .slots import gathered, settled_whole
from .weights import DECISIVE, LIKELY, RULED_OUT, STRONG_SIGN

_KEPT_LAYOUTS = 8
_KEPT_GAP = DECISIVE
_MOST_RIVALS = 8
_UNUSUAL = 2.5
"""The penalty for a table that is turned, or split at spaces."""
_POOR_FIT = STRONG_SIGN
"""The misfit of names beyond which more than slips is amiss."""
_AS_GOOD = 0.05
_MOST_CELLS_TURNED, _MOST_ROWS_TURNED = 200_000, 2_000


def recognise(labels: Sequence[str], sources: Sources, given: Given) -> Plan:
    hearing = Hearing(given)
    if filled_in := template.plan_of(labels, sources, "email" in map(folded, given.name_column)):
        hearing.require_all_used()
        return replace(filled_in, unlisted_last=given.unlisted_last)
    whole, slots = gathered(labels, sources, hearing)
    plains = {} if whole else adopting.told(slots, hearing)
    rolls = [slot for slot in slots if everyone.is_roll(slot.table)]
    slots = [slot for slot in slots if slot not in rolls]
    if not slots and not whole:
        raise InputError(
            f"{rolls[0].table.name}: this only says who should answer; add the answers"
        )
    names = None
    if whole:
        whole, names = settled_whole(whole, sources, hearing, bool(slots))
    plan = Plan()
    if plains:  # They replace any earlier answers about the layout, which so go unused.
        plan = adopting.plan_by(plains, slots, sources, hearing)
    else:
        plan = _Recogniser(sources, hearing, whole, names).plan(slots) if slots else plan
        hearing.require_all_used()
    return replace(
        plan,
        whole=whole,
        unlisted_last=given.unlisted_last,
        questions=tuple(hearing.questions),
        remarks=tuple(hearing.remarks),
        rules=plan.rules + tuple(everyone.stated_by(slot.table) for slot in rolls),
    )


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
        is_poor = (
            not found
            or found[0].misfit > _POOR_FIT
            or any(u.layout.doubt for u in found[0].opinions)
        )
        if is_poor or any(map(_has_prompts_down, slots)):
            bold = [c for c in self._candidates(slots, is_bold=True) if c.misfit < MARGIN]
            tries = [bold, *map(self._split, splits(slots, found))]
            found = max(filter(None, [*tries, found]), key=lambda own: own[0].score, default=[])
        if not found and len(slots) > 1 and all(slot.table.width == 1 for slot in slots):
            slots = list(map(self._at_spaces, slots))
            found = self._candidates(slots, is_bold=False)
        if not (found and _is_worded(found[0])) and (plain := self._borne_out(slots, found)):
            return plain
        refusals.require_options_met(slots, found, self._hearing.given)
        if found[0].misfit > _POOR_FIT:
            self._require_sound_capacities(slots, found[0])
        best, *close = self._close(found)
        refusals.require_supervisors_linked(slots, best)
        if close:
            rivals.ask_which([best, *close], self._hearing)
        refusals.require_nothing_lost(best)
        others: list[Offer] = []
        for slot, use in best.uses.items():
            others += rivals.other_readings(use, self._plain.get(slot, [])) if use else []
        plan = plan_of(best, self._hearing)
        return replace(plan, other_readings=tuple(others), is_worded=_is_worded(best))

    def _borne_out(self, slots: list[Slot], found: list[Candidate]) -> Plan | None:
        """A plain reading that the files bear out, where the best of the others gives no market."""
        from .plain.proposals import borne_out, proposals

        hearing = self._hearing
        if self._whole or len(slots) < 2 or hearing.given.layout or hearing.given.name_column:
            return None
        if found and (_is_stated(found[0]) or self._shape(found[0])):
            return None
        if (best := borne_out(proposals(slots, self._sources), slots)) is None:
            return None
        if found and found[0].misfit <= _POOR_FIT and _is_the_same(found[0], best.people.plain):
            return None  # So the fault is a slip, which the usual reading points to.
        hearing.remarks.append(f"{best.offer(slots).label}, as that makes the names meet")
        plan = adopting.plan_by(best.plains, slots, self._sources, hearing)
        return replace(plan, is_worded=True)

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
            if c.misfit < _POOR_FIT and all(c.uses[s] in c.opinions for s in slots if s.keep)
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
        if (
            len(table.code) <= _MOST_CELLS_TURNED
            and table.width > 1
            and len(table) <= _MOST_ROWS_TURNED
        ):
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
                    layout.score -= RULED_OUT * bool(
                        wanted and not is_wanted and layout.kind != FACTS
                    )
                    layout.score -= _UNUSUAL * (view is not slot) + headed.oddity
                    layout.slot = slot
                    yield layout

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
        return (
            list(working.values()) if best and best.score > close[0].score - _AS_GOOD else close[:1]
        )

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


def _is_the_same(candidate: Candidate, plain: Plain) -> bool:
    layout = candidate.opinions[0].layout
    own = bool(layout.headed.header), layout.name_columns, tuple(sorted(layout.roles))
    return own == (plain.frame.header, plain.names, plain.preferences)


def _is_stated(candidate: Candidate) -> bool:
    """Whether an answer or numbered headings say where its choices are. A fault is then a slip."""
    for layout in (use.layout for use in candidate.opinions):
        headed = layout.headed
        is_numbered = any(headers.choice_number(headed.header.get(c, "")) for c in layout.roles)
        if headed.told_as("choice", "list", "value") or (is_numbered and not _merges_many(layout)):
            return True
    return False


def _merges_many(layout: Layout) -> bool:
    return layout.kind == CHOICES and 4 * len(layout.axes[0].keys) < 3 * len(layout.headed.body)


def _is_worded(candidate: Candidate) -> bool:
    """Whether the headings speak for its preferences, its names differ, and its tables meet."""
    if candidate.misfit >= _POOR_FIT + LONE * (len(candidate.uses) == 1):
        return False
    if not candidate.opinions:
        return True
    layout = candidate.opinions[0].layout
    if _merges_many(layout):
        return False
    is_special = layout.headed.header_rows[1:] or layout.headed.slot.keep or layout.has_two_values
    return bool(is_special) or (layout.score > LIKELY and not layout.doubt)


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
