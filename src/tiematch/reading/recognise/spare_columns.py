"""The roles of the columns that a winning layout leaves: capacities, times, and those ignored.

No column becomes an agent or a capacity on weak evidence, and no likely one is ignored: it is asked
about.
"""

import numpy as np

from ...sides.names import SIDES, nearest
from ...words import listed, plural, quoted
from ..build.conditions import items_of
from ..build.rule_columns import NO, YES
from ..plan import CAPACITY, IGNORED, MAY_BE_AN_AGENT, Role
from ..tables.cells import folded
from ..tables.numbers import ordinal
from . import headers, lexicon, scales
from .candidates import Candidate, Use, project_columns, supervisor_columns
from .given import answer_option
from .headed import Column
from .layout import CHOICES, FACTS, GRID, PAIRS, Names, cells_of


class SpareColumns:
    def __init__(self, use: Use, candidate: Candidate, roles: dict[int, Role]) -> None:
        """It adds to `roles`."""
        self._use, self._candidate, self._roles = use, candidate, roles
        self._layout, self._headed = use.layout, use.layout.headed
        self._side = int(use.rows != "left")
        self._has_both_lists = sum(len(use.raters) for use in candidate.opinions) == 2

    def settle(self) -> None:
        if self._layout.kind == PAIRS:
            self._pair_capacities()
        else:
            self._unknown_headings()
            self._rules()
            self._capacity()
            self._unfit_minimum()
            self._record()
            if self._use.rows != "supervisors":
                self._about_pairs()
                self._lists_left_over()
                self._merit()
            self._limits_left_over()
        # A cell under no heading may be a choice, or was pushed out by an unquoted comma. Neither
        # can be so before the preferences, or in a table without any before its last heading.
        first_unsafe = min(self._layout.roles, default=max(self._headed.header, default=0))
        for column in self._spare():
            if column.heading or column.index < first_unsafe:
                self._roles[column.index] = IGNORED

    def _spare(self) -> list[Column]:
        first, width, count = self._layout.repeats or (0, 0, 0)
        later = range(first + width, first + width * count)
        return [c for c in self._headed.free if c.index not in self._roles and c.index not in later]

    def _topic(self, column: Column) -> str:
        key = self._headed.keys[column.index]
        is_shared = self._headed.siblings.has(key) or not column.heading
        return self._headed.column_topic(column.index) if is_shared else key

    def _ask(self, column: Column, text: str, *roles: Role) -> None:
        answers = (answer_option(self._topic(column), str(role)) for role in roles)
        called = quoted(self._headed.keys[column.index])
        self._headed.hearing.ask(f"{called} {text}", self._headed.place(column.index), *answers)
        self._roles[column.index] = roles[0]

    def _remark(self, column: Column, text: str, role: Role | None = None) -> None:
        told = f", give it the role {quoted(str(role))} in a plan or an answer" if role else ""
        place = self._headed.place(column.index)
        self._headed.hearing.remarks.append(f"{place}: {quoted(column.heading)} {text}{told}")

    def _names(self, side: int) -> list[Names]:
        """That side's names in the other tables."""
        uses = [use for use in self._candidate.uses.values() if use and use is not self._use]
        uses = [use for use in uses if use.rows != "supervisors"]
        found = [
            use.layout.axes[use.axis(side)] for use in uses if use.raters or not use.axis(side)
        ]
        return [names for names in found if names.cells is None]

    def _unknown_headings(self) -> None:
        layout = self._layout
        elsewhere = set[str]().union(*(names.keys for names in self._names(1 - self._side)))
        missing = sorted(elsewhere - layout.axes[1].keys) if layout.unsure else []
        for index, name in layout.unsure.items():
            column, role = self._headed.columns[index], Role("value", name)
            is_misspelt = len(layout.unsure) < 100 and nearest(name, missing) is not None
            is_agent = is_misspelt or self._is_like_the_agents(column)
            if is_agent is None and not self._has_both_lists:
                self._ask(column, MAY_BE_AN_AGENT, IGNORED, role)
            elif is_agent:
                self._roles[index] = role

    def _is_like_the_agents(self, column: Column) -> bool | None:
        layout, columns = self._layout, self._headed.columns
        known = list(layout.roles)
        is_among = min(known) < column.index < max(known)
        if not column.cells:
            return is_among or None
        are_ordinals = [
            any(map(ordinal, c.cells.values()))
            for c in (column, *map(columns.get, known[:20]))
            if c
        ]
        if are_ordinals[0] or any(are_ordinals):
            return are_ordinals[0] and any(are_ordinals[1:])
        if len(layout.unsure) > 20:
            return True
        theirs, own = (scales.values_of(layout, own) for own in (known, [column.index]))
        axis = self._use.raters[0]
        without, within = (
            scales.ranking_share(scales.values_of(layout, sorted(both)), axis)
            for both in (known, [*known, column.index])
        )
        everyone = scales.ranking_share(
            scales.values_of(layout, sorted([*known, *layout.unsure])), axis
        )
        if max(within, everyone) >= 0.9 and without <= 0.7:
            return True
        span = np.nanmax(theirs.numbers, initial=0)
        if np.nanmin(own.numbers, initial=np.inf) > max(3 * span, span + len(layout.unsure) + 3):
            return False
        if without == 1 and within <= 0.5:
            return False
        if headers.is_about_the_row(column.heading):
            return None if is_among else False
        return True if len(layout.unsure) > len(known) and len(layout.unsure) > 2 else None

    def _rules(self) -> None:
        """These are taken under a plain heading, or where a table of supervisors bears them out."""
        rows, layout, candidate = self._use.rows, self._layout, self._candidate
        if rows not in ("left", "right", "supervisors"):
            return
        staff = [
            use.layout.axes[0]
            for use in candidate.uses.values()
            if use and use.rows == "supervisors"
        ]
        spare = {column.index: column for column in self._spare()}
        if rows == "supervisors":
            owned = project_columns(layout, candidate.core.sides[1], self._names(1))
            self._roles |= {column: Role("projects") for column in owned[:1]}
        elif staff and rows == "right":
            found = supervisor_columns(layout, staff[0])
            self._roles |= {
                c: Role("supervisor") for c, share in found if share > 0.3 and c in spare
            }
        for column in self._spare():
            heading, role = self._headed.own_heading(column.index), None
            if headers.says_only(lexicon.MINIMUM, heading, *candidate.nouns) or (
                headers.says_only(f"{lexicon.MINIMUM}|{lexicon.CAPACITY}", heading)
                and headers.says(lexicon.MINIMUM, heading)
            ):
                role = Role("minimum") if column.is_counts else None
            elif headers.says(lexicon.MINIMUM, heading) and column.is_counts:
                if not headers.says(f"{lexicon.MEASURE}|{lexicon.GRADE}", heading):
                    self._remark(column, "is ignored; to use it as a minimum", Role("minimum"))
            elif rows != "right" or not column.cells:
                continue
            elif headers.says_only(lexicon.CLOSING, heading) and column.distinct <= {*YES, *NO}:
                role = Role("may close")
            elif (
                column.is_counts
                and headers.says(lexicon.SUPERVISOR, heading)
                and headers.says(lexicon.LOAD, heading)
            ):
                role = Role("supervisor capacity")
            elif headers.says_only(
                f"{lexicon.SUPERVISOR}|name|[0-9]+|second|main", heading
            ) and headers.says(lexicon.SUPERVISOR, heading):
                role = None if staff else Role("supervisor")
            elif headers.says(lexicon.SUPERVISOR, heading) and headers.may_be_capacity(heading):
                role = Role("supervisor capacity")
            if role and (role.kind == "supervisor" or role not in self._roles.values()):
                self._roles[column.index] = role

    def _capacity(self) -> None:
        headed, layout = self._headed, self._layout
        if headed.told_as("capacity") or CAPACITY in self._roles.values():
            return
        spare, nouns = self._spare(), self._candidate.nouns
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

    def _unfit_minimum(self) -> None:
        """A Min may be minutes, or an age. One row above its capacity is a slip; most are not."""
        by_role = {role: self._headed.columns[index] for index, role in self._roles.items()}
        column, capacity = by_role.get(Role("minimum")), by_role.get(CAPACITY)
        if column is None or column.index in self._headed.told:
            return
        everyone = max(self._sizes()[1], 1)
        is_one_each = self._use.rows != "supervisors" and not self._has_capacities_elsewhere()
        unsaid = 1 if is_one_each else everyone
        least = _counts(column)
        seats = _counts(capacity) if capacity else {}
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
        for column in counts[:5]:
            values = [folded(text) for text in column.cells.values()]
            is_serial = len(values) > 3 and values == [str(n + 1) for n in range(len(values))]
            is_small = max(map(len, values)) <= 3 and column.distinct != {"1"} and not is_serial
            is_likely = self._seats_are_short() or (self._side and is_small)
            if not is_likely or CAPACITY in self._roles.values():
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

    def _pair_capacities(self) -> None:
        nouns = self._candidate.nouns
        for at, word in enumerate(SIDES):
            noun = self._headed.header.get(self._layout.name_columns[self._use.axis(at)], "")
            for column in self._spare():
                is_free = Role(f"{word} capacity") not in self._roles.values()
                if noun and is_free and folded(column.heading) == f"{folded(noun)} capacity":
                    self._roles[column.index] = Role(f"{word} capacity")
        for column in self._spare():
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

    def _record(self) -> None:
        """What tells one submission, and one person, from another."""
        headed = self._headed
        for column in self._spare():
            counts_responses = headers.words(column.heading) == "id" or headers.is_about_the_row(
                column.heading
            )
            if column.index == headed.time_column and not headed.told_as("time"):
                self._roles[column.index] = Role("time")
            elif column.is_email and Role("email") not in self._roles.values():
                self._roles[column.index] = Role("email")
            elif (
                column.cells
                and headers.says(f"{lexicon.IDENTITY}|{lexicon.PERSONAL_NUMBER}", column.heading)
                and not counts_responses
            ):
                self._roles[column.index] = Role("id")

    def _about_pairs(self) -> None:
        """Conditions, vetoes, favourites and friends."""
        if self._use.rows == "either" or not self._candidate.opinions:
            return
        spare = [column for column in self._spare()[:200] if column.heading and column.cells]
        has_vetoes = any(headers.says_only(lexicon.VETOES, h) for h in self._headed.header.values())
        for column in spare:
            heading = column.heading
            if headers.says_only(lexicon.VETOES, heading) and column.holds_names:
                self._roles[column.index] = Role("vetoes")
            elif not self._side:
                self._friends(column)
            elif has_vetoes and headers.says_only(lexicon.FAVOURITES, heading):
                if column.holds_names and not self._has_both_lists:
                    self._roles[column.index] = Role("favourites")
            elif not headers.is_remark(heading):
                self._condition(column)

    def _friends(self, column: Column) -> None:
        if column.numeric > 0.5 and not headers.says(lexicon.FRIEND, column.heading):
            return
        is_said = headers.says(lexicon.FRIEND, column.heading)
        share = cells_of(column).share_in(self._layout.axes[0]) if is_said else 0
        if share >= 0.5 and not headers.says(
            f"{lexicon.UNWANTED}|apart|last|previous", column.heading
        ):
            self._roles[column.index] = Role("wishes")
        elif share:
            text = "names others in this table, but is ignored; if they wish to be together"
            self._remark(column, text, Role("wishes"))

    def _condition(self, column: Column) -> None:
        """Its cells name values of one of the people's columns, such as their programme."""
        is_said = headers.says(lexicon.CONDITION, column.heading)
        cells = [items for items in map(items_of, column.cells.values()) if items]
        if not cells or (column.numeric > 0.5 and not is_said):
            return
        shares = {
            headed.keys[fact.index]: sum(not own.isdisjoint(fact.distinct) for own in cells)
            / len(cells)
            for use in self._candidate.uses.values()
            if use and use.rows == "left"
            for headed in [use.layout.headed]
            for fact in headed.free[:100]
            if fact.heading and fact.index not in (*use.layout.roles, *use.layout.name_columns)
        }
        met = [key for key, share in shares.items() if share > 0.5]
        named = [key for key in met if headers.words(key) in headers.words(column.heading)]
        roles = [Role("open to", key) for key in named or met]
        is_plain = (
            column.numeric <= 0.5 or bool(named) or headers.says("open to|only for", column.heading)
        )
        if is_said and is_plain and len(roles) == 1:
            self._roles[column.index] = roles[0]
        elif roles and (is_said or named):
            self._remark(column, "is ignored; if it says who may be placed there", roles[0])
        elif is_said:
            self._remark(
                column, "looks like a condition, but fits no column of the people's, so is ignored"
            )

    def _limits_left_over(self) -> None:
        for column in self._spare()[:200]:
            is_limit = headers.may_be_capacity(column.heading) or headers.says(
                "load|workload", column.heading
            )
            if is_limit and column.cells and column.is_counts:
                self._remark(column, "looks like a limit, but is ignored")

    def _lists_left_over(self) -> None:
        others = self._names(1 - self._side)
        numbers = [int(role.detail) for role in self._roles.values() if role.kind == "choice"]
        for column in self._spare()[:200]:
            cells = cells_of(column)
            is_named = column.holds_names and any(cells.share_in(names) > 0.5 for names in others)
            if not column.heading or not is_named or headers.choice_number(column.heading):
                continue
            is_beside = any(column.index + step in self._layout.roles for step in (-1, 1))
            is_idle = headers.says(
                f"{lexicon.ON_RECORD}|{lexicon.UNWANTED}|{lexicon.REMARK}", column.heading
            )
            is_likely = headers.is_choices(column.heading) or scales.worth(column.heading)
            if numbers and not is_idle and (is_likely or (is_beside and self._is_fresh(column))):
                numbers.append(max(numbers) + 1)
                further = Role("choice", str(numbers[-1]))
                if headers.is_choices(column.heading):
                    self._ask(column, "holds names, and may be a further choice", further, IGNORED)
                elif self._is_a_fallback(column):
                    self._roles[column.index] = further
                    self._remark(column, "is read as a last choice; to leave it out", IGNORED)
                else:
                    self._remark(column, "holds names, but is ignored; if it is a choice", further)
            elif (
                self._layout.kind == FACTS
                and not is_idle
                and not self._has_both_lists
                and self._side
            ):
                self._ask(column, "holds names of the other side", IGNORED, Role("list"))
            else:
                noun = plural(self._candidate.nouns[1 - self._side] or "agent")
                self._remark(
                    column, f"holds names of {noun}, but is not headed as a choice, so is ignored"
                )

    def _is_a_fallback(self, column: Column) -> bool:
        is_said = headers.says_only(f"{lexicon.FALLBACK}|[0-9]+", column.heading)
        return is_said and column.index > max(self._layout.roles) and self._is_fresh(column)

    def _is_fresh(self, column: Column) -> bool:
        """Whether its names are never among the same row's choices."""
        chosen = [self._headed.columns[index].cells for index in self._layout.roles]
        return self._layout.kind == CHOICES and not any(
            folded(text) == folded(cells.get(row, ""))
            for row, text in column.cells.items()
            for cells in chosen
        )

    def _merit(self) -> None:
        if self._has_both_lists or self._side or self._headed.told_as("merit", "merit rank"):
            return
        if any(
            u and u.rows == "supervisors" and u.layout.roles for u in self._candidate.uses.values()
        ):
            return
        whose = plural(self._candidate.nouns[1] or "right agent")
        for column in self._spare():
            if column.numeric < 1 or len(column.distinct) < 2:
                continue
            roles = [Role("merit"), Role("merit rank")]
            if headers.says(f"rank|lottery|priority|{lexicon.TURN}", column.heading):
                roles.reverse()
            # An order that only counts the rows may be no more than that.
            turns = list(_counts(column).values())
            is_queue = turns != sorted(turns) and len(set(turns)) == len(turns)
            is_turn = headers.says_only(f"{lexicon.TURN}|serving|pick|selection", column.heading)
            if headers.says(lexicon.MERIT, column.heading) or (is_turn and is_queue):
                text = f"may say whom the {whose} prefer: higher (merit), or lower (merit rank)"
                self._ask(column, text, *roles, IGNORED)
                return
            if is_turn or headers.says(lexicon.GRADE, column.heading):
                self._remark(column, f"is ignored; for the {whose} to choose by it", roles[0])


def _counts(column: Column) -> dict[int, int]:
    """By row, the cells that are whole numbers."""
    texts = {row: folded(text) for row, text in column.cells.items()}
    return {row: int(text[:20]) for row, text in texts.items() if text.isdecimal()}


def owner_of(use: Use, heading: str) -> int | None:
    """In a list of pairs, the side that a heading such as "Team rank" names."""
    layout = use.layout
    headings = [layout.headed.header.get(layout.name_columns[use.axis(s)], "") for s in (0, 1)]
    found = headers.first_named(heading, [headers.noun(h) or headers.words(h) for h in headings])
    return headers.first_named(heading, ["left", "right"]) if found is None else found
