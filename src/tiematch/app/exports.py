"""Files that are added to a round, such as a newer export of its form, and what they change."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import pairwise
from typing import Any

from ..errors import InputError
from ..model.facade import core
from ..model.market import Market
from ..reading import plan_file
from ..reading.inquiry import Inquiry
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..reading.tables.files import File
from ..rounds.changes import Changes
from ..rounds.round import BY_PLAN
from ..words import capitalised, counted, listed, plural
from .intake import OPEN_ORDER, Intake, is_rules

_SAME_TABLE = 0.6
"""The share of its headings, and of its first column, that a newer export still has."""


def with_files(intake: Intake, given: Sequence[File]) -> Intake:
    """A file takes the place of one with its name, or of which it is plainly a newer export."""
    by_name, answers = {file.name: file for file in intake.files}, intake.answers
    for file in given:
        if plan_file.is_plan(file.name, file.data) and not is_rules(file):
            answers = (((BY_PLAN, files.as_utf8(file).decode()),),)
            continue
        others = [old for old in intake.files if all(old.name != new.name for new in given)]
        is_known = file.name in by_name
        name = next((o.name for o in others if not is_known and _is_newer(file, o)), file.name)
        by_name[name] = file if name == file.name else files.held(name, file.data)
    found = Intake(tuple(by_name.values()), answers)
    found.require_small()
    if found.plan_text:
        return found
    if by_name.keys() != {file.name for file in intake.files}:
        answers = tuple(own for own in answers if own[0][0] != OPEN_ORDER)
        return Intake.in_the_likeliest_order(found.files).with_answers_that_hold(answers)
    return Intake(found.files).with_answers_that_hold(answers)


def _is_newer(new: File, old: File) -> bool:
    with suppress(InputError, IndexError):
        tables = (Inquiry([file]).outlines(Given())[0].table for file in (old, new))
        before, after = (
            (set(own.cells(0).values()), set(own.column_texts(own.used_columns[0])[1:]))
            for own in tables
        )
        # A table of seats has the first column of the projects' choices, but fewer headings.
        is_headed_alike = len(before[0] & after[0]) >= _SAME_TABLE * len(before[0] | after[0])
        return is_headed_alike and len(before[1] & after[1]) >= _SAME_TABLE * len(before[1]) > 0
    return False


def differences(old: Market, new: Market, changes: Changes) -> list[str]:
    """Between the markets of two sets of files, and for the changes made by hand."""
    found = []
    for side, noun in enumerate(changes.nouns or new.side_names):
        before, after = _lists(old, side), _lists(new, side)
        seats = [own.capacities(("left", "right")[side]) for own in (old, new)]
        both = [name for name in after if name in before]
        groups = {
            "new": [name for name in after if name not in before],
            "gone": [name for name in before if name not in after],
            "with other seats": [name for name in both if seats[0][name] != seats[1][name]],
        }
        if not side or core(new).origin.has_right_lists:
            groups["with other choices"] = [name for name in both if before[name] != after[name]]
        found += [
            f"{capitalised(counted(len(names), noun))} {what}: {listed(names, 30)}."
            for what, names in groups.items()
            if names
        ]
        if not side:
            changed = map(str, groups["new"] + groups["with other choices"])
            if overruled := [name for name in changed if name in changes.people]:
                found.append(f"The choices that you entered still stand for {listed(overruled)}.")
    if lost := changes.names_lost(changes.within(new)):
        found.append(f"These changes of yours go, as their names are gone: {listed(lost, 30)}.")
    return found or [f"The {plural(new.side_names[0])}, their choices and the seats are the same."]


def _lists(market: Market, side: int) -> dict[Any, frozenset[tuple[Any, int]]]:
    data = core(market)
    start, partner, rank = data.written[side]
    entries = list(zip(data.rosters[1 - side].of(partner), rank.tolist(), strict=True))
    spans = pairwise(start.tolist())
    names = data.rosters[side].names
    return {name: frozenset(entries[slice(*span)]) for name, span in zip(names, spans, strict=True)}
