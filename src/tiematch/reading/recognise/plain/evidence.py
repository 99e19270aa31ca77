"""What makes a plain reading of one table plausible.

Each piece of evidence gives a factor: 1 if it has no objection, and less the more it has. A
reading's plausibility is their product, so one strong objection is enough to sink it.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence, Set
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, groupby
from statistics import median

from ...tables.cells import folded
from ...tables.numbers import is_number
from .. import headers, lexicon, scales
from .reading import Plain
from .views import Strip, View, stem

SECOND_BEST, DOUBTFUL, UNLIKELY, ODD, ABSURD = 0.9, 0.75, 0.5, 0.3, 0.1
"""The strengths of an objection."""
_MOST_WORDS_OF_A_SCALE = 7
_MOST_MENTIONS = 400
_AMPLE_OVERLAP = 0.3
"""Columns of choices that share this much of their texts surely draw on one pool."""


@dataclass(eq=False)
class Reading:
    view: View
    plain: Plain
    listed: Set[str] = frozenset()
    """The other side's names, if another table gives them."""

    @cached_property
    def strips(self) -> list[Strip]:
        """Those of its preferences that are not blank."""
        own = (self.view.strips[column] for column in self.plain.preferences)
        return [strip for strip in own if strip.filled]

    @cached_property
    def lists(self) -> list[list[str]]:
        """For each sampled row, what its cells of preferences say."""
        if self.plain.kind in ("list", "tie"):
            return self.strips[0].lists
        if self.plain.kind == "choices" and any(strip.ties for strip in self.strips):
            columns = (strip.ties or [[t] * bool(t) for t in strip.cells] for strip in self.strips)
            return [list(chain.from_iterable(row)) for row in zip(*columns, strict=True)]
        rows = zip(*(strip.cells for strip in self.strips), strict=True)
        return [list(filter(None, row)) for row in rows]

    @cached_property
    def mentions(self) -> list[str]:
        """The other side's names, as often as it gives each."""
        if self.plain.side == "pairs":
            return self.view.strips[self.plain.names[1]].filled
        if self.plain.kind == "values":
            return [folded(rated(strip.heading)) for strip in self.strips if strip.heading]
        every = [name for names in self.lists for name in names]
        return every[:: len(every) // _MOST_MENTIONS + 1]

    @cached_property
    def own_names(self) -> set[str]:
        names, view = self.plain.names, self.view
        if not names:
            return {str(self.plain.numbered_from + row) for row in range(view.size)}
        if self.plain.side == "pairs" or len(names) == 1:
            return view.strips[names[0]].everything
        return set(map(" ".join, zip(*(view.strips[c].cells for c in names), strict=True)))

    @cached_property
    def plausibility(self) -> float:
        product = 1.0
        for piece in _PIECES["pairs" if self.plain.side == "pairs" else self.plain.kind]:
            product *= piece(self)
            if product < ABSURD**2:
                break
        return product


def rated(heading: str) -> str:
    """The name in a grid's heading."""
    return (headers.prompted(heading) or ("", heading))[1]


def share(found: Iterable[object]) -> float:
    truths = list(map(bool, found))
    return sum(truths) / len(truths) if truths else 0


def _from(worst: float, part: float) -> float:
    """From `worst` where nothing fits, to 1 where all does."""
    return worst + (1 - worst) * part


def usual_frame(reading: Reading) -> float:
    view = reading.view
    is_wide = len(view.strips) < view.size
    turning = (DOUBTFUL if is_wide else UNLIKELY + 0.1) if view.frame.turned else 1
    return turning * (UNLIKELY if view.skips_data else 1)


def names_tell_rows_apart(reading: Reading) -> float:
    view, names = reading.view, reading.plain.names
    if not names:
        return DOUBTFUL if len(reading.strips) == len(view.filled_strips) else ODD
    strips = [view.strips[column] for column in names]
    rows = [row for row in zip(*(strip.cells for strip in strips), strict=True) if all(row)]
    apart = len(set(rows)) / view.rows
    if len(strips) == 1 and view.rows < view.size:
        apart = min(apart, len(strips[0].everything) / view.size)
    is_a_measure = any(number % 1 for number in strips[0].numbers)
    # Several rows for a project may be its sessions, but a person has one.
    worst = ABSURD if reading.plain.preferences else UNLIKELY
    return _from(worst, apart) * (ODD if is_a_measure else 1)


def names_stand_apart(reading: Reading) -> float:
    """They come before the preferences, and are not drawn from the same texts."""
    plain, view = reading.plain, reading.view
    if not plain.names:
        return 1
    own = view.strips[plain.names[0]]
    cells = {text for texts in reading.lists for text in texts}
    is_alike = share(text in cells for text in own.filled) > DOUBTFUL
    is_alike |= not own.is_numeric and bool(own.shape) and own.shape == reading.strips[0].shape
    is_serial = own.is_numeric and not own.index and own.numbers == sorted(set(own.numbers))
    order = DOUBTFUL if plain.names[0] > plain.preferences[0] else 1
    return order * (ODD if is_alike and not is_serial else 1)


def lists_differ(reading: Reading) -> float:
    is_constant = len({tuple(own) for own in reading.lists if own}) == 1 < reading.view.rows
    if is_constant and len({text for own in reading.lists for text in own}) < 3:
        return ABSURD
    return (SECOND_BEST if reading.strips[1:] else UNLIKELY) if is_constant else 1


def takes_the_whole_run(reading: Reading) -> float:
    """No column beside its choices is headed as they are, and holds the same texts."""
    strips, taken = reading.strips, (*reading.plain.names, *reading.plain.preferences)
    pool = {text for strip in strips for text in strip.distinct}
    for own, step in ((strips[0], -1), (strips[-1], 1)):
        beside = reading.view.strips.get(own.index + step)
        if beside and beside.index not in taken and beside.family == own.family:
            is_known = (text in pool or text in reading.listed for text in beside.filled)
            is_fresh = (t not in row for t, row in zip(beside.cells, reading.lists, strict=True))
            if min(share(is_known), share(is_fresh)) > DOUBTFUL:
                return UNLIKELY
    return 1


def top_row_fits(reading: Reading) -> float:
    """A header is unlike the rows below it, and a first row is like them."""
    likeness = _likeness_of_top(reading)
    return _from(ABSURD, 1 - likeness if reading.view.frame.header else likeness)


def _likeness_of_top(reading: Reading) -> float:
    view, plain = reading.view, reading.plain
    below = slice(int(not view.frame.header), None)
    top = {column: folded(text) for column, text in view.top.items()}
    own = [top[column] for column in plain.preferences if column in top]
    corner = top.get(plain.names[0], "") if plain.names else None
    if corner == "" or any(map(headers.choice_number, own[:3])):
        return 0
    if plain.kind == "values":
        is_counting = own[1:] and own == [str(n + (own[0] != "0")) for n in range(len(own))]
        if is_counting and not _is_like(corner, view.strips[plain.names[0]] if corner else None):
            return ABSURD
        cells = {text for strip in reading.strips for text in strip.cells[below]}
        return share(text in cells or is_number(text) for text in own)
    if plain.kind:
        pool = {name for names in reading.lists[below] for name in names}
        shapes = {strip.shape for strip in reading.strips}
        if plain.kind in ("list", "tie") and own:
            own = reading.strips[0].split(own[0])
        known = share(text in pool or text in reading.listed for text in own)
        if known < 1 and own == [str(n + (own[0] != "0")) for n in range(len(own))]:
            return known / 2
        return 1 if known > UNLIKELY else max(known, share(stem(t) in shapes for t in own))
    if corner in reading.listed:
        return 1
    counts = [strip for strip in view.filled_strips if strip.is_numeric]
    if counts:
        return share(is_number(top.get(strip.index, "")) for strip in counts)
    is_heading = headers.says(f"{lexicon.NAME}|{lexicon.PLACE}|id|title", corner or "")
    return ABSURD if is_heading and stem(corner or "") == corner else DOUBTFUL


def _is_like(text: str | None, strip: Strip | None) -> bool:
    return text is not None and strip is not None and stem(text) == strip.shape


def uses_the_table(reading: Reading) -> float:
    """Of two readings that are otherwise alike, the one that leaves less aside."""
    own = sum(map(len, reading.lists))
    taken = {*reading.plain.names, *reading.plain.preferences}
    rest = sum(len(s.filled) for s in reading.view.filled_strips if s.index not in taken)
    used = own / (own + rest)
    # Facts about each agent are rare in a table that has a column for each.
    return _from(ABSURD, used**2) if reading.view.frame.turned else _from(DOUBTFUL, used)


def nothing_chosen_twice(reading: Reading) -> float:
    return _from(ABSURD, share(len(set(own)) == len(own) for own in reading.lists if own))


def blanks_come_last(reading: Reading) -> float:
    if any(strip.ties for strip in reading.strips):
        return 1  # Any tier may be empty.
    rows = zip(reading.lists, zip(*(s.cells for s in reading.strips), strict=True), strict=True)
    return _from(UNLIKELY, share(all(cells[: len(own)]) for own, cells in rows))


def one_pool(reading: Reading) -> float:
    """Each column's texts are in the other columns, or in another table, as often as the rest's."""
    strips = reading.strips
    if all(headers.choice_number(strip.heading) for strip in strips) and not reading.listed:
        return 1
    columns_with = Counter(text for strip in strips for text in set(strip.names))
    pool = reading.listed or {text for text, count in columns_with.items() if count > 1}
    overlaps = [share(text in pool for text in strip.names) for strip in strips]
    usual = median(overlaps)
    if usual < _AMPLE_OVERLAP / 2:
        shapes = {strip.shape for strip in strips}
        return DOUBTFUL if len(shapes) == 1 and all(shapes) else ODD
    # With no table to say, a column of one favourite still belongs if it is spelt as the rest are.
    alike = [False] * len(strips) if reading.listed else _spelt_like(strips, pool)
    least = min(
        max(own / usual, UNLIKELY * like) for own, like in zip(overlaps, alike, strict=True)
    )
    odd_one_out = _from(ABSURD, min(1, least / DOUBTFUL))
    return odd_one_out * _from(UNLIKELY, min(1, usual / _AMPLE_OVERLAP))


def _spelt_like(strips: list[Strip], pool: Set[str]) -> list[bool]:
    known = [int(text[:15]) for text in pool if text.isascii() and text.isdecimal()] or [0]
    least, most, stems = min(known) - 2, max(known) + 2, set(map(stem, pool))
    return [
        all(least <= number <= most for number in strip.numbers)
        if strip.is_numeric
        else strip.shape in stems
        for strip in strips
    ]


def headed_as_choices(reading: Reading) -> float:
    strips = reading.strips
    if not any(strip.heading for strip in strips):
        return SECOND_BEST
    if all(headers.choice_number(strip.heading) for strip in strips):
        return 1
    if all(headers.is_choices(s.heading) and not headers.prompted(s.heading) for s in strips):
        return 1
    worths = [scales.worth(strip.heading) for strip in strips]
    if all(worths):
        return 1
    if 0 in worths:
        return ODD  # One of them holds what is refused.
    families = [strip.family for strip in strips if strip.heading]
    if len(set(families)) == 1:
        return SECOND_BEST
    if all("#" in family for family in families) and len(set(families)) == len(set(families[-2:])):
        return DOUBTFUL  # One heading is misspelt.
    return ODD if strips[0].is_numeric else UNLIKELY + 0.1


def _as_its_first_slot(reading: Reading) -> float:
    """Several runs of choices from one pool are likelier to be all meant than any one of them."""
    runs = [list(run) for _, run in groupby(reading.strips, lambda strip: strip.family)]
    first, *rest = ({text for strip in run for text in strip.distinct} for run in runs)
    if any(share(text in first or text in reading.listed for text in own) < ODD for own in rest):
        return 0
    plain = reading.plain._replace(kind="choices", preferences=tuple(s.index for s in runs[0]))
    return Reading(reading.view, plain, reading.listed).plausibility / SECOND_BEST


def several_choices(reading: Reading) -> float:
    return _from(ODD, min(1, 2 * share(own[1:] for own in reading.lists if own)))


def parts_recur(reading: Reading) -> float:
    """The parts of one column's cells are in its other cells, or in another table."""
    times = Counter(name for names in reading.lists for name in set(names))
    known = reading.listed or {name for name, count in times.items() if count > 1}
    return _from(ABSURD, min(1, share(name in known for name in reading.mentions) / DOUBTFUL))


def headed_as_a_list(reading: Reading) -> float:
    heading, is_tie = reading.strips[0].heading, reading.plain.kind == "tie"
    is_said = headers.is_choices(heading) or headers.says(lexicon.ORDERED, heading)
    is_array = all(text.startswith("[") for text in reading.strips[0].filled)
    order = 1 if is_tie == headers.is_ticked(heading) else ODD if is_array else DOUBTFUL
    return order * (1 if is_said or headers.is_ticked(heading) else SECOND_BEST)


def cells_are_values(reading: Reading) -> float:
    """Numbers, or a few words that every column draws on."""
    strips = reading.strips
    words = Counter(text for strip in strips for text in strip.distinct if not is_number(text))
    if len(words) <= _MOST_WORDS_OF_A_SCALE and not any(strip.is_numeric for strip in strips):
        are_shared = all(any(words[text] > 1 for text in strip.distinct) for strip in strips)
        is_a_scale = any(len(set(own)) < len(own) for own in reading.lists)
        return (
            _from(DOUBTFUL, min(s.valued for s in strips)) if are_shared and is_a_scale else ABSURD
        )
    return _from(ABSURD, min(s.valued for s in strips) * (len({s.is_numeric for s in strips}) == 1))


def one_scale(reading: Reading) -> float:
    """No column's numbers are far beyond the others', as an id's or a mark's would be."""
    tops = [max(map(abs, strip.numbers)) for strip in reading.strips if strip.numbers]
    is_beyond = bool(tops) and max(tops) > max(2 * median(tops) + 1, len(tops))
    return (ODD if is_beyond else 1) * (UNLIKELY if len(reading.strips) < 3 else 1)


def headed_as_things(reading: Reading) -> float:
    headings = [strip.heading for strip in reading.strips]
    if not any(headings):
        return 1 if len(reading.listed) == len(headings) else DOUBTFUL
    if reading.listed:
        ends = reading.mentions[:1] + reading.mentions[-1:]
        return _from(ODD, share(name in reading.listed for name in ends))
    if len({strip.family for strip in reading.strips if "#" in strip.family}) == 2 < len(headings):
        return UNLIKELY  # Such as Date1, Date2, Topic1 and Topic2.
    are_facts = any(
        headers.says_only(lexicon.ANY_FACT, text) for text in headings[:5] + headings[-5:]
    )
    is_odd = are_facts or any(map(headers.choice_number, headings[:3]))
    return ODD if is_odd or not all(headings) else 1


def unlike_names(reading: Reading) -> float:
    """Whole numbers that never come twice in a row, and outnumber the columns, are names."""
    cells = {text for strip in reading.strips for text in strip.distinct}
    if not all(map(str.isdecimal, cells)) or nothing_chosen_twice(reading) < SECOND_BEST:
        return 1
    return UNLIKELY if len(cells) > len(reading.strips) else DOUBTFUL if "0" in cells else 1


def pairs_differ(reading: Reading) -> float:
    """Both columns repeat, but no pair of their texts does."""
    view = reading.view
    one, other = (view.strips[column] for column in reading.plain.names)
    pairs = set(zip(one.cells, other.cells, strict=True))
    if len(pairs) == max(len(one.distinct), len(other.distinct)) < view.rows:
        return ABSURD  # One says nothing that the other does not.
    repeats = min(1, 2 * (1 - len(one.everything) / view.size))
    is_full = len(one.everything) * len(other.everything) >= view.size
    return _from(ABSURD, repeats) * _from(ODD, len(pairs) / view.rows) * (1 if is_full else ODD)


def values_rate_the_pairs(reading: Reading) -> float:
    """They differ within one agent's rows, who is a person if the headings say."""
    view, (value,) = reading.view, reading.strips
    own, other = (view.strips[column] for column in reading.plain.names)
    by_agent = defaultdict(list)
    for agent, text in zip(own.cells, value.cells, strict=True):
        by_agent[agent].append(text)
    several = [texts for texts in by_agent.values() if texts[1:]]
    varies = share(len(set(texts)) > 1 for texts in several) if several[2:] else 1
    is_person = [headers.says(lexicon.PERSON, strip.heading) for strip in (own, other)]
    order = 1 if is_person[0] or (not is_person[1] and own.index < other.index) else DOUBTFUL
    is_said = headers.is_value(value.heading)
    is_last = value is view.filled_strips[-1]
    said = (
        1 if is_said else (DOUBTFUL if value.heading else SECOND_BEST) * DOUBTFUL ** (not is_last)
    )
    return _from(ODD, varies) * _from(ABSURD, value.valued) * order * said


def no_lists_beside(reading: Reading) -> float:
    """A list of pairs has no columns of choices, few of numbers, and no name for each row."""
    view, taken = reading.view, (*reading.plain.names, *reading.plain.preferences)
    strips = view.filled_strips
    if sum(bool(headers.choice_number(strip.heading)) for strip in strips) > 1:
        return ABSURD
    if headers.is_value(reading.strips[0].heading):
        return 1
    numeric = sum(s.valued > UNLIKELY and s.index not in taken for s in strips)
    is_named = len(strips[0].everything) == view.size and not strips[0].is_numeric
    return (ODD if numeric > 1 else 1) * (UNLIKELY if is_named and not strips[0].is_times else 1)


def top_row_fits_pairs(reading: Reading) -> float:
    is_data = scales.is_value(reading.view.top.get(reading.plain.preferences[0], ""))
    return ABSURD if is_data == reading.view.frame.header else 1


_OF_ANY_TABLE = (usual_frame, names_tell_rows_apart, top_row_fits)
_OF_PREFERENCES = (*_OF_ANY_TABLE, names_stand_apart, uses_the_table, lists_differ)
_OF_CHOICES = (*_OF_PREFERENCES, nothing_chosen_twice, several_choices)
_OF_A_LIST = (*_OF_CHOICES, parts_recur, headed_as_a_list)
_PIECES: dict[str, Sequence[Callable[[Reading], float]]] = {
    "": _OF_ANY_TABLE,
    "choices": (*_OF_CHOICES, blanks_come_last, one_pool, headed_as_choices, takes_the_whole_run),
    "slots": (_as_its_first_slot,),
    "list": _OF_A_LIST,
    "tie": _OF_A_LIST,
    "values": (*_OF_PREFERENCES, cells_are_values, one_scale, headed_as_things, unlike_names),
    "pairs": (
        usual_frame,
        top_row_fits_pairs,
        pairs_differ,
        values_rate_the_pairs,
        no_lists_beside,
    ),
}
