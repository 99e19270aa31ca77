"""PrefLib's orders and categories, and the Glasgow bids' file of supervisors (.dat)."""

import re
from typing import Any

from ...errors import InputError, Place
from ...sides.names import check_size
from ...words import listed, quoted
from ..build.draft import Draft
from ..build.lists import entries_of, with_ties
from ..build.name_matcher import NameMatcher
from ..findings import Findings
from ..plan import Source
from ..recognise.headers import is_refusal
from ..tables.cells import folded, without_point
from ..tables.delimited import likely_delimiter
from ..tables.sources import Sources
from ..tables.table import TOP_ROWS, Table

ENDINGS = (".soc", ".soi", ".toc", ".toi")
_NAME = re.compile(r"#\s*ALTERNATIVE NAME ([0-9]{1,9})\s*:(.*)")
_CATEGORY = re.compile(r"#\s*CATEGORY\sNAME\s([0-9]{1,9})\s*:(.*)")
_COUNT = re.compile(r"#\s*NUMBER (ALTERNATIVES|VOTERS|CATEGORIES)\s*:\s*([0-9]{1,18})\s*")
_ORDER = re.compile(r"([0-9]{1,18})\s*:([0-9,{}\s]*)")
_HEADINGS = ("supervisor", "capacity", "projects")
MOST_ENTRIES_A_BYTE = 1000
"""A line may stand for many voters, but a small file may not ask for gigabytes."""


def is_preflib(name: str, text: bytes) -> bool:
    return name.lower().endswith(ENDINGS) or b"# NUMBER ALTERNATIVES:" in text[:4096]


def _header_row(table: Table) -> int | None:
    for row in range(min(len(table), TOP_ROWS)):
        if sorted(map(folded, table.cells(row).values())) == sorted(_HEADINGS):
            return row
    return None


def supervisors_table(label: str, sources: Sources) -> Table | None:
    """From its header down, if the file is one; also as a spreadsheet may have saved it."""
    source = Source(label)
    text = sources.text(source)
    if not all(heading.encode() in text[:4096].lower() for heading in _HEADINGS):
        return None
    table = sources.table(source._replace(delimiter=likely_delimiter(text)))
    return None if (row := _header_row(table)) is None else table.rows(row)


def draft_of(name: str, text: bytes, findings: Findings) -> Draft:
    names, counts, orders = dict[str, str](), dict[str, int](), list[tuple[int, int, Any]]()
    categories: dict[int, str] = {}
    for number, line in enumerate(map(str.strip, text.decode().splitlines()), 1):
        if named := _NAME.fullmatch(line):
            names[str(int(named[1]))] = named[2].strip()
        elif category := _CATEGORY.fullmatch(line):
            categories[int(category[1])] = category[2].strip()
        elif counted := _COUNT.fullmatch(line):
            counts[counted[1]] = int(counted[2])
        elif line and not line.startswith("#"):
            order = _ORDER.fullmatch(line)
            tokens = (
                re.findall(r"[()]|[0-9]+", order[2].replace("{", "(").replace("}", ")"))
                if order
                else ["("]
            )
            if order is None or (choices := with_ties(tokens)) is None:
                raise InputError(
                    f"{name}, line {number}: {quoted(line)} is not an order; write it "
                    f"as 2: 1,{{3,4}}"
                )
            orders.append((number, int(order[1]), choices))
    if categories:
        orders = _acceptable(name, orders, categories, counts.get("CATEGORIES"), findings)
    voters = sum(times for _, times, _ in orders)
    if (
        not names
        or counts.get("ALTERNATIVES", len(names)) != len(names)
        or counts.get("VOTERS", voters) != voters
    ):
        raise InputError(
            f"{name}: it names {len(names):,} alternatives and has {voters:,} voters, which is not "
            "what its header says; check that it is whole, and in PrefLib's present format"
        )
    entries = sum(times * (1 + len(choices)) for _, times, choices in orders)
    check_size(voters, entries, name)
    if entries > 1_000_000 + MOST_ENTRIES_A_BYTE * len(text):
        raise InputError(
            f"{name}: too large: its few lines stand for {voters:,} voters; check the counts"
        )
    lines = [(number, choices) for number, times, choices in orders for _ in range(times)]
    lists = entries_of(
        [choices for _, choices in lines],
        NameMatcher(list(names), "alternative"),
        lambda voter: f"{name}, line {lines[voter][0]}",
        findings.problems,
    )
    are_distinct = len(set(names.values())) == len(names) and all(names.values())
    sides = [
        NameMatcher([str(n + 1) for n in range(voters)], "student"),
        NameMatcher(list(names.values() if are_distinct else names), "project"),
    ]
    findings.account.append(
        f"{name} as PrefLib orders; the projects as indifferent among all who apply"
    )
    return Draft(name, sides, [lists, None])


def _acceptable(
    name: str,
    orders: list[tuple[int, int, Any]],
    categories: dict[int, str],
    count: int | None,
    findings: Findings,
) -> list[tuple[int, int, Any]]:
    """Each line has a tie for each category, best first. Those that refuse are taken out."""
    labels = [categories.get(n, "") for n in range(1, len(categories) + 1)]
    if not all(labels) or count not in (None, len(labels)):
        raise InputError(f"{name}: its header does not name each category; name them from 1")
    for number, _, ties in orders:
        if len(ties) != len(labels):
            raise InputError(
                f"{name}, line {number}: it has {len(ties)} categories, and the header names "
                f"{len(labels)}; write an empty one as {{}}"
            )
    kept = [at for at, label in enumerate(labels) if not is_refusal(label)]
    notice = f"{name}: the lists are the categories {listed([quoted(labels[at]) for at in kept])}"
    if refused := list(map(quoted, filter(is_refusal, labels))):
        notice += f"; what is under {listed(refused, joiner='or')} is not acceptable"
    if not kept:
        raise InputError(f"{name}: each category's name refuses; call the acceptable one 'Yes'")
    findings.notices.append(notice)
    return [(line, times, [ties[at] for at in kept if ties[at]]) for line, times, ties in orders]


def add_supervisors(draft: Draft, label: str, sources: Sources, findings: Findings) -> None:
    """That file numbers the projects from 0, where the orders number them from 1."""
    if (table := supervisors_table(label, sources)) is None:
        raise InputError(
            f"{sources.file(label).name}: this is not a file of supervisors; head it "
            "Supervisor,Capacity,Projects"
        )
    columns = {folded(text): column for column, text in table.cells(0).items()}
    projects, supervisors = draft.sides[1].roster.names, dict[str, Any]()
    for row in range(1, len(table)):
        name, capacity, own = (table.cells(row).get(columns[h], "").strip() for h in _HEADINGS)
        numbers = [
            int(n) if re.fullmatch("[0-9]{1,9}", n) else -1
            for n in map(without_point, (capacity, *own.split()))
        ]
        if (
            not name
            or name in supervisors
            or min(numbers) < 0
            or max(numbers[1:], default=0) >= len(projects)
        ):
            remedy = f"give a new name, a capacity, and projects from 0 to {len(projects) - 1}"
            findings.fault(
                Place(table.name, int(table.row_number[row])), "this is not a supervisor", remedy
            )
        else:
            supervisors[name] = {
                "projects": [projects[n] for n in numbers[1:]],
                "capacity": numbers[0],
            }
    draft.rules["supervisors"] = supervisors
    findings.account.append(f"{table.name} as supervisors")
