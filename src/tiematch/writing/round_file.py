"""A round as the one file that `rounds/round_file.py` reads."""

import base64
from dataclasses import asdict

from ..rounds.round_file import MARK, VERSION, Round
from ..version import __version__
from .json_market import dumps


def encoded(saved: Round) -> bytes:
    parts = {
        MARK: VERSION,
        "tiematch": __version__,
        "options": {"aims": saved.aims, "stability": saved.stability, "seed": saved.seed},
        "changes": asdict(saved.changes),
        "was_stopped": saved.was_stopped,
        "plan": saved.plan,
        "announced": saved.announced,
        "result": saved.result,
        "inputs": {file.name: base64.b64encode(file.data).decode() for file in saved.inputs},
    }
    lines = ",\n".join(f'"{key}": {dumps(value)}' for key, value in parts.items())
    return f"{{{lines}}}\n".encode()
