"""Turn what stops a reading into questions. Nothing here checks where an answer leads."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from ..errors import InputError, Option, Place, Problem
from ..sides.names import nearest, one_of
from ..words import counted, listed, quoted
from .by_plan import market_of
from .findings import EXTRA_CELLS, REPEATED_NAMES, UNKNOWN_NAMES, Findings
from .plan import MAY_BE_AN_AGENT, Offer, Plan, Question, TablePlan
from .recognise.given import Given, Hearing, answer_option
from .tables.cells import folded
from .tables.sources import Sources

_NEAR = 75
"""How alike two spellings of one name are, out of 100."""
_IDENTIFIER = re.compile(r"'[^' ]*[0-9@][^' ]*'")
"""Two people may share a name, but hardly a number or an address."""
_MOST_RESPELT = 500
_MOST_SKIPPED_ROWS = 5
CODE_PAGES = {
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "mac-roman": "old Mac",
}
_MEANINGS = {
    REPEATED_NAMES: {
        "different people": "they are different people",
        "last stands": "the last row of each stands",
        "first stands": "the first row of each stands",
    },
    EXTRA_CELLS: {
        "choices": "take the cells under no heading as further choices",
        "ignored": "ignore the cells under no heading",
    },
}
_REPAIRS = {UNKNOWN_NAMES: ["nearest", "dropped"]} | {k: list(v) for k, v in _MEANINGS.items()}


class Open(NamedTuple):
    text: str
    place: Place | None
    offers: list[Offer]


def of_questions(questions: Sequence[Question]) -> list[Open]:
    """The same doubt about several columns of one table is one question."""
    alike: defaultdict[object, list[Question]] = defaultdict(list)
    for number, question in enumerate(questions):
        is_shared = question.place and question.text.endswith(MAY_BE_AN_AGENT)
        alike[question.place.file if question.place and is_shared else number].append(question)
    found: list[Open] = []
    for own in alike.values():
        asked = _of_several(own) if own[1:] else _of_one(own[0])
        if found and 1 in (len(found[-1].offers), len(asked.offers)):
            asked = _joined(found.pop(), asked)
        found.append(asked)
    return found


def _joined(one: Open, other: Open) -> Open:
    """What can only be confirmed is confirmed by answering the question beside it."""
    offers = [
        Offer(b.label if other.offers[1:] else a.label, a.options + b.options)
        for a, b in product(one.offers, other.offers)
    ]
    where = f"{other.place}: " if other.place else ""
    return Open(f"{one.text}. Also, {where}{other.text}", one.place, offers)


def _of_one(question: Question) -> Open:
    offers = [Offer(option.meaning or option.label, (option,)) for option in question.answers]
    return Open(question.text, question.place, offers)


def _of_several(questions: list[Question]) -> Open:
    headings = listed([own.text.removesuffix(MAY_BE_AN_AGENT).strip() for own in questions])
    ignored, taken = zip(*(own.answers for own in questions), strict=True)
    offers = [Offer("they are agents", taken), Offer("ignore them", ignored)]
    return Open(f"each of {headings} {MAY_BE_AN_AGENT}", questions[0].place, offers)


def without_repairs(given: Given) -> Given:
    """A repair changes no column's role, so the files need not be recognised again for it."""
    openings = tuple(f"{kind} of " for kind in _REPAIRS)
    kept = tuple(text for text in given.answer if not folded(text).startswith(openings))
    return replace(given, answer=kept, as_written=())


def repaired(plan: Plan, given: Given, sources: Sources) -> Plan:
    """Where near names are to be merged, the plan lists each, so that it never guesses."""
    rest = without_repairs(given).answer
    hearing = Hearing(Given(answer=tuple(text for text in given.answer if text not in rest)))

    def said(kind: str, table: TablePlan) -> str | None:
        word = hearing.answer_to(topic := f"{kind} of {table.label}")
        return word and one_of(f"the answer to {quoted(topic)}", word, _REPAIRS[kind])

    tables = tuple(
        replace(
            table,
            unknown_names="dropped" if said(UNKNOWN_NAMES, table) else table.unknown_names,
            repeated_names=said(REPEATED_NAMES, table) or table.repeated_names,
            other_columns=said(EXTRA_CELLS, table) or table.other_columns,
        )
        for table in plan.tables
    )
    hearing.require_all_used()
    plan = replace(plan, tables=tables)
    for table in (own for own in tables if said(UNKNOWN_NAMES, own) == "nearest"):
        with suppress(InputError):
            market_of(plan, sources, findings := Findings())
        corrections = dict(plan.corrections[0]), dict(plan.corrections[1])
        for (noun, typed), meant in near_names(findings, sources.table(table.source).name).items():
            if noun in plan.side_names:
                corrections[plan.side_names.index(noun)][typed] = meant
        plan = replace(plan, corrections=corrections)
    return plan


