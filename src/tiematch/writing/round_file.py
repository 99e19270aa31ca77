"""A round as the one file that `rounds/round_file.py` reads."""

import base64
from collections.abc import Mapping
from typing import Any

from ..rounds.round import FILE_FIELDS, UNDOABLE, Delta, Round, toggled
from ..rounds.round_file import MARK, OPTIONS, VERSION
from ..version import __version__
from .json_market import dumps


def encoded(saved: Round) -> bytes:
    """A key to a line. The short ones come first, so that a list of rounds need read no more."""
    import msgspec

    others: dict[str, bytes] = {}

    def plain(values: Mapping[str, Any]) -> dict[str, Any]:
        found = dict(values)
        for key in (key for key in FILE_FIELDS if found.get(key) is not None):
            found[key] = {file.name: file.as_input.sha256 for file in values[key]}
            others.update((found[key][file.name], file.data) for file in values[key])
        return found

    def of_delta(delta: Delta) -> dict[str, Any]:
        return {"what": delta.what, "values": plain(delta.values)}

    own = plain({key: getattr(saved, key) for key in UNDOABLE})
    current = own.pop("inputs").values()
    parts = {
        MARK: VERSION,
        "title": own.pop("title"),
        "tiematch": __version__,
        "options": {key: own.pop(key) for key in OPTIONS},
        **own,
        "earlier": None if saved.earlier is None else toggled(saved.result, saved.earlier),
        "history": saved.history,
        "undo": list(map(of_delta, saved.undo)),
        "attempt": saved.attempt and of_delta(saved.attempt),
        "inputs": {file.name: _text(file.data) for file in saved.inputs},
        "other_files": {key: _text(data) for key, data in others.items() if key not in current},
    }
    lines = (f'"{key}": {dumps(msgspec.to_builtins(value))}' for key, value in parts.items())
    return ("{" + ",\n".join(lines) + "}\n").encode()


def _text(data: bytes) -> str:
    return base64.b64encode(data).decode()
