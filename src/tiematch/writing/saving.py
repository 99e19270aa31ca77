"""Put bytes in a file, whole or not at all, and never over an input."""

import os
import shutil
import stat
from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any

from ..errors import InputError
from ..words import listed, shown


def checked_target(path: Any, endings: Sequence[str], inputs: Iterable[str]) -> str:
    """The file's ending. Call it before long work, so that a wrong path costs nothing."""
    name = os.fsdecode(path)
    if os.path.exists(name) and any(
        os.path.exists(s) and os.path.samefile(name, s) for s in inputs
    ):
        raise _refusal(name, "it is an input", "choose another name")
    ending = ending_of(name)
    if os.path.isdir(name):
        raise _refusal(name, "it is a folder", "name a file")
    if ending not in endings:
        raise _refusal(name, "its ending names no format", f"use {listed(endings, 9, 'or')}")
    if not os.path.isdir(os.path.dirname(name) or "."):
        raise _refusal(name, "its folder does not exist", "make the folder first")
    return ending


def ending_of(path: Any) -> str:
    return os.path.splitext(os.fsdecode(path))[1].lower()


def save(path: Any, data: bytes) -> None:
    target = os.path.realpath(os.fsdecode(path))
    partial = os.path.join(os.path.dirname(target), f".tiematch-{os.urandom(6).hex()}.partial")
    try:
        mode = os.stat(target).st_mode if os.path.exists(target) else None
        if mode is not None and not stat.S_ISREG(mode):
            with open(target, "wb") as stream:
                stream.write(data)
            return
        if mode is not None and not os.access(target, os.W_OK):
            raise PermissionError(0, "Read-only file")
        with open(partial, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if mode is not None:
            os.chmod(partial, stat.S_IMODE(mode))
        os.replace(partial, target)
    except OSError as error:
        remedy = "close it in other programs, or choose another place"
        raise _refusal(os.fsdecode(path), f"the system said: {error.strerror}", remedy) from None
    finally:
        with suppress(OSError):
            os.unlink(partial)


def keep_copy(path: str, replacement: bytes) -> str | None:
    """Copy a file that is about to change to NAME.old-N.ENDING beside it, and give that name."""
    if not os.path.isfile(path):
        return None
    stem, ending = os.path.splitext(path)
    try:
        old = Path(path).read_bytes()
    except OSError as error:
        cause = f"no copy of it could be kept: {error.strerror}"
        raise _refusal(path, cause, "choose another name") from None
    if old in (replacement, b""):
        return None
    copy = next(name for n in count(1) if not os.path.lexists(name := f"{stem}.old-{n}{ending}"))
    save(copy, old)
    with suppress(OSError):
        shutil.copymode(path, copy)
    return copy


def _refusal(name: str, cause: str, remedy: str) -> InputError:
    return InputError(f"{shown(name)}: not written, as {cause}; {remedy}")
