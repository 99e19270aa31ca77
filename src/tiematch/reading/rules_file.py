"""Rules as someone states them: in a rules file, in a plan, or in a dictionary."""

import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, time
from typing import Any, NamedTuple

from ..errors import InputError
from ..model.origin import Input
from ..rules.kinds import KEY_VERSIONS, RULE_NAMES
from ..rules.rule import is_collection, ordered
from ..sides.names import suggestion
from ..words import quoted
from .tables import files
from .tables.cells import folded

OF_READING = ("slots", "everyone", "place_last")
"""They shape the market, which does not keep them as rules."""
KEYS = (*OF_READING, *RULE_NAMES)
_DEEPEST = 6


class Stated(NamedTuple):
    """`where` is for messages. `rules` has some of `KEYS`, with the names as they were typed."""

    where: str
    rules: Mapping[str, Any]


def toml_of(name: str, text: bytes) -> dict[str, Any]:
    import tomllib

    try:
        return tomllib.loads(text.decode())
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{name}: not valid TOML ({error}); correct it there") from None
    except (RecursionError, ValueError):
        raise InputError(f"{name}: it is nested too deeply, or a number is too long") from None


def loaded(source: Any) -> tuple[tuple[Stated, ...], tuple[Input, ...]]:
    """From a path, an open file, a dictionary or None: the rules, and the file that held them."""
    if source is None:
        return (), ()
    if isinstance(source, Mapping):
        return (stated("the dictionary of rules", source),), ()
    file = files.load(source)
    document = toml_of(file.name, files.as_utf8(file))
    if document.keys() & {"tables", "market"}:
        raise InputError(f"{file.name}: this is a plan, not rules; give it in place of the files")
    return (stated(file.name, document),), (file.as_input,)


def stated(where: str, given: Mapping[Any, Any]) -> Stated:
    rules, latest = with_known_keys(_plain(given, where), KEYS, where), max(KEY_VERSIONS.values())
    if (version := rules.pop("version", latest)) not in range(1, latest + 1):
        raise InputError(f"{where}: version {quoted(version)} is not known; upgrade tiematch")
    if faults := [
        f"{where}: {quoted(key)} is not a kind of rule; {suggestion(key, KEYS)}"
        for key in rules
        if key not in KEYS
    ]:
        raise InputError(faults)
    return Stated(where, {key: value for key, value in rules.items() if value is not None})


def with_known_keys(given: Mapping[Any, Any], known: Sequence[str], where: str) -> dict[Any, Any]:
    """ "At most" is `at_most`. A key that is not known stays as it is."""
    found = {}
    for key, value in given.items():
        plain = re.sub("[ -]", "_", folded(str(key)))
        if (meant := plain if plain in known else key) in found:
            raise InputError(f"{where}: {quoted(meant)} stands twice; keep one")
        found[meant] = value
    return found


def _plain(value: Any, where: str, depth: int = 0) -> Any:
    """A copy, in dictionaries and lists. TOML's dates and times are text."""
    if depth > _DEEPEST:
        raise InputError(f"{where}: it is nested too deeply for any rule; check the brackets")
    if hasattr(value, "items"):
        return {key: _plain(own, where, depth + 1) for key, own in value.items()}
    if is_collection(value):
        return [_plain(own, where, depth + 1) for own in ordered(value)]
    return str(value) if isinstance(value, date | time) else value


def merged(parts: Iterable[Stated]) -> dict[str, Any]:
    """Lists of rules add up. For one agent's value, and for the slots, the later stands."""
    found: dict[str, Any] = {}
    for part in parts:
        for key, value in part.rules.items():
            found[key] = value if key == "slots" else added(key, found.get(key), value)
    return found


def added(key: str, old: Any, new: Any) -> Any:
    if key == "may_close" and (old is True or not new):
        return old or new
    if isinstance(old, list) and isinstance(new, list):
        return old + [item for item in new if item not in old]
    if isinstance(old, dict) and isinstance(new, dict):
        found = old | new
        for name, own in new.items():
            if isinstance(own, dict) and isinstance(old.get(name), dict):
                found[name] = old[name] | {k: v for k, v in own.items() if v is not None}
        return found
    return new
