"""Read a plan from its TOML file. Anything that it does not know is an error."""

from collections.abc import Mapping, Sequence
from math import isfinite
from typing import Any

from ..errors import InputError
from ..model.market import checked_nouns
from ..sides.names import DEFAULT_NOUNS, SIDES, one_of, suggestion
from ..words import listed, quoted
from . import plan as plans
from . import rules_file
from .formats.exports import STEPS
from .plan import Plan, Role, Source, TablePlan, WholePlan
from .recognise.given import Given

MOST_TABLES = 200
UNACCEPTABLE = "unacceptable"
GIVE_AS_RULES = "give a rules file with --rules (in Python, rules=)"
_KINDS = {
    str: "text in quotes",
    int: "a whole number",
    bool: "true or false",
    list: "a list",
    dict: "a table",
}


def is_plan(name: str, data: bytes) -> bool:
    return name.lower().endswith(".toml") or data.lstrip(b"\xef\xbb\xbf").startswith(
        b"# A tiematch plan"
    )


class _Settings:
    """One TOML table. Each setting is taken once, and any that is left is unknown."""

    def __init__(self, where: str, values: Any) -> None:
        if not isinstance(values, dict):
            raise InputError(f"{where}: this must be a table of settings")
        self.where, self._values, self._known = where, values, list[str]()

    def take(self, name: str, kind: type, default: Any = None) -> Any:
        self._known.append(name)
        value = self._values.get(name, default)
        is_in_range = not isinstance(value, int) or 0 <= value < 2**31
        if name in self._values and not (type(value) is kind and is_in_range):
            raise InputError(f"{self.where}: {name} must be {_KINDS[kind]}, not {quoted(value)}")
        return value

    def word(self, name: str, words: Sequence[str], default: str | None) -> Any:
        value = self.take(name, str, default)
        return value if value is None else one_of(f"{self.where}: {name}", value, words)

    def needed(self, name: str, value: Any) -> Any:
        if value is None:
            raise InputError(f"{self.where}: {name} is missing; add it")
        return value

    def finish(self, others: Sequence[str] = ()) -> None:
        for name in self._values:
            if name not in self._known:
                hint = suggestion(name, [*self._known, *others])
                raise InputError(f"{self.where}: {quoted(name)} is not a setting; {hint}")


def parsed(name: str, text: bytes) -> Plan:
    document = rules_file.toml_of(name, text)
    # Whether every project may close is a setting of version 1; a list of them is a rule.
    keys = [key for key in rules_file.KEYS if key in document]
    keys = [key for key in keys if key != "may_close" or isinstance(document[key], list)]
    rules = {key: document.pop(key) for key in keys}
    if rules and not document.keys() & {"tables", "market"}:
        raise InputError(f"{name}: these are rules, not a plan; {GIVE_AS_RULES}")
    settings = _Settings(name, document)
    version = settings.needed("version", settings.take("version", int))
    if not 1 <= version <= plans.VERSION:
        raise InputError(
            f"{name}: plan version {version} is not known; this tiematch reads versions 1 to "
            f"{plans.VERSION}, so upgrade it"
        )
    if rules and version < 2:
        raise InputError(f"{name}: {quoted(keys[0])} needs version = 2; change that")
    if questions := settings.take("questions", list):
        asked = [q.get("open", "") if isinstance(q, dict) else q for q in questions]
        remedy = "settle it as the comment there says, then delete that [[questions]] block"
        raise InputError(
            [f"{name}: a question is open: {str(text)[:300]}; {remedy}" for text in asked]
        )
    extended = settings.word("unlisted_last", ("neither", *SIDES, "both"), "neither")
    tables, whole = settings.take("tables", list, []), settings.take("market", dict)
    if not (tables or whole) or len(tables) > MOST_TABLES:
        raise InputError(f"{name}: a plan needs a [market], or from 1 to {MOST_TABLES} [[tables]]")
    plan = Plan(
        tuple(_table(_Settings(f"{name}, table {n}", t)) for n, t in enumerate(tables, 1)),
        _whole(_Settings(f"{name}, market", whole)) if whole else None,
        checked_nouns(settings.take("side_names", list, DEFAULT_NOUNS), f"{name}: side_names"),
        (extended in ("left", "both"), extended in ("right", "both")),
        settings.take("right_capacity", int),
        settings.take("may_close", bool, False),
        _corrections(_Settings(f"{name}, corrections", settings.take("corrections", dict, {}))),
        rules=(rules_file.stated(name, rules),) if rules else (),
    )
    settings.finish(rules_file.KEYS)
    if plan.whole and any(
        role.kind in _OPINIONS
        for t in plan.tables
        if t.rows != "supervisors"
        for role in t.columns.values()
    ):
        raise InputError(f"{name}: after a whole market, a table may hold only capacities")
    return plan


