"""A whole round in one file: its inputs, plan, changes, options and result.

docs/format-reference.md describes it. It names nothing outside itself.
"""

import base64
import json
import posixpath
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ..aims.table import AIMS
from ..errors import InputError
from ..model.demands import Demands
from ..model.facade import core
from ..model.market import Market
from ..model.matching import Matching, matching_of
from ..model.pairs import look_up
from ..model.request import DEFAULT_AIMS, LOTTERIES, Request
from ..reading.tables import files
from ..reading.tables.files import File
from ..search.task import Task
from ..words import quoted
from .changes import PROJECT_KEYS, SUPERVISOR_KEYS, Changes, TextPair, named

VERSION = 1
ENDING = ".tiematch"
MARK = "tiematch_round"
PLAN_NAME = "plan.toml"
MOST_COUNT = 10**9
_STABILITIES = ("auto", "weak", "strong", "super", "none")


@dataclass(frozen=True)
class Round:
    inputs: tuple[File, ...]
    plan: str
    changes: Changes = field(default_factory=Changes)
    aims: tuple[str, ...] = DEFAULT_AIMS
    stability: str = "auto"
    seed: int = 0
    announced: tuple[TextPair, ...] | None = None
    """If given, as few of these pairs as possible are undone, whatever the aims and stability."""
    result: tuple[TextPair, ...] | None = None
    was_stopped: bool = False
    """Whether the search for `result` was cut short, so that a new run need not end there."""

    def request(self, market: Market) -> Request:
        force, forbid = (
            named(market, pairs) for pairs in (self.changes.force, self.changes.forbid)
        )
        request = Request(
            self.stability, force=force, forbid=forbid, seed=self.seed, aims=self.aims
        )
        if self.announced is None:
            return request
        left, right = (set(side) for side in (market.left, market.right))
        known = [(a, b) for a, b in named(market, self.announced) if a in left and b in right]
        numbers, choosing = look_up(market, known, "announced")[2], core(market).choosing
        counts_envy = choosing.has_opinions and not choosing.has_no_blocking
        return replace(
            request,
            stability="none",
            aims=("weights", "size", *["envy"] * counts_envy, "ranks"),
            weights=dict.fromkeys(core(market).named(numbers[numbers >= 0]), 1),
            keeps_places=True,
        )

    def matching(self, market: Market) -> Matching:
        """The saved result, checked. Nothing is claimed of it that the check does not show."""
        request = self.request(market)
        pairs = core(Matching(market, named(market, self.result or ()))).pairs
        is_free = request.stability == "auto" and core(market).choosing.usual_stability == "none"
        stability = "none" if is_free else str(request.stability).replace("auto", "weak")
        demands = Demands.of(market, request.force, request.forbid)
        if not Task.of(market, demands, stability).allows(pairs):
            raise InputError("the round's result does not meet its own rules; save it again")
        return matching_of(market, pairs, replace(request, stability=stability))


def finder(given: tuple[File, ...]) -> Callable[[str], File]:
    """A plan's path means the given file of that name. No disk is looked at."""
    by_name, asked = {file.name: file for file in given}, dict[str, str]()

    def find(path: str) -> File:
        name = posixpath.basename(path.replace("\\", "/"))
        if name not in by_name:
            raise InputError(f"the plan names {quoted(name)}, which was not given; add that file")
        if asked.setdefault(name, path) != path:
            raise InputError(f"the plan names two files called {quoted(name)}; rename one")
        return by_name[name]

    return find


def is_round(file: File) -> bool:
    opening = re.compile(rb'(\xef\xbb\xbf)?\s*\{\s*"%s"\s*:' % MARK.encode())
    return file.name.lower().endswith(ENDING) or bool(opening.match(file.data))


def parsed(file: File) -> Round:
    try:
        document = json.loads(files.as_utf8(file))
        version = _of(int, document[MARK])
        if version > VERSION:
            raise InputError(
                f"{file.name}: this round is of version {version}, from a later tiematch; upgrade"
            )
        return _round(document, file.path)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError):
        raise InputError(
            f"{file.name}: this is not a whole round as tiematch saves it; save it again"
        ) from None


def _round(document: dict[str, Any], path: str) -> Round:
    changes, options = _of(dict, document["changes"]), _of(dict, document["options"])
    aims = tuple(_of(list, options["aims"]))
    is_lottery = len(aims) == 1 and aims[0] in LOTTERIES
    if not (is_lottery or (aims and set(aims) <= set(AIMS))):
        raise ValueError
    return Round(
        tuple(
            files.held(name, base64.b64decode(_of(str, text), validate=True))._replace(path=path)
            for name, text in _of(dict, document["inputs"]).items()
        ),
        _of(str, document["plan"]).encode().decode(),
        Changes(
            _rules(changes["projects"], PROJECT_KEYS),
            _rules(changes["supervisors"], SUPERVISOR_KEYS),
            tuple(_of(str, name) for name in _of(list, changes["withdrawn"])),
            _pairs(changes["force"]),
            _pairs(changes["forbid"]),
        ),
        aims,
        _STABILITIES[_STABILITIES.index(options["stability"])],
        _count(options["seed"]),
        None if document["announced"] is None else _pairs(document["announced"]),
        _pairs(document["result"]),
        _of(bool, document["was_stopped"]),
    )


def _of(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise TypeError
    return value


def _count(value: Any) -> int:
    return range(MOST_COUNT + 1).index(_of(int, value))


def _pairs(value: Any) -> tuple[TextPair, ...]:
    return tuple((_of(str, a), _of(str, b)) for a, b in (_of(list, p) for p in _of(list, value)))


def _rules(value: Any, keys: tuple[str, ...]) -> Mapping[str, Mapping[str, Any]]:
    for own in _of(dict, value).values():
        for key, item in _of(dict, own).items():
            if keys[keys.index(key)] == "may_close":
                _of(bool, item)
            elif item is not None or key != "capacity" or keys != SUPERVISOR_KEYS:
                _count(item)
    return dict(value)
