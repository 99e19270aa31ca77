"""What every judge of the columns that a layout leaves can see and do."""

from ...words import quoted
from ..plan import Role
from ..tables.cells import folded
from .candidates import Candidate, Use
from .given import answer_option
from .headed import Column
from .layout import Names


class Spare:
    def __init__(self, use: Use, candidate: Candidate, roles: dict[int, Role]) -> None:
        """It adds to `roles`."""
        self._use, self._candidate, self._roles = use, candidate, roles
        self._layout, self._headed = use.layout, use.layout.headed
        self._side = int(use.rows != "left")
        self._has_both_lists = sum(len(use.raters) for use in candidate.opinions) == 2

    def spare(self) -> list[Column]:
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


def counts_in(column: Column) -> dict[int, int]:
    """By row, the cells that are whole numbers."""
    texts = {row: folded(text) for row, text in column.cells.items()}
    return {row: int(text[:20]) for row, text in texts.items() if text.isdecimal()}
