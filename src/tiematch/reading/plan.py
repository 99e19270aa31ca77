"""A plan: all there is to know about reading a set of files.

docs/format-reference.md describes each field, under the name that it has in a plan's file.
"""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..errors import Option, Place, Problem
from ..sides.names import DEFAULT_NOUNS
from .rules_file import Stated

VERSION = 2
"""The latest. Version 2 adds rules, slots, left minimums, conditions and repairs."""
ROWS = ("left", "right", "either", "pairs", "supervisors")
VALUES = ("ranks", "scores")
RATERS = ("rows", "columns", "both")
OTHER_COLUMNS = ("refused", "ignored", "choices", "values")
UNKNOWN_NAMES = ("refused", "dropped")
REPEATED_NAMES = ("refused", "different people", "last stands", "first stands")
MAY_BE_AN_AGENT = "may be an agent that no other table has"
FORMATS = ("json", "glasgow", "partitions", "preflib", "three parts")

_ANY_TABLE = ("ignored", "filter")
AGENT_ROLES = (
    *("name", "list", "capacity", "merit", "merit rank", "time", "email", "id"),
    *("minimum", "may close", "supervisor", "supervisor capacity", "projects", "slot"),
    *("wishes", "vetoes", "favourites"),
    *_ANY_TABLE,
)
PAIR_ROLES = (
    *(f"{side} {what}" for what in ("name", "value", "capacity") for side in ("left", "right")),
    *_ANY_TABLE,
)
_REPEATABLE = ("name", "choice", "value", "id", "supervisor", *_ANY_TABLE)
_ABOUT_PAIRS = ("wishes", "vetoes", "favourites", "open to")
_ONLY_FOR = {
    **dict.fromkeys(("may close", "supervisor", "supervisor capacity", "slot"), ("right",)),
    **dict.fromkeys(("value", "merit", "merit rank"), ("left", "right")),
    "minimum": ("left", "right", "supervisors"),
    **dict.fromkeys(("favourites", "open to"), ("right",)),
    "vetoes": ("left", "right"),
    "wishes": ("left",),
    "projects": ("supervisors",),
}
_DETAILED = {"choice": "choice", "tier": "choice", "value of": "value", "open to": "open to"}


class Role(NamedTuple):
    """What a column holds. `detail` is a choice's number, a value's agent or a condition's fact."""

    kind: str
    detail: str = ""

    def __str__(self) -> str:
        return f"{self.kind}{' of' * (self.kind == 'value')} {self.detail}".rstrip()

    @classmethod
    def parsed(cls, text: str) -> "Role | None":
        for opening, kind in _DETAILED.items():
            detail = text.removeprefix(f"{opening} ").strip()
            is_count = detail.isascii() and detail.isdigit() and len(detail) < 10
            if text.startswith(f"{opening} ") and detail and (kind != "choice" or is_count):
                return cls(kind, detail)
        return cls(text) if text in AGENT_ROLES or text in PAIR_ROLES else None


IGNORED, NAME, LIST, CAPACITY = map(Role, ("ignored", "name", "list", "capacity"))


class Source(NamedTuple):
    """Where a table or a whole market is, and how its bytes become cells."""

    file: str
    sheet: str | None = None
    encoding: str | None = None
    delimiter: str | None = None
    turned: bool = False
    steps: tuple[str, ...] = ()
    """Keys of `formats.exports.STEPS`."""


@dataclass(frozen=True)
class WholePlan:
    source: Source
    format: str
    capacity_column: bool | None = None
    supervisors: str | None = None
    """The .dat file that goes with PrefLib's orders."""


@dataclass(frozen=True)
class TablePlan:
    source: Source
    rows: str
    columns: Mapping[str, Role]
    """By the keys of `column_keys`."""
    header_rows: tuple[int, ...] = ()
    first_row: int = 1
    other_columns: str = "refused"
    numbered_from: int | None = None
    values: tuple[str | None, str | None] = (None, None)
    """For the left side's numbers, and for the right's."""
    raters: str = "rows"
    zero_acceptable: bool | None = None
    words: Mapping[str, float | None] = field(default_factory=dict)
    keep: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    drop: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    capacity_row: str | None = None
    slots: Mapping[str, str] = field(default_factory=dict)
    """Where people choose for each slot: that of each column of choices."""
    unknown_names: str = "refused"
    repeated_names: str = "refused"
    """Where no id, address, class or timestamp settles it."""
    skip_rows: tuple[int, ...] = ()
    repeated: Mapping[str, str] = field(default_factory=dict)
    """By name: one of `REPEATED_NAMES`, which stands over whatever else would settle it."""
    label: str = field(default="", compare=False)
    """What an answer calls the table. A plan's file takes no answers, and has none."""

    @property
    def version(self) -> int:
        kinds = {role.kind for role in self.columns.values()}
        has_left_minimums = self.rows == "left" and "minimum" in kinds
        has_repairs = (
            self.source.steps
            or self.skip_rows
            or self.repeated
            or {self.unknown_names, self.repeated_names} != {"refused"}
        )

        has_new_roles = kinds & {"slot", *_ABOUT_PAIRS}
        return 2 if self.slots or has_new_roles or has_left_minimums or has_repairs else 1