_OPINIONS = (
    *("choice", "list", "value", "left value", "right value", "merit", "merit rank"),
    *("open to", "vetoes", "favourites"),
)


def _corrections(settings: _Settings) -> tuple[Mapping[str, str], Mapping[str, str]]:
    left, right = (settings.take(side, dict, {}) for side in SIDES)
    settings.finish()
    if not all(isinstance(meant, str) for meant in (*left.values(), *right.values())):
        raise InputError(f'{settings.where}: write each as "name as typed" = "name meant"')
    return left, right


def _source(settings: _Settings) -> Source:
    file = settings.needed("file", settings.take("file", str))
    try:
        given = Given.of({name: settings.take(name, str) for name in ("encoding", "delimiter")})
    except InputError as error:
        raise InputError(f"{settings.where}: {error}") from None
    return Source(
        file,
        settings.take("sheet", str),
        given.encoding,
        given.delimiter,
        settings.take("turned", bool, False),
        tuple(
            one_of(f"{settings.where}: steps", step, tuple(STEPS))
            for step in settings.take("steps", list, [])[: len(STEPS)]
        ),
    )


def _whole(settings: _Settings) -> WholePlan:
    format_ = settings.needed("format", settings.word("format", plans.FORMATS, None))
    whole = WholePlan(
        _source(settings),
        format_,
        settings.take("capacity_column", bool),
        settings.take("supervisors", str),
    )
    settings.finish()
    return whole


def _table(settings: _Settings) -> TablePlan:
    header_rows = settings.take("header_rows", list, [])
    if len(header_rows) > 10 or not all(
        type(row) is int and 0 < row < 2**30 for row in header_rows
    ):
        raise InputError(f"{settings.where}: header_rows must be a few row numbers, such as [1]")
    both = settings.word("values", plans.VALUES, None)
    table = TablePlan(
        _source(settings),
        settings.needed("rows", settings.word("rows", plans.ROWS, None)),
        {
            key: _role(settings.where, key, text)
            for key, text in settings.take("columns", dict, {}).items()
        },
        tuple(header_rows),
        settings.take("first_row", int, max(header_rows, default=0) + 1),
        settings.word("other_columns", plans.OTHER_COLUMNS, "refused"),
        settings.take("numbered_from", int),
        (
            settings.word("left_values", plans.VALUES, both),
            settings.word("right_values", plans.VALUES, both),
        ),
        settings.word("raters", plans.RATERS, "rows"),
        settings.take("zero_acceptable", bool),
        {
            word: _worth(settings.where, word, value)
            for word, value in settings.take("words", dict, {}).items()
        },
        _filter(settings, "keep"),
        _filter(settings, "drop"),
        settings.take("capacity_row", str),
        settings.take("slots", dict, {}),
        settings.word("unknown_names", plans.UNKNOWN_NAMES, "refused"),
        settings.word("repeated_names", plans.REPEATED_NAMES, "refused"),
        tuple(settings.take("skip_rows", list, [])),
        {
            name: one_of(f"{settings.where}: repeated", word, plans.REPEATED_NAMES[1:])
            for name, word in settings.take("repeated", dict, {}).items()
        },
    )
    if not all(type(row) is int and 0 < row < 2**31 for row in table.skip_rows):
        raise InputError(f"{settings.where}: skip_rows must be row numbers, such as [7]")
    if not all(isinstance(slot, str) and slot.strip() for slot in table.slots.values()):
        raise InputError(f'{settings.where}: write each line of slots as "Heading" = "slot"')
    settings.finish()
    if fault := plans.fault_in(table):
        raise InputError(f"{settings.where}: {fault}")
    return table


def _role(where: str, key: str, text: Any) -> Role:
    role = Role.parsed(text) if isinstance(text, str) else None
    if role is None:
        roles = ["choice 1", "value of NAME", *dict.fromkeys(plans.AGENT_ROLES + plans.PAIR_ROLES)]
        raise InputError(
            f"{where}: {quoted(text)} is not a role for {quoted(key)}; "
            f"use {listed(roles, 30, 'or')}"
        )
    return role


def _worth(where: str, word: str, value: Any) -> float | None:
    if value == UNACCEPTABLE:
        return None
    if type(value) not in (int, float) or abs(value) > 1e300 or not isfinite(value):
        raise InputError(
            f'{where}: the word {quoted(word)} must be worth a number, or "{UNACCEPTABLE}"'
        )
    return float(value)


def _filter(settings: _Settings, name: str) -> dict[str, tuple[str, ...]]:
    given = settings.take(name, dict, {})
    if not all(
        isinstance(own, list) and all(isinstance(t, str) for t in own) for own in given.values()
    ):
        raise InputError(f'{settings.where}: write each line of {name} as "Heading" = ["text"]')
    return {key: tuple(texts) for key, texts in given.items()}
