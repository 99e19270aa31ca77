"""Spare columns that may hold further preferences, or an order of merit."""

import re

import numpy as np

from ...sides.names import nearest
from ...words import plural
from ..plan import IGNORED, MAY_BE_AN_AGENT, Role
from ..tables.cells import folded
from ..tables.numbers import ordinal
from . import headers, lexicon, scales
from .headed import Column
from .layout import CHOICES, FACTS, GRID, cells_of
from .spare import Spare, counts_in


class SpareOpinions(Spare):
    def unknown_headings(self) -> None:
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

    def facts_among_the_agents(self) -> None:
        """A project may be called "Mobile" or "Level", as a fact about a person is."""
        layout = self._layout
        if layout.kind != GRID or layout.prompt or layout.has_two_values:
            return
        inside = [c for c in self.spare()[:200] if min(layout.roles) < c.index < max(layout.roles)]
        for column in (c for c in inside if c.heading and c.numeric == 1):
            role = Role("value", column.heading)
            if not self._names(1 - self._side) and self._is_like_the_agents(column):
                self._roles[column.index] = role
                self._remark(column, "is read as something that is rated; to leave it out", IGNORED)
            elif not self._has_both_lists:
                self._remark(column, "is ignored; if it is something that is rated", role)

    def misheaded_choices(self) -> None:
        """With no table of names: the next column on, if it holds what the choices do."""
        layout, columns = self._layout, self._headed.columns
        if layout.kind != CHOICES or not self._candidate.is_lone or len(layout.roles) < 2:
            return
        pool = set[str]().union(*(columns[index].distinct for index in layout.roles))
        number = len(layout.roles) + 1
        for column in self.spare():
            is_next = column.index == max(layout.roles) + number - len(layout.roles)
            if not is_next or not column.heading or column.numeric > 0.5 or layout.periods:
                continue
            if column.share(lambda text: folded(text) in pool) > 0.5:
                role = Role("choice", str(number))
                if re.findall("[0-9]+", column.heading) == [str(number)]:
                    self._roles[column.index], number = role, number + 1
                    self._remark(column, f"is read as {role}; to leave it out", IGNORED)
                else:
                    self._remark(column, "holds what others chose, but is ignored; to use it", role)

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

    def lists_left_over(self) -> None:
        others = self._names(1 - self._side)
        numbers = [int(role.detail) for role in self._roles.values() if role.kind == "choice"]
        for column in self.spare()[:200]:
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

    def merit(self) -> None:
        if self._has_both_lists or self._side or self._headed.told_as("merit", "merit rank"):
            return
        if any(
            u and u.rows == "supervisors" and u.layout.roles for u in self._candidate.uses.values()
        ):
            return
        whose = plural(self._candidate.nouns[1] or "right agent")
        for column in self.spare():
            if column.numeric < 1 or len(column.distinct) < 2:
                continue
            roles = [Role("merit"), Role("merit rank")]
            if headers.says(f"rank|lottery|priority|{lexicon.TURN}", column.heading):
                roles.reverse()
            # An order that only counts the rows may be no more than that.
            turns = list(counts_in(column).values())
            is_queue = turns != sorted(turns) and len(set(turns)) == len(turns)
            is_turn = headers.says_only(f"{lexicon.TURN}|serving|pick|selection", column.heading)
            if headers.says(lexicon.MERIT, column.heading) or (is_turn and is_queue):
                text = f"may say whom the {whose} prefer: higher (merit), or lower (merit rank)"
                self._ask(column, text, *roles, IGNORED)
                return
            if is_turn or headers.says(lexicon.GRADE, column.heading):
                self._remark(column, f"is ignored; for the {whose} to choose by it", roles[0])
