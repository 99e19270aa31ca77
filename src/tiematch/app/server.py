"""Serve the app on the loopback address until Ctrl-C."""

import logging
import os
import secrets
import socket
import webbrowser
from collections.abc import Callable, Sequence
from contextlib import suppress
from threading import Thread

import uvicorn

from ..errors import InputError
from ..reading.recognise.given import Given
from ..reading.tables import files
from ..reading.tables.files import File
from ..rounds.opening import RoundInquiry
from ..words import quoted
from .guard import Guard
from .routes import application
from .workspace import Workspace


def serve(paths: Sequence[str], port: int, browse: bool, announce: Callable[[str], None]) -> None:
    workspace = Workspace()
    if paths:
        workspace.add(_loaded(paths))
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except (OSError, OverflowError):
        raise InputError(f"port {port} cannot be used; give another, or 0 for any") from None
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
    workspace.close()


def _loaded(paths: Sequence[str]) -> list[File]:
    """Only here, for the command line, is any file read from the disk: with those of its plan."""
    inquiry = RoundInquiry(paths)
    labels = inquiry.labels
    if inquiry.round:
        return [files.load(paths[0])._replace(path="")]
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