def near_names(findings: Findings, file: str) -> dict[tuple[str, str], str]:
    """By the side's noun and an unknown name in that table, the known name that is near it."""
    strangers = [own for own in findings.strangers if own.file == file][:_MOST_RESPELT]
    found = {
        (own.side.roster.noun, own.typed): nearest(own.typed, own.side.roster.names, _NEAR)
        for own in strangers
    }
    return {key: str(meant) for key, meant in found.items() if meant is not None}


def of_faults(plan: Plan, findings: Findings, problems: list[Problem]) -> Open:
    """About the first fault. Its table's other faults come up once that is settled."""
    first = problems[0]
    file = first.place.file if first.place else ""
    offers = [Offer(option.label, (option,)) for option in first.options]
    label = next((table.plan.label for table in findings.tables if table.name == file), "")
    kind = next((kind for (_, kind), own in findings.snags.items() if own == first), None)
    if label and kind == UNKNOWN_NAMES:
        offers += _for_unknown_names(findings, file, f"{kind} of {label}")
    elif label and kind:
        offers += [
            Offer(meaning, (answer_option(f"{kind} of {label}", word),))
            for word, meaning in _MEANINGS[kind].items()
        ]
    is_of_places = any(own.name == file and own.plan.rows == "right" for own in findings.tables)
    if kind == REPEATED_NAMES and (is_of_places or _IDENTIFIER.match(first.cause)):
        offers.sort(key=lambda offer: "stands" not in offer.label)
    if any(own.name == file and own.plan.rows == "pairs" for own in findings.tables):
        offers = [offer for offer in offers if "different people" not in offer.label]
    places = [own.place for own in problems if own.place and own.place.file == file]
    rows = sorted({place.row for place in places if place.row})
    table = next((own for own in plan.tables if own.label == label), None)
    is_few = 0 < len(rows) <= _MOST_SKIPPED_ROWS and kind != REPEATED_NAMES
    is_few &= not findings.problems.more
    if table and is_few and rows[0] >= table.first_row and not table.source.turned:
        numbers = " ".join(map(str, sorted({*rows, *table.skip_rows})))
        text = f"skip {'rows' if rows[1:] else 'row'} {listed(rows)}"
        offers.append(Offer(text, (answer_option(f"skipped rows of {label}", numbers),)))
    more = f" ({counted(len(places) - 1, 'more fault')} in this table)" * (len(places) > 1)
    return Open(first.cause + more, first.place, offers)


def _for_unknown_names(findings: Findings, file: str, topic: str) -> Iterator[Offer]:
    typed = [own.typed for own in findings.strangers if own.file == file]
    near = {name: meant for (_, name), meant in near_names(findings, file).items()}
    rest = listed([quoted(name) for name in typed if name not in near], 3)
    if near:
        text = listed([f"{quoted(name)} as {quoted(meant)}" for name, meant in near.items()], 3)
        text += f", and leave out {rest}" * (len(near) < len(typed))
        yield Offer(f"read {text}", (answer_option(topic, "nearest"),))
    dropped = listed(list(map(quoted, typed)), 3)
    yield Offer(f"leave out {dropped}", (answer_option(topic, "dropped"),))


def code_pages() -> list[Offer]:
    """For a file that is neither UTF-8 nor Windows-1252."""
    return [
        Offer(f"it is {script} text", (Option("encoding", name),))
        for name, script in CODE_PAGES.items()
    ]


def roles_told(label: str, header_row: int | None, roles: dict[str, str]) -> tuple[Option, ...]:
    """The last resort: a table's header, and the role of each column by its key."""
    header = answer_option(f"header of {label}", f"row {header_row}" if header_row else "none")
    return header, *(answer_option(f"{key} in {label}", role) for key, role in roles.items())
