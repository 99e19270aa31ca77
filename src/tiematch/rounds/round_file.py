"""Read a round from its file, which names nothing outside itself.

docs/format-reference.md describes it.
"""

import base64
import json
import posixpath
import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, get_type_hints

from ..aims.table import AIMS
from ..errors import InputError
from ..model.request import LOTTERIES
from ..reading.tables import files
from ..reading.tables.files import File
from ..words import quoted
from .changes import PROJECT_KEYS, SUPERVISOR_KEYS, Changes
from .round import BY_PLAN, FILE_FIELDS, UNDOABLE, Delta, Entry, Round, toggled

VERSION = 2
ENDING = ".tiematch"
MARK = "tiematch_round"
PLAN_NAME = "plan.toml"
MOST_COUNT = 10**9
OPTIONS = ("aims", "stability", "seed")
_STABILITIES = ("auto", "weak", "strong", "super", "none")
_IN_EVERY_VERSION = ("plan", "changes", "announced", "result", "was_stopped")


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
    import msgspec

    try:
        document = json.loads(files.as_utf8(file))
        version = _as(int, document[MARK])
        if version > VERSION:
            raise InputError(
                f"{file.name}: this round is of version {version}, from a later tiematch; upgrade"
            )
        return _round(document if version > 1 else _from_version_1(document), file.path)
    except InputError:
        raise
    except (ValueError, LookupError, TypeError, RecursionError, msgspec.ValidationError):
        raise InputError(
            f"{file.name}: this is not a whole round as tiematch saves it; save it again"
        ) from None


def _from_version_1(document: dict[str, Any]) -> dict[str, Any]:
    """Its `announced` were the pairs that the result had to keep, before all its aims."""
    announced, result = (_as(_HINTS[key], document[key]) for key in ("announced", "result"))
    earlier = None if announced is None else toggled(result, announced)
    answers = [[[BY_PLAN, document["plan"]]]]
    return document | {"earlier": earlier, "keeps_first": announced is not None, "answers": answers}


_HINTS = get_type_hints(Round)


def _round(document: dict[str, Any], path: str) -> Round:
    def held(name: str, text: str) -> File:
        return files.held(name, base64.b64decode(text, validate=True))._replace(path=path)

    texts = _as(dict[str, str], document["inputs"])
    inputs = tuple(map(held, texts, texts.values()))
    others = _as(dict[str, str], document.get("other_files", {}))
    by_digest = {file.as_input.sha256: file for file in inputs}
    by_digest |= {digest: held(digest, text) for digest, text in others.items()}

    def values(given: dict[str, Any]) -> dict[str, Any]:
        found = {key: _as(_HINTS[key], given[key]) for key in given if key not in FILE_FIELDS}
        for key in given.keys() & set(FILE_FIELDS):
            named = _as(dict[str, str] | None, given[key])
            own = (files.held(name, by_digest[sum_].data) for name, sum_ in (named or {}).items())
            found[key] = None if named is None and key != "inputs" else tuple(own)
        return _checked(found)

    def delta(given: Any) -> Delta:
        return Delta(_as(str, given["what"]), values(_as(dict[str, Any], given["values"])))

    own = {key: document[key] for key in _IN_EVERY_VERSION}
    own |= {key: document[key] for key in UNDOABLE if key in document and key != "inputs"}
    found = Round(inputs, **values(own | {key: document["options"][key] for key in OPTIONS}))
    found.plan.encode()
    attempt = document.get("attempt")
    return replace(
        found,
        earlier=None if found.earlier is None else toggled(found.result, found.earlier),
        history=_as(tuple[Entry, ...], document.get("history", ())),
        undo=tuple(map(delta, _as(list[Any], document.get("undo", [])))),
        attempt=None if attempt is None else delta(attempt),
    )


def _as(kind: Any, value: Any) -> Any:
    import msgspec

    return msgspec.convert(value, kind)


def _checked(values: dict[str, Any]) -> dict[str, Any]:
    """What the types alone do not say. Raises `ValueError`."""
    aims, changes = values.get("aims", LOTTERIES[:1]), values.get("changes", Changes())
    is_lottery = len(aims) == 1 and aims[0] in LOTTERIES
    if not (is_lottery or (aims and set(aims) <= set(AIMS))) or not values.keys() <= set(UNDOABLE):
        raise ValueError
    _STABILITIES.index(values.get("stability", "auto"))
    counts = [values.get("seed", 0), changes.places or 0]
    for edits, keys in ((changes.projects, PROJECT_KEYS), (changes.supervisors, SUPERVISOR_KEYS)):
        for key, value in (item for own in edits.values() for item in own.items()):
            if keys[keys.index(key)] == "may_close":
                _as(bool, value)
            elif value is not None or (key, keys) != ("capacity", SUPERVISOR_KEYS):
                counts.append(_as(int, value))
    if not all(0 <= count <= MOST_COUNT for count in counts):
        raise ValueError
    return values
