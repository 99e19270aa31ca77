"""Serve the app on the loopback address until Ctrl-C."""

import logging
import os
import secrets
import socket
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from threading import Thread

import uvicorn

from ..errors import InputError
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..reading.tables.files import File
from ..rounds.opening import RoundInquiry
from ..rounds.round_file import ENDING, is_round, parsed
from ..words import quoted, shown
from ..writing.saving import checked_target
from .guard import Guard
from .pages.files import add
from .routes import application
from .shelf import Shelf
from .workspace import Workspace


def serve(
    paths: Sequence[str], kept: str | None, port: int, browse: bool, announce: Callable[[str], None]
) -> None:
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError):
        raise InputError(f"port {port} cannot be used; give another, or 0 for any") from None
    workspace = Workspace(Shelf())
    with workspace.lock:
        _begin(workspace, paths, kept)
    port, key = listener.getsockname()[1], secrets.token_urlsafe(24)
    logging.getLogger("python_multipart").setLevel(logging.CRITICAL)
    config = uvicorn.Config(
        Guard(application(workspace), key, port),
        log_level="critical",
        lifespan="off",
        ws="none",
        http="h11",
        proxy_headers=False,
        server_header=False,
        timeout_graceful_shutdown=2,
    )
    announce(address := f"http://127.0.0.1:{port}/?key={key}")
    if browse:
        Thread(target=webbrowser.open, args=(address,), daemon=True).start()
    with listener, suppress(KeyboardInterrupt):
        uvicorn.Server(config).run([listener])
    with workspace.lock:
        workspace.runner.end()


def _begin(workspace: Workspace, paths: Sequence[str], kept: str | None) -> None:
    """A file that `kept` names is gone on with, and never replaced by another round."""
    path = None if kept is None else Path(kept).absolute()
    if path is not None:
        checked_target(kept, (ENDING,), ())
    if path is not None and path.exists():
        if any(not (os.path.exists(own) and path.samefile(own)) for own in paths):
            raise InputError(
                f"{shown(kept)} is there already; give it alone to go on, or choose another name"
            )
        workspace.open_file(path)
        return
    given = _loaded(paths) if paths else []
    if saved := next(filter(is_round, given), None):
        opened = parsed(saved)
        workspace.open(replace(opened, title=opened.title or saved.stem), path)
    else:
        workspace.path = path
        if given:
            add(workspace, given)


def _loaded(paths: Sequence[str]) -> list[File]:
    """Only here, for the command line, is any file read from the disk: with those of its plan."""
    if len(paths) == 1 and is_round(file := files.load(paths[0])):
        return [file._replace(path="")]
    inquiry = RoundInquiry(paths)
    labels = inquiry.labels
    if inquiry.plan_file:
        plan = inquiry.plan(Given())
        whole = [plan.whole.source.file, plan.whole.supervisors] if plan.whole else []
        named = [*filter(None, whole), *(table.source.file for table in plan.tables)]
        labels = list(dict.fromkeys([*labels, *named]))
    found: dict[str, File] = {}
    for file in map(inquiry.sources.file, labels):
        if (name := os.path.basename(file.name)) in found:
            raise InputError(f"two files are called {quoted(name)}; rename one")
        found[name] = files.held(name, file.data)
    return list(found.values())
