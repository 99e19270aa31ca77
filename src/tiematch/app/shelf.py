"""Where rounds are kept: the user's data folder, and any file that was named when the app began."""

import hashlib
import json
import os
import re
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from ..errors import InputError
from ..rounds.round import Round
from ..rounds.round_file import ENDING
from ..writing import round_file
from ..writing.saving import save

FOLDER_VARIABLE = "TIEMATCH_ROUNDS"
_ELSEWHERE = "elsewhere.txt"
"""In the folder: the path of each round that is kept outside it, one to a line."""
_TITLE = re.compile(rb'^"title": (".*"),$', re.MULTILINE)
_OPENING_BYTES = 4096


class Kept(NamedTuple):
    path: Path
    title: str
    changed: datetime

    @property
    def key(self) -> str:
        """What a page calls it, so that no request names a path."""
        return hashlib.sha256(os.fsencode(self.path)).hexdigest()[:16]


class Shelf:
    def __init__(self) -> None:
        from platformdirs import user_data_path

        told = os.environ.get(FOLDER_VARIABLE)
        self.folder = (
            Path(told).absolute() if told else user_data_path("tiematch", False) / "rounds"
        )
        self._seen: dict[Path, tuple[int, int]] = {}

    def rounds(self) -> list[Kept]:
        """The latest first."""
        found = []
        for path in dict.fromkeys([*self.folder.glob(f"*{ENDING}"), *self._elsewhere()]):
            with suppress(OSError, ValueError), path.open("rb") as file:
                title = _TITLE.search(file.read(_OPENING_BYTES))
                changed = datetime.fromtimestamp(path.stat().st_mtime)
                found.append(Kept(path, json.loads(title[1]) if title else "", changed))
        return sorted(found, key=lambda own: (own.changed, own.path), reverse=True)

    def find(self, key: str) -> Path:
        if not (found := [own.path for own in self.rounds() if own.key == key]):
            raise InputError("that round is no longer there")
        return found[0]

    def new_path(self, title: str) -> Path:
        stem = re.sub(r"\W+", "-", title).strip("-")[:40] or "round"
        return self.folder / f"{datetime.now():%Y-%m-%d}-{stem}-{os.urandom(3).hex()}{ENDING}"

    def note_opened(self, path: Path) -> None:
        self._seen[path] = _stamp(path)

    def is_changed_by_another(self, path: Path) -> bool:
        return path.exists() and self._seen.get(path) != _stamp(path)

    def put(self, path: Path, saved: Round) -> None:
        """Whole or not at all. Raises `InputError`."""
        with suppress(OSError):  # The saving reports it, if that is where the round goes.
            self.folder.mkdir(0o700, parents=True, exist_ok=True)
        save(path, round_file.encoded(saved))
        self.note_opened(path)
        if path.parent != self.folder and path not in (known := self._elsewhere()):
            with suppress(InputError):
                lines = (os.fsencode(own) for own in (*known, path) if own.exists())
                save(self.folder / _ELSEWHERE, b"\n".join(lines))

    def delete(self, path: Path) -> None:
        try:
            path.unlink()
        except OSError as error:
            raise InputError(f"it could not be deleted ({error.strerror})") from None

    def _elsewhere(self) -> list[Path]:
        with suppress(OSError):
            lines = (self.folder / _ELSEWHERE).read_bytes().splitlines()
            return [Path(os.fsdecode(line)) for line in lines if line]
        return []


def _stamp(path: Path) -> tuple[int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_size
