"""Spare columns that tell one submission, and one person, from another."""

from ..plan import IGNORED, Role
from . import headers, lexicon
from .spare import Spare


class SpareRecords(Spare):
    def record(self) -> None:
        headed = self._headed
        for column in self.spare():
            counts_responses = headers.words(column.heading) == "id" or headers.is_about_the_row(
                column.heading
            )
            if column.index == headed.time_column and not headed.told_as("time"):
                self._roles[column.index] = Role("time")
                if headers.is_planned(column.heading):
                    text = "is taken for the time sent, which picks among resubmissions; if not"
                    self._remark(column, text, IGNORED)
            elif column.is_email and Role("email") not in self._roles.values():
                self._roles[column.index] = Role("email")
            elif (
                column.cells
                and headers.says(f"{lexicon.IDENTITY}|{lexicon.PERSONAL_NUMBER}", column.heading)
                and not counts_responses
            ):
                self._roles[column.index] = Role("id")
