"""Spare columns that hold capacities and other limits."""

from ...sides.names import SIDES
from ...words import listed, quoted
from ..plan import CAPACITY, IGNORED, Role
from ..tables.cells import folded
from . import headers, lexicon
from .candidates import Use
from .given import answer_option
from .headed import Column
from .layout import FACTS, GRID
from .spare import Spare, counts_in

_SHARE_OF_COUNTS = 0.8
"""A column of counts may have a few cells such as "2 or 3"."""
_LARGEST_COUNT = 999


class SpareSeats(Spare):
    def capacity(self) -> None:
        headed, layout = self._headed, self._layout
        if headed.told_as("capacity") or CAPACITY in self._roles.values():
            return
        spare, nouns = self.spare(), self._candidate.nouns
        worded = [c for c in spare if headers.may_be_capacity(c.heading) and c.numeric >= 0.5]
        worded += [c for c in spare if headers.words(c.heading) == "capacity" and c not in worded]
        plain = [c for c in worded if headers.says_only(lexicon.CAPACITY, c.heading, *nouns)]
        is_right = bool(self._side) or layout.kind == FACTS
        sure = plain or [c for c in worded if is_right and not worded[1:]]
        counts = [c for c in spare if c.is_counts and self._may_be_seats(c)]
        if len(sure) == 1:
            self._roles[sure[0].index] = CAPACITY
        elif len(options := sure or worded) > 1:
            headed.hearing.ask(
                f"{listed([quoted(c.heading) for c in options])} may each hold the capacities",
                headed.place(options[1].index),
                *(answer_option(self._topic(column), "capacity") for column in options),
            )
            self._roles[options[0].index] = CAPACITY
        elif worded:
            self._ask(worded[0], "may say how many partners each may have", IGNORED, CAPACITY)
        elif (
            layout.kind == FACTS and len(headed.columns) == 2 and spare and spare[0].numeric >= 0.5
        ):
            self._sole_number(spare[0])
        elif layout.kind == FACTS and len(counts) == 1 and self._would_seat_all(counts[0]):
            self._roles[counts[0].index] = CAPACITY
        elif not self._has_capacities_elsewhere():
            self._unworded_capacity(counts)

    def unfit_minimum(self) -> None:
        """A Min may be minutes, or an age. One row above its capacity is a slip; most are not."""
        by_role = {role: self._headed.columns[index] for index, role in self._roles.items()}
        column, capacity = by_role.get(Role("minimum")), by_role.get(CAPACITY)
        if column is None or column.index in self._headed.told:
            return
        everyone = max(self._sizes()[1], 1)
        is_one_each = self._use.rows != "supervisors" and not self._has_capacities_elsewhere()
        unsaid = 1 if is_one_each else everyone
        least = counts_in(column)
        seats = counts_in(capacity) if capacity else {}
        above = [row for row, count in least.items() if count > seats.get(row, unsaid)]
        is_far_off = min(least.values(), default=0) > 2 * max([unsaid, *seats.values()])
        if 2 * len(above) > len(self._headed.sample) or is_far_off:
            self._roles[column.index] = IGNORED
            text = "is ignored, as it is above the capacities; to use it as a minimum"
            self._remark(column, text, Role("minimum"))

    def _sole_number(self, column: Column) -> None:
        """A table of names and one number is given for the sake of that number."""
        counting = f"{lexicon.COUNTING}|{lexicon.PERSON}"
        is_needed = self._has_both_lists or self._seats_are_short() or not column.heading
        if not self._may_be_seats(column):
            if self._seats_are_short():
                self._ask(column, "may hold the capacities", IGNORED, CAPACITY)
        elif is_needed or column.distinct == {"1"} or headers.says(counting, column.heading):
            self._roles[column.index] = CAPACITY
        else:
            self._ask(column, "may hold the capacities", CAPACITY, IGNORED)

    def _unworded_capacity(self, counts: list[Column]) -> None:
        # Of a minimum and a maximum under headings that we do not know, the larger is the capacity.
        likely = sorted(counts[:5], key=lambda own: not self._side or not self._would_seat_all(own))
        for column in likely:
            values = [folded(text) for text in column.cells.values()]
            is_serial = len(values) > 3 and values == [str(n + 1) for n in range(len(values))]
            is_small = max(map(len, values)) <= 3 and column.distinct != {"1"} and not is_serial
            is_likely = self._seats_are_short() or (self._side and is_small)
            if not is_likely or is_serial or CAPACITY in self._roles.values():
                continue
            if self._is_a_headcount(column) and sum(map(self._is_a_headcount, counts)) == 1:
                self._roles[column.index] = CAPACITY
                self._remark(column, "is read as the capacities; to leave it out", IGNORED)
            else:
                self._ask(column, "may hold the capacities", CAPACITY, IGNORED)

    def _is_a_headcount(self, column: Column) -> bool:
        """Such as "Team size" or "Volunteers needed", where one seat each would not do."""
        is_said = headers.says_only(lexicon.HEADCOUNT, column.heading, *self._candidate.nouns)
        return is_said and self._use.rows == "right" and self._seats_are_short()

    def _may_be_seats(self, column: Column) -> bool:
        barred = f"{lexicon.MINIMUM}|{lexicon.IDENTITY}|{lexicon.GRADE}|{lexicon.MERIT}|code"
        return not (
            headers.is_about_the_row(column.heading) or headers.says(barred, column.heading)
        )

    def _sizes(self) -> tuple[int, int]:
        """How many agents this table's side has, and the other."""
        other = max((len(names.keys) for names in self._names(1 - self._side)), default=0)
        across = len(self._layout.roles) if self._layout.kind == GRID else 0
        return len(self._layout.axes[0].keys), max(other, across)

    def _would_seat_all(self, column: Column) -> bool:
        """Whether seats are lacking without this column, and about enough with it."""
        own, other = self._sizes()
        mean = sum(float(folded(text)[:20]) for text in column.cells.values()) / len(column.cells)
        return bool(self._side) and 1.5 * own <= other <= mean * own <= 2 * other

    def _seats_are_short(self) -> bool:
        """Whether the other side would not fit, at one seat each."""
        own, other = self._sizes()
        if self._side:
            return own < other or self._use.rows == "supervisors"
        return 1.5 * own <= other and self._has_both_lists and not self._has_capacities_elsewhere(1)

    def _has_capacities_elsewhere(self, side: int | None = None) -> bool:
        side = self._side if side is None else side
        return any(
            (use.layout.kind == FACTS and len(use.layout.headed.columns) == 2)
            or any(
                headers.says_only(lexicon.CAPACITY, heading) and column not in use.layout.roles
                for column, heading in use.layout.headed.header.items()
            )
            for use in self._candidate.uses.values()
            if use and use is not self._use and "supervisors" not in (use.rows, self._use.rows)
            if use.rows == "either" or not use.axis(side)
        )

    def pair_capacities(self) -> None:
        nouns = self._candidate.nouns
        for at, word in enumerate(SIDES):
            noun = self._headed.header.get(self._layout.name_columns[self._use.axis(at)], "")
            for column in self.spare():
                is_free = Role(f"{word} capacity") not in self._roles.values()
                if noun and is_free and folded(column.heading) == f"{folded(noun)} capacity":
                    self._roles[column.index] = Role(f"{word} capacity")
        for column in self.spare():
            if headers.may_be_capacity(column.heading) and (
                column.numeric >= 0.5 or not column.cells
            ):
                owner = owner_of(self._use, headers.words(column.heading).replace(" of ", " "))
                side = (
                    "left" if owner == 0 and "max" not in headers.words(column.heading) else "right"
                )
                role = Role(f"{side} capacity")
                if (
                    headers.says_only(lexicon.CAPACITY, column.heading, *nouns)
                    and role not in self._roles.values()
                ):
                    self._roles[column.index] = role
                else:
                    self._ask(
                        column,
                        "may hold capacities",
                        IGNORED,
                        Role("right capacity"),
                        Role("left capacity"),
                    )

    def limits_left_over(self) -> None:
        for column in self.spare()[:200]:
            if column.cells and _looks_like_a_limit(column):
                remedy = self._way_to_use(column)
                self._remark(column, f"looks like a limit or a count, but is ignored; {remedy}")

    def _way_to_use(self, column: Column) -> str:
        topic = self._topic(column)
        if headers.says(lexicon.MINIMUM, column.heading):
            return f"if it is the least that each must get, give the answer '{topic}=minimum'"
        answer = f"give the answer '{topic}=capacity'"
        if not self._side:
            return f"if it says how many places each gets, {answer}"
        if CAPACITY not in self._roles.values():
            return f"if it says how many each can take, {answer}"
        return (
            f"to use it in place of the capacities, {answer}. If it multiplies them, put the "
            "products in the column of capacities"
        )


def _looks_like_a_limit(column: Column) -> bool:
    """Whole numbers under a heading such as "Max", or small ones under "Number of courses"."""
    heading, counts = column.heading, counts_in(column).values()
    if len(counts) < _SHARE_OF_COUNTS * len(column.cells):
        return False
    if headers.may_be_capacity(heading) or headers.says("load|workload", heading):
        return True
    counting = f"{lexicon.HOW_MANY}|{lexicon.RUNS}|{lexicon.MINIMUM}"
    is_a_fact = headers.is_about_the_row(heading) or headers.says(lexicon.IDENTITY, heading)
    return headers.says(counting, heading) and not is_a_fact and max(counts) <= _LARGEST_COUNT


def owner_of(use: Use, heading: str) -> int | None:
    """In a list of pairs, the side that a heading such as "Team rank" names."""
    layout = use.layout
    headings = [layout.headed.header.get(layout.name_columns[use.axis(s)], "") for s in (0, 1)]
    found = headers.first_named(heading, [headers.noun(h) or headers.words(h) for h in headings])
    return headers.first_named(heading, ["left", "right"]) if found is None else found
