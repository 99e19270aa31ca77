"""The JSON market file."""

import json
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ...engine.arrays import Array
from ...errors import InputError, Place
from ...model.facade import core
from ...model.market import Market, checked_nouns
from ...rules.facts import FACT_KEYS
from ...rules.kinds import KEY_VERSIONS, RULE_NAMES
from ...sides.inputs import checked_capacity
from ...sides.names import DEFAULT_NOUNS, SIDES, suggestion
from ...words import quoted
from ..build.draft import NOT_GIVEN, Draft
from ..build.lists import entries_of
from ..build.name_matcher import NameMatcher
from ..findings import Findings
from ..tables.cells import as_text
from .dictionaries import from_algmatch

VERSION = 3
"""The latest. `KEY_VERSIONS` says what each adds."""
KEYS = ("version", "left", "right", "left_capacities", "right_capacities", "side_names")


def is_json(name: str, text: bytes) -> bool:
    opening = b"".join(text[:1000].split())
    return name.lower().endswith(".json") or opening.startswith((b'{"', b"{}", b"[[", b"[]"))


def parsed(name: str, text: bytes) -> Any:
    def without_repeats(items: list[tuple[str, Any]]) -> dict[str, Any]:
        result = dict(items)
        if len(result) < len(items):
            key = Counter(key for key, _ in items).most_common(1)[0][0]
            raise InputError(f"{name}: the key {quoted(key)} stands twice in one object; keep one")
        return result

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        place = f"{name}, line {error.lineno}, column {error.colno}"
        raise InputError(f"{place}: not valid JSON ({error.msg}); correct it there") from None
    except RecursionError:
        raise InputError(f"{name}: nested too deeply; a market nests four levels") from None
    except InputError:
        raise
    except ValueError:
        raise InputError(f"{name}: a number is too long; write a name as a string") from None


def contents(name: str, text: bytes, findings: Findings) -> Draft | Market:
    """A file with rules is checked by making its market."""
    document = parsed(name, text)
    document = _checked(name, from_algmatch(document, name) or document)
    findings.account.append(f"{name} as JSON")
    if _is_ruled(document):
        return ruled_market(name, with_names_as_text(document))
    nouns = checked_nouns(document.get("side_names") or DEFAULT_NOUNS, f"{name}: side_names")
    sides = [
        NameMatcher(list(document[side]), noun) for side, noun in zip(SIDES, nouns, strict=True)
    ]
    draft = Draft(name, sides, [None, None])
    for index, side in enumerate(SIDES):
        names, lists = sides[index].roster.names, list(document[side].values())

        def place(agent: int, side: str = side, names: Any = names) -> str:
            return f"{name}, {side}[{quoted(names[agent])}]"

        for agent, choices in enumerate(lists):
            if not isinstance(choices, list):
                lists[agent] = []
                findings.problems.add(f"{place(agent)}: the choices must be a list, best first")
        draft.entries[index] = entries_of(lists, sides[1 - index], place, findings.problems)
        key = f"{side}_capacities"
        draft.capacities[index] = _seats(
            document.get(key), f"{name}, {key}", sides[index], findings
        )
    return draft


def _is_ruled(document: dict[str, Any]) -> bool:
    return document.get("version", 1) != 1 or bool(document.keys() & set(RULE_NAMES))


def ruled_market(name: str, document: dict[str, Any]) -> Market:
    """The names in `document` are text."""
    stated = {key: own for key, own in document.items() if own is not None and key != "version"}
    arguments: dict[str, Any] = {"right": None} | stated
    try:
        return Market(**arguments)
    except InputError as error:
        found = [replace(problem, place=Place(name)) for problem in core(error).found]
        raise InputError(found, core(error).more) from None


def with_names_as_text(arguments: Mapping[str, Any]) -> dict[str, Any]:
    """Of the arguments of `Market`. In a file, a number in a list is the name that it spells."""

    def texts(item: Any, depth: int = 2) -> Any:
        if isinstance(item, list) and depth:
            return [texts(part, depth - 1) for part in item]
        return as_text(item) if type(item) in (int, float) else item

    def by_name(values: Any, change: Callable[[Any], Any]) -> Any:
        return (
            {str(k): change(v) for k, v in values.items()} if isinstance(values, dict) else values
        )

    def lists(item: Any) -> Any:
        return texts(item) if isinstance(item, list) else item

    def same(item: Any) -> Any:
        return item

    def filtered(rule: Any) -> Any:
        if not isinstance(rule, dict):
            return rule
        return {key: lists(own) if key in SIDES else own for key, own in rule.items()}

    def changed(key: str, value: Any) -> Any:
        if key in ("may_close", "together", "apart", "wishes"):
            return lists(value)
        if key in ("quotas", "reserves"):
            return list(map(filtered, value)) if isinstance(value, list) else value
        if key == "supervisors":
            return by_name(value, lambda own: by_name(own, lists))
        if key in FACT_KEYS:
            return by_name(value, lambda own: by_name(own, same))
        return by_name(value, lists if key in SIDES else same)

    return {key: changed(key, value) for key, value in arguments.items()}


def _checked(name: str, document: Any) -> dict[str, Any]:
    if not isinstance(document, dict) or not document.keys() & set(SIDES):
        raise InputError(f'{name}: not a market; it needs an object with "left" and "right"')
    version = document.get("version", VERSION)
    if version not in range(1, VERSION + 1) or isinstance(version, bool):
        raise InputError(
            f"{name}: format version {quoted(version)} is not known; this tiematch reads versions "
            f"1 to {VERSION}, so upgrade it"
        )
    is_ruled = _is_ruled(document)
    faults = (
        [
            f"{name}: {quoted(key)} is not a key of a market; {suggestion(key, KEYS + RULE_NAMES)}"
            for key in document
            if key not in KEYS + RULE_NAMES
        ]
        + [
            f'{name}: {quoted(key)} needs "version": {KEY_VERSIONS[key]}; change that'
            for key in RULE_NAMES
            if key in document and version < KEY_VERSIONS[key]
        ]
        + [
            f'{name}: "{side}" must be an object from each name to its list of choices'
            for side in SIDES
            if not isinstance(document.get(side), dict)
            if not (side == "right" and document.get(side) is None and is_ruled)
        ]
    )
    if faults:
        raise InputError(faults)
    return document


def _seats(given: Any, where: str, side: NameMatcher, findings: Findings) -> Array:
    seats, problems = np.full(len(side), NOT_GIVEN, np.int64), findings.problems
    if isinstance(given, dict):
        for text, value in given.items():
            agent = side.take(text)
            if agent < 0:
                problems.add("" if problems.full else f"{where}: {side.fault(text)}")
            elif seats[agent] != NOT_GIVEN:
                problems.add(f"{where}: {quoted(text)} has a capacity already; keep one")
            else:
                seats[agent] = checked_capacity(value, f"{where}[{quoted(text)}]", problems)
    elif isinstance(given, list) and len(given) == len(side):
        seats[:] = [checked_capacity(v, f"{where}[{i}]", problems) for i, v in enumerate(given)]
    elif given is not None:
        seats[:] = checked_capacity(given, where, problems)
    return seats