class Offer(NamedTuple):
    """An answer that has not been tried."""

    label: str
    options: tuple[Option, ...]


class SecondOpinion(NamedTuple):
    """Plain readings, by how they compare with the recogniser's. Each part has the best first."""

    likelier: tuple[Offer, ...] = ()
    close: tuple[Offer, ...] = ()
    remote: tuple[Offer, ...] = ()


class Question(NamedTuple):
    """What the files leave open. The first answer is the best guess, which the plan follows."""

    text: str
    place: Place | None
    answers: tuple[Option, ...]

    @property
    def as_problem(self) -> Problem:
        return Problem(self.text, self.place, options=self.answers)


class Unseated(NamedTuple):
    """What the seats follow from, where neither a table nor an answer gives them."""

    table: str
    people: int
    places: int
    is_rated: bool
    """Whether the places are rated, in a grid or a list of pairs, and not chosen."""
    is_sure: bool = True
    """Whether a notice will do, in place of a question."""


@dataclass(frozen=True)
class Plan:
    tables: tuple[TablePlan, ...] = ()
    whole: WholePlan | None = None
    side_names: tuple[str, str] = DEFAULT_NOUNS
    unlisted_last: tuple[bool, bool] = (False, False)
    right_capacity: int | None = None
    """With no table of the right side: it is whoever is named, each with this many seats."""
    may_close: bool = False
    """Whether every right agent may."""
    corrections: tuple[Mapping[str, str], Mapping[str, str]] = ({}, {})
    """For each side, from a name as typed to the name meant; or to "", to leave it out."""
    questions: tuple[Question, ...] = ()
    remarks: tuple[str, ...] = ()
    """What the recogniser passed over that a person should know of."""
    rules: tuple[Stated, ...] = ()
    other_readings: tuple[Offer, ...] = field(default=(), compare=False)
    """Less likely ways to take each table, for when this one fails."""
    is_worded: bool = field(default=False, compare=False)
    """Whether headings speak for this reading, and the tables' names meet."""
    unseated: Unseated | None = field(default=None, compare=False)
    """Set where `right_capacity` is a default, which must change with the people who are read."""

    @property
    def version(self) -> int:
        """The oldest that can hold it."""
        has_rules = any(own.rules for own in self.rules)
        return max([2 if has_rules else 1, *(table.version for table in self.tables)])


def fault_in(table: TablePlan) -> str | None:
    """What makes a table's roles and settings contradict each other, with the remedy."""
    times = Counter(role.kind for role in table.columns.values())
    times["value"] += table.other_columns == "values"
    times["choice"] += table.other_columns == "choices"
    is_pairs = table.rows == "pairs"
    allowed = PAIR_ROLES if is_pairs else (*AGENT_ROLES, "choice", "value", "open to")
    if wrong := [k for k in +times if k not in allowed or table.rows not in _ONLY_FOR.get(k, ROWS)]:
        return f"the role {wrong[0]!r} does not go with rows = {table.rows!r}; change one"
    repeatable = (*_REPEATABLE, *_ABOUT_PAIRS)
    if twice := [kind for kind, count in times.items() if count > 1 and kind not in repeatable]:
        return f"two columns have the role {twice[0]!r}; keep one"
    kinds = [kind for kind in ("choice", "list", "value") if times[kind]]
    if kinds[1:] or (kinds and table.rows == "either") or (times["merit"] and times["merit rank"]):
        return "its columns hold preferences in two ways; keep one"
    if is_pairs and not (
        times["left name"] and times["right name"] and times["left value"] + times["right value"]
    ):
        return (
            "a list of pairs needs a left name, a right name and a value; give columns those roles"
        )
    if not is_pairs and bool(times["name"]) == (table.numbered_from is not None):
        return "give a column the role 'name', or else set numbered_from"
    own = int(table.rows != "left")
    raters = {"rows": [own], "columns": [1 - own], "both": [0, 1]}[table.raters] * bool(
        times["value"]
    )
    raters += [side for side, word in enumerate(("left", "right")) if times[f"{word} value"]]
    if any(table.values[side] is None for side in raters):
        return 'it does not say what its numbers are; set values = "ranks" or "scores"'
    chosen = {key for key, role in table.columns.items() if role.kind in ("choice", "list")}
    if table.slots and (table.rows != "left" or chosen != table.slots.keys()):
        return "its slots must name each column of the left side's choices, and no other"
    if table.first_row <= max(table.header_rows, default=0):
        return "first_row must come after the header_rows"
    return None
