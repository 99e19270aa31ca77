"""Spare columns that state rules: supervisors, minimums, conditions, vetoes and friends."""

from ..build.conditions import items_of
from ..build.rule_columns import NO, YES
from ..plan import Role
from . import headers, lexicon
from .attaching import project_columns, supervisor_columns
from .headed import Column
from .layout import cells_of
from .spare import Spare


class SpareRules(Spare):
    def rules(self) -> None:
        """These are taken under a plain heading, or where a table of supervisors bears them out."""
        rows, layout, candidate = self._use.rows, self._layout, self._candidate
        if rows not in ("left", "right", "supervisors"):
            return
        staff = [
            use.layout.axes[0]
            for use in candidate.uses.values()
            if use and use.rows == "supervisors"
        ]
        spare = {column.index: column for column in self.spare()}
        if rows == "supervisors":
            owned = project_columns(layout, candidate.core.sides[1], self._names(1))
            self._roles |= {column: Role("projects") for column in owned[:1]}
        elif staff and rows == "right":
            found = supervisor_columns(layout, staff[0])
            self._roles |= {
                c: Role("supervisor") for c, share in found if share > 0.3 and c in spare
            }
        for column in self.spare():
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

    def about_pairs(self) -> None:
        """Conditions, vetoes, favourites and friends."""
        if self._use.rows == "either" or not self._candidate.opinions:
            return
        spare = [column for column in self.spare()[:200] if column.heading and column.cells]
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
